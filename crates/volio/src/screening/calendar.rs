//! Days that are absent, and days that should be.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};
use volcore::PeriodsPerYear;

use super::scan::Scan;
use crate::flaws::FlawKind;

/// The first year of the rules below, when several holidays moved to Mondays.
const FIRST_YEAR: i16 = 1971;
/// Days on which the New York Stock Exchange closed for mourning, weather or emergency.
const CLOSURES: [Date; 14] = [
    date(1972, 12, 28),
    date(1973, 1, 25),
    date(1977, 7, 14),
    date(1985, 9, 27),
    date(1994, 4, 27),
    date(2001, 9, 11),
    date(2001, 9, 12),
    date(2001, 9, 13),
    date(2001, 9, 14),
    date(2004, 6, 11),
    date(2007, 1, 2),
    date(2012, 10, 29),
    date(2012, 10, 30),
    date(2018, 12, 5),
];

fn is_weekend(day: Date) -> bool {
    matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
}

/// Gauss's rule for the Gregorian Easter, less two days.
fn good_friday(year: i16) -> Date {
    let (golden, century) = (year % 19, year / 100);
    let moon = (19 * golden + 15 + century - (13 + 8 * century) / 25 - century / 4) % 30;
    let sunday = (2 * (year % 4) + 4 * (year % 7) + 6 * moon + 4 + century - century / 4) % 7;
    let late = sunday == 6 && (moon == 29 || (moon == 28 && golden > 10));
    date(year, 3, 20).saturating_add((moon + sunday - if late { 7 } else { 0 }).days())
}

/// Whether the New York Stock Exchange was shut on a weekday.
pub(crate) fn is_new_york_holiday(day: Date) -> bool {
    let (year, month, number, weekday) = (day.year(), day.month(), day.day(), day.weekday());
    let observed = |wanted_month: i8, wanted: i8| {
        month == wanted_month
            && (number == wanted
                || (number, weekday) == (wanted + 1, Weekday::Monday)
                || (number, weekday) == (wanted - 1, Weekday::Friday))
    };
    let first_within = |wanted_month: i8, wanted: Weekday, from: i8| {
        month == wanted_month && weekday == wanted && (from..from + 7).contains(&number)
    };
    observed(1, 1)
        || (year >= 1998 && first_within(1, Weekday::Monday, 15))
        || first_within(2, Weekday::Monday, 15)
        || day == good_friday(year)
        || first_within(5, Weekday::Monday, 25)
        || (year >= 2022 && observed(6, 19))
        || observed(7, 4)
        || first_within(9, Weekday::Monday, 1)
        || (year <= 1980 && year % 4 == 0 && first_within(11, Weekday::Tuesday, 2))
        || first_within(11, Weekday::Thursday, 22)
        || observed(12, 25)
        || CLOSURES.contains(&day)
        || day == date(2025, 1, 9)
}

impl Scan<'_> {
    /// Finds rows that come over a week after the one before, and over three times later than usual,
    /// and spells of another spacing.
    pub(super) fn gaps(&mut self) {
        let days = self.days();
        let gaps: Vec<i64> = days
            .windows(2)
            .map(|pair| pair[1].0.duration_since(pair[0].0).as_hours() / 24)
            .collect();
        let mut sorted = gaps.clone();
        sorted.sort_unstable();
        let usual = sorted.get(sorted.len().saturating_sub(1) / 2).copied().unwrap_or(1);
        for (gap, &(date, row)) in gaps.iter().zip(days.iter().skip(1)) {
            if *gap > (3 * usual).max(7) {
                self.record_on(FlawKind::Gap, row, Some(date));
            }
        }
        // Days, weeks, months, and anything longer.
        let spacing = |gap: i64| [5, 21, 60].partition_point(|least| *least <= gap);
        let mut start = 1;
        for spell in gaps.chunk_by(|one, next| spacing(*one) == spacing(*next)) {
            if spell.len() >= 10 && spacing(spell[0]) != spacing(usual) {
                self.record_on(FlawKind::SpacingChange, days[start].1, Some(days[start].0));
            }
            start += spell.len();
        }
    }

    /// Lists the weekdays without rows. If the file keeps New York's holidays, those are told apart.
    pub(super) fn absent_days(&mut self) {
        let days = self.days();
        let dates: Vec<Date> = days.iter().map(|day| day.0).collect();
        if PeriodsPerYear::infer(&dates) < PeriodsPerYear::TRADING_DAYS {
            return;
        }
        let between = |pair: &[(Date, usize)]| {
            let (end, row) = pair[1];
            pair[0]
                .0
                .series(1.day())
                .skip(1)
                .take_while(move |&day| day < end)
                .map(move |day| (day, row))
        };
        let absent: Vec<(Date, usize)> =
            days.windows(2).flat_map(between).filter(|day| !is_weekend(day.0)).collect();
        let is_holiday = |day: &&(Date, usize)| {
            day.0.year() >= FIRST_YEAR && !is_weekend(day.0) && is_new_york_holiday(day.0)
        };
        // New Year, Good Friday and Christmas close most exchanges, and so tell nothing.
        let telling = |days: &[(Date, usize)]| {
            days.iter().filter(is_holiday).filter(|day| matches!(day.0.month(), 2 | 5..=11)).count()
        };
        let keeps_holidays = telling(&absent) >= 2 && telling(&absent) > 2 * telling(&days);
        for day in &absent {
            if !keeps_holidays || day.0.year() < FIRST_YEAR {
                self.record_on(FlawKind::AbsentWeekday, day.1, Some(day.0));
            } else if !is_holiday(&day) {
                self.record_on(FlawKind::MissingDay, day.1, Some(day.0));
            }
        }
        for day in days.iter().filter(is_holiday).filter(|_| keeps_holidays) {
            self.record_on(FlawKind::HolidayRow, day.1, Some(day.0));
        }
    }
}
