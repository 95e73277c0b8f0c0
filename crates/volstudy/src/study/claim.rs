//! A paper's claims, and the rules that judge them.

use serde::{Deserialize, Serialize};
use volanalysis::PointEstimate;
use volnum::Estimate;

use super::saved::SavedClaim;
use super::{Input, Origin};
use crate::{Cell, words};

/// What a test of a claim found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// The claim passed its test.
    Holds,
    /// It failed. On other data than the paper's, it does not carry over.
    Differs,
    /// This data cannot tell.
    Untested,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(match self {
            Self::Holds => "holds",
            Self::Differs => "differs",
            Self::Untested => "untested",
        })
    }
}

/// One statement of a paper, with our value and a verdict.
///
/// Start from [`Claim::method`] or [`Claim::market`], then apply one test. A market claim on
/// simulated prices stays untested, whatever its test gives.
#[derive(Clone, Debug)]
#[must_use]
pub struct Claim {
    id: String,
    text: String,
    /// `None` for a claim about a method.
    evidence: Option<Origin>,
    /// The paper's value, with its standard error if it gives one.
    paper: Option<(f64, Option<f64>)>,
    ours: Option<Estimate>,
    test: String,
    /// Whether the test passed, or why it cannot tell.
    passed: Result<bool, String>,
    note: String,
}

