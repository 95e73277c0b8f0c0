//! A column of stamps, most of which differ from the one above only in the digits of their time.

use std::ops::Range;

use wide::u8x16;

use super::cells::Cells;
use crate::cells::cell::Cell;
use crate::cells::date_format::DateFormat;
use crate::cells::spelling::DateParts;
use crate::columns::Columns;
use crate::settings::Reader;
use crate::table::Table;
use crate::table::stamps::StampColumns;
use crate::time::{DAY, MINUTE, Moment, SECOND};

const HOUR: i64 = 60 * MINUTE;
/// The longest stamp that can be a [`Template`].
const WIDTH: usize = 48;

/// The stamps of some rows.
#[derive(Default)]
pub(super) struct Stamps {
    pub(super) times: Vec<i64>,
    pub(super) offsets: Vec<i32>,
    /// Where only the whole file can tell the day from the month: each row whose date differs from the
    /// one above, with its cell. `times` then count from midnight, until [`Stamps::settle`].
    pub(super) new_days: Vec<(usize, String)>,
}

impl Stamps {
    /// Adds the dates that were put off, and gives their format. The general reader decides it.
    pub(super) fn settle(&mut self) -> Option<DateFormat> {
        let cells = self.new_days.iter().map(|(_, cell)| Some(cell.as_str()));
        let columns = Columns::new("").text("date", cells);
        let table = Reader::default().checksum(false).table_from_columns(&columns).ok()?;
        let format = table.date_format(0).ok().filter(|_| table.len() == self.new_days.len())?;
        let ends = self.new_days.iter().skip(1).map(|(row, _)| *row).chain([self.times.len()]);
        let days = self.new_days.iter().zip(ends).zip(table.moments(0, &format).ok()?);
        for (((start, cell), end), moment) in days {
            let midnight = moment?.wall - DateParts::of(cell)?.time.unwrap_or(0);
            self.times[*start..end].iter_mut().for_each(|time| *time += midnight);
        }
        Some(format)
    }
}

/// How a file's stamps are read.
pub(super) struct StampReader {
    format: DateFormat,
    date: usize,
    /// Whether the time of day is in the next cell.
    two_cells: bool,
    /// Whether the dates are put off: see [`Stamps::new_days`].
    pub(super) defers: bool,
}

impl StampReader {
    /// `None` if only the whole column can tell how it is spelled.
    pub(super) fn of(head: &Table, columns: &StampColumns) -> Option<Self> {
        let spellings = || head.texts(columns.date).filter_map(DateParts::of);
        let defers = match columns.format {
            DateFormat::Text(_) => spellings().any(|spelling| !is_settled(&spelling)),
            DateFormat::Epoch(None) | DateFormat::Pattern(_) if columns.time.is_none() => false,
            _ => return None,
        };
        // Another column of dates may decide which number is a short year.
        let has_help = spellings().any(|it| it.has_short_year()) && head.date_columns().len() > 1;
        let time_follows = columns.time.is_none_or(|time| time == columns.date + 1);
        (time_follows && !(defers && has_help)).then(|| Self {
            format: columns.format.clone(),
            date: columns.date,
            two_cells: columns.time.is_some(),
            defers,
        })
    }

    pub(super) fn read(&self, cells: &Cells<'_>) -> Option<Stamps> {
        let mut stamps = Stamps { times: Vec::with_capacity(cells.rows()), ..Stamps::default() };
        let text = |cell: &Range<usize>| str::from_utf8(&cells.text[cell.clone()]).ok();
        let (columns, mut day) = ([self.date, self.date + usize::from(self.two_cells)], None);
        while stamps.times.len() < cells.rows() {
            let row = stamps.times.len();
            let [date, time] = columns.map(|column| cells.cell(row, column));
            let (moment, spelling) = self.parse(text(&date)?, text(&time)?)?;
            let parts = spelling.map(|spelling| spelling.parts);
            if self.defers && std::mem::replace(&mut day, parts) != parts {
                stamps.new_days.push((row, text(&date)?.trim().to_owned()));
            }
            stamps.times.push(moment.wall);
            let (window, length) = (cells.text[date.start..].first_chunk()?, time.end - date.start);
            let template = spelling.filter(|spelling| spelling.time.is_some()).and_then(|it| {
                let at = if self.two_cells { time.start - date.start } else { it.time_at };
                Template::new(window, length, at, moment.wall)
            });
            if let Some(template) = template {
                template.read_on(cells, columns, &mut stamps.times);
            }
            if let Some(offset) = moment.offset {
                stamps.offsets.extend(std::iter::repeat_n(offset, stamps.times.len() - row));
            }
        }
        Some(stamps)
    }

