//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1254};

use crate::cells::headings;
use crate::error::{Error, Problem};
use crate::source::cut_off;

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
///
/// A detector that is trained on prose cannot do this, since a price file holds too few words: it
/// takes `£201.71` for the Polish `Ł201.71`.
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
            .filter(|cell| headings::meaning(cell).is_some())
            .count()
    };
    // Among equals the last wins.
    [BIG5, EUC_KR, SHIFT_JIS, GBK, WINDOWS_1251, WINDOWS_1254, WINDOWS_1250, WINDOWS_1252]
        .into_iter()
        .max_by_key(known_headings)
        .unwrap_or(WINDOWS_1252)
}
