//! A backtest's forecasts, day by day.

use jiff::civil::Date;
use volcast::{BacktestRecord, History};

use crate::days::Days;
use crate::result::result;
use crate::{Cell, Table};

result! {
    /// One model's forecast from one origin, and what followed.
    pub struct PastForecast {
        /// The origin, which is the last day that the forecast saw, if it has a date.
        date: Option<Date>,
        /// The model's name.
        model: String,
        /// The days over which the forecast is averaged.
        horizon: usize,
        /// The mean daily variance that was forecast, not annualised.
        forecast: f64,
        /// The mean daily variance that came.
        outcome: f64,
        /// The value at risk of the day after the origin, in log price, whatever the horizon.
        value_at_risk: Option<f64>,
        /// That day's expected shortfall.
        expected_shortfall: Option<f64>,
        /// That day's loss, which is minus its log return.
        loss: Option<f64>,
        /// Whether the loss exceeded the value at risk.
        breach: Option<bool>,
        /// The origin's number, from 1, among the days that were used.
        row: usize,
    }
}

/// Every forecast, by origin, then by model, then by horizon.
pub(super) fn of(
    record: &BacktestRecord,
    days: &Days,
    history: History<'_>,
    horizons: &[usize],
) -> Vec<PastForecast> {
    let returns = history.returns_at_risk().filter(|_| days.lacks_risk().is_none());
    let mut all = Vec::new();
    for (place, row) in (record.first_day()..days.len()).enumerate() {
        for model in record.models() {
            let tested = model.risk().filter(|_| returns.is_some());
            let risk = tested.map(|tested| tested.forecasts()[place]);
            for ((score, outcomes), &horizon) in
                model.scores().iter().zip(record.outcomes()).zip(horizons)
            {
                all.extend(outcomes.get(place).map(|&outcome| PastForecast {
                    date: days.series.dates().get(row - 1).copied(),
                    model: model.name().to_owned(),
                    horizon,
                    forecast: score.forecasts()[place],
                    outcome,
                    value_at_risk: risk.map(|risk| risk.value_at_risk()),
                    expected_shortfall: risk.map(|risk| risk.expected_shortfall()),
                    loss: returns.map(|returns| 0.0 - returns[row]),
                    breach: tested.map(|tested| tested.breached()[place]),
                    row,
                }));
            }
        }
    }
    all
}

pub(super) fn table(all: &[PastForecast]) -> Option<Table> {
    let row = |each: &PastForecast| {
        let losses = [each.value_at_risk, each.expected_shortfall, each.loss].map(Cell::percent);
        [
            each.date.into(),
            each.model().into(),
            each.horizon.into(),
            each.forecast.into(),
            each.outcome.into(),
        ]
        .into_iter()
        .chain(losses)
        .chain([each.breach.into(), each.row.into()])
    };
    let columns = [
        "date",
        "model",
        "horizon",
        "forecast",
        "outcome",
        "value_at_risk",
        "expected_shortfall",
        "loss",
        "breach",
        "row",
    ];
    let table = Table::new("Each forecast, dated by its origin", columns).named("history");
    (!all.is_empty())
        .then(|| table.with_dates(&["date"]).with_flags(&["breach"]).with_rows(all.iter().map(row)))
}
