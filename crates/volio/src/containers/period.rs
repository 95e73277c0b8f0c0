//! The periods of pandas, which are stored as counts of days, weeks or months from 1970.

use jiff::Span;
use jiff::civil::Date;

use crate::time::{DAY, MINUTE, Moment, SECOND};

const MONTHS: [&str; 12] =
    ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];
const WEEKDAYS: [&str; 7] = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

/// What a column of periods counts. Period 0 starts `first` units after the start of 1970.
#[derive(Clone, Copy)]
pub(super) enum Period {
    Nanoseconds { length: i64, first: i64 },
    Months { length: i64, first: i64 },
    Weekdays,
}

impl Period {
    /// The period of a frequency such as `D`, `5min` or `Q-MAR`. A multiple does not change the count.
    pub(super) fn of(frequency: &str) -> Option<Self> {
        let frequency = frequency.trim_start_matches(|c: char| c.is_ascii_digit());
        let (unit, end) = frequency.split_once('-').unzip();
        let position = |names: &[&str], usual| {
            Some(names.iter().position(|name| *name == end.unwrap_or(usual))? as i64)
        };
        let fixed = |length| Self::Nanoseconds { length, first: 0 };
        Some(match unit.unwrap_or(frequency) {
            "Y" | "A" => Self::Months { length: 12, first: position(&MONTHS, "DEC")? - 11 },
            "Q" => Self::Months { length: 3, first: position(&MONTHS, "DEC")? - 11 },
            "M" => Self::Months { length: 1, first: 0 },
            "W" => {
                let first = (position(&WEEKDAYS, "SUN")? - 10) * DAY;
                Self::Nanoseconds { length: 7 * DAY, first }
            }
            "B" => Self::Weekdays,
            "D" => fixed(DAY),
            "h" | "H" => fixed(60 * MINUTE),
            "min" | "T" => fixed(MINUTE),
            "s" | "S" => fixed(SECOND),
            "ms" | "L" => fixed(1_000_000),
            "us" | "U" => fixed(1_000),
            "ns" | "N" => fixed(1),
            _ => return None,
        })
    }

    /// When period number `count` starts. One that is too far off stays out of range.
    pub(super) fn start(self, count: i64) -> Moment {
        let units =
            |length: i64, first: i64| i128::from(count) * i128::from(length) + i128::from(first);
        match self {
            Self::Nanoseconds { length, first } => Moment::at(units(length, first), None),
            Self::Months { length, first } => {
                let months = i64::try_from(units(length, first)).ok();
                let span = months.and_then(|months| Span::new().try_months(months).ok());
                let date = span.map(|span| Date::constant(1970, 1, 1).saturating_add(span));
                Moment::civil(date.unwrap_or(Date::MAX).into())
            }
            Self::Weekdays => {
                // 1970 began three days after a Monday.
                let since_monday = units(1, 3);
                let day = since_monday.div_euclid(5) * 7 + since_monday.rem_euclid(5) - 3;
                Moment::at(day * i128::from(DAY), None)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cells::cell::Cell;

    /// The counts and starts are those of pandas.
    #[test]
    fn a_period_is_dated_by_its_start() {
        for (frequency, count, start) in [
            ("Y-JUN", 52, "2021-07-01 00:00:00"),
            ("Q-MAR", 209, "2021-07-01 00:00:00"),
            ("Q-DEC", -18, "1965-07-01 00:00:00"),
            ("M", 619, "2021-08-01 00:00:00"),
            ("W-SUN", 2693, "2021-08-02 00:00:00"),
            ("W-FRI", 2692, "2021-07-31 00:00:00"),
            ("B", 13462, "2021-08-09 00:00:00"),
            ("B", -1149, "1965-08-06 00:00:00"),
            ("h", 452270, "2021-08-05 14:00:00"),
            ("5min", 27136235, "2021-08-05 14:35:00"),
            ("M", i64::MAX, "out of range"),
            ("B", i64::MIN, "out of range"),
        ] {
            let moment = Period::of(frequency).unwrap().start(count);
            assert_eq!(Cell::Stamp(moment).to_string(), start, "{frequency}");
        }
        assert!(Period::of("C").is_none() && Period::of("Q-XYZ").is_none());
    }
}
