//! Prices with one row a day.

use std::ops::Range;

use jiff::civil::{Date, Weekday};

use crate::bar::{Bar, BarColumns, log_return};
use crate::error::{Error, check_length, check_prices, check_rising};

/// Closing prices on rising dates, with whatever is known of each day's open, high and low.
///
/// Real files have days with a close alone, or with a range and no open, so those are optional
/// day by day. A series holds at least one day. Weekly and monthly prices fit too.
#[derive(Clone, Debug)]
pub struct DailySeries {
    dates: Vec<Date>,
    closes: Vec<f64>,
    columns: BarColumns,
}

impl DailySeries {
    /// A series of closes alone.
    ///
    /// # Errors
    /// If there are none, the lengths differ, the dates do not rise, or a close is not above zero.
    pub fn from_closes(dates: Vec<Date>, closes: Vec<f64>) -> Result<Self, Error> {
        check_length("closes", dates.len(), closes.len())?;
        if dates.is_empty() {
            return Err(Error::TooShort { method: "a daily series", needed: 1, found: 0 });
        }
        check_rising(&dates)?;
        check_prices(&closes)?;
        Ok(Self { dates, closes, columns: BarColumns::default() })
    }

    /// A series of whole bars.
    ///
    /// # Errors
    /// If there are none, the lengths differ, or the dates do not rise.
    pub fn from_bars(dates: Vec<Date>, bars: &[Bar]) -> Result<Self, Error> {
        let series = Self::from_closes(dates, bars.iter().map(Bar::close).collect())?;
        Ok(Self { columns: BarColumns::of(bars), ..series })
    }

    /// Adds opens, highs and lows. NaN marks a price that is not known, and an empty column one
    /// that never is. A day's high and low are known together.
    ///
    /// # Errors
    /// If a column has the wrong length, or a day's known prices contradict each other.
    pub fn with_open_high_low(
        self,
        opens: Vec<f64>,
        highs: Vec<f64>,
        lows: Vec<f64>,
    ) -> Result<Self, Error> {
        let columns = BarColumns { opens, highs, lows };
        columns.check(&self.closes)?;
        Ok(Self { columns, ..self })
    }

    /// The number of days, at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a series is never empty")]
    pub fn len(&self) -> usize {
        self.dates.len()
    }

    /// The dates, rising.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// The closing prices.
    pub fn closes(&self) -> &[f64] {
        &self.closes
    }

    /// The open of day `index`, where it is known.
    pub fn open(&self, index: usize) -> Option<f64> {
        self.columns.open(index)
    }

    /// The high and low of day `index`, where they are known.
    pub fn high_low(&self, index: usize) -> Option<(f64, f64)> {
        self.columns.high_low(index)
    }

    /// The bar of day `index`, where all four prices are known.
    pub fn bar(&self, index: usize) -> Option<Bar> {
        self.columns.bar(index, *self.closes.get(index)?)
    }

    /// The bars of the days on which all four prices are known.
    pub fn bars(&self) -> Vec<Bar> {
        (0..self.len()).filter_map(|index| self.bar(index)).collect()
    }

    /// `ln(closeᵢ / closeᵢ₋₁)`: one for each date but the first.
    pub fn log_returns(&self) -> Vec<f64> {
        self.closes.windows(2).map(|pair| log_return(pair[0], pair[1])).collect()
    }

    /// The days from `from` to `to`, both included. `None` leaves that end open.
    ///
    /// # Errors
    /// [`Error::TooShort`] if no day is left.
    pub fn between(&self, from: Option<Date>, to: Option<Date>) -> Result<Self, Error> {
        let start = from.map_or(0, |from| self.dates.partition_point(|&date| date < from));
        let end = to.map_or(self.len(), |to| self.dates.partition_point(|&date| date <= to));
        self.slice(start..end)
    }

    /// The last `days` days, or all if there are fewer.
    ///
    /// # Errors
    /// [`Error::TooShort`] if `days` is 0.
    pub fn last(&self, days: usize) -> Result<Self, Error> {
        self.slice(self.len().saturating_sub(days)..self.len())
    }

    /// The days at the positions `rows`, as far as they exist.
    ///
    /// # Errors
    /// [`Error::TooShort`] if no day is left.
    pub fn slice(&self, rows: Range<usize>) -> Result<Self, Error> {
        let rows = rows.start..rows.end.min(self.len());
        if rows.is_empty() {
            return Err(Error::TooShort { method: "the chosen days", needed: 1, found: 0 });
        }
        Ok(Self {
            dates: self.dates[rows.clone()].to_vec(),
            closes: self.closes[rows.clone()].to_vec(),
            columns: self.columns.slice(rows),
        })
    }
}

/// The first `count` dates from Monday to Friday on or after `start`: a calendar for simulated
/// prices. It ends early at the year 9999.
pub fn weekdays(start: Date, count: usize) -> Vec<Date> {
    std::iter::successors(Some(start), |date| date.tomorrow().ok())
        .filter(|date| !matches!(date.weekday(), Weekday::Saturday | Weekday::Sunday))
        .take(count)
        .collect()
}

/// The prices that log `returns` make from `start`, which comes first: `Pₜ = P₀ exp(Σ rᵢ)`.
pub fn compound(start: f64, returns: &[f64]) -> Vec<f64> {
    let levels = returns.iter().scan(0.0, |level: &mut f64, r| {
        *level += r;
        Some(start * level.exp())
    });
    std::iter::once(start).chain(levels).collect()
}
