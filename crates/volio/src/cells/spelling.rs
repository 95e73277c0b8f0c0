//! One cell's date and time, in any common spelling.

use jiff::civil::Date;

use super::headings::without_accent;
use crate::time::{Moment, clock_time, midnight};

/// How the months start, in English, German, French, Spanish, Portuguese, Italian, Dutch and Russian.
const MONTHS: [&str; 12] = [
    "jan ene gen янв",
    "feb fev фев",
    "mar mrz mrt maa mae мар",
    "apr avr abr апр",
    "may mai mag mei мая май",
    "jun juin giu июн",
    "jul juil lug июл",
    "aug aou ago авг",
    "sep set сен",
    "oct okt out ott окт",
    "nov ноя",
    "dec dez dic дек",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Abbreviations with one meaning, and their hours east of Greenwich.
const ZONES: [(&str, i32); 14] = [
    ("z", 0),
    ("utc", 0),
    ("gmt", 0),
    ("est", -5),
    ("edt", -4),
    ("pst", -8),
    ("pdt", -7),
    ("cet", 1),
    ("cest", 2),
    ("bst", 1),
    ("msk", 3),
    ("hkt", 8),
    ("jst", 9),
    ("kst", 9),
];

/// The order of a date's three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Day,
    Month,
    Year,
}

/// A cell taken apart, before the order of its date is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DateParts {
    /// Each part's value and count of digits; 0 digits for a month's name.
    pub(crate) parts: [(u32, u8); 3],
    pub(crate) time: Option<i64>,
    pub(crate) offset: Option<i32>,
    /// Where the time starts in the cell.
    pub(crate) time_at: usize,
}

impl DateParts {
    /// Takes apart a date with an optional time. A bare number is not one.
    pub(crate) fn of(cell: &str) -> Option<Self> {
        // JavaScript ends a stamp with the zone's name in brackets.
        let cell = if cell.ends_with(')') { cell.rsplit_once(" (")?.0 } else { cell };
        if cell.len() > 64 || cell.len() < 6 {
            return None;
        }
        if let Some(period) = Self::of_period(cell) {
            return Some(period);
        }
        let mut spelling = Self::default();
        let (mut rest, mut count) = (cell, 0);
        while count < 3 {
            rest = rest.trim_start_matches([' ', '-', '/', '.', ',', '\'', '年', '月', '년', '월']);
            let (digits, after) = take_digits(rest);
            if digits.len() == 8 && count == 0 && after.starts_with([' ', 'T', '-', '_']) {
                let value: u32 = digits.parse().ok()?;
                (spelling.parts, count, rest) =
                    ([(value / 10_000, 4), (value / 100 % 100, 2), (value % 100, 2)], 3, after);
            } else if matches!(digits.len(), 1 | 2 | 4) {
                spelling.parts[count] = (digits.parse().ok()?, digits.len() as u8);
                count += 1;
                rest = ["st", "nd", "rd", "th"]
                    .iter()
                    .find_map(|suffix| after.strip_prefix(suffix))
                    .unwrap_or(after);
            } else if rest.is_empty() && count == 2 {
                return spelling.first_of_month(cell);
            } else {
                let (word, after) = take_word(rest)?;
                let is_weekday = count == 0
                    && word.len() > 2
                    && WEEKDAYS.iter().any(|day| day.starts_with(&word));
                if !is_weekday && word != "de" {
                    let month = MONTHS.iter().position(|starts| {
                        starts.split(' ').any(|start| word.starts_with(start))
                    })?;
                    spelling.parts[count] = (month as u32 + 1, 0);
                    count += 1;
                }
                rest = after;
            }
        }
        let sizes = spelling.parts.map(|(_, digits)| digits);
        if !matches!(sizes, [4, 0..=2, 1 | 2] | [1 | 2, 0..=2, 2 | 4] | [0, 1 | 2, 2 | 4]) {
            return None;
        }
        rest = rest.trim_start_matches([' ', 'T', ',', '_', '-', '.', '日', '일']);
        if !rest.is_empty() && rest != "Z" {
            spelling.time_at = cell.len() - rest.len();
            let (time, offset) = time_of_day(rest, true)?;
            (spelling.time, spelling.offset) = (Some(time), offset);
        }
        Some(spelling)
    }

    /// The first day of a month or a quarter as statistics offices write it: `2020M03`, `2020-Q1`.
    fn of_period(cell: &str) -> Option<Self> {
        let (year, rest) = take_digits(cell);
        let (letter, number) = rest.trim_start_matches(['-', ' ', ':']).split_at_checked(1)?;
        let month = match (year.len(), letter, number.parse().ok()?) {
            (4, "M" | "m", month @ 1..=12) => month,
            (4, "Q" | "q", quarter @ 1..=4) => 3 * quarter - 2,
            _ => return None,
        };
        Some(Self { parts: [(year.parse().ok()?, 4), (month, 2), (1, 1)], ..Self::default() })
    }

    /// `2020-03` and `Mar 2020` name a month. `2020.03` is a number.
    fn first_of_month(self, cell: &str) -> Option<Self> {
        let parts = match self.parts {
            [year @ (_, 4), month @ (_, 2), _]
                if !cell.contains(['.', ',', ' ']) && !cell.starts_with('-') =>
            {
                [year, month, (1, 1)]
            }
            [month @ (_, 0), year @ (_, 4), _] | [year @ (_, 4), month @ (_, 0), _] => {
                [year, month, (1, 1)]
            }
            _ => return None,
        };
        Some(Self { parts, ..self })
    }

