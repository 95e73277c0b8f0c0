//! `claims.json`, in version 1 of its format.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use volanalysis::PointEstimate;
use volnum::Estimate;

use super::Verdict;
use crate::Cell;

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

impl From<SavedNumber> for Cell {
    fn from(SavedNumber { value, std_error, low, high }: SavedNumber) -> Self {
        let estimate = || Some(Estimate::with_interval(value?, std_error?, low?, high?));
        estimate().map_or(value.into(), Self::from)
    }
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
