//! A study's claims, as a terminal shows them.

use volplot::significant;

use super::saved::SavedClaim;
use super::{Claim, Outcome};
use crate::{Cell, cli};

fn numbers(claim: &SavedClaim) -> Option<String> {
    let ours = claim.ours.and_then(|ours| ours.estimate()).map(|ours| {
        let [value, low, high] = [ours.value(), ours.low(), ours.high()].map(|x| significant(x, 3));
        if low == high {
            format!("ours {value}")
        } else {
            format!("ours {value} (95% interval {low} to {high})")
        }
    });
    let paper = claim.paper.map(|paper| format!("the paper's {}", Cell::from(paper)));
    let both = ours.into_iter().chain(paper).reduce(|ours, paper| format!("{ours}, {paper}"))?;
    Some(if claim.unit.is_empty() { both } else { format!("{both}; unit: {}", claim.unit) })
}

/// Each claim in words, under the name of its data.
pub(super) fn claims_text(outcome: &Outcome) -> String {
    let all: Vec<SavedClaim> =
        outcome.claims.iter().chain(&outcome.questions).map(Claim::saved).collect();
    let mut lines = Vec::new();
    let mut shown = Vec::new();
    for data in all.iter().map(|claim| &claim.data) {
        if shown.contains(&data) {
            continue;
        }
        shown.push(data);
        let input = outcome.inputs.iter().find(|input| Some(input.name()) == data.as_deref());
        lines.push(String::new());
        lines.push(match (input, data) {
            (Some(input), _) => input.caption().to_owned(),
            (None, Some(name)) => format!("Data: {name}."),
            (None, None) => "About the methods, by mathematics and simulation.".to_owned(),
        });
        for claim in all.iter().filter(|claim| claim.data == *data) {
            lines.push(format!("  {}: {}", claim.id, claim.verdict));
            let remark = (!claim.remark.is_empty()).then(|| format!("({})", claim.remark));
            let details = [claim.text.clone()].into_iter().chain(numbers(claim)).chain(remark);
            lines.extend(details.map(|line| format!("      {line}")));
        }
    }
    lines.iter().map(|line| cli::printable(line) + "\n").collect()
}
