//! The interface that every model has.

use rayon::prelude::*;
use volnum::Estimate;

use crate::error::require_days;
use crate::filter::Recursive;
use crate::garch::BACKCAST_DAYS;
use crate::{Error, History};

/// A way to forecast daily variance. Implement it, and a model can join a
/// [`Backtest`](crate::Backtest).
pub trait Model: Send + Sync {
    /// A short name, such as `garch`.
    fn name(&self) -> String;

    /// Learns from `history`, for forecasts of up to `horizon` days.
    ///
    /// # Errors
    /// If the history is too short, constant, or lacks a series that the model needs.
    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error>;
}

/// A model with its parameters set.
pub trait Fitted: Send + Sync {
    /// The expected variance on each of the `horizon` days after `history`, which may run later
    /// than the one that was fitted.
    ///
    /// # Errors
    /// If the history is too short or lacks a series, or the horizon is longer than was fitted.
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error>;

    /// Which variance is forecast.
    fn target(&self) -> Target;

    /// The parameters, and the health of the fit.
    fn summary(&self) -> Summary {
        Summary::default()
    }

    /// [`forecast`](Self::forecast), with an interval that holds each day's variance 95% of the
    /// time. By default that is the day's measure, and the interval comes from the ratios of
    /// outcome to forecast over the last 2000 days.
    ///
    /// # Errors
    /// As `forecast`, or if the history is too short to give 40 such ratios.
    fn intervals(
        &self,
        history: History<'_>,
        horizon: usize,
        _seed: u64,
    ) -> Result<Vec<Estimate>, Error> {
        empirical_intervals(self, history, horizon)
    }

    #[doc(hidden)]
    fn recursive(&self) -> Option<&dyn Recursive> {
        None
    }
}

/// The forecast, with the spread of the past ratios of outcome to forecast.
pub(crate) fn empirical_intervals<F: Fitted + ?Sized>(
    fitted: &F,
    history: History<'_>,
    horizon: usize,
) -> Result<Vec<Estimate>, Error> {
    let expected = checked_forecast(fitted, history, horizon)?;
    let needed = WARM_UP + 40 + horizon;
    require_days("a forecast's interval", needed, history.days())?;
    let (past, outcomes) = (Replay::of(fitted, history, horizon)?, history.outcomes());
    let interval = |(step, expected): (usize, f64)| {
        let later = past.paths.iter().zip(&outcomes[past.first + step..]);
        let draws: Vec<f64> =
            later.map(|(path, outcome)| expected * outcome / path[step]).collect();
        Estimate::from_draws(expected, &draws)
    };
    Ok(expected.into_iter().enumerate().map(interval).collect())
}

/// The variance that a model forecasts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// That of the close-to-close return, which covers the night.
    Returns,
    /// The history's daily measure, which covers the night only if the measure does.
    Measure,
    /// Something in proportion to variance, on a scale of its own.
    Other,
}

/// What a fit found, and whether it can be trusted.
#[derive(Clone, Debug)]
pub struct Summary {
    pub(crate) parameters: Vec<(String, Estimate)>,
    pub(crate) log_likelihood: Option<f64>,
    pub(crate) persistence: Option<f64>,
    pub(crate) at_bound: Vec<String>,
    pub(crate) converged: bool,
}

impl Default for Summary {
    fn default() -> Self {
        let (parameters, at_bound) = (Vec::new(), Vec::new());
        Self { parameters, log_likelihood: None, persistence: None, at_bound, converged: true }
    }
}

impl Summary {
    /// Adds a parameter.
    #[must_use]
    pub fn with_parameter(mut self, name: impl Into<String>, estimate: Estimate) -> Self {
        self.parameters.push((name.into(), estimate));
        self
    }

    /// The parameters by name. One that is on a bound, or that the data do not determine, has NaN
    /// for its standard error and interval.
    pub fn parameters(&self) -> &[(String, Estimate)] {
        &self.parameters
    }

    /// One parameter.
    pub fn parameter(&self, name: &str) -> Option<Estimate> {
        self.parameters.iter().find(|(known, _)| known == name).map(|(_, estimate)| *estimate)
    }

    /// The log-likelihood of the series that the model describes: returns, the measure, or its
    /// logarithm. Only models of the same series can be compared by it.
    pub fn log_likelihood(&self) -> Option<f64> {
        self.log_likelihood
    }

    /// The share of a shock that lasts another day.
    pub fn persistence(&self) -> Option<f64> {
        self.persistence
    }

    /// Whether forecasts settle at a long-run level.
    pub fn stationary(&self) -> bool {
        self.persistence.is_none_or(|persistence| persistence.abs() < 1.0)
    }

