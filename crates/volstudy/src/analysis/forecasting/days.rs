//! From any data set to the daily series that the models read.

use std::collections::HashMap;
use std::ops::Range;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use volcast::History;
use volcore::{DailySeries, DailyVolatility, Estimator, Interval, Realized};
use volio::{Aspect, Content, Dataset};
use volnum::stats;
use volplot::{Axis, significant};

use crate::{Error, plots, words};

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

/// One day. NaN marks what is not known.
#[derive(Clone, Copy)]
struct Day {
    date: Option<Date>,
    change: f64,
    whole_change: f64,
    variance: f64,
    quarticity: f64,
}

impl Day {
    const UNKNOWN: Self = Self {
        date: None,
        change: f64::NAN,
        whole_change: f64::NAN,
        variance: f64::NAN,
        quarticity: f64::NAN,
    };
}

/// Series that share their days. One that the data lack is empty.
#[derive(Clone, Default)]
pub(super) struct Days {
    pub(super) dates: Vec<Date>,
    pub(super) returns: Vec<f64>,
    whole_day_returns: Vec<f64>,
    pub(super) variances: Vec<f64>,
    quarticities: Vec<f64>,
    pub(super) measure: Option<Measure>,
    /// What `variances` holds, to stand in a sentence.
    pub(super) measure_name: String,
    /// `None` for a column of variances, of which that is not known.
    pub(super) measure_covers_night: Option<bool>,
    pub(super) returns_miss_night: bool,
    pub(super) warnings: Vec<String>,
}

/// Each day but the first, with its return from the close before.
fn of_closes(series: &DailySeries) -> Vec<Day> {
    let day = |(date, change): (&Date, f64)| Day { date: Some(*date), change, ..Day::UNKNOWN };
    series.dates()[1..].iter().zip(series.log_returns()).map(day).collect()
}

/// The days that have a return, from prices or from a column.
fn of_returns(data: &Dataset) -> Result<Vec<Day>, Error> {
    let Some(column) = data.column() else { return Ok(of_closes(&data.daily()?)) };
    let day = |(row, change): (usize, f64)| Day {
        date: column.dates().map(|dates| dates[row]),
        change,
        ..Day::UNKNOWN
    };
    Ok(data.returns()?.into_iter().enumerate().map(day).collect())
}

/// Whether a column's heading says that its returns start at the open.
fn misses_night(data: &Dataset) -> bool {
    let heading = data.column().map_or(String::new(), |column| column.name().to_lowercase());
    let mut words = heading.split(|c: char| !c.is_alphanumeric());
    words.any(|word| {
        word.starts_with("open") || ["oc", "o2c", "intraday", "session"].contains(&word)
    })
}

/// The return that `others` has for each of `days`: by date, or undated from the last row back.
fn matching(days: &[Day], others: &[Day]) -> Vec<f64> {
    let by_date: HashMap<Date, f64> =
        others.iter().filter_map(|day| Some((day.date?, day.change))).collect();
    let find = |(row, day): (usize, &Day)| match day.date {
        Some(date) => by_date.get(&date).copied(),
        None => (row + others.len()).checked_sub(days.len()).map(|row| others[row].change),
    };
    days.iter().enumerate().map(|day| find(day).unwrap_or(f64::NAN)).collect()
}

impl Days {
    /// `beside` holds other columns of a file of variances or returns: its returns, or its closes.
    pub(super) fn new(
        data: &Dataset,
        measure: Option<Measure>,
        beside: &[Dataset],
    ) -> Result<Self, Error> {
        let mut all = Self { measure, measure_covers_night: Some(true), ..Self::default() };
        let days = match (data.content(), measure) {
            (
                Content::Variances(_) | Content::Returns(_) | Content::Raw(_),
                None | Some(Measure::Returns),
            ) => all.columns(data, beside)?,
            (_, Some(Measure::Returns)) => of_returns(data)?,
            (Content::Intraday(_), None) | (_, Some(Measure::Session | Measure::WholeDay)) => {
                all.realized(data)?
            }
            _ => all.ranges(&data.daily()?)?,
        };
        let measured = !all.measure_name.is_empty();
        let days = all.usable(days, measured);
        let column = |field: fn(&Day) -> f64| {
            Some(days.iter().map(field).collect::<Vec<_>>())
                .filter(|values| !values.iter().any(|x| x.is_nan()))
                .unwrap_or_default()
        };
        let uses: &[Aspect] = match all.measure {
            Some(Measure::Range) => &[Aspect::Closes, Aspect::Ranges],
            _ => &[Aspect::Closes, Aspect::Clock],
        };
        let dates: Vec<Date> = days.iter().filter_map(|day| day.date).collect();
        let since = dates.first().copied().unwrap_or(Date::MIN);
        all.warnings.splice(
            0..0,
            std::iter::once(data).chain(beside).flat_map(|data| data.warnings_since(uses, since)),
        );
        let mut all = Self {
            dates,
            returns: column(|day| day.change),
            whole_day_returns: column(|day| day.whole_change),
            variances: column(|day| day.variance),
            quarticities: column(|day| day.quarticity),
            ..all
        };
        if all.len() == 0 {
            return Err(Error::unsuitable(
                "no day has a return or a variance to use; a forecast needs at least 22 days of prices that move",
            ));
        }
        let ratio = stats::dot(&all.returns, &all.returns) / all.variances.iter().sum::<f64>();
        if !beside.is_empty() && measured && !all.returns.is_empty() && !(0.2..5.0).contains(&ratio)
        {
            all.warnings.push(format!(
                "the squared returns are {} times the variances: check that the two columns share a unit, and that the variances are daily ones",
                significant(ratio, 2)
            ));
        }
        Ok(all)
    }

