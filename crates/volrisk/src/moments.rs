//! The two models that have nothing to fit.

use ndarray::{Array2, ArrayView2};

use crate::days::each_day;
use crate::error::require_setting;
use crate::model::{decay, with_variances};
use crate::products::{LEAST_SHRINKAGE, Products, WeightedSum};
use crate::saved::Parameters;
use crate::{Error, Model, Summary};

fn covariance(sum: &WeightedSum, assets: &[usize], shrinkage: f64) -> Array2<f64> {
    let variances: Vec<f64> = assets.iter().map(|asset| sum.variance(*asset)).collect();
    with_variances(sum.correlations(assets, shrinkage), &variances)
}

/// The exponentially weighted mean of the returns' products, which is the same at every horizon.
///
/// With under two days for each asset, counted by their weights, the correlations shrink toward zero.
#[derive(Clone, Debug)]
#[must_use]
pub struct Ewma {
    half_life: f64,
    products: Products,
}

impl Default for Ewma {
    fn default() -> Self {
        Self { half_life: 125.0, products: Products::default() }
    }
}

impl Ewma {
    /// Sets the days over which a weight halves (default 125, from 1 to 100,000).
    pub fn half_life(self, half_life: f64) -> Self {
        Self { half_life, ..self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        let valid = (1.0..=1e5).contains(&self.half_life);
        require_setting(valid, "the half-life", self.half_life, "from 1 to 100000 days")
    }
}

impl Model for Ewma {
    fn name(&self) -> &str {
        "ewma"
    }

    fn fit(&mut self, _: ArrayView2<'_, f64>) -> Result<Summary, Error> {
        self.check().map(|()| Summary::default())
    }

    fn restart(&mut self, past: ArrayView2<'_, f64>) {
        self.products = Products::new(&[decay(self.half_life)], past.ncols());
        each_day(past, |_, returns| self.observe(returns));
    }

    fn observe(&mut self, returns: &[f64]) {
        self.products.observe(returns);
    }

    fn forecast(&self, assets: &[usize], _: usize) -> Array2<f64> {
        let sum = &self.products.sums[0];
        covariance(sum, assets, sum.needed_shrinkage(assets.len()))
    }

    fn parameters(&self) -> Option<Parameters> {
        Some(Parameters::Ewma { half_life: self.half_life })
    }
}

/// The mean of the returns' products over the whole history, with Ledoit and Wolf's (2004) shrinkage.
///
/// The shrinkage is worked out for returns divided by their root mean square. So it pulls the
/// correlations toward zero, leaves the variances alone, and does not depend on any asset's unit.
#[derive(Clone, Debug, Default)]
pub struct Sample {
    products: Products,
    of_squares: Option<WeightedSum>,
}

impl Sample {
    /// The sampling variance of the products over the correlations' squared distance from the identity.
    fn shrinkage(&self, assets: &[usize]) -> f64 {
        let (sum, Some(of_squares)) = (&self.products.sums[0], &self.of_squares) else {
            return 1.0;
        };
        let correlations = sum.correlations(assets, 0.0);
        let variances: Vec<f64> = assets.iter().map(|asset| sum.variance(*asset)).collect();
        let (mut noise, mut distance) = (0.0, f64::MIN_POSITIVE);
        for (i, &first) in assets.iter().enumerate() {
            for (j, &second) in assets.iter().enumerate().skip(i) {
                let days = sum.weight_of(first).min(sum.weight_of(second));
                let fourth = of_squares.products[(first, second)] / variances[i] / variances[j];
                let square = correlations[(i, j)].powi(2);
                noise += if i == j { 1.0 } else { 2.0 } * (fourth / days - square) / days;
                distance += if i == j { 0.0 } else { 2.0 * square };
            }
        }
        (noise / distance).clamp(LEAST_SHRINKAGE, 1.0)
    }
}

impl Model for Sample {
    fn name(&self) -> &str {
        "sample"
    }

    fn fit(&mut self, _: ArrayView2<'_, f64>) -> Result<Summary, Error> {
        Ok(Summary::default())
    }

    fn restart(&mut self, past: ArrayView2<'_, f64>) {
        self.products = Products::new(&[1.0], past.ncols());
        self.of_squares = Some(WeightedSum::new(1.0, past.ncols()));
        each_day(past, |_, returns| self.observe(returns));
    }

    fn observe(&mut self, returns: &[f64]) {
        self.products.observe(returns);
        let squares: Vec<f64> = returns.iter().map(|r| r * r).collect();
        self.of_squares.iter_mut().for_each(|sum| sum.observe(&squares));
    }

    fn forecast(&self, assets: &[usize], _: usize) -> Array2<f64> {
        covariance(&self.products.sums[0], assets, self.shrinkage(assets))
    }

    fn parameters(&self) -> Option<Parameters> {
        Some(Parameters::Sample {})
    }
}