    /// The parameters that stopped on a bound.
    pub fn at_bound(&self) -> &[String] {
        &self.at_bound
    }

    /// Whether the gradient puts the likelihood's maximum within a tenth of a standard error of the fit.
    pub fn converged(&self) -> bool {
        self.converged
    }
}

/// The days that a model is given before its first forecast is used.
pub(crate) const WARM_UP: usize = 22;

/// The days that a filter needs to forget where it started.
pub(crate) const MEMORY: usize = 750;

/// A forecast that is known to have the right length and usable values.
pub(crate) fn checked_forecast<F: Fitted + ?Sized>(
    fitted: &F,
    history: History<'_>,
    horizon: usize,
) -> Result<Vec<f64>, Error> {
    volnum::interrupt::checkpoint();
    checked(fitted.forecast(history, horizon)?, horizon, history.start() + history.days())
}

/// A forecast from after so many `days`, if it is usable.
pub(crate) fn checked(path: Vec<f64>, horizon: usize, days: usize) -> Result<Vec<f64>, Error> {
    let usable = path.len() == horizon && path.iter().all(|v| (1e-200..1e200).contains(v));
    if usable { Ok(path) } else { Err(Error::BadForecast { days }) }
}

/// The forecasts that fixed parameters would have given before each of a history's last days.
pub(crate) struct Replay {
    /// The day that the first path starts on.
    pub(crate) first: usize,
    pub(crate) paths: Vec<Vec<f64>>,
}

impl Replay {
    pub(crate) const MOST_DAYS: usize = 2000;

    pub(crate) fn of<F: Fitted + ?Sized>(
        fitted: &F,
        history: History<'_>,
        horizon: usize,
    ) -> Result<Self, Error> {
        let first = history.days().saturating_sub(Self::MOST_DAYS + horizon).max(WARM_UP);
        // GARCH starts from its first returns, so one pass would let the earliest days see ahead.
        let settled = match fitted.target() {
            Target::Returns => BACKCAST_DAYS.min(history.days()).max(first),
            _ => first,
        };
        let early = |day| checked_forecast(fitted, history.slice(0..day), horizon);
        let mut paths = (first..settled).map(early).collect::<Result<Vec<_>, _>>()?;
        paths.extend(Self::since(fitted, history, settled, horizon)?.paths);
        Ok(Self { first, paths })
    }

    pub(crate) fn since<F: Fitted + ?Sized>(
        fitted: &F,
        history: History<'_>,
        first: usize,
        horizon: usize,
    ) -> Result<Self, Error> {
        let paths: Vec<_> = match fitted.recursive() {
            Some(fit) => {
                let paths = fit.replay(history, first, horizon)?.into_iter();
                let days = history.start() + first..;
                paths.zip(days).map(|(path, days)| checked(path, horizon, days)).collect()
            }
            None => {
                let path = |day| checked_forecast(fitted, history.before(day, MEMORY), horizon);
                (first..history.days()).into_par_iter().map(path).collect()
            }
        };
        Ok(Self { first, paths: paths.into_iter().collect::<Result<_, _>>()? })
    }
}

/// Each day's variance as it was forecast the day before, and each return in units of its root.
///
/// The parameters are those of the one fit, which may have seen these days. For forecasts that no
/// later day has touched, run a [`Backtest`](crate::Backtest).
#[derive(Clone, Debug)]
pub struct InSample {
    first_day: usize,
    variances: Vec<f64>,
    residuals: Vec<f64>,
}

impl InSample {
    /// Runs `fitted` through `history`.
    ///
    /// # Errors
    /// As [`Fitted::forecast`].
    pub fn of(fitted: &dyn Fitted, history: History<'_>) -> Result<Self, Error> {
        let (first_day, mean) =
            fitted.recursive().map_or((WARM_UP, 0.0), |fit| (fit.warm_up(), fit.mean()));
        let past = Replay::since(fitted, history, first_day, 1)?;
        let variances: Vec<f64> = past.paths.iter().map(|path| path[0]).collect();
        let returns = history.slice(first_day..history.days()).returns().unwrap_or_default();
        let residuals = returns.iter().zip(&variances).map(|(r, v)| (r - mean) / v.sqrt());
        Ok(Self { first_day, residuals: residuals.collect(), variances })
    }

    /// The first day with a forecast, from 0. A model of a measure needs a month before it.
    pub fn first_day(&self) -> usize {
        self.first_day
    }

    /// The forecast variance of each day from that one on.
    pub fn variances(&self) -> &[f64] {
        &self.variances
    }

    /// Each of those days' return, less any fitted mean, over the root of its forecast. It is empty
    /// if the history has no returns.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }
}
