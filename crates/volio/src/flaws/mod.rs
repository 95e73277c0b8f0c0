//! What is wrong with a series, and where.

mod calendar;
mod hours;
mod kind;
mod moves;

use std::collections::BTreeMap;

use jiff::civil::Date;

pub use self::kind::{Aspect, FlawKind};
use crate::error::Problem;
use crate::table::grid::spread;
use crate::{Content, Dataset};

/// The most stretches that one flaw lists.
const MOST_PLACES: usize = 1000;

/// All the rows with one kind of flaw.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Flaw {
    kind: FlawKind,
    count: usize,
    message: String,
    places: Vec<Place>,
}

impl Flaw {
    /// What is wrong.
    pub fn kind(&self) -> FlawKind {
        self.kind
    }

    /// How many rows, or days, have it.
    pub fn count(&self) -> usize {
        self.count
    }

    /// A sentence with the count, what was done about it, and the first places.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The stretches that have it, oldest first. Of more than 1,000, the first 999 and the last.
    pub fn places(&self) -> &[Place] {
        &self.places
    }
}

/// Neighbouring rows or days with the same flaw. Something absent is placed at the row after it.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Place {
    file: String,
    first_line: usize,
    last_line: usize,
    from: Option<Date>,
    to: Option<Date>,
}

impl Place {
    /// The file, which in a folder is one of its files.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The lines, counted from 1. For a flaw of whole days they are the days' first lines.
    pub fn lines(&self) -> std::ops::RangeInclusive<usize> {
        self.first_line..=self.last_line
    }

    /// The first and last date, if the lines have dates.
    pub fn dates(&self) -> Option<(Date, Date)> {
        self.from.zip(self.to)
    }

    fn tell(&self, with_file: bool) -> String {
        let file = if with_file {
            format!("{} ", crate::source::file_name(&self.file))
        } else {
            String::new()
        };
        let lines = match (self.first_line, self.last_line) {
            (first, last) if first == last => format!("{file}line {first}"),
            (first, last) => format!("{file}lines {first}-{last}"),
        };
        match self.dates() {
            None => lines,
            Some((from, to)) if from == to => format!("{lines} ({from})"),
            Some((from, to)) => format!("{lines} ({from} to {to})"),
        }
    }
}

/// One flawed row. Lines are counted on through the files of a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    pub(crate) line: u32,
    pub(crate) date: Option<Date>,
}

/// The files that were joined, each with the number of lines before it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Files(Vec<(String, u32)>);

impl Files {
    pub(crate) fn new(first: &str) -> Self {
        Self(vec![(first.to_owned(), 0)])
    }

    pub(crate) fn push(&mut self, name: &str, lines_before: u32) {
        self.0.push((name.to_owned(), lines_before));
    }

    pub(crate) fn locate(&self, line: u32) -> (&str, usize) {
        let (name, before) =
            &self.0[self.0.partition_point(|(_, before)| *before < line).saturating_sub(1)];
        (name, (line - before) as usize)
    }

    pub(crate) fn problem(&self, line: u32, cause: String) -> Problem {
        let (file, line) = self.locate(line);
        Problem::new(file, cause).at(line)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings(BTreeMap<FlawKind, Vec<Mark>>);

impl Findings {
    pub(crate) fn extend(&mut self, kind: FlawKind, marks: impl IntoIterator<Item = Mark>) {
        self.0.entry(kind).or_default().extend(marks);
    }

    pub(crate) fn append(&mut self, other: Self) {
        other.0.into_iter().for_each(|(kind, marks)| self.extend(kind, marks));
    }

    /// All flaws; or those that touch some aspects, from a date on.
    pub(crate) fn flaws(&self, files: &Files, only: Option<(&[Aspect], Date)>) -> Vec<Flaw> {
        let wanted = |kind: FlawKind| {
            only.is_none_or(|(uses, _)| uses.iter().any(|&aspect| kind.touches(aspect)))
        };
        let recent =
            |mark: &&Mark| only.zip(mark.date).is_none_or(|((_, since), date)| date >= since);
        let kinds = self.0.iter().filter(|(kind, _)| wanted(**kind));
        kinds
            .filter_map(|(&kind, marks)| {
                gather(kind, marks.iter().filter(recent).copied().collect(), files)
            })
            .collect()
    }
}

fn gather(kind: FlawKind, mut marks: Vec<Mark>, files: &Files) -> Option<Flaw> {
    marks.sort_by_key(|mark| mark.date);
    let neighbours = |one: &Mark, next: &Mark| {
        let days =
            one.date.zip(next.date).map(|(one, next)| next.duration_since(one).as_hours() / 24);
        let near = if kind.is_by_day() {
            days.is_some_and(|days| days <= 3)
        } else {
            one.line.abs_diff(next.line) <= 1
        };
        near && files.locate(one.line).0 == files.locate(next.line).0
    };
    let place = |stretch: &[Mark]| {
        let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
        let ((file, one), (_, other)) = (files.locate(first.line), files.locate(last.line));
        Place {
            file: file.to_owned(),
            first_line: one.min(other),
            last_line: one.max(other),
            from: first.date,
            to: last.date,
        }
    };
    let mut stretches = marks.chunk_by(neighbours);
    let last = stretches.next_back();
    let places: Vec<Place> =
        stretches.by_ref().take(MOST_PLACES - 1).chain(last).map(place).collect();
    let told: Vec<String> =
        places.iter().take(3).map(|place| place.tell(files.0.len() > 1)).collect();
    let until = marks.last()?.date.map(|date| format!(" up to {date}")).unwrap_or_default();
    let more = match places.len() + stretches.count() - told.len() {
        0 => String::new(),
        more => format!(" and {more} more{until}"),
    };
    Some(Flaw {
        kind,
        count: marks.len(),
        message: format!("{}: {}{more}", kind.tell(marks.len()), told.join(", ")),
        places,
    })
}

/// Looks through a series, and records what it finds.
struct Scan<'a> {
    dataset: &'a Dataset,
    findings: Findings,
}

impl Scan<'_> {
    fn record_on(&mut self, kind: FlawKind, row: usize, date: Option<Date>) {
        let line = self.dataset.reading.lines.get(row).copied().unwrap_or(row as u32 + 1);
        self.findings.extend(kind, [Mark { line, date }]);
    }

