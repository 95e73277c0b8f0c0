//! A text file, in blocks that are read in turn, parsed on any core and joined in their order.

use std::io::Read;
use std::ops::Range;

use rayon::prelude::*;

use super::cells::{Cells, PADDING};
use super::joiner::{Block, Joiner};
use super::stamps::StampReader;
use super::{Duty, duties, numbers};
use crate::cells::date_format::DateFormat;
use crate::cells::number::{DecimalMark, is_missing};
use crate::cells::spelling::Order;
use crate::containers::{Container, HEAD_BYTES};
use crate::error::Error;
use crate::layout::Layout;
use crate::limits;
use crate::prices::rows::{Rows, metadata};
use crate::prices::schema::Schema;
use crate::settings::Reader;
use crate::source::{Input, Source};
use crate::table::Table;

/// A block, the places of its cells and its columns all stay in a core's own cache.
const BLOCK_BYTES: usize = 1 << 17;

pub(super) fn read(
    input: &Input<'_>,
    bytes: &mut (dyn Read + Send),
    gzip: bool,
    reader: &Reader,
) -> Option<Rows> {
    let mut start = vec![0; HEAD_BYTES];
    bytes.read_exact(&mut start).ok().filter(|()| Container::of(&start) == Container::Text)?;
    let head_text = &start[..=memchr::memrchr(b'\n', &start)?];
    let (head, mut schema) = settle_layout(&input.name, head_text, gzip, reader)?;
    let parser = Parser::new(&head, &schema, reader)?;
    // A lone carriage return ends a line too, and would spoil the count of those above the rows.
    let titles = head.line(0) - 1;
    let mut line_starts =
        [0].into_iter().chain(memchr::memchr_iter(b'\n', &start).map(|at| at + 1));
    let first = line_starts.nth(titles)?;
    if memchr::memchr_iter(b'\r', &start[..first]).any(|at| start[at + 1] != b'\n') {
        return None;
    }
    let expected = 1.1 * input.size as f64 / head_text.len() as f64 * head.len() as f64;
    let joiner = Joiner::new(titles as u32, (expected as usize).min(limits::ROWS));
    let rest = start[first..].strip_prefix("\u{feff}".as_bytes()).unwrap_or(&start[first..]);
    let blocks = Blocks { bytes, rest: Some(rest.to_vec()), room: limits::unpacked(input.size) };
    let add = |(index, text): (usize, Option<_>)| joiner.add(index, parser.block(text?)?);
    blocks.enumerate().par_bridge().try_for_each(add)?;
    let Block { lines, mut stamps, prices, .. } = joiner.finish()?;

    if let (Some(columns), Some(StampReader { defers: true, .. })) =
        (&mut schema.stamps, &parser.stamps)
    {
        columns.format = stamps.settle()?;
    }
    let metadata = metadata(&head, &schema, reader);
    let ignored = head.ignored_lines().iter().filter(|line| **line <= titles);
    Rows::of_columns(metadata, lines, (stamps.times, stamps.offsets), prices, ignored.copied())
}

/// The first rows as a table, and what its columns are.
fn settle_layout(name: &str, text: &[u8], gzip: bool, reader: &Reader) -> Option<(Table, Schema)> {
    let layout = Layout::packed_in(gzip.then_some("gzip"));
    let mut head = Table::from_text(Source::new(name, None), layout, text, reader).ok()?;
    // A day or two of minutes cannot tell the day from the month. Any order serves until the end.
    if let Err(Error::Ambiguous(_)) = head.stamp_columns() {
        head.assume_date_format(DateFormat::Text(Order::Day));
    }
    let schema = Schema::of(&head, reader).ok()?;
    Some((head, schema))
}

/// Whole lines, some thousands at a time. An item is `None` if the file cannot be read so.
struct Blocks<'a> {
    bytes: &'a mut (dyn Read + Send),
    /// What has been read but not handed out; `None` after the last block.
    rest: Option<Vec<u8>>,
    /// How many more bytes may come.
    room: u64,
}

impl Iterator for Blocks<'_> {
    type Item = Option<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        let rest = self.rest.take()?;
        Some(self.read_on(&rest))
    }
}

impl Blocks<'_> {
    fn read_on(&mut self, rest: &[u8]) -> Option<Vec<u8>> {
        let mut text = Vec::with_capacity(rest.len() + BLOCK_BYTES + 1 + PADDING.len());
        text.extend_from_slice(rest);
        text.resize(rest.len() + BLOCK_BYTES, 0);
        let mut filled = rest.len();
        while filled < text.len() {
            let count = self.bytes.read(&mut text[filled..]).ok()?;
            self.room = self.room.checked_sub(count as u64)?;
            filled += count;
            if count == 0 {
                text.truncate(filled);
                return Some(text);
            }
        }
        let end = memchr::memrchr(b'\n', &text)? + 1;
        self.rest = Some(text.split_off(end));
        Some(text)
    }
}

