//! `cargo xtask bench`: volkit against its peers, on two cores, and on ten times the input.

mod commands;
mod files;
mod inputs;
mod kernels;
mod limit;
mod options;
mod race;
mod usage;
mod worker;
mod workloads;

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use volstudy::cli;

use crate::workspace;
use workloads::WORKLOADS;

const PAGE: &str = "docs/performance.md";

/// Times volkit beside its peers, and writes docs/performance.md
#[derive(clap::Args)]
pub struct Args {
    /// Runs only this, and leaves the page as it is
    #[arg(value_parser = names())]
    workload: Option<String>,
    /// Serves one side of a race, on the files in this folder
    #[arg(long, hide = true, requires = "workload")]
    serve: Option<PathBuf>,
}

fn names() -> Vec<&'static str> {
    WORKLOADS.iter().map(|workload| workload.name).chain(["threads", "growth"]).collect()
}

pub fn run(args: &Args) -> Result<()> {
    if let (Some(folder), Some(name)) = (&args.serve, &args.workload) {
        return worker::serve(name, folder);
    }
    ensure!(!cfg!(debug_assertions), "timings need a release build: run `cargo xtask bench`");
    let wanted = |name: &str| args.workload.as_deref().is_none_or(|only| only == name);
    // Built with xtask, so that the two share their dependencies' features and compile them once.
    let volkit = workspace::build(&["volkit", "xtask"])?.swap_remove(0);
    let scratch = tempfile::tempdir_in(workspace::binaries()?)?;
    let stocks = if inputs::stocks_file().is_some() { "real" } else { "simulated" };
    let mut parts = vec![format!("Measured on {}. The 25 stocks are {stocks}.\n", hardware()?)];
    let workloads: Vec<_> = WORKLOADS.iter().filter(|workload| wanted(workload.name)).collect();
    if !workloads.is_empty() {
        parts.extend(race::tables(&workloads, scratch.path())?);
    }
    if wanted("threads") {
        parts.push(commands::threads(&volkit, scratch.path())?);
    }
    if wanted("growth") {
        parts.push(commands::growth(&volkit, scratch.path())?);
    }
    let text = parts.join("\n");
    if args.workload.is_none() {
        workspace::write_table(PAGE, "table", &text)?;
    }
    Ok(cli::print(&text)?)
}

fn hardware() -> Result<String> {
    let cpu = fs::read_to_string("/proc/cpuinfo")?;
    let field = |name| usage::field(&cpu, name).unwrap_or("unknown");
    let has = |flag: &&str| field("flags").split(' ').any(|found| found == *flag);
    let vectors = ["avx512f", "avx2"].into_iter().find(has).unwrap_or("no wide vectors");
    let machine = if has(&"hypervisor") { "a virtual machine" } else { "a machine" };
    let cores = std::thread::available_parallelism()?;
    let (model, family) = (field("model name"), field("cpu family"));
    Ok(format!("{machine} with {cores} cores of {model} (family {family}, {vectors}), under Linux"))
}

/// A Markdown table under its heading.
fn table(heading: &str, columns: &[&str], rows: &[Vec<String>]) -> String {
    let rows: String = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    let (names, rule) = (columns.join(" | "), "---|".repeat(columns.len()));
    format!("### {heading}\n\n| {names} |\n|{rule}\n{rows}")
}

/// Three significant digits, or the whole number.
fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

fn milliseconds(seconds: f64) -> String {
    format!("{} ms", rounded(1e3 * seconds))
}

/// A ratio, marked if it misses its target.
fn judged(ratio: f64, met: bool) -> String {
    format!("{}×{}", rounded(ratio), if met { "" } else { " **missed**" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_miss_is_marked() {
        assert_eq!([judged(0.8765, false), judged(4321.6, true)], ["0.876× **missed**", "4322×"]);
    }
}
