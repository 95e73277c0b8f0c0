//! The table across markets and its forest plots, drawn from what each study saved.

use serde_json::{Value, json};
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, significant};

use super::saved::{self, Across, Finding, Row, SavedSample, Tested};
use super::{MARKETS, MARKETS_JSON, MARKETS_PAGE};
use crate::study::files::{Files, figure_files};
use crate::study::{Reason, Verdict};
use crate::{Cell, Error, Table, cli, page, plots, words};

impl Finding {
    fn in_words(self) -> &'static str {
        match self {
            Self::Universal => "universal",
            Self::Particular => "particular",
            Self::NotFound => "not found",
            Self::Untested => "untested",
        }
    }
}

impl Tested {
    /// Our estimate, if the claim applies to the sample.
    fn estimate(&self) -> Option<Estimate> {
        self.ours.filter(|_| self.applies())?.estimate()
    }

    /// The sign in the table, its style, and what it stands for.
    fn mark(&self) -> [&'static str; 3] {
        match (self.verdict, self.firm, self.reason) {
            (Verdict::Holds, true, _) => ["●", "holds", "holds firmly"],
            (Verdict::Holds, ..) => ["○", "holds", "holds"],
            (Verdict::Differs, true, _) => ["▼", "differs", "differs firmly"],
            (Verdict::Differs, ..) => ["▽", "differs", "differs"],
            (.., Some(Reason::Inconclusive)) => ["?", "untested", "inconclusive"],
            (.., Some(Reason::Simulated)) => ["s", "", "simulated"],
            _ => ["·", "", "not applicable"],
        }
    }
}

fn with_interval(estimate: Estimate) -> String {
    let [value, low, high] =
        [estimate.value(), estimate.low(), estimate.high()].map(|x| significant(x, 3));
    format!("{value} ({low} to {high})")
}

impl Row {
    fn pooled(&self) -> Option<Estimate> {
        self.pooled?.estimate()
    }

    fn spread_in_words(&self) -> Option<String> {
        let spread = self.spread?;
        Some(if spread == 0.0 {
            "too small to see".to_owned()
        } else if self.logarithmic {
            format!("a factor of {:.2}", spread.exp())
        } else {
            format!("±{}", significant(spread, 2))
        })
    }

    /// The pooled estimate with its unit, the spread and the paper's value.
    fn numbers(&self) -> String {
        let Some(pooled) = self.pooled() else { return String::new() };
        let between = if self.markets == 1 { "years" } else { "markets" };
        let spread = self
            .spread_in_words()
            .map(|spread| format!(" The spread between {between} is {spread}."));
        let worth = self.effective_markets.filter(|_| self.markets > 1).map(|effective| {
            format!(" The {} markets are worth {effective:.1} independent ones.", self.markets)
        });
        let paper = self.paper.map(|paper| format!(" The paper has {}.", Cell::from(paper)));
        let unit =
            if self.unit.is_empty() { String::new() } else { format!("; unit: {}", self.unit) };
        let rest: String = [spread, worth, paper].into_iter().flatten().collect();
        format!("Pooled, with its 95% interval: {}{unit}.{rest}", with_interval(pooled))
    }

