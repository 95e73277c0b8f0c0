//! The hours in which a market trades.

use std::fmt;
use std::str::FromStr;

use jiff::civil::Time;
use jiff::tz::TimeZone;

use crate::Error;
use crate::clock::{DAY, MINUTE, SECOND, time_of_day};

/// The trading hours of one day, on the wall clock of a time zone.
///
/// | text | meaning |
/// |---|---|
/// | `09:30-16:00` | one span |
/// | `09:00-11:30,12:30-15:00` | a lunch break |
/// | `18:00-17:00` | across midnight; the day takes the date on which it ends |
/// | `24h` or `00:00-24:00` | a market that never closes |
/// | `17:00-17:00` | the same, with days that end at 17:00 |
///
/// A zone may follow, as in `09:30-16:00 America/New_York`. Without one, the hours are on the
/// clock of the series that the session cuts.
#[derive(Clone, Debug, PartialEq)]
pub struct Session {
    /// Opens and closes, in wall-clock nanoseconds from the midnight that starts the trading date.
    pub(crate) spans: Vec<(i64, i64)>,
    zone: Option<TimeZone>,
}

impl Session {
    /// The session from midnight to midnight.
    pub fn all_day() -> Self {
        Self { spans: vec![(0, DAY)], zone: None }
    }

    /// From times of day in trading order. `None` if they take more than 24 hours.
    pub(crate) fn from_times_of_day(times: &[(i64, i64)]) -> Option<Self> {
        let mut now = times.first()?.0.rem_euclid(DAY);
        let mut spans = Vec::new();
        for &(open, close) in times {
            let start = now + (open - now).rem_euclid(DAY);
            now = start + (close - open - 1).rem_euclid(DAY) + 1;
            spans.push((start, now));
        }
        if now - spans[0].0 > DAY {
            return None;
        }
        let shift = if now > DAY { DAY } else { 0 };
        Some(Self {
            spans: spans.iter().map(|(open, close)| (open - shift, close - shift)).collect(),
            zone: None,
        })
    }

    /// Puts the hours on the clock of `zone`, with its daylight saving.
    #[must_use]
    pub fn in_zone(self, zone: TimeZone) -> Self {
        Self { zone: Some(zone), ..self }
    }

    /// The session's own zone, if it has one.
    pub fn zone(&self) -> Option<&TimeZone> {
        self.zone.as_ref()
    }

    /// The opening and closing time of each span.
    pub fn spans(&self) -> Vec<(Time, Time)> {
        self.spans.iter().map(|&(open, close)| (time_of_day(open), time_of_day(close))).collect()
    }

    /// The minutes of trading in a full day, without the breaks.
    pub fn minutes(&self) -> f64 {
        self.spans.iter().map(|(open, close)| close - open).sum::<i64>() as f64 / MINUTE as f64
    }

    /// Whether each day starts as the one before it ends.
    pub fn never_closes(&self) -> bool {
        self.minutes() == 1440.0
    }
}

/// Looks up an IANA time zone such as `America/New_York`, in rules that are built in and so the
/// same on every machine. A fixed offset such as `+02:00` or `UTC-5` (west of Greenwich) works too.
///
/// # Errors
/// [`Error::InvalidSetting`] for any other name.
pub fn time_zone(name: &str) -> Result<TimeZone, Error> {
    let fixed = || {
        let upper = name.to_ascii_uppercase();
        let offset = upper.strip_prefix("UTC").or(upper.strip_prefix("GMT")).unwrap_or(&upper);
        let sign = [("+", 1), ("-", -1)].into_iter().find(|(sign, _)| offset.starts_with(sign))?.1;
        let size =
            parse_time(&offset[1..]).or_else(|| parse_time(&format!("{}:00", &offset[1..])))?;
        jiff::tz::Offset::from_seconds(sign * (size / SECOND) as i32).ok().map(TimeZone::fixed)
    };
    fixed().or_else(|| TimeZone::get(name).ok().filter(|zone| !zone.is_unknown())).ok_or_else(
        || {
            Error::setting(
                "the time zone",
                format!("{name:?}"),
                "a name such as America/New_York, or an offset such as +02:00",
            )
        },
    )
}

fn parse_time(text: &str) -> Option<i64> {
    let digits = |part: &str| part.parse().ok().filter(|_| !part.starts_with('+'));
    let parts: Vec<u8> = text.trim().split(':').map(digits).collect::<Option<_>>()?;
    let (hour, minute, second) = match parts[..] {
        [hour, minute] => (hour, minute, 0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let time = (i64::from(hour) * 60 + i64::from(minute)) * MINUTE + i64::from(second) * SECOND;
    (minute < 60 && second < 60 && time <= DAY).then_some(time)
}

impl FromStr for Session {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (hours, zone) = match text.trim().rsplit_once(' ') {
            Some((hours, zone)) if zone.starts_with(char::is_alphabetic) => {
                (hours.trim(), Some(time_zone(zone)?))
            }
            _ => (text.trim(), None),
        };
        let span = |span: &str| {
            let (open, close) = span.split_once(['-', '–'])?;
            Some((parse_time(open)?, parse_time(close)?))
        };
        let times: Option<Vec<_>> = if hours == "24h" {
            Some(vec![(0, DAY)])
        } else {
            hours.split(',').map(span).collect()
        };
        let session = times.and_then(|times| Self::from_times_of_day(&times)).ok_or_else(|| {
            let expected =
                "hours within one day, such as 09:30-16:00, 09:00-11:30,12:30-15:00 or 24h";
            Error::setting("the session", format!("{text:?}"), expected)
        })?;
        Ok(Self { zone, ..session })
    }
}

impl fmt::Display for Session {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clock = |wall: i64| match wall {
            DAY => "24:00".to_owned(),
            _ => time_of_day(wall)
                .strftime(if wall % MINUTE == 0 { "%H:%M" } else { "%T" })
                .to_string(),
        };
        let spans: Vec<_> = self
            .spans
            .iter()
            .map(|&(open, close)| format!("{}-{}", clock(open), clock(close)))
            .collect();
        formatter.write_str(&spans.join(","))?;
        let Some(zone) = &self.zone else { return Ok(()) };
        match (zone.iana_name(), zone.to_fixed_offset()) {
            (Some(name), _) => write!(formatter, " {name}"),
            (None, Ok(offset)) => write!(formatter, " UTC{offset}"),
            (None, Err(_)) => Ok(()),
        }
    }
}

impl serde::Serialize for Session {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
