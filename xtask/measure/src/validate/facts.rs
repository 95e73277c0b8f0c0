//! How often the test of the stylised facts rejects the true model and a wrong one, and how well its
//! fits recover their parameters.

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};
use volanalysis::Compute;
use volanalysis::facts::{FactTests, Facts, FactsModel};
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

fn on_simulation(facts: &Facts, flags: &SimulateFlags, seed: u64) -> Result<FactTests> {
    let Simulated::Bars(bars) = flags.simulate(seed)? else { bail!("the flags give no bars") };
    Ok(facts.clone().seed(seed).compute(&bars.into_dataset())?)
}

/// Each model, and whether one simulated file rejects it.
fn rejections(facts: &Facts, flags: &SimulateFlags, seed: u64) -> Result<Vec<(FactsModel, bool)>> {
    let found = on_simulation(facts, flags, seed)?;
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

/// The error bars of the method of simulated moments. A parameter on a bound has none, and counts as failed.
pub fn fit_rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let cases = [
        (
            FactsModel::ExpOu,
            "exp-OU, 2500 days",
            [2500, 1],
            [("fast_days", 20.0), ("fast_nu", 0.4), ("rho", -0.5)],
        ),
        (
            FactsModel::Rough,
            "rough, 2500 days",
            [2500, 1],
            [("hurst", 0.2), ("vol_of_vol", 0.2), ("rho", -0.5)],
        ),
        (
            FactsModel::Garch,
            "GARCH, 500 days of 13 bars",
            [500, 13],
            [("alpha", 0.05), ("gamma", 0.08), ("beta", 0.85)],
        ),
    ];
    let mut rows = Vec::new();
    for (model, name, [days, bars], truths) in cases {
        let mut flags = json!({"model": model, "days": days, "bars_per_day": bars});
        truths.iter().for_each(|(parameter, truth)| flags[parameter] = json!(truth));
        let (facts, flags) =
            (Facts::default().model(&[model]).paths(39), serde_json::from_value(flags)?);
        let run = |run| on_simulation(&facts, &flags, derive_seed(seed, &format!("{name} {run}")));
        let fits = (0..runs).map(run).collect::<Result<Vec<_>>>()?;
        for (parameter, truth) in truths {
            let estimate = |fit: &FactTests| {
                fit.models()[0].parameters().iter().find(|found| found.0 == parameter)?.1.estimate()
            };
            let quantity = format!("facts: `{parameter}` by simulated moments");
            let row = |data| Row::new(&quantity, data, truth, fits.iter().map(estimate));
            // Beta's interval falls short even under GARCH, and the command always says so.
            rows.push(match parameter {
                "beta" => row(Data::Harder(name)).always_warned(),
                _ => row(Data::Own(name)),
            });
        }
    }
    Ok(rows)
}
