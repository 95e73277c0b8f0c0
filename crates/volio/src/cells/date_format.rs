//! The ways in which text and bare numbers stand for dates.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

use super::cell::Cell;
use super::spelling::{DateParts, Order};
use crate::time::{DAY, Moment, SECOND, midnight, packed_time, within_range};

/// Days from the spreadsheets' day zero to 1970.
const SERIAL_OF_1970: f64 = 25_569.0;

/// How a column spells its dates.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DateFormat {
    Text(Order),
    /// `YYYYMM`, `YYYYMMDD`, or that with `HHMM` or `HHMMSS`.
    Digits,
    /// Since 1970 UTC, in units of this many nanoseconds; `None` if each row's size tells its unit.
    Epoch(Option<i64>),
    /// A spreadsheet's days since 1899-12-30.
    Serial,
    /// Since midnight, in units of this many nanoseconds. The file's name holds the date.
    SinceMidnight(i64),
    /// A time of day alone. The file's name holds the date.
    TimeOnly,
    Pattern(String),
}

impl DateFormat {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "unix" | "unix-s" => Self::Epoch(Some(SECOND)),
            "unix-ms" => Self::Epoch(Some(1_000_000)),
            "unix-us" => Self::Epoch(Some(1_000)),
            "unix-ns" => Self::Epoch(Some(1)),
            "excel" => Self::Serial,
            "s-of-day" => Self::SinceMidnight(SECOND),
            "ms-of-day" => Self::SinceMidnight(1_000_000),
            pattern if pattern.contains('%') => Self::Pattern(pattern.to_owned()),
            _ => return None,
        })
    }

    pub(crate) fn describe(&self) -> &str {
        match self {
            Self::Text(Order::Year) | Self::Digits => "year, month, day",
            Self::Text(Order::Month) => "month, day, year",
            Self::Text(Order::Day) => "day, month, year",
            Self::Epoch(_) => "time since 1970 UTC",
            Self::Serial => "spreadsheet serial days",
            Self::SinceMidnight(_) | Self::TimeOnly => {
                "time of day, with the date from the file's name"
            }
            Self::Pattern(pattern) => pattern,
        }
    }

    pub(crate) fn lacks_date(&self) -> bool {
        matches!(self, Self::SinceMidnight(_) | Self::TimeOnly)
    }

    pub(crate) fn parse(&self, cell: Cell<'_>) -> Option<Moment> {
        if let (Self::Text(_) | Self::Pattern(_), Cell::Stamp(moment)) = (self, cell) {
            return within_range(moment.wall.into()).map(|_| moment);
        }
        let local = |wall| Moment { wall, offset: None };
        match self {
            Self::Text(order) => DateParts::of(cell.text())?.moment(*order, 0),
            Self::Digits => from_digits(cell).map(local),
            Self::Epoch(unit) => {
                let unit = unit.or_else(|| Some(epoch_unit(cell.any_number()?)))?;
                scaled(cell, unit).map(local)
            }
            Self::Serial => {
                // A serial written with few digits misses its second by a little.
                let serial = cell.any_number()?;
                let is_short = cell.text().len() < 16 && (serial * 1e9).round() / 1e9 == serial;
                let seconds = (serial - SERIAL_OF_1970) * 86_400.0;
                let seconds = if is_short { seconds.round() } else { seconds };
                within_range(((seconds * 1e3).round() as i128).checked_mul(1_000_000)?).map(local)
            }
            Self::SinceMidnight(unit) => {
                scaled(cell, *unit).filter(|time| (0..=DAY).contains(time)).map(local)
            }
            Self::TimeOnly => cell.time_of_day().map(|(wall, offset)| Moment { wall, offset }),
            // A pattern describes characters, so it takes a number by its digits.
            Self::Pattern(pattern) => by_pattern(pattern, &cell.spelled()),
        }
    }

    /// The format of a column of bare numbers. Unless its heading says that it holds dates, they
    /// must run one way and be recent.
    pub(crate) fn of_numbers<'a>(
        cells: impl Iterator<Item = Cell<'a>> + Clone,
        headed: bool,
    ) -> Option<Self> {
        let values: Vec<f64> = cells.clone().filter_map(Cell::any_number).collect();
        let (least, most) = values.iter().fold((f64::MAX, f64::MIN), |(least, most), &value| {
            (least.min(value), most.max(value))
        });
        let steps = |wanted: fn(&f64, &f64) -> bool| {
            values.windows(2).filter(|pair| wanted(&pair[0], &pair[1])).count()
        };
        let ordered = 10 * steps(f64::lt).min(steps(f64::gt)) <= values.len() && least < most;
        let dated = cells
            .clone()
            .filter(|cell| from_digits(*cell).is_some() && (headed || cell.spelled().len() > 6))
            .count();
        if values.is_empty() || !(headed || ordered) {
            None
        } else if 10 * dated > 9 * values.len() || (headed && least >= 1.8e7 && most < 2.2e7) {
            Some(Self::Digits)
        } else if ordered && is_short_year_first(cells) {
            Some(Self::Pattern("%y%m%d".to_owned()))
        } else if least >= if headed { 3000.0 } else { 25_000.0 }
            && most < if headed { 80_000.0 } else { 55_000.0 }
        {
            Some(Self::Serial)
        } else if least >= 6e8
            && [least, most]
                .iter()
                .all(|&end| (6e17..4e18).contains(&(end * epoch_unit(end) as f64)))
        {
            Some(Self::Epoch(None))
        } else {
            let size = most.max(-least);
            (headed && size >= 1e8).then(|| Self::Epoch(Some(epoch_unit(size))))
        }
    }
}

