//! A figure as its static panels, and as the numbers from which the script draws it again.

use serde_json::{Value, json};
use volplot::{Axis, Figure, Mark, Panel, Scale};

pub(crate) fn figure(figure: &Figure, id: &str) -> Value {
    let drawn = figure.panel_svgs(id).into_iter().zip(figure.panels());
    json!({
        "id": id,
        "title": figure.title_text(),
        "caption": figure.caption_text(),
        "claims": [],
        "panels": drawn.map(|(svg, panel)| json!({"svg": svg, "wide": panel.is_wide()})).collect::<Value>(),
        "data": figure.panels().iter().map(panel_data).collect::<Value>(),
    })
}

/// `value` to six digits, unless it is not finite.
pub(super) fn short(value: f64) -> Option<Value> {
    let rounded = format!("{value:.5e}").parse::<f64>().ok().filter(|x| x.is_finite())?;
    Some(if rounded.fract() == 0.0 && rounded.abs() < 1e15 {
        json!(rounded as i64)
    } else {
        json!(rounded)
    })
}

fn axis_data(axis: &Axis) -> Value {
    let scale = match axis.scale() {
        Scale::Log => "log",
        Scale::Dates => "dates",
        Scale::Clock => "clock",
        Scale::Categories => "categories",
        _ => "linear",
    };
    json!({"label": axis.label(), "scale": scale, "names": axis.names(), "range": axis.fixed_range()})
}

fn panel_data(panel: &Panel) -> Value {
    let place = |x: f64| match panel.x_axis().scale() {
        // Five decimals of a day are a second.
        Scale::Dates if x.fract() != 0.0 => Some(json!((x * 1e5).round() / 1e5)),
        // A row's number must stay exact.
        _ if x.fract() == 0.0 && x.abs() < 1e15 => Some(json!(x as i64)),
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
            "mark": match series.mark() {
                Mark::Points => "points",
                Mark::Dashed => "dashed",
                Mark::Bars => "bars",
                _ => "line",
            },
            "x": if repeated { &Value::Null } else { &last_x },
            "y": series.values().iter().map(|point| short(point.1)).collect::<Value>(),
            "low": series.bounds().iter().map(|ends| short(ends.0)).collect::<Value>(),
            "high": series.bounds().iter().map(|ends| short(ends.1)).collect::<Value>(),
        })
    });
    let rules = |vertical| {
        panel
            .rules(vertical)
            .map(|(label, at)| json!({"label": label, "at": at}))
            .collect::<Value>()
    };
    let cells = panel.cells().map(|(names, rows)| {
        let row = |row: &Vec<f64>| {
            row.iter().map(|value| short((1e4 * value).round() / 1e4)).collect::<Value>()
        };
        json!({"names": names, "rows": rows.iter().map(row).collect::<Value>()})
    });
    json!({
        "series": series.collect::<Value>(),
        "title": panel.title_text(),
        "x": axis_data(panel.x_axis()),
        "y": axis_data(panel.y_axis()),
        "vertical": rules(true),
        "horizontal": rules(false),
        "cells": cells,
        "forest": panel.is_forest(),
    })
}
