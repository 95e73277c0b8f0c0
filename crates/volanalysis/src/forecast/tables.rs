//! The tables of losses and of the past.

use super::{Loss, PastDay, PositionLoss, ResidualTest, VolatilityForecast};
use crate::{Cell, PointEstimate, Table, words};

/// A level in per cent, with all its digits: `99.95%`.
pub(super) fn level(level: f64) -> String {
    format!("{}%", words::exact((1e8 * level).round() / 1e6))
}

impl VolatilityForecast {
    /// The losses in log price, and those of a position on each side.
    pub(super) fn loss_tables(&self) -> Vec<Table> {
        let Some(first) = self.risk.first() else { return Vec::new() };
        let span = format!("{}s", self.days.period);
        let in_logs = |loss: &Loss| {
            let both = [
                PointEstimate::new(loss.value_at_risk, loss.estimates.value_at_risk),
                PointEstimate::new(loss.expected_shortfall, loss.estimates.expected_shortfall),
            ];
            [loss.days.into(), Cell::percent(loss.level)].into_iter().chain(both.map(Cell::percent))
        };
        let of_side = |loss: &Loss, side: &str, own: PositionLoss| {
            let amounts = [own.value_at_risk_amount, own.expected_shortfall_amount];
            [loss.days.into(), Cell::percent(loss.level), side.into()]
                .into_iter()
                .chain([own.value_at_risk, own.expected_shortfall].map(Cell::percent))
                .chain(amounts.into_iter().flatten().map(|amount| amount.value().into()))
                .collect::<Vec<_>>()
        };
        let sides =
            |loss: &Loss| [of_side(loss, "long", loss.long), of_side(loss, "short", loss.short)];
        let amounts = ["value_at_risk_amount", "expected_shortfall_amount"];
        let amounts = amounts.into_iter().filter(|_| first.long.value_at_risk_amount.is_some());
        let columns = [&span, "level", "side", "value_at_risk", "expected_shortfall"];
        let title = format!("Losses from close to close{}", self.days.night_included());
        vec![
            Table::new(title, [&span, "level", "value_at_risk", "expected_shortfall"])
                .named("risk")
                .with_rows(self.risk.iter().map(in_logs)),
            Table::new(
                "Those are in log price; as shares of a position they are",
                columns.into_iter().chain(amounts),
            )
            .named("position")
            .with_rows(self.risk.iter().flat_map(sides)),
        ]
    }

    pub(super) fn history_table(&self) -> Option<Table> {
        let row = |day: &PastDay| {
            [
                day.date.into(),
                Cell::percent(day.volatility),
                day.residual.into(),
                day.variance.into(),
                day.outcome.into(),
            ]
        };
        let title = format!("Each {0}'s volatility, as forecast the {0} before", self.days.period);
        let table = Table::new(title, ["date", "volatility", "residual", "variance", "outcome"]);
        (!self.history.is_empty()).then(|| {
            table.named("history").with_dates(&["date"]).with_rows(self.history.iter().map(row))
        })
    }

    pub(super) fn diagnostics_table(&self) -> Option<Table> {
        let row = |test: &ResidualTest| {
            let verdict = if test.p_value < 0.05 { test.meaning } else { "nothing found" };
            [test.test.into(), test.statistic.into(), test.p_value.into(), verdict.into()]
        };
        let table = Table::new(
            "What is left in the residuals",
            ["test", "statistic", "p_value", "verdict"],
        );
        (!self.diagnostics.is_empty())
            .then(|| table.named("diagnostics").with_rows(self.diagnostics.iter().map(row)))
    }
}
