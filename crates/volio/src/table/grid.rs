//! Cells in rows, before anything is known of their meaning.

/// Rows of trimmed cells, stored end to end. Rows without any text are left out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grid {
    text: String,
    cell_ends: Vec<u32>,
    /// For each row, the number of cells up to its end, and its line.
    rows: Vec<(u32, u32)>,
}

impl Grid {
    pub(crate) fn push_cell(&mut self, cell: &str) {
        let cell = cell.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}')
        });
        if cell.is_ascii() {
            self.text.push_str(cell);
        } else {
            self.text.extend(cell.chars().map(plain_form));
        }
        self.cell_ends.push(self.text.len() as u32);
    }

    /// The number of cells in the row being built.
    pub(crate) fn pending(&self) -> usize {
        self.cell_ends.len() - self.first_cell(self.rows.len())
    }

    pub(crate) fn end_row(&mut self, line: usize) {
        let first = self.first_cell(self.rows.len());
        if self.cell_start(first) == self.text.len() {
            self.cell_ends.truncate(first);
        } else {
            self.rows.push((self.cell_ends.len() as u32, line as u32));
        }
    }

    /// The memory that the cells take, which a reader keeps below the limit on unpacked size.
    #[cfg(any(feature = "xlsx", feature = "parquet"))]
    pub(crate) fn bytes(&self) -> u64 {
        (self.text.len() + self.cell_ends.len()) as u64
    }

    fn first_cell(&self, row: usize) -> usize {
        row.checked_sub(1).map_or(0, |before| self.rows[before].0 as usize)
    }

    fn cell_start(&self, cell: usize) -> usize {
        cell.checked_sub(1).map_or(0, |before| self.cell_ends[before] as usize)
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn cells(&self) -> usize {
        self.cell_ends.len()
    }

    pub(crate) fn line(&self, row: usize) -> usize {
        self.rows[row].1 as usize
    }

    pub(crate) fn width(&self, row: usize) -> usize {
        self.rows[row].0 as usize - self.first_cell(row)
    }

    /// The width without empty cells at the end.
    pub(crate) fn filled_width(&self, row: usize) -> usize {
        (0..self.width(row))
            .rfind(|&column| !self.cell(row, column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Empty beyond the row's end.
    pub(crate) fn cell(&self, row: usize, column: usize) -> &str {
        if column >= self.width(row) {
            return "";
        }
        let cell = self.first_cell(row) + column;
        &self.text[self.cell_start(cell)..self.cell_ends[cell] as usize]
    }

    pub(crate) fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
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

/// Up to `count` positions spread evenly over `0..len`.
pub(crate) fn spread(len: usize, count: usize) -> impl Iterator<Item = usize> + Clone {
    (0..len).step_by(len.div_ceil(count).max(1))
}
