//! What is wrong with a series, and where.

mod kind;

use std::collections::BTreeMap;

use jiff::civil::Date;

pub use self::kind::{Aspect, FlawKind};
use crate::error::Problem;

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

    fn describe(&self, folder: Option<&str>) -> String {
        let file =
            folder.map(|folder| format!("{} ", &self.file[folder.len()..])).unwrap_or_default();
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
pub(crate) struct Location {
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

    /// The nearest folder that holds all the files, if there are several.
    fn folder(&self) -> Option<&str> {
        let [(first, _), _, ..] = &self.0[..] else { return None };
        let mut folders = first.rmatch_indices(['/', '\\']).map(|(end, _)| &first[..=end]);
        Some(
            folders
                .find(|folder| self.0.iter().all(|(name, _)| name.starts_with(folder)))
                .unwrap_or(""),
        )
    }

    pub(crate) fn problem(&self, line: u32, cause: String) -> Problem {
        let (file, line) = self.locate(line);
        Problem::new(file, cause).at(line)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings(BTreeMap<FlawKind, Vec<Location>>);

impl Findings {
    pub(crate) fn extend(&mut self, kind: FlawKind, marks: impl IntoIterator<Item = Location>) {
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
            |mark: &&Location| only.zip(mark.date).is_none_or(|((_, since), date)| date >= since);
        let kinds = self.0.iter().filter(|(kind, _)| wanted(**kind));
        kinds
            .filter_map(|(&kind, marks)| {
                gather(kind, marks.iter().filter(recent).copied().collect(), files)
            })
            .collect()
    }
}

fn gather(kind: FlawKind, mut marks: Vec<Location>, files: &Files) -> Option<Flaw> {
    marks.sort_by_key(|mark| mark.date);
    let neighbours = |one: &Location, next: &Location| {
        let days =
            one.date.zip(next.date).map(|(one, next)| next.duration_since(one).as_hours() / 24);
        let near = if kind.is_by_day() {
            days.is_some_and(|days| days <= 3)
        } else {
            one.line.abs_diff(next.line) <= 1
        };
        near && files.locate(one.line).0 == files.locate(next.line).0
    };
    let place = |stretch: &[Location]| {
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
        places.iter().take(3).map(|place| place.describe(files.folder())).collect();
    let until = marks.last()?.date.map(|date| format!(" up to {date}")).unwrap_or_default();
    let more = match places.len() + stretches.count() - told.len() {
        0 => String::new(),
        more => format!(" and {more} more{until}"),
    };
    Some(Flaw {
        kind,
        count: marks.len(),
        message: format!("{}: {}{more}", kind.describe(marks.len()), told.join(", ")),
        places,
    })
}
