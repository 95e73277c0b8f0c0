//! A backtest's record as a ranking, with its tables and figure.

use serde_json::{Value, json};
use volcast::{BacktestRecord, Comparison, ModelRecord, RiskRecord};
use volplot::{Axis, Figure, Panel, Series};

use super::days::Days;
use crate::{Cell, Error, Table, words};

/// The model confidence set holds the best model with 90% confidence.
pub(super) const SET_LEVEL: f64 = 0.1;

/// One model at one horizon, beside the benchmark.
pub(super) struct Entry<'a> {
    model: &'a ModelRecord,
    score: &'a volcast::Score,
    /// QLIKE over the benchmark's, less 1.
    change: f64,
    comparison: Comparison,
}

/// The models at the horizon `days`, which has the place `index`, best first.
pub(super) fn ranking<'a>(
    record: &'a BacktestRecord,
    benchmark: &ModelRecord,
    index: usize,
    days: usize,
) -> Result<Vec<Entry<'a>>, Error> {
    let base = &benchmark.scores()[index];
    let entry = |model: &'a ModelRecord| {
        let score = &model.scores()[index];
        let comparison = volcast::diebold_mariano(score.losses(), base.losses(), days)?;
        Ok(Entry {
            model,
            score,
            change: (score.qlike() - base.qlike()) / base.qlike().abs(),
            comparison,
        })
    };
    let mut entries = record.models().iter().map(entry).collect::<Result<Vec<_>, Error>>()?;
    entries.sort_by(|a, b| a.score.qlike().total_cmp(&b.score.qlike()));
    Ok(entries)
}

/// How many of a model's fits were not sound, in words; empty if all were.
pub(super) fn unsound(model: &ModelRecord) -> String {
    let counts = model.fit_counts();
    let kinds = [
        (counts.failed, "failed"),
        (counts.not_converged, "not converged"),
        (counts.at_bound, "on a bound"),
        (counts.not_stationary, "not stationary"),
    ];
    let found = kinds
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, kind)| format!("{count}/{} {kind}", counts.fits));
    found.collect::<Vec<_>>().join("; ")
}

impl Entry<'_> {
    fn in_set(&self) -> bool {
        self.score.mcs_p_value() >= SET_LEVEL
    }

    pub(super) fn json(&self) -> Value {
        let counts = self.model.fit_counts();
        json!({
            "model": self.model.name(),
            "qlike": self.score.qlike(),
            "mse": self.score.mse(),
            "overshoot": self.score.overshoot(),
            "qlike_change": self.change,
            "qlike_difference": self.comparison.difference(),
            "dm_p_value": self.comparison.p_value(),
            "mcs_p_value": self.score.mcs_p_value(),
            "in_confidence_set": self.in_set(),
            "rescaling": self.score.rescaling(),
            "fits": counts.fits,
            "failed": counts.failed,
            "not_converged": counts.not_converged,
            "at_bound": counts.at_bound,
            "not_stationary": counts.not_stationary,
        })
    }

    pub(super) fn row(&self, horizon: usize) -> [Cell; 9] {
        let flaws = unsound(self.model);
        [
            horizon.into(),
            self.model.name().into(),
            self.score.qlike().into(),
            Cell::percent(self.change),
            self.comparison.p_value().into(),
            self.score.mcs_p_value().into(),
            self.score.mse().into(),
            if flaws.is_empty() { "sound".into() } else { flaws.into() },
            self.score.overshoot().into(),
        ]
    }
}

