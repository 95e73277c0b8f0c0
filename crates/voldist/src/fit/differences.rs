//! The derivatives of a model's log-likelihood, by finite differences.
//!
//! A stable law is costly to set up and cheap to evaluate. With the Hessian, the search needs only
//! a handful of steps, and its last derivatives hold the scores that the error bars are made of.

use ndarray::{Array1, Array2, Axis, ShapeBuilder};
use volnum::likelihood::{Derivatives, Likelihood, Maximum, Search};

use super::model::Model;

/// The step of the finite differences, for parameters of order 1.
const STEP: f64 = 2e-3;

/// Where the search ended, with what the error bars need.
pub(super) struct Solution {
    pub(super) maximum: Maximum,
    /// The inverse of the information about the free parameters, with zeros for the others.
    pub(super) covariance: Array2<f64>,
    /// Each value's score for each parameter.
    pub(super) scores: Array2<f64>,
}

/// Maximises the likelihood of `model`. `None` if it is zero or flat on the way.
pub(super) fn maximize(model: &mut Model, start: &[f64], bounds: &[[f64; 2]]) -> Option<Solution> {
    let mut likelihood = Differences { model, bounds, latest: None };
    let search = Search::within(bounds).longest_step(1.0).last_step_below(1e-3).max_iterations(60);
    let maximum = search.maximize(&mut likelihood, &[start])?;
    let (derivatives, scores) = likelihood.latest?;
    let covariance = derivatives.covariance(&maximum.free())?;
    scores.sum().is_finite().then_some(Solution { maximum, covariance, scores })
}

struct Differences<'a> {
    model: &'a mut Model,
    bounds: &'a [[f64; 2]],
    /// The derivatives that were asked for last, and their scores.
    latest: Option<(Derivatives, Array2<f64>)>,
}

impl Likelihood for Differences<'_> {
    fn evaluate(&mut self, point: &[f64]) -> (f64, Option<Array1<f64>>) {
        (self.model.terms(point).iter().sum(), None)
    }

    fn derivatives(&mut self, point: &[f64]) -> Derivatives {
        let (size, bounds) = (point.len(), self.bounds);
        let varied: Vec<usize> = (0..size).filter(|&i| bounds[i][0] < bounds[i][1]).collect();
        // Near a bound the steps shrink. On it they all go inward, once and twice.
        let offsets = |i: usize| {
            let (below, above) = (point[i] - bounds[i][0], bounds[i][1] - point[i]);
            let step = (0.1 * below.min(above)).clamp(0.1 * STEP, STEP)
                * if below < above { 1.0 } else { -1.0 };
            (step, if below.min(above) > 2.0 * step.abs() { -step } else { 2.0 * step })
        };
        let centre = Array1::from(self.model.terms(point));
        let mut rise = |moves: &[(usize, f64)]| {
            let mut moved = point.to_vec();
            moves.iter().for_each(|&(i, offset)| moved[i] += offset);
            Array1::from(self.model.terms(&moved)) - &centre
        };
        let mut scores = Array2::zeros((centre.len(), size).f());
        let mut information = Array2::zeros((size, size));
        let mut rises = vec![0.0; size];
        for &i in &varied {
            let (a, b) = offsets(i);
            let (slope_a, slope_b) = (rise(&[(i, a)]) / a, rise(&[(i, b)]) / b);
            rises[i] = a * slope_a.sum();
            information[[i, i]] = -2.0 * (slope_b.sum() - slope_a.sum()) / (b - a);
            scores.column_mut(i).assign(&((slope_a * b - slope_b * a) / (b - a)));
            for &j in varied.iter().take_while(|&&j| j < i) {
                let (other, _) = offsets(j);
                information[[i, j]] =
                    (rises[i] + rises[j] - rise(&[(i, a), (j, other)]).sum()) / (a * other);
                information[[j, i]] = information[[i, j]];
            }
        }
        let product = |(i, j)| scores.column(i).dot(&scores.column(j));
        let products = Array2::from_shape_fn((size, size), product);
        let derivatives = Derivatives::new(scores.sum_axis(Axis(0)), products)
            .with_observed_information(information);
        self.latest = Some((derivatives.clone(), scores));
        derivatives
    }
}
