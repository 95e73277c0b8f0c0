//! The fast way through a large, plain file.
//!
//! The general reader settles the layout from the file's first rows. The rest is then parsed in one
//! pass through a small buffer, on the strict condition that every row is spelled like those. At the
//! first row that is not, the attempt is dropped and the general reader takes the whole file. So this
//! module never reports an error, and never decides anything.

use std::io::Read;

use super::plan::Plan;
use super::rows::{Clock, Rows};
use crate::containers::{Container, HEAD_BYTES, packed_in};
use crate::source::Input;
use crate::table::dates::DateFormat;
use crate::table::moment::{Moment, SECOND, Spelling};
use crate::{DecimalMark, Reader, Source, Table, limits};

const BUFFER_BYTES: usize = 1 << 18;
const POWERS_OF_TEN: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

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
        parser.rows.lines.reserve(expected);
        parser.rows.times.reserve(expected);
        parser
            .rows
            .prices()
            .into_iter()
            .filter(|column| !column.is_empty())
            .for_each(|column| column.reserve(expected));
    }
    loop {
        buffer.copy_within(parsed..filled, 0);
        filled -= parsed;
        let count = bytes
            .read(buffer.get_mut(filled..BUFFER_BYTES - 1).filter(|free| !free.is_empty())?)
            .ok()?;
        (filled, total) = (filled + count, total + count as u64);
        if total > limits::unpacked(input.size) {
            return None;
        }
        if count == 0 {
            // A file that ends within a price may have been cut off there.
            if filled > 0 && !matches!(parser.cells.last(), Some(Cell::Unused)) {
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

enum Cell {
    Unused,
    Stamp,
    /// The position in [`Rows::prices`].
    Price(usize),
    /// The symbol, which must not change.
    Constant(Vec<u8>),
}

struct Parser {
    cells: Vec<Cell>,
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
        let source = Source { name: name.to_owned(), sha256: None };
        let table =
            Table::from_text(source, packed_in(gzip.then_some("gzip")), head, reader).ok()?;
        let plan = Plan::of(&table, reader).ok()?;
        let rows = Rows::by_plan(&table, &plan, reader).ok()?;
        let (stamps, prices) = (plan.stamps?, plan.prices);
        let separator = table.cutting?.separator;
        let settled = match stamps.format {
            DateFormat::Text(_) => table.cells(stamps.date).all(|cell| {
                Spelling::of(cell).is_some_and(|spelling| spelling.own_order().is_some())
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
        let one_stamp = stamps.time.is_none() && rows.about.assumptions.is_empty();
        if !(settled
            && all_filled
            && plain
            && one_stamp
            && prices.ask.is_none()
            && rows.lines.last() == Some(&line))
        {
            return None;
        }
        let mut cells: Vec<Cell> = table.names().iter().map(|_| Cell::Unused).collect();
        let (high, low) = prices.high_low.unzip();
        for (slot, column) in
            [Some(prices.close), prices.open, high, low, prices.adjusted].into_iter().enumerate()
        {
            if let Some(column) = column {
                cells[column] = (table.decimal_mark(column) == (DecimalMark::Point, true))
                    .then_some(Cell::Price(slot))?;
            }
        }
        if let Some((column, symbol)) = plan.symbol {
            cells[column] = Cell::Constant(symbol.into_bytes());
        }
        cells[stamps.date] = Cell::Stamp;
        let stamps = Stamps { format: stamps.format, day: None };
        (!rows.about.signed_midpoints).then_some(Self { cells, separator, stamps, rows, line })
    }

    /// Parses whole lines.
    fn lines(&mut self, mut text: &[u8]) -> Option<()> {
        let (separator, with_offsets) = (self.separator, self.rows.about.clock == Clock::Offsets);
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
            for (column, cell) in self.cells.iter().enumerate() {
                let length = match cell {
                    Cell::Price(slot) => {
                        let (value, length) = decimal(text)?;
                        prices[*slot].push(value);
                        length
                    }
                    Cell::Stamp => {
                        let (moment, length) = self.stamps.parse(text, separator)?;
                        times.push(moment.wall);
                        match (moment.offset, with_offsets) {
                            (Some(offset), true) => offsets.push(offset),
                            (None, false) => {}
                            _ => return None,
                        }
                        length
                    }
                    Cell::Unused => cell_length(text, separator),
                    Cell::Constant(symbol) => text.starts_with(symbol).then_some(symbol.len())?,
                };
                text = match (text.get(length..)?, column == last) {
                    ([end, rest @ ..], false) if *end == separator => rest,
                    ([b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..], true) => rest,
                    _ => return None,
                };
            }
            lines.push(self.line);
        }
        Some(())
    }
}

/// Stops at a quote or a control character too, which then fails as a separator.
#[inline]
fn cell_length(text: &[u8], separator: u8) -> usize {
    text.iter()
        .position(|&byte| byte == separator || byte < b' ' || byte == b'"')
        .unwrap_or(text.len())
}

/// The number at the start of `text`, and its length.
#[inline]
fn decimal(text: &[u8]) -> Option<(f64, usize)> {
    // Up to 15 digits and their power of ten are exact, so their quotient is correctly rounded.
    if let Some(window) = text.first_chunk::<16>() {
        let (mut digits, mut point) = (0_u64, None);
        for (at, &byte) in window.iter().enumerate() {
            match byte {
                b'0'..=b'9' => digits = digits * 10 + u64::from(byte - b'0'),
                b'.' if point.is_none() && at > 0 => point = Some(at),
                b',' | b';' | b'\t' | b'\n' | b'\r' if at > 0 => {
                    return Some((
                        digits as i64 as f64
                            / POWERS_OF_TEN[point.map_or(0, |point| at - point - 1)],
                        at,
                    ));
                }
                _ => break,
            }
        }
    }
    fast_float2::parse_partial::<f64, _>(text).ok().filter(|(value, _)| value.is_finite())
}

struct Stamps {
    format: DateFormat,
    day: Option<Day>,
}

/// The last stamp that was parsed in full. Most differ from it only in their `HH:MM:SS` or `HHMMSS`.
struct Day {
    /// The cell and the byte after it, in words of eight bytes.
    words: [u64; 5],
    /// Has ones where a stamp of the same day must equal `words`.
    fixed: [u64; 5],
    length: usize,
    /// Where the digits of the hour, minute and second are.
    digits: [usize; 3],
    midnight: Moment,
}

#[inline]
fn words(window: &[u8; 40]) -> [u64; 5] {
    std::array::from_fn(|word| u64::from_le_bytes(window.as_chunks::<8>().0[word]))
}

impl Day {
    fn new(window: &[u8; 40], cell: &str, moment: Moment) -> Option<Self> {
        let spelling = Spelling::of(cell)
            .filter(|_| cell.len() < window.len() && !cell.ends_with(['M', 'm']))?;
        let (time, at) = (spelling.time?, spelling.time_at);
        let step = if window.get(at + 2) == Some(&b':') { 3 } else { 2 };
        let digits = [at, at + step, at + 2 * step];
        let mut fixed = [0; 40];
        fixed[..=cell.len()].fill(0xff);
        for at in digits {
            cell.get(at..at + 2)?;
            fixed[at..at + 2].fill(0);
        }
        let day = Self {
            words: words(window),
            fixed: words(&fixed),
            length: cell.len(),
            digits,
            midnight: moment,
        };
        let seconds = day.time(window).filter(|&seconds| seconds == time - time % SECOND)?;
        Some(Self { midnight: Moment { wall: moment.wall - seconds, ..moment }, ..day })
    }

    #[inline]
    fn time(&self, window: &[u8; 40]) -> Option<i64> {
        let found = words(window);
        let differs = (0..5)
            .fold(0, |differs, word| differs | (found[word] ^ self.words[word]) & self.fixed[word]);
        let pair = |at: usize| {
            let (tens, ones) = (window[at].wrapping_sub(b'0'), window[at + 1].wrapping_sub(b'0'));
            i64::from(tens) * 10 + if ones < 10 { i64::from(ones) } else { 100 }
        };
        let (hour, minute, second) =
            (pair(self.digits[0]), pair(self.digits[1]), pair(self.digits[2]));
        (differs == 0 && hour < 24 && minute < 60 && second < 60)
            .then_some(((hour * 60 + minute) * 60 + second) * SECOND)
    }
}

impl Stamps {
    #[inline]
    fn parse(&mut self, text: &[u8], separator: u8) -> Option<(Moment, usize)> {
        if let (Some(day), Some(window)) = (&self.day, text.first_chunk())
            && let Some(time) = day.time(window)
        {
            return Some((Moment { wall: day.midnight.wall + time, ..day.midnight }, day.length));
        }
        self.parse_in_full(text, separator)
    }

    #[inline(never)]
    fn parse_in_full(&mut self, text: &[u8], separator: u8) -> Option<(Moment, usize)> {
        let cell = std::str::from_utf8(&text[..cell_length(text, separator)]).ok()?;
        let moment = match self.format {
            DateFormat::Text(_) => {
                let spelling = Spelling::of(cell).filter(|spelling| !spelling.has_short_year())?;
                let moment = spelling.moment(spelling.own_order()?, 0)?;
                self.day = text.first_chunk().and_then(|window| Day::new(window, cell, moment));
                moment
            }
            _ => self.format.parse(cell)?,
        };
        Some((moment, cell.len()))
    }
}
