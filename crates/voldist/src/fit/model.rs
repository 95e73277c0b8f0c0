//! Each family in the coordinates of the search.
//!
//! The values (or their logarithms) are first centred and scaled, so a fit is the same in any
//! unit. A point is then `[location, ln scale, shape parameters…]`.

use volnum::stats;

use super::family::Family;
use crate::shape::Shape;
use crate::standard_stable::StandardStable;
use crate::{Error, Law, Parameterization};

/// The search stops short of `α = 2`, where `β` has no effect and so no best value.
pub(super) const LARGEST_ALPHA: f64 = 1.9995;

/// How a coordinate becomes the parameter that is reported.
#[derive(Clone, Copy)]
pub(super) enum Link {
    Identity,
    Logarithm,
    Reciprocal,
}

/// A reported parameter, on the scale where its error is nearest to normal.
pub(super) struct Coordinate {
    pub(super) name: &'static str,
    pub(super) value: f64,
    pub(super) link: Link,
    /// The entry of the point that it mostly follows.
    pub(super) index: usize,
}

pub(super) struct Model {
    family: Family,
    centre: f64,
    spread: f64,
    standardized: Vec<f64>,
    /// The shapes that were set up last, with their parameters.
    recent: Vec<(Vec<f64>, Shape)>,
}

impl Model {
    pub(super) fn new(family: Family, values: &[f64]) -> Self {
        let values: Vec<f64> =
            values.iter().map(|&x| if family.is_positive() { x.ln() } else { x }).collect();
        let moments = (
            stats::mean(&values),
            stats::std_dev(&values) * (1.0 - 1.0 / values.len() as f64).sqrt(),
        );
        let (centre, spread) = match family {
            Family::Normal | Family::LogNormal | Family::InverseGamma => moments,
            _ => match stats::quantiles(&values, [0.25, 0.5, 0.75]) {
                [low, median, high] if high > low => (median, 0.5 * (high - low)),
                _ => moments,
            },
        };
        let standardized = values.iter().map(|value| (value - centre) / spread).collect();
        Self { family, centre, spread, standardized, recent: Vec::new() }
    }

    /// The first point of the search, and the bounds of each coordinate.
    pub(super) fn start(&self, beta: Option<f64>) -> (Vec<f64>, Vec<[f64; 2]>) {
        let mut bounds = vec![[f64::NEG_INFINITY, f64::INFINITY], [-8.0, 8.0]];
        let point = match self.family {
            Family::Normal | Family::LogNormal => vec![0.0, 0.0],
            Family::InverseGamma => self.inverse_gamma_start(),
            Family::StudentT => {
                bounds.push([1e-3, 5.0]);
                vec![0.0, 0.3, 0.25]
            }
            Family::Stable | Family::LogStable => {
                bounds
                    .extend([[0.2, LARGEST_ALPHA], beta.map_or([-1.0, 1.0], |beta| [beta, beta])]);
                self.stable_start(beta)
            }
        };
        (point, bounds)
    }

    /// The gamma fit of the reciprocals, with Minka's (2002) approximation of the shape. One value
    /// near zero can rule the likelihood, so the moments of the logarithms are no guide.
    fn inverse_gamma_start(&self) -> Vec<f64> {
        let excess = |z: &f64| (-self.spread * z).exp_m1() + self.spread * z;
        // The logarithm of the reciprocals' arithmetic mean over their geometric mean.
        let gap = (self.standardized.iter().map(excess).sum::<f64>()
            / self.standardized.len() as f64)
            .ln_1p();
        let shape = (3.0 - gap + ((gap - 3.0).powi(2) + 24.0 * gap).sqrt()) / (12.0 * gap);
        let start = vec![-gap / self.spread, -0.5 * shape.ln() - self.spread.ln()];
        if start.iter().all(|entry| entry.is_finite()) { start } else { vec![0.0, 0.0] }
    }

