//! Made-up prices, and ways to write them.

use jiff::civil::{Date, date};
use volio::{Dataset, Error, FlawKind, Reader};

/// Date, open, high, low and close.
pub type Row = (Date, [f64; 4]);

/// Bars in whole cents that wander across 1,000, from 1 March 2021.
pub fn bars(count: usize) -> Vec<Row> {
    let mut close = 99_500_i64;
    let bar = |(index, day): (usize, Date)| {
        let wave = |step: usize, size: usize| (index * step % (2 * size + 1)) as i64 - size as i64;
        let open = close + wave(37, 90) + 7;
        close = open + wave(331, 400) + if close < 100_500 { 150 } else { -150 };
        (
            day,
            [
                open,
                open.max(close) + 120 + wave(53, 99),
                open.min(close) - 120 - wave(71, 99),
                close,
            ]
            .map(|cents| cents as f64 / 100.0),
        )
    };
    volcore::weekdays(date(2021, 3, 1), count).into_iter().enumerate().map(bar).collect()
}

pub fn file(header: &str, rows: &[Row], line: impl Fn(Date, [f64; 4]) -> String) -> String {
    rows.iter().fold(header.to_owned(), |text, &(day, prices)| text + &line(day, prices) + "\n")
}

pub fn plain(rows: &[Row]) -> String {
    file("Date,Open,High,Low,Close\n", rows, |day, [o, h, l, c]| {
        format!("{day},{o:.2},{h:.2},{l:.2},{c:.2}")
    })
}

/// Minute bars from 09:30 to 15:59, moved by `shift(day)` minutes, in the form that `line` gives them.
pub fn minutes(
    days: usize,
    shift: impl Fn(usize) -> i64,
    line: impl Fn(jiff::civil::DateTime, [f64; 4]) -> String,
) -> String {
    let prices = bars(390);
    let mut text = String::new();
    for (index, day) in volcore::weekdays(date(2021, 3, 1), days).into_iter().enumerate() {
        for (minute, (_, bar)) in (570 + shift(index)..).zip(&prices) {
            text += &(line(
                day.at(0, 0, 0, 0) + jiff::SignedDuration::from_mins(minute),
                bar.map(|price| price + 9000.0),
            ) + "\n");
        }
    }
    text
}

pub fn read(text: impl AsRef<[u8]>) -> Result<Dataset, Error> {
    Reader::default().read_bytes("prices.csv", text.as_ref())
}

#[track_caller]
pub fn assert_bars(dataset: Result<Dataset, Error>, rows: &[Row], what: &str) {
    let series = dataset.unwrap_or_else(|error| panic!("{what}: {error}")).daily().unwrap();
    let prices =
        series.bars().into_iter().map(|bar| [bar.open(), bar.high(), bar.low(), bar.close()]);
    assert_eq!(series.dates().iter().copied().zip(prices).collect::<Vec<_>>(), rows, "{what}");
}

#[track_caller]
pub fn assert_refused(result: Result<Dataset, Error>, line: Option<usize>, cause: &str) {
    let error = result.map(|dataset| dataset.layout().clone()).expect_err(cause);
    assert!(
        error.problem().line() == line && error.problem().cause().contains(cause),
        "expected {cause:?}: {error}"
    );
}

/// The first line of each stretch with this flaw.
pub fn lines_of(dataset: &Dataset, kind: FlawKind) -> Vec<usize> {
    let flaws = dataset.flaws();
    flaws
        .iter()
        .filter(|flaw| flaw.kind() == kind)
        .flat_map(|flaw| flaw.places())
        .map(|place| *place.lines().start())
        .collect()
}
