//! The saved form of a calibration. Its fields are a promise: a change needs a new version.

use serde::{Deserialize, Serialize};
use volnum::Estimate;

use super::{Calibration, Slow};
use crate::saved::{self, ForwardVersion1};
use crate::{Error, error};

const FORMAT: &str = "volkit-calibration";
const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Version1 {
    format: String,
    format_version: u64,
    date: Option<String>,
    spot: f64,
    historical_volatility: Option<f64>,
    a: Estimate,
    b: Estimate,
    sigma_star: Estimate,
    v2: Estimate,
    v3: Estimate,
    slow: Option<SlowVersion1>,
    rmse: f64,
    used: usize,
    errors_by_expiry: bool,
    forwards: Vec<ForwardVersion1>,
}

#[derive(Serialize, Deserialize)]
struct SlowVersion1 {
    a_delta: Estimate,
    b_delta: Estimate,
    v0: Estimate,
    v1: Estimate,
}

impl Calibration {
    /// The calibration as JSON with a `format_version`. It loads back bit for bit.
    pub fn to_json(&self) -> String {
        let saved = Version1 {
            format: FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            date: self.date.clone(),
            spot: self.spot,
            historical_volatility: self.historical_volatility,
            a: self.a,
            b: self.b,
            sigma_star: self.sigma_star,
            v2: self.v2,
            v3: self.v3,
            slow: self.slow.map(|Slow { a_delta, b_delta, v0, v1 }| SlowVersion1 {
                a_delta,
                b_delta,
                v0,
                v1,
            }),
            rmse: self.rmse,
            used: self.used,
            errors_by_expiry: self.errors_by_expiry,
            forwards: saved::forwards(&self.forwards),
        };
        format!("{:#}\n", serde_json::json!(saved))
    }

    /// Reads what [`Calibration::to_json`] wrote, in this version or an earlier one.
    ///
    /// # Errors
    /// [`Error::InvalidCalibration`] if the text is no calibration, is of a later version, or
    /// holds a value out of range.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let invalid = |cause: &dyn std::fmt::Display| Error::InvalidCalibration(cause.to_string());
        let saved: Version1 =
            saved::read(text, FORMAT, FORMAT_VERSION).map_err(Error::InvalidCalibration)?;
        let forwards = saved::checked(&saved.forwards).map_err(Error::InvalidCalibration)?;
        let calibration = Self {
            date: saved.date,
            spot: saved.spot,
            historical_volatility: saved.historical_volatility,
            a: saved.a,
            b: saved.b,
            sigma_star: saved.sigma_star,
            v2: saved.v2,
            v3: saved.v3,
            slow: saved.slow.map(|SlowVersion1 { a_delta, b_delta, v0, v1 }| Slow {
                a_delta,
                b_delta,
                v0,
                v1,
            }),
            rmse: saved.rmse,
            used: saved.used,
            errors_by_expiry: saved.errors_by_expiry,
            forwards,
        };
        error::positive("the spot", calibration.spot)
            .and(calibration.model().check())
            .map_err(|cause| invalid(&cause))?;
        Ok(calibration)
    }
}
