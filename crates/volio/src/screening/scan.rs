//! The state of one pass through a series.

use jiff::civil::Date;

use crate::dataset::{Content, Dataset};
use crate::flaws::{Findings, FlawKind, Location};

/// Looks through a series, and records what it finds.
pub(super) struct Scan<'a> {
    pub(super) dataset: &'a Dataset,
    pub(super) findings: Findings,
}

impl Scan<'_> {
    pub(super) fn record_on(&mut self, kind: FlawKind, row: usize, date: Option<Date>) {
        let line = self.dataset.provenance.lines.get(row).copied().unwrap_or(row as u32 + 1);
        self.findings.extend(kind, [Location { line, date }]);
    }

    pub(super) fn record(&mut self, kind: FlawKind, row: usize) {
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
    pub(super) fn days(&self) -> Vec<(Date, usize)> {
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
