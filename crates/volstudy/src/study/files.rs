//! A study's folder, and how it is put in place.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::index::{self, PREVIEW};
use super::saved::{CLAIMS, FORMAT, FORMAT_VERSION, SavedStudy};
use super::{Origin, Outcome, Study};
use crate::cli::{self, ReadingArgs};
use crate::{Error, page, plots};

/// The name and contents of each file in the study's folder.
fn contents(
    study: &Study,
    outcome: &Outcome,
    seed: u64,
    reading: &ReadingArgs,
) -> Vec<(String, String)> {
    let claims = SavedStudy {
        format: FORMAT.to_owned(),
        format_version: FORMAT_VERSION,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        study: study.name.to_owned(),
        title: study.title.to_owned(),
        citation: study.citation.to_owned(),
        data: outcome.inputs.iter().map(|input| input.saved()).collect(),
        seed,
        settings: cli::given(reading),
        claims: outcome.claims.iter().map(|claim| claim.saved()).collect(),
    };
    let mut files = vec![
        ("index.html".to_owned(), study_page(study, outcome, &claims)),
        (
            CLAIMS.to_owned(),
            serde_json::to_string_pretty(&claims).expect("every key is text") + "\n",
        ),
        ("digest.txt".to_owned(), outcome.digest()),
    ];
    files
        .extend(outcome.preview_panel().map(|panel| (PREVIEW.to_owned(), panel.to_svg("preview"))));
    for (number, figure) in &outcome.figures {
        files.push((format!("figure-{number}.svg"), figure.to_svg()));
        files.push((format!("figure-{number}.csv"), plots::figure_table(figure).to_csv()));
    }
    files.extend(
        outcome
            .tables
            .iter()
            .map(|(number, table)| (format!("table-{number}.csv"), table.to_csv())),
    );
    files
}

fn study_page(study: &Study, outcome: &Outcome, saved: &SavedStudy) -> String {
    let claims = outcome.claims.iter().zip(&saved.claims).map(|(claim, saved)| {
json!({"saved": saved, "paper": claim.paper_cell().to_string(), "ours": claim.our_cell().to_string()})
});
    let figures = outcome
        .figures
        .iter()
        .map(|(number, figure)| page::figure(figure, &format!("figure-{number}")));
    let sections = outcome
        .sections
        .iter()
        .zip(1..)
        .map(|(each, index)| page::section(each, &format!("today-{index}"), 60));
    let notes =
        outcome.notes.iter().map(|(heading, points)| json!({"heading": heading, "points": points}));
    let context = json!({
        "name": study.name,
        "title": study.title,
        "citation": study.citation,
        "version": env!("CARGO_PKG_VERSION"),
        "seed": saved.seed,
        "counts": saved.counts(),
        "simulated": outcome.inputs.iter().any(|input| input.origin() == Origin::Simulated),
        "inputs": saved.data,
        "warnings": outcome.warnings,
        "claims": claims.collect::<Value>(),
        "figures": figures.collect::<Value>(),
        "tables": outcome.tables.values().map(|table| page::table(table, usize::MAX)).collect::<Value>(),
        "sections": sections.collect::<Value>(),
        "notes": notes.collect::<Value>(),
    });
    page::render("study.html", &context)
}

/// A new temporary folder inside `out`, from which [`publish`] can move studies in one step.
///
/// # Errors
/// If `out` cannot be created or written to.
pub fn staging_folder(out: &Path) -> Result<tempfile::TempDir, Error> {
    fs::create_dir_all(out)
        .and_then(|()| tempfile::Builder::new().prefix(".staging").tempdir_in(out))
        .map_err(|error| Error::output(out, format!("cannot write there: {error}")))
}

pub(super) fn write(
    study: &Study,
    outcome: &Outcome,
    seed: u64,
    reading: &ReadingArgs,
    out: &Path,
) -> Result<(), Error> {
    let files = contents(study, outcome, seed, reading);
    let _writing = volio::Writing::start();
    let stage = staging_folder(out)?;
    let folder = stage.path().join(study.name);
    fs::create_dir(&folder)
        .and_then(|()| files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text)))
        .map_err(|error| Error::output(&out.join(study.name), error))?;
    publish(stage.path(), &[study.name], out)
}

/// Whether a study writes a file of this name.
fn is_ours(name: &str) -> bool {
    let numbered = |prefix| {
        name.strip_prefix(prefix)
            .and_then(|rest| rest.strip_suffix(".svg").or(rest.strip_suffix(".csv")))
            .is_some_and(|number| number.parse::<u32>().is_ok())
    };
    ["index.html", "digest.txt", CLAIMS, PREVIEW].contains(&name)
        || numbered("figure-")
        || numbered("table-")
}

/// Moves the named studies' folders from `stage` into `out`, and redraws its index. Files in an
/// earlier folder that no study wrote are kept.
///
/// # Errors
/// If a folder cannot be moved, another study's `claims.json` is damaged or of a later version, or
/// the index cannot be written.
pub fn publish(stage: &Path, studies: &[&str], out: &Path) -> Result<(), Error> {
    if let Some(blocked) =
        studies.iter().map(|name| out.join(name)).find(|path| path.exists() && !path.is_dir())
    {
        return Err(Error::output(&blocked, "a file is in the way of the study's folder"));
    }
    // The studies that stay are read first, so that a damaged one stops the run before any move.
    let mut summaries = index::summaries(out, |name| !studies.contains(&name))?;
    summaries.extend(index::summaries(stage, |name| studies.contains(&name))?);
    let index = index::page(summaries);
    for name in studies {
        let (fresh, target) = (stage.join(name), out.join(name));
        replace_folder(&fresh, &target, &stage.join(format!("{name}.earlier")))
            .map_err(|error| Error::output(&target, error))?;
    }
    Ok(volio::write_file(out.join("index.html"), index.as_bytes(), &[] as &[&Path])?)
}

fn replace_folder(fresh: &Path, target: &Path, aside: &Path) -> std::io::Result<()> {
    if !target.exists() {
        return fs::rename(fresh, target);
    }
    let names = fs::read_dir(target)?
        .map(|entry| Ok(entry?.file_name()))
        .collect::<std::io::Result<Vec<_>>>()?;
    if names.iter().all(|name| is_ours(&name.to_string_lossy())) {
        fs::rename(target, aside)?;
        return fs::rename(fresh, target)
            .or_else(|error| fs::rename(aside, target).and(Err(error)));
    }
    // The folder holds someone else's files too, so ours are replaced one by one.
    for name in
        names.iter().filter(|name| is_ours(&name.to_string_lossy()) && !fresh.join(name).exists())
    {
        fs::remove_file(target.join(name))?;
    }
    fs::read_dir(fresh)?.try_for_each(|entry| {
        let entry = entry?;
        fs::rename(entry.path(), target.join(entry.file_name()))
    })
}
