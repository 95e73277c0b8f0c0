//! Maximum likelihood within bounds, with sandwich errors.
//!
//! The daily scores give the curvature at the start for free, so a quasi-Newton search from there
//! needs about ten passes over the data, and a parameter can rest exactly on its bound.

use ndarray::{Array1, Array2, arr1};
use volnum::{Estimate, linalg};

/// A log-likelihood that is a sum over days.
pub(crate) trait Likelihood<const N: usize> {
    /// The sum at `point`. Each day's gradient is handed to `score`.
    fn sum(&self, point: &[f64; N], score: impl FnMut(&[f64; N])) -> f64;

    /// The sum and its gradient. Where either is not finite the sum is −∞.
    fn with_gradient(&self, point: &[f64; N]) -> (f64, [f64; N]) {
        let mut gradient = [0.0; N];
        let value = self.sum(point, |score| (0..N).for_each(|i| gradient[i] += score[i]));
        let finite = (value + gradient.iter().sum::<f64>()).is_finite();
        (if finite { value } else { f64::NEG_INFINITY }, gradient)
    }

    /// The sum of the scores' outer products.
    fn outer_products(&self, point: &[f64; N]) -> Array2<f64> {
        let mut total = [[0.0; N]; N];
        self.sum(point, |score| {
            for (row, weight) in total.iter_mut().zip(score) {
                (0..N).for_each(|j| row[j] += weight * score[j]);
            }
        });
        Array2::from_shape_fn((N, N), |(i, j)| total[i][j])
    }
}

/// A sum of logarithms that takes one logarithm for every eight terms of moderate size.
#[derive(Default)]
pub(crate) struct LogSum {
    total: f64,
    pending: [f64; 8],
    count: usize,
}

impl LogSum {
    #[inline]
    pub(crate) fn add(&mut self, value: f64) {
        self.pending[self.count % 8] = value;
        self.count += 1;
        if self.count.is_multiple_of(8) {
            self.total += self.pending.iter().product::<f64>().ln();
        }
    }

    pub(crate) fn total(&self) -> f64 {
        self.total + self.pending[..self.count % 8].iter().product::<f64>().ln()
    }
}

/// Where a search ended. A parameter whose two bounds are equal is not part of the model.
#[derive(Clone, Debug)]
pub(crate) struct Maximum<const N: usize> {
    pub(crate) point: [f64; N],
    pub(crate) bounds: [[f64; 2]; N],
    pub(crate) value: f64,
    pub(crate) converged: bool,
}

/// The inverse of the rows and columns that are `free`, with zeros elsewhere.
fn partial_inverse(matrix: &Array2<f64>, free: &[bool], ridge: f64) -> Option<Array2<f64>> {
    let kept = Array2::from_shape_fn(matrix.dim(), |(i, j)| match (free[i] && free[j], i == j) {
        (true, true) => matrix[[i, i]] * (1.0 + ridge) + ridge,
        (true, false) => matrix[[i, j]],
        (false, diagonal) => f64::from(diagonal),
    });
    let mut inverse = linalg::inverse_positive_definite(&kept).ok()?;
    (0..free.len()).filter(|i| !free[*i]).for_each(|i| inverse[[i, i]] = 0.0);
    Some(inverse)
}

fn outer(x: &Array1<f64>) -> Array2<f64> {
    Array2::from_shape_fn((x.len(), x.len()), |(i, j)| x[i] * x[j])
}

