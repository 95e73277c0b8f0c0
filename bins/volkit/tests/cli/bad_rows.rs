//! One bad row must not rule a result in silence.

use serde_json::Value;

use crate::{assert_inside_intervals, json, number, stdout, volkit, warns};

/// Simulated bars, with `change` applied to each row's open, high, low and close.
fn bars(flags: &str, mut change: impl FnMut(usize, &mut [f64])) -> String {
    let text =
        stdout(&mut volkit(&format!("simulate exp-ou --fast-days 20 --fast-nu 0.4 {flags}")));
    let row = |(row, line): (usize, &str)| {
        let cells: Vec<&str> = line.split(',').collect();
        let mut prices: Vec<f64> = cells[1..5].iter().map(|cell| cell.parse().unwrap()).collect();
        change(row, &mut prices);
        format!("{},{},{},{},{}\n", cells[0], prices[0], prices[1], prices[2], prices[3])
    };
    "date,open,high,low,close\n".to_owned()
        + &text.lines().skip(1).enumerate().map(row).collect::<String>()
}

/// A slip of the decimal point in the high and the close of one row.
fn typo(at: usize) -> impl Fn(usize, &mut [f64]) {
    move |row, prices| {
        if row == at {
            (prices[1], prices[3]) = (10.0 * prices[3], 10.0 * prices[3]);
        }
    }
}

fn run(command: &str, text: &str) -> Value {
    let found = json(volkit(command).arg("-").write_stdin(text));
    assert_inside_intervals(&found);
    found
}

#[test]
fn an_old_split_leaves_the_forecast_where_it_was() {
    let split = |row: usize, prices: &mut [f64]| {
        prices.iter_mut().filter(|_| row < 300).for_each(|price| *price *= 4.0)
    };
    let [clean, split] = [bars("--days 1000", |_, _| {}), bars("--days 1000", split)]
        .map(|text| run("forecast", &text));
    let next = |found: &Value| number(&found["result"]["forecasts"][0]["volatility"]);
    assert!((next(&split) / next(&clean) - 1.0).abs() < 0.15, "{} {}", next(&split), next(&clean));
    assert!(warns(&split, "likely split") && !warns(&clean, "likely split"));
    assert!(split["finding"].as_str().unwrap().contains("95% prediction interval"));
}

#[test]
fn every_daily_analysis_names_a_mistyped_price_and_says_if_it_hangs_on_it() {
    let (clean, wrong) = (bars("--days 1000", |_, _| {}), bars("--days 1000", typo(500)));
    let date = &wrong.lines().nth(501).unwrap()[..10];
    for (command, hangs) in [
        ("describe", true),
        ("estimate", true),
        ("scaling", true),
        ("scaling --method whittle --of abs-returns", true),
        ("variogram --of volatility", true),
        ("spectrum --of volatility", true),
        ("distribution --law normal", true),
        ("forecast --model garch", true),
        ("variogram", false),
        ("timescale", false),
    ] {
        let (before, after) = (run(command, &clean), run(command, &wrong));
        assert!(
            !warns(&before, "spike") && !warns(&before, "one row"),
            "{command}: {}",
            before["warnings"]
        );
        assert!(warns(&after, "1 spike"), "{command}");
        assert_eq!(
            warns(&after, &format!("hangs on one row: without {date}")),
            hangs,
            "{command}: {}",
            after["warnings"]
        );
    }
}

#[test]
fn every_intraday_analysis_names_a_mistyped_price_and_a_frozen_feed() {
    const FLAGS: &str = "--days 100 --bars-per-day 78";
    let wrong = bars(FLAGS, typo(4000));
    for command in ["realized", "signature", "profile --method std-dev", "describe --every 5m"] {
        let found = run(command, &wrong);
        assert!(
            warns(&found, "1 spike") && warns(&found, "hangs on one row"),
            "{command}: {}",
            found["warnings"]
        );
    }
    let mut last = 0.0;
    let frozen =
        bars(FLAGS, |row, prices| if row < 70 * 78 { last = prices[3] } else { prices.fill(last) });
    for command in
        ["estimate", "describe", "realized", "jumps", "profile", "timescale", "scaling", "forecast"]
    {
        assert!(
            warns(&run(command, &frozen), "30 days on which the price never changes"),
            "{command}"
        );
    }
}

#[test]
fn a_column_of_returns_or_variances_is_searched_too() {
    let column = |heading: &str, wild: f64| {
        let value = |row: i32| match row {
            100 => wild,
            200..206 => 1e-4,
            _ => 1e-4 * (1.5 + f64::from(row).sin()),
        };
        (0..300).fold(format!("{heading}\n"), |text, row| text + &format!("{}\n", value(row)))
    };
    for (kind, wild) in [("returns", -0.01), ("variance", 1.0)] {
        let found = run(&format!("variogram --kind {kind}"), &column(kind, wild));
        assert!(
            warns(&found, "1 value far larger than any other near it, kept: line 102"),
            "{}",
            found["warnings"]
        );
        assert!(warns(&found, "6 values in a run"));
    }
}

#[test]
fn a_finding_does_not_set_a_law_against_itself_or_call_short_memory_rough() {
    let text = bars("--days 150 --bars-per-day 390", |_, _| {});
    let laws = run("distribution --law log-normal,log-stable", &text);
    assert!(!laws["finding"].as_str().unwrap().contains("clearly ahead"), "{}", laws["finding"]);
    for method in ["dfa", "mfdfa", "roughness"] {
        let found = run(
            &format!("scaling --method {method} --resamples 39"),
            &stdout(&mut volkit(
                "simulate exp-ou --days 150 --bars-per-day 390 --fast-days 0.5 --slow-days 20 --slow-nu 0.3",
            )),
        );
        assert!(
            found["finding"].as_str().unwrap().contains("short-memory model"),
            "{}",
            found["finding"]
        );
    }
}
