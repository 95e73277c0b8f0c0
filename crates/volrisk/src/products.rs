//! Running sums of the products of returns, from which every model takes its correlations.

use std::collections::VecDeque;

use multiversion::multiversion;
use ndarray::Array2;

use crate::backfill::{self, Backfill};
use crate::days::or_zero;

/// The least weight of the identity in any correlation matrix, so that twins leave it invertible.
pub(crate) const LEAST_SHRINKAGE: f64 = 1e-9;

/// `Σ λᵏ x xᵀ` over the days `k` back, in which a missing value counts as zero. That keeps the sum
/// positive semi-definite, which averaging each pair over its own days would not.
#[derive(Clone, Debug)]
pub(crate) struct WeightedSum {
    decay: f64,
    /// `Σ λᵏ`.
    pub(crate) weight: f64,
    /// Only the upper triangle is kept up.
    pub(crate) products: Array2<f64>,
    /// Each asset's `Σ λᵏ` and `Σ λᵏ x²` over its own days.
    own: Vec<(f64, f64)>,
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_products(matrix: &mut [f64], decay: f64, values: &[f64]) {
    for (i, row) in matrix.chunks_exact_mut(values.len()).enumerate() {
        let value = values[i];
        row[i..].iter_mut().zip(&values[i..]).for_each(|(sum, x)| *sum = decay * *sum + value * x);
    }
}

impl WeightedSum {
    pub(crate) fn new(decay: f64, assets: usize) -> Self {
        let (products, own) = (Array2::zeros((assets, assets)), vec![(0.0, 0.0); assets]);
        Self { decay, weight: 0.0, products, own }
    }

    pub(crate) fn observe(&mut self, values: &[f64]) {
        let filled: Vec<f64> = values.iter().copied().map(or_zero).collect();
        add_products(self.products.as_slice_mut().expect("it is contiguous"), self.decay, &filled);
        self.weight = self.decay * self.weight + 1.0;
        for ((weight, squares), value) in self.own.iter_mut().zip(values) {
            // A gap does not age an asset's own variance, so a long one cannot wipe it out.
            if !value.is_nan() {
                *weight = self.decay * *weight + 1.0;
                *squares = self.decay * *squares + value * value;
            }
        }
    }

    /// An asset's weighted mean square.
    pub(crate) fn variance(&self, asset: usize) -> f64 {
        self.own[asset].1 / self.own[asset].0
    }

    /// The weight of an asset's own days.
    pub(crate) fn weight_of(&self, asset: usize) -> f64 {
        self.own[asset].0
    }

    /// Adds `share` times the correlations of `assets` to the part of `matrix` above its diagonal.
    pub(crate) fn add_correlations(&self, assets: &[usize], share: f64, matrix: &mut Array2<f64>) {
        let scale = |asset: &usize| match self.products[(*asset, *asset)] {
            square if square > 1e-250 => square.sqrt().recip(),
            _ => 0.0,
        };
        let scales: Vec<f64> = assets.iter().map(scale).collect();
        for (i, mut row) in matrix.rows_mut().into_iter().enumerate() {
            let (row, sums) = (row.as_slice_mut(), self.products.row(assets[i]).to_slice());
            let (row, sums) = row.zip(sums).expect("rows are contiguous");
            let factor = share * scales[i];
            for j in i + 1..assets.len() {
                row[j] += factor * scales[j] * sums[assets[j]];
            }
        }
    }

    /// The correlations of `assets` in an upper triangle, with `shrinkage` as the identity's weight.
    pub(crate) fn correlations(&self, assets: &[usize], shrinkage: f64) -> Array2<f64> {
        let mut matrix = Array2::eye(assets.len());
        self.add_correlations(assets, 1.0 - shrinkage, &mut matrix);
        matrix
    }

    /// The shrinkage for a model that has none of its own. It starts where there are under two days
    /// for each asset, counting the days by their weights.
    pub(crate) fn needed_shrinkage(&self, assets: usize) -> f64 {
        // (Σ λᵏ)² / Σ λ²ᵏ
        let days = self.weight * (1.0 + self.decay) / (2.0 - self.weight * (1.0 - self.decay));
        (1.0 - days / (2.0 * assets as f64)).max(LEAST_SHRINKAGE)
    }
}

/// Weighted sums of the same values, in which an asset that starts late is [backfilled](Backfill).
#[derive(Clone, Debug, Default)]
pub(crate) struct Products {
    pub(crate) sums: Vec<WeightedSum>,
    /// The values that each asset has had.
    pub(crate) ages: Vec<usize>,
    recent: VecDeque<Vec<f64>>,
}

impl Products {
    pub(crate) fn new(decays: &[f64], assets: usize) -> Self {
        let sums = decays.iter().map(|decay| WeightedSum::new(*decay, assets)).collect();
        Self { sums, ages: vec![0; assets], recent: VecDeque::new() }
    }

    pub(crate) fn observe(&mut self, values: &[f64]) {
        self.sums.iter_mut().for_each(|sum| sum.observe(values));
        self.ages.iter_mut().zip(values).for_each(|(age, x)| *age += usize::from(!x.is_nan()));
        self.recent.truncate(backfill::AGES[0] - 1);
        self.recent.push_front(values.iter().copied().map(or_zero).collect());
        for age in backfill::AGES {
            let lacks_days = |sum: &WeightedSum, asset| sum.weight_of(asset) < 0.9 * sum.weight;
            let is_due = |asset: &usize| {
                self.ages[*asset] == age
                    && !values[*asset].is_nan()
                    && self.sums.iter().any(|sum| lacks_days(sum, *asset))
            };
            let due: Vec<usize> = (0..values.len()).filter(is_due).collect();
            let Some(first) = due.first() else { continue };
            let older = (0..values.len()).filter(|asset| self.ages[*asset] > age);
            if let Some(fill) = Backfill::new(&self.recent.make_contiguous()[..age], &due, older) {
                let short = self.sums.iter_mut().filter(|sum| lacks_days(sum, *first));
                short.for_each(|sum| fill.apply(&mut sum.products, sum.weight));
            }
        }
    }
}
