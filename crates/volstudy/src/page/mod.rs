//! Self-contained HTML pages. Every value passes through the templates' escaping.

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde_json::{Value, json};
use volplot::{Figure, Mark, Panel, Scale};

use crate::{Cell, Section, Table, plots};

const TEMPLATES: [(&str, &str); 9] = [
    ("markets.html", include_str!("markets.html")),
    ("comparison.html", include_str!("comparison.html")),
    ("report.html", include_str!("report.html")),
    ("base.html", include_str!("base.html")),
    ("parts.html", include_str!("parts.html")),
    ("study.html", include_str!("study.html")),
    ("studies.html", include_str!("studies.html")),
    ("style.css", include_str!("style.css")),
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

/// `id` must be unique on the page. A table of over `most_rows` rows gives way to the figures that
/// draw it.
pub(crate) fn section(section: &Section, id: &str, most_rows: usize) -> Value {
    let figures = section.figures().iter().enumerate();
    let short = |table: &&Table| table.rows().len() <= most_rows || section.figures().is_empty();
    json!({
        "id": id,
        "title": section.title(),
        "finding": section.finding(),
        "warnings": section.warnings(),
        "notes": section.notes(),
        "figures": figures.map(|(index, each)| figure(each, &format!("{id}-{}", index + 1))).collect::<Vec<_>>(),
        "tables": section.tables().iter().filter(short).map(|each| table(each, most_rows)).collect::<Vec<_>>(),
    })
}

pub(crate) fn table(table: &Table, most_rows: usize) -> Value {
    let numeric: Vec<bool> =
        (0..table.columns().len()).map(|index| table.is_numeric(index)).collect();
    let cell = |cell: &Cell| json!({"text": cell.to_string(), "key": cell.number().filter(|x| x.is_finite())});
    let rows =
        table.rows().iter().take(most_rows).map(|row| row.iter().map(cell).collect::<Vec<_>>());
    json!({
        "title": table.title(),
        "headings": table.headings(),
        "numeric": numeric,
        "rows": rows.collect::<Vec<_>>(),
        "hidden_rows": table.rows().len().saturating_sub(most_rows),
    })
}

pub(crate) fn figure(figure: &Figure, id: &str) -> Value {
    let drawn = figure.panel_svgs(id).into_iter().zip(figure.panels());
    let panels = drawn
        .map(|(svg, panel)| json!({"svg": svg, "history": panel.x_axis().scale() == Scale::Dates}));
    json!({
        "id": id,
        "title": figure.title_text(),
        "caption": figure.caption_text(),
        "panels": panels.collect::<Vec<_>>(),
        "data": figure.panels().iter().map(panel_data).collect::<Vec<_>>(),
    })
}

/// The numbers that the script zooms into and saves, to six digits.
fn panel_data(panel: &Panel) -> Value {
    let short = |value: f64| match format!("{value:.5e}").parse::<f64>() {
        Ok(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => json!(whole as i64),
        rounded => json!(rounded.ok()),
    };
    let history = panel.x_axis().scale() == Scale::Dates;
    let place = |x: f64| match plots::position(panel.x_axis(), x) {
        _ if history && x.fract() != 0.0 => json!((x * 1e5).round() / 1e5),
        Cell::Text(text) if !history => json!(text),
        _ => short(x),
    };
    let mut last_x = Value::Null;
    let series = panel.contents().map(|(series, colour)| {
        let x: Value = series.values().iter().map(|point| place(point.0)).collect();
        // Series that share their x with the one before leave it out.
        let repeated = x == last_x;
        last_x = x;
        json!({
            "name": series.name(),
            "listed": series.is_listed(),
        "color": colour,
            "dots": series.mark() == Mark::Points,
            "dashed": series.mark() == Mark::Dashed,
            "x": if repeated { &Value::Null } else { &last_x },
            "y": series.values().iter().map(|point| short(point.1)).collect::<Value>(),
            "low": series.bounds().iter().map(|ends| short(ends.0)).collect::<Value>(),
            "high": series.bounds().iter().map(|ends| short(ends.1)).collect::<Value>(),
        })
    });
    json!({
        "series": series.collect::<Vec<_>>(),
        "title": panel.title_text(),
        "history": history,
        "label": panel.y_axis().label(),
        "log": panel.y_axis().scale() == Scale::Log,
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
