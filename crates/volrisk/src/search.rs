//! A likelihood of a few parameters whose derivatives come from differences.

use ndarray::{Array1, Array2, Axis};
use rayon::prelude::*;
use volnum::likelihood::{Derivatives, Likelihood, Maximum, Search};

/// The differences go upward only, so the likelihood need not exist below a lower bound.
const STEP: f64 = 2e-4;

/// `terms` gives each day's log-likelihood at a point.
pub(crate) struct DailyTerms<F> {
    terms: F,
    /// The last point that was evaluated, with its terms.
    last: (Vec<f64>, Array1<f64>),
    /// The last derivatives, with the sum of the days' scores' outer products.
    local: Option<(Derivatives, Array2<f64>)>,
}

impl<F: Fn(&[f64]) -> Array1<f64> + Sync> DailyTerms<F> {
    pub(crate) fn new(terms: F) -> Self {
        Self { terms, last: Default::default(), local: None }
    }

    /// Climbs from the best of `starts`, to within a tenth of a standard error.
    pub(crate) fn maximize(&mut self, bounds: &[[f64; 2]], starts: &[&[f64]]) -> Option<Maximum> {
        Search::within(bounds)
            .tolerance(9e-3)
            .smallest_gain(1e-4)
            .max_iterations(40)
            .maximize(self, starts)
    }

    /// The sandwich covariance at `maximum`, which holds when the shocks are not normal.
    pub(crate) fn covariance(&self, maximum: &Maximum) -> Option<Array2<f64>> {
        let (derivatives, outer) = self.local.as_ref()?;
        let bread = derivatives.covariance(&maximum.free())?;
        Some(bread.dot(outer).dot(&bread))
    }
}

impl<F: Fn(&[f64]) -> Array1<f64> + Sync> Likelihood for DailyTerms<F> {
    fn evaluate(&mut self, point: &[f64]) -> (f64, Option<Array1<f64>>) {
        if self.last.0 != point {
            self.last = (point.to_vec(), (self.terms)(point));
        }
        (self.last.1.sum(), None)
    }

    fn derivatives(&mut self, point: &[f64]) -> Derivatives {
        self.evaluate(point);
        let size = point.len();
        let pairs: Vec<(usize, usize)> =
            (0..size).flat_map(|i| (0..=i).map(move |j| (i, j))).collect();
        let moves = (0..size).map(|i| vec![i]).chain(pairs.iter().map(|(i, j)| vec![*i, *j]));
        let (terms, here) = (&self.terms, &self.last.1);
        let gain = |moved: Vec<usize>| {
            let mut point = point.to_vec();
            moved.iter().for_each(|i| point[*i] += STEP);
            terms(&point) - here
        };
        let gains: Vec<Array1<f64>> = moves.collect::<Vec<_>>().into_par_iter().map(gain).collect();
        let mut observed = Array2::zeros((size, size));
        for (&(i, j), both) in pairs.iter().zip(&gains[size..]) {
            observed[(i, j)] = (gains[i].sum() + gains[j].sum() - both.sum()) / (STEP * STEP);
            observed[(j, i)] = observed[(i, j)];
        }
        let scores = Array2::from_shape_fn((here.len(), size), |(day, i)| gains[i][day] / STEP);
        let gradient = scores.sum_axis(Axis(0)) + &observed.diag() * (0.5 * STEP);
        let outer = scores.t().dot(&scores);
        let derivatives =
            Derivatives::new(gradient, outer.clone()).with_observed_information(observed);
        self.local = Some((derivatives.clone(), outer));
        derivatives
    }
}
