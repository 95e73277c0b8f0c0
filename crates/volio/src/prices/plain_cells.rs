//! Plain numbers and stamps, parsed eight bytes at a time.

use std::borrow::Cow;

use wide::u8x16;

use crate::cells::cell::Cell;
use crate::cells::date_format::DateFormat;
use crate::cells::spelling::DateParts;
use crate::time::{Moment, SECOND};

const POWERS_OF_TEN: [u64; 9] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
/// Multiplies a byte into all eight places of a word.
const EACH: u64 = u64::MAX / 255;

/// Stops at a quote or a control character too, which then fails as a separator.
fn cell_length(text: &[u8], separator: u8) -> usize {
    let ends = |&byte: &u8| byte == separator || byte < b' ' || byte == b'"';
    text.iter().position(ends).unwrap_or(text.len())
}

/// The positions at which [`cell_length`] would stop, cell after cell. They are found 64 bytes at a
/// time, so the parsing of a cell need not wait for the cell before it.
pub(super) struct CellEnds<'a> {
    text: &'a [u8],
    separator: u8,
    /// Bit `i` marks an end at `offset + i` that is still to come.
    marks: u64,
    offset: usize,
}

impl<'a> CellEnds<'a> {
    #[inline(always)]
    pub(super) fn new(text: &'a [u8], separator: u8) -> Self {
        Self { text, separator, marks: marks(text, separator), offset: 0 }
    }
}

impl Iterator for CellEnds<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.marks == 0 {
            self.offset += 64;
            self.marks = marks(self.text.get(self.offset..)?, self.separator);
        }
        let end = self.offset + self.marks.trailing_zeros() as usize;
        self.marks &= self.marks - 1;
        Some(end)
    }
}

#[inline(always)]
fn marks(text: &[u8], separator: u8) -> u64 {
    let mut padded;
    let window: &[u8; 64] = match text.first_chunk() {
        Some(window) => window,
        None => {
            padded = [b'0'; 64];
            padded[..text.len()].copy_from_slice(text);
            &padded
        }
    };
    window.as_chunks::<16>().0.iter().rev().fold(0, |marks, bytes| {
        let bytes = u8x16::from_array(*bytes);
        let ends = bytes.simd_eq(u8x16::splat(separator))
            | bytes.simd_eq(u8x16::splat(b'"'))
            | bytes.simd_eq(bytes.min(u8x16::splat(b' ' - 1)));
        marks << 16 | u64::from(ends.to_bitmask())
    })
}

/// The digits that start eight bytes: their value and their count.
#[inline(always)]
fn leading_digits(bytes: &[u8; 8]) -> (u64, usize) {
    let word = u64::from_le_bytes(*bytes) ^ (EACH * u64::from(b'0'));
    let over_nine = ((word & (EACH * 0x7f)).wrapping_add(EACH * 0x76) | word) & (EACH * 0x80);
    let count = over_nine.trailing_zeros() / 8;
    // Shifting pads them with leading zeros. Then neighbours merge into pairs, fours and all eight.
    let digits = word.unbounded_shl(64 - 8 * count);
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32, count as usize)
}

/// The number at the start of `text`, and its length.
#[inline(always)]
pub(super) fn decimal(text: &[u8]) -> Option<(f64, usize)> {
    let short = || {
        let window: &[u8; 24] = text.first_chunk()?;
        let (whole, point) = leading_digits(window.first_chunk()?);
        let (fraction, decimals) = leading_digits(window[point + 1..].first_chunk()?);
        let length = point + 1 + decimals;
        let plain = window[point] == b'.'
            && (1..8).contains(&point)
            && matches!(window[length], b',' | b';' | 0..b' ');
        // Up to 15 digits and their power of ten are exact, so their quotient is correctly rounded.
        let digits = whole.wrapping_mul(POWERS_OF_TEN[decimals]).wrapping_add(fraction);
        plain.then(|| (digits as i64 as f64 / POWERS_OF_TEN[decimals] as i64 as f64, length))
    };
    short().or_else(|| any_decimal(text))
}

#[inline(never)]
fn any_decimal(text: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial::<f64, _>(text).ok().filter(|(value, _)| value.is_finite())
}

pub(super) struct Stamps {
    format: DateFormat,
    /// Whether the time of day is in the next cell.
    pub(super) two_cells: bool,
    day: Option<Day>,
}

/// The last stamp that was parsed in full. Most differ from it only in the digits of their time.
struct Day {
    /// The cell and the byte after it, in words of eight bytes.
    words: [u64; 5],
    /// Has ones where a stamp of the same day must equal `words`.
    fixed: [u64; 5],
    length: usize,
    /// Where the two digits of the hour, the minute and any second are.
    digits: (u8, u8, Option<u8>),
    midnight: Moment,
}

