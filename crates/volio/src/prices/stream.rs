//! The fast way through a large, plain file.
//!
//! The general reader settles the layout from the file's first rows. The rest is then parsed in one
//! pass through a small buffer, on the strict condition that every row is spelled like those. At the
//! first row that is not, the attempt is dropped and the general reader takes the whole file. So this
//! module never reports an error, and never decides anything.

use std::io::Read;

use super::plain_cells::{CellEnds, Stamps, decimal};
use super::rows::{Clock, Rows, contract_column};
use super::schema::Schema;
use crate::cells::date_format::DateFormat;
use crate::cells::number::DecimalMark;
use crate::cells::spelling::DateParts;
use crate::containers::{Container, HEAD_BYTES};
use crate::layout::Layout;
use crate::limits;
use crate::settings::Reader;
use crate::source::{Input, Source};
use crate::table::Table;

const BUFFER_BYTES: usize = 1 << 18;

/// `None` if the file is small or not plain.
pub(crate) fn stream(input: &Input<'_>, reader: &Reader) -> Option<(Rows, Source)> {
    if input.size < HEAD_BYTES as u64 {
        return None;
    }
    let (rows, source) = input
        .stream(!reader.skip_checksum, |bytes, gzip| Ok(read(input, bytes, gzip, reader)))
        .ok()?;
    Some((rows?, source))
}

fn read(input: &Input<'_>, bytes: &mut dyn Read, gzip: bool, reader: &Reader) -> Option<Rows> {
    let mut buffer = vec![0; BUFFER_BYTES];
    bytes.read_exact(&mut buffer[..HEAD_BYTES]).ok()?;
    let (mut filled, mut total) = (HEAD_BYTES, HEAD_BYTES as u64);
    let mut parsed = memchr::memrchr(b'\n', &buffer[..filled])? + 1;
    let mut parser = Parser::new(&input.name, &buffer[..parsed], gzip, reader)?;
    if !gzip {
        let expected =
            (input.size as f64 / parsed as f64 * 1.1 * parser.rows.len() as f64) as usize;
        let expected = expected.min(limits::ROWS + BUFFER_BYTES);
        make_room(&mut parser.rows.lines, expected);
        make_room(&mut parser.rows.times, expected);
        parser
            .rows
            .prices()
            .into_iter()
            .filter(|column| !column.is_empty())
            .for_each(|column| make_room(column, expected));
    }
    loop {
        buffer.copy_within(parsed..filled, 0);
        filled -= parsed;
        let count = bytes
            .read(buffer.get_mut(filled..BUFFER_BYTES - 1).filter(|free| !free.is_empty())?)
            .ok()?;
        (filled, total) = (filled + count, total + count as u64);
        if total > limits::unpacked(input.size) || parser.rows.len() > limits::ROWS {
            return None;
        }
        if count == 0 {
            // A file that ends within a price may have been cut off there.
            if filled > 0 && !matches!(parser.cells.last(), Some(Field::Unused)) {
                return None;
            }
            buffer[filled] = b'\n';
            parser.lines(&buffer[..=filled])?;
            return Some(parser.rows);
        }
        parsed = memchr::memrchr(b'\n', &buffer[..filled]).map_or(0, |end| end + 1);
        parser.lines(&buffer[..parsed])?;
    }
}

fn make_room<T>(column: &mut Vec<T>, more: usize) {
    let head = std::mem::replace(column, volnum::large_buffer(column.len() + more));
    column.extend(head);
}

enum Field {
    Unused,
    Stamp,
    /// The position in [`Rows::prices`].
    Price(usize),
    /// The symbol, which must not change.
    Constant(Vec<u8>),
}

struct Parser {
    cells: Vec<Field>,
    separator: u8,
    stamps: Stamps,
    rows: Rows,
    line: u32,
}

