//! Intraday returns as a table of days by times of day.

use jiff::SignedDuration;
use jiff::civil::{Date, Time};
use ndarray::{Array2, ArrayView2, Axis};

use crate::error::{Error, check_length, check_rising};
use crate::{Interval, weekdays};

/// A stretch of the trading day, on the session's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub(crate) start: Time,
    pub(crate) length: Interval,
}

impl Slot {
    /// When it starts.
    pub fn start(&self) -> Time {
        self.start
    }

    /// When it ends.
    pub fn end(&self) -> Time {
        self.start.wrapping_add(SignedDuration::from_nanos(self.length.0))
    }

    /// How long it lasts.
    pub fn length(&self) -> Interval {
        self.length
    }
}

/// Log returns, as fractions, with one row a day and one column for each slot of the session.
///
/// A slot is *missing* on a day when the market was shut then, as on a half day. A panel has at
/// least one day and one slot.
#[derive(Clone, Debug)]
pub struct ReturnPanel {
    pub(crate) dates: Vec<Date>,
    pub(crate) slots: Vec<Slot>,
    pub(crate) returns: Array2<f64>,
}

impl ReturnPanel {
    /// From an array of days by slots, where slots of length `interval` follow each other from
    /// `open`. NaN marks a missing slot.
    ///
    /// # Errors
    /// If the array is empty or holds an infinity, the dates do not rise or do not match its rows,
    /// or the slots take more than 24 hours.
    pub fn new(
        dates: Vec<Date>,
        open: Time,
        interval: Interval,
        returns: Array2<f64>,
    ) -> Result<Self, Error> {
        check_length("dates", returns.nrows(), dates.len())?;
        check_rising(&dates)?;
        if returns.is_empty() {
            return Err(Error::TooShort { method: "a panel of returns", needed: 1, found: 0 });
        }
        if let Some((index, &value)) =
            returns.iter().enumerate().find(|(_, value)| value.is_infinite())
        {
            return Err(Error::NotFinite { index, value });
        }
        if interval.minutes() * returns.ncols() as f64 > 1440.0 + 1e-9 {
            return Err(Error::setting(
                "a day",
                format!("{} slots of {interval}", returns.ncols()),
                "at most 24 hours",
            ));
        }
        let slots = std::iter::successors(Some(Slot { start: open, length: interval }), |slot| {
            Some(Slot { start: slot.end(), length: interval })
        });
        let returns = if returns.is_standard_layout() {
            returns
        } else {
            returns.as_standard_layout().into_owned()
        };
        Ok(Self { dates, slots: slots.take(returns.ncols()).collect(), returns })
    }

    /// From simulated or undated returns. The days are weekdays from 3 January 2000, and open at
    /// 09:30, or at midnight if they would otherwise run past it.
    ///
    /// # Errors
    /// As [`ReturnPanel::new`].
    pub fn from_array(returns: Array2<f64>, interval: Interval) -> Result<Self, Error> {
        let fits = interval.minutes() * returns.ncols() as f64 <= 870.0;
        let open = if fits { Time::constant(9, 30, 0, 0) } else { Time::midnight() };
        Self::new(weekdays(Date::constant(2000, 1, 3), returns.nrows()), open, interval, returns)
    }

    /// The date of each row.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// The time of day of each column.
    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    /// The length of a full slot.
    pub fn interval(&self) -> Interval {
        self.slots.iter().map(Slot::length).fold(self.slots[0].length, Interval::max)
    }

    /// The returns, days by slots, with NaN in every missing slot and nowhere else.
    pub fn values(&self) -> ArrayView2<'_, f64> {
        self.returns.view()
    }

    /// One return; `None` if the slot is missing that day or lies outside the panel.
    pub fn get(&self, day: usize, slot: usize) -> Option<f64> {
        self.returns.get((day, slot)).copied().filter(|value| !value.is_nan())
    }

    /// The realized volatility of each block of `length` observed returns within a day, as that of
    /// a whole session at the block's pace: `√(slots · Σ r² / length)`. What is left over at the end
    /// of a day makes no block, and neither does a `length` of 0.
    pub fn block_volatilities(&self, length: usize) -> Vec<f64> {
        let volatility = |returns: &[f64]| {
            (volnum::stats::dot(returns, returns) / length as f64 * self.slots.len() as f64).sqrt()
        };
        let of_day = |day| self.day(day).chunks_exact(length).map(volatility).collect::<Vec<_>>();
        (0..self.dates.len()).filter(|_| length > 0).flat_map(of_day).collect()
    }

    /// The date of each of [`block_volatilities`](Self::block_volatilities), or with a `length` of 1
    /// of each observed return.
    pub fn block_dates(&self, length: usize) -> Vec<Date> {
        let blocks = |day: usize| self.day(day).len().checked_div(length).unwrap_or(0);
        let days = self.dates.iter().enumerate();
        days.flat_map(|(day, date)| std::iter::repeat_n(*date, blocks(day))).collect()
    }

    /// The observed returns of row `day`, in order; none if there is no such row.
    pub fn day(&self, day: usize) -> Vec<f64> {
        (0..self.slots.len()).filter_map(|slot| self.get(day, slot)).collect()
    }

    /// The observed returns of column `slot`, in order; none if there is no such column.
    pub fn slot(&self, slot: usize) -> Vec<f64> {
        (0..self.dates.len()).filter_map(|day| self.get(day, slot)).collect()
    }

    /// All observed returns, one day after another.
    pub fn observed(&self) -> Vec<f64> {
        self.returns.iter().copied().filter(|value| !value.is_nan()).collect()
    }

    /// Whether row `day` exists and has every slot.
    pub fn is_complete(&self, day: usize) -> bool {
        day < self.dates.len() && !self.returns.row(day).iter().any(|value| value.is_nan())
    }

    /// The days that have every slot, and the number of days left out.
    ///
    /// # Errors
    /// [`Error::TooShort`] if no day is complete.
    pub fn complete_days(&self) -> Result<(Self, usize), Error> {
        let kept: Vec<usize> = (0..self.dates.len()).filter(|&day| self.is_complete(day)).collect();
        if kept.is_empty() {
            return Err(Error::TooShort {
                method: "days with a whole session",
                needed: 1,
                found: 0,
            });
        }
        let dates = kept.iter().map(|&day| self.dates[day]).collect();
        let panel =
            Self { dates, slots: self.slots.clone(), returns: self.returns.select(Axis(0), &kept) };
        Ok((panel, self.dates.len() - kept.len()))
    }

    /// Leaves out the short slot that ends a span which the interval does not divide, so that all
    /// returns cover the same time.
    #[must_use]
    pub fn without_short_slots(self) -> Self {
        let interval = self.interval();
        let full: Vec<bool> = self.slots.iter().map(|slot| slot.length == interval).collect();
        self.keep_slots(&full).expect("the longest slot is kept")
    }

    pub(crate) fn keep_slots(self, keep: &[bool]) -> Result<Self, Error> {
        let kept: Vec<usize> = (0..keep.len()).filter(|&slot| keep[slot]).collect();
        if kept.is_empty() {
            return Err(Error::TooShort {
                method: "returns within the session",
                needed: 1,
                found: 0,
            });
        }
        if kept.len() == keep.len() {
            return Ok(self);
        }
        let shape = (self.dates.len(), kept.len());
        let returns = Array2::from_shape_fn(shape, |(day, slot)| self.returns[(day, kept[slot])]);
        Ok(Self {
            slots: kept.iter().map(|&slot| self.slots[slot]).collect(),
            returns,
            dates: self.dates,
        })
    }
}
