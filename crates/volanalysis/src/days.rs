//! Which of a data set's daily series the models read.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use volcast::History;
use volcore::{DailyColumn, DailyMeasures, Interval};
use volio::{Aspect, Content, Dataset};
use volnum::stats;
use volplot::significant;

use crate::WarningKind::{Data, LeftOut};
use crate::subject::periods_are_days;
use crate::{Error, Warning, words};

/// A day's variance as it is read from prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// The sum of squared five-minute returns within the session. The default for intraday prices.
    Session,
    /// That, and the squared return of the night before.
    WholeDay,
    /// Garman and Klass's variance, and the night's squared return. The default for daily bars.
    Range,
    /// None: the models see close-to-close returns alone.
    Returns,
}

/// The daily series, with where they come from.
#[derive(Clone, Debug)]
pub(crate) struct Days {
    pub(crate) series: DailyMeasures,
    pub(crate) measure: Option<Measure>,
    /// What the variances are, to stand in a sentence.
    pub(crate) measure_name: String,
    /// `None` for a column of variances, of which that is not known.
    pub(crate) measure_covers_night: Option<bool>,
    pub(crate) returns_miss_night: bool,
    /// What one row is called.
    pub(crate) period: &'static str,
    pub(crate) warnings: Vec<Warning>,
}

/// The returns of prices, or of a column.
fn returns_of(data: &Dataset) -> Result<DailyColumn, Error> {
    Ok(match data.column() {
        Some(column) => DailyColumn::new(column.dates(), data.returns()?)?,
        None => DailyColumn::returns_of(&data.daily()?),
    })
}

/// Whether a column's heading says that its returns start at the open.
fn misses_night(data: &Dataset) -> bool {
    let heading = data.column().map_or(String::new(), |column| column.name().to_lowercase());
    let mut words = heading.split(|c: char| !c.is_alphanumeric());
    words.any(|word| {
        word.starts_with("open") || ["oc", "o2c", "intraday", "session"].contains(&word)
    })
}

impl Days {
    /// `beside` holds other columns of a file of variances or returns: its returns, or its closes.
    pub(crate) fn new(
        data: &Dataset,
        measure: Option<Measure>,
        beside: &[Dataset],
    ) -> Result<Self, Error> {
        let mut days = match (data.content(), measure) {
            (
                Content::Variances(_) | Content::Returns(_) | Content::Raw(_),
                None | Some(Measure::Returns),
            ) => Self::columns(data, measure, beside)?,
            (_, Some(Measure::Returns)) => Self::returns(data)?,
            (Content::Intraday(_), None) | (_, Some(Measure::Session | Measure::WholeDay)) => {
                Self::realized(data, measure.unwrap_or(Measure::Session))?
            }
            _ => match DailyMeasures::from_ranges(&data.daily()?) {
                Some(series) => Self {
                    measure_name: "the variance from each day's range and night".to_owned(),
                    ..Self::of(data, series, Some(Measure::Range))
                },
                None if measure.is_none() => Self::returns(data)?,
                None => {
                    let cause = "too few of the recent days have a high and a low";
                    return Err(Error::unsuitable_with_help(cause, "use --measure returns"));
                }
            },
        };
        if days.series.is_empty() {
            return Err(Error::unsuitable(
                "no day has a return or a variance to use; a forecast needs at least 22 days of prices that move",
            ));
        }
        days.warnings = days.flaws(data, beside);
        Ok(days)
    }

    fn of(data: &Dataset, series: DailyMeasures, measure: Option<Measure>) -> Self {
        Self {
            series,
            measure,
            measure_name: String::new(),
            measure_covers_night: Some(true),
            returns_miss_night: false,
            period: if periods_are_days(data) { "day" } else { "period" },
            warnings: Vec::new(),
        }
    }

    fn returns(data: &Dataset) -> Result<Self, Error> {
        Ok(Self::of(
            data,
            DailyMeasures::from_returns(&returns_of(data)?, None),
            Some(Measure::Returns),
        ))
    }

