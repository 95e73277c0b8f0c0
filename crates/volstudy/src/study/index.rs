//! The page over all the studies in a folder, drawn from each one's saved `claims.json`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::Verdict;
use crate::{Cell, Error, Table, page};

pub(super) const CLAIMS: &str = "claims.json";
pub(super) const PREVIEW: &str = "preview.svg";
pub(super) const FORMAT: &str = "volkit-claims";
pub(super) const FORMAT_VERSION: u64 = 1;

/// What a study left in its folder.
pub(super) struct Summary {
    name: String,
    summary: Value,
    preview: String,
}

pub(super) fn counts(claims: &Value) -> Value {
    let count = |verdict: Verdict| {
        claims.as_array().into_iter().flatten().filter(|c| c["verdict"] == json!(verdict)).count()
    };
    json!({"holds": count(Verdict::Holds), "differs": count(Verdict::Differs), "untested": count(Verdict::Untested)})
}

/// The studies in those folders of `out` that are `wanted`. A `claims.json` of another program's
/// format is no study.
pub(super) fn summaries(out: &Path, wanted: impl Fn(&str) -> bool) -> Result<Vec<Summary>, Error> {
    let mut found = Vec::new();
    for entry in fs::read_dir(out).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = entry.path().join(CLAIMS);
        if !wanted(&name) || !path.is_file() {
            continue;
        }
        let bytes = fs::read(&path).map_err(|error| Error::output(&path, error))?;
        let summary: Value = serde_json::from_slice(&bytes).map_err(|error| {
            Error::output(&path, format!("it is damaged ({error}); rerun that study, or delete it"))
        })?;
        if summary["format"] != FORMAT {
            continue;
        } else if summary["format_version"] != FORMAT_VERSION {
            let version = &summary["format_version"];
            let cause = format!(
                "its format_version is {version}, but this release reads only version {FORMAT_VERSION}"
            );
            return Err(Error::output(&path, cause));
        }
        let preview = fs::read_to_string(entry.path().join(PREVIEW)).unwrap_or_default();
        found.push(Summary { name, summary, preview });
    }
    Ok(found)
}

pub(super) fn page(mut summaries: Vec<Summary>) -> String {
    summaries.sort_by(|one, other| one.name.cmp(&other.name));
    let mut table = Table::new("Every claim", ["claim", "study", "paper", "ours", "verdict"]);
    let (mut cards, mut links) = (Vec::new(), Vec::new());
    for Summary { name, summary, preview } in summaries {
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
                name.as_str().into(),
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
            "preview": page::url_encoded(&preview),
            "prices": captions.take(1).collect::<String>(),
        }));
    }
    let title = "Studies of volatility, rerun";
    page::render(
        "studies.html",
        &json!({"title": title, "studies": cards, "claims": page::table(&table, usize::MAX), "links": links}),
    )
}