    fn columns(&mut self, data: &Dataset, beside: &[Dataset]) -> Result<Vec<Day>, Error> {
        let closes = beside.iter().find(|other| other.column().is_none());
        let own = Some(data).filter(|_| !matches!(data.content(), Content::Variances(_)));
        let returns = own.or(beside.iter().find(|other| other.column().is_some())).or(closes);
        let mut days = match (data.content(), self.measure) {
            (Content::Variances(column), None) => {
                (self.measure_name, self.measure_covers_night) =
                    (format!("the column {}", column.name()), None);
                let day = |(row, variance): (usize, &f64)| Day {
                    date: column.dates().map(|dates| dates[row]),
                    variance: *variance,
                    ..Day::UNKNOWN
                };
                let mut days: Vec<Day> = column.values().iter().enumerate().map(day).collect();
                if let Some(returns) = returns {
                    let changes = matching(&days, &of_returns(returns)?);
                    days.iter_mut().zip(changes).for_each(|(day, change)| day.change = change);
                }
                days
            }
            _ => of_returns(returns.unwrap_or(data))?,
        };
        self.returns_miss_night = returns.is_some_and(misses_night);
        if let Some(closes) = closes.filter(|_| self.returns_miss_night) {
            let changes = matching(&days, &of_returns(closes)?);
            days.iter_mut().zip(changes).for_each(|(day, change)| day.whole_change = change);
        }
        Ok(days)
    }

    fn realized(&mut self, data: &Dataset) -> Result<Vec<Day>, Error> {
        let sessions = data.trading_days()?;
        let every = sessions.fitting_interval(Interval::FIVE_MINUTES);
        let overnight = *self.measure.get_or_insert(Measure::Session) == Measure::WholeDay;
        let realized = Realized::default().every(every).overnight(overnight).compute(&sessions)?;
        let variances: HashMap<Date, f64> =
            realized.dates().iter().copied().zip(realized.values()).collect();
        let panel = sessions.returns(every)?;
        let counts: Vec<f64> = (0..sessions.len()).map(|day| panel.day(day).len() as f64).collect();
        let fewest = 0.6 * stats::median(&counts);
        let mut days = of_closes(&sessions.daily());
        for (day, row) in days.iter_mut().zip(1..).filter(|(_, row)| counts[*row] >= fewest) {
            day.variance =
                day.date.and_then(|date| variances.get(&date)).copied().unwrap_or(f64::NAN);
            day.quarticity = volcore::realized_quarticity(&panel.day(row)).unwrap_or(f64::NAN);
        }
        self.measure_name = format!(
            "the realized variance of {every} returns{}",
            if overnight { " and the night" } else { "" }
        );
        self.measure_covers_night = Some(overnight || sessions.session().never_closes());
        Ok(days)
    }

    fn ranges(&mut self, series: &DailySeries) -> Result<Vec<Day>, Error> {
        /// A run of this many days without a range is a change in the feed, not a gap in it.
        const RUN: usize = 10;
        let [whole, plain] = [Estimator::GarmanKlassOvernight, Estimator::Parkinson]
            .map(|estimator| DailyVolatility::new(estimator).each_day(series));
        let ranges: Vec<Option<f64>> = (1..series.len())
            .map(|row| plain[row].filter(|v| *v > 0.0).map(|v| whole[row].unwrap_or(v)))
            .collect();
        let start = ranges
            .windows(RUN)
            .rposition(|run| run.iter().all(Option::is_none))
            .map_or(0, |first| first + RUN);
        let (mut days, known) = (of_closes(series), ranges[start..].iter().flatten().count());
        if known == 0 || 10 * known < 9 * (ranges.len() - start) || (start > 0 && known < 500) {
            if self.measure.is_some() {
                return Err(Error::unsuitable_with_help(
                    "too few of the recent days have a high and a low",
                    "use --measure returns",
                ));
            }
            self.measure = Some(Measure::Returns);
            return Ok(days);
        }
        days.iter_mut()
            .zip(ranges)
            .for_each(|(day, range)| day.variance = range.unwrap_or(f64::NAN));
        if start > 0 {
            self.warnings.push(format!("left out the first {start} days, which end in a stretch without highs and lows; --measure returns uses every close"));
        }
        (self.measure, self.measure_name) =
            (Some(Measure::Range), "the variance from each day's range and night".to_owned());
        Ok(days.split_off(start))
    }

