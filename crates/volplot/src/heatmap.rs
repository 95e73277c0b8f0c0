//! A square table of colours.

use crate::text;

const MOST_CELLS: usize = 100;
/// More names than this would be too small to read.
const MOST_NAMES: usize = 60;
/// The palette's blue at −1 and its vermilion at 1, with white between them.
const ENDS: [[f64; 3]; 2] = [[0.0, 114.0, 178.0], [213.0, 94.0, 0.0]];

#[derive(Clone, Debug)]
pub(crate) struct Heatmap {
    names: Vec<String>,
    /// Whose each row is, even where the names are not drawn.
    members: Vec<String>,
    rows: Vec<Vec<f64>>,
}

fn cell(value: f64, (x, y): (f64, f64), (width, height): (f64, f64)) -> String {
    let shade = |end: f64| (255.0 + value.abs().min(1.0) * (end - 255.0)).round() as u8;
    let [red, green, blue] =
        if value.is_nan() { [200; 3] } else { ENDS[usize::from(value > 0.0)].map(shade) };
    format!(
        r##"<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#{red:02x}{green:02x}{blue:02x}"/>"##
    )
}

impl Heatmap {
    pub(crate) fn new(names: &[&str], value: impl Fn(usize, usize) -> f64) -> Self {
        let places = Vec::from_iter(0..names.len());
        let groups = || places.chunks(names.len().div_ceil(MOST_CELLS).max(1));
        let mean = |rows: &[usize], columns: &[usize]| {
            let sums = rows.iter().map(|i| columns.iter().map(|j| value(*i, *j)).sum::<f64>());
            sums.sum::<f64>() / (rows.len() * columns.len()) as f64
        };
        let shown = names.iter().filter(|_| names.len() <= MOST_NAMES);
        Self {
            names: shown.map(|name| name.chars().take(20).collect()).collect(),
            members: groups()
                .map(|group| match group {
                    [first, .., last] => format!("{} to {}", names[*first], names[*last]),
                    _ => names[group[0]].to_owned(),
                })
                .collect(),
            rows: groups()
                .map(|rows| groups().map(|columns| mean(rows, columns)).collect())
                .collect(),
        }
    }

    pub(crate) fn cells(&self) -> (&[String], &[Vec<f64>]) {
        (&self.members, &self.rows)
    }

    /// The markup below `top`, in the middle of `width`, and where it ends.
    pub(crate) fn draw(&self, label: &str, width: f64, top: f64) -> (String, f64) {
        let step = (600.0 / self.rows.len() as f64).floor().min(48.0);
        let (side, size, top) =
            (step * self.rows.len() as f64, (step - 1.0).min(11.0), top.ceil() + 10.0);
        let left = (0.5 * (width - side)).round();
        let at = |index: usize| step * index as f64;
        let mut svg = text::grid((left, top), (step, step));
        for (i, row) in self.rows.iter().enumerate() {
            svg.extend(
                row.iter()
                    .enumerate()
                    .map(|(j, x)| cell(*x, (left + at(j), top + at(i)), (step, step))),
            );
        }
        for (index, name) in self.names.iter().enumerate() {
            let middle = at(index) + 0.5 * step + 0.35 * size;
            svg += &text::element(name, (left - 5.0, top + middle), size, r#"text-anchor="end""#);
            let upright = r#"text-anchor="end" transform="rotate(-90)""#;
            svg += &text::element(name, (-top - side - 5.0, left + middle), size, upright);
        }
        let key = left + side + 24.0;
        svg += &text::element(label, (key, top + 10.0), 12.5, "");
        for index in 0..=20 {
            let (value, y) = (1.0 - 0.1 * f64::from(index), top + 22.0 + 6.0 * f64::from(index));
            svg += &cell(value, (key, y), (16.0, 6.0));
            if index % 5 == 0 {
                svg +=
                    &text::element(&text::significant(value, 2), (key + 22.0, y + 7.0), 11.0, "");
            }
        }
        let names = self.names.iter().map(|name| text::width(name, size)).fold(0.0, f64::max);
        (svg, (top + (side + names).max(150.0) + 12.0).ceil())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_follow_the_sign_and_names_stay_text() {
        let heatmap = Heatmap::new(&["<a>", "b"], |i, j| if i == j { 1.0 } else { -1.0 });
        let (svg, _) = heatmap.draw("correlation", 960.0, 0.0);
        assert_eq!(
            ["#d55e00", "#0072b2", "&lt;a&gt;"].map(|part| svg.matches(part).count()),
            [3, 3, 2]
        );
    }

    #[test]
    fn neighbours_share_a_cell_in_a_large_table() {
        let heatmap = Heatmap::new(&["x"; 200], |i, j| f64::from(i == j));
        assert_eq!((heatmap.rows.len(), &heatmap.rows[0][..2]), (100, &[0.5, 0.0][..]));
    }
}
