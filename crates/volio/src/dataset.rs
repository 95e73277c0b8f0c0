//! A series, with where it came from and what is wrong with it.

use std::sync::{Arc, OnceLock};

use jiff::civil::Date;
use jiff::tz::TimeZone;
use volcore::{DailySeries, IntradaySeries, PeriodsPerYear, Session, TradingDays};

use crate::error::{Error, Problem};
use crate::flaws::{Files, Findings};
use crate::layout::Layout;
use crate::settings::Reader;
use crate::source::Source;

/// The series that a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// Prices a day or more apart. Where the file has adjusted closes, the bars are scaled to them.
    Daily(DailySeries),
    /// Bars or ticks within the day.
    Intraday(IntradaySeries),
    /// Returns, as fractions.
    Returns(Column),
    /// Variances of one period's return.
    Variances(Column),
    /// Numbers to be analysed as they stand.
    Raw(Column),
}

/// Finite numbers that are not prices, oldest first.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    name: String,
    dates: Option<Vec<Date>>,
    values: Vec<f64>,
}

impl Column {
    /// Checks a column. Several values may share a date.
    ///
    /// # Errors
    /// If it is empty, a value is not finite, or the dates fall or differ from the values in number.
    pub fn new(
        name: impl Into<String>,
        dates: Option<Vec<Date>>,
        values: Vec<f64>,
    ) -> Result<Self, volcore::Error> {
        if values.is_empty() {
            return Err(volcore::Error::TooShort { method: "a column", needed: 1, found: 0 });
        }
        if let Some(index) = volnum::search::first(&values, |value| !value.is_finite()) {
            return Err(volcore::Error::NotFinite { index, value: values[index] });
        }
        if let Some(dates) = &dates {
            if dates.len() != values.len() {
                return Err(volcore::Error::LengthMismatch {
                    what: "dates",
                    expected: values.len(),
                    found: dates.len(),
                });
            }
            if let Some(index) = dates.windows(2).position(|pair| pair[0] > pair[1]) {
                return Err(volcore::Error::Unordered { index: index + 1 });
            }
        }
        Ok(Self { name: name.into(), dates, values })
    }

    /// The heading.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The date of each value, if the rows have dates.
    pub fn dates(&self) -> Option<&[Date]> {
        self.dates.as_deref()
    }

    /// The values, at least one.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}

/// What reading a file found out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    pub(crate) layout: Layout,
    pub(crate) assumptions: Vec<String>,
    pub(crate) skipped: usize,
    pub(crate) files: Files,
    /// The line of each row; empty for a series built in memory.
    pub(crate) lines: Vec<u32>,
    pub(crate) findings: Findings,
    /// The first and last stamp.
    pub(crate) ends: Option<[String; 2]>,
    /// The first and last close, before any adjustment.
    pub(crate) closes: [f64; 2],
}

self_cell::self_cell!(
    /// Intraday prices, together with the trading days that borrow them.
    struct CutContent {
        owner: Arc<Content>,
        #[covariant]
        dependent: TradingDays,
    }
    impl {Debug}
);

/// A series with its source, the way it was read, its session and its flaws: what an analysis takes.
#[derive(Clone, Debug)]
pub struct Dataset {
    source: Source,
    content: Arc<Content>,
    pub(crate) provenance: Provenance,
    given_session: Option<Session>,
    session_zone: Option<TimeZone>,
    periods: OnceLock<PeriodsPerYear>,
    session: OnceLock<Option<Session>>,
    days: OnceLock<Result<Arc<CutContent>, Error>>,
    pub(crate) scanned: OnceLock<Findings>,
}

impl Dataset {
    /// Wraps a series that is already in memory. Flaws are placed by row, counted from 1.
    pub fn new(name: impl Into<String>, content: Content) -> Self {
        let ends = |dates: &[Date]| [dates[0].to_string(), dates[dates.len() - 1].to_string()];
        let (ends, values) = match &content {
            Content::Daily(series) => (Some(ends(series.dates())), series.closes()),
            Content::Intraday(series) => (
                Some(
                    [0, series.len() - 1]
                        .map(|row| series.datetime(row).unwrap_or_default().to_string()),
                ),
                series.closes(),
            ),
            Content::Returns(column) | Content::Variances(column) | Content::Raw(column) => {
                (column.dates().map(ends), column.values())
            }
        };
        let source = Source::new(name, None);
        let provenance = Provenance {
            files: Files::new(source.name()),
            ends,
            closes: [values[0], values[values.len() - 1]],
            ..Provenance::default()
        };
        Self::read(source, content, provenance, &Reader::default())
    }

