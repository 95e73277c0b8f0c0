//! Plain numbers, parsed eight bytes at a time.

use std::ops::Range;

use multiversion::multiversion;

use crate::cells::number::{self, DecimalMark};

const POWERS_OF_TEN: [u64; 9] =
    [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000];
/// The first 64 bits of each of 10⁰ to 10⁻¹⁹, and the power of two that they are to be divided by.
const TENTHS: [(u64, u32); 20] = {
    let (mut tenths, mut decimals) = ([(0, 0); 20], 0);
    while decimals < 20 {
        let fives = 5_u128.pow(decimals);
        let shift = 64 + fives.ilog2();
        tenths[decimals as usize] = ((((1 << shift) - 1) / fives) as u64, shift + decimals);
        decimals += 1;
    }
    tenths
};
/// Masks that keep the first bytes of a word, from none to all eight.
const FIRST_BYTES: [u64; 9] = {
    let (mut masks, mut next) = ([0; 9], 1);
    while next < masks.len() {
        masks[next] = masks[next - 1] << 8 | 0xff;
        next += 1;
    }
    masks
};
/// Multiplies a byte into all eight places of a word.
const EACH: u64 = u64::MAX / 255;

/// Eight bytes, in which a digit has its value and anything else is over nine.
#[inline(always)]
fn word(window: &[u8; 40], at: usize) -> u64 {
    window[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes) ^ (EACH * 0x30))
}

/// The highest bit of each byte that is no digit.
#[inline(always)]
fn non_digits(word: u64) -> u64 {
    ((word & (EACH * 0x7f)).wrapping_add(EACH * 0x76) | word) & (EACH * 0x80)
}

/// The value of eight digits: neighbours merge into pairs, fours and all eight.
#[inline(always)]
fn merged(digits: u64) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The first `count` bytes of a word, after as many zeros as make eight.
#[inline(always)]
fn padded(word: u64, count: usize) -> u64 {
    word.unbounded_shl(64 - 8 * count as u32)
}

/// The numbers in the cell of each row, as [`number::parse`] reads them, with NaN for a missing one.
#[inline(never)]
pub(super) fn column(
    text: &[u8],
    rows: usize,
    cell: impl Fn(usize) -> Range<usize>,
    mark: DecimalMark,
) -> Option<Vec<f64>> {
    let point = if mark == DecimalMark::Point { b'.' } else { b',' };
    let (mut values, mut shape) = (vec![0.0; rows], Shape::new(1));
    for (row, value) in values.iter_mut().enumerate() {
        let cell = cell(row);
        let (window, length) = (text[cell.start..].first_chunk()?, cell.end - cell.start);
        if length <= 9 {
            if let Some(found) = shape.read(window, length, point) {
                *value = found;
                continue;
            }
            shape = Shape::new(non_digits(word(window, 0)).trailing_zeros() as usize / 8);
        }
        *value = match short(window, length, point) {
            Some(value) => value,
            None => long(window, length, point).or_else(|| any(&text[cell], mark))?,
        };
    }
    Some(values)
}

/// Where a number's mark stands. In a column of prices it seldom moves.
struct Shape {
    point: usize,
    /// The bytes before the mark.
    whole: u64,
    /// What the eighth digit is a part of.
    divisor: f64,
}

impl Shape {
    #[inline(always)]
    fn new(whole_digits: usize) -> Self {
        let point = whole_digits.clamp(1, 7);
        Self { point, whole: FIRST_BYTES[point], divisor: POWERS_OF_TEN[8 - point] as i64 as f64 }
    }

    /// A cell of at most nine bytes, if it has this shape. Zeros after its end make eight digits.
    #[inline(always)]
    fn read(&self, window: &[u8; 40], length: usize, mark: u8) -> Option<f64> {
        (length > self.point).then_some(())?;
        let unmarked = word(window, 0) & self.whole | word(window, 1) & !self.whole;
        let digits = unmarked & FIRST_BYTES[length - 1];
        (window[self.point] == mark && non_digits(digits) == 0)
            .then(|| merged(digits) as i64 as f64 / self.divisor)
    }
}

/// Up to seven digits, and perhaps a mark and eight more. Such digits and their power of ten are exact,
/// so their quotient is correctly rounded.
#[inline(always)]
fn short(window: &[u8; 40], length: usize, mark: u8) -> Option<f64> {
    (2..=16).contains(&length).then_some(())?;
    let start = word(window, 0);
    let point = non_digits(start).trailing_zeros() as usize / 8;
    let decimals = length.wrapping_sub(point + 1);
    if !((window[point] == mark) & (decimals <= 8) & (point < 8)) {
        return (point == length).then(|| merged(padded(start, length)) as i64 as f64);
    }
    let (digits, odd) = if length <= 9 {
        // Without the mark, all the digits fit one word.
        let whole = (1 << (8 * point)) - 1;
        let digits = padded(start & whole | word(window, 1) & !whole, length - 1);
        (merged(digits), non_digits(digits))
    } else {
        let fraction = padded(word(window, point + 1), decimals);
        let whole = merged(padded(start, point)).wrapping_mul(POWERS_OF_TEN[decimals]);
        (whole.wrapping_add(merged(fraction)), non_digits(fraction))
    };
    (odd == 0).then(|| digits as i64 as f64 / POWERS_OF_TEN[decimals] as i64 as f64)
}