    fn forest(&self) -> Option<Figure> {
        let pooled = self.pooled()?;
        let rows: Vec<(&Tested, Estimate)> =
            self.results.iter().filter_map(|each| Some((each, each.estimate()?))).collect();
        let paper = self
            .paper
            .and_then(|paper| Some(paper.estimate().unwrap_or(Estimate::exact(paper.value()?))));
        let mut names: Vec<&str> = rows.iter().map(|row| row.0.sample.as_str()).collect();
        names.extend(["Pooled"].into_iter().chain(paper.map(|_| "The paper")));
        let limits: Vec<f64> =
            self.range.iter().flat_map(|range| [range.low, range.high]).flatten().collect();

        // The axis holds every value, but one very wide interval is cut.
        let ends = |end: fn(&Estimate) -> f64, share| {
            stats::quantile(&rows.iter().map(|row| end(&row.1)).collect::<Vec<_>>(), share)
        };
        let values = rows.iter().map(|row| row.1.value()).chain(paper.map(|paper| paper.value()));
        let shown: Vec<f64> = values
            .chain([ends(Estimate::low, 0.1), ends(Estimate::high, 0.9)])
            .chain(limits.clone())
            .collect();
        let [low, high] = stats::quantiles(&shown, [0.0, 1.0]);
        let axis = if low > 0.0 && high > 5.0 * low {
            Axis::log(&self.unit).range(low / 1.15, high * 1.15)
        } else {
            Axis::linear(&self.unit).range(low - 0.05 * (high - low), high + 0.05 * (high - low))
        };
        let mut panel = Panel::forest(&names, axis);
        for (verdict, name, colour) in [
            (Verdict::Holds, "holds", Some(0)),
            (Verdict::Differs, "differs", Some(1)),
            (Verdict::Untested, "inconclusive", None),
        ] {
            let own = rows.iter().zip(0..).filter(|(row, _)| row.0.verdict == verdict);
            let (places, estimates): (Vec<f64>, Vec<Estimate>) =
                own.map(|(row, place)| (f64::from(place), row.1)).unzip();
            if !places.is_empty() {
                let series = plots::error_bars(name, places, &estimates, 1.0);
                panel = panel.series(match colour {
                    Some(colour) => series.colour(colour),
                    None => series.grey(),
                });
            }
        }
        let last = [("pooled", pooled)].into_iter().chain(paper.map(|paper| ("the paper", paper)));
        for (index, (name, estimate)) in last.enumerate() {
            let series = plots::error_bars(name, [(rows.len() + index) as f64], &[estimate], 1.0);
            panel = panel.series(series.colour(2 + index).unlisted());
        }
        for (limit, label) in limits.into_iter().zip(["the test's limit", ""]) {
            panel = panel.horizontal(label, limit);
        }
        Some(
            Figure::new(&self.text)
                .caption("Bars are 95% intervals.")
                .caption(self.numbers())
                .panel(panel),
        )
    }
}

/// A sentence for each reason why samples were left out.
pub(super) fn left_out(samples: &[SavedSample]) -> Vec<String> {
    let mut reasons: Vec<(&str, Vec<&str>)> = Vec::new();
    for sample in samples {
        let Some(reason) = sample.left_out.as_deref() else { continue };
        match reasons.iter_mut().find(|known| known.0 == reason) {
            Some((_, names)) => names.push(&sample.name),
            None => reasons.push((reason, vec![&sample.name])),
        }
    }
    reasons
        .iter()
        .map(|(reason, names)| format!("left out {}: {reason}", names.join(", ")))
        .collect()
}

/// What a terminal shows of one study.
pub(super) fn text(study: &Across) -> String {
    let used = study.samples.iter().filter(|sample| sample.folder.is_some());
    let names: Vec<&str> = used.map(|sample| sample.name.as_str()).collect();
    let mut lines = vec![
        String::new(),
        format!("Data, in {}: {}.", words::count(names.len(), "sample"), names.join(", ")),
    ];
    for row in &study.claims {
        lines.push(format!("  {}: {}", row.id, row.finding.in_words()));
        let details = [row.text.clone(), row.sentence.clone(), row.numbers()];
        lines.extend(
            details.iter().filter(|line| !line.is_empty()).map(|line| format!("      {line}")),
        );
    }
    lines.iter().map(|line| cli::printable(line) + "\n").collect()
}

/// One study's table and forest plots, as files for a paper.
pub(super) fn files(study: &Across) -> Result<Files, Error> {
    let columns =
        ["claim", "paper", "pooled", "spread", "holds", "differs", "inconclusive", "finding"];
    let (mut table, mut files) =
        (Table::new(format!("{} across markets", study.study), columns), Files::new());
    for (row, number) in study.claims.iter().zip(1..) {
        let count = |verdict, reason| {
            row.results
                .iter()
                .filter(|each| (each.verdict, each.reason) == (verdict, reason))
                .count()
                .into()
        };
        table.push([
            row.id.as_str().into(),
            row.paper.into(),
            row.pooled.into(),
            row.spread_in_words().into(),
            count(Verdict::Holds, None),
            count(Verdict::Differs, None),
            count(Verdict::Untested, Some(Reason::Inconclusive)),
            row.finding.in_words().into(),
        ]);
        if let Some(figure) = row.forest() {
            files.extend(figure_files(&format!("figure-{number}"), &figure)?);
            files.push((
                format!("figure-{number}.csv"),
                plots::figure_table(&figure).to_csv().into_bytes(),
            ));
        }
    }
    files.push(("table-1.csv".to_owned(), table.to_csv().into_bytes()));
    files.push(("table-1.tex".to_owned(), table.to_latex().into_bytes()));
    Ok(files)
}

