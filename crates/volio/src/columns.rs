//! A table whose columns come with their types.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::cells::cell::Cell;
use crate::error::{Error, Problem, quoted};
use crate::grid::{ColumnStore, Grid, RowStore};
use crate::limits;
use crate::source::{Source, sha256};

/// Named columns of typed values, such as a data frame holds.
///
/// A [`Reader`](crate::Reader) decides what the columns mean, as it does for a file, but parses only
/// those of text. `None` is a missing value. In messages the headings are line 1, so the first value
/// is on line 2. A clone shares the values.
///
/// # Examples
/// ```
/// use jiff::civil::date;
///
/// let columns = volio::Columns::new("my prices")
///     .dates("day", [date(2024, 3, 14), date(2024, 3, 15)].map(Some))
///     .numbers("close", [1000.0, 1020.5]);
/// let dataset = volio::Reader::default().read_columns(&columns)?;
/// assert_eq!(dataset.daily()?.closes(), [1000.0, 1020.5]);
/// # Ok::<(), volio::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct Columns {
    name: String,
    headings: Vec<String>,
    columns: Vec<Arc<ColumnStore>>,
}

impl Columns {
    /// A table without columns, which messages call `name`.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), headings: Vec::new(), columns: Vec::new() }
    }

    /// Adds a column of numbers, in which NaN is a missing value.
    pub fn numbers(self, heading: &str, values: impl Into<Vec<f64>>) -> Self {
        self.with(heading, ColumnStore::Floats(values.into()))
    }

    /// Adds a column of whole numbers.
    pub fn integers(self, heading: &str, values: impl IntoIterator<Item = Option<i64>>) -> Self {
        self.typed(heading, values, Cell::Integer)
    }

    /// Adds a column of flags.
    pub fn flags(self, heading: &str, values: impl IntoIterator<Item = Option<bool>>) -> Self {
        self.typed(heading, values, Cell::Flag)
    }

    /// Adds a column of dates.
    pub fn dates(self, heading: &str, values: impl IntoIterator<Item = Option<Date>>) -> Self {
        self.typed(heading, values, |date| Cell::datetime(date.into()))
    }

    /// Adds a column of dates with times, on a clock that [`Reader::tz`](crate::Reader::tz) may name.
    pub fn datetimes(
        self,
        heading: &str,
        values: impl IntoIterator<Item = Option<DateTime>>,
    ) -> Self {
        self.typed(heading, values, Cell::datetime)
    }

    /// Adds a column of instants, each with the offset from UTC that its clock had. Daily rows get
    /// the date on that clock.
    pub fn instants(
        self,
        heading: &str,
        values: impl IntoIterator<Item = Option<(Timestamp, Offset)>>,
    ) -> Self {
        self.typed(heading, values, |(instant, offset)| Cell::instant(instant, offset))
    }

    /// Adds a column of text, which is parsed as a file's would be.
    pub fn text<'a>(
        self,
        heading: &str,
        values: impl IntoIterator<Item = Option<&'a str>>,
    ) -> Self {
        let texts = values.into_iter().map(Option::unwrap_or_default);
        self.with(heading, ColumnStore::Text(RowStore::of_texts(texts)))
    }

    fn typed<T>(
        self,
        heading: &str,
        values: impl IntoIterator<Item = Option<T>>,
        cell: impl Fn(T) -> Cell<'static>,
    ) -> Self {
        let values = values.into_iter();
        let mut cells = volnum::large_buffer(values.size_hint().0);
        cells.extend(values.map(|value| value.map_or(Cell::EMPTY, &cell)));
        self.with(heading, ColumnStore::Typed(cells))
    }

    fn with(mut self, heading: &str, column: ColumnStore) -> Self {
        self.headings.push(heading.to_owned());
        self.columns.push(Arc::new(column));
        self
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn grid(&self) -> Result<Grid, Error> {
        let (name, width) = (&self.name, self.columns.len());
        let rows = self.columns.first().map_or(0, |column| column.len());
        if let Some(odd) = self.columns.iter().position(|column| column.len() != rows) {
            let (heading, found) = (quoted(&self.headings[odd]), self.columns[odd].len());
            let cause = format!("column {heading} has {found} values, but the first has {rows}");
            return Err(Error::Malformed(Problem::new(name, cause)));
        }
        let text: usize = self.columns.iter().map(|column| column.text_bytes()).sum();
        if width > limits::COLUMNS {
            return Err(limits::too_wide(name, 1));
        } else if text as u64 > limits::HELD_BYTES {
            return Err(limits::too_large(name));
        }
        limits::check_held(name, rows, rows * width)?;
        let headings = RowStore::of_texts(self.headings.iter());
        Ok(Grid::Columns { headings, columns: self.columns.clone(), len: rows + 1 })
    }

    /// The name, and the SHA-256 of the columns' own digests in their order.
    pub(crate) fn source(&self, checksum: bool) -> Source {
        let columns = self.headings.par_iter().zip(&self.columns);
        let digests =
            || columns.map(|(heading, column)| digest(heading, column)).collect::<Vec<_>>();
        Source { name: self.name.clone(), sha256: checksum.then(|| sha256(&digests().concat())) }
    }
}

/// Each cell is hashed as a letter for its type and a little-endian word, and then any text or offset.
fn digest(heading: &str, column: &ColumnStore) -> [u8; 32] {
    let (mut hash, mut block) = (Sha256::new(), Vec::new());
    for cell in
        [Cell::Text(heading)].into_iter().chain((0..column.len()).map(|row| column.cell(row)))
    {
        let (letter, word) = match cell {
            Cell::Text(text) => (b't', text.len() as i64),
            Cell::Float(value) => (b'f', value.to_bits() as i64),
            Cell::Integer(value) => (b'i', value),
            Cell::Stamp(moment) => (if moment.offset.is_some() { b'z' } else { b'd' }, moment.wall),
            Cell::Time(time) => (b'h', time),
            Cell::Flag(value) => (b'b', value.into()),
        };
        block.push(letter);
        block.extend_from_slice(&word.to_le_bytes());
        match cell {
            Cell::Text(text) => block.extend_from_slice(text.as_bytes()),
            Cell::Stamp(moment) => {
                block.extend_from_slice(&moment.offset.unwrap_or(0).to_le_bytes())
            }
            _ => {}
        }
        if block.len() >= 1 << 14 {
            hash.update(&block);
            block.clear();
        }
    }
    hash.chain_update(block).finalize().into()
}