    pub(crate) fn read(
        source: Source,
        content: Content,
        provenance: Provenance,
        reader: &Reader,
    ) -> Self {
        Self {
            source,
            content: Arc::new(content),
            provenance,
            given_session: reader.session.clone(),
            session_zone: reader.session_tz.clone(),
            periods: reader.periods_per_year.map(OnceLock::from).unwrap_or_default(),
            session: OnceLock::new(),
            days: OnceLock::new(),
            scanned: OnceLock::new(),
        }
    }

    /// Replaces the trading hours.
    #[must_use]
    pub fn with_session(self, session: Session) -> Self {
        Self {
            given_session: Some(session),
            session_zone: None,
            session: OnceLock::new(),
            days: OnceLock::new(),
            scanned: OnceLock::new(),
            ..self
        }
    }

    /// Replaces the [inferred](Self::periods_per_year) number of periods in a year.
    #[must_use]
    pub fn with_periods_per_year(self, periods: PeriodsPerYear) -> Self {
        Self { periods: periods.into(), ..self }
    }

    /// The name and checksum.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// How the file was read; for a folder, its earliest file.
    pub fn layout(&self) -> &Layout {
        &self.provenance.layout
    }

    /// The series.
    pub fn content(&self) -> &Content {
        &self.content
    }

    /// The bars or ticks, if the prices are intraday.
    pub fn intraday(&self) -> Option<&IntradaySeries> {
        if let Content::Intraday(series) = self.content() { Some(series) } else { None }
    }

    /// The returns, variances or raw numbers, if the file holds no prices.
    pub fn column(&self) -> Option<&Column> {
        match self.content() {
            Content::Returns(column) | Content::Variances(column) | Content::Raw(column) => {
                Some(column)
            }
            Content::Daily(_) | Content::Intraday(_) => None,
        }
    }

    /// The daily prices: as read, or one bar for each session of intraday prices.
    ///
    /// # Errors
    /// [`Error::Missing`] if the file holds no prices, or none within the session.
    pub fn daily(&self) -> Result<DailySeries, Error> {
        match self.content() {
            Content::Daily(series) => Ok(series.clone()),
            Content::Intraday(_) => Ok(self.trading_days()?.daily()),
            _ => Err(self.lacks("prices")),
        }
    }