    fn record(&mut self, kind: FlawKind, row: usize) {
        let date = match self.dataset.content() {
            Content::Daily(series) => {
                Some(series.dates()[row]).filter(|_| self.dataset.first_and_last().is_some())
            }
            Content::Intraday(series) => series.datetime(row).map(|stamp| stamp.date()),
            _ => self.dataset.column().and_then(|column| Some(column.dates()?[row])),
        };
        self.record_on(kind, row, date);
    }

    /// Each date that has rows, with its first row.
    fn days(&self) -> Vec<(Date, usize)> {
        let of_rows = |dates: &[Date]| dates.iter().copied().zip(0..).collect();
        let mut days: Vec<(Date, usize)> =
            match (self.dataset.content(), self.dataset.trading_days()) {
                _ if self.dataset.first_and_last().is_none() => Vec::new(),
                (Content::Daily(series), _) => of_rows(series.dates()),
                (_, Ok(days)) => days
                    .iter()
                    .filter_map(|day| Some((day.date(), day.rows().next()?.start)))
                    .collect(),
                _ => self
                    .dataset
                    .column()
                    .and_then(|column| column.dates())
                    .map(of_rows)
                    .unwrap_or_default(),
            };
        days.dedup_by_key(|day| day.0);
        days
    }
}

/// The flaws of the series as a whole that can change a result.
pub(crate) fn scan(dataset: &Dataset) -> Findings {
    let mut scan = Scan { dataset, findings: Findings::default() };
    scan.gaps();
    match dataset.content() {
        Content::Daily(series) => {
            scan.leaps(series.closes(), moves::DAILY, |_| true);
            scan.runs(FlawKind::StaleClose, series.closes());
            scan.range_spikes(series);
        }
        Content::Intraday(series) => {
            scan.clock_shifts(series);
            if let Ok(days) = dataset.trading_days() {
                let spans: Vec<_> = days.iter().flat_map(|day| day.rows()).collect();
                let in_session = |row: usize| {
                    spans
                        .get(spans.partition_point(|rows| rows.end <= row))
                        .is_some_and(|rows| rows.contains(&row))
                };
                scan.leaps(series.closes(), moves::INTRADAY, in_session);
                scan.short_days(&days);
                scan.frozen_days(&days);
            }
        }
        Content::Returns(column) => {
            scan.wild_values(column.values(), 8.0);
            // Within a day, a run of zero returns is a quiet spell.
            if dataset.periods_per_year().get() < 400.0 {
                scan.runs(FlawKind::RepeatedValue, column.values());
            }
        }
        Content::Variances(column) => {
            scan.wild_values(column.values(), 64.0);
            scan.runs(FlawKind::RepeatedValue, column.values());
        }
        _ => {}
    }
    scan.findings
}

/// What is worth knowing, but raises no warning.
pub(crate) fn remarks(dataset: &Dataset) -> Findings {
    let mut scan = Scan { dataset, findings: Findings::default() };
    scan.absent_days();
    if let Ok(days) = dataset.trading_days() {
        scan.sparse_rows(&days);
        scan.price_steps(&days);
    }
    scan.findings
}

/// A warning that the column as a whole may not be what it is taken for.
pub(crate) fn doubt(dataset: &Dataset) -> Option<String> {
    let mostly = |count: usize, test: &dyn Fn(usize) -> bool| {
        count >= 10
            && 4 * spread(count, 1000).filter(|&row| test(row)).count()
                > spread(count, 1000).count()
    };
    let wild = |prices: &[f64]| {
        mostly(prices.len() - 1, &|row| !(0.75..1.33).contains(&(prices[row + 1] / prices[row])))
    };
    let doubt = match dataset.content() {
        Content::Daily(series) if wild(series.closes()) => None,
        Content::Intraday(series) if wild(series.closes()) => None,
        Content::Returns(column)
            if mostly(column.values().len(), &|row| column.values()[row].abs() > 0.3) =>
        {
            Some(
                "many returns exceed 30%: if they are in per cent, every volatility is 100 times too high",
            )
        }
        _ => return None,
    };
    let not_prices = "many rows move by over 25%, which prices seldom do: the column may hold variances (--kind variance) or mix instruments";
    Some(doubt.unwrap_or(not_prices).to_owned())
}

/// A warning that the inferred hours fit badly, or that bars such as 09:34, 09:39, ... are probably
/// stamped at their last minute.
pub(crate) fn odd_hours(dataset: &Dataset) -> Option<String> {
    let series = dataset.intraday()?;
    let outside = 100 * dataset.trading_days().ok()?.rows_outside() / series.len();
    if dataset.session_is_inferred() && outside >= 5 {
        return Some(format!(
            "the inferred trading hours leave out {outside}% of the rows; give the hours with --session"
        ));
    }
    let minutes = series.bar_length()?.minutes();
    let at_last_minute =
        |row: usize| series.datetime(row).is_some_and(|stamp| stamp.minute() % 5 == 4);
    (minutes % 5.0 == 0.0 && spread(series.len(), 100).all(at_last_minute)).then(|| {
        "the bars seem to be stamped at their last minute, so times of day are off; if so, add --stamp end --shift 1m".to_owned()
    })
}
