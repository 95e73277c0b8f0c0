//! A GARCH model with given parameters: its variances, forecasts and paths.

use std::f64::consts::FRAC_2_PI;

use rand::{Rng, RngExt};
use rand_distr::{StandardNormal, StudentT};
use volnum::{special, stats};

use super::scores::{self, Form, MEAN_ABS_NORMAL, Point, Recursion, backcast};
use crate::Error;
use crate::error::{require_days, require_horizon, require_setting};
use crate::history::check_returns;
use crate::likelihood::DailyLikelihood;

/// The size at which EGARCH's expectation caps a Student shock.
const LARGEST_SHOCK: f64 = 12.0;

/// Daily returns `r = μ + e`, `e = √h z`, whose variance `h` follows a GARCH-type recursion.
///
/// The shocks `z` are normal, or Student's with unit variance. On data, the recursion starts from
/// the mean of the first 75 squared deviations, weighted by `0.94ⁱ`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct GarchProcess {
    pub(super) form: Form,
    pub(super) mu: f64,
    pub(super) omega: f64,
    pub(super) alpha: f64,
    pub(super) gamma: f64,
    pub(super) beta: f64,
    pub(super) dof: Option<f64>,
    pub(super) sample_start: bool,
}

/// A process part of the way through its returns.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) process: GarchProcess,
    /// The next day's variance, or for EGARCH its logarithm.
    level: f64,
    /// The logarithm that EGARCH's may not stray too far from.
    centre: f64,
}

impl State {
    pub(super) fn variance(&self) -> f64 {
        if self.process.form == Form::Exponential { self.level.exp() } else { self.level }
    }

    #[inline]
    pub(super) fn observe(&mut self, log_return: f64) {
        let Self { process, level, centre } = *self;
        let deviation = log_return - process.mu;
        self.level = if process.form == Form::Exponential {
            // One wild day can drive the logarithm out of range, and it would never come back.
            let next = process.next_log(level, deviation * (-0.5 * level).exp());
            next.max(centre - scores::MAX_LOG_DEVIATION).min(centre + scores::MAX_LOG_DEVIATION)
        } else {
            process.next(level, deviation)
        };
    }
}

impl GarchProcess {
    /// `hₜ = ω + α e²ₜ₋₁ + β hₜ₋₁` (Bollerslev, 1986), with no mean and normal shocks.
    pub fn new(omega: f64, alpha: f64, beta: f64) -> Self {
        Self {
            form: Form::Plain,
            mu: 0.0,
            omega,
            alpha,
            gamma: 0.0,
            beta,
            dof: None,
            sample_start: false,
        }
    }

    /// Adds `γ e²ₜ₋₁` after a fall (Glosten, Jagannathan and Runkle, 1993).
    pub fn gjr(mut self, gamma: f64) -> Self {
        (self.form, self.gamma) = (Form::Gjr, gamma);
        self
    }

    /// Makes it `ln hₜ = ω + α (|zₜ₋₁| − √(2/π)) + γ zₜ₋₁ + β ln hₜ₋₁` (Nelson, 1991).
    pub fn egarch(mut self, gamma: f64) -> Self {
        (self.form, self.gamma) = (Form::Exponential, gamma);
        self
    }

    /// Sets the mean return μ.
    pub fn mean(mut self, mu: f64) -> Self {
        self.mu = mu;
        self
    }

    /// Gives the shocks Student's law on `dof` degrees of freedom, above 2.
    pub fn student(mut self, dof: f64) -> Self {
        self.dof = Some(dof);
        self
    }

    /// `α + γ/2 + β`, or β for EGARCH. The process is stationary when it is under 1.
    pub fn persistence(&self) -> f64 {
        match self.form {
            Form::Exponential => self.beta,
            _ => self.alpha + 0.5 * self.gamma + self.beta,
        }
    }

    /// The process at a point of `recursion`'s likelihood, for the returns as they were given.
    pub(super) fn at(recursion: &Recursion, point: &[f64]) -> Self {
        let Recursion { form, student, scale, .. } = *recursion;
        let (dof, sample_start) = (student.then_some(f64::NAN), recursion.has_sample_start());
        Self { form, dof, sample_start, ..Self::new(0.0, 0.0, 0.0) }.moved_to(point, scale)
    }

