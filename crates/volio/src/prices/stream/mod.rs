//! The fast ways through a large, regular file.
//!
//! The general reader settles the layout from the file's first rows. Only the columns that it chose
//! are then read, on all cores, on the strict condition that every row is like those. At the first row
//! that is not, the attempt is dropped and the general reader takes the whole file. So this module never
//! reports an error, and the general reader is the oracle of its tests.

mod cells;
mod joiner;
mod numbers;
#[cfg(feature = "parquet")]
mod parquet;
mod stamps;
#[cfg(test)]
mod tests;
mod text;

use super::rows::{Metadata, Rows, contract_column, metadata};
use super::schema::Schema;
use crate::containers::HEAD_BYTES;
use crate::settings::Reader;
use crate::source::{Input, Source};
use crate::table::Table;

/// `None` if the file is small or not regular.
pub(crate) fn stream(input: &Input<'_>, reader: &Reader) -> Option<(Rows, Source)> {
    if input.size < HEAD_BYTES as u64 || reader.symbol.is_some() {
        return None;
    }
    let checksum = !reader.skip_checksum;
    let read = input.stream(checksum, |bytes, gzip| Ok(text::read(input, bytes, gzip, reader)));
    let (mut rows, source) = match read.ok()? {
        (Some(rows), source) => (rows, source),
        #[cfg(feature = "parquet")]
        (None, _) => parquet::read(input, reader)?,
        #[cfg(not(feature = "parquet"))]
        (None, _) => return None,
    };
    rows.skip_unpriced();
    (rows.len() > 0).then_some((rows, source))
}

/// What must be done with a column, besides the stamps.
enum Duty {
    /// It is read into this position of [`Rows::prices`].
    Price(usize),
    /// It is the symbol, and must not change.
    Constant(String),
    /// It is empty so far. Were it not, it might be a price, a symbol or a time.
    Empty,
}

/// The columns that have a duty. `None` if the first rows, `head`, call for the general reader.
fn duties(head: &Table, schema: &Schema, reader: &Reader) -> Option<Vec<(usize, Duty)>> {
    let (prices, width) = (schema.prices, head.names().len());
    let Metadata { signed_midpoints, .. } = metadata(head, schema, reader);
    // Without dates or a heading to go by, a later row can make a second column a candidate.
    let is_chosen = schema.stamps.is_some()
        || reader.column.is_some()
        || head.role(prices.close).is_some()
        || (0..width).all(|column| column == prices.close || head.counts_rows(column));
    let is_derived = prices.ask.is_some() || prices.factor.is_some() || signed_midpoints;
    if !is_chosen || is_derived || contract_column(head).is_some() {
        return None;
    }
    let (high, low) = prices.high_low.unzip();
    let read = [Some(prices.close), prices.open, high, low, prices.adjusted].into_iter().zip(0..);
    let read = read.filter_map(|(column, slot)| Some((column?, Duty::Price(slot))));
    let symbol = schema.symbol.clone().map(|(column, symbol)| (column, Duty::Constant(symbol)));
    let empty = (0..width).filter(|&column| head.filled(column).next().is_none());
    Some(read.chain(symbol).chain(empty.map(|column| (column, Duty::Empty))).collect())
}
