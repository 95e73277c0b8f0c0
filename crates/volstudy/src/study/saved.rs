//! `claims.json`, in version 1 of its format.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use volanalysis::PointEstimate;
use volnum::Estimate;

use super::{Reason, Verdict};
use crate::{Cell, Error};

pub(super) const CLAIMS: &str = "claims.json";
pub(super) const FORMAT: &str = "volkit-claims";
pub(super) const FORMAT_VERSION: u64 = 1;

/// A study's run. A field that an earlier release did not write is empty.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct SavedStudy {
    pub(super) format: String,
    pub(super) format_version: u64,
    pub(super) version: String,
    pub(super) study: String,
    pub(super) title: String,
    pub(super) citation: String,
    pub(super) data: Vec<SavedInput>,
    pub(super) seed: u64,
    pub(super) settings: Map<String, Value>,
    pub(super) claims: Vec<SavedClaim>,
    /// Our own questions, which the paper does not put.
    pub(super) questions: Vec<SavedClaim>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedInput {
    pub(super) name: String,
    pub(super) origin: String,
    pub(super) sha256: Option<String>,
    pub(super) caption: String,
    pub(super) session: Option<String>,
    pub(super) tz: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SavedClaim {
    pub(super) id: String,
    pub(super) text: String,
    pub(super) kind: String,
    pub(super) paper: Option<SavedNumber>,
    pub(super) ours: Option<SavedNumber>,
    pub(super) test: String,
    pub(super) verdict: Verdict,
    pub(super) remark: String,
    pub(super) note: String,
    pub(super) reason: Option<Reason>,
    /// What the rules gave, even on simulated prices.
    pub(super) passed: Option<bool>,
    #[serde(default)]
    pub(super) unit: String,
    /// The name of the data that a market claim was tested on.
    pub(super) data: Option<String>,
    pub(super) no_effect: Option<SavedNoEffect>,
}

/// What there would be without a claim's effect.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SavedNoEffect {
    pub(super) name: String,
    pub(super) value: Option<f64>,
    pub(super) rejected: bool,
}

/// JSON has null for a number that is missing or not finite.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct SavedNumber {
    value: Option<f64>,
    std_error: Option<f64>,
    low: Option<f64>,
    high: Option<f64>,
}

impl From<PointEstimate> for SavedNumber {
    fn from(point: PointEstimate) -> Self {
        let [std_error, low, high] = [Estimate::std_error, Estimate::low, Estimate::high]
            .map(|part| point.estimate().as_ref().map(part));
        Self { value: Some(point.value()), std_error, low, high }
    }
}

impl From<Estimate> for SavedNumber {
    fn from(estimate: Estimate) -> Self {
        PointEstimate::new(estimate.value(), Some(estimate)).into()
    }
}

impl SavedNumber {
    pub(super) fn value(&self) -> Option<f64> {
        self.value
    }

    pub(super) fn estimate(&self) -> Option<Estimate> {
        Some(Estimate::with_interval(self.value?, self.std_error?, self.low?, self.high?))
    }
}

impl From<SavedNumber> for Cell {
    fn from(number: SavedNumber) -> Self {
        number.estimate().map_or(number.value.into(), Self::from)
    }
}

/// The file at `path`, or `None` if it is JSON of another program's format.
pub(super) fn read<T: DeserializeOwned>(path: &Path, format: &str) -> Result<Option<T>, Error> {
    let bytes = std::fs::read(path).map_err(|error| Error::output(path, error))?;
    let damaged = |error: serde_json::Error| {
        Error::output(path, format!("it is damaged ({error}); rerun that study, or delete it"))
    };
    // The format is known before the rest is read as one.
    let found: Value = serde_json::from_slice(&bytes).map_err(damaged)?;
    if found["format"] != format {
        return Ok(None);
    } else if found["format_version"] != FORMAT_VERSION {
        let version = &found["format_version"];
        let cause = format!(
            "its format_version is {version}, but this release reads only version {FORMAT_VERSION}"
        );
        return Err(Error::output(path, cause));
    }
    serde_json::from_value(found).map_err(damaged)
}

pub(super) fn to_json(saved: &impl Serialize) -> String {
    serde_json::to_string_pretty(saved).expect("every key is text") + "\n"
}

/// How many claims have each verdict.
#[derive(Serialize)]
pub(super) struct Counts {
    holds: usize,
    differs: usize,
    untested: usize,
}

impl SavedStudy {
    pub(super) fn counts(&self) -> Counts {
        let [holds, differs, untested] = [Verdict::Holds, Verdict::Differs, Verdict::Untested]
            .map(|verdict| self.claims.iter().filter(|claim| claim.verdict == verdict).count());
        Counts { holds, differs, untested }
    }
}
