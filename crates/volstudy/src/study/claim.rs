//! A paper's claims, and their verdicts.

use serde::{Deserialize, Serialize};
use volanalysis::PointEstimate;
use volnum::Estimate;

use super::rule::{self, Range};
use super::saved::{SavedClaim, SavedNoEffect};
use super::{Input, Origin};
use crate::{Cell, words};

/// On the paper's own days, the share of its value that is allowed for rounding and for the feed.
const ALLOWANCE: f64 = 0.1;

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

/// Why a claim is [untested](Verdict::Untested).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// The result can decide neither way.
    Inconclusive,
    /// The prices are simulated.
    Simulated,
    /// The claim is not about data of this kind.
    NotApplicable,
}

#[derive(Clone, Debug)]
enum Test {
    None,
    /// Against the paper's number.
    Number,
    /// The quantity, and where its interval must lie.
    Interval(String, Range),
    /// A rule in words, and whether it was met.
    Stated(String, bool),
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
    /// The origin and the name of the data; `None` for a claim about a method.
    evidence: Option<(Origin, String)>,
    /// The paper's value, with its standard error if it gives one.
    paper: Option<(f64, Option<f64>)>,
    ours: Option<Estimate>,
    unit: String,
    test: Test,
    /// Further conditions, each with its result.
    conditions: Vec<(String, Option<bool>)>,
    /// The name and the value of our quantity without the effect.
    no_effect: Option<(String, f64)>,
    /// The name of a model without the effect, and whether the data reject it.
    no_effect_model: Option<(String, bool)>,
    withheld: Option<(Reason, String)>,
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
            unit: String::new(),
            test: Test::None,
            conditions: Vec::new(),
            no_effect: None,
            no_effect_model: None,
            withheld: Some((Reason::NotApplicable, "no test applies".to_owned())),
            note: String::new(),
        }
    }

    /// A claim about a market, tested on `input`.
    pub fn market(id: impl Into<String>, text: impl Into<String>, input: &Input) -> Self {
        Self { evidence: Some((input.origin(), input.name().to_owned())), ..Self::method(id, text) }
    }

    /// Tests a number that the paper gives without an error, which is taken to be as large as ours.
    ///
    /// It differs if the two are over two combined standard errors apart. To hold, our interval must
    /// also lie between half and twice the paper's value, measured from the
    /// [no-effect value](Self::no_effect). On the paper's own days they must agree within 10%.
    pub fn number(self, paper: f64, ours: Estimate) -> Self {
        self.paper(paper).tested(Test::Number, ours)
    }

    /// [`Claim::number`] where the paper gives a standard error.
    pub fn number_with_error(self, paper: f64, paper_error: f64, ours: Estimate) -> Self {
        Self { paper: Some((paper, Some(paper_error))), ..self }.tested(Test::Number, ours)
    }

    /// Holds if the 95% interval of `quantity` lies above `threshold`, and differs if it lies below.
    pub fn above(self, quantity: &str, ours: Estimate, threshold: f64) -> Self {
        self.tested(
            Test::Interval(quantity.to_owned(), Range { low: Some(threshold), high: None }),
            ours,
        )
    }

    /// Holds if the 95% interval of `quantity` lies below `threshold`, and differs if it lies above.
    pub fn below(self, quantity: &str, ours: Estimate, threshold: f64) -> Self {
        self.tested(
            Test::Interval(quantity.to_owned(), Range { low: None, high: Some(threshold) }),
            ours,
        )
    }

    /// Holds if the 95% interval of `quantity` lies between `low` and `high`, and differs if it lies
    /// outside them.
    pub fn between(self, quantity: &str, ours: Estimate, [low, high]: [f64; 2]) -> Self {
        self.tested(
            Test::Interval(quantity.to_owned(), Range { low: Some(low), high: Some(high) }),
            ours,
        )
    }

    /// Applies any other rule, stated in `test`. `passed` must be computed from the data.
    pub fn rule(self, ours: Estimate, test: impl Into<String>, passed: bool) -> Self {
        self.tested(Test::Stated(test.into(), passed), ours)
    }

    fn tested(self, test: Test, ours: Estimate) -> Self {
        Self { test, ours: ours.is_finite().then_some(ours), withheld: None, ..self }
            .inconclusive_if(!ours.is_finite(), "our value has no finite error bar")
    }

    /// Adds a second quantity, judged as by [`Claim::between`]. Either end may be infinite.
    pub fn and_between(mut self, quantity: &str, found: Estimate, ends: [f64; 2]) -> Self {
        let [low, high] = ends.map(|end| end.is_finite().then_some(end));
        let range = Range { low, high };
        let text = format!("That of {quantity} ({}) lies {range}.", words::with_error(found));
        self.conditions.push((text, range.judge(found)));
        self
    }

    /// Names the value that our quantity has if there is no effect, such as ½ for an exponent. The
    /// claim holds only if our interval leaves it out.
    pub fn no_effect(self, name: impl Into<String>, value: f64) -> Self {
        Self { no_effect: Some((name.into(), value)), ..self }
    }

    /// Names a model without the effect, such as constant volatility. The claim holds only if a test
    /// has `rejected` it.
    pub fn no_effect_model(self, name: impl Into<String>, rejected: bool) -> Self {
        Self { no_effect_model: Some((name.into(), rejected)), ..self }
    }

    /// Says what our value, and the paper's, measure: "trading days", for instance.
    pub fn unit(self, unit: impl Into<String>) -> Self {
        Self { unit: unit.into(), ..self }
    }

    /// Shows the paper's value beside a test that does not use it.
    pub fn paper(mut self, value: f64) -> Self {
        self.paper = Some((value, None));
        self
    }

    /// Withholds the verdict, since the claim does not apply for this reason. Call it after the test,
    /// whose values stay.
    pub fn untested(mut self, reason: impl Into<String>) -> Self {
        self.withheld = Some((Reason::NotApplicable, reason.into()));
        self
    }

    /// [`Claim::untested`], only if `condition` is true.
    pub fn untested_if(self, condition: bool, reason: impl Into<String>) -> Self {
        if condition { self.untested(reason) } else { self }
    }

    /// Withholds the verdict as inconclusive if `condition` is true: after a fit that failed, for
    /// instance. Call it after the test.
    pub fn inconclusive_if(self, condition: bool, reason: impl Into<String>) -> Self {
        if condition {
            Self { withheld: Some((Reason::Inconclusive, reason.into())), ..self }
        } else {
            self
        }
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
        match self.passed() {
            Some(true) if !self.is_on(Origin::Simulated) => Verdict::Holds,
            Some(false) if !self.is_on(Origin::Simulated) => Verdict::Differs,
            _ => Verdict::Untested,
        }
    }

    /// Why the claim is untested, if it is.
    pub fn reason(&self) -> Option<Reason> {
        (self.verdict() == Verdict::Untested).then_some(match self.withheld {
            _ if self.is_on(Origin::Simulated) => Reason::Simulated,
            Some((reason, _)) => reason,
            None => Reason::Inconclusive,
        })
    }

    fn is_on(&self, origin: Origin) -> bool {
        self.evidence.as_ref().is_some_and(|evidence| evidence.0 == origin)
    }

    fn no_effect_value(&self) -> Option<f64> {
        Some(self.no_effect.as_ref()?.1)
    }

    /// Our value, if it is evidence about a market.
    pub(super) fn finding(&self) -> Option<Estimate> {
        self.ours.filter(|_| self.withheld.is_none() && !self.is_on(Origin::Simulated))
    }

    /// Where our interval must lie.
    pub(super) fn range(&self) -> Option<Range> {
        match (&self.test, self.paper) {
            (Test::Number, Some((paper, _))) => {
                Some(Range::around(paper, self.no_effect_value().unwrap_or(0.0)))
            }
            (Test::Interval(_, range), _) => Some(*range),
            _ => None,
        }
    }

    /// The test alone, on any estimate of our quantity. `paper_error` gives the error to use from the
    /// one that the paper states, if it does.
    pub(super) fn judge(
        &self,
        ours: Estimate,
        paper_error: impl Fn(Option<f64>) -> f64,
    ) -> Option<bool> {
        match (&self.test, self.paper) {
            (Test::Number, Some((paper, _))) if self.is_on(Origin::Original) => {
                Some((ours.value() - paper).abs() <= ALLOWANCE * paper.abs())
            }
            (Test::Number, Some((paper, error))) => {
                self.range()?.judge_number(paper, paper_error(error), ours)
            }
            (Test::Stated(_, passed), _) => Some(*passed),
            _ => self.range()?.judge(ours),
        }
    }

    fn no_effect_name(&self) -> Option<String> {
        let names = self
            .no_effect
            .iter()
            .map(|none| &none.0)
            .chain(self.no_effect_model.iter().map(|none| &none.0));
        names.cloned().reduce(|value, model| format!("{value}, and {model}"))
    }

    /// The name of a value or a model without the effect, if the data allow it.
    fn not_rejected(&self) -> Option<&str> {
        let sampled = self.ours.filter(|_| !self.is_on(Origin::Original));
        let value =
            self.no_effect.as_ref().filter(|none| sampled.is_some_and(|ours| ours.covers(none.1)));
        let model = self.no_effect_model.as_ref().filter(|none| !none.1);
        value.map(|none| &*none.0).or(model.map(|none| &*none.0))
    }

    /// Whether the data reject the model without the effect, if the claim names one.
    pub(super) fn rejects_the_model(&self) -> bool {
        self.no_effect_model.as_ref().is_none_or(|model| model.1)
    }

    /// The test with its further conditions.
    fn result(&self) -> Option<bool> {
        let ours = self.ours.filter(|_| self.withheld.is_none())?;
        let own = self.judge(ours, |stated| stated.unwrap_or(ours.std_error()));
        rule::all(self.conditions.iter().map(|condition| condition.1).chain([own]))
    }

    /// What the rules give, whether or not the prices are real.
    fn passed(&self) -> Option<bool> {
        self.result().filter(|passed| !passed || self.not_rejected().is_none())
    }

    fn test_in_words(&self) -> String {
        let range = self.range().map(|range| range.to_string()).unwrap_or_default();
        let main = match (&self.test, self.paper) {
            (Test::None, _) => return "None.".to_owned(),
            (Test::Number, _) if self.is_on(Origin::Original) => {
                return "These are the paper's own days, so there is no sampling error. The two values agree within 10% of the paper's, which allows for rounding and for the feed.".to_owned();
            }
            (Test::Number, paper) => {
                let stated = paper.is_some_and(|(_, error)| error.is_some());
                let assumed = if stated { "" } else { ", taking the paper's error to equal ours" };
                format!(
                    "The two values agree within two combined standard errors{assumed}, and our 95% interval lies {range}."
                )
            }
            (Test::Interval(quantity, _), _) => {
                format!("The 95% interval of {quantity} lies {range}.")
            }
            (Test::Stated(text, _), _) => text.clone(),
        };
        let rejection = self.no_effect_name().map(|name| format!("The data must reject {name}."));
        let conditions = self.conditions.iter().map(|condition| condition.0.clone());
        [main].into_iter().chain(conditions).chain(rejection).collect::<Vec<_>>().join(" ")
    }

    /// What stands beside the verdict.
    fn remark(&self) -> String {
        let straddles =
            self.ours.zip(self.range()).is_some_and(|(ours, range)| range.judge(ours).is_none());
        match (&self.withheld, self.result(), self.not_rejected()) {
            _ if self.is_on(Origin::Simulated) => "the prices are simulated".to_owned(),
            (Some((_, reason)), ..) => reason.clone(),
            (_, Some(false), _) if self.is_on(Origin::Market) => {
                "does not carry over to these prices, which are not the paper's".to_owned()
            }
            (_, Some(false), _) => String::new(),
            (_, _, Some(name)) => format!("the data do not reject {name}"),
            (_, Some(true), _) => String::new(),
            _ if matches!(self.test, Test::Number) && !straddles => {
                "within the errors, but not between half and twice the paper's effect".to_owned()
            }
            _ => "our interval reaches both sides of the test's limit".to_owned(),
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
            ours: self.ours.map(Into::into),
            test: self.test_in_words(),
            verdict: self.verdict(),
            remark: self.remark(),
            note: self.note.clone(),
            reason: self.reason(),
            passed: self.passed(),
            unit: self.unit.clone(),
            data: self.evidence.as_ref().map(|evidence| evidence.1.clone()),
            no_effect: self.no_effect_name().map(|name| SavedNoEffect {
                name,
                value: self.no_effect_value(),
                rejected: self.ours.is_some() && self.not_rejected().is_none(),
            }),
        }
    }
}

#[cfg(test)]
pub(super) mod tests;
