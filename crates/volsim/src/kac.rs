use rand::{Rng, RngExt};
use rand_distr::Exp1;

use crate::{Error, Grid, Model, Path, error};

/// A price driven by Kac's telegraph process `ξ`, which moves at the speed `v` and turns round
/// at the times of a Poisson process of rate `λ`. Time is in years.
///
/// A step's log return is `(μ − σ²/2) Δt + σ Δξ`. It is exact, as are the highs and lows, since
/// the turning times themselves are drawn. Once the first direction is forgotten, `Δξ` has the
/// variance `(v²/λ)(Δt − (1 − e^(−2λΔt)) / (2λ))`. The path's volatility is the long-run value
/// `σ v / √λ`, which returns over less than `1/λ` do not reach.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Kac {
    rate: f64,
    speed: f64,
    volatility: f64,
    drift: f64,
    random_start: bool,
}

impl Kac {
    /// A process with `λ = rate` turns a year and `v = speed`. It starts upward, with `σ = 1`
    /// and `μ = 0`. A path may hold a billion turns at most.
    pub fn new(rate: f64, speed: f64) -> Self {
        Self { rate, speed, volatility: 1.0, drift: 0.0, random_start: false }
    }

    /// Sets `σ`.
    pub fn volatility(mut self, volatility: f64) -> Self {
        self.volatility = volatility;
        self
    }

    /// Sets `μ`, per year.
    pub fn drift(mut self, drift: f64) -> Self {
        self.drift = drift;
        self
    }

    /// Starts up or down with equal chances, which makes the returns stationary.
    pub fn random_start(mut self) -> Self {
        self.random_start = true;
        self
    }
}

impl Model for Kac {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        error::positive("the rate of turning", self.rate)?;
        error::not_negative("speed", self.speed)?;
        error::not_negative("volatility", self.volatility)?;
        error::finite("drift", self.drift)?;
        let turns = self.rate * grid.horizon_years();
        error::require(turns <= 1e9, "the expected number of turns", turns, "at most a billion")?;

        let trend = self.drift - 0.5 * self.volatility.powi(2);
        let mut velocity = self.volatility * self.speed;
        if self.random_start && rng.random() {
            velocity = -velocity;
        }
        let mut until_turn = rng.sample::<f64, _>(Exp1) / self.rate;
        let mut one_step = || {
            let (mut left, mut level, mut high, mut low) = (grid.step_years(), 0.0, 0.0, 0.0);
            loop {
                level += (trend + velocity) * until_turn.min(left);
                (high, low) = (f64::max(high, level), f64::min(low, level));
                if until_turn > left {
                    until_turn -= left;
                    return (level, (high, low));
                }
                left -= until_turn;
                velocity = -velocity;
                until_turn = rng.sample::<f64, _>(Exp1) / self.rate;
            }
        };
        let (log_returns, extremes) = (0..grid.steps()).map(|_| one_step()).unzip();
        let long_run = self.volatility * self.speed / self.rate.sqrt();
        let path = Path::new(grid, log_returns, vec![long_run; grid.steps()])?;
        Ok(Path { extremes: Some(extremes), ..path })
    }
}
