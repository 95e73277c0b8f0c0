//! The title and legend above a panel's axes.

use crate::series::GREY;
use crate::{Mark, Panel, text};

const LINE: f64 = 17.0;
const SIZE: f64 = 11.5;
const INDENT: f64 = 12.0;

/// The header's markup and height.
pub(crate) fn header(panel: &Panel, letter: Option<char>, width: f64) -> (String, f64) {
    let (mut svg, mut y) = (String::new(), 2.0);
    let title = letter.map_or(String::new(), |letter| format!("({letter}) ")) + panel.title_text();
    for line in text::wrap(&title, 13.0 * 1.13, width - 2.0 * INDENT) {
        y += LINE;
        svg += &text::element(&line, (INDENT, y - 2.0), 13.0, r#"font-weight="bold""#);
    }
    let mut x = width;
    for (name, key) in entries(panel) {
        let advance = 26.0 + text::width(&name, SIZE);
        if x + advance > width - INDENT {
            (x, y) = (INDENT, y + LINE);
        }
        svg += &format!(r#"<g transform="translate({x:.1} {:.1})">{key}</g>"#, y - 6.0);
        svg += &text::element(&name, (x + 24.0, y - 2.0), SIZE, "");
        x += advance + 12.0;
    }
    (svg, y)
}

/// Each name in the legend, with the markup of its key.
fn entries(panel: &Panel) -> Vec<(String, String)> {
    let stroke = |colour: &str, dashes: &str| {
        format!(
            r#"<path d="M0 0H20" stroke="{colour}" stroke-width="1.8" stroke-dasharray="{dashes}"/>"#
        )
    };
    let patch = |colour: &str| {
        format!(r#"<rect y="-5" width="20" height="10" fill="{colour}" opacity="0.25"/>"#)
    };
    let mut entries = Vec::new();
    for (series, colour) in panel.contents().filter(|(series, _)| series.is_listed()) {
        let band = if series.bounds().is_empty() { String::new() } else { patch(colour) };
        let key = match series.mark() {
            Mark::Line => band + &stroke(colour, "none"),
            Mark::Dashed => band + &stroke(colour, "6 3"),
            Mark::Points => format!(r#"<circle cx="10" r="3" fill="{colour}"/>"#),
            Mark::Bars => patch(colour) + &patch(colour),
        };
        entries.push((series.name().to_owned(), key));
    }
    for rule in panel.rules.iter().filter(|rule| !rule.label.is_empty()) {
        entries.push((rule.label.clone(), stroke(GREY, "2 3")));
    }
    let off_axis = |(x, y): &&(f64, f64)| {
        x.is_finite()
            && y.is_finite()
            && !(panel.x_axis().can_show(*x) && panel.y_axis().can_show(*y))
    };
    let hidden = panel
        .contents()
        .filter(|(series, _)| series.mark() == Mark::Points)
        .flat_map(|(series, _)| series.values())
        .filter(off_axis)
        .count();
    if hidden > 0 {
        entries.push((format!("({hidden} off the logarithmic axis)"), String::new()));
    }
    entries
}