    fn columns(
        data: &Dataset,
        measure: Option<Measure>,
        beside: &[Dataset],
    ) -> Result<Self, Error> {
        let closes = beside.iter().find(|other| other.column().is_none());
        let own = Some(data).filter(|_| !matches!(data.content(), Content::Variances(_)));
        let returns = own.or(beside.iter().find(|other| other.column().is_some())).or(closes);
        let returns_miss_night = returns.is_some_and(misses_night);
        let whole_day = closes.filter(|_| returns_miss_night).map(returns_of).transpose()?;
        let (Content::Variances(column), None) = (data.content(), measure) else {
            let series = DailyMeasures::from_returns(
                &returns_of(returns.unwrap_or(data))?,
                whole_day.as_ref(),
            );
            return Ok(Self { returns_miss_night, ..Self::of(data, series, measure) });
        };
        let variances = DailyColumn::new(column.dates(), column.values().to_vec())?;
        let returns = returns.map(returns_of).transpose()?;
        let series =
            DailyMeasures::from_variances(&variances, returns.as_ref(), whole_day.as_ref());
        Ok(Self {
            measure_name: format!("the column {}", column.name()),
            measure_covers_night: None,
            returns_miss_night,
            ..Self::of(data, series, None)
        })
    }

    fn realized(data: &Dataset, measure: Measure) -> Result<Self, Error> {
        let (sessions, overnight) = (data.trading_days()?, measure == Measure::WholeDay);
        let every = sessions.fitting_interval(Interval::FIVE_MINUTES);
        let night = if overnight { " and the night" } else { "" };
        Ok(Self {
            measure_name: format!("the realized variance of {every} returns{night}"),
            measure_covers_night: Some(overnight || sessions.session().never_closes()),
            ..Self::of(
                data,
                DailyMeasures::from_sessions(&sessions, every, overnight)?,
                Some(measure),
            )
        })
    }

    fn flaws(&self, data: &Dataset, beside: &[Dataset]) -> Vec<Warning> {
        let (days, skipped, left_out) =
            (&self.series, self.series.skipped(), self.series.left_out());
        let uses = [
            Aspect::Closes,
            if self.measure == Some(Measure::Range) { Aspect::Ranges } else { Aspect::Clock },
        ];
        let since = days.dates().first().copied().unwrap_or(Date::MIN);
        let when = left_out
            .iter()
            .flatten()
            .max()
            .map_or(String::new(), |date| format!(" (the last is {date})"));
        let count = words::count(left_out.len(), "day");
        let ratio =
            stats::dot(days.returns(), days.returns()) / days.variances().iter().sum::<f64>();
        let both = !beside.is_empty() && !days.variances().is_empty() && !days.returns().is_empty();
        [
            Data.of([data].into_iter().chain(beside).flat_map(|data| data.warnings_since(&uses, since))),
            LeftOut.when(skipped > 0, format!("left out the first {skipped} days, which end in a stretch without highs and lows; --measure returns uses every close")),
            LeftOut.when(!left_out.is_empty(), format!("left out {count} for being flat, much shorter than the rest, or without a value{when}")),
            Data.when(both && !(0.2..5.0).contains(&ratio), format!(
                "the squared returns are {} times the variances: check that the two columns share a unit, and that the variances are daily ones",
                significant(ratio, 2)
            )),
        ]
        .concat()
    }

    pub(crate) fn len(&self) -> usize {
        self.series.len()
    }

    pub(crate) fn history(&self) -> Result<History<'_>, Error> {
        Ok(History::from_measures(&self.series)?)
    }

    /// Why there can be no value at risk, if there cannot.
    pub(crate) fn lacks_risk(&self) -> Option<&'static str> {
        if self.series.returns().is_empty() {
            return Some("there is no value at risk without returns: add --return-column");
        }
        (self.returns_miss_night && self.series.whole_day_returns().is_empty()).then_some(
            "there is no value at risk, since these returns start at the open and it must cover the night",
        )
    }

    /// A day's date, or its number from 1.
    pub(crate) fn label(&self, day: usize) -> String {
        self.series.dates().get(day).map_or(format!("row {}", day + 1), Date::to_string)
    }
}
