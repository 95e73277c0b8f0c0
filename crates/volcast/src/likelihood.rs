//! Likelihoods that are sums over days, and their sandwich errors.
//!
//! The daily scores give the information at the start for free, so the search needs only about ten
//! passes over the data.

use ndarray::{Array1, Array2, arr1, arr2};
use volnum::likelihood::{Derivatives, Likelihood, Maximum, Search};

/// A log-likelihood of `N` parameters that is a sum over days.
pub(crate) trait DailyLikelihood<const N: usize>: Sized {
    /// The sum at `point`. Each day's gradient is handed to `score`.
    fn sum(&self, point: &[f64; N], score: impl FnMut(&[f64; N])) -> f64;

    /// The sum and its gradient. Where either is not finite the sum is −∞.
    fn with_gradient(&self, point: &[f64]) -> (f64, Array1<f64>) {
        let (point, mut gradient) = (std::array::from_fn(|i| point[i]), [0.0; N]);
        let value = self.sum(&point, |score| (0..N).for_each(|i| gradient[i] += score[i]));
        let finite = (value + gradient.iter().sum::<f64>()).is_finite();
        (if finite { value } else { f64::NEG_INFINITY }, arr1(&gradient))
    }

    /// The sum of the scores, and that of their outer products.
    fn score_sums(&self, point: &[f64]) -> (Array1<f64>, Array2<f64>) {
        let (mut gradient, mut products) = ([0.0; N], [[0.0; N]; N]);
        self.sum(&std::array::from_fn(|i| point[i]), |score| {
            (0..N).for_each(|i| gradient[i] += score[i]);
            for (row, weight) in products.iter_mut().zip(score) {
                (0..N).for_each(|j| row[j] += weight * score[j]);
            }
        });
        (arr1(&gradient), arr2(&products))
    }

    /// The maximum, from the best of `starts`. `None` if the sum is finite at none of them.
    fn maximize(&self, starts: [[f64; N]; 3], bounds: [[f64; 2]; N]) -> Option<Maximum> {
        self.climb(Search::within(bounds), starts)
    }

    /// The same by a `search` that the caller has set up.
    fn climb(&self, search: Search, starts: [[f64; N]; 3]) -> Option<Maximum> {
        search.maximize(&mut Summed(self), &starts.each_ref().map(|x| &x[..]))
    }

    /// The sandwich `H⁻¹ S H⁻¹` of the free parameters, if the likelihood curves down in all.
    fn covariance(&self, maximum: &Maximum) -> Option<Array2<f64>> {
        let (free, (gradient, products)) = (maximum.free(), self.score_sums(maximum.point()));
        let mut hessian = Array2::<f64>::zeros((N, N));
        for i in (0..N).filter(|i| free[*i]) {
            // The gradient is exact, so a step this short loses no digit that matters.
            let step = (1e-6 / products[[i, i]].sqrt()).min(1e-7);
            let mut point = maximum.point().to_vec();
            point[i] += step;
            hessian.row_mut(i).assign(&((self.with_gradient(&point).1 - &gradient) / step));
        }
        let information = (&hessian + &hessian.t()) / -2.0;
        let bread = Derivatives::new(gradient, information).covariance(&free)?;
        Some(bread.dot(&products).dot(&bread))
    }
}

/// A [`DailyLikelihood`] as the search takes it.
struct Summed<'a, L, const N: usize>(&'a L);

impl<L: DailyLikelihood<N>, const N: usize> Likelihood for Summed<'_, L, N> {
    fn evaluate(&mut self, point: &[f64]) -> (f64, Option<Array1<f64>>) {
        let (value, gradient) = self.0.with_gradient(point);
        (value, Some(gradient))
    }

    fn derivatives(&mut self, point: &[f64]) -> Derivatives {
        let (gradient, products) = self.0.score_sums(point);
        Derivatives::new(gradient, products)
    }
}

/// The names of the parameters that ended on a bound.
pub(crate) fn names_at_bound(maximum: &Maximum, names: &[&str]) -> Vec<String> {
    (0..names.len()).filter(|i| maximum.at_bound(*i)).map(|i| names[i].to_owned()).collect()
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

/// The largest gap between a likelihood's gradient and central differences, relative to its size.
#[cfg(test)]
pub(crate) fn gradient_gap<const N: usize>(
    likelihood: &impl DailyLikelihood<N>,
    point: [f64; N],
) -> [f64; N] {
    let sum = |point: &[f64]| likelihood.sum(point.try_into().unwrap(), |_| {});
    let (exact, numeric) =
        (likelihood.with_gradient(&point).1, volnum::optimize::gradient(sum, &point));
    std::array::from_fn(|i| (exact[i] - numeric[i]).abs() / (1.0 + numeric[i].abs()))
}
