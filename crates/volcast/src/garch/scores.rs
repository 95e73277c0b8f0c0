//! The GARCH likelihoods and their analytic scores, on returns of unit variance.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, TAU};

use volnum::special::{digamma, ln_gamma};
use volnum::stats;

use crate::Error;
use crate::error::require_spread;
use crate::likelihood::{DailyLikelihood, LogSum};

/// `√(2/π)`, the mean size of a standard normal value.
pub(super) const MEAN_ABS_NORMAL: f64 = FRAC_2_SQRT_PI * FRAC_1_SQRT_2;

/// How far EGARCH's log variance may stray from the sample's.
pub(super) const MAX_LOG_DEVIATION: f64 = 30.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Plain,
    Gjr,
    Exponential,
}

/// `[μ, ω, α, asymmetry, β, 1/dof]`. The asymmetry is `α + γ` for GJR, so that its bound is a
/// constant, and γ for EGARCH.
pub(super) type Point = [f64; 6];

/// The returns that the variance before the first is taken from.
pub(crate) const BACKCAST_DAYS: usize = 75;

/// The variance before the first return.
pub(super) fn backcast(returns: &[f64]) -> f64 {
    let mean = stats::mean(returns);
    let weighted = returns
        .iter()
        .take(BACKCAST_DAYS)
        .zip(std::iter::successors(Some(1.0), |weight| Some(0.94 * weight)));
    let (sum, weight) = weighted.fold((0.0, 0.0), |(sum, total), (r, weight)| {
        (sum + weight * (r - mean).powi(2), total + weight)
    });
    // A history that opens with a halt still needs a variance to start from.
    (sum / weight).max(1e-6 * stats::dot(returns, returns) / returns.len() as f64).max(1e-150)
}

/// Fiorentini, Calzolari and Panattoni's (1996) variance before the first return.
pub(super) fn mean_squared_residual(returns: &[f64], mu: f64) -> f64 {
    (returns.iter().map(|r| (r - mu).powi(2)).sum::<f64>() / returns.len() as f64).max(1e-150)
}

/// The logarithm of the unit-variance Student density at zero, less the normal's.
pub(super) fn student_constant(dof: f64) -> f64 {
    ln_gamma(0.5 * (dof + 1.0)) - ln_gamma(0.5 * dof) - 0.5 * (0.5 * (dof - 2.0)).ln()
}

/// The law of the shocks, which sums their log densities.
struct Shocks<const STUDENT: bool> {
    dof: f64,
    /// The part of the score by `dof` that is the same every day.
    constant_score: f64,
    total: f64,
}

impl<const STUDENT: bool> Shocks<STUDENT> {
    fn new(inverse_dof: f64) -> Self {
        let dof = if STUDENT { inverse_dof.recip() } else { 3.0 };
        let constant_score =
            0.5 * (digamma(0.5 * (dof + 1.0)) - digamma(0.5 * dof) - 1.0 / (dof - 2.0));
        Self { dof, constant_score, total: 0.0 }
    }

    /// Adds a squared shock. Returns the weight that it has in the scores, and the score by `1/dof`.
    #[inline]
    fn add(&mut self, square: f64) -> (f64, f64) {
        if !STUDENT {
            self.total -= 0.5 * square;
            return (1.0, 0.0);
        }
        let (dof, inverse) = (self.dof, (self.dof - 2.0).recip());
        let (log, weight) = ((1.0 + square * inverse).ln(), (dof + 1.0) / (dof - 2.0 + square));
        self.total -= 0.5 * (dof + 1.0) * log;
        (weight, -dof * dof * (self.constant_score + 0.5 * (weight * square * inverse - log)))
    }

    fn total(&self, days: usize) -> f64 {
        let constant = if STUDENT { student_constant(self.dof) } else { 0.0 };
        self.total + days as f64 * (constant - 0.5 * TAU.ln())
    }
}

#[derive(Clone, Debug)]
pub(super) struct Recursion {
    pub(super) form: Form,
    pub(super) student: bool,
    pub(super) returns: Vec<f64>,
    /// What the returns were divided by.
    pub(super) scale: f64,
    backcast: f64,
    /// The returns' mean and variance, if it starts from their mean squared residual.
    moments: Option<[f64; 2]>,
    /// Takes the shocks' signs at this mean, so that differences of the gradient cross no kink.
    pub(super) signs_at: Option<f64>,
}

impl Recursion {
    pub(super) fn new(form: Form, student: bool, returns: &[f64]) -> Result<Self, Error> {
        let scale = require_spread("GARCH", returns)?;
        let returns: Vec<f64> = returns.iter().map(|r| r / scale).collect();
        let backcast = backcast(&returns);
        Ok(Self { form, student, backcast, moments: None, returns, scale, signs_at: None })
    }

    /// Starts from the mean squared residual, if `wanted`.
    pub(super) fn sample_start(self, wanted: bool) -> Self {
        let moments = wanted.then(|| {
            let mean = stats::mean(&self.returns);
            [mean, mean_squared_residual(&self.returns, mean)]
        });
        Self { moments, ..self }
    }

    pub(super) fn has_sample_start(&self) -> bool {
        self.moments.is_some()
    }

