//! From bytes to a grid: the encoding, the separator and quotes.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254};

use crate::cells::cell::Cell;
use crate::cells::headings as names;
use crate::error::{Error, Problem};
use crate::grid::{Grid, RowStore};
use crate::limits;
use crate::sample::evenly_spaced;
use crate::source::cut_off;

/// Stands for the separator of a file with one column.
pub(crate) const NO_SEPARATOR: u8 = b'\n';
/// How far a quoted cell may run on over line ends.
const QUOTED_BYTES: usize = 4096;

/// How a text file is split into cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    pub(crate) separator: u8,
    /// Whether the last line has no line end.
    pub(crate) open_ended: bool,
}

pub(crate) fn decode<'a>(
    name: &str,
    bytes: &'a [u8],
    given: Option<&'static Encoding>,
) -> Result<(Cow<'a, str>, &'static Encoding), Error> {
    let (encoding, mark) = Encoding::for_bom(bytes)
        .unwrap_or_else(|| (given.unwrap_or_else(|| guess_encoding(bytes)), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let line_of = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.find('\0') {
        let problem = Problem::new(name, "it holds binary data, not text").at(line_of(at));
        return Err(Error::Malformed(
            problem.help("give a text table, or a gzip, zip, xlsx or Parquet file"),
        ));
    }
    if let Some(at) = text.find('\u{fffd}').filter(|_| damaged) {
        let problem = if at + 3 == text.len() {
            cut_off(name, "it ends within a character")
        } else {
            Problem::new(name, format!("the text is not valid {}", encoding.name()))
                .help("name its encoding with --encoding")
        };
        return Err(Error::Malformed(problem.at(line_of(at))));
    }
    let start = text.trim_start().chars().take(20).collect::<String>().to_lowercase();
    let kind = if ["<!doctype", "<html", "<head", "<body", "<?xml", "<table", "<!--"]
        .iter()
        .any(|tag| start.starts_with(tag))
    {
        "an HTML or XML page, not a table of prices; a failed download often leaves one"
    } else if start.starts_with('{')
        || start.starts_with("[{")
        || start.starts_with("[[")
        || start.starts_with("[\n")
    {
        "JSON, not a table of prices"
    } else if start.starts_with("version https://git") {
        "a Git LFS pointer, not the file that it points to"
    } else {
        return Ok((text, encoding));
    };
    Err(Error::Malformed(
        Problem::new(name, format!("this is {kind}")).help("download or export the prices as CSV"),
    ))
}

/// UTF-16 by its zero bytes; UTF-8 if valid; or else the code page in which most headings are known.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros =
        |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0) * 4 > head.len(), zeros(1) * 4 > head.len()) {
        (true, false) => return UTF_16BE,
        (false, true) => return UTF_16LE,
        _ => {}
    }
    if std::str::from_utf8(bytes).err().is_none_or(|error| error.error_len().is_none()) {
        return UTF_8;
    }
    let known_headings = |encoding: &&'static Encoding| {
        let text = encoding.decode_without_bom_handling(head).0;
        text.split([',', ';', '\t', '|', '\n'])
            .filter(|cell| names::meaning(cell).is_some())
            .count()
    };
    // Among equals the last wins.
    [BIG5, EUC_KR, SHIFT_JIS, GBK, WINDOWS_1251, WINDOWS_1254, WINDOWS_1250, WINDOWS_1252]
        .into_iter()
        .max_by_key(known_headings)
        .unwrap_or(WINDOWS_1252)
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
    let window = &bytes[..bytes.len().min(start + QUOTED_BYTES)];
    let mut at = start + 1;
    loop {
        at += memchr::memchr(b'"', window.get(at..)?)? + 1;
        if bytes.get(at) != Some(&b'"') {
            let end = at
                + bytes[at..].iter().take_while(|&&byte| byte == b' ' && separator != b' ').count();
            return bytes
                .get(end)
                .is_none_or(|&byte| ends_cell(byte, separator))
                .then(|| (&text[start + 1..at - 1], end));
        }
        at += 1;
    }
}