    /// Whether the cell itself settles the order.
    pub(crate) fn own_order(&self) -> Option<Order> {
        match self.parts.map(|(_, digits)| digits) {
            [4, ..] => Some(Order::Year),
            [0, ..] => Some(Order::Month),
            [_, 0, 4] => Some(Order::Day),
            _ => None,
        }
    }

    pub(crate) fn has_short_year(&self) -> bool {
        self.parts.iter().all(|&(_, digits)| digits < 4)
    }

    /// The date, with a two-digit year taken to lie from 1950 to 2049 and then moved by `centuries`.
    pub(crate) fn date(&self, order: Order, centuries: i16) -> Option<Date> {
        let [first, second, third] = self.parts;
        let (year, month, day) = match self.own_order().unwrap_or(order) {
            Order::Year => (first, second, third),
            Order::Month => (third, first, second),
            Order::Day => (third, second, first),
        };
        let year = match year {
            (year, 4) => year as i16,
            (year, 2) => (year as i16 + 50) % 100 + 1950 + 100 * centuries,
            _ => return None,
        };
        Date::new(
            year,
            i8::try_from(month.0).ok()?,
            i8::try_from(day.0).ok().filter(|_| matches!(day.1, 1 | 2))?,
        )
        .ok()
    }

    pub(crate) fn moment(&self, order: Order, centuries: i16) -> Option<Moment> {
        Some(Moment {
            wall: midnight(self.date(order, centuries)?)? + self.time.unwrap_or(0),
            offset: self.offset,
        })
    }
}

fn take_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn take_word(text: &str) -> Option<(String, &str)> {
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    (!word.is_empty()).then(|| (word.to_lowercase().chars().map(without_accent).collect(), rest))
}

/// Nanoseconds since midnight, and any offset. `compact` allows `093000` and its kin.
pub(crate) fn time_of_day(text: &str, compact: bool) -> Option<(i64, Option<i32>)> {
    let (digits, mut rest) = take_digits(text);
    let number = |digits: &str| digits.parse::<i64>().ok();
    let mut fraction = "";
    let (mut hour, minute, mut second) = match (digits.len(), rest.strip_prefix(':')) {
        (1 | 2, Some(after)) => {
            let minutes;
            (minutes, rest) = take_digits(after);
            (number(digits)?, number(minutes).filter(|_| minutes.len() == 2)?, 0)
        }
        (4, None) if compact => (number(&digits[..2])?, number(&digits[2..])?, 0),
        (6 | 9, None) if compact => {
            fraction = &digits[6..];
            (number(&digits[..2])?, number(&digits[2..4])?, number(&digits[4..6])?)
        }
        (2, None) if compact && rest.starts_with('-') && rest.ends_with('M') => {
            (number(digits)?, 0, 0)
        }
        _ => return None,
    };
    if let Some(after) = rest.strip_prefix(':') {
        let seconds;
        (seconds, rest) = take_digits(after);
        second = number(seconds).filter(|_| seconds.len() == 2)?;
    }
    if let Some(after) = rest.strip_prefix(['.', ',', ':']) {
        (fraction, rest) = take_digits(after);
    }
    let fraction = &fraction[..fraction.len().min(9)];
    let nanoseconds = number(fraction).unwrap_or(0) * 10_i64.pow(9 - fraction.len() as u32);
    if let Some((word, after)) = take_word(rest.trim_start_matches([' ', '-']))
        && (word == "am" || word == "pm")
    {
        hour = Some(hour).filter(|hour| (1..=12).contains(hour))? % 12
            + if word == "pm" { 12 } else { 0 };
        rest = after;
    }
    Some((clock_time(hour, minute, second, nanoseconds)?, utc_offset(rest.trim_start())?))
}

/// `Some(None)` where the text names no offset, and `None` where it is something else.
fn utc_offset(text: &str) -> Option<Option<i32>> {
    if text.is_empty() {
        return Some(None);
    }
    if text.contains([',', ';', '|', '\t']) {
        return None;
    }
    if let Some((word, rest)) = take_word(text) {
        return match ZONES.iter().find(|(name, _)| *name == word) {
            Some((_, 0)) if !rest.is_empty() => utc_offset(rest.trim_start()),
            Some((_, hours)) => rest.is_empty().then_some(Some(hours * 3600)),
            // A zone's name, such as ET or America/New_York: the clock is read as it stands.
            None => (matches!((&*word, rest), ("et" | "ct" | "cst" | "cdt" | "ist", ""))
                || (rest.starts_with('/') && !rest.contains(' ')))
            .then_some(None),
        };
    }
    let (digits, rest) = take_digits(text.strip_prefix(['+', '-'])?);
    let (hours, minutes) = match digits.len() {
        4 => digits.split_at(2),
        1 | 2 => (digits, rest.strip_prefix(':').map_or("0", |rest| take_digits(rest).0)),
        _ => return None,
    };
    let (hours, minutes) =
        (i32::from(hours.parse::<u8>().ok()?), i32::from(minutes.parse::<u8>().ok()?));
    let sign = if text.starts_with('-') { -60 } else { 60 };
    // A name may follow, as in `-0500 EST`.
    let ends = !rest
        .trim_start_matches(|c: char| c == ':' || c.is_ascii_digit())
        .contains(|c: char| c.is_ascii_digit());
    (hours < 24 && minutes < 60 && ends).then_some(Some(sign * (hours * 60 + minutes)))
}
