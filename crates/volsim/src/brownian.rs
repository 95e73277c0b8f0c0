use rand::Rng;

use crate::kernels::normals;
use crate::{Error, Grid, Model, Path, error};

/// Geometric Brownian motion, `dS = μ S dt + σ S dW`, with time in years.
///
/// A step's log return is `(μ − σ²/2) Δt + σ √Δt ε`, which is exact on any grid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct GeometricBrownian {
    volatility: f64,
    drift: f64,
}

impl GeometricBrownian {
    /// A model with the annualised volatility `σ`, and no drift.
    pub fn new(volatility: f64) -> Self {
        Self { volatility, drift: 0.0 }
    }

    /// Sets `μ`, the expected rate of return per year.
    pub fn drift(mut self, drift: f64) -> Self {
        self.drift = drift;
        self
    }
}

impl Model for GeometricBrownian {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        error::not_negative("volatility", self.volatility)?;
        error::finite("drift", self.drift)?;
        let mean = (self.drift - 0.5 * self.volatility.powi(2)) * grid.step_years();
        let std_dev = self.volatility * grid.step_years().sqrt();
        let mut log_returns = normals(rng, grid.steps());
        log_returns.iter_mut().for_each(|shock| *shock = mean + std_dev * *shock);
        Path::new(grid, log_returns, vec![self.volatility; grid.steps()])
    }
}

/// A driftless log price whose volatility changes linearly: `dX = (σ₀ + m t) dW`, `t` in years.
///
/// By default each step takes the volatility at its midpoint, which understates the variance of
/// a step of length `l` by `m² l³ / 12`. [`LinearVolatility::by_time_change`] is exact.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct LinearVolatility {
    start: f64,
    slope: f64,
    time_change: bool,
}

impl LinearVolatility {
    /// A model that starts at the volatility `σ₀` and gains `m = slope` a year. The volatility
    /// must not fall below zero on the grid.
    pub fn new(start: f64, slope: f64) -> Self {
        Self { start, slope, time_change: false }
    }

    /// Reads a standard Brownian motion on the clock `D(t) = σ₀² t + σ₀ m t² + m² t³ / 3`.
    pub fn by_time_change(mut self) -> Self {
        self.time_change = true;
        self
    }

    /// The root mean square volatility from `from` to `to`: `√((D(to) − D(from)) / (to − from))`,
    /// with the difference divided out so that short steps lose no digits.
    fn clock_volatility(&self, from: f64, to: f64) -> f64 {
        let (first, last) = (self.start + self.slope * from, self.start + self.slope * to);
        ((first * first + first * last + last * last) / 3.0).sqrt()
    }
}

impl Model for LinearVolatility {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        error::not_negative("the starting volatility", self.start)?;
        error::finite("slope", self.slope)?;
        let last = self.start + self.slope * grid.horizon_years();
        error::require(last >= -1e-12 * self.start, "the final volatility", last, "at least zero")?;
        let length = grid.step_years();
        let at_step = |step: usize| {
            let from = step as f64 * length;
            if self.time_change {
                self.clock_volatility(from, from + length)
            } else {
                self.start + self.slope * (from + 0.5 * length)
            }
        };
        let volatility: Vec<f64> = (0..grid.steps()).map(at_step).collect();
        let mut log_returns = normals(rng, grid.steps());
        for (shock, sigma) in log_returns.iter_mut().zip(&volatility) {
            *shock *= sigma * length.sqrt();
        }
        Path::new(grid, log_returns, volatility)
    }
}
