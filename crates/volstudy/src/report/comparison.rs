//! Several files' headline numbers in one table.

use serde_json::json;

use super::Report;
use crate::{Cell, Error, Table, page};

/// A column of the table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Headline {
    Now,
    Overall,
    NextDay,
    FastDays,
    Memory,
    Tail,
    Level,
    Skew,
}

const COLUMNS: [(Headline, &str); 8] = [
    (Headline::Now, "volatility_now"),
    (Headline::Overall, "volatility_overall"),
    (Headline::NextDay, "next_day"),
    (Headline::FastDays, "fast_days"),
    (Headline::Memory, "memory_exponent"),
    (Headline::Tail, "tail_exponent"),
    (Headline::Level, "implied_volatility"),
    (Headline::Skew, "skew"),
];

/// A table with a row for each [`Report`], which links to its page. Collect several into one.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    rows: Vec<Vec<Cell>>,
    links: Vec<String>,
    failures: Vec<String>,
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
        let numbers = COLUMNS.map(|(column, _)| {
            // Of the two calibrations, the first fills the columns.
            let mut found = report.parts.iter().flat_map(|part| &part.numbers);
            found.find(|(each, _)| *each == column).map_or(Cell::Missing, |(_, cell)| cell.clone())
        });
        let warnings: std::collections::HashSet<_> = report
            .sections()
            .flat_map(|section| section.1)
            .flat_map(|section| section.warnings())
            .collect();
        let name =
            format!("{}{}", report.title(), if report.simulated { ", simulated" } else { "" });
        let row = [name.into(), report.span.clone().into()].into_iter().chain(numbers);
        let row = row.chain([warnings.len().into()]).collect();
        Self { rows: vec![row], links: vec![page::url_encoded(page)], failures: Vec::new() }
    }

    /// Lists a file that could not be read.
    pub fn of_failure(error: &Error) -> Self {
        Self { failures: vec![error.to_string()], ..Self::default() }
    }

    fn columns() -> impl Iterator<Item = &'static str> {
        ["name", "dates"].into_iter().chain(COLUMNS.map(|(_, name)| name)).chain(["warnings"])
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
            "title": format!("Volatility of {} series", self.rows.len()),
            "table": page::table(&table, usize::MAX),
            "links": self.links,
            "failures": self.failures,
            "version": env!("CARGO_PKG_VERSION"),
        });
        page::render("comparison.html", &context)
    }
}
