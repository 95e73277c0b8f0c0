//! Bars or ticks within the day.

use std::fmt;
use std::str::FromStr;

use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use crate::Interval;
use crate::bar::{Bar, BarColumns};
use crate::clock::{FARTHEST, MINUTE, timestamp};
use crate::error::{Error, check_length, check_prices, check_rising};

/// Which end of a bar its time names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Stamp {
    /// The five-minute bar stamped 09:30 covers 09:30 to 09:35.
    #[default]
    Start,
    /// The five-minute bar stamped 09:35 covers 09:30 to 09:35.
    End,
}

impl FromStr for Stamp {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "start" => Ok(Self::Start),
            "end" => Ok(Self::End),
            _ => Err(Error::setting("the stamp", format!("{text:?}"), "start or end")),
        }
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Self::Start { "start" } else { "end" })
    }
}

/// Prices within the day: bars of one length, or ticks, which are prices at instants.
///
/// Times are nanoseconds since 1970-01-01 00:00 UTC, between the years 1685 and 2254. The zone is
/// UTC unless [`in_zone`](Self::in_zone) names another, so stamps on a clock that nobody named are
/// stored as if they were UTC. A series holds at least one row.
#[derive(Clone, Debug)]
pub struct IntradaySeries {
    times: Vec<i64>,
    closes: Vec<f64>,
    columns: BarColumns,
    bars: Option<(Interval, Stamp)>,
    zone: TimeZone,
}

impl IntradaySeries {
    /// Prices at instants. Several may share one.
    ///
    /// # Errors
    /// If there are none, the lengths differ, the times fall, or a price is not above zero.
    pub fn from_ticks(times: Vec<i64>, prices: Vec<f64>) -> Result<Self, Error> {
        match times.windows(2).position(|pair| pair[0] > pair[1]) {
            Some(index) => Err(Error::Unordered { index: index + 1 }),
            None => Self::from_ordered(times, prices, None),
        }
    }

    /// The closes of bars that last `length` each.
    ///
    /// # Errors
    /// If there are none, the lengths differ, the times do not rise, or a close is not above zero.
    pub fn from_closes(
        times: Vec<i64>,
        closes: Vec<f64>,
        length: Interval,
        stamp: Stamp,
    ) -> Result<Self, Error> {
        check_rising(&times)?;
        Self::from_ordered(times, closes, Some((length, stamp)))
    }

    /// Whole bars that last `length` each.
    ///
    /// # Errors
    /// If there are none, the lengths differ, or the times do not rise.
    pub fn from_bars(
        times: Vec<i64>,
        bars: &[Bar],
        length: Interval,
        stamp: Stamp,
    ) -> Result<Self, Error> {
        let series =
            Self::from_closes(times, bars.iter().map(Bar::close).collect(), length, stamp)?;
        Ok(Self { columns: BarColumns::of(bars), ..series })
    }

    fn from_ordered(
        times: Vec<i64>,
        closes: Vec<f64>,
        bars: Option<(Interval, Stamp)>,
    ) -> Result<Self, Error> {
        check_length("prices", times.len(), closes.len())?;
        let (Some(&first), Some(&last)) = (times.first(), times.last()) else {
            return Err(Error::TooShort { method: "an intraday series", needed: 1, found: 0 });
        };
        if let Some(time) =
            [first, last].into_iter().find(|time| !(-FARTHEST..FARTHEST).contains(time))
        {
            return Err(Error::setting(
                "a time",
                timestamp(time),
                "between the years 1685 and 2254",
            ));
        }
        check_prices(&closes)?;
        Ok(Self { times, closes, columns: BarColumns::default(), bars, zone: TimeZone::UTC })
    }

    /// Adds opens, highs and lows. NaN marks a price that is not known, and an empty column one
    /// that never is. A bar's high and low are known together.
    ///
    /// # Errors
    /// If a column has the wrong length, or a bar's known prices contradict each other.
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

    /// Names the zone whose clock shows the times. The instants do not move.
    #[must_use]
    pub fn in_zone(self, zone: TimeZone) -> Self {
        Self { zone, ..self }
    }

    /// Says which end of each bar its time names. Ticks are left as they are.
    #[must_use]
    pub fn stamped_at(self, stamp: Stamp) -> Self {
        Self { bars: self.bars.map(|(length, _)| (length, stamp)), ..self }
    }

    /// The number of rows, at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a series is never empty")]
    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// The stamps, in nanoseconds since 1970 UTC.
    pub fn times(&self) -> &[i64] {
        &self.times
    }

    /// The stamp of row `index` on the series' own clock.
    pub fn datetime(&self, index: usize) -> Option<DateTime> {
        self.times.get(index).map(|&time| self.zone.to_datetime(timestamp(time)))
    }

    /// Each bar's close, or each tick's price.
    pub fn closes(&self) -> &[f64] {
        &self.closes
    }

    /// The open of bar `index`, where it is known.
    pub fn open(&self, index: usize) -> Option<f64> {
        self.columns.open(index)
    }

    /// The high and low of bar `index`, where they are known.
    pub fn high_low(&self, index: usize) -> Option<(f64, f64)> {
        self.columns.high_low(index)
    }

    /// Bar `index`, where all four prices are known.
    pub fn bar(&self, index: usize) -> Option<Bar> {
        self.columns.bar(index, *self.closes.get(index)?)
    }

    /// The length of a bar; `None` for ticks.
    pub fn bar_length(&self) -> Option<Interval> {
        self.bars.map(|(length, _)| length)
    }

    /// Which end of a bar its time names; `None` for ticks.
    pub fn stamp(&self) -> Option<Stamp> {
        self.bars.map(|(_, stamp)| stamp)
    }

    /// The zone whose clock shows the times.
    pub fn zone(&self) -> &TimeZone {
        &self.zone
    }

    /// The finest step at which prices can be sampled: the length of a bar, or the spacing of
    /// ticks that mostly come a fixed number of minutes apart. `None` for irregular ticks.
    pub fn resolution(&self) -> Option<Interval> {
        self.bar_length().or_else(|| {
            let gaps = || self.times.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
            let step = gaps().min().filter(|&step| step > 0 && step % MINUTE == 0)?;
            let regular = 2 * gaps().filter(|&gap| gap == step).count() >= self.len() - 1;
            Interval::from_seconds(step as f64 / 1e9).ok().filter(|_| regular)
        })
    }

    /// How long before its stamp a row opens, and how long after it the row closes.
    pub(crate) fn reach(&self) -> (i64, i64) {
        match self.bars {
            Some((length, Stamp::Start)) => (0, length.0),
            Some((length, Stamp::End)) => (length.0, 0),
            None => (0, 0),
        }
    }
}
