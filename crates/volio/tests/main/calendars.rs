//! The length of a year, the unit, and hours that are not what they seem.

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};
use volio::{Aspect, Dataset, FlawKind, Kind, Reader, Unit};

use crate::common::{lines_of, minutes, read};

fn days(count: usize, open: impl Fn(Date) -> bool) -> Vec<Date> {
    date(2015, 1, 5).series(1.day()).filter(|day| open(*day)).take(count).collect()
}

fn closes(dates: &[Date]) -> String {
    let row = |(row, day): (usize, &Date)| format!("{day},{}\n", 100 + row % 2);
    dates.iter().enumerate().map(row).fold("Date,Close\n".to_owned(), |text, row| text + &row)
}

fn warns(data: &Dataset, text: &str) -> bool {
    data.warnings(&[Aspect::Closes, Aspect::Clock]).iter().any(|warning| warning.contains(text))
}

#[test]
fn a_year_has_the_rows_that_the_file_has() {
    use Weekday::{Friday, Monday, Saturday, Sunday, Wednesday};
    let year = |open: &dyn Fn(Date) -> bool| {
        read(closes(&days(600, open))).unwrap().periods_per_year().get()
    };
    assert_eq!(year(&|day| day.weekday() != Sunday), 313.0);
    assert_eq!(year(&|day| ![Friday, Saturday].contains(&day.weekday())), 252.0);
    assert_eq!(year(&|day| [Monday, Wednesday, Friday].contains(&day.weekday())), 157.0);
    assert_eq!(year(&|_| true), 365.0);
    // Half a year of suspension does not shorten the year.
    assert_eq!(
        year(&|day| ![Saturday, Sunday].contains(&day.weekday())
            && (day.year(), day.month() / 7) != (2015, 1)),
        252.0
    );
}

#[test]
fn months_quarters_and_years_are_dates() {
    let year = |header: &str, label: &dyn Fn(usize) -> String| {
        let rows = (0..24).map(|row| format!("{},{}.5\n", label(row), 100 + row % 3));
        read(format!("{header},Close\n{}", rows.collect::<String>()))
            .unwrap()
            .periods_per_year()
            .get()
    };
    assert_eq!(year("Year,Month", &|row| format!("{},{}", 1990 + row / 12, 1 + row % 12)), 12.0);
    assert_eq!(year("Period", &|row| format!("{}m{}", 1990 + row / 12, 1 + row % 12)), 12.0);
    assert_eq!(year("Period", &|row| format!("{}-Q{}", 1990 + row / 4, 1 + row % 4)), 4.0);
    assert_eq!(year("Year", &|row| format!("{}", 1990 + row)), 1.0);
}

#[test]
fn monthly_rows_before_weekly_ones_are_a_change_of_spacing() {
    let dates = days(200, |day| {
        if day.year() < 2017 { day.day() == 1 } else { day.weekday() == Weekday::Friday }
    });
    assert_eq!(lines_of(&read(closes(&dates)).unwrap(), FlawKind::SpacingChange), [3]);
    assert!(lines_of(&read(closes(&dates[30..])).unwrap(), FlawKind::SpacingChange).is_empty());
}

#[test]
fn midnights_in_tokyo_ask_for_their_zone() {
    let row = |(row, day): (usize, Date)| {
        format!("{},{}\n", day.in_tz("Asia/Tokyo").unwrap().timestamp().as_second(), 100 + row % 2)
    };
    let rows: String =
        volcore::weekdays(date(2020, 1, 6), 30).into_iter().enumerate().map(row).collect();
    let text = format!("time,close\n{rows}");
    assert!(warns(&read(&text).unwrap(), "--tz"));
    let zoned = Reader::default().tz(volcore::time_zone("Asia/Tokyo").unwrap());
    assert!(!warns(&zoned.read_bytes("a.csv", text.as_bytes()).unwrap(), "--tz"));
}

#[test]
fn a_unit_is_given_stated_or_doubted() {
    let file = |heading: &str, cell: &str| {
        days(20, |_| true)
            .iter()
            .fold(format!("Date,{heading}\n"), |text, day| format!("{text}{day},{cell}\n"))
    };
    let first = |reader: Reader, text: String| {
        let data = reader.read_bytes("a.csv", text.as_bytes()).unwrap();
        (data.column().unwrap().values()[0], warns(&data, "--unit percent"))
    };
    let [returns, variances] =
        [Kind::Returns, Kind::Variance].map(|kind| Reader::default().kind(kind));
    assert_eq!(first(returns.clone().column("2"), file("ret_pct", "1.5")), (0.015, false));
    assert_eq!(first(returns.clone(), file("Return in %", "1.5%")), (0.015, false));
    assert_eq!(
        first(returns.clone().unit(Unit::Fraction), file("Return (%)", "0.01")),
        (0.01, false)
    );
    assert_eq!(first(returns, file("Return", "1.5")), (1.5, true));
    assert_eq!(first(variances.clone(), file("RV", "0.5")), (0.5, true));
    assert_eq!(first(variances.unit(Unit::Percent), file("RV", "0.5")), (0.5e-4, false));
    let prices =
        Reader::default().unit(Unit::Percent).read_bytes("a.csv", file("Close", "5").as_bytes());
    assert!(prices.unwrap_err().to_string().contains("--unit is for returns"));
}

#[test]
fn a_short_daily_break_is_no_trading_and_a_thin_afternoon_is_told() {
    let text = minutes(
        6,
        |_| 0,
        |time, [.., close]| {
            let thin = time.day() == 3 && time.hour() >= 13 && time.minute() % 10 != 9;
            let pause = time.hour() == 11 && time.minute() < 20;
            if thin || pause { String::new() } else { format!("{time},{close}") }
        },
    );
    let data = read(format!("Time,Close\n{text}")).unwrap();
    assert_eq!(data.session().unwrap().to_string(), "09:30-11:00,11:20-16:00");
    assert_eq!(lines_of(&data, FlawKind::ThinClose).len(), 1);
}