pub(super) fn finding(entries: &[Entry<'_>], benchmark: &str, what: &str) -> String {
    let (best, name) = (&entries[0], entries[0].model.name());
    if entries.len() == 1 {
        return format!(
            "{what}, {name} had a QLIKE loss of {}.",
            words::number(best.score.qlike())
        );
    }
    let gain = best
        .comparison
        .difference()
        .scaled(best.change.abs() / best.comparison.difference().value());
    let margin = if best.change < 0.0 {
        format!(", {} below {benchmark}'s", words::percent_with_interval(gain))
    } else {
        String::new()
    };
    let peers: Vec<&str> = entries[1..]
        .iter()
        .filter(|entry| entry.in_set())
        .map(|entry| entry.model.name())
        .collect();
    let doubt = if peers.is_empty() {
        "Every other model is worse".to_owned()
    } else {
        format!("It cannot be told from {}", peers.join(", "))
    };
    format!(
        "{what}, {name} had the least QLIKE loss{margin}. {doubt}, at 90% confidence.{}",
        squared_errors(entries)
    )
}

/// A sentence on the models whose squared error is far above the least, since QLIKE hides that.
fn squared_errors(entries: &[Entry<'_>]) -> String {
    let least = entries.iter().fold(&entries[0], |least, entry| {
        if entry.score.mse() < least.score.mse() { entry } else { least }
    });
    let far = |(place, entry): (usize, &Entry<'_>)| {
        let ratio = entry.score.mse() / least.score.mse();
        // A model that the finding does not recommend needs a larger gap to be worth a mention.
        let limit = if place == 0 { 1.5 } else { 3.0 };
        (ratio > limit).then(|| {
            format!("{} has {} times as much", entry.model.name(), volplot::significant(ratio, 2))
        })
    };
    let far: Vec<String> = entries.iter().enumerate().filter_map(far).collect();
    if far.is_empty() {
        return String::new();
    }
    format!(
        " But QLIKE forgives a forecast that is far too high. The least mean squared error (MSE) is that of {}, and {}.",
        least.model.name(),
        far.join(", ")
    )
}

/// A warning of the models that forecast far more variance than any day before had.
pub(super) fn overshoots(entries: &[Entry<'_>]) -> Option<String> {
    let wild = entries.iter().filter(|entry| entry.score.overshoot() > 2.0).map(|entry| {
        format!(
            "{} ({} times)",
            entry.model.name(),
            volplot::significant(entry.score.overshoot(), 2)
        )
    });
    let wild = wild.collect::<Vec<_>>().join(", ");
    (!wild.is_empty()).then(|| format!("some models extrapolate, and forecast several times the largest daily variance seen until then: {wild}"))
}

/// A warning if one forecast makes over half of the best model's lead over the benchmark, or over
/// the second best. `label` names a forecast's day.
pub(super) fn influence(
    entries: &[Entry<'_>],
    benchmark: &ModelRecord,
    label: impl Fn(usize) -> String,
) -> Option<String> {
    let best = &entries[0];
    let rival =
        if best.model.name() == benchmark.name() { entries.get(1)?.model } else { benchmark };
    let leads = || {
        rival.scores()[0].losses().iter().zip(best.score.losses()).map(|(other, own)| other - own)
    };
    let (day, lead) = leads().enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let total: f64 = leads().sum();
    let matters = total > 0.02 * best.score.losses().iter().sum::<f64>();
    (matters && lead > 0.5 * total).then(|| {
        format!("this result hangs on one row: {} alone makes over half of the lead of {} over {}; check that row", label(day), best.model.name(), rival.name())
    })
}

pub(super) fn risk_json((name, risk): &(&str, &RiskRecord)) -> Value {
    json!({
        "model": name,
        "days": risk.forecasts().len(),
        "breaches": risk.breaches(),
        "kupiec_p_value": risk.kupiec_p_value(),
        "independence_p_value": risk.independence_p_value(),
        "christoffersen_p_value": risk.christoffersen_p_value(),
        "shortfall_ratio": risk.shortfall_ratio(),
    })
}

pub(super) fn risk_table(risks: &[(&str, &RiskRecord)], level: f64) -> Table {
    let row = |(name, risk): &(&str, &RiskRecord)| {
        let rate = Cell::percent(risk.breaches() as f64 / risk.forecasts().len() as f64);
        let tests = [
            risk.kupiec_p_value().into(),
            risk.christoffersen_p_value().into(),
            risk.shortfall_ratio().into(),
        ];
        [(*name).into(), risk.breaches().into(), rate].into_iter().chain(tests)
    };
    let columns =
        ["model", "breaches", "rate", "kupiec_p", "christoffersen_p", "loss_over_shortfall"];
    Table::new(
        format!("One-day value at risk at {}, the night included", words::percent(level)),
        columns,
    )
    .with_rows(risks.iter().map(row))
}

pub(super) fn figure(
    days: &Days,
    record: &BacktestRecord,
    entries: &[Entry<'_>],
    benchmark: &ModelRecord,
    year: f64,
) -> Figure {
    let ((axis, places), best) = (days.axis(record.first_day()), &entries[0]);
    let thinned = |name: &str, values: &mut dyn Iterator<Item = f64>, points: usize| {
        let step = places.len().div_ceil(points);
        Series::line(name, places.iter().copied().step_by(step), values.step_by(step))
    };
    let annual = |variance: &f64| 100.0 * (variance * year).sqrt();
    let vertical = if days.variances.is_empty() { Axis::linear } else { Axis::log };
    let forecasts = Panel::new(axis.clone(), vertical("volatility (% a year)"))
        .title("The best forecast")
        .series(thinned("outcome", &mut record.outcomes()[0].iter().map(annual), 1300).grey())
        .series(thinned(best.model.name(), &mut best.score.forecasts().iter().map(annual), 1300));
    let gains = entries.iter().filter(|entry| entry.model.name() != benchmark.name()).take(5).map(
        |entry| {
            let mut total = 0.0;
            let mut saved = benchmark.scores()[0].losses().iter().zip(entry.score.losses()).map(
                |(base, own)| {
                    total += base - own;
                    total
                },
            );
            thinned(entry.model.name(), &mut saved, 400)
        },
    );
    let gains = Panel::new(axis, Axis::linear("QLIKE saved, summed"))
        .title(format!("Against {}", benchmark.name()))
        .all_series(gains)
        .horizontal("", 0.0);
    let figure = Figure::new("Forecasts out of sample")
        .caption("Each forecast used only the days before it.")
        .panel(forecasts);
    if entries.len() == 1 {
        figure
    } else {
        figure
            .caption("A curve that rises steadily beats the benchmark in calm and in crisis alike.")
            .panel(gains)
    }
}
