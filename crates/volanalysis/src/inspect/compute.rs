use std::collections::BTreeSet;

use volcore::{Interval, PeriodsPerYear, Session, Stamp};
use volio::{Aspect, Content, Dataset, Flaw, Layout, Table};

use super::Inspect;
use crate::result::result;
use crate::{Compute, Error, Present, Section};

pub(super) const ASPECTS: [Aspect; 4] =
    [Aspect::Closes, Aspect::Opens, Aspect::Ranges, Aspect::Clock];

result! {
    /// The extent and layout of a file as it was read, and its flaws.
    #[derive(Default)]
    pub struct Inspection<'a> {
        /// What the rows are, such as `daily bars`.
        kind: String,
        /// The rows that were read.
        rows: usize,
        /// The rows without a value.
        skipped: usize,
        /// The first date or time, in ISO 8601.
        first: Option<String> => borrowed,
        /// The last.
        last: Option<String> => borrowed,
        /// The first close, unadjusted.
        first_close: Option<f64>,
        /// The last.
        last_close: Option<f64>,
        /// For a series, whether returns use the adjusted close.
        #[serde(skip_serializing_if = "Option::is_none")]
        adjusted: Option<bool>,
        /// For a series, the periods in a year.
        #[serde(skip_serializing_if = "Option::is_none")]
        periods_per_year: Option<PeriodsPerYear>,
        /// For intraday prices, their clock.
        #[serde(flatten)]
        clock: Option<Clock> => borrowed,
        /// For an option chain, its columns' names.
        #[serde(skip_serializing_if = "Option::is_none")]
        columns: Option<String> => borrowed,
        /// How the file is written.
        layout: Layout => borrowed,
        /// Its flaws.
        flaws: Vec<Flaw>,
    } and {
        /// `None` for an option chain.
        data: Option<&'a Dataset>,
        quote_dates: usize,
        lines: bool,
    }

    /// The clock of intraday prices.
    pub struct Clock {
        /// The length of a bar, if the rows are bars.
        bar_length: Option<Interval>,
        /// Which end of a bar its stamp marks.
        stamp: Option<Stamp>,
        /// The trading hours.
        session: Option<Session> => borrowed,
        /// The trading days; 0 if the rows cannot be cut into any.
        days: usize,
    }
}

impl<'a> Compute<&'a Dataset> for Inspect {
    type Output = Inspection<'a>;

    fn compute(&self, data: &'a Dataset) -> Result<Inspection<'a>, Error> {
        let (first, last) = data.first_and_last().unzip();
        let (first_close, last_close) = data.first_and_last_close();
        Ok(Inspection {
            kind: kind(data),
            rows: data.rows(),
            skipped: data.skipped(),
            first: first.map(str::to_owned),
            last: last.map(str::to_owned),
            first_close: first_close.into(),
            last_close: last_close.into(),
            adjusted: Some(data.is_adjusted()),
            periods_per_year: Some(data.periods_per_year()),
            clock: data.intraday().map(|series| Clock {
                bar_length: series.bar_length(),
                stamp: series.stamp(),
                session: data.session().cloned(),
                days: data.trading_days().map_or(0, |days| days.len()),
            }),
            layout: data.layout().clone(),
            flaws: data.flaws(),
            data: Some(data),
            lines: self.lines,
            ..Inspection::default()
        })
    }
}

/// An option chain is no series, and comes as one table for each file.
impl Compute<&[Table]> for Inspect {
    type Output = Inspection<'static>;

    fn compute(&self, tables: &[Table]) -> Result<Inspection<'static>, Error> {
        let first = tables.first().ok_or_else(|| Error::unsuitable("there is no table"))?;
        let mut dates = BTreeSet::new();
        for table in tables {
            match table.quote_dates() {
                Err(volio::Error::Missing(_)) => {}
                found => dates.extend(found?),
            }
        }
        Ok(Inspection {
            kind: "option chain".to_owned(),
            rows: tables.iter().map(Table::len).sum(),
            first: dates.first().map(ToString::to_string),
            last: dates.last().map(ToString::to_string),
            columns: Some(first.names().join(", ")),
            layout: first.layout().clone(),
            quote_dates: dates.len(),
            ..Inspection::default()
        })
    }
}

impl Inspect {
    /// The layout and extent of an option chain, which is no series: one table for each file.
    ///
    /// # Errors
    /// If there is no table, or the rows' dates cannot be read.
    pub fn run_chain(&self, tables: &[Table]) -> Result<Section, Error> {
        self.compute(tables)?.to_section()
    }
}

fn kind(data: &Dataset) -> String {
    match data.content() {
        Content::Daily(series) if series.bars().is_empty() => "daily closes".to_owned(),
        Content::Daily(_) => "daily bars".to_owned(),
        Content::Intraday(series) => match (series.bar_length(), series.resolution()) {
            (Some(length), _) => format!("{length} bars"),
            (None, Some(step)) => format!("prices {step} apart"),
            (None, None) => "ticks".to_owned(),
        },
        Content::Returns(_) => "returns".to_owned(),
        Content::Variances(_) => "variances".to_owned(),
        _ => "raw numbers".to_owned(),
    }
}
