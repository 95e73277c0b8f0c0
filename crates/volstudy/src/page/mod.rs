//! Self-contained HTML pages. Every value passes through the templates' escaping.

mod figures;

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde_json::{Value, json};

pub(crate) use self::figures::figure;
use crate::{Cell, Section, Table, words};

/// A table with more columns than this cannot be read on a page.
const MOST_COLUMNS: usize = 24;

const TEMPLATES: [(&str, &str); 14] = [
    ("markets.html", include_str!("markets.html")),
    ("comparison.html", include_str!("comparison.html")),
    ("report.html", include_str!("report.html")),
    ("base.html", include_str!("base.html")),
    ("parts.html", include_str!("parts.html")),
    ("study.html", include_str!("study.html")),
    ("studies.html", include_str!("studies.html")),
    ("style.css", include_str!("style.css")),
    ("axes.js", include_str!("axes.js")),
    ("readout.js", include_str!("readout.js")),
    ("chart.js", include_str!("chart.js")),
    ("csv.js", include_str!("csv.js")),
    ("smiles.js", include_str!("smiles.js")),
    ("script.js", include_str!("script.js")),
];

pub(crate) fn render(template: &str, context: &Value) -> String {
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    let page = TEMPLATES
        .iter()
        .try_for_each(|(name, source)| environment.add_template(name, source))
        .and_then(|()| environment.get_template(template)?.render(Serde(context)));
    page.expect("the templates are part of the crate, and its tests render each") + "\n"
}

/// `id` must be unique on the page. `elsewhere` ends the sentence under a table that is cut after
/// `most_rows` rows, with where the rest can be had.
pub(crate) fn section(section: &Section, id: &str, most_rows: usize, elsewhere: &str) -> Value {
    let figures = section.figures().iter().enumerate();
    let cut = |each: &Table| {
        let (rows, columns) = (each.rows().len(), each.columns().len());
        let mut shown = first_rows(each, if columns > MOST_COLUMNS { 0 } else { most_rows });
        if columns > MOST_COLUMNS {
            shown["left_out"] =
                format!("Its {columns} columns are too many to show{elsewhere}.").into();
        } else if rows > most_rows {
            let more = words::count(rows - most_rows, "more row");
            shown["left_out"] = format!("The table goes on for {more}{elsewhere}.").into();
        }
        shown
    };
    json!({
        "id": id,
        "title": section.title(),
        "finding": section.finding(),
        "warnings": section.warnings(),
        "notes": section.notes(),
        "figures": figures.map(|(index, each)| figure(each, &format!("{id}-{}", index + 1))).collect::<Vec<_>>(),
        "tables": section.tables().iter().map(cut).collect::<Vec<_>>(),
    })
}

pub(crate) fn table(table: &Table) -> Value {
    first_rows(table, usize::MAX)
}

fn first_rows(table: &Table, count: usize) -> Value {
    let numeric: Vec<bool> =
        (0..table.columns().len()).map(|index| table.is_numeric(index)).collect();
    let cell = |cell: &Cell| {
        let text = cell.to_string();
        let is_date = text
            .split(" to ")
            .all(|part| part.len() == 10 && part.parse::<jiff::civil::Date>().is_ok());
        let text = if is_date { text.replace(" to ", " to\n") } else { text };
        json!({"text": text, "date": is_date, "key": cell.number().and_then(figures::short)})
    };
    let rows = table.rows().iter().take(count).map(|row| row.iter().map(cell).collect::<Vec<_>>());
    json!({
        "id": "",
        "title": table.title(),
        "headings": table.headings(),
        "numeric": numeric,
        "rows": rows.collect::<Vec<_>>(),
        "left_out": "",
        "claims": [],
    })
}

/// `text` as part of an address.
pub(crate) fn url_encoded(text: &str) -> String {
    let encode = |byte: u8| match byte {
        b'-' | b'.' | b'_' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}
