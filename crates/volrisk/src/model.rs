//! What every covariance model does.

use ndarray::{Array2, ArrayView2};
use volnum::Estimate;

use crate::Error;
use crate::saved::Parameters;

/// A forecast of covariance that follows a panel day by day.
///
/// Returns are log returns in any unit, and are taken to have no mean. Arrays are days by assets, and
/// NaN marks a missing return. [`Fitted`](crate::Fitted) and [`Backtest`](crate::Backtest) make the
/// calls, so most programs only name a model.
pub trait Model: Send + Sync {
    /// Its name in tables.
    fn name(&self) -> &str;

    /// Sets the parameters, if there are any, from `past`. [`restart`](Self::restart) must follow.
    ///
    /// # Errors
    /// If a setting is invalid, or the history is too short.
    fn fit(&mut self, past: ArrayView2<'_, f64>) -> Result<Summary, Error>;

    /// Forgets every day seen, and observes those of `past`, which may be none.
    fn restart(&mut self, past: ArrayView2<'_, f64>);

    /// Moves on by a day.
    fn observe(&mut self, returns: &[f64]);

    /// The mean daily covariance of `assets` over the next `horizon` days, which is positive definite.
    /// Their numbers rise, and each has moved on at least 15 days.
    fn forecast(&self, assets: &[usize], horizon: usize) -> Array2<f64>;

    /// What a saved file holds of this crate's own models.
    #[doc(hidden)]
    fn parameters(&self) -> Option<Parameters> {
        None
    }
}

/// How a fit went. The default is that of a model with nothing to fit.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(crate) parameters: Vec<(String, Estimate)>,
    pub(crate) doubts: Vec<String>,
}

impl Summary {
    /// The fitted numbers that have a meaning of their own. One on a bound has NaN for its error.
    pub fn parameters(&self) -> &[(String, Estimate)] {
        &self.parameters
    }

    /// What did not converge, stopped on a bound or could not be fitted.
    pub fn doubts(&self) -> &[String] {
        &self.doubts
    }
}

/// The weight that each day keeps of the one before, for this half-life.
pub(crate) fn decay(half_life: f64) -> f64 {
    0.5_f64.powf(half_life.recip())
}

/// Moves a weighted `mean` on by a day with this `value`.
pub(crate) fn approach(mean: &mut f64, value: f64, decay: f64) {
    *mean = value + decay * (*mean - value);
}

/// The covariance with these `variances` and the correlations in the upper triangle of `matrix`.
pub(crate) fn with_variances(mut matrix: Array2<f64>, variances: &[f64]) -> Array2<f64> {
    let deviations: Vec<f64> = variances.iter().map(|variance| variance.sqrt()).collect();
    for i in 0..variances.len() {
        matrix[(i, i)] = variances[i];
        for j in i + 1..variances.len() {
            matrix[(i, j)] *= deviations[i] * deviations[j];
            matrix[(j, i)] = matrix[(i, j)];
        }
    }
    matrix
}
