//! Which series an analysis of memory or distribution looks at.

use std::f64::consts::FRAC_PI_2;

use jiff::civil::Date;
use volcore::{DailySeries, Interval, IntradayProfile, ReturnPanel, TradingDays};
use volio::{Aspect, Content, Dataset};
use volscale::FlatStretches;

use crate::WarningKind::{Data, LeftOut};
use crate::subject::periods_are_days;
use crate::{Error, Warning, words};

/// The longest series. Its transforms and resamples then fit in 3 GB.
const MOST_VALUES: usize = 12_000_000;

/// A series that can be made from prices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Of {
    /// Log returns: daily, or every five minutes within the session.
    Returns,
    /// Their sizes. Intraday ones are divided by the intraday profile.
    AbsReturns,
    /// Annualised volatility: Parkinson's for each daily bar, the absolute return where there are
    /// only closes, and the realized volatility of 30-minute blocks, with the intraday profile
    /// divided out, for intraday prices.
    Volatility,
    /// Its logarithm.
    LogVolatility,
}

/// The chosen series.
#[derive(Clone, Debug)]
pub(crate) struct Selected {
    pub(crate) values: Vec<f64>,
    /// The date of each value; empty where the rows have none.
    pub(crate) dates: Vec<Date>,
    /// What the values are, to stand in a sentence: `daily Parkinson volatility`.
    pub(crate) name: String,
    /// `None` for a raw column.
    pub(crate) of: Option<Of>,
    /// Values in a trading day; `None` where a value is not a day or part of one.
    pub(crate) per_day: Option<f64>,
    /// How many squared returns lie behind one volatility, if it is a realized one.
    pub(crate) returns_per_value: Option<f64>,
    pub(crate) warnings: Vec<Warning>,
}

impl Selected {
    /// Picks `of`, or else `default`. A raw column stands as it is, unless `of` is given. `every` is
    /// the spacing of the values on intraday prices.
    pub(crate) fn new(
        data: &Dataset,
        of: Option<Of>,
        default: Of,
        every: Option<Interval>,
    ) -> Result<Self, Error> {
        if let (Content::Raw(column), None) = (data.content(), of) {
            let mut values = volnum::large_buffer(column.values().len());
            values.extend_from_slice(column.values());
            let mut raw = Self::plain(values, "the raw column", None).on(return_dates(data));
            raw.warnings = Data.of(data.warnings(&[]));
            return raw.checked();
        }
        let of = of.unwrap_or(default);
        let of_returns = matches!(of, Of::Returns | Of::AbsReturns);
        let year = data.periods_per_year().get();
        let daily = periods_are_days(data).then_some(1.0);
        let mut uses = vec![Aspect::Closes];
        let mut selected = match data.content() {
            Content::Intraday(_) => {
                uses.push(Aspect::Clock);
                let days = data.trading_days()?;
                if of_returns {
                    Self::intraday_returns(&days, of, every)?
                } else {
                    Self::blocks(&days, every, year)?
                }
            }
            _ if of_returns => {
                Self::plain(data.returns()?, "returns", daily).on(return_dates(data))
            }
            Content::Variances(column) => {
                let volatility = column.values().iter().map(|variance| (variance * year).sqrt());
                Self::plain(volatility.collect(), "volatility", daily).on(return_dates(data))
            }
            Content::Daily(series) if ranges(series).count() * 2 > series.len() => {
                uses = vec![Aspect::Ranges];
                Self::parkinson(series, year, daily)
            }
            _ => {
                let sizes =
                    data.returns()?.iter().map(|r| r.abs() * (FRAC_PI_2 * year).sqrt()).collect();
                Self::plain(sizes, "volatility from absolute returns", daily).on(return_dates(data))
            }
        };
        selected.warnings.splice(0..0, Data.of(data.warnings(&uses)));
        let [least, most] = extremes(&selected.values);
        if selected.values.len() > 3 && least != most && most - least < 1e-9 * most.abs() {
            return Err(Error::unsuitable(format!(
                "the values of {} differ by no more than rounding",
                selected.name
            )));
        }
        selected.transformed(of).checked()
    }

    /// Refuses a series that the methods could not hold.
    fn checked(self) -> Result<Self, Error> {
        if self.values.len() > MOST_VALUES {
            let cause = format!(
                "the series has {} values, over the limit of {MOST_VALUES}",
                self.values.len()
            );
            return Err(Error::unsuitable_with_help(
                cause,
                "use a longer --every, or --from and --to",
            ));
        }
        let [least, most] = extremes(&self.values);
        let size = most.max(-least);
        if size > 0.0 && !(1e-90..1e90).contains(&size) {
            return Err(volcore::Error::OutOfScale { size }.into());
        }
        Ok(self)
    }

    fn on(self, dates: Vec<Date>) -> Self {
        Self { dates, ..self }
    }

    /// Keeps the values above zero.
    pub(crate) fn keep_positive(&mut self) {
        let mut values = self.values.iter();
        self.dates.retain(|_| values.next().is_some_and(|value| *value > 0.0));
        self.values.retain(|value| *value > 0.0);
    }

    fn plain(values: Vec<f64>, name: impl Into<String>, per_day: Option<f64>) -> Self {
        Self {
            values,
            dates: Vec::new(),
            name: name.into(),
            of: None,
            per_day,
            returns_per_value: None,
            warnings: Vec::new(),
        }
    }