impl Claim {
    /// A claim about mathematics or a simulation, which can always be tested.
    pub fn method(id: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            text: text.into(),
            evidence: None,
            paper: None,
            ours: None,
            test: "None.".to_owned(),
            passed: Err("no test applies".to_owned()),
            note: String::new(),
        }
    }

    /// A claim about a market, tested on `input`.
    pub fn market(id: impl Into<String>, text: impl Into<String>, input: &Input) -> Self {
        Self { evidence: Some(input.origin()), ..Self::method(id, text) }
    }

    /// Tests a number that the paper gives without an error, which is taken to be as large as ours.
    pub fn number(self, paper: f64, ours: Estimate) -> Self {
        self.agreement(paper, None, ours)
    }

    /// Tests a number that the paper gives with a standard error.
    pub fn number_with_error(self, paper: f64, paper_error: f64, ours: Estimate) -> Self {
        self.agreement(paper, Some(paper_error), ours)
    }

    fn agreement(mut self, paper: f64, paper_error: Option<f64>, ours: Estimate) -> Self {
        let combined = ours.std_error().hypot(paper_error.unwrap_or(ours.std_error()));
        let assumed =
            if paper_error.is_some() { "" } else { ", taking the paper's error to equal ours" };
        let test = format!("The two values agree within two combined standard errors{assumed}.");
        self.paper = Some((paper, paper_error));
        let claim = self.rule(ours, test, (ours.value() - paper).abs() <= 2.0 * combined);
        if ours.std_error() > 0.5 * paper.abs() {
            return claim.untested("our standard error exceeds half the paper's value");
        }
        claim
    }

    /// Tests that the 95% interval of `quantity` lies above `threshold`.
    pub fn above(self, quantity: &str, ours: Estimate, threshold: f64) -> Self {
        let test =
            format!("The 95% interval of {quantity} lies above {}.", words::number(threshold));
        self.rule(ours, test, ours.low() > threshold)
    }

    /// Tests that the 95% interval of `quantity` lies below `threshold`.
    pub fn below(self, quantity: &str, ours: Estimate, threshold: f64) -> Self {
        let test =
            format!("The 95% interval of {quantity} lies below {}.", words::number(threshold));
        self.rule(ours, test, ours.high() < threshold)
    }

    /// Applies any other rule, stated in `test`. `passed` must be computed from the data.
    pub fn rule(mut self, ours: Estimate, test: impl Into<String>, passed: bool) -> Self {
        self.test = test.into();
        self.ours = ours.is_finite().then_some(ours);
        self.passed =
            self.ours.map(|_| passed).ok_or_else(|| "our value has no finite error bar".to_owned());
        self
    }

    /// Shows the paper's value beside a test that does not use it.
    pub fn paper(mut self, value: f64) -> Self {
        self.paper = Some((value, None));
        self
    }

    /// Withholds the verdict, for this reason. Call it after the test, whose values stay.
    pub fn untested(mut self, reason: impl Into<String>) -> Self {
        self.passed = Err(reason.into());
        self
    }

    /// [`Claim::untested`], only if `condition` is true: after a fit that failed, for instance.
    pub fn untested_if(self, condition: bool, reason: impl Into<String>) -> Self {
        if condition { self.untested(reason) } else { self }
    }

    /// Adds sentences that help to read the verdict.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.note = note.into();
        self
    }

    /// The claim's short name.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        match (&self.passed, self.evidence) {
            (Err(_), _) | (_, Some(Origin::Simulated)) => Verdict::Untested,
            (Ok(true), _) => Verdict::Holds,
            (Ok(false), _) => Verdict::Differs,
        }
    }

    /// What stands beside the verdict.
    fn remark(&self) -> &str {
        match (&self.passed, self.evidence) {
            (_, Some(Origin::Simulated)) => "the prices are simulated",
            (Err(reason), _) => reason,
            (Ok(false), Some(Origin::Market)) => {
                "does not carry over to these prices, which are not the paper's"
            }
            _ => "",
        }
    }

    pub(super) fn paper_value(&self) -> Option<PointEstimate> {
        let (value, error) = self.paper?;
        Some(PointEstimate::new(value, error.map(|error| Estimate::new(value, error))))
    }

    pub(super) fn paper_cell(&self) -> Cell {
        self.paper_value().into()
    }

    pub(super) fn our_cell(&self) -> Cell {
        self.ours.into()
    }

    pub(super) fn saved(&self) -> SavedClaim {
        SavedClaim {
            id: self.id.clone(),
            text: self.text.clone(),
            kind: if self.evidence.is_some() { "market" } else { "method" }.to_owned(),
            paper: self.paper_value().map(Into::into),
            ours: self.ours.map(|ours| PointEstimate::new(ours.value(), Some(ours)).into()),
            test: self.test.clone(),
            verdict: self.verdict(),
            remark: self.remark().to_owned(),
            note: self.note.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Verdict::*;
    use super::*;

    fn on(evidence: Origin) -> Claim {
        Claim { evidence: Some(evidence), ..Claim::method("id", "text") }
    }

    #[test]
    fn a_number_holds_within_two_combined_errors() {
        let judge = |value| {
            on(Origin::Market).number_with_error(10.0, 0.3, Estimate::new(value, 0.4)).verdict()
        };
        assert_eq!([10.99, 11.01, 8.99].map(judge), [Holds, Differs, Differs]);
        let judge = |value| on(Origin::Market).number(10.0, Estimate::new(value, 1.0)).verdict();
        assert_eq!([12.8, 12.9].map(judge), [Holds, Differs]);
    }

    #[test]
    fn a_wide_bar_a_failed_fit_or_simulated_prices_earn_nothing() {
        assert_eq!(on(Origin::Market).number(1.0, Estimate::new(1.0, 0.51)).verdict(), Untested);
        assert_eq!(
            on(Origin::Market).number(1.0, Estimate::new(1.0, f64::NAN)).verdict(),
            Untested
        );
        assert_eq!(on(Origin::Simulated).number(1.0, Estimate::new(1.0, 0.1)).verdict(), Untested);
    }

    #[test]
    fn a_comparison_needs_its_whole_interval() {
        let ours = Estimate::new(1.0, 0.5);
        assert_eq!(
            [0.0, 0.1].map(|edge| on(Origin::Original).above("x", ours, edge).verdict()),
            [Holds, Differs]
        );
        assert_eq!(
            [2.0, 1.9].map(|edge| on(Origin::Original).below("x", ours, edge).verdict()),
            [Holds, Differs]
        );
    }
}
