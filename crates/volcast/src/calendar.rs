//! The dates on which a market is expected to trade.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday};
use volcore::{DailyMeasures, PeriodsPerYear};

/// The dates that a series is expected to go on with, learnt from those that it has.
///
/// Daily data keep to the weekdays on which they trade, and skip a holiday that they have skipped on
/// its last three occasions, or on both if there were two. A holiday is a date of the year, a
/// weekday such as the fourth Thursday or the last Monday of a month, or a day at a fixed distance
/// from Easter. Christmas and New Year's Day are holidays until the dates show otherwise.
/// Holidays of lunar calendars, and most that move off a weekend, are not foreseen.
#[derive(Clone, Debug)]
pub struct Calendar {
    dates: Vec<Date>,
    step: Step,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    /// Whether it trades on each weekday, from Monday.
    Daily([bool; 7]),
    Weeks(i32),
    Months(i32),
}

fn weekday(date: Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}

/// Easter Sunday, by the Gregorian rule as Meeus gives it.
fn easter(year: i16) -> Option<Date> {
    let [cycle, century, rest] = [year % 19, year / 100, year % 100];
    let moon = (century - (century + 8) / 25 + 1) / 3;
    let epact = (19 * cycle + century - century / 4 - moon + 15) % 30;
    let to_sunday = (32 + 2 * (century % 4) + 2 * (rest / 4) - epact - rest % 4) % 7;
    let days = epact + to_sunday - 7 * ((cycle + 11 * epact + 22 * to_sunday) / 451) + 114;
    Date::new(year, (days / 31) as i8, (days % 31 + 1) as i8).ok()
}

/// The day of another `year` that stands for `date`, by each of the rules that holidays follow.
fn counterparts(date: Date, year: i16) -> [Option<Date>; 4] {
    let month = Date::new(year, date.month(), 1).ok();
    let nth = |nth: i8| month?.nth_weekday_of_month(nth, date.weekday()).ok();
    let from_easter = || {
        let distance = date.since(easter(date.year())?).ok()?;
        easter(year).filter(|_| distance.get_days().abs() <= 60)?.checked_add(distance).ok()
    };
    [
        Date::new(year, date.month(), date.day()).ok(),
        nth((date.day() - 1) / 7 + 1),
        nth(-1).filter(|_| date.day() + 7 > date.days_in_month()),
        from_easter(),
    ]
}

impl Calendar {
    /// The calendar of `days`, with those that were left out. `None` if they have no dates, or
    /// several share one.
    pub fn of(days: &DailyMeasures) -> Option<Self> {
        if days.dates().is_empty() || !days.dates().is_sorted_by(|a, b| a < b) {
            return None;
        }
        let mut dates = days.dates().to_vec();
        dates.extend(days.left_out().iter().flatten());
        dates.sort();
        let recent = &days.dates()[days.len().saturating_sub(260)..];
        let trades = |day: usize| {
            let count = recent.iter().filter(|date| weekday(**date) == day).count();
            count > 0 && 14 * count >= recent.len()
        };
        let step = match PeriodsPerYear::infer(recent).get() {
            52.0 => Step::Weeks(1),
            26.0 => Step::Weeks(2),
            periods @ ..=12.0 => Step::Months((12.0 / periods) as i32),
            _ => Step::Daily(std::array::from_fn(trades)),
        };
        Some(Self { dates, step })
    }

    fn is_holiday(&self, date: Date, weekdays: [bool; 7]) -> bool {
        let (first, last) = (self.dates[0], self.dates[self.dates.len() - 1]);
        let years = (first.year().max(last.year() - 6)..=last.year()).rev();
        let all: Vec<_> = years.map(|year| counterparts(date, year)).collect();
        // Nearly every market that closes at weekends closes on these two days as well.
        let usual =
            weekdays.contains(&false) && [(1, 1), (12, 25)].contains(&(date.month(), date.day()));
        (0..4).any(|rule| {
            let occasions = all.iter().filter_map(|each| each[rule]);
            let known = |day: &Date| (first..=last).contains(day) && weekdays[weekday(*day)];
            let traded = |day: Date| self.dates.binary_search(&day).is_ok();
            let traded: Vec<bool> = occasions.filter(known).take(3).map(traded).collect();
            (traded.len() >= 2 || (usual && rule == 0)) && !traded.contains(&true)
        })
    }