    fn transformed(mut self, of: Of) -> Self {
        let all = self.values.len();
        match of {
            Of::AbsReturns => {
                self.values.iter_mut().for_each(|value| *value = value.abs());
                self.name = format!("absolute {}", self.name);
            }
            Of::LogVolatility if self.values.iter().any(|value| *value > 0.0) => {
                self.keep_positive();
                self.values.iter_mut().for_each(|value| *value = value.ln());
                self.name = format!("the logarithm of {}", self.name);
            }
            _ => {}
        }
        let zeros = all - self.values.len();
        self.warnings.extend(LeftOut.when(zeros > 0, format!("{zeros} of {all} volatilities are zero, as in a halt, and are left out: zero has no logarithm")));
        Self { of: Some(of), ..self }
    }

    fn parkinson(series: &DailySeries, year: f64, per_day: Option<f64>) -> Self {
        let (dates, values): (Vec<Date>, Vec<f64>) =
            ranges(series).map(|(date, variance)| (date, (variance * year).sqrt())).unzip();
        let lacking = series.len() - values.len();
        let mut selected = Self::plain(values, "daily Parkinson volatility", per_day).on(dates);
        if lacking > 0 {
            let days = words::count(lacking, "day");
            selected.warnings = LeftOut.of([format!(
                "left out {days} without a high and a low; --of abs-returns uses every close"
            )]);
        }
        selected
    }

    fn intraday_returns(
        days: &TradingDays<'_>,
        of: Of,
        every: Option<Interval>,
    ) -> Result<Self, Error> {
        let every = every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
        if every.minutes() >= days.session().minutes() {
            let daily = days.daily();
            return Ok(Self::plain(daily.log_returns(), "daily returns", Some(1.0))
                .on(daily.dates()[1..].to_vec()));
        }
        let panel = days.returns(every)?.without_short_slots();
        let (panel, suffix) = if of == Of::Returns { (panel, "") } else { without_profile(panel) };
        Ok(Self::plain(
            panel.observed(),
            format!("{every} returns{suffix}"),
            Some(panel.slots().len() as f64),
        )
        .on(panel.block_dates(1)))
    }

    /// The realized volatility of blocks of one-minute returns, or of whole days.
    fn blocks(days: &TradingDays<'_>, every: Option<Interval>, year: f64) -> Result<Self, Error> {
        let step = days.fitting_interval(Interval::MINUTE);
        let block = every
            .map_or(if step.minutes() <= 5.0 { 30.0 } else { f64::INFINITY }, Interval::minutes);
        if block >= days.session().minutes() {
            let step = days.fitting_interval(Interval::FIVE_MINUTES);
            let realized = volcore::Realized::default().every(step).compute(days)?;
            let values =
                realized.values().iter().map(|variance| (variance * year).sqrt()).collect();
            let returns_per_value = Some(days.session().minutes() / step.minutes());
            return Ok(Self {
                returns_per_value,
                ..Self::plain(values, "daily realized volatility", Some(1.0))
                    .on(realized.dates().to_vec())
            });
        }
        let length = (block / step.minutes()).round().max(1.0) as usize;
        let (panel, suffix) = without_profile(days.returns(step)?.without_short_slots());
        let slots = panel.slots().len() as f64;
        let values = panel.block_volatilities(length).into_iter().map(|daily| daily * year.sqrt());
        let name = format!("{}-minute realized volatility{suffix}", length as f64 * step.minutes());
        let per_day = Some((slots / length as f64).floor());
        Ok(Self {
            returns_per_value: Some(length as f64),
            ..Self::plain(values.collect(), name, per_day).on(panel.block_dates(length))
        })
    }

    /// The unit of a lag or a scale, and how many of it one step is.
    pub(crate) fn unit(&self) -> (&'static str, f64) {
        self.per_day.map_or(("steps", 1.0), |per_day| ("trading days", per_day.recip()))
    }
}

fn extremes(values: &[f64]) -> [f64; 2] {
    values.iter().fold([f64::MAX, f64::MIN], |[least, most], x| [least.min(*x), most.max(*x)])
}

/// The date of each of [`Dataset::returns`], or of each value of a column; empty if there are none.
pub(crate) fn return_dates(data: &Dataset) -> Vec<Date> {
    match data.column() {
        Some(column) => column.dates().unwrap_or_default().to_vec(),
        None if data.first_and_last().is_none() => Vec::new(),
        None => data.daily().map(|series| series.dates()[1..].to_vec()).unwrap_or_default(),
    }
}

/// A warning of the stretches in which a series does not move.
pub(crate) fn flat_warning(flat: FlatStretches) -> Vec<Warning> {
    let (runs, values, longest) =
        (words::count(flat.count(), "run"), flat.values(), flat.longest());
    Data.when(values > 0, format!("the series is flat, as in a halt, in {runs} ({values} values in all, {longest} in the longest), which can bias the result"))
}

/// Parkinson's variance of each day that has a range.
fn ranges(series: &DailySeries) -> impl Iterator<Item = (Date, f64)> {
    let variances = volcore::DailyVolatility::new(volcore::Estimator::Parkinson).each_day(series);
    series.dates().iter().zip(variances).filter_map(|(date, variance)| Some((*date, variance?)))
}

/// `panel` with the same variance at every time of day, if there are days enough to know the profile.
fn without_profile(panel: ReturnPanel) -> (ReturnPanel, &'static str) {
    let flattened = || {
        IntradayProfile::default().compute(&panel).and_then(|profile| profile.flatten(&panel)).ok()
    };
    match (panel.dates().len() >= 20).then(flattened).flatten() {
        Some(flat) => (flat, " (intraday profile divided out)"),
        None => (panel, ""),
    }
}
