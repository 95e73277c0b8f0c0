//! Estimates in named rows, each with its interval lying along the row.

use crate::axis::Mapping;
use crate::series::GREY;
use crate::{Panel, text};

const ROW: f64 = 13.0;
const SIZE: f64 = 10.5;

fn ticks(axis: Mapping) -> Vec<f64> {
    let all: Vec<f64> = if axis.log {
        let [first, last] = [axis.low, axis.high].map(|end| end.log10().floor() as i32);
        let rungs: &[f64] = match axis.high / axis.low {
            ..8.0 => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
            ..300.0 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        let decades = (first..=last).step_by(1 + (last - first) as usize / 8);
        decades.flat_map(|decade| rungs.iter().map(move |rung| rung * 10f64.powi(decade))).collect()
    } else {
        let step = axis.step(6.0) / axis.factor;
        (0..8).map(|index| ((axis.low / step).ceil() + f64::from(index)) * step).collect()
    };
    all.into_iter().filter(|tick| (axis.low..=axis.high).contains(tick)).collect()
}

/// The markup below `top`, and where it ends. What lies off the axis ends in an arrowhead.
pub(crate) fn draw(panel: &Panel, width: f64, top: f64) -> (String, f64) {
    let (names, values) = (panel.x_axis().names(), panel.y_axis());
    let numbers = panel.contents().flat_map(|(series, _)| {
        let ends = series.bounds().iter().flat_map(|(low, high)| [*low, *high]);
        series.values().iter().map(|point| point.1).chain(ends)
    });
    let axis = Mapping::new(values, numbers.chain(panel.rules.iter().map(|rule| rule.at)));
    let widest = names.iter().map(|name| text::width(name, SIZE)).fold(0.0, f64::max);
    let (left, right) = ((widest + 20.0).min(0.45 * width), width - 26.0);
    let (top, bottom) = (top + 8.0, top + 8.0 + ROW * names.len() as f64);
    let across = |x: f64| left + (right - left) * axis.fraction(x.clamp(axis.low, axis.high));
    let down = |row: f64| top + ROW * (row + 0.5);
    let upright =
        |x: f64, style: &str| format!(r#"<path d="M{:.1} {top}V{bottom}" {style}/>"#, across(x));

    let mut svg = text::grid((0.0, top), (width, ROW));
    let middle = r#"text-anchor="middle""#;
    for tick in ticks(axis) {
        svg += &upright(tick, r##"stroke="#e3e3e3""##);
        svg += &text::element(
            &text::significant(tick, 4),
            (across(tick), bottom + 14.0),
            11.0,
            middle,
        );
    }
    for rule in panel.rules.iter().filter(|rule| (axis.low..=axis.high).contains(&rule.at)) {
        svg += &upright(
            rule.at,
            &format!(r#"stroke="{GREY}" stroke-width="1.4" stroke-dasharray="2 3""#),
        );
    }
    for (name, row) in names.iter().zip(0..) {
        let size = SIZE.min((left - 12.0) / text::width(name, 1.0)).max(4.0);
        let at = (left - 8.0, down(f64::from(row)) + 3.5);
        svg += &text::element(name, at, (size * 10.0).floor() / 10.0, r#"text-anchor="end""#);
    }
    for (series, colour) in panel.contents() {
        for (index, (row, value)) in series.values().iter().enumerate() {
            let (low, high) = series.bounds().get(index).copied().unwrap_or((*value, *value));
            if ![*row, *value, low, high].iter().all(|x| x.is_finite()) {
                continue;
            }
            let y = down(*row);
            let mut path = format!("M{:.1} {y:.1}H{:.1}", across(low), across(high));
            for (is_off, end, back) in [(low < axis.low, left, 4), (high > axis.high, right, -4)] {
                path.extend(
                    is_off.then(|| format!("M{end:.1} {y:.1}m{back} -3l{} 3l{back} 3", -back)),
                );
            }
            svg +=
                &format!(r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="1.4"/>"#);
            if (axis.low..=axis.high).contains(value) {
                svg += &format!(
                    r#"<circle cx="{:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#,
                    across(*value)
                );
            }
        }
    }
    svg += &format!(r#"<path d="M{left:.1} {bottom}H{right}" stroke="{GREY}"/>"#);
    let size = 12.5_f64.min((width - 24.0) / text::width(values.label(), 1.0)).floor();
    svg += &text::element(values.label(), (0.5 * width, bottom + 34.0), size, middle);
    (svg, (bottom + 44.0).ceil())
}
