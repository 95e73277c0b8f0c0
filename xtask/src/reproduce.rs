//! `cargo xtask reproduce`: runs the studies' binaries.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use volio::PublicData;
use volstudy::cli::{self, StudyArgs};
use volstudy::study;
use xtask::workspace;

const STUDIES: [&str; 5] =
    ["mib30", "sp500-distribution", "sp500-timescale", "intraday-profile", "dax-estimators"];

/// Reruns the studies, and writes their figures, tables and claims
#[derive(clap::Args)]
pub struct Args {
    /// Which study
    #[arg(value_parser = STUDIES.into_iter().chain(["all"]).collect::<Vec<_>>())]
    study: String,
    /// Downloads the real prices first
    #[arg(long)]
    fetch: bool,
    /// Downloads from this address, as `volkit data fetch --mirror` does
    #[arg(long, value_name = "URL", requires = "fetch")]
    mirror: Option<String>,
    /// Fails if a number differs from its snapshot, and then writes nothing
    #[arg(long)]
    check: bool,
    /// Runs the binaries in this folder, and builds none
    #[arg(long, value_name = "FOLDER")]
    programs: Option<PathBuf>,
    #[command(flatten)]
    flags: StudyArgs,
}

pub fn run(args: &Args) -> Result<()> {
    let names: Vec<&str> =
        STUDIES.into_iter().filter(|name| args.study == "all" || args.study == *name).collect();
    let data = if args.fetch { Some(fetch(args)?) } else { args.flags.data_folder() };
    ensure!(
        data.is_some() || !args.flags.markets,
        "--markets needs real prices: add --fetch, or give --data"
    );
    let programs = match &args.programs {
        Some(folder) => names.iter().map(|name| folder.join(name)).collect(),
        None => workspace::build_studies(&names)?,
    };
    // Nothing reaches `out` until every study has finished.
    let stage = study::staging_folder(&args.flags.out)?;
    let runs = programs.iter().map(|program| (program, None));
    let across =
        programs.iter().map(|program| (program, Some("--markets"))).filter(|_| args.flags.markets);
    for (program, markets) in runs.chain(across) {
        let mut command = Command::new(program);
        command.arg("--quiet-path").arg("--out").arg(stage.path()).args(markets);
        command.arg(format!("--seed={}", args.flags.run.seed));
        command.args(args.flags.run.threads.map(|threads| format!("--threads={threads}")));
        if let Some(folder) = &data {
            command.arg("--data").arg(folder);
        }
        workspace::run(&mut command)?;
    }
    if args.check {
        let snapshot = if data.is_some() { "real_prices" } else { "stand_in" };
        let moved: Vec<String> = names
            .iter()
            .map(|name| moved_lines(name, snapshot, stage.path()))
            .collect::<Result<Vec<_>>>()?
            .concat();
        ensure!(
            moved.is_empty(),
            "these numbers differ from their snapshots, which were made with seed 0:\n{}",
            moved.join("\n")
        );
    }
    study::publish(stage.path(), &names, &args.flags.out)?;
    for page in ["index.html"].into_iter().chain(args.flags.markets.then_some("markets.html")) {
        cli::print(&format!("wrote {}\n", args.flags.out.join(page).display()))?;
    }
    Ok(())
}

fn fetch(args: &Args) -> Result<PathBuf> {
    let folder = args.flags.data.clone().unwrap_or_else(|| cli::DATA_FOLDER.into());
    let mut command = Command::new(&workspace::build(&["volkit"])?[0]);
    command.args(["data", "fetch", "--data"]).arg(&folder);
    if args.flags.markets {
        let usual = PublicData::ALL.iter().filter(|set| set.used_by_studies());
        command.args(usual.map(PublicData::name).chain(study::MARKET_SETS));
    }
    workspace::run(command.args(args.mirror.iter().flat_map(|url| ["--mirror", url])))?;
    Ok(folder)
}

/// The lines of a study's digest that differ from the insta snapshot of that name.
fn moved_lines(name: &str, snapshot: &str, stage: &Path) -> Result<Vec<String>> {
    let file =
        format!("bins/{name}/src/snapshots/{}__tests__{snapshot}.snap", name.replace('-', "_"));
    let stored = fs::read_to_string(workspace::root().join(&file))
        .with_context(|| format!("cannot read {file}"))?;
    let stored = stored.replace("\r\n", "\n");
    let (_, expected) =
        stored.split_once("\n---\n").with_context(|| format!("{file} is not a snapshot"))?;
    let found = fs::read_to_string(stage.join(name).join("digest.txt"))?;
    Ok(differences(expected, &found).into_iter().map(|line| format!("{name}: {line}")).collect())
}

fn differences(expected: &str, found: &str) -> Vec<String> {
    let [expected, found] = [expected, found].map(|text| text.trim().lines().collect::<Vec<_>>());
    let lines = (0..expected.len().max(found.len()))
        .map(|i| [&expected, &found].map(|lines| *lines.get(i).unwrap_or(&"nothing")));
    lines.filter(|[was, now]| was != now).map(|[was, now]| format!("was {was}, is {now}")).collect()
}

#[cfg(test)]
mod tests {
    use super::differences;

    #[test]
    fn a_moved_or_missing_number_is_a_difference() {
        assert!(differences("a,1\nb,2\n", "a,1\nb,2").is_empty());
        assert_eq!(
            differences("a,1\nb,2\nc,3", "a,1\nb,2.001"),
            ["was b,2, is b,2.001", "was c,3, is nothing"]
        );
    }
}
