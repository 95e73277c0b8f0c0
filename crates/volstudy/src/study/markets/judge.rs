//! What all the markets together say of one claim.

use std::collections::BTreeMap;

use jiff::civil::Date;
use volnum::{Estimate, Z_95, special, stats};

use super::finding::{Together, conclude};
use super::pool::{Pooled, pool, tie};
use super::saved::{Row, Tested};
use crate::study::{Claim, Verdict};

/// A study's run on one sample.
pub(super) struct Run {
    pub(super) name: String,
    pub(super) market: String,
    pub(super) sizes: BTreeMap<Date, f64>,
    pub(super) claims: Vec<Claim>,
}

/// The scale on which estimates are widened and pooled: logarithmic if every interval is positive.
#[derive(Clone, Copy)]
struct Scale {
    logarithmic: bool,
}

impl Scale {
    fn onto(self, estimate: Estimate) -> Estimate {
        if self.logarithmic { estimate.map(f64::ln) } else { estimate }
    }

    fn back(self, estimate: Estimate) -> Estimate {
        if self.logarithmic { estimate.map(f64::exp) } else { estimate }
    }

    fn widened(self, estimate: Estimate, factor: f64) -> Estimate {
        let plain = self.onto(estimate);
        let [low, high] =
            [plain.low(), plain.high()].map(|end| plain.value() + factor * (end - plain.value()));
        self.back(Estimate::with_interval(plain.value(), factor * plain.std_error(), low, high))
    }

    /// With an error that is at least what the interval implies, since some intervals allow for a bias.
    fn for_pooling(self, estimate: Estimate) -> Estimate {
        let plain = self.onto(estimate);
        Estimate::new(
            plain.value(),
            plain.std_error().max((plain.high() - plain.low()) / (2.0 * Z_95)),
        )
    }
}

/// Pools each market's samples, and then the markets, so that many years of one do not outvote the
/// others. It also returns the number of markets.
fn pool_markets(found: &[(&Run, Estimate)]) -> (Pooled, usize) {
    let mut markets: BTreeMap<&str, Vec<(&Run, Estimate)>> = BTreeMap::new();
    found.iter().for_each(|sample| markets.entry(&sample.0.market).or_default().push(*sample));
    let (mut each, mut sizes) = (Vec::new(), Vec::new());
    for samples in markets.values() {
        let estimates: Vec<Estimate> = samples.iter().map(|sample| sample.1).collect();
        each.push(pool(&estimates, |i, j| tie(&samples[i].0.sizes, &samples[j].0.sizes)));
        // Samples measure a day's move in different units, so each is taken over its own mean.
        let relative = |(run, _): &(&Run, Estimate)| {
            let mean = run.sizes.values().sum::<f64>() / run.sizes.len() as f64;
            run.sizes.iter().map(|(day, size)| (*day, size / mean)).collect::<Vec<_>>()
        };
        sizes.push(samples.iter().flat_map(relative).collect::<BTreeMap<_, _>>());
    }
    if each.len() == 1 {
        return (Pooled { effective: 1.0, ..each.remove(0) }, 1);
    }
    let means: Vec<Estimate> = each.iter().map(|market| market.mean).collect();
    (pool(&means, |i, j| tie(&sizes[i], &sizes[j])), means.len())
}

fn verdict_of(passed: Option<bool>) -> Verdict {
    passed
        .map_or(Verdict::Untested, |passed| if passed { Verdict::Holds } else { Verdict::Differs })
}