    /// The same kind of process at a point of the likelihood of returns divided by `scale`.
    pub(super) fn moved_to(self, point: &[f64], scale: f64) -> Self {
        let (square, alpha, beta) = (scale.powi(2), point[2], point[4]);
        let (omega, gamma) = match self.form {
            Form::Plain => (point[1] * square, 0.0),
            Form::Gjr => (point[1] * square, point[3] - alpha),
            Form::Exponential => (point[1] + (1.0 - beta) * square.ln(), point[3]),
        };
        let dof = self.dof.map(|_| point[5].recip());
        Self { mu: point[0] * scale, omega, alpha, gamma, beta, dof, ..self }
    }

    /// The inverse of [`moved_to`](Self::moved_to).
    pub(super) fn point(&self, scale: f64) -> Point {
        let Self { form, mu, omega, alpha, gamma, beta, dof, .. } = *self;
        let (omega, asymmetry) = match form {
            Form::Exponential => (omega - 2.0 * (1.0 - beta) * scale.ln(), gamma),
            _ => (omega / scale.powi(2), alpha + gamma),
        };
        [mu / scale, omega, alpha, asymmetry, beta, dof.map_or(0.0, f64::recip)]
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let least = if self.form == Form::Exponential { f64::MIN } else { 0.0 };
        let signed = [("omega", self.omega), ("alpha", self.alpha), ("beta", self.beta)];
        for (name, value) in signed.into_iter().chain([("alpha + gamma", self.alpha + self.gamma)])
        {
            let valid = value >= least && value.is_finite();
            require_setting(valid, name, value, "finite and, but for EGARCH, not negative")?;
        }
        require_setting(self.mu.is_finite(), "the mean", self.mu, "finite")?;
        let dof = self.dof.unwrap_or(3.0);
        require_setting(dof > 2.0 && dof.is_finite(), "dof", dof, "finite and above 2")
    }

    fn check_with(&self, returns: &[f64]) -> Result<(), Error> {
        self.check()?;
        require_days("GARCH's variance", 2, returns.len())?;
        check_returns(returns)
    }

    /// The next day's variance after a day with this variance and this deviation from the mean.
    #[inline]
    pub(super) fn next(&self, variance: f64, deviation: f64) -> f64 {
        if self.form == Form::Exponential {
            return self.next_log(variance.ln(), deviation / variance.sqrt()).exp();
        }
        let response = self.alpha + self.gamma * f64::from(deviation < 0.0);
        self.omega + response * deviation * deviation + self.beta * variance
    }

    #[inline]
    fn next_log(&self, log_variance: f64, shock: f64) -> f64 {
        self.omega
            + self.alpha * (shock.abs() - MEAN_ABS_NORMAL)
            + self.gamma * shock
            + self.beta * log_variance
    }

    /// The state before the first of `returns`.
    pub(super) fn start(&self, returns: &[f64]) -> State {
        let before = match self.sample_start {
            true => scores::mean_squared_residual(returns, self.mu),
            false => backcast(returns),
        };
        let level = match self.form {
            Form::Exponential => self.omega + self.beta * before.ln(),
            _ => self.omega + self.persistence() * before,
        };
        let centre = (stats::dot(returns, returns) / returns.len() as f64).max(before).ln();
        State { process: *self, level, centre }
    }

    /// Hands each day's variance to `visit`, and returns that of the day after the last.
    pub(super) fn filter(&self, returns: &[f64], mut visit: impl FnMut(f64)) -> f64 {
        let mut state = self.start(returns);
        for r in returns {
            visit(state.variance());
            state.observe(*r);
        }
        state.variance()
    }

    /// The variance of each return, given those before it.
    ///
    /// # Errors
    /// If a parameter is out of range, a return is not finite, or there are under two.
    pub fn variances(&self, returns: &[f64]) -> Result<Vec<f64>, Error> {
        self.check_with(returns)?;
        let mut variances = Vec::with_capacity(returns.len());
        self.filter(returns, |variance| variances.push(variance));
        Ok(variances)
    }

    /// The log-likelihood of the returns, with its constants.
    ///
    /// # Errors
    /// As [`variances`](Self::variances), or if the returns are constant.
    pub fn log_likelihood(&self, returns: &[f64]) -> Result<f64, Error> {
        self.check_with(returns)?;
        let recursion =
            Recursion::new(self.form, self.dof.is_some(), returns)?.sample_start(self.sample_start);
        Ok(recursion.in_own_units(recursion.sum(&self.point(recursion.scale), |_| {})))
    }

