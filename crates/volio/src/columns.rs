//! A table whose columns come with their types.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::error::{Error, Problem, quoted};
use crate::grid::{ColumnStore, Grid, RowStore};
use crate::limits;
use crate::source::{Source, sha256};
use crate::time::Moment;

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
        self.with(heading, ColumnStore::Integers(values.into_iter().collect()))
    }

    /// Adds a column of flags.
    pub fn flags(self, heading: &str, values: impl IntoIterator<Item = Option<bool>>) -> Self {
        self.with(heading, ColumnStore::Flags(values.into_iter().collect()))
    }

    /// Adds a column of dates.
    pub fn dates(self, heading: &str, values: impl IntoIterator<Item = Option<Date>>) -> Self {
        let moments = values.into_iter().map(|date| Some(Moment::civil(date?.into())));
        self.with(heading, ColumnStore::Stamps(moments.collect()))
    }

    /// Adds a column of instants, each with the offset from UTC that its clock had. Daily rows get
    /// the date on that clock.
    ///
    /// Without an offset, a value stands for the date and time that it shows in UTC, on a clock that
    /// [`Reader::tz`](crate::Reader::tz) may name. NumPy and Arrow store times without a zone so.
    pub fn instants(
        self,
        heading: &str,
        values: impl IntoIterator<Item = Option<(Timestamp, Option<Offset>)>>,
    ) -> Self {
        let moment =
            |(instant, offset): (Timestamp, _)| Moment::at(instant.as_nanosecond(), offset);
        let values = values.into_iter();
        let mut moments = volnum::large_buffer(values.size_hint().0);
        moments.extend(values.map(|value| value.map(moment)));
        self.with(heading, ColumnStore::Stamps(moments))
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
            let cause =
                format!("column {heading} has a length of {found}, but the first has {rows}");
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
        Source::new(&self.name, checksum.then(|| sha256(&digests().concat())))
    }
}

/// Hashes the heading, the type, the number of values and the values, all numbers little-endian.
fn digest(heading: &str, column: &ColumnStore) -> [u8; 32] {
    /// Hashes a record of `N` bytes for each value, many at a time.
    fn records<T, const N: usize>(hash: &mut Sha256, values: &[T], record: impl Fn(&T) -> [u8; N]) {
        let mut block = [[0; N]; 512];
        for values in values.chunks(block.len()) {
            block.iter_mut().zip(values).for_each(|(bytes, value)| *bytes = record(value));
            hash.update(block[..values.len()].as_flattened());
        }
    }
    let text = |hash: &mut Sha256, text: &str| {
        hash.update((text.len() as u64).to_le_bytes());
        hash.update(text);
    };
    let mut hash = Sha256::new();
    text(&mut hash, heading);
    hash.update((column.len() as u64).to_le_bytes());
    match column {
        ColumnStore::Floats(values) => {
            hash.update("numbers");
            // NaN has many patterns of bits, which all mean the same.
            records(&mut hash, values, |x| if x.is_nan() { [0xff; 8] } else { x.to_le_bytes() });
        }
        ColumnStore::Integers(values) => {
            hash.update("integers");
            records(&mut hash, values, |x| x.map_or(i128::MIN, i128::from).to_le_bytes());
        }
        ColumnStore::Flags(values) => {
            hash.update("flags");
            records(&mut hash, values, |flag| [flag.map_or(2, u8::from)]);
        }
        ColumnStore::Stamps(moments) => {
            hash.update("stamps");
            records(&mut hash, moments, |x| x.map_or(0, |x| x.wall).to_le_bytes());
            // No offset is so large as the two that stand for none and for a missing stamp.
            let offset = |moment: Moment| moment.offset.unwrap_or(i32::MAX);
            records(&mut hash, moments, |x| x.map_or(i32::MIN, offset).to_le_bytes());
        }
        ColumnStore::Text(texts) => {
            hash.update("text");
            (0..texts.cells()).for_each(|row| text(&mut hash, texts.cell(row).text()));
        }
    }
    hash.finalize().into()
}
