//! The interface that every model has.

use rayon::prelude::*;
use volnum::Estimate;

use crate::error::require_days;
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
        let expected = checked_forecast(self, history, horizon)?;
        let needed = WARM_UP + 40 + horizon;
        require_days("a forecast's interval", needed, history.days())?;
        let (past, outcomes) = (Replay::of(self, history, horizon)?, history.outcomes());
        let interval = |(step, expected): (usize, f64)| {
            let later = past.paths.iter().zip(&outcomes[past.first + step..]);
            let draws: Vec<f64> =
                later.map(|(path, outcome)| expected * outcome / path[step]).collect();
            Estimate::from_draws(expected, &draws)
        };
        Ok(expected.into_iter().enumerate().map(interval).collect())
    }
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
    let path = fitted.forecast(history, horizon)?;
    let usable = path.len() == horizon && path.iter().all(|v| (1e-200..1e200).contains(v));
    if usable {
        Ok(path)
    } else {
        Err(Error::BadForecast { days: history.start() + history.days() })
    }
}

/// The forecasts that fixed parameters would have given before each of a history's last days.
pub(crate) struct Replay {
    /// The day that the first path starts on.
    pub(crate) first: usize,
    pub(crate) paths: Vec<Vec<f64>>,
}

impl Replay {
    const MOST_DAYS: usize = 2000;

    pub(crate) fn of<F: Fitted + ?Sized>(
        fitted: &F,
        history: History<'_>,
        horizon: usize,
    ) -> Result<Self, Error> {
        let first = history.days().saturating_sub(Self::MOST_DAYS + horizon).max(WARM_UP);
        let path = |day| checked_forecast(fitted, history.before(day, MEMORY), horizon);
        let paths: Vec<_> = (first..history.days()).into_par_iter().map(path).collect();
        Ok(Self { first, paths: paths.into_iter().collect::<Result<_, _>>()? })
    }
}
