//! An option chain's smiles, packed for the page's script.

use serde_json::{Value, json};
use volanalysis::surface::{QuotedSmile, SmilePoint, Surfaces};

use crate::words;

/// The quotes that the dates before the last may take together. Each costs about a dozen bytes.
const MOST_QUOTES: usize = 60_000;
/// A thinned smile keeps at least this many.
const FEWEST_POINTS: usize = 8;

/// About `most` of the points: both ends, any that the fit misses, and others evenly between.
fn thinned(points: &[SmilePoint], most: usize) -> Vec<SmilePoint> {
    let step = points.len().div_ceil(most);
    let is_kept = |(index, point): &(usize, &SmilePoint)| {
        index % step == 0 || index + 1 == points.len() || !point.is_inside
    };
    points.iter().enumerate().filter(is_kept).map(|(_, point)| *point).collect()
}

fn changes(values: impl Iterator<Item = f64>) -> Vec<i64> {
    let change = |last: &mut i64, value: f64| {
        Some(value.round() as i64 - std::mem::replace(last, value.round() as i64))
    };
    values.scan(0, change).collect()
}

fn packed(smile: &QuotedSmile, most: usize) -> Value {
    let points = thinned(&smile.points, most);
    // Strikes count in the largest power of ten that they are all multiples of, down to seven digits.
    let finest = smile.forward.log10().floor() as i32 - 6;
    let divides = |unit: &f64| {
        points
            .iter()
            .all(|point| (point.strike / unit - (point.strike / unit).round()).abs() < 1e-6)
    };
    let unit = (finest..finest + 6)
        .rev()
        .map(|power| 10f64.powi(power))
        .find(divides)
        .unwrap_or(10f64.powi(finest));
    // Volatilities count in hundredths of a point, and bids and asks from the fit.
    let gaps = |side: fn(&SmilePoint) -> Option<f64>| -> Value {
        points
            .iter()
            .map(|point| {
                side(point).map(|side| ((1e4 * side).round() - (1e4 * point.fit).round()) as i64)
            })
            .collect()
    };
    let days = (365.0 * smile.years).round() as usize;
    let span = words::count(days, "day");
    json!({
        "name": smile.expiry.map_or(span.clone(), |date| format!("{date} ({span})")),
        "expiry": smile.expiry.map_or(span, |date| date.to_string()),
        "days": days,
        "forward": (smile.forward / unit * 100.0).round() * unit / 100.0,
        "quotes": smile.points.len(),
        "unit": unit,
        "strikes": changes(points.iter().map(|point| point.strike / unit)),
        "fits": changes(points.iter().map(|point| 1e4 * point.fit)),
        "bids": gaps(|point| point.bid),
        "asks": gaps(|point| point.ask),
    })
}

/// JSON that is safe within a script element, or `None` if no date has a surface. The last date is
/// whole, and earlier ones are thinned if they are many.
pub(super) fn of(surfaces: &Surfaces<'_>) -> Option<String> {
    let dates = surfaces.smiles();
    let (_, earlier) = dates.split_last()?;
    let sizes: Vec<usize> =
        earlier.iter().flat_map(|(_, smiles)| smiles).map(|smile| smile.points.len()).collect();
    let most = match sizes.iter().sum::<usize>() <= MOST_QUOTES {
        true => usize::MAX,
        false => (MOST_QUOTES / sizes.len()).max(FEWEST_POINTS),
    };
    let day = |(index, (date, smiles)): (usize, &(Option<&str>, Vec<QuotedSmile>))| {
        let most = if index < earlier.len() { most } else { usize::MAX };
        json!({"date": date.unwrap_or("the file"), "smiles": smiles.iter().map(|smile| packed(smile, most)).collect::<Value>()})
    };
    Some(dates.iter().enumerate().map(day).collect::<Value>().to_string().replace('<', "\\u003c"))
}
