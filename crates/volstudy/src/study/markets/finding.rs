//! A claim's one sentence: universal, particular to some markets, or not found.

use super::judge::Run;
use super::saved::{Finding, Tested};
use crate::study::{Claim, Verdict};
use crate::words;

/// A claim is not called universal on fewer markets than this.
const FEWEST_MARKETS: usize = 3;

/// What pooling showed.
pub(super) struct Together {
    pub(super) verdict: Verdict,
    pub(super) markets: usize,
    /// Whether one more market, as the spread predicts it, would lie within the test's limits.
    pub(super) predicts: bool,
}

/// `DAX 2012, Gold and 3 more`: each market of `these` once, with a year if it is among `those` too.
fn listed(these: &[&Run], those: &[&Run]) -> String {
    let mut seen = std::collections::HashSet::new();
    let names: Vec<&str> = (these.iter().filter(|run| seen.insert(&run.market)))
        .map(|run| {
            if those.iter().any(|other| other.market == run.market) {
                &*run.name
            } else {
                &*run.market
            }
        })
        .collect();
    match names.as_slice() {
        [] => String::new(),
        [one] => (*one).to_owned(),
        [first @ .., last] if first.len() < 4 => format!("{} and {last}", first.join(", ")),
        all => format!("{} and {} more", all[..3].join(", "), all.len() - 3),
    }
}

pub(super) fn conclude(
    all: &[(&Run, &Claim)],
    results: &[Tested],
    together: Together,
) -> (Finding, String) {
    let samples = results.iter().filter(|result| result.applies()).count();
    if samples == 0 {
        let (name, remark) = (&all[0].0.name, all[0].1.saved().remark);
        return (Finding::Untested, format!("Untested: no sample can test it ({name}: {remark})."));
    }
    let count = |verdict| results.iter().filter(|result| result.verdict == verdict).count();
    let [shown, denied] = [Verdict::Holds, Verdict::Differs].map(|verdict| {
        let firm =
            all.iter().zip(results).filter(|(_, result)| result.firm && result.verdict == verdict);
        firm.map(|((run, _), _)| *run).collect::<Vec<_>>()
    });
    let (holds, differs) = (count(Verdict::Holds), count(Verdict::Differs));
    let [held, others] = [holds, differs]
        .map(|count| if count == 0 { "none".to_owned() } else { count.to_string() });
    let tally = format!(
        "it holds in {held} of {} and differs in {others}",
        words::count(samples, "sample")
    );
    let pooled = format!("the estimate pooled over {}", words::count(together.markets, "market"));
    let result = match together.verdict {
        Verdict::Holds => "passes the test",
        Verdict::Differs => "fails the test",
        _ => "decides neither way",
    };
    if shown.is_empty() {
        let chance = if holds > 0 { "; chance can explain where it holds" } else { "" };
        let link = if together.verdict == Verdict::Holds { "though" } else { "and" };
        return (
            Finding::NotFound,
            format!("Not found: {tally}{chance}, {link} {pooled} {result}."),
        );
    }
    let limit = if !denied.is_empty() {
        format!("it differs firmly in {}", listed(&denied, &shown))
    } else if together.verdict != Verdict::Holds {
        format!("{pooled} {result}")
    } else if together.markets < FEWEST_MARKETS {
        format!("{} cannot show more", words::count(together.markets, "market"))
    } else if 2 * holds <= samples && !together.predicts {
        "the markets spread beyond the test's limits".to_owned()
    } else {
        let chance = if differs > 0 { ", which chance can explain" } else { "" };
        return (Finding::Universal, format!("Universal: {tally}{chance}, and {pooled} {result}."));
    };
    let found = listed(&shown, &denied);
    (
        Finding::Particular,
        format!("Particular to some markets: {tally}; it holds firmly in {found}, but {limit}."),
    )
}
