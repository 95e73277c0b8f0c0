//! Several files' headline numbers side by side.

use serde_json::{Value, json};
use volio::{Content, Dataset};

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
    /// Whether the forecast covers the night.
    Night,
    /// The returns whose tail was measured.
    TailOf,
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

/// What the numbers of a row mean. They follow its `warnings` in the table, and head its group on the page.
const QUALIFIERS: [(Headline, &str); 2] =
    [(Headline::Night, "covers_night"), (Headline::TailOf, "tail_of")];

/// What a series holds, as the heading of a group of rows.
pub(super) fn kind_of(data: &Dataset) -> String {
    let spacing = match data.periods_per_year().get() {
        200.0..400.0 => "Daily".to_owned(),
        year => format!("{year:.0} a year:"),
    };
    match data.content() {
        Content::Intraday(_) => "Intraday prices".to_owned(),
        Content::Variances(_) => format!("{spacing} variances"),
        Content::Raw(_) => "Raw columns".to_owned(),
        _ => format!("{spacing} prices or returns"),
    }
}

#[derive(Clone, Debug)]
struct Row {
    cells: Vec<Cell>,
    link: String,
    /// The name with its file's folders, for when the plain one is not unique.
    full_name: String,
    /// Rows that were measured alike have the same heading.
    heading: String,
    /// The fast time scale in a human unit.
    reverts_in: Option<String>,
}

/// A table with a row for each [`Report`], which links to its page. Collect several into one.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    rows: Vec<Row>,
    failures: Vec<String>,
}

impl FromIterator<Self> for Comparison {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), |mut all, part| {
            all.rows.extend(part.rows);
            all.failures.extend(part.failures);
            all
        })
    }
}

impl Comparison {
    /// The row of `report`, whose page is the file called `page` beside the comparison.
    pub fn of(report: &Report, page: &str) -> Self {
        // Of the two calibrations, the first fills the columns.
        let find = |column| {
            report.glances().find_map(|glance| {
                Some((glance, &glance.numbers.iter().find(|each| each.0 == column)?.1))
            })
        };
        let cell = |(column, _)| find(column).map_or(Cell::Missing, |found| found.1.clone());
        let warnings: std::collections::HashSet<_> = report
            .sections()
            .flat_map(|section| section.1)
            .flat_map(|section| section.warnings())
            .collect();
        let label = if report.simulated { ", simulated" } else { "" };
        let cells = [(report.title() + label).into(), report.span.clone().into()]
            .into_iter()
            .chain(COLUMNS.map(cell));
        let [night, tail] = QUALIFIERS.map(cell);
        let mut heading = report.kind.clone();
        if night != Cell::Missing {
            heading += if night == true.into() {
                "; forecasts from close to close"
            } else {
                "; forecasts without the night"
            };
        }
        if tail != Cell::Missing && tail != "returns".into() {
            heading += &format!("; tails of {tail}");
        }
        let row = Row {
            cells: cells.chain([warnings.len().into(), night, tail]).collect(),
            link: page::url_encoded(page),
            full_name: report.title_with(report.source.name()) + label,
            heading,
            reverts_in: find(Headline::FastDays)
                .and_then(|found| Some(found.0.tiles.first()?.value.clone())),
        };
        Self { rows: vec![row], failures: Vec::new() }
    }

    /// Lists a file that could not be read.
    pub fn of_failure(error: &Error) -> Self {
        Self { failures: vec![error.to_string()], ..Self::default() }
    }

    fn columns() -> impl Iterator<Item = &'static str> {
        ["name", "dates"].into_iter().chain(COLUMNS.map(|(_, name)| name)).chain(["warnings"])
    }

    /// A row's cells, under a name that no other row has.
    fn named(&self, row: &Row) -> Vec<Cell> {
        let mut cells = row.cells.clone();
        if self.rows.iter().filter(|other| other.cells[0] == row.cells[0]).count() > 1 {
            cells[0] = row.full_name.as_str().into();
        }
        cells
    }

    /// The rows, with every column.
    pub fn table(&self) -> Table {
        let columns = Self::columns().chain(QUALIFIERS.map(|(_, name)| name));
        let table = Table::new("Headline numbers", columns).with_flags(&["covers_night"]);
        table.with_rows(self.rows.iter().map(|row| self.named(row)))
    }

    /// The rows under one `heading`, without the columns that none of them fills.
    fn group(&self, heading: &str) -> Value {
        let rows: Vec<&Row> = self.rows.iter().filter(|row| row.heading == heading).collect();
        let filled =
            |index: usize| index < 2 || rows.iter().any(|row| row.cells[index].number().is_some());
        let (kept, names): (Vec<usize>, Vec<&str>) =
            Self::columns().enumerate().filter(|column| filled(column.0)).unzip();
        let cells = rows
            .iter()
            .map(|row| self.named(row))
            .map(|cells| Vec::from_iter(kept.iter().map(|index| cells[*index].clone())));
        let mut table = page::table(&Table::new(heading, names.clone()).with_rows(cells));
        if let Some(column) = names.iter().position(|name| *name == "fast_days") {
            table["headings"][column] = "reverts in".into();
            for (index, span) in rows
                .iter()
                .enumerate()
                .filter_map(|(index, row)| Some((index, row.reverts_in.as_deref()?)))
            {
                table["rows"][index][column]["text"] = span.into();
            }
        }
        json!({"table": table, "links": rows.iter().map(|row| row.link.as_str()).collect::<Value>()})
    }

    /// The page, with a table for each group of rows that were measured alike.
    pub fn to_html(&self) -> String {
        let mut seen = std::collections::HashSet::new();
        let headings =
            self.rows.iter().map(|row| &row.heading).filter(|heading| seen.insert(*heading));
        let context = json!({
            "title": format!("Volatility of {} series", self.rows.len()),
            "groups": headings.map(|heading| self.group(heading)).collect::<Value>(),
            "failures": self.failures,
            "version": env!("CARGO_PKG_VERSION"),
        });
        page::render("comparison.html", &context)
    }
}
