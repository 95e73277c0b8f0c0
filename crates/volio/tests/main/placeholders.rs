//! Rows that stand for no price, and adjustments that a file carries or lacks.

use jiff::ToSpan;
use jiff::civil::Weekday;
use volio::{Aspect, FlawKind};

use crate::common::{assert_bars, assert_refused, bars, file, lines_of, plain, read};

const HEADER: &str = "Date,Open,High,Low,Close\n";

#[test]
fn filled_in_weekends_are_left_out() {
    let rows = bars(100);
    let text = file(HEADER, &rows, |day, [o, h, l, c]| {
        let days = if day.weekday() == Weekday::Friday { 3 } else { 1 };
        let copies = day.series(1.day()).take(days).map(|day| format!("{day},{o},{h},{l},{c}"));
        copies.collect::<Vec<_>>().join("\n")
    });
    assert_bars(read(&text), &rows, "filled");
    let data = read(&text).unwrap();
    assert_eq!((data.skipped(), data.periods_per_year().get()), (40, 252.0));
    assert_eq!(lines_of(&data, FlawKind::FilledDay)[..2], [7, 14]);
}

#[test]
fn a_bar_of_zeros_is_a_suspension_and_a_zero_close_alone_is_an_error() {
    let mut rows = bars(30);
    let mut spoilt = rows.clone();
    spoilt[9].1 = [0.0; 4];
    rows.remove(9);
    assert_bars(read(plain(&spoilt)), &rows, "suspended");
    assert_eq!(lines_of(&read(plain(&spoilt)).unwrap(), FlawKind::Suspended), [11]);
    spoilt[9].1 = [1.0, 2.0, 1.0, 0.0];
    assert_refused(read(plain(&spoilt)), Some(11), "no log return");
}

#[test]
fn a_line_for_a_split_is_no_price_and_other_words_are_an_error() {
    let rows = bars(30);
    let with = |line: &str| {
        plain(&rows).replace("2021-03-10,", &format!("2021-03-10,{line}\n2021-03-10,"))
    };
    assert_bars(read(with("4:1 Stock Splits,,,")), &rows, "in the open");
    assert_bars(read(with(",,,0.2 Dividend")), &rows, "in the close");
    assert_refused(read(with(",,,unknown")), Some(9), "not a finite number");
}

#[test]
fn codes_and_letters_are_no_returns() {
    let cells = ["0.01", "-66", "B", "0.02", "-999", "-0.03", "0.01", "-0.01"];
    let rows = bars(8).into_iter().zip(cells).map(|((day, _), cell)| format!("{day},{cell}\n"));
    let data = read(format!("date,RET\n{}", rows.collect::<String>())).unwrap();
    assert_eq!(data.returns().unwrap(), [0.01, 0.02, -0.03, 0.01, -0.01]);
    assert_eq!(lines_of(&data, FlawKind::MissingCode), [3, 6]);
    assert_eq!(lines_of(&data, FlawKind::NoPrice), [4]);
}

#[test]
fn a_factor_undoes_a_split_and_an_adjusted_crash_is_none() {
    let rows = bars(80);
    let halved = |header: &str, before: f64| {
        file(header, &rows, |day, [.., c]| match day < rows[50].0 {
            true => format!("{day},{},{before}", 2.0 * c),
            false => format!("{day},{c},1"),
        })
    };
    for text in [halved("date,close,adj_factor\n", 0.5), halved("date,prc,cfacpr\n", 2.0)] {
        let data = read(text).unwrap();
        assert_eq!(
            data.daily().unwrap().closes(),
            rows.iter().map(|row| row.1[3]).collect::<Vec<_>>()
        );
    }
    let splits = |header: &str| lines_of(&read(halved(header, 1.0)).unwrap(), FlawKind::Split);
    assert_eq!(splits("date,close,volume\n"), [52]);
    assert!(splits("date,adj close,volume\n").is_empty());
}

#[test]
fn a_split_shows_in_the_open_when_the_close_hides_it() {
    let mut rows = bars(80);
    rows[..50].iter_mut().for_each(|row| row.1 = row.1.map(|price| 3.0 * price));
    rows[50..].iter_mut().for_each(|row| row.1 = row.1.map(|price| 1.2 * price));
    rows[50].1[0] /= 1.2;
    rows[50].1[2] = rows[50].1[0];
    assert_eq!(lines_of(&read(plain(&rows)).unwrap(), FlawKind::Split), [52]);
}

#[test]
fn a_change_of_contract_is_told() {
    let text = file("Date,Settle,Delivery Month\n", &bars(60), |day, [.., c]| {
        format!("{day},{c},CL{}", day.month())
    });
    let warnings = read(text).unwrap().warnings(&[Aspect::Closes]);
    assert!(warnings[0].contains("changes on 2 of the rows, first on line 25"), "{warnings:?}");
}

#[test]
fn a_close_beyond_its_low_by_rounding_keeps_its_range() {
    let range = |close: &str| {
        let text = format!("{HEADER}2021-03-01,11,12,10,{close}\n2021-03-02,11,12,10,11\n");
        read(text).unwrap().daily().unwrap().high_low(0)
    };
    assert_eq!(range("9.999999"), Some((12.0, 9.999999)));
    assert_eq!(range("9.99"), None);
}
