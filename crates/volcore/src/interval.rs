//! Lengths of time within a day.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::clock::{DAY, MINUTE, SECOND};

const UNITS: [(&str, i64); 4] =
    [("h", 60 * MINUTE), ("m", MINUTE), ("s", SECOND), ("ms", SECOND / 1000)];

/// The length of a bar or a sampling step: a whole number of milliseconds, up to 24 hours.
///
/// It parses from and prints as `500ms`, `30s`, `5m` or `1h`. `2.5m` and `5min` parse too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval(pub(crate) i64);

impl Interval {
    /// One minute.
    pub const MINUTE: Self = Self(MINUTE);
    /// Five minutes, the usual step of realized variance.
    pub const FIVE_MINUTES: Self = Self(5 * MINUTE);

    /// From whole minutes.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] for zero, or more than 24 hours.
    pub fn from_minutes(minutes: u32) -> Result<Self, Error> {
        Self::from_seconds(f64::from(minutes) * 60.0)
    }

    /// From seconds, rounded to a millisecond.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] outside 1 millisecond to 24 hours.
    pub fn from_seconds(seconds: f64) -> Result<Self, Error> {
        if (0.001..=(DAY / SECOND) as f64).contains(&seconds) {
            Ok(Self((seconds * 1e3).round() as i64 * 1_000_000))
        } else {
            Err(Error::setting("the interval", format!("{seconds}s"), "between 1ms and 24h"))
        }
    }

    /// The length in seconds.
    pub fn seconds(self) -> f64 {
        self.0 as f64 / SECOND as f64
    }

    /// The length in minutes.
    pub fn minutes(self) -> f64 {
        self.0 as f64 / MINUTE as f64
    }

    /// The length in nanoseconds, the unit of an [`IntradaySeries`](crate::IntradaySeries).
    pub fn nanoseconds(self) -> i64 {
        self.0
    }
}

impl FromStr for Interval {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let invalid = || {
            Error::setting("the interval", format!("{text:?}"), "a length such as 30s, 5m or 1h")
        };
        let (count, unit) = text.split_at(text.find(char::is_alphabetic).ok_or_else(invalid)?);
        let seconds = match unit.trim().to_ascii_lowercase().as_str() {
            "ms" => 1e-3,
            "s" | "sec" | "second" | "seconds" => 1.0,
            "m" | "min" | "minute" | "minutes" => 60.0,
            "h" | "hour" | "hours" => 3600.0,
            _ => return Err(invalid()),
        };
        Self::from_seconds(count.trim().parse::<f64>().map_err(|_| invalid())? * seconds)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, size) =
            UNITS.into_iter().find(|(_, size)| self.0 % size == 0).unwrap_or(UNITS[3]);
        write!(formatter, "{}{name}", self.0 / size)
    }
}

impl serde::Serialize for Interval {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> serde::Deserialize<'de> for Interval {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}
