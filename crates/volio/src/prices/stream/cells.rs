//! Where the cells of a block of text lie, found 64 bytes at a time.

use std::ops::Range;

use multiversion::multiversion;
use wide::u8x16;

/// The bytes that follow a block's last line, so that a parser may look past the end of a cell.
pub(super) const PADDING: [u8; 64] = [b'0'; 64];

/// Whole lines that all have the same number of cells.
pub(super) struct Cells<'a> {
    /// The lines, and then [`PADDING`].
    pub(super) text: &'a [u8],
    /// Where each cell starts, and then where the text ends.
    starts: Vec<u32>,
    width: usize,
    /// Whether the text holds only ASCII, without quotes, carriage returns or `#`.
    is_bare: bool,
}

impl<'a> Cells<'a> {
    /// `None` if a line has not `width` cells, or if there is a control character, or a quote that does
    /// not enclose a whole cell.
    pub(super) fn of(text: &'a [u8], separator: u8, width: usize) -> Option<Self> {
        let rows = memchr::memchr_iter(b'\n', text).count();
        let mut starts = Vec::with_capacity(rows.saturating_mul(width).min(text.len()) + 16);
        let is_bare = find_starts(text, separator, &mut starts)?;
        let ends_line = |start: &u32| text[*start as usize - 1] == b'\n';
        let regular = starts.len() == rows * width + 1
            && starts.iter().skip(width).step_by(width).all(ends_line);
        regular.then_some(Self { text, starts, width, is_bare })
    }

    pub(super) fn rows(&self) -> usize {
        self.starts.len() / self.width - usize::from(self.width == 1)
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.is_bare || self.text.is_ascii()
    }

    /// Whether a line starts with `#`.
    pub(super) fn has_comment(&self) -> bool {
        !self.is_bare
            && memchr::memchr(b'#', self.text).is_some()
            && self.column(0).any(|cell| self.text[cell.start] == b'#')
    }

    /// The place of a cell, without its quotes or its line's end.
    #[inline(always)]
    pub(super) fn cell(&self, row: usize, column: usize) -> Range<usize> {
        let pair = &self.starts[row * self.width + column..][..2];
        let (start, end) = (pair[0] as usize, pair[1] as usize - 1);
        if self.is_bare || start == end {
            return start..end;
        }
        let quote = usize::from(self.text[start] == b'"');
        start + quote..end - quote - usize::from(self.text[end - 1] == b'\r')
    }

    /// The place of each cell of a column.
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = Range<usize>> {
        (0..self.rows()).map(move |row| self.cell(row, column))
    }
}

/// One bit for each byte that passes `test`.
#[inline(always)]
fn marks(window: &[u8; 64], test: impl Fn(u8x16) -> u8x16) -> u64 {
    let parts = window.as_chunks::<16>().0.iter().rev();
    parts.fold(0, |marks, part| marks << 16 | u64::from(test(u8x16::from(*part)).to_bitmask()))
}

#[inline(always)]
fn equal(window: &[u8; 64], byte: u8) -> u64 {
    marks(window, |bytes| bytes.simd_eq(u8x16::splat(byte)))
}

/// Returns whether the text is bare. The method is that of Langdale and Lemire (2019).
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn find_starts(text: &[u8], separator: u8, starts: &mut Vec<u32>) -> Option<bool> {
    starts.push(0);
    let is_end =
        |bytes: u8x16| bytes.simd_eq(u8x16::splat(separator)) | bytes.simd_eq(u8x16::splat(b'\n'));
    let is_control = |bytes: u8x16| bytes.simd_eq(bytes.min(u8x16::splat(b' ' - 1)));
    let is_quote_or_hash = |bytes: u8x16| (bytes | u8x16::splat(1)).simd_eq(u8x16::splat(b'#'));
    // What the window before leaves: an open quote, and whether its last byte ended a cell, closed a
    // quote or was a carriage return.
    let (mut open, mut ended, mut closed, mut returned) = (0_u64, 1, 0, 0);
    let mut is_bare = true;
    for (window, offset) in text.as_chunks::<64>().0.iter().zip((1_u32..).step_by(64)) {
        let mut ends = marks(window, is_end);
        // A byte beyond ASCII marks itself, by its highest bit.
        let odd = marks(window, |bytes| bytes | is_control(bytes) | is_quote_or_hash(bytes));
        if (odd & !ends) | open | closed | returned != 0 {
            is_bare = false;
            let (quotes, returns) = (equal(window, b'"'), equal(window, b'\r'));
            let stray = marks(window, is_control) & !ends & !returns;
            let inside = [1, 2, 4, 8, 16, 32].iter().fold(quotes, |sum, by| sum ^ sum << by) ^ open;
            let closing = quotes & !inside;
            ends &= !inside;
            let misplaced = quotes & inside & !(ends << 1 | ended)
                | (closing << 1 | closed) & !(ends | returns)
                | (returns << 1 | returned) & !equal(window, b'\n');
            if stray | misplaced != 0 {
                return None;
            }
            (open, closed, returned) =
                ((inside >> 63).wrapping_neg(), closing >> 63, returns >> 63);
        }
        ended = ends >> 63;
        // Eight at a time, so that their number costs no branch.
        let count = starts.len() + ends.count_ones() as usize;
        loop {
            starts.extend_from_slice(&std::array::from_fn::<_, 8, _>(|_| {
                let start = offset + ends.trailing_zeros();
                ends &= ends.wrapping_sub(1);
                start
            }));
            if ends == 0 {
                break;
            }
        }
        starts.truncate(count);
    }
    Some(is_bare)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str, width: usize) -> Option<Vec<Vec<String>>> {
        let text = [text.as_bytes(), &PADDING].concat();
        let cells = Cells::of(&text, b',', width)?;
        let spelled = |cell: Range<usize>| String::from_utf8_lossy(&text[cell]).into_owned();
        let columns: Vec<Vec<_>> =
            (0..width).map(|column| cells.column(column).map(spelled).collect()).collect();
        assert!(columns.iter().all(|column| column.len() == cells.rows()));
        Some(columns)
    }

    #[test]
    fn cells_are_found_wherever_a_window_ends() {
        for length in 0..140 {
            let long = "x".repeat(length);
            let found = split(&format!("{long},\"1,5\",\"\"\r\n\"é{long}\",,b\n"), 3).unwrap();
            let first = [long.clone(), format!("é{long}")];
            assert_eq!(found, [first, ["1,5", ""].map(String::from), ["", "b"].map(String::from)]);
            let dense = split(&format!("{}\n", ",".repeat(length)), length + 1).unwrap();
            assert_eq!(dense.concat(), vec![""; length + 1]);
        }
    }

    #[test]
    fn anything_irregular_is_left_to_the_general_reader() {
        let odd = ["a\"b\",c", "\"a\"b,c", "\"a\"\"b\",c", "\"a\nb\",c", "a\r,b", "a\0,b", "\"a,b"];
        for line in odd.into_iter().chain(["a", "a,b,c", "a,b,c\nd"]) {
            for length in 50..70 {
                assert_eq!(
                    split(&format!("{},y\n{line}\n", "x".repeat(length)), 2),
                    None,
                    "{line}"
                );
            }
        }
    }
}
