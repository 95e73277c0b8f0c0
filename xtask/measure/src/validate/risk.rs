//! The intervals of value at risk and expected shortfall.

use anyhow::Result;
use volcast::{Garch, GarchProcess, History, Model, ReturnLaw, Risk, Side};
use voldist::Law;
use volnum::{Estimate, Stream, derive_seed, replicate, stats};

use super::row::{Data, Row};

const DAYS: usize = 2500;
const PATHS: usize = 40_000;
/// The days, and the chance of a breach.
const CASES: [(usize, f64); 4] = [(1, 0.05), (1, 0.01), (10, 0.05), (10, 0.01)];
const GARCH: [f64; 3] = [0.02, 0.08, 0.9];

/// The true value at risk and expected shortfall from a day of this `variance` on, by simulation.
fn truth(
    mut shocks: impl Iterator<Item = f64>,
    variance: f64,
    (days, chance): (usize, f64),
    in_unit: impl Fn(f64) -> f64,
) -> [f64; 2] {
    let [omega, alpha, beta] = GARCH;
    let loss = |_| {
        let day = |(loss, variance): (f64, f64), shock: f64| {
            (loss - variance.sqrt() * shock, omega + (alpha * shock * shock + beta) * variance)
        };
        shocks.by_ref().take(days).fold((0.0, variance), day).0
    };
    let mut losses: Vec<f64> = (0..PATHS).map(loss).map(in_unit).collect();
    let breaches = (chance * PATHS as f64) as usize;
    let (beyond, edge, _) = losses.select_nth_unstable_by(breaches, |a, b| b.total_cmp(a));
    [*edge, stats::mean(beyond)]
}

/// For each case, the two losses with their truths, in units of the latter.
fn run(
    process: GarchProcess,
    shocks: &[f64],
    stream: &mut Stream,
) -> Result<Vec<Option<(Estimate, f64)>>> {
    let returns = process.simulate(DAYS + 1, stream)?;
    let (history, variance) =
        (History::from_returns(&returns[..DAYS])?, process.variances(&returns)?[DAYS]);
    let (fit, mut found) = (Garch::default().fit(history, 10)?, Vec::new());
    for case in CASES {
        let risk = Risk::forecast(&*fit, history, case.0, case.1)?;
        let both = [risk.value_at_risk_estimate(), risk.expected_shortfall_estimate()];
        let truths = truth(shocks.iter().copied(), variance, case, |loss| loss);
        found.extend(
            both.iter()
                .zip(truths)
                .map(|(loss, truth)| Some(((*loss)?.scaled(truth.recip()), 1.0))),
        );
    }
    // The returns are in per cent, and a share needs fractions.
    let fractions: Vec<f64> = returns[..DAYS].iter().map(|r| r / 100.0).collect();
    let history = History::from_returns(&fractions)?;
    let [law, _] = ReturnLaw::day_and_span(&*Garch::default().fit(history, 1)?, history, 1)?;
    for (side, sign) in [(Side::Long, -1.0), (Side::Short, 1.0)] {
        let share = |loss: f64| sign * (sign * loss / 100.0).exp_m1();
        let [_, truth] = truth(shocks.iter().map(|z| -sign * z), variance, (1, 0.025), share);
        let loss = law.risk(side, 0.025)?.as_share().expected_shortfall_estimate();
        found.push(loss.map(|loss| (loss.scaled(truth.recip()), 1.0)));
    }
    Ok(found)
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let normal = GarchProcess::new(GARCH[0], GARCH[1], GARCH[2]);
    let mut rows = Vec::new();
    for (data, process, law) in [
        (Data::Own("2500 days of GARCH"), normal, Law::normal(0.0, 1.0)?),
        (
            Data::Harder("2500 days of GARCH with t(5) shocks"),
            normal.student(5.0),
            Law::student_t(5.0, 0.0, 0.6_f64.sqrt())?,
        ),
    ] {
        let shocks = law.sample(10 * PATHS, &mut volnum::stream(derive_seed(seed, "truth"), 0));
        let found = replicate(seed, runs, |_, stream| run(process, &shocks, stream).ok());
        let names = CASES.iter().flat_map(|(days, chance)| {
            ["value at risk", "expected shortfall"]
                .map(|loss| format!("{days}-day {}% {loss} / its truth", 100.0 - 100.0 * chance))
        });
        let shares = ["long", "short"].map(|side| {
            format!("1-day 97.5% expected shortfall, as a share of a {side} position / its truth")
        });
        for (index, name) in names.chain(shares).enumerate() {
            rows.push(Row::with_truths(&name, data, found.iter().map(|run| run.as_ref()?[index])));
        }
    }
    Ok(rows)
}
