use rand::{Rng, RngExt};
use rand_distr::{StandardNormal, StudentT};

use crate::{Error, Grid, Model, Path, error};

/// The longest run of days that is drawn and dropped before a path starts.
const LONGEST_BURN_IN: f64 = 20_000.0;

/// GARCH(1, 1) (Bollerslev, 1986), with the asymmetry of Glosten, Jagannathan and Runkle (1993):
///
/// ```text
/// hₜ₊₁ = ω + (α + γ [εₜ < 0]) εₜ² + β hₜ
/// ```
///
/// `εₜ` is the surprise in day `t`'s log return, and `hₜ` its variance, which is constant within the
/// day. `ω` follows from the long-run volatility. A path starts from the stationary law, which ten
/// mean lives of a shock, or at most 20,000 days, are run to reach.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Garch {
    volatility: f64,
    alpha: f64,
    beta: f64,
    gamma: f64,
    drift: f64,
    degrees_of_freedom: Option<f64>,
}

impl Garch {
    /// A symmetric model with this annualised long-run volatility, normal shocks and no drift.
    pub fn new(volatility: f64, alpha: f64, beta: f64) -> Self {
        Self { volatility, alpha, beta, gamma: 0.0, drift: 0.0, degrees_of_freedom: None }
    }

    /// Sets `γ`, the further weight of a fall. The persistence `α + γ/2 + β` must stay below 1.
    pub fn gamma(mut self, gamma: f64) -> Self {
        self.gamma = gamma;
        self
    }

    /// Sets the expected log return per year.
    pub fn drift(mut self, drift: f64) -> Self {
        self.drift = drift;
        self
    }

    /// Draws each step's shock from Student's t, scaled to a variance of 1.
    pub fn student_t(mut self, degrees_of_freedom: f64) -> Self {
        self.degrees_of_freedom = Some(degrees_of_freedom);
        self
    }

    /// The law of a shock and the factor that gives it a variance of 1, unless it is normal.
    fn student(&self) -> Result<Option<(StudentT<f64>, f64)>, Error> {
        let Some(dof) = self.degrees_of_freedom else { return Ok(None) };
        error::require(dof > 2.0, "the degrees of freedom", dof, "above 2")?;
        Ok(StudentT::new(dof).ok().map(|law| (law, (1.0 - 2.0 / dof).sqrt())))
    }
}

impl Model for Garch {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        let Self { volatility, alpha, beta, gamma, drift, .. } = *self;
        let per_day = grid.steps_per_day().ok_or(Error::NeedsDays("GARCH"))?;
        error::not_negative("volatility", volatility)?;
        error::not_negative("alpha", alpha)?;
        error::not_negative("beta", beta)?;
        error::not_negative("alpha + gamma", alpha + gamma)?;
        error::finite("drift", drift)?;
        let persistence = alpha + 0.5 * gamma + beta;
        error::require(persistence < 1.0, "alpha + gamma / 2 + beta", persistence, "below 1")?;
        let student = self.student()?;
        let mut shock = || match &student {
            Some((law, factor)) => factor * rng.sample(law),
            None => rng.sample::<f64, _>(StandardNormal),
        };

        // Variances are annualised, and so is the square of a day's surprise.
        let omega = volatility * volatility * (1.0 - persistence);
        let next = |variance: f64, shock: f64| {
            let weight = if shock < 0.0 { alpha + gamma } else { alpha };
            omega + (weight * shock * shock + beta) * variance
        };
        let burn_in = (10.0 / (1.0 - persistence)).min(LONGEST_BURN_IN) as usize;
        let mut variance =
            (0..burn_in).fold(volatility * volatility, |variance, _| next(variance, shock()));
        let length = grid.step_years();
        let (mut log_returns, mut sigmas) = (vec![0.0; grid.steps()], vec![0.0; grid.steps()]);
        for (day, sigma) in log_returns.chunks_mut(per_day).zip(sigmas.chunks_mut(per_day)) {
            day.fill_with(&mut shock);
            let days_shock = day.iter().sum::<f64>() / (per_day as f64).sqrt();
            let deviation = (variance * length).sqrt();
            day.iter_mut().for_each(|step| *step = drift * length + deviation * *step);
            sigma.fill(variance.sqrt());
            variance = next(variance, days_shock);
        }
        Path::new(grid, log_returns, sigmas)
    }
}
