//! A fit of the two-factor model, and its saved form.

use serde::{Deserialize, Serialize};
use volnum::Estimate;

use super::{TwoFactorModel, factor};
use crate::Day;
use crate::saved::{self, DayVersion1};

const FORMAT_VERSION: u64 = 1;

/// The [`TwoFactorModel`] that one chain implies, with its errors and the quality of the fit.
///
/// An interval measures how far a parameter depends on which expiries are quoted and on the simulated
/// paths. It does not make a model of the wrong shape right: read [`rmse`](Self::rmse) too.
#[derive(Clone, Debug, PartialEq)]
pub struct TwoFactorFit {
    pub(super) day: Day,
    pub(super) fit: Fit,
    pub(super) residuals: Vec<f64>,
}

/// These fields are saved as they stand, so a change needs a new version.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Fit {
    /// In the order of [`TwoFactorFit::NAMES`].
    pub values: [f64; 6],
    pub estimates: [Option<Estimate>; 6],
    #[serde(rename = "forward_variances")]
    pub curve: Vec<(f64, f64)>,
    pub rmse: f64,
    pub used: usize,
    pub converged: bool,
    pub at_bound: bool,
}

#[derive(Serialize, Deserialize)]
struct Version1 {
    format: String,
    format_version: u64,
    day: DayVersion1,
    /// For a person who reads the file.
    names: Vec<String>,
    fit: Fit,
}

impl TwoFactorFit {
    pub(crate) const FORMAT: &str = "volkit-two-factor";
    /// The names of the parameters, in their order. The time scales are in calendar days.
    pub const NAMES: [&str; 6] =
        ["fast_days", "fast_nu", "fast_rho", "slow_days", "slow_nu", "slow_rho"];

    /// The date, the spot and the forwards.
    pub fn day(&self) -> &Day {
        &self.day
    }

    /// The model to price with.
    pub fn model(&self) -> TwoFactorModel {
        let factors = [0, 3].map(|at| {
            factor(self.fit.values[at], self.fit.values[at + 1], self.fit.values[at + 2])
        });
        TwoFactorModel { factors, curve: self.fit.curve.clone() }
    }

    /// The parameters, in the order of [`NAMES`](Self::NAMES).
    pub fn values(&self) -> &[f64] {
        &self.fit.values
    }

    /// The same with their errors. One that a bound holds, or that the quotes do not fix, has none.
    pub fn estimates(&self) -> &[Option<Estimate>] {
        &self.fit.estimates
    }

    /// The root mean square residual on fresh paths, as a volatility.
    pub fn rmse(&self) -> f64 {
        self.fit.rmse
    }

    /// Each used quote's volatility less the model's, by expiry and strike. A saved fit has none.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// The number of quotes fitted.
    pub fn used(&self) -> usize {
        self.fit.used
    }

    /// Whether the gradient puts the best fit under a tenth of a standard error from this one.
    pub fn converged(&self) -> bool {
        self.fit.converged
    }

    /// Whether the search stopped on a bound of some parameter.
    pub fn at_bound(&self) -> bool {
        self.fit.at_bound
    }

    /// Whether the fast time scale is under a quarter of the shortest expiry. The quotes then fix little but the
    /// product of its `ν²` and its days, and the interval of that `ν` is too narrow.
    pub fn is_too_fast(&self) -> bool {
        4.0 * self.fit.values[0] < 365.0 * self.day.forwards[0].expiry
    }

    /// The fit as JSON with a `format_version`. [`Fitted::from_json`](crate::Fitted::from_json) reads it.
    pub fn to_json(&self) -> String {
        let saved = Version1 {
            format: Self::FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            day: (&self.day).into(),
            names: Self::NAMES.map(str::to_owned).to_vec(),
            fit: self.fit.clone(),
        };
        format!("{:#}\n", serde_json::json!(saved))
    }

    pub(crate) fn from_json(text: &str) -> Result<Self, String> {
        let Version1 { day, fit, .. } = saved::read(text, Self::FORMAT, FORMAT_VERSION)?;
        if fit.curve.is_empty() {
            return Err("it has no forward variances".to_owned());
        }
        let loaded = Self { day: day.checked()?, fit, residuals: Vec::new() };
        loaded.model().check().map_err(|cause| cause.to_string()).map(|()| loaded)
    }
}
