use crate::error::{self, Error};

/// The equal time steps of a path. Trading time only: a grid knows no dates and no nights.
///
/// A grid is checked when it is simulated. One call returns at most 200 million steps.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Grid {
    span: Span,
    periods_per_year: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Span {
    Days { days: usize, steps_per_day: usize },
    Years { years: f64, steps: usize },
}

impl Grid {
    /// `days` trading days of `steps_per_day` steps each.
    pub fn days(days: usize, steps_per_day: usize) -> Self {
        Self { span: Span::Days { days, steps_per_day }, periods_per_year: 252.0 }
    }

    /// `steps` steps that last `years` in all.
    pub fn years(years: f64, steps: usize) -> Self {
        Self { span: Span::Years { years, steps }, periods_per_year: 252.0 }
    }

    /// Sets the trading days in a year (default 252).
    pub fn periods_per_year(mut self, days: f64) -> Self {
        self.periods_per_year = days;
        self
    }

    /// The number of steps.
    pub fn steps(&self) -> usize {
        match self.span {
            Span::Days { days, steps_per_day } => days.saturating_mul(steps_per_day),
            Span::Years { steps, .. } => steps,
        }
    }

    /// The steps in a day, for a grid made by [`Grid::days`].
    pub fn steps_per_day(&self) -> Option<usize> {
        match self.span {
            Span::Days { steps_per_day, .. } => Some(steps_per_day),
            Span::Years { .. } => None,
        }
    }

    /// The length of one step, in years.
    pub fn step_years(&self) -> f64 {
        match self.span {
            Span::Days { steps_per_day, .. } => {
                1.0 / (self.periods_per_year * steps_per_day as f64)
            }
            Span::Years { years, steps } => years / steps as f64,
        }
    }

    /// The length of one step, in trading days.
    pub fn step_days(&self) -> f64 {
        self.step_years() * self.periods_per_year
    }

    pub(crate) fn horizon_years(&self) -> f64 {
        self.step_years() * self.steps() as f64
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        error::positive("periods_per_year", self.periods_per_year)?;
        error::require(self.steps() > 0, "the number of steps", self.steps() as f64, "at least 1")?;
        error::within_limit(self.steps() as u128)?;
        error::positive("the length of a step", self.step_years())
    }
}