/// The row of the claim with this `id`, which at least one of the `runs` has.
pub(super) fn row(id: &str, runs: &[Run]) -> Row {
    let all: Vec<(&Run, &Claim)> = runs
        .iter()
        .filter_map(|run| Some((run, run.claims.iter().find(|claim| claim.id() == id)?)))
        .collect();
    let found: Vec<(&Run, &Claim, Estimate)> =
        all.iter().filter_map(|(run, claim)| Some((*run, *claim, claim.finding()?))).collect();
    let scale =
        Scale { logarithmic: !found.is_empty() && found.iter().all(|each| each.2.low() > 0.0) };

    // Bonferroni's bound holds however the markets depend on each other.
    let factor = special::normal_quantile(1.0 - 0.025 / found.len().max(1) as f64) / Z_95;
    let tested = |(run, claim): &(&Run, &Claim)| {
        let strictly = claim.finding().and_then(|ours| {
            claim.judge(scale.widened(ours, factor), |stated| {
                factor * stated.unwrap_or(ours.std_error())
            })
        });
        let verdict = claim.verdict();
        let firm = verdict != Verdict::Untested && verdict == verdict_of(strictly);
        Tested {
            sample: run.name.clone(),
            ours: claim.saved().ours,
            verdict,
            reason: claim.reason(),
            firm,
        }
    };
    let results: Vec<Tested> = all.iter().map(tested).collect();

    let model = found.first().map_or(all[0].1, |first| first.1);
    let mut scaled: Vec<_> =
        found.iter().map(|(run, _, ours)| (*run, scale.for_pooling(*ours))).collect();
    // An error shrinks with the value near a bound, and such a sample must not take all the weight.
    let least =
        0.5 * stats::mean(&scaled.iter().map(|each| each.1.std_error()).collect::<Vec<_>>());
    for (_, each) in &mut scaled {
        *each = Estimate::new(each.value(), each.std_error().max(least));
    }
    let (pooled, markets) = (!found.is_empty()).then(|| pool_markets(&scaled)).unzip();
    let mean = pooled.as_ref().map(|pooled| scale.back(pooled.mean));
    // The paper had one sample, so an error that it does not give is that of a typical one of ours.
    let typical = stats::median(&found.iter().map(|each| each.2.std_error()).collect::<Vec<_>>());
    let effects = found.iter().filter(|each| each.1.rejects_the_model()).count();
    let passed = mean
        .filter(|_| model.range().is_some())
        .and_then(|mean| model.judge(mean, |stated| stated.unwrap_or(typical)));
    let pooled_verdict = verdict_of(passed.filter(|passed| !passed || 2 * effects > found.len()));

    let next_market = pooled
        .as_ref()
        .zip(model.range())
        .and_then(|(pooled, range)| range.judge(scale.back(pooled.prediction())));
    let markets = markets.unwrap_or(0);
    let together =
        Together { verdict: pooled_verdict, markets, predicts: next_market == Some(true) };
    let (finding, sentence) = conclude(&all, &results, together);
    let saved = model.saved();
    Row {
        id: saved.id,
        text: saved.text,
        unit: saved.unit,
        paper: saved.paper,
        range: model.range(),
        finding,
        sentence,
        pooled: mean.map(Into::into),
        pooled_verdict,
        logarithmic: scale.logarithmic,
        spread: pooled.as_ref().filter(|_| found.len() > 1).map(|pooled| pooled.spread),
        markets,
        effective_markets: pooled.map(|pooled| pooled.effective),
        results,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::Origin;
    use crate::study::claim::tests::on;
    use crate::study::markets::saved::Finding;

    /// The claim that a quantity is above zero, on markets with these values and errors of 1.
    fn across(origin: Origin, values: &[f64]) -> Row {
        let run = |(index, value): (usize, &f64)| Run {
            name: index.to_string(),
            market: index.to_string(),
            sizes: BTreeMap::new(),
            claims: vec![on(origin).above("x", Estimate::new(*value, 1.0), 0.0)],
        };
        row("id", &values.iter().enumerate().map(run).collect::<Vec<_>>())
    }

    #[test]
    fn each_finding_follows_from_the_verdicts_and_the_pooled_estimate() {
        let finding = |values: &[f64]| across(Origin::Market, values).finding;
        assert_eq!(finding(&[4.0, 3.0, 5.0, 1.5]), Finding::Universal);
        assert_eq!(finding(&[1.5; 10]), Finding::NotFound);
        assert_eq!(
            finding(&[6.0, 6.0, 6.0, 0.0, 0.5, 1.0, 1.0, 1.5, 1.5, 1.0]),
            Finding::Particular
        );
        assert_eq!(finding(&[4.0, 5.0]), Finding::Particular);
        assert_eq!(finding(&[4.0, 3.0, 5.0, 4.0, 5.0, 4.0, 4.0, 5.0, -3.5]), Finding::Particular);
        assert_eq!(finding(&[0.5, -1.0, 0.0]), Finding::NotFound);
        assert_eq!(across(Origin::Simulated, &[4.0, 3.0, 5.0]).finding, Finding::Untested);
    }

    #[test]
    fn one_lucky_market_among_many_is_no_finding() {
        let mut values = vec![0.0; 20];
        values[0] = 2.5;
        let lucky = across(Origin::Market, &values);
        assert_eq!((lucky.results[0].verdict, lucky.results[0].firm), (Verdict::Holds, false));
        assert_eq!(lucky.finding, Finding::NotFound);
        values[0] = 3.1;
        assert_eq!(across(Origin::Market, &values).finding, Finding::Particular);
    }

    #[test]
    fn many_years_of_one_market_count_as_one() {
        let run = |(market, value): (&str, f64)| Run {
            name: String::new(),
            market: market.to_owned(),
            sizes: BTreeMap::new(),
            claims: vec![on(Origin::Market).above("x", Estimate::new(value, 0.01), 0.0)],
        };
        let runs: Vec<Run> =
            [("a", -9.0); 8].into_iter().chain([("b", -3.0), ("c", 0.0)]).map(run).collect();
        let pooled = row("id", &runs).pooled.and_then(|pooled| pooled.value()).unwrap();
        assert!((pooled + 4.0).abs() < 1e-3, "{pooled}");
    }
}