/// Whether the cells are `YYMMDD`: all valid so, and not years apart as `DDMMYY` would be.
fn is_short_year_first<'a>(cells: impl Iterator<Item = Cell<'a>>) -> bool {
    let dates: Option<Vec<Date>> = cells
        .map(Cell::spelled)
        .map(|cell| Date::strptime("%y%m%d", &*cell).ok().filter(|_| cell.len() == 6))
        .collect();
    dates.is_some_and(|dates| {
        dates.len() > 5
            && dates
                .windows(2)
                .all(|pair| pair[0].duration_until(pair[1]).as_hours().abs() < 24 * 40)
    })
}

fn epoch_unit(value: f64) -> i64 {
    match value.abs() {
        ..1e10 => SECOND,
        ..1e13 => 1_000_000,
        ..1e16 => 1_000,
        _ => 1,
    }
}

/// A count of `unit`s in nanoseconds: exact if it is whole, and else to the microsecond.
fn scaled(cell: Cell<'_>, unit: i64) -> Option<i64> {
    within_range(match cell.integer() {
        Some(count) => i128::from(count) * i128::from(unit),
        None => ((cell.any_number()? * (unit as f64 / 1e3)).round() as i128).checked_mul(1000)?,
    })
}

fn from_digits(cell: Cell<'_>) -> Option<i64> {
    // A spreadsheet may have given it thousands marks or an exponent.
    let whole = || Some(cell.any_number().filter(|value| value.fract() == 0.0)? as i64);
    let digits = cell.integer().or_else(whole)?;
    let (date, time) = match digits.checked_ilog10()? + 1 {
        6 => (digits * 100 + 1, 0),
        8 => (digits, 0),
        12 => (digits / 10_000, packed_time(digits % 10_000 * 100, 0)?),
        14 => (digits / 1_000_000, packed_time(digits % 1_000_000, 0)?),
        17 => (digits / SECOND, packed_time(digits % SECOND / 1000, digits % 1000 * 1_000_000)?),
        _ => return None,
    };
    let date =
        Date::new((date / 10_000) as i16, (date / 100 % 100) as i8, (date % 100) as i8).ok()?;
    Some(midnight(date).filter(|_| (1800..2200).contains(&date.year()))? + time)
}

/// By `strptime`; or else in the pattern's order of day, month and year, so that `%d/%m/%Y` also
/// settles `03/04/21 09:30`.
fn by_pattern(pattern: &str, cell: &str) -> Option<Moment> {
    let exact = || {
        let parsed = BrokenDownTime::parse(pattern, cell).ok()?;
        let time = parsed
            .to_time()
            .map_or(0, |time| time.duration_since(jiff::civil::Time::MIN).as_nanos() as i64);
        Some(Moment {
            wall: midnight(parsed.to_date().ok()?)? + time,
            offset: parsed.offset().map(|offset| offset.seconds()),
        })
    };
    let order = || {
        pattern.split('%').skip(1).find_map(|field| {
            match field.trim_start_matches(['-', '_', '0']).chars().next()? {
                'd' | 'e' => Some(Order::Day),
                'm' | 'b' | 'B' | 'D' => Some(Order::Month),
                'Y' | 'y' | 'F' => Some(Order::Year),
                _ => None,
            }
        })
    };
    exact().or_else(|| DateParts::of(cell)?.moment(order()?, 0))
}

/// The midnight of the first `20240131` or `2024-01-31` in a name.
pub(crate) fn date_in_name(name: &str) -> Option<i64> {
    let starts = (0..name.len()).filter(|&at| at == 0 || !name.as_bytes()[at - 1].is_ascii_digit());
    starts.into_iter().find_map(|at| {
        let read =
            |length: usize, pattern: &str| Date::strptime(pattern, name.get(at..at + length)?).ok();
        let date =
            read(10, "%Y-%m-%d").or_else(|| read(10, "%Y_%m_%d")).or_else(|| read(8, "%Y%m%d"))?;
        midnight(date).filter(|_| (1900..2200).contains(&date.year()))
    })
}
