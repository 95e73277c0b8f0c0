//! What this crate's own models can do beyond [`Fitted`]: take one day at a time, and be saved.

use crate::model::{MEMORY, WARM_UP};
use crate::saved::Parameters;
use crate::{Error, Fitted, History};

/// One day of a [`History`]. NaN stands for a series that it lacks.
#[derive(Clone, Copy, Debug)]
pub struct Day {
    pub(crate) log_return: f64,
    pub(crate) variance: f64,
    pub(crate) quarticity: f64,
}

/// A fitted model, with all that it remembers of the days that it has seen.
pub trait Filter: Send + Sync {
    fn observe(&mut self, day: Day);

    /// The expected variance on each of the next days, at most as many as the filter was made for.
    fn forecast(&self, horizon: usize) -> Vec<f64>;

    /// A copy that goes on by itself.
    fn fork(&self) -> Box<dyn Filter>;
}

/// A fit of one of this crate's models.
pub trait Recursive: Fitted {
    /// The filter before the first day of `history`, once that is known to have what it reads.
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error>;

    /// What must be saved to go on after `history`.
    fn parameters(&self, history: History<'_>) -> Parameters;

    /// The days that the filter must see before its first forecast.
    fn warm_up(&self) -> usize {
        WARM_UP
    }

    /// The last days that can still change a digit of the forecast.
    fn memory(&self) -> usize {
        MEMORY
    }

    /// The expected return.
    fn mean(&self) -> f64 {
        0.0
    }

    /// The model that the filter follows, if regressors correct its forecasts.
    fn uncorrected(&self) -> Option<&dyn Fitted> {
        None
    }

    /// The forecasts made before each day of `history` from the day `first` on, in one pass.
    fn replay(
        &self,
        history: History<'_>,
        first: usize,
        horizon: usize,
    ) -> Result<Vec<Vec<f64>>, Error> {
        let seen = history.slice(first.saturating_sub(MEMORY)..history.days());
        let mut filter = self.filter(seen, horizon)?;
        let mut paths = Vec::with_capacity(history.days().saturating_sub(first));
        for (place, day) in (seen.start() - history.start()..).zip(seen.each_day()) {
            if place >= first {
                paths.push(filter.forecast(horizon));
            }
            filter.observe(day);
        }
        Ok(paths)
    }
}

/// The filter after the last day of `history`.
pub(crate) fn filtered(
    fit: &(impl Recursive + ?Sized),
    history: History<'_>,
    horizon: usize,
) -> Result<Box<dyn Filter>, Error> {
    let recent = history.before(history.days(), fit.memory());
    let mut filter = fit.filter(recent, horizon)?;
    recent.each_day().for_each(|day| filter.observe(day));
    Ok(filter)
}
