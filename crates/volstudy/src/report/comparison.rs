//! Several files' headline numbers in one table.

use serde_json::{Value, json};
use volnum::Estimate;

use super::Report;
use crate::{Cell, Error, Table, page};

/// Each column's name, the analysis and JSON pointer that fill it, and whether it is in per cent.
const COLUMNS: [(&str, &str, &str, bool); 6] = [
    ("volatility_now", "estimate", "/now", true),
    ("volatility_overall", "estimate", "/close_to_close", true),
    ("next_day", "forecast", "/forecasts/0/volatility", true),
    ("fast_days", "timescale", "/fast_days", false),
    ("memory_exponent", "scaling", "/exponent", false),
    ("tail_exponent", "tails", "/hill/exponent", false),
];

/// A table with a row for each [`Report`], which links to its page. Collect several into one.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    rows: Vec<Vec<Cell>>,
    links: Vec<String>,
    failures: Vec<String>,
}

fn cell(value: Option<&Value>) -> Cell {
    let Some(value) = value else { return Cell::Missing };
    let plain = || value.as_f64().or(value["value"].as_f64()).into();
    serde_json::from_value::<Estimate>(value.clone()).map_or_else(|_| plain(), Cell::from)
}

impl FromIterator<Self> for Comparison {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.rows.extend(part.rows);
            all.links.extend(part.links);
            all.failures.extend(part.failures);
            all
        })
    }
}

impl Comparison {
    /// The row of `report`, whose page is the file called `page` beside the comparison.
    pub fn of(report: &Report, page: &str) -> Self {
        let numbers = COLUMNS.map(|(_, analysis, pointer, percent)| {
            let found = cell(report.value(analysis, pointer));
            if percent { Cell::percent(found) } else { found }
        });
        let last_fit = report
            .value("calibrate", "/dates")
            .and_then(Value::as_array)
            .and_then(|dates| dates.iter().rfind(|date| date["status"] == "ok"));
        let [skew, level] = ["/estimates/a", "/estimates/sigma_star"]
            .map(|pointer| cell(last_fit.and_then(|fit| fit.pointer(pointer))));
        let warnings: std::collections::HashSet<_> = report
            .sections()
            .flat_map(|section| section.1)
            .flat_map(|section| section.warnings())
            .collect();
        let name =
            format!("{}{}", report.title(), if report.simulated { ", simulated" } else { "" });
        let row = [name.into(), report.span.clone().into()].into_iter().chain(numbers);
        let row = row.chain([Cell::percent(level), skew, warnings.len().into()]).collect();
        Self { rows: vec![row], links: vec![page::url_encoded(page)], failures: Vec::new() }
    }

    /// Lists a file that could not be read.
    pub fn of_failure(error: &Error) -> Self {
        Self { failures: vec![error.to_string()], ..Self::default() }
    }

    fn columns() -> impl Iterator<Item = &'static str> {
        ["name", "dates"].into_iter().chain(COLUMNS.map(|column| column.0)).chain([
            "implied_volatility",
            "skew",
            "warnings",
        ])
    }

    /// The rows, with every column.
    pub fn table(&self) -> Table {
        Table::new("Headline numbers", Self::columns()).with_rows(self.rows.clone())
    }

    /// The page, which leaves out the columns that no file fills.
    pub fn to_html(&self) -> String {
        let filled = |index: &usize| {
            *index < 2 || self.rows.iter().any(|row| row[*index].number().is_some())
        };
        let (kept, names): (Vec<usize>, Vec<&str>) =
            Self::columns().enumerate().filter(|column| filled(&column.0)).unzip();
        let table = Table::new("Click a heading to sort, or a name for its report", names)
            .with_rows(self.rows.iter().map(|row| kept.iter().map(|index| row[*index].clone())));
        let context = json!({
            "title": format!("Volatility of {} files", self.rows.len()),
            "table": page::table(&table, usize::MAX),
            "links": self.links,
            "failures": self.failures,
            "version": env!("CARGO_PKG_VERSION"),
        });
        page::render("comparison.html", &context)
    }
}
