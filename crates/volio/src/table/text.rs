//! From text to a grid: the separator and quotes.

use std::borrow::Cow;

use crate::cells::cell::Cell;

use crate::error::Error;
use crate::grid::{Grid, RowStore};
use crate::limits;
use crate::sample::evenly_spaced;

/// Stands for the separator of a file with one column.
pub(crate) const NO_SEPARATOR: u8 = b'\n';
/// How many line ends a quoted cell may run on over.
const QUOTED_LINES: usize = 100;

/// How a text file is split into cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub(crate) separator: u8,
    /// Whether the last line has no line end.
    pub(crate) open_ended: bool,
}

/// A tab, semicolon or bar that most lines have; or else the comma or space that gives more values.
pub(crate) fn guess_separator(text: &str) -> u8 {
    let has_digit =
        |line: &&str| line.bytes().any(|byte| byte.is_ascii_digit()) && !line.starts_with('#');
    let lines: Vec<&str> = text.split(['\n', '\r']).filter(has_digit).collect();
    let sample: Vec<&str> = evenly_spaced(lines.len(), 200)
        .map(|index| lines[index])
        .filter(|line| line.len() < 1 << 16)
        .collect();
    let sample = if sample.is_empty() { text.lines().take(1).collect() } else { sample }.join("\n");
    let candidate = |separator: u8| {
        // A row with too many cells is divided well enough, and is refused for that later.
        let Ok(grid) = split("", &sample, separator) else { return Some((usize::MAX, 1.0)) };
        let cells =
            || (0..grid.len()).flat_map(|row| grid.row(row)).filter(|cell| !cell.is_empty());
        let values = cells().filter(|cell| cell.is_value()).count();
        let divides =
            2 * (0..grid.len()).filter(|&row| grid.width(row) > 1).count() >= grid.len().max(1);
        divides.then(|| (values, values as f64 / cells().count().max(1) as f64))
    };
    if sample.is_empty() {
        return b',';
    }
    let comma = candidate(b',');
    for separator in [b';', b'\t', b'|'] {
        if candidate(separator)
            .is_some_and(|(_, share)| comma.is_none_or(|comma| share >= 0.5 || share >= comma.1))
        {
            return separator;
        }
    }
    let whole_lines = 2 * sample
        .lines()
        .filter(|line| Cell::Text(line.trim().trim_matches('"')).is_number())
        .count()
        > sample.lines().count();
    let first_line = text.trim_start().split(['\n', '\r']).next().unwrap_or_default();
    match (comma, candidate(b' ')) {
        _ if whole_lines && (Cell::Text(first_line).is_value() || !first_line.contains(',')) => {
            NO_SEPARATOR
        }
        (Some(comma), Some(space)) if space.0 > comma.0 && space.1 > comma.1 => b' ',
        (Some(_), _) => b',',
        (None, Some(_)) => b' ',
        (None, None) => NO_SEPARATOR,
    }
}

pub(crate) fn separator_name(separator: u8) -> String {
    match separator {
        b',' => "comma".into(),
        b';' => "semicolon".into(),
        b'\t' => "tab".into(),
        b' ' => "spaces".into(),
        NO_SEPARATOR => "none".into(),
        other => char::from(other).into(),
    }
}

/// Splits at an ASCII separator, where a space stands for any run of spaces. Lines end in LF, CRLF
/// or CR, and are counted here so that a message names the line that an editor shows.
pub(crate) fn split(name: &str, text: &str, separator: u8) -> Result<Grid, Error> {
    let bytes = text.as_bytes();
    let mut grid = RowStore::default();
    let (mut at, mut line) = (0, 1);
    let skip_spaces = |at: usize| at + bytes[at..].iter().take_while(|&&byte| byte == b' ').count();
    while at < bytes.len() {
        let row_line = line;
        if memchr::memchr2(b'\n', b'\r', &bytes[at..]).unwrap_or(bytes.len() - at)
            > limits::LINE_BYTES
        {
            return Err(Error::Limit(limits::too_long(name).at(line)));
        }
        loop {
            at = skip_spaces(at);
            if let Some((cell, end)) = quoted_cell(text, at, separator) {
                line += cell.matches('\n').count();
                grid.push_text(&if cell.contains('"') {
                    cell.replace("\"\"", "\"").into()
                } else {
                    Cow::from(cell)
                });
                at = end;
            } else {
                let length =
                    bytes[at..].iter().take_while(|&&byte| !ends_cell(byte, separator)).count();
                if length > 0 || separator != b' ' {
                    grid.push_text(&text[at..at + length]);
                }
                at += length;
            }
            if grid.pending() > limits::COLUMNS {
                return Err(limits::too_wide(name, line));
            }
            let end = bytes.get(at).copied().unwrap_or(b'\n');
            at += 1;
            if matches!(end, b'\n' | b'\r') {
                at += [&b"\r\r\n"[..], b"\r\n"]
                    .iter()
                    .find(|ending| bytes[at - 1..].starts_with(ending))
                    .map_or(0, |ending| ending.len() - 1);
                break;
            }
        }
        grid.end_row(row_line);
        limits::check_held(name, grid.len(), grid.cells())?;
        line += 1;
    }
    Ok(Grid::Rows(grid))
}

fn ends_cell(byte: u8, separator: u8) -> bool {
    byte == separator || byte == b'\n' || byte == b'\r'
}

/// The inside of a quoted cell at `start`, and where the cell ends. A quote that is not closed
/// properly is plain text, so that one in a title cannot swallow the table.
fn quoted_cell(text: &str, start: usize, separator: u8) -> Option<(&str, usize)> {
    let bytes = text.as_bytes();
    if bytes.get(start) != Some(&b'"') {
        return None;
    }
    let window = &bytes[..bytes.len().min(start + limits::LINE_BYTES)];
    let mut at = start + 1;
    loop {
        at += memchr::memchr(b'"', window.get(at..)?)? + 1;
        if bytes.get(at) != Some(&b'"') {
            let end = at
                + bytes[at..].iter().take_while(|&&byte| byte == b' ' && separator != b' ').count();
            let closes = bytes.get(end).is_none_or(|&byte| ends_cell(byte, separator));
            let runs_on =
                |ending| memchr::memchr_iter(ending, &bytes[start..at]).nth(QUOTED_LINES).is_some();
            let is_too_long = at - start > QUOTED_LINES && (runs_on(b'\n') || runs_on(b'\r'));
            return (closes && !is_too_long).then(|| (&text[start + 1..at - 1], end));
        }
        at += 1;
    }
}