    /// The expected variance on each of the `horizon` days after `returns`.
    ///
    /// Under Student's law EGARCH's expectation past one day is infinite, through shocks that no
    /// market has seen. Here a shock is capped at 12 deviations.
    ///
    /// # Errors
    /// As [`variances`](Self::variances), or if the horizon is 0 or over ten years.
    pub fn forecast(&self, returns: &[f64], horizon: usize) -> Result<Vec<f64>, Error> {
        self.check_with(returns)?;
        require_horizon(horizon)?;
        Ok(self.expected_path(self.filter(returns, |_| {}), &self.shock_effects(horizon)))
    }

    /// The expected variance from tomorrow's on, for one day more than there are `effects`.
    pub(super) fn expected_path(&self, tomorrow: f64, effects: &[f64]) -> Vec<f64> {
        if self.form != Form::Exponential {
            let (mut path, persistence) = (vec![tomorrow; effects.len() + 1], self.persistence());
            (1..path.len()).for_each(|day| path[day] = self.omega + persistence * path[day - 1]);
            return path;
        } else if effects.is_empty() {
            return vec![tomorrow];
        }
        let (mut log, mut total_effect) = (tomorrow.ln(), 0.0);
        let later = effects.iter().map(|effect| {
            (log, total_effect) = (self.omega + self.beta * log, total_effect + effect);
            (log + total_effect).exp()
        });
        std::iter::once(tomorrow).chain(later).collect()
    }

    /// For EGARCH, `ln E exp(βᵏ (α (|z| − √(2/π)) + γ z))` for `k` below `horizon − 1`.
    pub(super) fn shock_effects(&self, horizon: usize) -> Vec<f64> {
        if self.form != Form::Exponential {
            return vec![0.0; horizon - 1];
        }
        // Probability in narrow cells of |z|; the last holds the whole tail.
        const CELLS: usize = 600;
        let width = LARGEST_SHOCK / CELLS as f64;
        let mut cells: Vec<(f64, f64)> = Vec::new();
        if let Some(dof) = self.dof {
            let height = scores::student_constant(dof).exp() * FRAC_2_PI.sqrt() / 2.0;
            let mass =
                |z: f64| width * height * (1.0 + z * z / (dof - 2.0)).powf(-0.5 * (dof + 1.0));
            cells.extend((0..CELLS).map(|i| (i as f64 + 0.5) * width).map(|z| (z, mass(z))));
            cells.push((LARGEST_SHOCK, 0.5 - cells.iter().map(|(_, mass)| mass).sum::<f64>()));
        }
        let one_side = |slope: f64| match self.dof {
            None => (0.5 * slope * slope).exp() * special::normal_cdf(slope),
            Some(_) => cells.iter().map(|(z, mass)| mass * (slope * z).exp()).sum(),
        };
        let effect = |weight: f64| {
            let sides = [self.gamma, -self.gamma].map(|g| one_side(weight * (self.alpha + g)));
            (sides[0] + sides[1]).ln() - weight * self.alpha * MEAN_ABS_NORMAL
        };
        (1..horizon).map(|day| effect(self.beta.powi(day as i32 - 1))).collect()
    }

    /// `days` simulated returns, after 1000 that are thrown away.
    ///
    /// # Errors
    /// If a parameter is out of range, the variance overflows, or `days` is over a billion.
    pub fn simulate(&self, days: usize, rng: &mut impl Rng) -> Result<Vec<f64>, Error> {
        const BURN_IN: usize = 1000;
        self.check()?;
        require_setting(days <= 1_000_000_000, "days", days as f64, "at most a billion")?;
        let student =
            self.dof.and_then(|dof| Some((StudentT::new(dof).ok()?, (1.0 - 2.0 / dof).sqrt())));
        let level = self.omega / (1.0 - self.persistence()).max(1e-3);
        let mut variance = if self.form == Form::Exponential { level.exp() } else { level };
        let mut draw = || {
            let shock = match student {
                Some((law, scale)) => scale * rng.sample(law),
                None => rng.sample(StandardNormal),
            };
            let deviation = variance.sqrt() * shock;
            variance = self.next(variance, deviation);
            self.mu + deviation
        };
        let returns: Vec<f64> = (0..BURN_IN + days).map(|_| draw()).collect();
        check_returns(&returns[BURN_IN..])?;
        Ok(returns[BURN_IN..].to_vec())
    }
}
