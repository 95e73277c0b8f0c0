//! Realized measures, day by day.

use jiff::civil::Date;
use volnum::{Estimate, stats};

use crate::{Error, Interval, RealizedMethod, TradingDays};

/// Applies a [`RealizedMethod`] to each trading day. The default is the plain 5-minute sum within
/// the session.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Realized {
    method: RealizedMethod,
    every: Interval,
    overnight: bool,
}

impl Default for Realized {
    fn default() -> Self {
        Self { method: RealizedMethod::Plain, every: Interval::FIVE_MINUTES, overnight: false }
    }
}

impl Realized {
    /// Sets the formula.
    pub fn method(mut self, method: RealizedMethod) -> Self {
        self.method = method;
        self
    }

    /// Sets the spacing of the sampled prices. For a method that uses every price, it is the
    /// length of the sparse returns.
    pub fn every(mut self, interval: Interval) -> Self {
        self.every = interval;
        self
    }

    /// Adds the squared returns across the night before and across any break, which gives the
    /// variance from close to close. The first day has no night before it, and is left out.
    pub fn overnight(mut self, overnight: bool) -> Self {
        self.overnight = overnight;
        self
    }

    /// The variance of each day.
    ///
    /// # Errors
    /// If the interval does not fit the bars, or no day has enough returns.
    pub fn compute(&self, days: &TradingDays<'_>) -> Result<RealizedSeries, Error> {
        let grid = days.returns(self.every)?;
        let nights = if self.overnight { days.overnight_returns() } else { Vec::new() };
        let mut series =
            RealizedSeries { dates: Vec::new(), variances: Vec::new(), too_short: Vec::new() };
        let mut shortage = Error::TooShort { method: "whole-day variance", needed: 2, found: 1 };
        for (index, day) in days.iter().enumerate().skip(usize::from(self.overnight)) {
            let sparse = grid.day(index);
            let within = if self.method.uses_every_price() {
                let all = day.log_returns();
                self.method.variance(
                    &all,
                    (all.len() as f64 / sparse.len().max(1) as f64).round() as usize,
                )
            } else {
                self.method.variance(&sparse, 1)
            };
            match within {
                Ok(within) => {
                    let gaps = self
                        .overnight
                        .then(|| [day.break_returns(), vec![nights[index - 1]]].concat());
                    series.dates.push(day.date());
                    series.variances.push(self.with_gaps(within, &gaps.unwrap_or_default()));
                }
                Err(error) => {
                    series.too_short.push(day.date());
                    shortage = error;
                }
            }
        }
        if series.dates.is_empty() { Err(shortage) } else { Ok(series) }
    }

    fn with_gaps(&self, within: Estimate, gaps: &[f64]) -> Estimate {
        let counts = |gap: &&f64| match self.method {
            RealizedMethod::Downside => **gap < 0.0,
            RealizedMethod::Upside => **gap > 0.0,
            _ => true,
        };
        let extra: f64 = gaps.iter().filter(counts).map(|gap| gap * gap).sum();
        Estimate::with_interval(
            within.value() + extra,
            within.std_error(),
            within.low() + extra,
            within.high() + extra,
        )
    }
}

/// Each day's variance, not annualised.
#[derive(Clone, Debug)]
pub struct RealizedSeries {
    dates: Vec<Date>,
    variances: Vec<Estimate>,
    too_short: Vec<Date>,
}

impl RealizedSeries {
    /// The days that have a variance.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// Each day's variance, with its interval.
    pub fn estimates(&self) -> &[Estimate] {
        &self.variances
    }

    /// Each day's variance alone.
    pub fn values(&self) -> Vec<f64> {
        self.variances.iter().map(Estimate::value).collect()
    }

    /// The days left out because they have too few returns for the method.
    pub fn too_short(&self) -> &[Date] {
        &self.too_short
    }

    /// The mean variance of these days. Its error is that of measuring them, and says nothing of
    /// other days. Against the sampling interval, it is the *signature plot*.
    pub fn mean(&self) -> Estimate {
        let errors: Vec<f64> = self.variances.iter().map(Estimate::std_error).collect();
        Estimate::new(
            stats::mean(&self.values()),
            stats::dot(&errors, &errors).sqrt() / errors.len() as f64,
        )
    }
}