/// Perhaps a minus sign, and up to 19 digits around a mark, as a program writes every digit of a return.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt"))]
fn long(window: &[u8; 40], length: usize, mark: u8) -> Option<f64> {
    let sign = usize::from(window[0] == b'-');
    let start = word(window, sign);
    let point = non_digits(start).trailing_zeros() as usize / 8;
    let (first, mut digits) = (sign + point + 1, merged(padded(start, point)));
    let decimals = length.wrapping_sub(first);
    let room = if digits == 0 { 19 } else { 19 - point };
    ((window[first - 1] == mark) & (1..8).contains(&point) & (decimals <= room)).then_some(())?;
    let mut odd = 0;
    for done in [0, 8, 16] {
        let count = decimals.saturating_sub(done).min(8);
        let group = padded(word(window, first + done), count);
        odd |= non_digits(group);
        digits = digits.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(merged(group));
    }
    ((odd == 0) & (digits > 0)).then_some(())?;
    // The product falls short by less than two units. That can change the rounding only beside a
    // multiple of 512, as in Lemire (2021), and the general parser takes those few.
    let ((tenth, shift), zeros) = (TENTHS[decimals], digits.leading_zeros());
    let product = ((u128::from(digits << zeros) * u128::from(tenth)) >> 64) as u64;
    let unit = (sign as u64) << 63 | u64::from(1023 + 65 - shift - zeros) << 52;
    (1..511)
        .contains(&(product % 512))
        .then(|| (product >> 1 | 1) as i64 as f64 * f64::from_bits(unit))
}

#[inline(never)]
fn any(cell: &[u8], mark: DecimalMark) -> Option<f64> {
    let mut copy = [0; 32];
    let with_point = match (mark, copy.get_mut(..cell.len())) {
        (DecimalMark::Point, _) => cell,
        (_, Some(copy)) if !cell.contains(&b'.') => {
            let pointed = |byte: u8| if byte == b',' { b'.' } else { byte };
            copy.iter_mut().zip(cell).for_each(|(place, byte)| *place = pointed(*byte));
            copy
        }
        _ => &[],
    };
    fast_float2::parse(with_point).ok().filter(|value: &f64| value.is_finite()).or_else(|| {
        let cell = std::str::from_utf8(cell).ok()?.trim();
        if number::is_missing(cell) { Some(f64::NAN) } else { number::parse(cell, mark) }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The same whatever shape the cell above it has.
    fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
        let text = format!("{cell},{:050}", 7);
        let below = |digits: usize| {
            let above = text.len() - 49..text.len() - 49 + digits;
            let text = format!("{};{:050}", &text[..above.end], 7);
            let cells = [above, 0..cell.len()];
            Some(column(text.as_bytes(), 2, |row| cells[row].clone(), mark)?[1].to_bits())
        };
        assert!((2..=8).all(|digits| below(digits) == below(1)), "{cell}");
        below(1).map(f64::from_bits)
    }

    #[test]
    fn numbers_equal_the_general_parsers_to_the_bit() {
        let random = (0..20_000_u64).map(|seed| {
            let digits = format!("{:020}", seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            let (whole, decimals) = (seed as usize % 10, seed as usize / 10 % 11);
            let mark = [".", ",", ""][seed as usize / 110 % 3];
            format!("{}{mark}{}", &digits[..whole], &digits[whole..whole + decimals])
        });
        let written = (1..20_000_u64).flat_map(|seed| {
            let bits = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let value = bits as i64 as f64 * 2_f64.powi(-38 - (seed % 36) as i32);
            [value.to_string(), format!("{value:.*}", seed as usize % 22).replace('.', ",")]
        });
        // The first two lie all but midway between two floating-point numbers.
        let ties =
            ["4194304.000000000466", "0.9999999999999999445", "-0.0", "9999999.999999999999"];
        let random = random.chain(written).chain(ties.map(String::from));
        let odd = [
            "-1,5e3",
            "-0.25",
            "1.234,5",
            "1,234.5",
            "1,2,3",
            "5%",
            "$7",
            "inf",
            "1e999",
            "1.2x",
            "12345.678x0",
        ];
        for cell in random.chain(odd.map(String::from)).filter(|cell| !number::is_missing(cell)) {
            for mark in [DecimalMark::Point, DecimalMark::Comma] {
                let bits =
                    [parse(&cell, mark), number::parse(&cell, mark)].map(|it| it.map(f64::to_bits));
                assert_eq!(bits[0], bits[1], "{cell} with {mark:?}");
            }
        }
        assert!(parse("NA", DecimalMark::Comma).is_some_and(f64::is_nan));
    }
}