    /// The intraday prices, cut by the [session](Self::session). The first call cuts them, and later
    /// ones reuse that.
    ///
    /// # Errors
    /// [`Error::Missing`] if the prices are not intraday, or none lie within the session.
    pub fn trading_days(&self) -> Result<TradingDays<'_>, Error> {
        let cut = || CutContent::try_new(self.content.clone(), |content| self.cut(content));
        let days = self.days.get_or_init(|| cut().map(Arc::new));
        days.as_ref().map(|days| days.borrow_dependent().clone()).map_err(Error::clone)
    }

    fn cut<'a>(&self, content: &'a Content) -> Result<TradingDays<'a>, Error> {
        let (Content::Intraday(series), Some(session)) = (content, self.session()) else {
            return Err(self.lacks("intraday prices"));
        };
        TradingDays::new(series, session).map_err(|error| {
            let help = format!(
                "the file's own hours are {}; check --session, --session-tz and --tz",
                Session::infer(series)
            );
            Error::Missing(Problem::new(self.source.name(), error.to_string()).help(help))
        })
    }

    /// The returns from one day's close to the next, as logarithms; or a column of returns, or a raw
    /// one, as it stands.
    ///
    /// # Errors
    /// [`Error::Missing`] for variances, and as [`daily`](Self::daily).
    pub fn returns(&self) -> Result<Vec<f64>, Error> {
        match self.content() {
            Content::Returns(column) | Content::Raw(column) => Ok(column.values.clone()),
            Content::Variances(_) => Err(self.lacks("prices or returns")),
            _ => Ok(self.daily()?.log_returns()),
        }
    }

    fn lacks(&self, wanted: &str) -> Error {
        let held = match self.content() {
            Content::Daily(_) => "one price a day",
            Content::Intraday(_) => "intraday prices",
            Content::Returns(_) => "returns",
            Content::Variances(_) => "variances",
            Content::Raw(_) => "a raw column",
        };
        Error::Missing(Problem::new(
            self.source.name(),
            format!("this needs {wanted}, but the file holds {held}"),
        ))
    }

    /// The trading hours of intraday prices, as given or else [inferred](Session::infer).
    pub fn session(&self) -> Option<&Session> {
        let settle = || {
            let series = self.intraday()?;
            Some(match (self.given_session.clone(), self.session_zone.clone()) {
                (Some(session), Some(zone)) => session.in_zone(zone),
                (Some(session), None) => session,
                (None, Some(zone)) => Session::infer_in(series, zone),
                (None, None) => Session::infer(series),
            })
        };
        self.session.get_or_init(settle).as_ref()
    }

    /// Whether the session comes from the data rather than from a setting.
    pub fn session_is_inferred(&self) -> bool {
        self.given_session.is_none() && self.intraday().is_some()
    }

    /// The periods in a year, as given or else [inferred](PeriodsPerYear::infer) from the dates. A
    /// period is a row, but for intraday prices it is a trading day. Rows without dates count 252.
    pub fn periods_per_year(&self) -> PeriodsPerYear {
        *self.periods.get_or_init(|| {
            match (self.content(), self.column().and_then(Column::dates)) {
                (Content::Daily(series), _) => PeriodsPerYear::infer(series.dates()),
                (_, Some(dates)) => {
                    let mut rows_a_day: Vec<usize> =
                        dates.chunk_by(|one, other| one == other).map(<[Date]>::len).collect();
                    rows_a_day.sort_unstable();
                    let mut days = dates.to_vec();
                    days.dedup();
                    PeriodsPerYear::infer(&days)
                        .subdivided(rows_a_day[rows_a_day.len() / 2] as f64)
                        .unwrap_or_default()
                }
                _ => self
                    .trading_days()
                    .map(|days| PeriodsPerYear::infer(&days.dates()))
                    .unwrap_or_default(),
            }
        })
    }

    /// The number of rows in the series.
    pub fn rows(&self) -> usize {
        match self.content() {
            Content::Daily(series) => series.len(),
            Content::Intraday(series) => series.len(),
            Content::Returns(column) | Content::Variances(column) | Content::Raw(column) => {
                column.values.len()
            }
        }
    }

    /// The number of rows that were left out because they have no price.
    pub fn skipped(&self) -> usize {
        self.provenance.skipped
    }

    /// The first and last date or stamp, in ISO 8601 on the file's own clock; `None` if the rows have none.
    pub fn first_and_last(&self) -> Option<(&str, &str)> {
        self.provenance.ends.as_ref().map(|[first, last]| (first.as_str(), last.as_str()))
    }

    /// The first and last close or value, before any adjustment.
    pub fn first_and_last_close(&self) -> (f64, f64) {
        self.provenance.closes.into()
    }

    /// Whether the prices are adjusted closes.
    pub fn is_adjusted(&self) -> bool {
        self.layout().get("adjusted_close").is_some()
    }

    /// Whether the prices are labelled as simulated: by a name that starts with `simulated `, or by
    /// that word in a cell of the first row, as in the files that `volkit simulate` writes.
    pub fn is_simulated(&self) -> bool {
        self.source.name.starts_with("simulated ")
            || self.layout().get("origin") == Some("simulated")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trading_days_are_cut_once_for_each_session() {
        let times = (0..120).map(|minute| (600 + minute) * 60_000_000_000).collect();
        let series = IntradaySeries::from_ticks(times, vec![100.0; 120]).unwrap();
        let dataset = Dataset::new("ticks", Content::Intraday(series));
        assert_eq!(dataset.trading_days().unwrap().rows_outside(), 0);
        // A second cut would see this session.
        let session: Session = "10:00-11:00".parse().unwrap();
        let dataset = Dataset { session: Some(session.clone()).into(), ..dataset };
        assert_eq!(dataset.trading_days().unwrap().rows_outside(), 0);
        assert_eq!(dataset.with_session(session).trading_days().unwrap().rows_outside(), 59);
    }
}
