//! The tables of losses and of the past.

use super::{PastDay, ResidualTest, VolatilityForecast};
use crate::{Cell, Table};

impl VolatilityForecast {
    /// The losses in log price, and those of a position on each side.
    pub(super) fn loss_tables(&self) -> Vec<Table> {
        let title = format!("Losses from close to close{}", self.days.night_included());
        let of_sides = "Those are in log price; as shares of a position they are";
        crate::losses::tables(&self.risk, self.days.period, [&title, of_sides])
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
