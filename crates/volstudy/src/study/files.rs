//! A study's folder, and the index over the studies.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::{Origin, Outcome, Study, Verdict};
use crate::{Cell, Error, Table, page, plots};

const CLAIMS: &str = "claims.json";
const PREVIEW: &str = "preview.svg";

fn counts(claims: &Value) -> Value {
    let count = |verdict: Verdict| {
        claims.as_array().into_iter().flatten().filter(|c| c["verdict"] == json!(verdict)).count()
    };
    json!({"holds": count(Verdict::Holds), "differs": count(Verdict::Differs), "untested": count(Verdict::Untested)})
}

/// The name and contents of each file in the study's folder.
fn contents(study: &Study, outcome: &Outcome, seed: u64) -> Vec<(String, String)> {
    let claims = json!({
        "study": study.name,
        "title": study.title,
        "citation": study.citation,
        "data": outcome.inputs.iter().map(|input| input.to_json()).collect::<Value>(),
        "seed": seed,
        "claims": outcome.claims.iter().map(|claim| claim.to_json()).collect::<Value>(),
    });
    let mut files = vec![
        ("index.html".to_owned(), study_page(study, outcome, &claims)),
        (CLAIMS.to_owned(), format!("{claims:#}\n")),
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

fn study_page(study: &Study, outcome: &Outcome, summary: &Value) -> String {
    let claims = outcome.claims.iter().map(|claim| {
        let mut shown = claim.to_json();
        shown["paper"] = claim.paper_cell().to_string().into();
        shown["ours"] = claim.our_cell().to_string().into();
        shown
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
        "seed": summary["seed"],
        "counts": counts(&summary["claims"]),
        "simulated": outcome.inputs.iter().any(|input| input.origin() == Origin::Simulated),
        "inputs": summary["data"],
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

pub(super) fn write(study: &Study, outcome: &Outcome, seed: u64, out: &Path) -> Result<(), Error> {
    let files = contents(study, outcome, seed);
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
/// If a folder cannot be moved, or the index cannot be written.
pub fn publish(stage: &Path, studies: &[&str], out: &Path) -> Result<(), Error> {
    if let Some(blocked) =
        studies.iter().map(|name| out.join(name)).find(|path| path.exists() && !path.is_dir())
    {
        return Err(Error::output(&blocked, "a file is in the way of the study's folder"));
    }
    for name in studies {
        let (fresh, target) = (stage.join(name), out.join(name));
        replace_folder(&fresh, &target, &stage.join(format!("{name}.earlier")))
            .map_err(|error| Error::output(&target, error))?;
    }
    Ok(volio::write_file(out.join("index.html"), index(out).as_bytes(), &[] as &[&Path])?)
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

/// The index of every study that has a folder in `out`.
fn index(out: &Path) -> String {
    let mut folders: Vec<_> =
        fs::read_dir(out).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    folders.sort();
    let mut table = Table::new("Every claim", ["claim", "study", "paper", "ours", "verdict"]);
    let (mut cards, mut links) = (Vec::new(), Vec::new());
    for folder in folders {
        let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap_or_default();
        let Ok(summary) = serde_json::from_str::<Value>(&read(CLAIMS)) else { continue };
        let name = folder.file_name().unwrap_or_default().to_string_lossy();
        let text = |value: &Value| Cell::from(value.as_str());
        let number = |value: &Value| match serde_json::from_value::<volnum::Estimate>(value.clone())
        {
            Ok(estimate) => estimate.into(),
            Err(_) => Cell::from(value["value"].as_f64()),
        };
        for claim in summary["claims"].as_array().into_iter().flatten() {
            let (paper, ours) = (number(&claim["paper"]), number(&claim["ours"]));
            table.push([
                text(&claim["text"]),
                name.as_ref().into(),
                paper,
                ours,
                text(&claim["verdict"]),
            ]);
            links.push(format!(
                "{}/index.html#{}",
                page::url_encoded(&name),
                claim["id"].as_str().unwrap_or_default()
            ));
        }
        let captions = summary["data"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|input| input["caption"].as_str());
        cards.push(json!({
            "name": page::url_encoded(&name),
            "title": summary["title"],
            "citation": summary["citation"],
            "counts": counts(&summary["claims"]),
            "preview": page::url_encoded(&read(PREVIEW)),
            "prices": captions.take(1).collect::<String>(),
        }));
    }
    let title = "Studies of volatility, rerun";
    page::render(
        "studies.html",
        &json!({"title": title, "studies": cards, "claims": page::table(&table, usize::MAX), "links": links}),
    )
}
