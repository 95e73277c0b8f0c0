use rand::Rng;

use crate::error::{self, Error};
use crate::{Grid, bridge};

/// The steps whose extremes are drawn at a time.
const BATCH: usize = 1 << 16;

/// One simulated path: a log return and a true volatility for each step of its grid.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub(crate) grid: Grid,
    pub(crate) log_returns: Vec<f64>,
    pub(crate) volatility: Vec<f64>,
    /// Each step's `(high, low)` relative to its start, where the model is no diffusion.
    pub(crate) extremes: Option<Vec<(f64, f64)>>,
    /// The price step, as a fraction of the starting price.
    pub(crate) tick: Option<f64>,
}

/// The open, high, low and close of a stretch of a [`Path`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    open: f64,
    high: f64,
    low: f64,
    close: f64,
}

impl Bar {
    /// The first price, which is the close of the bar before.
    pub fn open(&self) -> f64 {
        self.open
    }

    /// The highest price.
    pub fn high(&self) -> f64 {
        self.high
    }

    /// The lowest price.
    pub fn low(&self) -> f64 {
        self.low
    }

    /// The last price.
    pub fn close(&self) -> f64 {
        self.close
    }
}

impl Path {
    pub(crate) fn new(
        grid: Grid,
        log_returns: Vec<f64>,
        volatility: Vec<f64>,
    ) -> Result<Self, Error> {
        check_finite(&log_returns, 0)?;
        Ok(Self::from_checked(grid, log_returns, volatility))
    }

    pub(crate) fn from_checked(grid: Grid, log_returns: Vec<f64>, volatility: Vec<f64>) -> Self {
        Self { grid, log_returns, volatility, extremes: None, tick: None }
    }

    /// The grid on which the path was simulated.
    pub fn grid(&self) -> Grid {
        self.grid
    }

    /// The log return of each step.
    pub fn log_returns(&self) -> &[f64] {
        &self.log_returns
    }

    /// The annualised volatility in force during each step, with any day envelope.
    pub fn volatility(&self) -> &[f64] {
        &self.volatility
    }

    /// The running sum of the log returns, from 0: one value more than there are steps.
    pub fn log_prices(&self) -> Vec<f64> {
        let mut sum = 0.0;
        let sums = self.log_returns.iter().map(|step| {
            sum += step;
            sum
        });
        std::iter::once(0.0).chain(sums).collect()
    }

    /// The prices, from `start`: one value more than there are steps.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `start` is above zero; [`Error::Overflow`] if a price
    /// reaches zero or infinity.
    pub fn prices(&self, start: f64) -> Result<Vec<f64>, Error> {
        error::positive("the starting price", start)?;
        let levels = self.log_prices().into_iter().enumerate();
        levels.map(|(index, level)| self.price(start, level, index.saturating_sub(1))).collect()
    }

    /// The true variance of the log price over each run of `steps` steps, `Σ σ² Δt`, not
    /// annualised. It leaves out jumps and noise.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `steps` divides the length of the path.
    pub fn integrated_variance(&self, steps: usize) -> Result<Vec<f64>, Error> {
        self.check_divides(steps)?;
        let sum_of_squares = |run: &[f64]| run.iter().map(|sigma| sigma * sigma).sum::<f64>();
        let step_years = self.grid.step_years();
        Ok(self.volatility.chunks(steps).map(|run| step_years * sum_of_squares(run)).collect())
    }

    /// Bars of `steps_per_bar` steps each, from the price `start`.
    ///
    /// The high and low are those of the continuous path. Within a step they are drawn from the
    /// exact joint law of a Brownian bridge's extremes at that step's volatility, so one step a
    /// bar is enough when volatility is constant. A [`Kac`](crate::Kac) path knows its own.
    ///
    /// # Errors
    /// As [`Path::prices`] and [`Path::integrated_variance`].
    pub fn bars(
        &self,
        start: f64,
        steps_per_bar: usize,
        rng: &mut impl Rng,
    ) -> Result<Vec<Bar>, Error> {
        error::positive("the starting price", start)?;
        self.check_divides(steps_per_bar)?;
        let root_step = self.grid.step_years().sqrt();
        let mut bars = volnum::large_buffer(self.log_returns.len() / steps_per_bar);
        let (mut level, mut open) = (0.0, self.price(start, 0.0, 0)?);
        let mut drawn = Vec::new();
        for first in (0..self.log_returns.len()).step_by(steps_per_bar) {
            let (mut high, mut low) = (level, level);
            for step in first..first + steps_per_bar {
                let (above, below) = match &self.extremes {
                    Some(extremes) => extremes[step],
                    None => {
                        if step % BATCH == 0 {
                            let steps = step..self.log_returns.len().min(step + BATCH);
                            let (ends, volatility) =
                                (&self.log_returns[steps.clone()], &self.volatility[steps]);
                            drawn = bridge::of_steps(ends, volatility, root_step, rng);
                        }
                        drawn[step % BATCH]
                    }
                };
                high = f64::max(high, level + above);
                low = f64::min(low, level + below);
                level += self.log_returns[step];
            }
            let close = self.price(start, level, first)?;
            let high = self.price(start, high, first)?.max(open).max(close);
            let low = self.price(start, low, first)?.min(open).min(close);
            bars.push(Bar { open, high, low, close });
            open = close;
        }
        Ok(bars)
    }

    fn price(&self, start: f64, level: f64, step: usize) -> Result<f64, Error> {
        let price = start * self.tick.map_or(level.exp(), |tick| on_tick(level.exp(), tick));
        if price.is_normal() { Ok(price) } else { Err(Error::Overflow { step }) }
    }

    fn check_divides(&self, steps: usize) -> Result<(), Error> {
        let divides = self.log_returns.len().checked_rem(steps) == Some(0);
        error::require(
            divides,
            "the steps in a bar",
            steps as f64,
            "a divisor of the path's length",
        )
    }
}

/// The nearest positive multiple of `tick`.
pub(crate) fn on_tick(price: f64, tick: f64) -> f64 {
    (price / tick).round().max(1.0) * tick
}

/// Checks the steps that start at `first_step`. The first pass has no early exit, to vectorise.
pub(crate) fn check_finite(values: &[f64], first_step: usize) -> Result<(), Error> {
    if values.iter().fold(true, |all, value| all & value.is_finite()) {
        return Ok(());
    }
    Err(Error::Overflow { step: first_step + values.iter().take_while(|x| x.is_finite()).count() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_price_goes_to_the_nearest_tick_above_zero() {
        assert_eq!([10.12, 10.13, 0.01].map(|price| on_tick(price, 0.25)), [10.0, 10.25, 0.25]);
    }

    #[test]
    fn an_overflow_names_its_step() {
        assert_eq!(check_finite(&[1.0, 2.0, f64::INFINITY], 10), Err(Error::Overflow { step: 12 }));
    }
}
