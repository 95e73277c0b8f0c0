//! Cells in rows and columns, before anything is known of their meaning.

use std::sync::Arc;

use crate::cells::cell::Cell;
use crate::time::Moment;

/// The cells of a file or of a data frame.
#[derive(Clone, Debug)]
pub(crate) enum Grid {
    Rows(RowStore),
    /// The headings are row 0. Each column has `len - 1` values below its heading.
    Columns {
        headings: RowStore,
        columns: Vec<Arc<ColumnStore>>,
        len: usize,
    },
}

impl Grid {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Rows(rows) => rows.len(),
            Self::Columns { len, .. } => *len,
        }
    }

    /// The line that holds a row, counted from 1.
    #[inline]
    pub(crate) fn line(&self, row: usize) -> usize {
        match self {
            Self::Rows(rows) => rows.row_ends[row].line as usize,
            Self::Columns { .. } => row + 1,
        }
    }

    pub(crate) fn width(&self, row: usize) -> usize {
        match self {
            Self::Rows(rows) => rows.cells_of(row).len(),
            Self::Columns { columns, .. } => columns.len(),
        }
    }

    /// The width without empty cells at the end.
    pub(crate) fn filled_width(&self, row: usize) -> usize {
        (0..self.width(row))
            .rfind(|&column| !self.cell(row, column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Empty beyond the row's end.
    #[inline]
    pub(crate) fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        match self {
            Self::Rows(rows) => rows.cell_at(row, column),
            Self::Columns { columns, .. } if column >= columns.len() => Cell::EMPTY,
            Self::Columns { headings, .. } if row == 0 => headings.cell(column),
            Self::Columns { columns, .. } => columns[column].cell(row - 1),
        }
    }

    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// The values below a column's heading, if they all have a type other than text.
    pub(crate) fn typed(&self, column: usize) -> Option<&ColumnStore> {
        let Self::Columns { columns, .. } = self else { return None };
        Some(&**columns.get(column)?).filter(|values| !matches!(values, ColumnStore::Text(_)))
    }
}

/// The values of one column of a data frame.
#[derive(Debug)]
pub(crate) enum ColumnStore {
    Floats(Vec<f64>),
    Integers(Vec<Option<i64>>),
    Flags(Vec<Option<bool>>),
    Stamps(Vec<Option<Moment>>),
    Text(RowStore),
}

impl ColumnStore {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Floats(values) => values.len(),
            Self::Integers(values) => values.len(),
            Self::Flags(values) => values.len(),
            Self::Stamps(values) => values.len(),
            Self::Text(texts) => texts.cells(),
        }
    }

    pub(crate) fn text_bytes(&self) -> usize {
        if let Self::Text(texts) = self { texts.text.len() } else { 0 }
    }

    #[inline]
    pub(crate) fn cell(&self, index: usize) -> Cell<'_> {
        match self {
            Self::Floats(values) => Cell::float(values[index]),
            Self::Integers(values) => values[index].map_or(Cell::EMPTY, Cell::Integer),
            Self::Flags(values) => values[index].map_or(Cell::EMPTY, Cell::Flag),
            Self::Stamps(values) => values[index].map_or(Cell::EMPTY, Cell::Stamp),
            Self::Text(texts) => texts.cell(index),
        }
    }
}

/// Cells stored end to end, with their text trimmed. Rows that hold nothing are left out.
#[derive(Clone, Debug, Default)]
pub(crate) struct RowStore {
    text: String,
    cell_ends: Vec<u32>,
    /// An entry for each cell up to the last typed one, so a text file has none.
    typed: Vec<Option<Cell<'static>>>,
    row_ends: Vec<RowEnd>,
}

#[derive(Clone, Copy, Debug)]
struct RowEnd {
    /// The number of cells up to here.
    cells: u32,
    line: u32,
}

impl RowStore {
    pub(crate) fn of_texts(texts: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut store = Self::default();
        texts.for_each(|text| store.push_text(text.as_ref()));
        store
    }

    pub(crate) fn push_text(&mut self, text: &str) {
        let text = text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}')
        });
        if text.is_ascii() {
            self.text.push_str(text);
        } else {
            self.text.extend(text.chars().map(plain_form));
        }
        self.cell_ends.push(self.text.len() as u32);
    }

    #[cfg(any(feature = "xlsx", feature = "parquet"))]
    pub(crate) fn push(&mut self, cell: Cell<'_>) {
        let typed = match cell {
            Cell::Text(text) => return self.push_text(text),
            Cell::Float(value) => Cell::Float(value),
            Cell::Integer(value) => Cell::Integer(value),
            Cell::Stamp(moment) => Cell::Stamp(moment),
            Cell::Time(time) => Cell::Time(time),
            Cell::Flag(value) => Cell::Flag(value),
        };
        self.typed.resize(self.cells(), None);
        self.typed.push(Some(typed));
        self.push_text("");
    }

    /// The number of cells in the row being built.
    pub(crate) fn pending(&self) -> usize {
        self.cells() - self.first_cell(self.len())
    }

    pub(crate) fn end_row(&mut self, line: usize) {
        let first = self.first_cell(self.len());
        if self.cell_start(first) == self.text.len() && self.typed.len() <= first {
            self.cell_ends.truncate(first);
        } else {
            self.row_ends.push(RowEnd { cells: self.cells() as u32, line: line as u32 });
        }
    }

    /// The size of the content, which a reader keeps below the limit on unpacked size. A cell counts
    /// as eight bytes besides its text.
    #[cfg(any(feature = "xlsx", feature = "parquet"))]
    pub(crate) fn bytes(&self) -> u64 {
        (self.text.len() + 8 * self.cells()) as u64
    }

    /// The number of finished rows.
    pub(crate) fn len(&self) -> usize {
        self.row_ends.len()
    }

    pub(crate) fn cells(&self) -> usize {
        self.cell_ends.len()
    }

    /// A cell by its position among all of them.
    pub(crate) fn cell(&self, index: usize) -> Cell<'_> {
        match self.typed.get(index) {
            Some(&Some(cell)) => cell,
            _ => Cell::Text(&self.text[self.cell_start(index)..self.cell_ends[index] as usize]),
        }
    }

    fn cell_at(&self, row: usize, column: usize) -> Cell<'_> {
        self.cells_of(row).nth(column).map_or(Cell::EMPTY, |index| self.cell(index))
    }

    fn cells_of(&self, row: usize) -> std::ops::Range<usize> {
        self.first_cell(row)..self.row_ends[row].cells as usize
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.row_ends[before].cells as usize)
    }

    fn cell_start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.cell_ends[before] as usize)
    }
}

/// The ASCII character that a full-width or typographic one stands for.
fn plain_form(character: char) -> char {
    match character {
        '\u{ff01}'..='\u{ff5e}' => char::from((character as u32 - 0xfee0) as u8),
        '\u{2212}' | '\u{2010}'..='\u{2014}' => '-',
        '\u{2019}' => '\'',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}