#[inline]
fn words(window: &[u8; 40]) -> [u64; 5] {
    std::array::from_fn(|word| u64::from_le_bytes(window.as_chunks::<8>().0[word]))
}

impl Day {
    fn new(window: &[u8; 40], cell: &str, moment: Moment) -> Option<Self> {
        let spelling = DateParts::of(cell)
            .filter(|_| cell.len() < window.len() && !cell.ends_with(['M', 'm']))?;
        let (time, at) = (spelling.time?, spelling.time_at);
        let step = if window.get(at + 2) == Some(&b':') { 3 } else { 2 };
        let has_seconds = cell
            .as_bytes()
            .get(at + 4 + step - 2)
            .is_some_and(|&next| next == b':' || next.is_ascii_digit());
        let second = has_seconds.then_some(at + 2 * step);
        let digits = (at as u8, (at + step) as u8, second.map(|at| at as u8));
        let mut fixed = [0; 40];
        fixed[..=cell.len()].fill(0xff);
        for at in [at, at + step].into_iter().chain(second) {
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

    #[inline(always)]
    fn time(&self, window: &[u8; 40]) -> Option<i64> {
        let found = words(window);
        let differs = (0..5)
            .fold(0, |differs, word| differs | (found[word] ^ self.words[word]) & self.fixed[word]);
        let pair = |at: u8| {
            let at = usize::from(at).min(38);
            let (tens, ones) = (window[at].wrapping_sub(b'0'), window[at + 1].wrapping_sub(b'0'));
            i64::from(tens) * 10 + if ones < 10 { i64::from(ones) } else { 100 }
        };
        let (hour, minute, second) =
            (pair(self.digits.0), pair(self.digits.1), self.digits.2.map_or(0, pair));
        (differs == 0 && hour < 24 && minute < 60 && second < 60)
            .then_some(((hour * 60 + minute) * 60 + second) * SECOND)
    }
}

impl Stamps {
    pub(super) fn new(format: DateFormat, two_cells: bool) -> Self {
        Self { format, two_cells, day: None }
    }

    /// The stamp at the start of `text`, and its length.
    #[inline(always)]
    pub(super) fn parse(&mut self, text: &[u8], separator: u8) -> Option<(Moment, usize)> {
        if let (Some(day), Some(window)) = (&self.day, text.first_chunk())
            && let Some(time) = day.time(window)
        {
            return Some((Moment { wall: day.midnight.wall + time, ..day.midnight }, day.length));
        }
        self.parse_in_full(text, separator)
    }

    #[inline(never)]
    fn parse_in_full(&mut self, text: &[u8], separator: u8) -> Option<(Moment, usize)> {
        let length = cell_length(text, separator);
        let mut cell = Cow::from(std::str::from_utf8(&text[..length]).ok()?);
        if self.two_cells {
            let rest = text[length..].strip_prefix(&[separator])?;
            let time = std::str::from_utf8(&rest[..cell_length(rest, separator)]).ok()?;
            cell = format!("{cell} {}", Some(time).filter(|time| time.contains(':'))?).into();
        }
        let cell = &*cell;
        let moment = match self.format {
            DateFormat::Text(_) => {
                let spelling = DateParts::of(cell).filter(|spelling| !spelling.has_short_year())?;
                let moment = spelling.moment(spelling.own_order()?, 0)?;
                self.day = text.first_chunk().and_then(|window| Day::new(window, cell, moment));
                moment
            }
            _ => self.format.parse(Cell::Text(cell))?,
        };
        Some((moment, cell.len()))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn cell_ends_equal_a_search_byte_by_byte() {
        // Every byte occurs, and so does a cell longer than two windows.
        let text: Vec<u8> = (0..=255_u8)
            .map(|byte| byte.wrapping_mul(37))
            .chain([b'x'; 150])
            .chain(*b";\n")
            .collect();
        for text in (0..text.len()).map(|start| &text[start..]) {
            let is_end = |at: &usize| super::cell_length(&text[*at..], b';') == 0;
            assert!(super::CellEnds::new(text, b';').eq((0..text.len()).filter(is_end)));
        }
    }

    #[test]
    fn short_decimals_equal_the_standard_library_to_the_bit() {
        for seed in 0..20_000_u64 {
            let digits = format!("{:020}", seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            let (whole, decimals) = (1 + seed as usize % 9, seed as usize / 9 % 11);
            let cell = format!("{}.{}", &digits[..whole], &digits[whole..whole + decimals]);
            let found = super::decimal(format!("{cell},{digits},{digits}").as_bytes());
            assert_eq!(found, Some((cell.parse().unwrap(), cell.len())), "{cell}");
        }
    }
}