impl Parser {
    fn new(name: &str, head: &[u8], gzip: bool, reader: &Reader) -> Option<Self> {
        if Container::of(head) != Container::Text || reader.symbol.is_some() {
            return None;
        }
        let source = Source::new(name, None);
        let table =
            Table::from_text(source, Layout::packed_in(gzip.then_some("gzip")), head, reader)
                .ok()?;
        let schema = Schema::of(&table, reader).ok()?;
        let rows = Rows::with_schema(&table, &schema, reader).ok()?;
        let (stamps, prices) = (schema.stamps?, schema.prices);
        let separator = table.dialect?.separator;
        let settled = match stamps.format {
            DateFormat::Text(_) => table.texts(stamps.date).all(|cell| {
                DateParts::of(cell).is_some_and(|spelling| spelling.own_order().is_some())
            }),
            DateFormat::Epoch(None) | DateFormat::Pattern(_) => true,
            _ => false,
        };
        let line = memchr::memchr_iter(b'\n', head).count() as u32;
        // A column that is empty so far may yet turn out to be a price, a symbol or a time.
        let all_filled =
            (0..table.names().len()).all(|column| table.filled(column).next().is_some());
        let plain = table.layout().get("encoding") == Some("UTF-8")
            && matches!(separator, b',' | b';' | b'\t' | b'|');
        let time_follows =
            |time: usize| time == stamps.date + 1 && matches!(stamps.format, DateFormat::Text(_));
        let one_stamp = stamps.time.is_none_or(time_follows)
            && rows.metadata.assumptions.is_empty()
            && contract_column(&table).is_none();
        if !(settled
            && all_filled
            && plain
            && one_stamp
            && prices.ask.is_none()
            && prices.factor.is_none()
            && rows.lines.last() == Some(&line))
        {
            return None;
        }
        let mut cells: Vec<Field> = table.names().iter().map(|_| Field::Unused).collect();
        let (high, low) = prices.high_low.unzip();
        for (slot, column) in
            [Some(prices.close), prices.open, high, low, prices.adjusted].into_iter().enumerate()
        {
            if let Some(column) = column {
                cells[column] = (table.decimal_mark(column) == (DecimalMark::Point, true))
                    .then_some(Field::Price(slot))?;
            }
        }
        if let Some((column, symbol)) = schema.symbol {
            cells[column] = Field::Constant(symbol.into_bytes());
        }
        cells[stamps.date] = Field::Stamp;
        stamps.time.into_iter().for_each(|time| drop(cells.remove(time)));
        let stamps = Stamps::new(stamps.format, stamps.time.is_some());
        (!rows.metadata.signed_midpoints).then_some(Self { cells, separator, stamps, rows, line })
    }

    /// Parses whole lines.
    fn lines(&mut self, mut text: &[u8]) -> Option<()> {
        let (separator, with_offsets) =
            (self.separator, self.rows.metadata.clock == Clock::Offsets);
        let Rows { lines, times, offsets, closes, opens, highs, lows, adjusted, .. } =
            &mut self.rows;
        let prices = [closes, opens, highs, lows, adjusted];
        let last = self.cells.len() - 1;
        while !text.is_empty() {
            self.line += 1;
            if let [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] = text {
                text = rest;
                continue;
            }
            let (mut ends, mut start) = (CellEnds::new(text, separator), 0);
            for (column, cell) in self.cells.iter().enumerate() {
                let mut end = ends.next()?;
                match cell {
                    Field::Price(slot) => {
                        let (value, length) = decimal(&text[start..])?;
                        prices[*slot].push((start + length == end).then_some(value)?);
                    }
                    Field::Stamp => {
                        if self.stamps.two_cells {
                            end = ends.next()?;
                        }
                        let (moment, length) = self.stamps.parse(&text[start..], separator)?;
                        times.push((start + length == end).then_some(moment.wall)?);
                        match (moment.offset, with_offsets) {
                            (Some(offset), true) => offsets.push(offset),
                            (None, false) => {}
                            _ => return None,
                        }
                    }
                    Field::Unused => {}
                    Field::Constant(symbol) => (text[start..end] == **symbol).then_some(())?,
                }
                start = match (&text[end..], column == last) {
                    ([byte, ..], false) if *byte == separator => end + 1,
                    ([b'\n', ..], true) => end + 1,
                    ([b'\r', b'\n', ..], true) => end + 2,
                    _ => return None,
                };
            }
            text = &text[start..];
            lines.push(self.line);
        }
        Some(())
    }
}
