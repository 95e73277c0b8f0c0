//! One cell: text that is still to be parsed, or a value that came with its type.

use std::borrow::Cow;
use std::fmt;

use jiff::tz::Offset;

use super::number::{self, DecimalMark};
use super::spelling::{DateParts, time_of_day};
use crate::time::{Moment, offset_nanoseconds, timestamp, within_range};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    Text(&'a str),
    /// A finite number. [`Cell::float`] sees to that.
    Float(f64),
    Integer(i64),
    /// A date, with any time of day. It may lie outside the range of dates that can be used.
    Stamp(Moment),
    /// Nanoseconds since midnight.
    #[cfg_attr(not(any(feature = "xlsx", feature = "parquet")), expect(dead_code))]
    Time(i64),
    Flag(bool),
}

impl<'a> Cell<'a> {
    pub(crate) const EMPTY: Self = Self::Text("");

    /// NaN is a missing value. An infinity is no number, and is refused where one is read.
    #[inline]
    pub(crate) fn float(value: f64) -> Self {
        match value {
            _ if value.is_finite() => Self::Float(value),
            f64::INFINITY => Self::Text("inf"),
            f64::NEG_INFINITY => Self::Text("-inf"),
            _ => Self::Text("NaN"),
        }
    }

    /// The text, which is empty for a typed value.
    #[inline]
    pub(crate) fn text(self) -> &'a str {
        if let Self::Text(text) = self { text } else { "" }
    }

    /// The text, or a typed value as it is displayed.
    pub(crate) fn spelled(self) -> Cow<'a, str> {
        if let Self::Text(text) = self { text.into() } else { self.to_string().into() }
    }

    pub(crate) fn is_empty(self) -> bool {
        matches!(self, Self::Text(""))
    }

    #[inline]
    pub(crate) fn is_missing(self) -> bool {
        matches!(self, Self::Text(text) if number::is_missing(text))
    }

    /// Whether it is a number, a date or a time.
    pub(crate) fn is_value(self) -> bool {
        let Self::Text(text) = self else { return !matches!(self, Self::Flag(_)) };
        text.bytes().any(|byte| byte.is_ascii_digit())
            && (self.is_number() || self.is_date() || self.is_time())
    }

    pub(crate) fn is_number(self) -> bool {
        self.any_number().is_some()
    }

    /// Whether it is a date by its type or its spelling. A bare number is not one.
    #[inline]
    pub(crate) fn is_date(self) -> bool {
        matches!(self, Self::Stamp(_)) || DateParts::of(self.text()).is_some()
    }

    pub(crate) fn is_time(self) -> bool {
        self.time_of_day().is_some()
    }

    #[inline]
    pub(crate) fn number(self, mark: DecimalMark) -> Option<f64> {
        match self {
            Self::Text(text) => number::parse(text, mark),
            Self::Float(value) => Some(value),
            Self::Integer(value) => Some(value as f64),
            _ => None,
        }
    }

    /// The number, with whichever decimal mark makes it one.
    pub(crate) fn any_number(self) -> Option<f64> {
        self.number(DecimalMark::Point).or_else(|| self.number(DecimalMark::Comma))
    }

    /// The exact value of an integer, or of text that is one.
    pub(crate) fn integer(self) -> Option<i64> {
        if let Self::Integer(value) = self { Some(value) } else { self.text().parse().ok() }
    }

    /// Nanoseconds since midnight, and any offset.
    pub(crate) fn time_of_day(self) -> Option<(i64, Option<i32>)> {
        if let Self::Time(time) = self {
            Some((time, None))
        } else {
            time_of_day(self.text(), false)
        }
    }
}

/// A number has every digit, and a date or time is in ISO 8601.
impl fmt::Display for Cell<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(text) => formatter.write_str(text),
            Self::Float(value) => write!(formatter, "{value:?}"),
            Self::Integer(value) => write!(formatter, "{value}"),
            Self::Flag(value) => write!(formatter, "{value}"),
            Self::Time(time) => write!(formatter, "{}", timestamp(time).strftime("%T%.f")),
            Self::Stamp(Moment { wall, .. }) if within_range(wall.into()).is_none() => {
                formatter.write_str("out of range")
            }
            Self::Stamp(Moment { wall, offset }) => {
                match offset.and_then(|seconds| Offset::from_seconds(seconds).ok()) {
                    None => write!(formatter, "{}", timestamp(wall).strftime("%F %T%.f")),
                    Some(offset) => {
                        let instant = timestamp(wall - offset_nanoseconds(offset));
                        write!(formatter, "{}", instant.display_with_offset(offset))
                    }
                }
            }
        }
    }
}
