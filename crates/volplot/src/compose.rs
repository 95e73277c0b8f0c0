//! Panels side by side, under a title and over a caption.

use crate::draw::{self, COLUMN, Drawing};
use crate::{Figure, Panel, header, text};

const PAD: f64 = 12.0;

/// The panels in rows: a wide one alone, the others in pairs.
fn rows(panels: &[Panel]) -> impl Iterator<Item = &[Panel]> {
    panels.chunk_by(|a, b| !a.is_wide() && !b.is_wide()).flat_map(|run| run.chunks(2))
}

pub(crate) fn lettered(figure: &Figure, id: &str) -> Vec<Drawing> {
    let letter =
        |index: usize| (figure.panels().len() > 1).then(|| char::from(b'a' + (index % 26) as u8));
    let mut drawings = Vec::new();
    for row in rows(figure.panels()) {
        let tallest = row
            .iter()
            .map(|panel| header::header(panel, letter(0), draw::width(panel)).1)
            .fold(0.0, f64::max);
        for panel in row {
            let index = drawings.len();
            drawings.push(draw::panel(panel, &format!("{id}-{index}"), letter(index), tallest));
        }
    }
    drawings
}

pub(crate) fn figure(figure: &Figure) -> String {
    let row_width = |row: &[Panel]| row.iter().map(draw::width).sum::<f64>();
    let width = rows(figure.panels()).map(row_width).fold(COLUMN, f64::max);
    let (mut body, mut y) = (String::new(), 4.0);
    for line in text::wrap(figure.title_text(), 15.0 * 1.13, width - 2.0 * PAD) {
        y += 20.0;
        body += &text::element(&line, (PAD, y), 15.0, r#"font-weight="bold""#);
    }
    y += 8.0;
    let mut drawings = lettered(figure, "panel").into_iter();
    for row in rows(figure.panels()) {
        let (mut x, mut height) = (0.5 * (width - row_width(row)), 0.0);
        for drawing in drawings.by_ref().take(row.len()) {
            body += &format!(r#"<g transform="translate({x} {y})">{}</g>"#, drawing.svg);
            (x, height) = (x + drawing.width, drawing.height);
        }
        y += height + 4.0;
    }
    for line in text::wrap(figure.caption_text(), 11.5, width - 2.0 * PAD) {
        y += 16.0;
        body += &text::element(&line, (PAD, y), 11.5, r##"fill="#444""##);
    }
    text::document(width, y + PAD, figure.title_text(), &body) + "\n"
}