    /// A stamp, and its parts where they show the place of its time.
    #[inline(never)]
    fn parse(&self, date: &str, time: &str) -> Option<(Moment, Option<DateParts>)> {
        let (padded, date) = (date, date.trim());
        let DateFormat::Text(_) = self.format else {
            let in_order = |pattern: &str| pattern.contains("H:%M") || !pattern.contains("%M");
            let usual = matches!(&self.format, DateFormat::Pattern(pattern) if in_order(pattern));
            let spelling = (usual && padded == date).then(|| DateParts::of(date)).flatten();
            return Some((self.format.parse(Cell::Text(date))?, spelling));
        };
        let mut spelling = DateParts::of(date).filter(|it| self.defers || is_settled(it))?;
        if self.two_cells {
            let (time, offset) = Cell::Text(time.trim()).time_of_day()?;
            spelling.time.replace(time).is_none().then_some(())?;
            spelling.offset = offset;
        }
        let moment = match spelling.own_order().filter(|_| !self.defers) {
            Some(order) => spelling.moment(order, 0)?,
            None => Moment { wall: spelling.time.unwrap_or(0), offset: spelling.offset },
        };
        spelling.time_at += padded.len() - padded.trim_start().len();
        Some((moment, Some(spelling)))
    }
}

/// Whether a cell's date can be read without regard to any other.
fn is_settled(spelling: &DateParts) -> bool {
    spelling.own_order().is_some() && !spelling.has_short_year()
}

/// A stamp that was parsed in full, with the digits of its time left open.
struct Template {
    /// The least that each byte may be, and by how much it may exceed that.
    least: [u8x16; 3],
    room: [u8x16; 3],
    length: usize,
    /// The place and the unit of the hour, the minute and the second. A fixed one has a unit of 0.
    pairs: [(usize, i64); 3],
    fraction: Range<usize>,
    /// The wall-clock time at which all the open digits are zero.
    origin: i64,
}

impl Template {
    /// The time of day starts at `at`.
    fn new(window: &[u8; WIDTH], length: usize, at: usize, wall: i64) -> Option<Self> {
        let cell = window.get(..length)?;
        let digits = |at: usize| cell.iter().skip(at).take_while(|it| it.is_ascii_digit()).count();
        let after = |at: usize, marks: &[u8]| marks.contains(cell.get(at)?).then_some(at + 1);
        let (minute, second) = match (digits(at), after(at + digits(at), b":")) {
            (1 | 2, Some(minute)) => (minute, after(minute + 2, b":")),
            (4, None) => (at + 2, None),
            (6, None) => (at + 2, Some(at + 4)),
            _ => return None,
        };
        let fraction = second.and_then(|second| after(second + 2, b".,"));
        let fraction = fraction.map_or(0..0, |start| start..start + digits(start).min(9));
        // On a clock of twelve hours, or without its leading zero, the hour stays as it is.
        let has_hour =
            digits(at) > 1 && !cell[at..].iter().any(|it| it.eq_ignore_ascii_case(&b'm'));
        let pairs = [(has_hour.then_some(at), HOUR), (Some(minute), MINUTE), (second, SECOND)]
            .map(|(at, unit)| at.map_or((minute, 0), |at| (at, unit)));
        let (mut least, mut room) = (*window, [u8::MAX; WIDTH]);
        room[..length].fill(0);
        let open = pairs.iter().flat_map(|&(at, _)| [(at, 5), (at + 1, 9)]);
        for (at, most) in open.chain(fraction.clone().map(|at| (at, 9))) {
            (*least.get_mut(at)?, room[at]) = (b'0', most);
        }
        let (least, room) = (vectors(&least), vectors(&room));
        let template = Self { least, room, length, pairs, fraction, origin: 0 };
        let origin = wall - template.time(window, length)?;
        (origin % if has_hour { DAY } else { HOUR } == 0).then_some(Self { origin, ..template })
    }

    /// Adds the times of the next rows, for as long as their cells from `first` to `last` fit.
    #[inline(never)]
    fn read_on(self, cells: &Cells<'_>, [first, last]: [usize; 2], times: &mut Vec<i64>) {
        for row in times.len()..cells.rows() {
            let date = cells.cell(row, first);
            let end = if last == first { date.end } else { cells.cell(row, last).end };
            let Some(window) = cells.text[date.start..].first_chunk() else { return };
            let Some(time) = self.time(window, end - date.start) else { return };
            times.push(self.origin + time);
        }
    }

    /// What the open digits add up to, if all else is the same.
    #[inline(always)]
    fn time(&self, window: &[u8; WIDTH], length: usize) -> Option<i64> {
        let found = vectors(window);
        let fits = |part: usize| {
            let excess = found[part] - self.least[part];
            excess.simd_eq(excess.min(self.room[part]))
        };
        if (fits(0) & fits(1) & fits(2)).to_bitmask() != 0xffff || length != self.length {
            return None;
        }
        let digit = |at: usize| i64::from(window[at.min(WIDTH - 1)] & 0xf);
        let pair = |(at, unit): (usize, i64)| (10 * digit(at) + digit(at + 1)) * unit;
        let mut time = pair(self.pairs[0]) + pair(self.pairs[1]) + pair(self.pairs[2]);
        if !self.fraction.is_empty() {
            let fraction = self.fraction.clone().fold(0, |sum, at| 10 * sum + digit(at));
            time += fraction * 10_i64.pow(9 - self.fraction.len() as u32);
        }
        (time < DAY).then_some(time)
    }
}

#[inline(always)]
fn vectors(window: &[u8; WIDTH]) -> [u8x16; 3] {
    std::array::from_fn(|part| u8x16::from(window.as_chunks::<16>().0[part]))
}