    /// The days that have every series that some day has, and lie in no halt.
    fn usable(&mut self, days: Vec<Day>, measured: bool) -> Vec<Day> {
        /// This many unchanged closes in a row are a halt, and would drive a fitted variance to zero.
        const HALT: usize = 20;
        let fields: [fn(&Day) -> f64; 2] = [|day| day.change, |day| day.whole_change];
        let fields: Vec<_> = fields
            .into_iter()
            .filter(|field| days.iter().any(|day| !field(day).is_nan()))
            .collect();
        let has_returns = |day: &Day| fields.iter().all(|field| !field(day).is_nan());
        // The first close has no return, which is no flaw.
        let days = &days[usize::from(days.first().is_some_and(|day| !has_returns(day)))..];
        let (mut halted, mut trading) = (Vec::new(), Vec::new());
        for run in days.chunk_by(|a, b| a.change == 0.0 && b.change == 0.0) {
            if run.len() >= HALT { &mut halted } else { &mut trading }.extend_from_slice(run);
        }
        let (kept, mut dropped): (Vec<Day>, Vec<Day>) =
            trading.iter().partition(|day| has_returns(day) && (!measured || day.variance > 0.0));
        dropped.append(&mut halted);
        if !dropped.is_empty() {
            let when = dropped
                .iter()
                .filter_map(|day| day.date)
                .max()
                .map_or(String::new(), |date| format!(" (the last is {date})"));
            let count = words::count(dropped.len(), "day");
            self.warnings.push(format!(
                "left out {count} for being flat, much shorter than the rest, or without a value{when}"
            ));
        }
        kept
    }

    pub(super) fn len(&self) -> usize {
        self.returns.len().max(self.variances.len())
    }

    /// Keeps the days in `range`.
    pub(super) fn keep(&mut self, range: Range<usize>) {
        let Self { dates, returns, whole_day_returns, variances, quarticities, .. } = self;
        *dates = dates.get(range.clone()).unwrap_or_default().to_vec();
        for series in [returns, whole_day_returns, variances, quarticities] {
            *series = series.get(range.clone()).unwrap_or_default().to_vec();
        }
    }

    pub(super) fn history(&self) -> Result<History<'_>, Error> {
        let mut history = match self.variances.is_empty() {
            true => History::from_returns(&self.returns)?,
            false => History::from_variances(&self.variances)?,
        };
        if !self.returns.is_empty() {
            history = history.with_returns(&self.returns)?;
        }
        if !self.whole_day_returns.is_empty() {
            history = history.with_whole_day_returns(&self.whole_day_returns)?;
        }
        if !self.quarticities.is_empty() {
            history = history.with_quarticities(&self.quarticities)?;
        }
        Ok(history)
    }

    /// The returns that value at risk is about, or why there are none.
    pub(super) fn returns_at_risk(&self) -> Result<&[f64], &'static str> {
        match (self.returns.is_empty(), self.returns_miss_night, self.whole_day_returns.is_empty())
        {
            (true, ..) => Err("there is no value at risk without returns: add --return-column"),
            (_, true, true) => Err(
                "there is no value at risk, since these returns start at the open and it must cover the night",
            ),
            (_, true, false) => Ok(&self.whole_day_returns),
            (_, false, _) => Ok(&self.returns),
        }
    }

    /// A day's date, or its number from 1.
    pub(super) fn label(&self, day: usize) -> String {
        self.dates.get(day).map_or(format!("row {}", day + 1), Date::to_string)
    }

    /// An axis of time, and the places on it of the days from `first` on.
    pub(super) fn axis(&self, first: usize) -> (Axis, Vec<f64>) {
        match self.dates.is_empty() {
            true => {
                (Axis::linear("row"), (first..self.len()).map(|row| (row + 1) as f64).collect())
            }
            false => (Axis::dates(), plots::day_numbers(&self.dates[first..]).collect()),
        }
    }
}

/// What one row of the models' series is called.
pub(super) fn period(data: &Dataset) -> &'static str {
    if crate::analysis::periods_are_days(data) { "day" } else { "period" }
}