impl<const N: usize> Maximum<N> {
    /// Projected BFGS from the best of `starts`.
    pub(crate) fn search(
        likelihood: &impl Likelihood<N>,
        starts: &[[f64; N]],
        bounds: [[f64; 2]; N],
    ) -> Self {
        let visit = |point: [f64; N]| {
            let point = std::array::from_fn(|i| point[i].max(bounds[i][0]).min(bounds[i][1]));
            let (value, gradient) = likelihood.with_gradient(&point);
            (point, value, arr1(&gradient))
        };
        let (mut point, mut value, mut gradient) = (starts[1..].iter().map(|start| visit(*start)))
            .fold(visit(starts[0]), |best, other| if other.1 > best.1 { other } else { best });
        let (mut curvature, mut fresh) = (likelihood.outer_products(&point), true);
        // Twice what a Newton step would still gain.
        let mut promise = f64::INFINITY;
        for _ in 0..300 {
            let pressed = |i: usize, push: f64| point[i] == bounds[i][usize::from(push > 0.0)];
            let mut free: [bool; N] = std::array::from_fn(|i| !pressed(i, gradient[i]));
            let direction = loop {
                let step = partial_inverse(&curvature, &free, 1e-10).map(|m| m.dot(&gradient));
                let outward =
                    |step: &Array1<f64>| (0..N).find(|i| free[*i] && pressed(*i, step[*i]));
                match step.as_ref().and_then(outward) {
                    Some(i) => free[i] = false,
                    None => break step,
                }
            };
            let accepted = direction.and_then(|direction| {
                promise = direction.dot(&gradient);
                let lengths = (0..25).map(|i| 0.4_f64.powi(i)).take_while(|_| promise > 1e-7);
                lengths
                    .map(|length| {
                        (length, visit(std::array::from_fn(|i| point[i] + length * direction[i])))
                    })
                    .find(|(length, trial)| trial.1 > value + 1e-4 * length * promise)
            });
            match accepted {
                Some((_, trial)) => {
                    let (moved, change) = (arr1(&trial.0) - arr1(&point), &gradient - &trial.2);
                    let (bend, foreseen) = (change.dot(&moved), curvature.dot(&moved));
                    (point, value, gradient) = trial;
                    if bend > 1e-3 * foreseen.dot(&moved) {
                        curvature +=
                            &(outer(&change) / bend - outer(&foreseen) / foreseen.dot(&moved));
                        fresh = false;
                    } else {
                        (curvature, fresh) = (likelihood.outer_products(&point), true);
                    }
                }
                None if fresh => break,
                // Curvature learnt on the way may be stale, so the verdict is left to fresh scores.
                None => (curvature, fresh) = (likelihood.outer_products(&point), true),
            }
        }
        // EGARCH's maximum can lie on a kink, where the gradient is small but not zero.
        Self { point, bounds, value, converged: value.is_finite() && promise < 1e-2 }
    }

    pub(crate) fn is_free(&self, index: usize) -> bool {
        !self.bounds[index].contains(&self.point[index])
    }

    pub(crate) fn at_bound(&self, index: usize) -> bool {
        !self.is_free(index) && self.bounds[index][0] < self.bounds[index][1]
    }

    /// The sandwich `H⁻¹ S H⁻¹` of the free parameters, if the likelihood curves down in all.
    pub(crate) fn covariance(&self, likelihood: &impl Likelihood<N>) -> Option<Array2<f64>> {
        let free: [bool; N] = std::array::from_fn(|i| self.is_free(i));
        let scores = likelihood.outer_products(&self.point);
        let mut hessian = Array2::<f64>::zeros((N, N));
        for i in (0..N).filter(|i| free[*i]) {
            let step = (1e-3 / scores[[i, i]].sqrt()).min(1e-4);
            let [below, above] = [-step, step].map(|step| {
                let mut point = self.point;
                point[i] += step;
                arr1(&likelihood.with_gradient(&point).1)
            });
            hessian.row_mut(i).assign(&((below - above) / (2.0 * step)));
        }
        let bread = partial_inverse(&((&hessian + &hessian.t()) / 2.0), &free, 0.0)?;
        Some(bread.dot(&scores).dot(&bread))
    }

    /// A function of the parameters with its error by the delta method. The error is NaN if there
    /// is no covariance, or the function depends on no free parameter.
    pub(crate) fn estimate(
        &self,
        covariance: Option<&Array2<f64>>,
        function: impl Fn(&[f64]) -> f64,
    ) -> Estimate {
        let slopes = volnum::optimize::gradient(&function, &self.point);
        let slopes = Array1::from_shape_fn(N, |i| if self.is_free(i) { slopes[i] } else { 0.0 });
        let variance = covariance.map(|matrix| slopes.dot(&matrix.dot(&slopes)));
        Estimate::new(
            function(&self.point),
            variance.filter(|v| *v > 0.0).map_or(f64::NAN, f64::sqrt),
        )
    }
}

/// The largest gap between a likelihood's gradient and central differences, relative to its size.
#[cfg(test)]
pub(crate) fn gradient_gap<const N: usize>(
    likelihood: &impl Likelihood<N>,
    point: [f64; N],
) -> [f64; N] {
    let sum = |point: &[f64]| likelihood.sum(point.try_into().unwrap(), |_| {});
    let (exact, numeric) =
        (likelihood.with_gradient(&point).1, volnum::optimize::gradient(sum, &point));
    std::array::from_fn(|i| (exact[i] - numeric[i]).abs() / (1.0 + numeric[i].abs()))
}
