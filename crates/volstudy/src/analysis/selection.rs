//! Which series an analysis of memory or distribution looks at.

use std::f64::consts::FRAC_PI_2;

use volcore::{DailySeries, Interval, IntradayProfile, ReturnPanel, TradingDays};
use volio::{Aspect, Content, Dataset};
use volnum::stats;

use crate::{Error, words};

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
pub(crate) struct Selected {
    pub(crate) values: Vec<f64>,
    /// What the values are, to stand in a sentence: `daily Parkinson volatility`.
    pub(crate) name: String,
    /// `None` for a raw column.
    pub(crate) of: Option<Of>,
    /// Values in a trading day; `None` where a value is not a day or part of one.
    pub(crate) per_day: Option<f64>,
    /// How many squared returns lie behind one volatility, if it is a realized one.
    pub(crate) returns_per_value: Option<f64>,
    pub(crate) warnings: Vec<String>,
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
            let mut raw = Self::plain(column.values().to_vec(), "the raw column", None);
            raw.warnings = data.warnings(&[]);
            return Ok(raw);
        }
        let of = of.unwrap_or(default);
        let of_returns = matches!(of, Of::Returns | Of::AbsReturns);
        let year = data.periods_per_year().get();
        let daily = super::periods_are_days(data).then_some(1.0);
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
            _ if of_returns => Self::plain(data.returns()?, "returns", daily),
            Content::Variances(column) => {
                let volatility = column.values().iter().map(|variance| (variance * year).sqrt());
                Self::plain(volatility.collect(), "volatility", daily)
            }
            Content::Daily(series) if ranges(series).count() * 2 > series.len() => {
                uses = vec![Aspect::Ranges];
                Self::parkinson(series, year, daily)
            }
            _ => {
                let sizes =
                    data.returns()?.iter().map(|r| r.abs() * (FRAC_PI_2 * year).sqrt()).collect();
                Self::plain(sizes, "volatility from absolute returns", daily)
            }
        };
        selected.warnings.splice(0..0, data.warnings(&uses));
        Ok(selected.transformed(of))
    }

    fn plain(values: Vec<f64>, name: impl Into<String>, per_day: Option<f64>) -> Self {
        Self {
            values,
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
                self.values = self
                    .values
                    .iter()
                    .filter(|value| **value > 0.0)
                    .map(|value| value.ln())
                    .collect();
                self.name = format!("the logarithm of {}", self.name);
            }
            _ => {}
        }
        let zeros = all - self.values.len();
        if zeros > 0 {
            self.warnings.push(format!("{zeros} of {all} volatilities are zero, as in a halt, and are left out: zero has no logarithm"));
        }
        Self { of: Some(of), ..self }
    }

    fn parkinson(series: &DailySeries, year: f64, per_day: Option<f64>) -> Self {
        let values: Vec<f64> = ranges(series).map(|variance| (variance * year).sqrt()).collect();
        let lacking = series.len() - values.len();
        let mut selected = Self::plain(values, "daily Parkinson volatility", per_day);
        if lacking > 0 {
            let days = words::count(lacking, "day");
            selected.warnings.push(format!(
                "left out {days} without a high and a low; --of abs-returns uses every close"
            ));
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
            return Ok(Self::plain(days.daily().log_returns(), "daily returns", Some(1.0)));
        }
        let panel = days.returns(every)?.without_short_slots();
        let (panel, suffix) = if of == Of::Returns { (panel, "") } else { without_profile(panel) };
        Ok(Self::plain(
            panel.observed(),
            format!("{every} returns{suffix}"),
            Some(panel.slots().len() as f64),
        ))
    }

    /// The realized volatility of blocks of one-minute returns, or of whole days.
    fn blocks(days: &TradingDays<'_>, every: Option<Interval>, year: f64) -> Result<Self, Error> {
        let step = days.fitting_interval(Interval::MINUTE);
        let block = every
            .map_or(if step.minutes() <= 5.0 { 30.0 } else { f64::INFINITY }, Interval::minutes);
        if block >= days.session().minutes() {
            let step = days.fitting_interval(Interval::FIVE_MINUTES);
            let variances = volcore::Realized::default().every(step).compute(days)?.values();
            let values = variances.iter().map(|variance| (variance * year).sqrt()).collect();
            let returns_per_value = Some(days.session().minutes() / step.minutes());
            return Ok(Self {
                returns_per_value,
                ..Self::plain(values, "daily realized volatility", Some(1.0))
            });
        }
        let length = (block / step.minutes()).round().max(1.0) as usize;
        let (panel, suffix) = without_profile(days.returns(step)?.without_short_slots());
        let slots = panel.slots().len() as f64;
        let volatility =
            |returns: &[f64]| (stats::dot(returns, returns) / length as f64 * slots * year).sqrt();
        let values = (0..panel.dates().len()).flat_map(|day| {
            panel.day(day).chunks_exact(length).map(volatility).collect::<Vec<_>>()
        });
        let name = format!("{}-minute realized volatility{suffix}", length as f64 * step.minutes());
        let per_day = Some((slots / length as f64).floor());
        Ok(Self {
            returns_per_value: Some(length as f64),
            ..Self::plain(values.collect(), name, per_day)
        })
    }

    /// The unit of a lag or a scale, and how many of it one step is.
    pub(crate) fn unit(&self) -> (&'static str, f64) {
        self.per_day.map_or(("steps", 1.0), |per_day| ("trading days", per_day.recip()))
    }
}

/// Parkinson's variance of each day that has a range.
fn ranges(series: &DailySeries) -> impl Iterator<Item = f64> {
    volcore::DailyVolatility::new(volcore::Estimator::Parkinson)
        .each_day(series)
        .into_iter()
        .flatten()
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
