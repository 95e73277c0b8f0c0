//! `cargo xtask validate`: each estimator against a known truth.

mod claims;
mod covariance;
mod facts;
mod forecasts;
mod laws;
mod measures;
mod options;
mod paper_models;
mod regressors;
mod risk;
mod row;
mod scale_count;
mod scaling;
mod time_scales;
mod two_factor;

use anyhow::{Result, ensure};
use row::Row;
use volstudy::cli::{self, RunArgs};

use crate::workspace;

const PAGE: &str = "docs/accuracy.md";
/// The area that has a table of its own.
const CLAIMS: &str = "claims";

/// Each area's name, and the function that measures it from a seed and a number of runs.
type Area = (&'static str, fn(u64, usize) -> Result<Vec<Row>>);

#[rustfmt::skip]
const AREAS: &[Area] = &[
    ("measures", measures::rows),
    ("scaling", scaling::rows),
    ("laws", laws::rows),
    ("time-scales", time_scales::rows),
    ("scale-count", scale_count::rows),
    ("facts", facts::rows),
    ("facts-fits", facts::fit_rows),
    ("forecasts", forecasts::rows),
    ("risk", risk::rows),
    ("regressors", regressors::rows),
    ("covariance", covariance::rows),
    ("options", options::rows),
    ("two-factor", two_factor::rows),
];

/// Measures each estimator's bias, error and interval coverage, and writes docs/accuracy.md
#[derive(clap::Args)]
pub struct Args {
    /// Prints this area alone, and writes nothing
    #[arg(value_parser = AREAS.iter().map(|area| area.0).chain([CLAIMS]).collect::<Vec<_>>())]
    area: Option<String>,
    /// Simulations for each row
    #[arg(long, default_value_t = 400, value_parser = clap::value_parser!(u32).range(20..=1_000_000))]
    runs: u32,
    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: &Args) -> Result<()> {
    args.run.start_threads()?;
    let wanted = |name| args.area.as_deref().is_none_or(|area| area == name);
    let estimators = if args.area.as_deref() == Some(CLAIMS) { Ok(()) } else { estimators(args) };
    if wanted(CLAIMS) {
        let rates = claims::rates(&args.run, (args.runs as usize).min(claims::SEEDS))?;
        cli::print(&rates.markdown())?;
        if args.area.is_none() {
            workspace::write_table(PAGE, CLAIMS, &rates.markdown())?;
        }
        rates.check()?;
    }
    estimators
}

fn estimators(args: &Args) -> Result<()> {
    let progress = cli::spinner("validate");
    let mut rows = Vec::new();
    for (name, measure) in
        AREAS.iter().filter(|area| args.area.as_deref().is_none_or(|name| name == area.0))
    {
        progress.set_message(*name);
        rows.extend(measure(volnum::derive_seed(args.run.seed, name), args.runs as usize)?);
    }
    drop(progress);
    let table = row::markdown(&rows);
    cli::print(&table)?;
    if args.area.is_none() {
        workspace::write_table(PAGE, "table", &table)?;
    }
    let failures: Vec<_> = rows.into_iter().filter(row::Row::fails).collect();
    ensure!(
        failures.is_empty(),
        "these intervals cover under 90% or over 98% under their own model, or miss too often with no warning:\n{}",
        row::markdown(&failures)
    );
    Ok(())
}
