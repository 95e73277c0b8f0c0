//! The rules that judge an estimate. Each gives `Some(true)` for a pass, `Some(false)` for a
//! failure, and `None` where the estimate can decide neither way.

use serde::{Deserialize, Serialize};
use volnum::Estimate;

use crate::words;

/// The values that a claim allows. A missing end is open.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Range {
    pub(super) low: Option<f64>,
    pub(super) high: Option<f64>,
}

impl Range {
    /// From half to twice the paper's value, as measured from `origin`.
    pub(super) fn around(paper: f64, origin: f64) -> Self {
        let [a, b] = [0.5, 2.0].map(|factor| origin + factor * (paper - origin));
        Self { low: Some(a.min(b)), high: Some(a.max(b)) }
    }

    /// Passes an interval that lies inside, and fails one that lies outside.
    pub(super) fn judge(&self, ours: Estimate) -> Option<bool> {
        let (low, high) =
            (self.low.unwrap_or(f64::NEG_INFINITY), self.high.unwrap_or(f64::INFINITY));
        if low < ours.low() && ours.high() < high {
            Some(true)
        } else {
            (ours.high() < low || high < ours.low()).then_some(false)
        }
    }

    /// Fails a number that is over two combined standard errors from the paper's. To pass, its
    /// interval must also lie inside.
    pub(super) fn judge_number(
        &self,
        paper: f64,
        paper_error: f64,
        ours: Estimate,
    ) -> Option<bool> {
        if (ours.value() - paper).abs() > 2.0 * ours.std_error().hypot(paper_error) {
            return Some(false);
        }
        self.judge(ours).filter(|inside| *inside)
    }
}

impl std::fmt::Display for Range {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match [self.low, self.high].map(|end| end.map(words::number)) {
            [Some(low), Some(high)] => write!(f, "between {low} and {high}"),
            [Some(low), None] => write!(f, "above {low}"),
            [None, high] => write!(f, "below {}", high.unwrap_or_default()),
        }
    }
}

/// Fails if any of `results` does, and passes only if all do.
pub(super) fn all(results: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let results: Vec<_> = results.into_iter().collect();
    if results.contains(&Some(false)) {
        Some(false)
    } else {
        results.iter().all(Option::is_some).then_some(true)
    }
}