    /// Matches the empirical characteristic function at two points (Press, 1972).
    fn stable_start(&self, fixed_beta: Option<f64>) -> Vec<f64> {
        let times = [0.25, 0.75];
        let [(decay_0, phase_0), (decay_1, phase_1)] = times.map(|time| {
            let (sine, cosine) =
                self.standardized.iter().fold((0.0, 0.0), |(sines, cosines), z| {
                    let (sine, cosine) = (time * z).sin_cos();
                    (sines + sine, cosines + cosine)
                });
            let modulus = f64::hypot(sine, cosine) / self.standardized.len() as f64;
            (-modulus.clamp(0.01, 0.9999).ln(), f64::atan2(sine, cosine) / time)
        });
        let alpha = ((decay_1 / decay_0).ln() / (times[1] / times[0]).ln()).clamp(0.4, 1.93);
        let scale = (decay_1.powf(1.0 / alpha) / times[1]).clamp(0.05, 3.0);
        let [skew_0, skew_1] = times.map(|time| {
            Parameterization::S1.shift(alpha, 1.0, scale) * ((scale * time).powf(alpha - 1.0) - 1.0)
        });
        let guess = (phase_1 - phase_0) / (skew_1 - skew_0);
        let beta =
            fixed_beta.unwrap_or(if guess.is_finite() { guess.clamp(-0.85, 0.85) } else { 0.0 });
        // A one-sided law must start where it can hold every value.
        let alpha = if beta.abs() == 1.0 { alpha.max(1.5) } else { alpha };
        vec![(phase_1 - beta * skew_1).clamp(-1.0, 1.0), scale.ln(), alpha, beta]
    }

    fn shape(&self, point: &[f64], stable: fn(f64, f64) -> StandardStable) -> Shape {
        match self.family {
            Family::Normal | Family::LogNormal => Shape::Normal(1.0),
            Family::Stable | Family::LogStable => Shape::stable(point[2], point[3], stable),
            Family::StudentT => Shape::student(1.0 / point[2]),
            Family::InverseGamma => Shape::log_inverse_gamma(self.scale(point).powi(-2)),
        }
    }

    fn location(&self, point: &[f64]) -> f64 {
        self.centre + self.spread * point[0]
    }

    fn scale(&self, point: &[f64]) -> f64 {
        self.spread * point[1].exp()
    }

    /// The log density of each standardized value.
    pub(super) fn terms(&mut self, point: &[f64]) -> Vec<f64> {
        // The inverse gamma's shape follows its scale.
        let key = &point[if self.family == Family::InverseGamma { 1 } else { 2 }..];
        let shape = match self.recent.iter().find(|(known, _)| known == key) {
            Some((_, shape)) => shape.clone(),
            None => {
                let shape = self.shape(point, StandardStable::coarse);
                self.recent.truncate(5);
                self.recent.insert(0, (key.to_vec(), shape.clone()));
                shape
            }
        };
        let shrink = (-point[1]).exp();
        self.standardized
            .iter()
            .map(|z| shape.log_pdf((z - point[0]) * shrink) - point[1])
            .collect()
    }

    pub(super) fn law(&self, point: &[f64]) -> Result<Law, Error> {
        Law::new(
            self.shape(point, StandardStable::new),
            self.location(point),
            self.scale(point),
            self.family.is_positive(),
        )
    }

    /// The parameters as they are reported, in the order that [`Family`] lists them.
    pub(super) fn coordinates(&self, point: &[f64], form: Parameterization) -> Vec<Coordinate> {
        let (location, scale) = (self.location(point), self.scale(point));
        let plain = |name, value, index| Coordinate { name, value, link: Link::Identity, index };
        let positive =
            |name, value, index| Coordinate { name, value, link: Link::Logarithm, index };
        match self.family {
            Family::Normal => vec![plain("mean", location, 0), positive("std_dev", scale.ln(), 1)],
            Family::LogNormal => {
                vec![plain("log_mean", location, 0), positive("log_std_dev", scale.ln(), 1)]
            }
            Family::Stable | Family::LogStable => vec![
                plain("alpha", point[2], 2),
                plain("beta", point[3], 3),
                positive("scale", scale.ln(), 1),
                plain("location", location - form.shift(point[2], point[3], scale), 0),
            ],
            Family::StudentT => vec![
                Coordinate { name: "dof", value: point[2], link: Link::Reciprocal, index: 2 },
                plain("location", location, 0),
                positive("scale", scale.ln(), 1),
            ],
            Family::InverseGamma => {
                vec![
                    positive("shape", -2.0 * scale.ln(), 1),
                    positive("scale", location - 2.0 * scale.ln(), 0),
                ]
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_for_a_stable_law_starts_near_the_truth() {
        let law = crate::Stable::new(1.5, 0.5).scale(3.0).law().unwrap();
        let values: Vec<f64> =
            (0..2000).map(|rank| law.quantile((f64::from(rank) + 0.5) / 2000.0).unwrap()).collect();
        let model = Model::new(Family::Stable, &values);
        let start = model.stable_start(None);
        let found = [model.location(&start), model.scale(&start), start[2], start[3]];
        for (found, truth) in found.into_iter().zip([0.0, 3.0, 1.5, 0.5]) {
            assert!((found - truth).abs() < 0.05, "{found} for {truth}");
        }
    }
}
