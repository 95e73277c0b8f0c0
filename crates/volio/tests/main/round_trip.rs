//! One simulated series, written in random combinations of calendar, unit and layout.

use jiff::civil::{Date, date};
use volio::{Aspect, Dataset, Kind, Reader, Unit};
use volnum::stats;

const VOLATILITY: f64 = 0.2;

/// A case's choices, each of which follows from its number.
struct Draws(u64);

impl Draws {
    fn next(&mut self) -> u64 {
        self.0 = volnum::derive_seed(self.0, "round trip");
        self.0 >> 11
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.next() as usize % choices.len()]
    }
}

/// The dates, and how many of them make a year.
fn calendar(draws: &mut Draws) -> (Vec<Date>, f64) {
    type IsOpen = fn(Date, i8) -> bool;
    let calendars: [(IsOpen, f64); 8] = [
        (|_, _| true, 365.0),
        (|_, weekday| weekday != 6, 313.0),
        (|_, weekday| weekday != 7, 313.0),
        (|day, weekday| weekday < 6 && day.day_of_year() % 29 != 0, 252.0),
        (|day, weekday| !matches!(weekday, 5 | 6) && day.day_of_year() % 29 != 0, 252.0),
        (|_, weekday| matches!(weekday, 2 | 5), 104.4),
        (|_, weekday| weekday == 5, 52.0),
        (|day, _| day == day.last_of_month(), 12.0),
    ];
    let (trades, year) = draws.one_of(&calendars);
    let days = date(1995, 1, 2).series(jiff::ToSpan::day(1));
    let open = days.filter(|day| trades(*day, day.weekday().to_monday_one_offset()));
    (open.take(400).collect(), year)
}

/// Simulated returns, whose root mean square is exactly [`VOLATILITY`] a year.
fn returns(count: usize, year: f64) -> Vec<f64> {
    let mut draws = Draws(0);
    let mut uniform = || draws.next() as f64 / (1_u64 << 53) as f64 - 0.5;
    let shocks: Vec<f64> = (0..count).map(|_| uniform() + uniform() + uniform()).collect();
    let scale =
        VOLATILITY / (year * shocks.iter().map(|x| x * x).sum::<f64>() / count as f64).sqrt();
    shocks.iter().map(|shock| shock * scale).collect()
}

/// The heading, the values, the settings that they need, and whether their unit is left unsaid.
fn column(draws: &mut Draws, returns: &[f64]) -> (&'static str, Vec<f64>, Reader, bool) {
    let scaled =
        |factor: f64, power: i32| returns.iter().map(|r| (factor * r).powi(power)).collect();
    let (plain, percent) = (Reader::default(), Reader::default().unit(Unit::Percent));
    match draws.next() % 9 {
        0 => ("Close", volcore::compound(80.0, &returns[1..]), plain, false),
        1 => ("Schlusskurs", volcore::compound(12_000.0, &returns[1..]), plain, false),
        2 => ("Return", scaled(1.0, 1), plain, false),
        3 => ("Return (%)", scaled(100.0, 1), plain, false),
        4 => ("Momentum", scaled(100.0, 1), percent.kind(Kind::Returns), false),
        5 => ("Variance", scaled(1.0, 2), plain, false),
        6 => ("RV", scaled(100.0, 2), percent, false),
        7 => ("Return", scaled(100.0, 1), plain, true),
        _ => ("RV", scaled(100.0, 2), plain, true),
    }
}

/// The file, and the symbol that must be asked for.
fn written(
    draws: &mut Draws,
    dates: &[Date],
    heading: &str,
    values: &[f64],
) -> (String, Option<&'static str>) {
    let (separator, mark) =
        draws.one_of(&[(",", "."), (";", ","), (";", "."), ("\t", "."), ("\t", ",")]);
    let format = draws.one_of(&["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%Y%m%d", "%d-%b-%Y"]);
    let [is_long, is_reversed, is_quoted, has_title, has_footer] =
        [(); 5].map(|()| draws.one_of(&[true, false, false]));
    let quote = if is_quoted { "\"" } else { "" };
    let line = |cells: [&str; 3]| {
        let kept = cells.iter().enumerate().filter(|(index, _)| is_long || *index != 1);
        kept.map(|(_, cell)| format!("{quote}{cell}{quote}")).collect::<Vec<_>>().join(separator)
    };
    let mut lines = Vec::new();
    for (day, value) in dates.iter().zip(values) {
        for (symbol, factor) in
            [("XMPL", 1.0), ("TWIN", 3.0)].into_iter().take(1 + usize::from(is_long))
        {
            let number = format!("{:.10}", factor * value).replace('.', mark);
            lines.push(line([&day.strftime(format).to_string(), symbol, &number]));
        }
    }
    if is_reversed {
        lines.reverse();
    }
    lines.insert(0, line(["Date", "Ticker", heading]));
    if has_title {
        lines.splice(0..0, ["Simulated history".to_owned(), String::new()]);
    }
    lines.extend(has_footer.then(|| "Source: a simulation".to_owned()));
    let end = draws.one_of(&["\n", "\r\n"]);
    (lines.join(end) + end, is_long.then_some("XMPL"))
}

fn volatility(data: &Dataset) -> f64 {
    let variances = data.returns().map_or_else(
        |_| data.column().unwrap().values().to_vec(),
        |returns| returns.iter().map(|r| r * r).collect(),
    );
    (stats::mean(&variances) * data.periods_per_year().get()).sqrt()
}

#[test]
fn any_calendar_unit_and_layout_gives_the_volatility_back_or_names_the_unit() {
    for case in 1..=500 {
        let mut draws = Draws(case);
        let (dates, year) = calendar(&mut draws);
        let (heading, values, reader, is_unsaid) = column(&mut draws, &returns(dates.len(), year));
        let (text, symbol) = written(&mut draws, &dates, heading, &values);
        let start = format!("case {case}, {year} a year: {}", &text[..120]);
        let read = symbol
            .into_iter()
            .fold(reader, Reader::symbol)
            .read_bytes("series.csv", text.as_bytes());
        match read {
            Ok(data) => {
                let asks_for_unit =
                    data.warnings(&[Aspect::Closes]).concat().contains("--unit percent");
                assert_eq!(asks_for_unit, is_unsaid, "{start}");
                let found = volatility(&data);
                assert!(is_unsaid || (found / VOLATILITY - 1.0).abs() < 0.01, "{found} in {start}");
            }
            Err(error) => {
                assert!(is_unsaid && format!("{error:?}").contains("--unit"), "{error} in {start}")
            }
        }
    }
}
