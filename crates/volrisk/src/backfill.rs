//! The correlations of an asset that starts late.

use ndarray::{Array1, Array2, Axis};
use volnum::stats;

use crate::cholesky::Cholesky;

/// An asset is backfilled when it has so many values, the largest first.
pub(crate) const AGES: [usize; 4] = [270, 90, 30, 10];
/// The candidates for the share of a newcomer's variance that the older assets explain.
const EXPLAINED: [f64; 6] = [0.01, 0.2, 0.5, 0.8, 0.97, 0.999];

/// Newcomers regressed on the older assets, over the days that they share (Stambaugh, 1997).
///
/// A long sum of products has zeros for the days before an asset began, so its correlations would
/// read low for years. The regression gives the products that the asset would have had, and keeps the
/// sum positive semi-definite. It is a ridge regression whose penalty has the highest marginal
/// likelihood, so it needs no more days than assets.
pub(crate) struct Backfill {
    newcomers: Vec<usize>,
    /// Newcomers by all assets.
    slopes: Array2<f64>,
    residual_covariance: Array2<f64>,
}

impl Backfill {
    /// `None` if no `older` asset moved on these `days`.
    pub(crate) fn new(
        days: &[Vec<f64>],
        newcomers: &[usize],
        older: impl Iterator<Item = usize>,
    ) -> Option<Self> {
        let column = |asset: usize| days.iter().map(|day| day[asset]).collect::<Vec<_>>();
        let sizes = older.map(|asset| (asset, stats::root_mean_square(&column(asset))));
        let older: Vec<(usize, f64)> = sizes.filter(|(_, size)| *size > 0.0).collect();
        older.first()?;
        let scale = |k: usize| (older[k].1 * (older.len() as f64).sqrt()).recip();
        let regressors = Array2::from_shape_fn((days.len(), older.len()), |(t, k)| {
            days[t][older[k].0] * scale(k)
        });
        let kernel = Array2::from_shape_fn((days.len(), days.len()), |(s, t)| match s <= t {
            true => regressors.row(s).dot(&regressors.row(t)),
            false => 0.0,
        });
        let prior = |share: f64| {
            Cholesky::new(&(&kernel * share + Array2::<f64>::eye(days.len()) * (1.0 - share)))
        };
        let priors: Vec<(f64, Cholesky)> =
            EXPLAINED.into_iter().filter_map(|share| Some((share, prior(share)?))).collect();

        let mut slopes = Array2::zeros((newcomers.len(), days[0].len()));
        let mut residuals = Array2::zeros((newcomers.len(), days.len()));
        for (place, asset) in newcomers.iter().enumerate() {
            let values = column(*asset);
            let deviance = |prior: &Cholesky| {
                prior.log_determinant() + days.len() as f64 * prior.squared_distance(&values).ln()
            };
            let (share, prior) =
                priors.iter().min_by(|a, b| deviance(&a.1).total_cmp(&deviance(&b.1)))?;
            let dual = Array1::from(prior.solve(&values));
            let weights = regressors.t().dot(&dual) * *share;
            (0..older.len()).for_each(|k| slopes[(place, older[k].0)] = weights[k] * scale(k));
            // The residuals are stretched to hold all the variance that the fit leaves.
            let fitted = regressors.dot(&weights);
            let left = (stats::dot(&values, &values) - fitted.dot(&fitted)).max(0.0);
            let stretch =
                (left / dual.dot(&dual).max(f64::MIN_POSITIVE) / days.len() as f64).sqrt();
            residuals.row_mut(place).assign(&(dual * stretch));
        }
        let residual_covariance = row_products(&residuals, &residuals);
        Some(Self { newcomers: newcomers.to_vec(), slopes, residual_covariance })
    }

    /// Replaces the newcomers' part of the upper triangle `products`, whose days have this `weight`.
    pub(crate) fn apply(&self, products: &mut Array2<f64>, weight: f64) {
        let upper = |i: usize, j: usize| (i.min(j), i.max(j));
        let whole = Array2::from_shape_fn(products.dim(), |(i, j)| products[upper(i, j)]);
        let with_others = row_products(&self.slopes, &whole);
        let among_themselves =
            row_products(&with_others, &self.slopes) + &self.residual_covariance * weight;
        for (asset, row) in self.newcomers.iter().zip(with_others.axis_iter(Axis(0))) {
            row.iter().enumerate().for_each(|(other, sum)| products[upper(*asset, other)] = *sum);
        }
        for ((i, j), sum) in among_themselves.indexed_iter() {
            products[upper(self.newcomers[i], self.newcomers[j])] = *sum;
        }
    }
}

/// `A Bᵀ`.
pub(crate) fn row_products(a: &Array2<f64>, b: &Array2<f64>) -> Array2<f64> {
    a.dot(&b.t()).as_standard_layout().into_owned()
}
