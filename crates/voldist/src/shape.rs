//! The standard form of each family: location 0 and scale 1.

use std::f64::consts::{PI, SQRT_2, TAU};
use std::sync::Arc;

use rand::Rng;
use rand_distr::{Distribution, Gamma, StandardNormal};
use statrs::function::gamma::{gamma_lr, gamma_ur};
use volnum::{optimize, special};

use crate::standard_stable::StandardStable;

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// The normal law with this standard deviation: 1, or `√2` as a stable law.
    Normal(f64),
    Stable(Arc<StandardStable>),
    Student {
        dof: f64,
        log_height: f64,
    },
    /// `−√a ln(G / a)`, for a gamma variable `G` of shape `a`.
    LogInverseGamma {
        shape: f64,
        log_height: f64,
    },
}

impl Shape {
    /// `build` sets the accuracy.
    pub(crate) fn stable(alpha: f64, beta: f64, build: fn(f64, f64) -> StandardStable) -> Self {
        if alpha == 2.0 { Self::Normal(SQRT_2) } else { Self::Stable(Arc::new(build(alpha, beta))) }
    }

    pub(crate) fn student(dof: f64) -> Self {
        let log_gammas = special::ln_gamma(0.5 * (dof + 1.0)) - special::ln_gamma(0.5 * dof);
        Self::Student { dof, log_height: log_gammas - 0.5 * (PI * dof).ln() }
    }

    pub(crate) fn log_inverse_gamma(shape: f64) -> Self {
        // For a large shape the plain form cancels, and Stirling's series does not.
        let log_height = if shape > 100.0 {
            -0.5 * TAU.ln() - 1.0 / (12.0 * shape) + 1.0 / (360.0 * shape.powi(3))
        } else {
            (shape - 0.5) * shape.ln() - shape - special::ln_gamma(shape)
        };
        Self::LogInverseGamma { shape, log_height }
    }

    /// For a finite `z`.
    #[inline]
    pub(crate) fn log_pdf(&self, z: f64) -> f64 {
        match *self {
            Self::Normal(std_dev) => {
                -0.5 * ((z / std_dev).powi(2) + (TAU * std_dev * std_dev).ln())
            }
            Self::Stable(ref stable) => stable.log_pdf(z),
            Self::Student { dof, log_height } => {
                log_height - 0.5 * (dof + 1.0) * (z * z / dof).ln_1p()
            }
            Self::LogInverseGamma { shape, log_height } => {
                let log_gamma = (-z / shape.sqrt()).min(1e3);
                log_height - shape * (log_gamma.exp_m1() - log_gamma)
            }
        }
    }

    /// `P(Z ≤ z)` if `lower`, else `P(Z > z)`.
    pub(crate) fn tail(&self, z: f64, lower: bool) -> f64 {
        let mirrored = if lower { z } else { -z };
        if !z.is_finite() {
            return mirrored.clamp(0.0, 1.0);
        }
        match *self {
            Self::Normal(std_dev) => special::normal_cdf(mirrored / std_dev),
            Self::Student { dof, .. } => special::student_cdf(mirrored.clamp(-1e150, 1e150), dof),
            Self::Stable(ref stable) => {
                let (below, above) = stable.tails(z);
                if lower { below } else { above }
            }
            // The series for the incomplete gamma function takes about √shape terms. Here
            // Wilson and Hilferty's cube root is normal to within 1e-9.
            Self::LogInverseGamma { shape, .. } if shape > 1e7 => {
                let root = 3.0 * shape.sqrt();
                let normal = -root * (-z / root).exp_m1() - root.recip();
                special::normal_cdf(if lower { normal } else { -normal })
            }
            Self::LogInverseGamma { shape, .. } => {
                let gamma = (shape * (-z / shape.sqrt()).exp()).clamp(1e-300, 1e300);
                if lower { gamma_ur(shape, gamma) } else { gamma_lr(shape, gamma) }
            }
        }
    }

    pub(crate) fn quantile(&self, probability: f64) -> f64 {
        let (lowest, highest) = match self {
            Self::Normal(std_dev) if probability > 0.0 && probability < 1.0 => {
                return std_dev * special::normal_quantile(probability);
            }
            Self::Stable(stable) => stable.support(),
            _ => (f64::NEG_INFINITY, f64::INFINITY),
        };
        // Solve in the nearer tail and in asinh z, where a power tail is a straight line.
        let lower = probability < 0.5;
        let (chance, end) =
            if lower { (probability, lowest) } else { (1.0 - probability, highest) };
        if chance == 0.0 {
            return end;
        }
        let residual = |u: f64| (self.tail(u.sinh(), lower) / chance).ln().clamp(-800.0, 800.0);
        let outward = if lower { -1.0 } else { 1.0 };
        [2.0, 4.0, 8.0, 24.0, 700.0]
            .into_iter()
            .find(|bracket| {
                residual(outward * bracket) <= 0.0 && residual(-outward * bracket) >= 0.0
            })
            .and_then(|bracket| optimize::root(residual, -bracket, bracket).ok())
            .map_or(end, f64::sinh)
    }

    pub(crate) fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let normal = |rng: &mut R| -> f64 { StandardNormal.sample(rng) };
        let unit_gamma = |shape: f64, rng: &mut R| {
            Gamma::new(shape, 1.0 / shape)
                .expect("the shape was checked when the law was built")
                .sample(rng)
        };
        match *self {
            Self::Normal(std_dev) => std_dev * normal(rng),
            Self::Stable(ref stable) => stable.sample(rng),
            Self::Student { dof, .. } => normal(rng) / unit_gamma(0.5 * dof, rng).sqrt(),
            Self::LogInverseGamma { shape, .. } => -shape.sqrt() * unit_gamma(shape, rng).ln(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cube_root_continues_the_incomplete_gamma_function() {
        let [exact, rough] = [1e7, 1.000_001e7].map(Shape::log_inverse_gamma);
        for z in [-3.0, 0.0, 0.5, 2.0] {
            assert!((exact.tail(z, true) - rough.tail(z, true)).abs() < 1e-7);
        }
        assert!((Shape::log_inverse_gamma(1e24).tail(1.0, false) - 0.158_655_254).abs() < 1e-9);
    }
}
