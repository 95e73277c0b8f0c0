//! What a forecast may read beside its own series.

mod join;
mod panel;

use std::path::Path;
use std::sync::Arc;

use jiff::civil::Date;
pub(crate) use join::Inputs;
pub use join::RegressorUse;
pub(crate) use panel::CommonVolatility;
pub use panel::PanelUse;
use serde::{Deserialize, Serialize};
use volio::{Content, Dataset, Reader, Table};
use volnum::stats;

use crate::days::{Days, closing_times};
use crate::subject::file_name;
use crate::{Error, Warning, WarningKind};

/// What a regressor is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WithKind {
    /// An index of this market's implied volatility, such as the VIX, in any unit.
    Implied,
    /// Another market: its daily variances, or its bars or intraday prices.
    Market,
    /// A calendar of events that are known in advance.
    Events,
}

/// A dated regressor for [`Forecast::with`](crate::forecast::Forecast::with) and
/// [`Backtest::with`](crate::backtest::Backtest::with); see [`volcast::Informed`].
///
/// A forecast may use a value only if it was known at the origin's close. Where both series are
/// intraday prices in known time zones, their clocks decide. Otherwise an implied index counts on its
/// own date and another market from the next date on, unless [`lag`](Self::lag) says otherwise.
/// An index also waits a day if, over the first 250 days, its changes foretell the next day's return,
/// as those of a market that closes later do.
#[derive(Clone, Debug)]
pub struct With {
    name: String,
    kind: WithKind,
    lag: Option<usize>,
    series: Arc<Dated>,
}

/// Variances by date, or the dates of events.
#[derive(Debug, Default)]
struct Dated {
    dates: Vec<Date>,
    variances: Vec<f64>,
    /// When each became known, if that is.
    times: Vec<i64>,
    warnings: Vec<Warning>,
}

/// A file's name without its folder and endings.
fn stem(source: &volio::Source) -> String {
    let name = file_name(source);
    name.split('.').find(|part| !part.is_empty()).unwrap_or("with").to_owned()
}

/// The kind of a series, from what it holds, its heading and its first values.
fn guess(data: &Dataset) -> WithKind {
    let heading = data.layout().get("close").unwrap_or_default().to_lowercase();
    let of_variances =
        heading.starts_with("rv") || (heading.contains("var") && !heading.contains("index"));
    match data.content() {
        Content::Variances(_) | Content::Intraday(_) => WithKind::Market,
        _ if of_variances || data.first_and_last_close().0 < 0.01 => WithKind::Market,
        _ => WithKind::Implied,
    }
}

/// The dates and values of a column, or of each day's close.
fn levels(data: &Dataset) -> Result<(Vec<Date>, Vec<f64>), Error> {
    Ok(match data.column() {
        Some(column) => (column.dates().unwrap_or_default().to_vec(), column.values().to_vec()),
        None => data.daily().map(|series| (series.dates().to_vec(), series.closes().to_vec()))?,
    })
}

/// A table's only column of numbers that are all 0 or 1, if it has one; and whether it has others.
fn flags(table: &Table) -> (Option<Vec<bool>>, bool) {
    let is_date = |column: usize| table.dates(column).is_ok();
    let columns = (0..table.names().len()).filter(|column| !is_date(*column));
    let numbers = columns.filter_map(|column| table.numbers(column).ok());
    let is_flag =
        |values: &Vec<Option<f64>>| values.iter().flatten().all(|x| [0.0, 1.0].contains(x));
    let (flags, others): (Vec<_>, Vec<_>) =
        numbers.filter(|values| values.iter().any(Option::is_some)).partition(is_flag);
    let any = |row: usize| flags.iter().any(|column| column[row] == Some(1.0));
    ((!flags.is_empty()).then(|| (0..table.len()).map(any).collect()), !others.is_empty())
}

impl With {
    /// A calendar. An event on a day without trading counts on the next day that trades.
    pub fn events(name: impl Into<String>, dates: &[Date]) -> Self {
        let mut dates = dates.to_vec();
        dates.sort();
        let series = Arc::new(Dated { dates, ..Dated::default() });
        Self { name: name.into(), kind: WithKind::Events, lag: None, series }
    }

