//! What is wrong with a fit or with its forecast.

use volcast::{History, Model, Summary};
use volnum::{Estimate, stats};
use volplot::significant;

use super::days::Days;
use crate::analysis::influence::{self, Headline};

/// A warning if a forecast of daily `variances` lies beyond all that `history` holds.
fn extrapolation(history: History<'_>, variances: &[Estimate]) -> Option<String> {
    let values = || variances.iter().map(Estimate::value);
    let above = values().fold(0.0, f64::max) / history.largest_variance();
    let squares = || history.returns().unwrap_or_default().iter().map(|r| r * r).collect();
    let daily: Vec<f64> = history.variances().map_or_else(squares, <[f64]>::to_vec);
    let calmest = daily.windows(22).map(stats::mean).fold(f64::INFINITY, f64::min);
    let below = calmest / values().fold(f64::INFINITY, f64::min);
    let reach = if above > 1.0 {
        format!("{} times the largest daily variance", significant(above, 3))
    } else if below > 4.0 && below.is_finite() {
        format!("{} times below the calmest month's variance", significant(below, 3))
    } else {
        return None;
    };
    Some(format!(
        "the model extrapolates: its forecast is {reach} in the data, so it may be far off"
    ))
}

/// A warning if the next day's `volatility`, which `model` forecast as `variance`, moves by over a quarter without the
/// wildest day.
pub(super) fn influence(
    model: &dyn Model,
    days: &Days,
    variance: f64,
    volatility: f64,
) -> Option<String> {
    let squares = || days.returns.iter().map(|r| r * r).collect();
    let daily: Vec<f64> =
        if days.variances.is_empty() { squares() } else { days.variances.clone() };
    let rows = influence::wildest(&daily)?;
    let mut tamed = days.clone();
    for series in [&mut tamed.returns, &mut tamed.variances] {
        if !series.is_empty() {
            *series = influence::tamed(series, rows.clone());
        }
    }
    let history = tamed.history().ok()?;
    let without =
        volatility * (model.fit(history, 1).ok()?.forecast(history, 1).ok()?[0] / variance).sqrt();
    let near = Estimate::with_interval(without, 0.0, without / 1.25, without * 1.25);
    Headline::percent("the forecast", volatility).against(near, &days.label(rows.start))
}

/// What is wrong with a fit: in a few words, and as warnings.
pub(super) fn flaws(
    summary: &Summary,
    history: History<'_>,
    variances: &[Estimate],
) -> (String, Vec<String>) {
    let bounds = summary.at_bound().join(", ");
    let persistence = significant(summary.persistence().unwrap_or(f64::NAN), 4);
    let unsure = |(name, estimate): &(String, Estimate)| {
        estimate.std_error().is_nan() && !summary.at_bound().contains(name)
    };
    let beyond = extrapolation(history, variances);
    let all = [
        (beyond.is_some(), "extrapolates".to_owned(), beyond.unwrap_or_default()),
        (
            !summary.converged(),
            "not converged".to_owned(),
            "the fit did not converge, so its forecast is unreliable".to_owned(),
        ),
        (
            !bounds.is_empty(),
            format!("on a bound: {bounds}"),
            format!("the fit stopped on a bound of {bounds}, where there is no standard error"),
        ),
        (
            !summary.stationary(),
            "not stationary".to_owned(),
            format!(
                "the model is not stationary (persistence {persistence}), so its forecast has no long-run level"
            ),
        ),
        (
            summary.parameters().iter().any(unsure),
            "undetermined".to_owned(),
            "the data do not determine every parameter, so some have no standard error".to_owned(),
        ),
    ];
    let (short, long): (Vec<String>, Vec<String>) =
        all.into_iter().filter(|flaw| flaw.0).map(|flaw| (flaw.1, flaw.2)).unzip();
    (if short.is_empty() { "sound".to_owned() } else { short.join("; ") }, long)
}
