//! A report as a page.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{Found, Part, Report, advice};
use crate::page;

/// Rows of a table that a report shows, which is over a year of days.
const MOST_ROWS: usize = 400;

/// What the page has said so far. Several analyses repeat one flaw or one convention, and it says each once.
#[derive(Default)]
struct Said {
    texts: HashSet<String>,
    old_flaws: Vec<String>,
}

fn section(report: &Report, Part { topic, found }: &Part, said: &mut Said) -> Value {
    let advised = |text: &String| advice::for_report(text, topic.command());
    let Found { section, flaws, .. } = match found {
        Ok(found) => found,
        Err(reason) => {
            return json!({"id": topic.name, "title": topic.title, "reason": advised(reason)});
        }
    };
    let elsewhere = format!(", which the command volkit {} gives", topic.command());
    let mut shown = page::section(section, topic.name, MOST_ROWS, &elsewhere);
    shown["title"] = topic.title.into();
    let is_old = |text: &&String| {
        flaws.contains(text) && report.last.is_some_and(|last| advice::is_old(text, last))
    };
    let fresh = section.warnings().iter().filter(|text| said.texts.insert((*text).clone()));
    let (old, recent): (Vec<&String>, Vec<&String>) = fresh.partition(is_old);
    said.old_flaws.extend(old.into_iter().map(advised));
    shown["warnings"] = recent.into_iter().map(advised).collect();
    shown["notes"] = section
        .notes()
        .iter()
        .filter(|text| said.texts.insert((*text).clone()))
        .map(advised)
        .collect();
    if let Some(tables) = shown["tables"].as_array_mut() {
        tables.retain(|table| said.texts.insert(table.to_string()));
        // A table that stands open comes before those that are folded away.
        tables.sort_by_key(|table| table["rows"].as_array().is_some_and(|rows| rows.len() > 12));
    }
    shown
}

pub(super) fn page(report: &Report) -> String {
    let mut said = Said::default();
    let mut sections: Vec<Value> =
        report.parts.iter().map(|part| section(report, part, &mut said)).collect();
    let mut tiles = Vec::new();
    for (part, shown) in report.parts.iter().zip(&sections) {
        for (place, tile) in part.found.iter().flat_map(|found| &found.glance.tiles).enumerate() {
            let mut tile = json!(tile);
            tile["id"] = part.topic.name.into();
            tile["cautions"] =
                shown["warnings"].as_array().filter(|_| place == 0).map_or(0, Vec::len).into();
            tiles.push(tile);
        }
    }
    // The first figure moves up to the first screen, unless the smiles stand there.
    let smiles = report.glances().find_map(|glance| glance.smiles.as_deref());
    let mut figures =
        sections.iter_mut().filter_map(|section| section.get_mut("figures")?.as_array_mut());
    let picture = figures
        .find(|figures| smiles.is_none() && !figures.is_empty())
        .map(|figures| figures.remove(0));
    let settings = report.sections().filter_map(|(name, section)| {
        let given = section.ok()?.settings().iter().filter(|(_, value)| !value.is_null());
        let given: Vec<String> = given
            .map(|(key, value)| {
                format!(
                    "{key} = {}",
                    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
                )
            })
            .collect();
        (!given.is_empty()).then(|| json!({"name": name, "values": given.join(", ")}))
    });
    let context = json!({
        "title": report.title(),
        "span": report.span,
        "simulated": report.simulated,
        "back": report.settings.comparison.as_deref().map(page::url_encoded),
        "tiles": tiles,
        "smiles": smiles,
        "picture": picture,
        "old_flaws": said.old_flaws,
        "sections": sections,
        "input": report.source,
        "settings": settings.collect::<Value>(),
        "seed": report.settings.seed,
        "command": report.settings.command,
        "version": env!("CARGO_PKG_VERSION"),
    });
    page::render("report.html", &context)
}
