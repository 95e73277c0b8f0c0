//! The page over all the studies in a folder, drawn from each one's saved `claims.json`.

use std::fs;
use std::path::Path;

use serde_json::json;

use super::saved::{self, CLAIMS, FORMAT, SavedStudy};
use crate::{Error, Table, page};

pub(super) const PREVIEW: &str = "preview.svg";

/// What a study left in its folder.
pub(super) struct Summary {
    name: String,
    saved: SavedStudy,
    preview: String,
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
        let Some(saved) = saved::read(&path, FORMAT)? else { continue };
        let preview = fs::read_to_string(entry.path().join(PREVIEW)).unwrap_or_default();
        found.push(Summary { name, saved, preview });
    }
    Ok(found)
}

pub(super) fn page(mut summaries: Vec<Summary>, has_markets: bool) -> String {
    summaries.sort_by(|one, other| one.name.cmp(&other.name));
    let mut table =
        Table::new("Every claim", ["claim", "study", "paper", "ours", "unit", "verdict"]);
    let (mut cards, mut links) = (Vec::new(), Vec::new());
    for Summary { name, saved, preview } in summaries {
        for claim in &saved.claims {
            let (text, verdict) = (claim.text.as_str(), claim.verdict.to_string());
            table.push([
                text.into(),
                name.as_str().into(),
                claim.paper.into(),
                claim.ours.into(),
                claim.unit.as_str().into(),
                verdict.into(),
            ]);
            links.push(format!("{}/index.html#{}", page::url_encoded(&name), claim.id));
        }
        cards.push(json!({
            "name": page::url_encoded(&name),
            "title": saved.title,
            "citation": saved.citation,
            "counts": saved.counts(),
            "preview": page::url_encoded(&preview),
            "prices": saved.data.first().map_or("", |input| &input.caption),
        }));
    }
    let title = "Studies of volatility, rerun";
    page::render(
        "studies.html",
        &json!({"title": title, "studies": cards, "claims": page::table(&table), "links": links, "markets": has_markets}),
    )
}