    /// A series, named after its source. Without a `kind`, variances and intraday prices are another
    /// market's, and anything else is an implied index. As events, it marks the dates of its values
    /// that are not zero.
    ///
    /// # Errors
    /// If it does not have one row a date, a value is not above zero, or no variance can be had of it.
    pub fn new(data: &Dataset, kind: Option<WithKind>) -> Result<Self, Error> {
        let (name, given) = (stem(data.source()), kind.is_some());
        let kind = kind.unwrap_or_else(|| guess(data));
        let in_file = |error: Error| error.in_file(data.source().name());
        let (mut dates, mut variances) = levels(data)?;
        if dates.is_empty() || !dates.is_sorted_by(|a, b| a < b) {
            return Err(in_file(Error::unsuitable(
                "a regressor needs dates, and one row for each",
            )));
        }
        let mut warnings = Vec::new();
        let has_ranges = |bars: volcore::DailySeries| bars.high_low(bars.len() - 1).is_some();
        match (kind, data.content()) {
            (WithKind::Events, _) => {
                let marked = dates.iter().zip(variances).filter(|(_, flag)| *flag != 0.0);
                return Ok(Self::events(name, &Vec::from_iter(marked.map(|(date, _)| *date))));
            }
            (_, Content::Returns(_)) => return Err(in_file(no_variances())),
            (WithKind::Implied, Content::Variances(_)) => {}
            (WithKind::Implied, _) => {
                let cause = format!(
                    "{name} moves like a price, but is read as an index of implied volatility; for another market, add --with-kind market"
                );
                warnings = WarningKind::Setting.when(!given && moves_like_price(&variances), cause);
                variances.iter_mut().for_each(|level| *level *= level.abs());
            }
            (WithKind::Market, _)
                if data.intraday().is_some() || data.daily().is_ok_and(has_ranges) =>
            {
                let days = Days::new(data, None, &[]).map_err(in_file)?.series;
                (dates, variances) = (days.dates().to_vec(), days.variances().to_vec());
            }
            (WithKind::Market, Content::Daily(_)) if moves_like_price(&variances) => {
                variances.clear()
            }
            (WithKind::Market, _) => {}
        }
        if variances.is_empty() {
            return Err(in_file(no_variances()));
        } else if let Some(row) =
            variances.iter().position(|value| !(1e-100..1e100).contains(value))
        {
            let cause = format!("a regressor must be above zero, and on {} it is not", dates[row]);
            return Err(in_file(Error::unsuitable(cause)));
        }
        let mut times = closing_times(data);
        times.retain(|(date, _)| dates.binary_search(date).is_ok());
        let times = times.into_iter().map(|(_, time)| time).collect();
        Ok(Self {
            name,
            kind,
            lag: None,
            series: Arc::new(Dated { dates, variances, times, warnings }),
        })
    }

    /// Reads a file. Without a `kind`, one that has dates and no numbers but 0 and 1 is a calendar,
    /// and any other is as for [`new`](Self::new).
    ///
    /// # Errors
    /// If the file cannot be read, and as `new`.
    pub fn read(
        reader: &Reader,
        path: impl AsRef<Path>,
        kind: Option<WithKind>,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::read_by(&|| Ok(reader.read(path)?), &|| Ok(reader.table(path)?), kind)
    }

    /// [`read`](Self::read) for any input, which can be had as a `series` or as a `table`.
    #[doc(hidden)]
    pub fn read_by(
        series: &dyn Fn() -> Result<Dataset, Error>,
        table: &dyn Fn() -> Result<Table, Error>,
        kind: Option<WithKind>,
    ) -> Result<Self, Error> {
        let calendar = |sure: bool| -> Result<Option<Self>, Error> {
            let table = table()?;
            let ((marks, others), mut dates) = (flags(&table), table.row_dates()?);
            let mut marks = marks.into_iter().flatten();
            dates.retain(|_| marks.next().unwrap_or(true));
            Ok((sure || !others).then(|| Self::events(stem(table.source()), &dates)))
        };
        if kind == Some(WithKind::Events) {
            return Ok(calendar(true)?.expect("it is sure"));
        }
        let data = series();
        let is_flags = |data: &Dataset| {
            levels(data).is_ok_and(|(_, values)| values.iter().all(|x| [0.0, 1.0].contains(x)))
        };
        match (kind.is_none() && data.as_ref().map_or(true, is_flags)).then(|| calendar(false)) {
            Some(Ok(Some(events))) => Ok(events),
            _ => Self::new(&data?, kind),
        }
    }

    /// Sets the calendar days after its date from which a value counts. 0 says that it is known by
    /// the close of the forecast market on the same date. A calendar of events has no lag.
    #[must_use]
    pub fn lag(self, days: impl Into<Option<usize>>) -> Self {
        Self { lag: days.into(), ..self }
    }

    /// Sets the name that its parameters are listed under.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }
}

fn no_variances() -> Error {
    Error::unsuitable_with_help(
        "another market's closes or returns alone give no daily variance",
        "give its daily variances, its bars with highs and lows, or its intraday prices",
    )
}

/// Whether a series' first values change by under 1.5% on most days, as a price does.
fn moves_like_price(levels: &[f64]) -> bool {
    let changes: Vec<f64> =
        levels.windows(2).take(250).map(|pair| (pair[1] / pair[0] - 1.0).abs()).collect();
    changes.len() >= 20 && stats::median(&changes) < 0.015
}
