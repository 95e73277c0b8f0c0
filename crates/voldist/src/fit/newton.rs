//! Newton's method on a log-likelihood, inside a box.
//!
//! A stable law is costly to set up and cheap to evaluate, so this search counts set-ups: it needs
//! a handful of steps, and its last one leaves the scores that the error bars are made of.

use ndarray::{Array1, Array2, Axis};
use volnum::linalg::inverse_positive_definite;

/// The step of the finite differences, for parameters of order 1.
const STEP: f64 = 2e-3;
const MOST_ITERATIONS: usize = 60;
/// A Newton step of this squared length, in standard errors, ends the search.
const DONE: f64 = 1e-3;
/// If no step helps, a Newton step this short is put down to the error of the differences.
const STALLED: f64 = 0.02;

/// Where the search ended.
pub(super) struct Maximum {
    pub(super) point: Vec<f64>,
    /// The parameters that are neither fixed nor held by a bound.
    pub(super) free: Vec<usize>,
    /// The inverse of the information about the free parameters.
    pub(super) covariance: Array2<f64>,
    /// Each value's score for each free parameter.
    pub(super) scores: Array2<f64>,
    pub(super) converged: bool,
}

struct Derivatives {
    scores: Array2<f64>,
    gradient: Array1<f64>,
    information: Array2<f64>,
}

/// Maximises the sum of `terms`, a log density for each value. Equal bounds fix a parameter.
/// Returns `None` if the likelihood is zero or flat on the way.
pub(super) fn maximize(
    mut terms: impl FnMut(&[f64]) -> Vec<f64>,
    start: Vec<f64>,
    bounds: &[(f64, f64)],
) -> Option<Maximum> {
    let mut point = start;
    let mut height: f64 = terms(&point).iter().sum();
    for iteration in 1.. {
        volnum::interrupt::checkpoint();
        let Derivatives { scores, gradient, information } =
            differentiate(&mut terms, &point, bounds)?;
        let pushes_out = |i: usize, push: f64| {
            (point[i] <= bounds[i].0 && push <= 0.0) || (point[i] >= bounds[i].1 && push >= 0.0)
        };
        let mut free: Vec<usize> =
            (0..point.len()).filter(|&i| !pushes_out(i, gradient[i])).collect();
        let (covariance, scores, curved, direction) = loop {
            let scores = scores.select(Axis(1), &free);
            let newton = inverse_positive_definite(
                &information.select(Axis(0), &free).select(Axis(1), &free),
            );
            let curved = newton.is_ok();
            // Away from the maximum the Hessian may be indefinite. The scores' products never are.
            let covariance =
                newton.or_else(|_| inverse_positive_definite(&scores.t().dot(&scores))).ok()?;
            let direction = covariance.dot(&gradient.select(Axis(0), &free));
            match (0..free.len()).find(|&k| free.len() > 1 && pushes_out(free[k], direction[k])) {
                Some(blocked) => drop(free.remove(blocked)),
                None => break (covariance, scores, curved, direction),
            }
        };
        let decrement = direction.dot(&gradient.select(Axis(0), &free));

        let mut length = direction.iter().fold(1.0f64, |length, step| length.min(1.0 / step.abs()));
        let mut improved = false;
        for _ in 0..if decrement < DONE { 1 } else { 12 } {
            let mut trial = point.clone();
            for (&i, step) in free.iter().zip(&direction) {
                trial[i] = (point[i] + length * step).clamp(bounds[i].0, bounds[i].1);
            }
            let trial_height: f64 = terms(&trial).iter().sum();
            if trial_height > height {
                (point, height, improved) = (trial, trial_height, true);
                break;
            }
            length *= 0.4;
        }
        if decrement < DONE || !improved || iteration == MOST_ITERATIONS {
            return Some(Maximum {
                point,
                free,
                covariance,
                scores,
                converged: decrement < if curved { STALLED } else { DONE },
            });
        }
    }
    None
}

fn differentiate(
    terms: &mut impl FnMut(&[f64]) -> Vec<f64>,
    point: &[f64],
    bounds: &[(f64, f64)],
) -> Option<Derivatives> {
    let size = point.len();
    let varied: Vec<usize> = (0..size).filter(|&i| bounds[i].0 < bounds[i].1).collect();
    // Near a bound the steps shrink. On it they all go inward, once and twice.
    let offsets: Vec<(f64, f64)> = (0..size)
        .map(|i| {
            let (below, above) = (point[i] - bounds[i].0, bounds[i].1 - point[i]);
            let step = (0.1 * below.min(above)).clamp(0.1 * STEP, STEP)
                * if below < above { 1.0 } else { -1.0 };
            (step, if below.min(above) > 2.0 * step.abs() { -step } else { 2.0 * step })
        })
        .collect();
    let centre = Array1::from(terms(point));
    let mut rise = |moves: &[(usize, f64)]| {
        let mut moved = point.to_vec();
        moves.iter().for_each(|&(i, offset)| moved[i] += offset);
        Array1::from(terms(&moved)) - &centre
    };
    let mut scores = Array2::zeros((centre.len(), size));
    let mut information = Array2::zeros((size, size));
    let mut rises = vec![0.0; size];
    for &i in &varied {
        let (a, b) = offsets[i];
        let (slope_a, slope_b) = (rise(&[(i, a)]) / a, rise(&[(i, b)]) / b);
        rises[i] = a * slope_a.sum();
        information[[i, i]] = -2.0 * (slope_b.sum() - slope_a.sum()) / (b - a);
        scores.column_mut(i).assign(&((slope_a * b - slope_b * a) / (b - a)));
        for &j in varied.iter().take_while(|&&j| j < i) {
            let other = offsets[j].0;
            information[[i, j]] =
                (rises[i] + rises[j] - rise(&[(i, a), (j, other)]).sum()) / (a * other);
            information[[j, i]] = information[[i, j]];
        }
    }
    let gradient = scores.sum_axis(Axis(0));
    gradient.iter().all(|slope| slope.is_finite()).then_some(Derivatives {
        scores,
        gradient,
        information,
    })
}