    /// The variance before the first return, and its derivative by the mean.
    fn before(&self, mu: f64) -> (f64, f64) {
        match self.moments {
            Some([mean, variance]) => (variance + (mu - mean).powi(2), 2.0 * (mu - mean)),
            None => (self.backcast, 0.0),
        }
    }

    /// A log-likelihood for the returns as they were given.
    pub(super) fn in_own_units(&self, log_likelihood: f64) -> f64 {
        log_likelihood - self.returns.len() as f64 * self.scale.ln()
    }

    fn quadratic<const GJR: bool, const STUDENT: bool>(
        &self,
        &[mu, omega, after_rise, asymmetry, beta, inverse_dof]: &Point,
        mut score: impl FnMut(&Point),
    ) -> f64 {
        let (mut shocks, mut logs) = (Shocks::<STUDENT>::new(inverse_dof), LogSum::default());
        let after_fall = if GJR { asymmetry } else { after_rise };
        let (before, before_by_mu) = self.before(mu);
        let persistence = 0.5 * (after_rise + after_fall) + beta;
        let mut variance = omega + persistence * before;
        let share = if GJR { 0.5 } else { 0.0 };
        // The variance's derivatives by the first five parameters.
        let mut slopes =
            [persistence * before_by_mu, 1.0, (1.0 - share) * before, share * before, before];
        for r in &self.returns {
            let (deviation, inverse) = (r - mu, variance.recip());
            let square = deviation * deviation;
            logs.add(variance);
            let (weight, by_dof) = shocks.add(square * inverse);
            let by_variance = 0.5 * inverse * (weight * square * inverse - 1.0);
            let [by_mu, a, b, c, d] = slopes.map(|slope| by_variance * slope);
            score(&[by_mu + weight * deviation * inverse, a, b, c, d, by_dof]);

            let fell = if GJR { f64::from(deviation < 0.0) } else { 0.0 };
            let response = after_rise + fell * (after_fall - after_rise);
            let direct =
                [-2.0 * response * deviation, 1.0, (1.0 - fell) * square, fell * square, variance];
            slopes = std::array::from_fn(|i| direct[i] + beta * slopes[i]);
            variance = omega + response * square + beta * variance;
        }
        shocks.total(self.returns.len()) - 0.5 * logs.total()
    }

    fn exponential<const STUDENT: bool>(
        &self,
        &[mu, omega, alpha, gamma, beta, inverse_dof]: &Point,
        mut score: impl FnMut(&Point),
    ) -> f64 {
        let (mut shocks, mut logs) = (Shocks::<STUDENT>::new(inverse_dof), 0.0);
        let pivot = self.signs_at.unwrap_or(mu);
        let (before, before_by_mu) = self.before(mu);
        let mut log = omega + beta * before.ln();
        let mut slopes = [beta * before_by_mu / before, 1.0, 0.0, 0.0, before.ln()];
        for r in &self.returns {
            if log.abs() > MAX_LOG_DEVIATION {
                return f64::NEG_INFINITY;
            }
            let inverse_root = (-0.5 * log).exp();
            let shock = (r - mu) * inverse_root;
            logs += log;
            let (weight, by_dof) = shocks.add(shock * shock);
            let by_log = 0.5 * (weight * shock * shock - 1.0);
            let [by_mu, a, b, c, d] = slopes.map(|slope| by_log * slope);
            score(&[by_mu + weight * shock * inverse_root, a, b, c, d, by_dof]);

            let sign = (r - pivot).signum();
            let response = alpha * sign + gamma;
            let direct =
                [-response * inverse_root, 1.0, sign * shock - MEAN_ABS_NORMAL, shock, log];
            slopes =
                std::array::from_fn(|i| direct[i] + (beta - 0.5 * response * shock) * slopes[i]);
            log = omega - alpha * MEAN_ABS_NORMAL + response * shock + beta * log;
        }
        shocks.total(self.returns.len()) - 0.5 * logs
    }
}

impl DailyLikelihood<6> for Recursion {
    fn sum(&self, point: &Point, score: impl FnMut(&Point)) -> f64 {
        match (self.form, self.student) {
            (Form::Plain, false) => self.quadratic::<false, false>(point, score),
            (Form::Plain, true) => self.quadratic::<false, true>(point, score),
            (Form::Gjr, false) => self.quadratic::<true, false>(point, score),
            (Form::Gjr, true) => self.quadratic::<true, true>(point, score),
            (Form::Exponential, false) => self.exponential::<false>(point, score),
            (Form::Exponential, true) => self.exponential::<true>(point, score),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::GarchProcess;
    use crate::likelihood::gradient_gap;

    #[test]
    fn analytic_gradients_equal_differences() {
        let returns =
            GarchProcess::new(0.1, 0.1, 0.8).simulate(300, &mut volnum::stream(1, 0)).unwrap();
        for form in [Form::Plain, Form::Gjr, Form::Exponential] {
            for (student, sample) in [(false, false), (true, false), (false, true)] {
                let recursion =
                    Recursion::new(form, student, &returns).unwrap().sample_start(sample);
                let gaps = gradient_gap(&recursion, [0.05, 0.07, 0.06, 0.12, 0.85, 0.15]);
                assert!(gaps.iter().all(|gap| *gap < 1e-5), "{form:?}, {student}: {gaps:?}");
            }
        }
    }
}
