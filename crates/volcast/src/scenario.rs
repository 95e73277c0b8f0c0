//! Paths onward from the last day of a history.

use rand::RngExt;
use volnum::{Stream, stats};

use crate::error::{require_days, require_setting};
use crate::filter::{Day, Filter, filtered};
use crate::model::{Replay, WARM_UP, checked, checked_forecast};
use crate::{Error, Fitted, History, Target};

/// One simulated future, from [`SavedModel::simulate`](crate::SavedModel::simulate).
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    returns: Vec<f64>,
    volatilities: Vec<f64>,
}

impl Scenario {
    /// Each day's log return from close to close, or from the open where the model has no other.
    pub fn returns(&self) -> &[f64] {
        &self.returns
    }

    /// The standard deviation of each of those returns, given the path before it. It is not
    /// annualised.
    pub fn volatilities(&self) -> &[f64] {
        &self.volatilities
    }
}

/// A past day in units of the forecast that was made of it.
struct Shock {
    /// What the model reads.
    day: Day,
    /// The return from close to close.
    whole_day: f64,
}

/// Filtered historical simulation: each day repeats a past one, on the scale of its own forecast.
pub(crate) struct Simulator {
    filter: Box<dyn Filter>,
    shocks: Vec<Shock>,
    mean: f64,
    /// The deviation of the whole-day shocks, where the model forecasts another variance.
    std_dev: f64,
    /// What the regressors multiply the variance of each of the first days by.
    corrections: Vec<f64>,
}

impl Simulator {
    pub(crate) fn new(
        fitted: &dyn Fitted,
        history: History<'_>,
        horizon: usize,
    ) -> Result<Self, Error> {
        const METHOD: &str = "a scenario";
        let fit = fitted.recursive().ok_or(Error::Unsupported("simulated"))?;
        if let Some(base) = fit.uncorrected() {
            let [with, without] = [fitted, base].map(|fit| checked_forecast(fit, history, horizon));
            let corrections = with?.iter().zip(without?).map(|(a, b)| a / b).collect();
            return Ok(Self { corrections, ..Self::new(base, history, horizon)? });
        }
        let missing = Error::Missing { method: METHOD, series: "daily returns" };
        let returns = history.returns_at_risk().ok_or(missing)?;
        require_days(METHOD, WARM_UP + 20, history.days())?;
        let (past, mean) = (Replay::of(fitted, history, 1)?, fit.mean());
        let shock = |(place, path): (usize, &Vec<f64>)| {
            let (day, expected) = (history.day(place), path[0]);
            let day = Day {
                log_return: (day.log_return - mean) / expected.sqrt(),
                variance: day.variance / expected,
                quarticity: day.quarticity / expected.powi(2),
            };
            Shock { day, whole_day: (returns[place] - mean) / expected.sqrt() }
        };
        let mut shocks: Vec<Shock> = (past.first..).zip(&past.paths).map(shock).collect();
        // The shocks get the mean square that the model gives them, so paths agree with forecasts.
        let size = |shock: &Shock| match fitted.target() {
            Target::Measure => shock.day.variance,
            _ => shock.day.log_return.powi(2),
        };
        let excess = stats::mean(&shocks.iter().map(size).collect::<Vec<_>>());
        if excess <= 0.0 {
            return Err(Error::Constant { method: METHOD });
        }
        for shock in &mut shocks {
            shock.day = scaled(shock.day, excess.recip(), 0.0);
            shock.whole_day /= excess.sqrt();
        }
        let whole_days: Vec<f64> = shocks.iter().map(|shock| shock.whole_day).collect();
        let (filter, std_dev) = (filtered(fit, history, 1)?, stats::root_mean_square(&whole_days));
        Ok(Self { filter, shocks, mean, std_dev, corrections: Vec::new() })
    }

    pub(crate) fn paths(
        &self,
        days: usize,
        paths: usize,
        seed: u64,
    ) -> Result<Vec<Scenario>, Error> {
        let size = days as f64 * paths as f64;
        let valid = (1.0..=1e8).contains(&size);
        require_setting(valid, "days times paths", size, "from 1 to 100 million")?;
        volnum::replicate(seed, paths, |_, stream| self.path(days, stream)).into_iter().collect()
    }

    fn path(&self, days: usize, stream: &mut Stream) -> Result<Scenario, Error> {
        let mut filter = self.filter.fork();
        let (mut returns, mut volatilities) = (Vec::with_capacity(days), Vec::with_capacity(days));
        for step in 0..days {
            let variance = checked(filter.forecast(1), 1, step)?[0];
            let shock = &self.shocks[stream.random_range(0..self.shocks.len())];
            filter.observe(scaled(shock.day, variance, self.mean));
            let root = (variance * self.corrections.get(step).unwrap_or(&1.0)).sqrt();
            returns.push(self.mean + root * shock.whole_day);
            volatilities.push(root * self.std_dev);
        }
        Ok(Scenario { returns, volatilities })
    }
}

/// `day` with its variance multiplied by `factor`, and `mean` added to its return.
fn scaled(day: Day, factor: f64, mean: f64) -> Day {
    Day {
        log_return: mean + day.log_return * factor.sqrt(),
        variance: day.variance * factor,
        quarticity: day.quarticity * factor * factor,
    }
}
