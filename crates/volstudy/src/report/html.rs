//! A report as a page.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{Part, Report};
use crate::page;

/// Rows of a table that a report shows. Longer tables are what its figures draw.
const MOST_ROWS: usize = 100;

pub(super) fn page(report: &Report) -> String {
    // Several analyses repeat one flaw of the data, or one convention. The page says each once.
    let (mut said, mut tabled) = (HashSet::new(), HashSet::new());
    let mut fresh = |texts: &[String]| {
        texts.iter().filter(|text| said.insert((*text).clone())).cloned().collect::<Value>()
    };
    let sections = report.parts.iter().map(|Part { topic, section, .. }| match section {
        Ok(section) => {
            let mut shown = page::section(section, topic.name, MOST_ROWS);
            shown["title"] = topic.title.into();
            shown["warnings"] = fresh(section.warnings());
            shown["notes"] = fresh(section.notes());
            if let Some(tables) = shown["tables"].as_array_mut() {
                tables.retain(|table| tabled.insert(table.to_string()));
            }
            shown
        }
        Err(reason) => json!({"id": topic.name, "title": topic.title, "reason": reason}),
    });
    let sections: Vec<Value> = sections.collect();
    let finding = |(label, part): (&str, &Part)| {
        let text = part.section.as_ref().map_or_else(
            |reason| format!("Not measured: {reason}."),
            |section| section.finding().to_owned(),
        );
        let shown = sections.iter().find(|section| section["id"] == part.topic.name);
        let cautions = shown.and_then(|section| section["warnings"].as_array()).map_or(0, Vec::len);
        json!({"label": label, "id": part.topic.name, "text": text, "cautions": cautions})
    };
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
        "findings": report.headlines().map(finding).collect::<Value>(),
        "sections": sections,
        "input": report.source,
        "settings": settings.collect::<Value>(),
        "seed": report.settings.seed,
        "command": report.settings.command,
        "version": env!("CARGO_PKG_VERSION"),
    });
    page::render("report.html", &context)
}
