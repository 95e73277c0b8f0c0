//! How often the test of the stylised facts rejects the true model, and how often a wrong one.

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};
use volanalysis::Compute;
use volanalysis::facts::{Facts, FactsModel};
use volanalysis::settings::flag_text;
use volanalysis::simulate::{SimulateFlags, Simulated};
use volnum::derive_seed;

use super::row::{Data, Row};

/// One run simulates some 2,500 paths, and an intraday path is four times as long.
const DAILY_RUNS: usize = 40;
const INTRADAY_RUNS: usize = 20;

/// The true model, the data in words, and the flags of `volkit simulate` that make them.
fn cases() -> Vec<(FactsModel, &'static str, Value)> {
    use FactsModel::{Constant, ExpOu, Garch, Rough};
    let daily = |model: &str| json!({"model": model, "days": 2500});
    let intraday = |model: &str| json!({"model": model, "days": 125, "bars_per_day": 78});
    let with = |mut flags: Value, more: &[(&str, f64)]| {
        more.iter().for_each(|(name, value)| flags[name] = json!(value));
        flags
    };
    let two_factors = [("slow_days", 60.0), ("rho", -0.6), ("student_t", 6.0)];
    vec![
        (Constant, "constant, 2500 days", daily("gbm")),
        (Garch, "GARCH, 2500 days", daily("garch")),
        (
            Garch,
            "GJR with t(6), 2500 days",
            with(daily("garch"), &[("alpha", 0.02), ("gamma", 0.12), ("student_t", 6.0)]),
        ),
        (ExpOu, "exp-OU, 2500 days", daily("exp-ou")),
        (ExpOu, "two factors, ρ = −0.6, t(6), 2500 days", with(daily("exp-ou"), &two_factors)),
        (Rough, "rough, 2500 days", daily("rough")),
        (Rough, "rough, ρ = −0.7, 2500 days", with(daily("rough"), &[("rho", -0.7)])),
        (Garch, "GARCH, 125 days of 78 bars", intraday("garch")),
        (ExpOu, "exp-OU, 125 days of 78 bars", intraday("exp-ou")),
        (Rough, "rough, 125 days of 78 bars", intraday("rough")),
    ]
}

/// Each model, and whether one simulated file rejects it.
fn rejections(facts: &Facts, flags: &SimulateFlags, seed: u64) -> Result<Vec<(FactsModel, bool)>> {
    let Simulated::Bars(bars) = flags.simulate(seed)? else { bail!("the flags give no bars") };
    let found = facts.clone().seed(seed).compute(&bars.into_dataset())?;
    let verdicts = found.models().iter();
    verdicts.map(|v| Ok((v.model(), !v.consistent().context("a model went untested")?))).collect()
}

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (truth, name, flags) in cases() {
        let most = if flags["bars_per_day"].is_null() { DAILY_RUNS } else { INTRADAY_RUNS };
        // Each of the other models holds constant volatility as a limit, so none is wrong there.
        let facts = Facts::default().model(if truth == FactsModel::Constant {
            &[FactsModel::Constant]
        } else {
            &[]
        });
        let flags: SimulateFlags = serde_json::from_value(flags)?;
        let run = |run| rejections(&facts, &flags, derive_seed(seed, &format!("{name} {run}")));
        let runs = (0..runs.min(most)).map(run).collect::<Result<Vec<_>>>()?;
        for (index, (model, _)) in runs[0].iter().enumerate() {
            let (quantity, data, target) = match *model == truth {
                true => ("the true model", Data::Own(name), 0.05),

                false => ("the wrong model", Data::Harder(name), 1.0),
            };
            let quantity = format!("facts: rejections of {quantity}, {}", flag_text(model));
            rows.push(Row::rate(&quantity, data, target, runs.iter().map(|run| run[index].1)));
        }
    }
    Ok(rows)
}