fn study_context(study: &Across, columns: &[&SavedSample]) -> Value {
    let place = format!("{MARKETS}/{}", page::url_encoded(&study.study));
    let row = |(row, number): (&Row, usize)| {
        let id = format!("{}-{}", study.study, row.id);
        let cell = |column: &&SavedSample| {
            let sample = study.samples.iter().find(|sample| sample.name == column.name);
            let result = row.results.iter().find(|result| result.sample == column.name);
            let Some((result, folder)) =
                result.zip(sample.and_then(|sample| sample.folder.as_ref()))
            else {
                return Value::Null;
            };
            let [sign, style, meaning] = result.mark();
            let ours = result
                .estimate()
                .map(|ours| format!(", {}", with_interval(ours)))
                .unwrap_or_default();
            let link = format!("{place}/{}/index.html#{}", page::url_encoded(folder), row.id);
            json!({"sign": sign, "style": style, "title": format!("{}: {meaning}{ours}", column.name), "link": link})
        };
        let forest = row.forest().map(|figure| page::figure(&figure, &format!("{id}-forest")));
        json!({
            "id": id,
            "claim": row,
            "finding": row.finding.in_words(),
            "cells": columns.iter().map(cell).collect::<Value>(),
            "forest": forest,
            "figure": format!("{place}/figure-{number}"),
        })
    };
    json!({
        "name": study.study,
        "title": study.title,
        "citation": study.citation,
        "seed": study.seed,
        "left_out": left_out(&study.samples),
        "rows": study.claims.iter().zip(1..).map(row).collect::<Value>(),
    })
}

/// The page over all `studies`, and its JSON, each with its file's name.
pub(in crate::study) fn pages(mut studies: Vec<Across>) -> [(&'static str, String); 2] {
    studies.sort_by(|one, other| one.study.cmp(&other.study));
    let mut columns: Vec<&SavedSample> = Vec::new();
    for sample in
        studies.iter().flat_map(|study| &study.samples).filter(|sample| sample.folder.is_some())
    {
        if !columns.iter().any(|known| known.name == sample.name) {
            columns.push(sample);
        }
    }
    // Years come first, then option chains, then the many daily series.
    columns
        .sort_by_key(|sample| ["options", "daily"].iter().position(|kind| *kind == sample.period));
    let mut sources: Vec<(&SavedSample, Vec<&str>)> = Vec::new();
    for sample in columns.iter().filter(|sample| sample.credit.is_some()) {
        match sources.iter_mut().find(|(known, _)| known.credit == sample.credit) {
            Some((_, names)) => names.push(&sample.name),
            None => sources.push((sample, vec![&sample.name])),
        }
    }
    let source = |(sample, names): &(&SavedSample, Vec<&str>)| json!({"samples": names.join(", "), "credit": sample.credit, "can_fetch": sample.can_fetch});
    let rows = || studies.iter().flat_map(|study| &study.claims);
    let counts = [Finding::Universal, Finding::Particular, Finding::NotFound, Finding::Untested]
        .map(|finding| rows().filter(|row| row.finding == finding).count());
    let context = json!({
        "title": "Which claims are laws of markets?",
        "version": env!("CARGO_PKG_VERSION"),
        "counts": counts,
        "columns": columns,
        "sources": sources.iter().map(source).collect::<Value>(),
        "pdf": cfg!(feature = "pdf"),
        "studies": studies.iter().map(|study| study_context(study, &columns)).collect::<Value>(),
    });
    [
        (MARKETS_PAGE, page::render("markets.html", &context)),
        (MARKETS_JSON, saved::to_json(studies)),
    ]
}
