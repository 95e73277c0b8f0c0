//! The files in a study's folder.

use serde_json::{Map, Value, json};

use super::index::PREVIEW;
use super::saved::{self, CLAIMS, FORMAT, FORMAT_VERSION, SavedStudy};
use super::{Claim, Origin, Outcome, Study};
use crate::{Error, page, plots};

pub(super) const CLAIMS_TABLE: &str = "claims.tex";

/// The name and contents of each file in a folder.
pub(super) type Files = Vec<(String, Vec<u8>)>;

/// Which of its files a run writes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    /// Everything, with PDF and LaTeX for a paper.
    Whole,
    /// The page and the numbers, as for one of many markets.
    Page,
    /// `claims.json` alone.
    Claims,
}

pub(super) fn contents(
    study: &Study,
    outcome: &Outcome,
    seed: u64,
    settings: Map<String, Value>,
    extent: Extent,
) -> Result<Files, Error> {
    let claims = SavedStudy {
        format: FORMAT.to_owned(),
        format_version: FORMAT_VERSION,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        study: study.name.to_owned(),
        title: study.title.to_owned(),
        citation: study.citation.to_owned(),
        data: outcome.inputs.iter().map(|input| input.saved()).collect(),
        seed,
        settings,
        claims: outcome.claims.iter().map(Claim::saved).collect(),
        questions: outcome.questions.iter().map(Claim::saved).collect(),
    };
    let mut files = Files::new();
    let mut add = |name: String, text: String| files.push((name, text.into_bytes()));
    add(CLAIMS.to_owned(), saved::to_json(&claims));
    if extent == Extent::Claims {
        return Ok(files);
    }
    add("index.html".to_owned(), study_page(study, outcome, &claims, extent));
    for (number, figure) in &outcome.figures {
        add(format!("figure-{number}.csv"), plots::figure_table(figure).to_csv());
    }
    for (number, table) in &outcome.tables {
        add(format!("table-{number}.csv"), table.to_csv());
    }
    if extent == Extent::Page {
        return Ok(files);
    }
    add("digest.txt".to_owned(), outcome.digest());
    outcome
        .preview_panel()
        .into_iter()
        .for_each(|panel| add(PREVIEW.to_owned(), panel.to_svg("preview")));
    for (number, table) in &outcome.tables {
        add(format!("table-{number}.tex"), table.to_latex());
    }
    add(CLAIMS_TABLE.to_owned(), outcome.claims_table().to_latex());
    for (number, figure) in &outcome.figures {
        files.extend(figure_files(&format!("figure-{number}"), figure)?);
    }
    Ok(files)
}

/// A figure as SVG and, with the feature `pdf`, as PDF.
pub(super) fn figure_files(stem: &str, figure: &volplot::Figure) -> Result<Files, Error> {
    Ok(vec![
        (format!("{stem}.svg"), figure.to_svg().into_bytes()),
        #[cfg(feature = "pdf")]
        (format!("{stem}.pdf"), figure.to_pdf()?),
    ])
}

fn study_page(study: &Study, outcome: &Outcome, saved: &SavedStudy, extent: Extent) -> String {
    let links = outcome.links();
    let linked = |mut shown: Value, place: String| {
        shown["claims"] = links.iter().filter(|link| link.1 == place).map(|link| link.0).collect();
        shown["id"] = place.into();
        shown
    };
    let rows = |claims: &[Claim]| -> Value {
        let row = |claim: &Claim| {
            let [paper, ours] = [claim.paper_cell(), claim.our_cell()].map(|cell| cell.to_string());
            let shown_in: Value =
                links.iter().filter(|link| link.0 == claim.id()).map(|link| link.1).collect();
            json!({"saved": claim.saved(), "paper": paper, "ours": ours, "shown_in": shown_in})
        };
        claims.iter().map(row).collect()
    };
    let figures = outcome
        .figures
        .iter()
        .map(|(number, figure)| (figure, format!("figure-{number}")))
        .map(|(figure, place)| linked(page::figure(figure, &place), place));
    let tables = outcome
        .tables
        .iter()
        .map(|(number, table)| linked(page::table(table), format!("table-{number}")));
    let sections = outcome
        .sections
        .iter()
        .zip(1..)
        .map(|(each, index)| page::section(each, &format!("today-{index}"), 100, ""));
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
        "claims": rows(&outcome.claims),
        "questions": rows(&outcome.questions),
        "one_of_many": extent != Extent::Whole,
        "own": outcome.inputs.iter().any(|input| input.is_own()),
        "figures": figures.collect::<Value>(),
        "tables": tables.collect::<Value>(),
        "sections": sections.collect::<Value>(),
        "notes": notes.collect::<Value>(),
    });
    page::render("study.html", &context)
}
