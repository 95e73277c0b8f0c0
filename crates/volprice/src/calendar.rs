//! Days counted from the moment of some quotes.

use crate::{Error, error};

/// The variance of a day without trading, as a share of a trading day's. French and Roll (1986) find
/// a weekend hardly more variable than one night and day.
const CLOSED_DAY: f64 = 0.1;

/// When options settle, and on which days the market is closed. Day 0 is the date of the quotes, and a
/// year has 365 days. By default the quotes are from the time of settlement, and every day trades.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Calendar {
    pub(crate) settlement: f64,
    pub(crate) closed_days: Vec<u32>,
}

impl Calendar {
    /// Sets the years from the quotes to the time of day at which options settle, on day 0. It is
    /// negative if that time has passed.
    pub fn settlement(self, years: f64) -> Self {
        Self { settlement: years, ..self }
    }

    /// Sets the days without trading. Between expiries, little variance is put on them.
    pub fn closed_days(self, days: impl IntoIterator<Item = u32>) -> Self {
        let mut closed_days: Vec<u32> = days.into_iter().collect();
        closed_days.sort_unstable();
        closed_days.dedup();
        Self { closed_days, ..self }
    }

    /// The years to an option that settles on this day.
    pub(crate) fn years(&self, day: i32) -> f64 {
        self.settlement + f64::from(day) / 365.0
    }

    /// A clock for variance, which runs slowly through each closed day up to its time of settlement.
    pub(crate) fn clock(&self, years: f64) -> f64 {
        let closed_by = |years: f64| {
            let day = 365.0 * (years - self.settlement);
            let past = self.closed_days.partition_point(|closed| f64::from(*closed) <= day);
            let begun = self.closed_days.get(past).map_or(0.0, |next| day + 1.0 - f64::from(*next));
            past as f64 + begun.max(0.0)
        };
        let lost = (1.0 - CLOSED_DAY) * (closed_by(years) - closed_by(0.0)) / 365.0;
        // The floor only undoes rounding, at times of under a second.
        (years - lost).max(CLOSED_DAY * years)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        error::require(
            self.settlement.abs() <= 0.01,
            "the settlement",
            self.settlement,
            "within a few days",
        )
    }
}
