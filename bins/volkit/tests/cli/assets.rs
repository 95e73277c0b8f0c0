//! `covariance` and `portfolio`, on simulated files.

use serde_json::Value;

use crate::{Desk, assert_same, fixture, json, number, numbers, refusal, volkit, warns};

fn matrix(found: &Value) -> Vec<f64> {
    let rows = found["result"]["covariance"].as_array().unwrap();
    rows.iter().flat_map(|row| row.as_array().unwrap()).map(number).collect()
}

/// The panel as a long file, a wide one, and a file for each asset.
fn desk() -> Desk {
    let (desk, long) = (Desk::new(), fixture("panel.csv"));
    let rows: Vec<Vec<&str>> = long.lines().skip(1).map(|row| row.split(',').collect()).collect();
    let of = |symbol: &'static str| rows.iter().filter(move |row| row[1] == symbol);
    let close = |symbol, date| of(symbol).find(|row| row[0] == date).map_or("", |row| row[2]);
    let wide = of("CALM").map(|row| {
        format!("{},{},{},{}\n", row[0], row[2], close("LATE", row[0]), close("WILD", row[0]))
    });
    desk.write("wide.csv", &("date,CALM,LATE,WILD\n".to_owned() + &wide.collect::<String>()));
    for symbol in ["CALM", "LATE", "WILD"] {
        let own: String = of(symbol).map(|row| format!("{},{}\n", row[0], row[2])).collect();
        desk.write(&format!("{symbol}.csv"), &format!("date,close\n{own}"));
    }
    desk.write("long.csv", &long);
    desk
}

#[test]
fn every_layout_and_number_of_threads_gives_one_matrix() {
    let desk = desk();
    let expected = desk.json("covariance long.csv --threads 1");
    assert_eq!(expected["result"]["symbols"], serde_json::json!(["CALM", "LATE", "WILD"]));
    assert!(warns(&expected, "simulated"));
    for files in ["long.csv --threads 3", "wide.csv", "CALM.csv LATE.csv WILD.csv"] {
        assert_eq!(
            matrix(&desk.json(&format!("covariance {files}"))),
            matrix(&expected),
            "{files}"
        );
    }
    let mut turned =
        matrix(&desk.json("covariance wide.csv --symbol WILD --symbol LATE --symbol CALM"));
    turned.reverse();
    assert_eq!(turned, matrix(&expected));
}

#[test]
fn a_portfolios_volatility_is_that_of_the_matrix() {
    let desk = desk();
    desk.write("weights.csv", "symbol,weight\nWILD,-20%\nCALM,120%\n");
    let found = &desk.json("portfolio wide.csv --weights weights.csv --horizon 5")["result"];
    let matrix = matrix(&desk.json("covariance wide.csv --horizon 5"));
    let variance = 1.44 * matrix[0] - 0.48 * matrix[2] + 0.04 * matrix[8];
    let parts: f64 = numbers(&found["contributions"], "volatility").iter().sum();
    assert_same(&[number(&found["volatility"]), parts], &[(252.0 * variance).sqrt(); 2]);
}

#[test]
fn a_saved_model_goes_on_from_new_days() {
    let desk = desk();
    let wide = desk.read("wide.csv");
    desk.rows("old.csv", &wide, 0..700);
    desk.rows("new.csv", &wide, 700..750);
    desk.rows("late.csv", &wide, 705..750);
    desk.json("portfolio old.csv --model ewma --save model.json");
    let found = desk.json("covariance new.csv --fitted model.json");
    assert_same(&matrix(&found), &matrix(&desk.json("covariance wide.csv --model ewma")));
    assert!(desk.refusal("covariance late.csv --fitted model.json").contains("leave out"));
}

#[test]
fn version_1_of_the_saved_model_opens() {
    let found = json(&mut volkit(
        "covariance fixtures/panel.csv --fitted fixtures/formats/covariance-v1.json",
    ));
    let saved: Value = serde_json::from_str(&fixture("formats/covariance-v1.json")).unwrap();
    assert_eq!(found["result"]["fitted_on"], saved["fitted_on"]);
    assert_eq!(found["result"]["parameters"]["a"]["value"], saved["model"]["dcc"]["a"]);
    assert_eq!(found["result"]["days"], 749);
}

#[test]
fn assets_that_end_or_go_stale_are_named() {
    let desk = desk();
    desk.rows("GONE.csv", &desk.read("WILD.csv"), 0..600);
    let frozen = |(row, line): (usize, &str)| {
        if row > 700 { format!("{},100\n", &line[..10]) } else { format!("{line}\n") }
    };
    desk.write(
        "FROZEN.csv",
        &desk.read("CALM.csv").lines().enumerate().map(frozen).collect::<String>(),
    );
    let found = desk.json("covariance FROZEN.csv GONE.csv LATE.csv");
    assert_eq!(found["result"]["left_out"], serde_json::json!(["GONE"]));
    assert!(
        warns(&found, "have ended: GONE") && warns(&found, "FROZEN (40)"),
        "{}",
        found["warnings"]
    );
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let desk = desk();
    desk.write("unknown.csv", "symbol,weight\nCALM,0.5\nNONE,0.5\n");
    desk.write("twice.csv", "symbol,weight\nCALM,0.5\ncalm,0.5\n");
    desk.write("same.csv", &desk.read("wide.csv").replacen("LATE", "CALM", 1));
    desk.rows("early.csv", &desk.read("WILD.csv"), 0..150);
    let row = |day| format!("2020-01-0{day}{}\n", ",1.5".repeat(1001));
    let names: String = (0..1001).map(|asset| format!(",S{asset}")).collect();
    desk.write("many.csv", &format!("date{names}\n{}{}", row(2), row(3)));
    for (arguments, cause) in [
        (
            "portfolio wide.csv --weights unknown.csv",
            "unknown.csv, line 3: there is a weight for \"NONE\"",
        ),
        (
            "portfolio wide.csv --weights twice.csv",
            "twice.csv, line 3: the symbol \"calm\" is repeated",
        ),
        ("covariance same.csv", "same.csv: the symbol \"CALM\" is repeated"),
        ("covariance wide.csv CALM.csv", "the symbol \"CALM\" is repeated"),
        ("covariance early.csv LATE.csv", "no common dates"),
        ("covariance many.csv", "1001 assets, over the limit of 1000"),
        ("covariance wide.csv --realized", "needs intraday prices"),
    ] {
        let message = desk.refusal(arguments);
        assert!(message.contains(cause), "{message}");
    }
    for flags in ["--horizon 0", "--model dcc --half-life 9", "--backtest --save model.json"] {
        refusal(&mut desk.volkit(&format!("covariance wide.csv {flags}")), 2);
    }
}

#[test]
fn realized_correlation_covers_the_truth_where_plain_products_read_low() {
    let found = &json(&mut volkit("covariance fixtures/ticks.csv --realized"))["result"];
    let correlation = &found["pairs"][0]["correlation"];
    assert!(
        (number(&correlation["low"])..number(&correlation["high"])).contains(&0.7),
        "{correlation}"
    );
    assert!(number(&found["signature"][0]["correlation"][0][1]) < 0.2);
}
