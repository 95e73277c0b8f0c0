use rand::{Rng, RngExt};
use rand_distr::{ChiSquared, Exp1, StandardNormal};

use crate::kernels::normals;
use crate::path::{check_finite, on_tick};
use crate::{Error, Path, error};

/// What real prices have and a diffusion lacks: fat tails, jumps, noise and price ticks.
///
/// Apply it to any [`Path`] to see how an estimator fares outside its own model. The effects
/// come in that order, each is off by default, and the path's true volatility is left as it was.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Frictions {
    degrees_of_freedom: Option<f64>,
    jumps: Option<(f64, f64)>,
    noise: Option<f64>,
    tick: Option<f64>,
}

impl Frictions {
    /// Turns normal shocks into Student's t of the same variance, with `d` degrees of freedom
    /// (above 2): each return, with its small drift, is multiplied by `√((d − 2) / χ²_d)`.
    pub fn student_t(mut self, degrees_of_freedom: f64) -> Self {
        self.degrees_of_freedom = Some(degrees_of_freedom);
        self
    }

    /// Adds jumps at Poisson times, `per_day` of them in a trading day on average. A jump in the
    /// log price is normal, with mean zero and the deviation `std_dev`.
    pub fn jumps(mut self, per_day: f64, std_dev: f64) -> Self {
        self.jumps = Some((per_day, std_dev));
        self
    }

    /// Adds an independent normal error of deviation `std_dev` to every log price.
    pub fn noise(mut self, std_dev: f64) -> Self {
        self.noise = Some(std_dev);
        self
    }

    /// Rounds prices to multiples of a tick, given as a fraction of the starting price: 0.25 on
    /// an index at 2500 is `1e-4`. Returns within a tick are then exactly zero.
    pub fn tick(mut self, fraction: f64) -> Self {
        self.tick = Some(fraction);
        self
    }

    /// The path as it would be observed.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] for a setting out of range, and [`Error::Overflow`] if the
    /// result is not finite.
    pub fn apply(&self, mut path: Path, rng: &mut impl Rng) -> Result<Path, Error> {
        let returns = &mut path.log_returns;
        if let Some(degrees) = self.degrees_of_freedom {
            let valid = degrees > 2.0 && degrees.is_finite();
            let law =
                ChiSquared::new(degrees).ok().filter(|_| valid).ok_or(Error::InvalidSetting {
                    name: "the degrees of freedom",
                    value: degrees,
                    expected: "finite and above 2",
                })?;
            returns.iter_mut().for_each(|step| *step *= ((degrees - 2.0) / rng.sample(law)).sqrt());
        }
        if let Some((per_day, std_dev)) = self.jumps {
            error::not_negative("jumps per day", per_day)?;
            error::not_negative("the deviation of a jump", std_dev)?;
            let per_step = per_day * path.grid.step_days();
            error::require(per_step <= 100.0, "jumps per step", per_step, "at most 100")?;
            let mut position = rng.sample::<f64, _>(Exp1) / per_step;
            while position < returns.len() as f64 {
                returns[position as usize] += std_dev * rng.sample::<f64, _>(StandardNormal);
                position += rng.sample::<f64, _>(Exp1) / per_step;
            }
        }
        if let Some(std_dev) = self.noise {
            error::not_negative("the deviation of the noise", std_dev)?;
            let errors = normals(rng, returns.len() + 1);
            for (step, pair) in returns.iter_mut().zip(errors.windows(2)) {
                *step += std_dev * (pair[1] - pair[0]);
            }
        }
        if let Some(tick) = self.tick {
            let range = "between 1e-12 and 1 times the starting price";
            error::require((1e-12..=1.0).contains(&tick), "the tick", tick, range)?;
            let (mut level, mut previous) = (0.0, 1.0);
            for step in returns.iter_mut() {
                level += *step;
                let price = on_tick(f64::exp(level), tick);
                (*step, previous) = ((price / previous).ln(), price);
            }
            path.tick = Some(tick);
        }
        check_finite(&path.log_returns, 0)?;
        Ok(path)
    }
}