struct Parser<'a> {
    head: &'a Table,
    reader: &'a Reader,
    separator: u8,
    stamps: Option<StampReader>,
    duties: Vec<(usize, Duty, DecimalMark)>,
}

impl<'a> Parser<'a> {
    fn new(head: &'a Table, schema: &Schema, reader: &'a Reader) -> Option<Self> {
        let with_mark = |(column, duty): (usize, Duty)| match (&duty, head.decimal_mark(column)) {
            (Duty::Price(_), (_, false)) => None,
            (_, (mark, _)) => Some((column, duty, mark)),
        };
        let duties = duties(head, schema, reader)?.into_iter().map(with_mark);
        let stamps = match &schema.stamps {
            Some(columns) => Some(StampReader::of(head, columns)?),
            None => None,
        };
        let separator = head.dialect?.separator;
        matches!(separator, b',' | b';' | b'\t' | b'|' | b'\n').then_some(())?;
        Some(Self { head, reader, separator, stamps, duties: duties.collect::<Option<_>>()? })
    }

    fn block(&self, mut text: Vec<u8>) -> Option<Block> {
        if text.last().is_some_and(|last| *last != b'\n') {
            self.check_ending(&text)?;
            text.push(b'\n');
        }
        text.extend(PADDING);
        self.rows(&text).or_else(|| self.between_blank_lines(&text))
    }

    /// A file that ends within a price may have been cut off there. The hundred rows above it tell.
    fn check_ending(&self, text: &[u8]) -> Option<()> {
        let last = self.head.names().len() - 1;
        if !self.duties.iter().any(|duty| matches!(duty, (at, Duty::Price(_), _) if *at == last)) {
            return Some(());
        }
        let tail = &text[memchr::memrchr_iter(b'\n', text).nth(101)? + 1..];
        let tail = Table::from_text(Source::new("", None), Layout::default(), tail, self.reader);
        let tail = tail.ok().filter(|tail| tail.len() == 102 && tail.names().len() == last + 1)?;
        tail.values(last, None).ok().map(drop)
    }

    fn between_blank_lines(&self, text: &[u8]) -> Option<Block> {
        let all = text.strip_suffix(&PADDING)?.split_inclusive(|byte| *byte == b'\n');
        let length = all.clone().count() as u32;
        let (filled, lines): (Vec<&[u8]>, _) =
            all.zip(1..).filter(|(line, _)| !matches!(line, [b'\n'] | [b'\r', b'\n'])).unzip();
        Some(Block { lines, length, ..self.rows(&[&filled.concat(), &PADDING[..]].concat())? })
    }

    fn rows(&self, text: &[u8]) -> Option<Block> {
        let cells = Cells::of(text, self.separator, self.head.names().len())?;
        let is_utf8 =
            || self.head.layout().get("encoding") == Some("UTF-8") && str::from_utf8(text).is_ok();
        if !(cells.is_ascii() || is_utf8()) || cells.has_comment() {
            return None;
        }
        let length = cells.rows() as u32;
        let mut block = Block { lines: (1..length + 1).collect(), length, ..Block::default() };
        if let Some(stamps) = &self.stamps {
            block.stamps = stamps.read(&cells)?;
        }
        let spelled = |cell: Range<usize>| str::from_utf8(&text[cell]).unwrap_or_default().trim();
        for (column, duty, mark) in &self.duties {
            // After whole numbers such as 998, only the whole column can tell what 1.002 is.
            let is_grouped = |cell| matches!(spelled(cell).as_bytes(), [.., b'.' | b',', _, _, _]);
            if matches!(duty, Duty::Price(_))
                && self.head.leaves_mark_open(*column)
                && cells.column(*column).any(|cell| {
                    text[cell.clone()].iter().any(|it| !it.is_ascii_digit()) && is_grouped(cell)
                })
            {
                return None;
            }
            let (place, mut column) = (|row| cells.cell(row, *column), cells.column(*column));
            match duty {
                Duty::Price(slot) => {
                    let values = numbers::column(text, cells.rows(), place, *mark)?;
                    // Without a stamp, only the general reader can tell a blank line from a row.
                    if self.stamps.is_none() && values.iter().any(|value| value.is_nan()) {
                        return None;
                    }
                    block.prices[*slot] = values;
                }
                Duty::Constant(symbol) => {
                    column.all(|cell| text[cell] == *symbol.as_bytes()).then_some(())?;
                }
                Duty::Empty => column.all(|cell| is_missing(spelled(cell))).then_some(())?,
            }
        }
        Some(block)
    }
}