    /// The dates expected after `date`, in order. They end with the year 9999.
    pub fn after(&self, date: Date) -> impl Iterator<Item = Date> + '_ {
        let later = move |count: i32| match self.step {
            Step::Daily(_) => date.checked_add(count.days()).ok(),
            Step::Weeks(weeks) => date.checked_add((count * weeks).weeks()).ok(),
            Step::Months(months) => {
                let day = date.checked_add((count * months).months()).ok()?;
                Some(if date.day() < 25 { day } else { self.month_end(day) })
            }
        };
        (1..).map_while(later).filter(|date| match self.step {
            Step::Daily(weekdays) => weekdays[weekday(*date)] && !self.is_holiday(*date, weekdays),
            _ => true,
        })
    }

    /// The last day of a month, or its last weekday if the series avoids weekends.
    fn month_end(&self, date: Date) -> Date {
        let (last, weekends) = (date.last_of_month(), self.dates.iter().any(|d| weekday(*d) > 4));
        match weekends || weekday(last) <= 4 {
            true => last,
            false => last.nth_weekday(-1, Weekday::Friday).unwrap_or(last),
        }
    }

    /// The dates expected between two that follow each other in a file. A week's or a month's date
    /// may be off by under half a period.
    pub fn missing(&self, from: Date, to: Date) -> impl Iterator<Item = Date> + '_ {
        let slack = match self.step {
            Step::Daily(_) => 0,
            Step::Weeks(weeks) => 7 * weeks / 2,
            Step::Months(months) => 15 * months,
        };
        self.after(from).take_while(move |date| date.saturating_add(slack.days()) < to)
    }
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    fn calendar(dates: Vec<Date>) -> Calendar {
        let columns = [vec![0.01; dates.len()], Vec::new(), Vec::new(), Vec::new()];
        Calendar::of(&DailyMeasures::from_columns(dates, columns, Vec::new())).unwrap()
    }

    #[test]
    fn easter_falls_on_its_published_dates() {
        for day in [date(1961, 4, 2), date(2008, 3, 23), date(2019, 4, 21), date(2038, 4, 25)] {
            assert_eq!(easter(day.year()), Some(day));
        }
    }

    #[test]
    fn each_kind_of_holiday_is_learnt_and_a_single_closure_is_not() {
        // Good Friday, Memorial Day, Independence Day and Thanksgiving, and a day of mourning.
        let closed = [(4, 14), (5, 29), (7, 4), (11, 23)].map(|(m, d)| date(2017, m, d));
        let again = [(3, 30), (5, 28), (7, 4), (11, 22), (12, 5)].map(|(m, d)| date(2018, m, d));
        // It trades on Christmas and New Year's Day.
        let mut dates = volcore::weekdays(date(2017, 1, 2), 521);
        dates.retain(|day| !closed.contains(day) && !again.contains(day));
        let expected: Vec<Date> =
            calendar(dates).missing(date(2018, 12, 31), date(2020, 1, 1)).collect();
        let mut skipped = volcore::weekdays(date(2019, 1, 1), 261);
        skipped.retain(|day| !expected.contains(day));
        assert_eq!(skipped, [(4, 19), (5, 27), (7, 4), (11, 28)].map(|(m, d)| date(2019, m, d)));
    }

    #[test]
    fn coins_weeks_and_months_go_on_in_their_own_steps() {
        let next = |dates: Vec<Date>| {
            let last = dates[dates.len() - 1];
            calendar(dates).after(last).take(2).collect::<Vec<_>>()
        };
        let every = |step: jiff::Span, count| date(2024, 1, 5).series(step).take(count);
        assert_eq!(next(every(1.day(), 64).collect()), [date(2024, 3, 9), date(2024, 3, 10)]);
        assert_eq!(next(every(1.week(), 9).collect()), [date(2024, 3, 8), date(2024, 3, 15)]);
        let ends = every(1.month(), 14).map(Date::last_of_month).collect();
        assert_eq!(next(ends), [date(2025, 3, 31), date(2025, 4, 30)]);
    }
}
