//! How often each claim about a market passes its test: on noise, and on its paper's own model.
//!
//! The studies' binaries run on simulated files. Their verdicts are then all untested, so this reads
//! the field `passed`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use serde_json::Value;
use volnum::{derive_seed, replicate};
use volstudy::cli::{self, RunArgs};

use super::paper_models::{self as models, Maker};
use crate::workspace;

/// The runs on noise. Each paper's model gets half as many.
pub const SEEDS: usize = 100;
/// The files that lie on the disk at one time.
const BATCH: usize = 10;
/// Each study, with its file without any effect and its paper's.
const CASES: [(&str, Maker, Maker); 6] = [
    ("mib30", models::noise, models::mib30),
    ("sp500-distribution", models::noise, models::sp500_distribution),
    ("sp500-timescale", models::noise, models::sp500_timescale),
    ("sp500-timescale", models::flat_smile, models::skewed_smile),
    ("intraday-profile", models::noise, models::sp500_timescale),
    ("dax-estimators", models::noise, models::dax_estimators),
];

struct Rate {
    study: &'static str,
    claim: String,
    noise: f64,
    model: f64,
}

pub struct Rates(Vec<Rate>);

/// Each claim's id, and the share of the files on which it passed.
fn shares(
    program: &Path,
    make: Maker,
    seed: u64,
    files: usize,
    run: &RunArgs,
) -> Result<Vec<(String, f64)>> {
    let mut shares: Vec<(String, f64)> = Vec::new();
    for first in (0..files).step_by(BATCH) {
        // A lone file would be a whole run of the study.
        let (folder, count) = (tempfile::tempdir()?, (files - first).clamp(2, BATCH));
        let paths = replicate(seed, count, |index, _| {
            let path = folder.path().join(format!("{index}.csv"));
            fs::write(&path, make(derive_seed(seed, &(first + index).to_string()))?)?;
            Ok(path)
        });
        let mut command = Command::new(program);
        command.args(paths.into_iter().collect::<Result<Vec<_>>>()?).arg("--claims-only");
        command
            .arg("--out")
            .arg(folder.path())
            .arg(format!("--seed={first}"))
            .stdout(Stdio::null());
        workspace::run(command.args(run.threads.map(|threads| format!("--threads={threads}"))))?;
        let study = folder.path().join("markets").join(program.file_stem().unwrap_or_default());
        for index in 0..count.min(files - first) {
            let saved: Value =
                serde_json::from_slice(&fs::read(study.join(format!("{index}/claims.json")))?)?;
            for claim in
                ["claims", "questions"].iter().filter_map(|list| saved[list].as_array()).flatten()
            {
                let (id, share) = (
                    claim["id"].as_str().unwrap_or_default(),
                    f64::from(claim["passed"] == true) / files as f64,
                );
                match shares.iter_mut().find(|known| known.0 == id) {
                    Some(known) => known.1 += share,
                    None => shares.push((id.to_owned(), share)),
                }
            }
        }
    }
    // These belong to one day of 1997.
    shares.retain(|(id, _)| !id.starts_with("realized-"));
    Ok(shares)
}

pub fn rates(run: &RunArgs, seeds: usize) -> Result<Rates> {
    let programs = workspace::build_studies(&CASES.map(|case| case.0))?;
    let (progress, mut rates) = (cli::spinner("validate"), Vec::new());
    for ((study, noise, model), program) in CASES.into_iter().zip(programs) {
        progress.set_message(study);
        let on_noise = shares(&program, noise, derive_seed(run.seed, "noise"), seeds, run)?;
        let on_model = shares(&program, model, derive_seed(run.seed, study), seeds / 2, run)?;
        for (claim, noise) in on_noise {
            let model = on_model.iter().find(|found| found.0 == claim).map_or(0.0, |found| found.1);
            rates.push(Rate { study, claim, noise, model });
        }
    }
    Ok(Rates(rates))
}

impl Rates {
    /// Each study, with the number of its claims and how many of them pass in a mean run on its model.
    fn by_study(&self) -> impl Iterator<Item = (&[Rate], usize, f64)> {
        self.0.chunk_by(|one, other| one.study == other.study).map(|rates| {
            let papers = || rates.iter().filter(|rate| rate.claim != "distinct-scale");
            (rates, papers().count(), papers().map(|rate| rate.model).sum())
        })
    }

    pub fn markdown(&self) -> String {
        let mut text = "| study | claim | passes on noise | passes on the paper's model |\n|---|---|--:|--:|\n".to_owned();
        for (rates, claims, passing) in self.by_study() {
            for Rate { study, claim, noise, model } in rates {
                text += &format!(
                    "| {study} | `{claim}` | {:.0}% | {:.0}% |\n",
                    100.0 * noise,
                    100.0 * model
                );
            }
            text += &format!(
                "| **{}** | **the paper's claims, in a mean run** | | **{passing:.1} of {claims}** |\n",
                rates[0].study
            );
        }
        text
    }

    pub fn check(&self) -> Result<()> {
        for Rate { study, claim, noise, .. } in &self.0 {
            ensure!(*noise < 0.1 + 1e-9, "{study}'s {claim} passes on noise over one time in ten");
        }
        for (rates, claims, passing) in self.by_study() {
            ensure!(
                2.0 * passing > claims as f64,
                "most of {}'s claims fail on its own model",
                rates[0].study
            );
        }
        Ok(())
    }
}
