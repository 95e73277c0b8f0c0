//! The spelling of a whole column of dates.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;

use super::moment::{DAY, Moment, Order, SECOND, Spelling, midnight, time_of_day, within_range};
use super::{Table, number};
use crate::error::{Error, quoted};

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

    pub(crate) fn parse(&self, cell: &str) -> Option<Moment> {
        let local = |wall| Moment { wall, offset: None };
        match self {
            Self::Text(order) => Spelling::of(cell)?.moment(*order, 0),
            Self::Digits => from_digits(cell).map(local),
            Self::Epoch(unit) => {
                let unit = unit.or_else(|| Some(epoch_unit(any_number(cell)?)))?;
                scaled(cell, unit).map(local)
            }
            Self::Serial => {
                // A serial written with few digits misses its second by a little.
                let seconds = (any_number(cell)? - SERIAL_OF_1970) * 86_400.0;
                let seconds = if cell.len() < 16 { seconds.round() } else { seconds };
                within_range(((seconds * 1e3).round() as i128).checked_mul(1_000_000)?).map(local)
            }
            Self::SinceMidnight(unit) => {
                scaled(cell, *unit).filter(|time| (0..=DAY).contains(time)).map(local)
            }
            Self::TimeOnly => {
                time_of_day(cell, false).map(|(wall, offset)| Moment { wall, offset })
            }
            Self::Pattern(pattern) => by_pattern(pattern, cell),
        }
    }

    /// The format of a column of bare numbers. Unless its heading says that it holds dates, they
    /// must run one way and be recent.
    pub(crate) fn of_numbers<'a>(
        cells: impl Iterator<Item = &'a str> + Clone,
        headed: bool,
    ) -> Option<Self> {
        let values: Vec<f64> = cells.clone().filter_map(any_number).collect();
        let (least, most) = values.iter().fold((f64::MAX, f64::MIN), |(least, most), &value| {
            (least.min(value), most.max(value))
        });
        let steps = |wanted: fn(&f64, &f64) -> bool| {
            values.windows(2).filter(|pair| wanted(&pair[0], &pair[1])).count()
        };
        let ordered = 10 * steps(f64::lt).min(steps(f64::gt)) <= values.len() && least < most;
        let dated = cells
            .clone()
            .filter(|cell| from_digits(cell).is_some() && (headed || cell.len() > 6))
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

pub(super) fn any_number(cell: &str) -> Option<f64> {
    number::parse(cell, number::DecimalMark::Point)
        .or_else(|| number::parse(cell, number::DecimalMark::Comma))
}

/// Whether the cells are `YYMMDD`: all valid so, and not years apart as `DDMMYY` would be.
fn is_short_year_first<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let dates: Option<Vec<Date>> =
        cells.map(|cell| Date::strptime("%y%m%d", cell).ok().filter(|_| cell.len() == 6)).collect();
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
fn scaled(cell: &str, unit: i64) -> Option<i64> {
    within_range(match cell.parse::<i64>() {
        Ok(count) => i128::from(count) * i128::from(unit),
        Err(_) => ((any_number(cell)? * (unit as f64 / 1e3)).round() as i128).checked_mul(1000)?,
    })
}

fn from_digits(cell: &str) -> Option<i64> {
    let digits = cell.strip_suffix(".0").unwrap_or(cell);
    let regrouped;
    let digits = if digits.bytes().all(|byte| byte.is_ascii_digit()) {
        digits
    } else {
        // A spreadsheet may have given it thousands marks or an exponent.
        regrouped =
            any_number(cell).filter(|value| value.fract() == 0.0 && *value > 0.0)?.to_string();
        &regrouped
    };
    let time = match digits.len() {
        6 | 8 => 0,
        12 | 14 | 17 => time_of_day(&digits[8..], true)?.0,
        _ => return None,
    };
    let day = digits.get(6..8).map_or(Some(1), |day| day.parse().ok())?;
    let date = Date::new(digits[..4].parse().ok()?, digits[4..6].parse().ok()?, day).ok()?;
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
    exact().or_else(|| Spelling::of(cell)?.moment(order()?, 0))
}

/// How one order reads a column.
struct Trial {
    order: Order,
    failures: usize,
    /// The distinct dates, as they follow each other.
    days: Vec<i64>,
}

impl Trial {
    fn runs_one_way(&self) -> bool {
        self.days.is_sorted() || self.days.iter().rev().is_sorted()
    }

    fn steps_by_years(&self) -> bool {
        self.days.len() > 1
            && self.days.windows(2).all(|pair| pair[0].abs_diff(pair[1]) >= 360 * DAY as u64)
    }
}

impl Table {
    /// Settles how a column spells its dates, from all of its cells.
    pub(crate) fn date_format(&self, column: usize) -> Result<DateFormat, Error> {
        let found = if self.share(column, |cell| Spelling::of(cell).is_some()) > 0.5 {
            None
        } else if self.share(column, |cell| time_of_day(cell, false).is_some()) > 0.5 {
            return Ok(DateFormat::TimeOnly);
        } else {
            DateFormat::of_numbers(self.filled(column), true)
        };
        match (&self.given_date_format, found) {
            (Some(format), _) => Ok(format.clone()),
            (None, Some(format)) => Ok(format),
            (None, None) => self.text_order(column).map(DateFormat::Text),
        }
    }

    fn trial(&self, column: usize, order: Order) -> Trial {
        let mut trial = Trial { order, failures: 0, days: Vec::new() };
        for spelling in self.filled(column).filter_map(Spelling::of) {
            match spelling.date(order, 0).and_then(midnight) {
                Some(day) if trial.days.last() == Some(&day) => {}
                Some(day) => trial.days.push(day),
                None => trial.failures += 1,
            }
        }
        trial
    }

    fn text_order(&self, column: usize) -> Result<Order, Error> {
        let spelled = || self.filled(column).filter_map(|cell| Some((cell, Spelling::of(cell)?)));
        let Some((example, spelling)) =
            spelled().find(|(_, spelling)| spelling.own_order().is_none())
        else {
            return Ok(spelled()
                .next()
                .and_then(|(_, spelling)| spelling.own_order())
                .unwrap_or(Order::Year));
        };
        let mut trials = Vec::from(
            [Order::Day, Order::Month, Order::Year].map(|order| self.trial(column, order)),
        );
        let fewest = trials.iter().map(|trial| trial.failures).min().unwrap_or(0);
        trials.retain(|trial| trial.failures == fewest);
        let mut prefer = |good: &dyn Fn(&Trial) -> bool| {
            if trials.iter().any(good) {
                trials.retain(good);
            }
        };
        prefer(&Trial::runs_one_way);
        prefer(&|trial| !trial.steps_by_years());
        // Nobody writes the month first with dots; and one file spells all its dates alike.
        let dotted = example.get(..3).is_some_and(|start| start.contains('.'));
        prefer(&|trial| !(dotted && trial.order == Order::Month));
        let others = self.text_date_columns();
        prefer(&|trial| {
            others
                .iter()
                .all(|&other| other == column || self.trial(other, trial.order).failures == 0)
        });
        prefer(&|trial| trial.order != Order::Year);
        if trials.iter().all(|trial| trial.days == trials[0].days) || fewest > 0 {
            return Ok(trials[0].order);
        }
        let mark = example.chars().find(|c| !c.is_ascii_digit()).unwrap_or('/');
        let year = if spelling.has_short_year() { 'y' } else { 'Y' };
        let outcome = if trials[0].runs_one_way() {
            "both give a valid order"
        } else {
            "neither gives an order"
        };
        let cause = format!(
            "dates such as {} can be read day first or month first, and {outcome}",
            quoted(example).trim_matches('"')
        );
        let help = format!(
            "add --date-format %d{mark}%m{mark}%{year} or --date-format %m{mark}%d{mark}%{year}"
        );
        Err(Error::Ambiguous(self.problem(cause).help(help)))
    }

    /// Reads a column in `format`. An empty cell gives `None`.
    pub(crate) fn moments(
        &self,
        column: usize,
        format: &DateFormat,
    ) -> Result<Vec<Option<Moment>>, Error> {
        let read = |(row, cell): (usize, &str)| match format.parse(cell) {
            None if !number::is_missing(cell) => {
                let cause = format!(
                    "{} in {} is not a valid date ({})",
                    quoted(cell),
                    self.label(column),
                    format.describe()
                );
                let help = "dates run from 1688 to 2251; correct it, or give the spelling with --date-format, such as \"%d.%m.%Y %H:%M\"";
                Err(Error::InvalidValue(self.problem(cause).at(self.line(row)).help(help)))
            }
            moment => Ok(moment),
        };
        let mut moments =
            self.cells(column).enumerate().map(read).collect::<Result<Vec<_>, _>>()?;
        if let DateFormat::Text(order) = format {
            self.mend_centuries(column, *order, &mut moments);
        }
        Ok(moments)
    }

    /// Two-digit years that run through 1950 would leap by a century there. Moves the earlier ones back.
    fn mend_centuries(&self, column: usize, order: Order, moments: &mut [Option<Moment>]) {
        let leap = |pair: &[Option<Moment>]| {
            Some((pair[1]?.wall / DAY - pair[0]?.wall / DAY) / (95 * 365))
        };
        let Some((row, direction)) = moments
            .windows(2)
            .map(leap)
            .enumerate()
            .find_map(|(row, leap)| Some((row, leap.filter(|&leap| leap != 0)?)))
        else {
            return;
        };
        for row in if direction < 0 { 0..row + 1 } else { row + 1..moments.len() } {
            moments[row] = Spelling::of(self.cell(row, column))
                .and_then(|spelling| spelling.moment(order, -1));
        }
    }
}
