//! `variogram`, `spectrum` and `timescale`.

use serde_json::Value;
use volsim::{ExpOu, Grid, Model};

use crate::{json, real_prices, refusal, root, volkit};

const SERIES: &str = "fixtures/reference/series.csv --raw";

fn expected() -> Value {
    serde_json::from_slice(
        &std::fs::read(root().join("fixtures/reference/series-expected.json")).unwrap(),
    )
    .unwrap()
}

fn close(found: &Value, expected: &Value) -> bool {
    (found.as_f64().unwrap() / expected.as_f64().unwrap() - 1.0).abs() < 1e-10
}

/// Five-minute prices from 10:00 to 16:00, with a halt of two hours on every tenth day.
fn five_minutes(model: &ExpOu, days: usize) -> String {
    let path = model.simulate(Grid::days(days, 72), &mut volnum::stream(1, 0)).unwrap();
    let (mut text, mut price) = ("datetime,close\n".to_owned(), 100.0_f64);
    let dates = volcore::weekdays("2021-01-04".parse().unwrap(), days);
    for (day, (date, returns)) in dates.iter().zip(path.log_returns().chunks(72)).enumerate() {
        for (slot, r) in std::iter::once(&0.0).chain(returns).enumerate() {
            price *= if day % 10 == 0 && (25..=48).contains(&slot) { 1.0 } else { r.exp() };
            text += &format!("{date} {}:{:02},{price}\n", 10 + slot / 12, 5 * (slot % 12));
        }
    }
    text
}

fn timescale(flags: &str, prices: &str) -> assert_cmd::Command {
    let mut command = volkit(&format!("timescale - --session 10:00-16:00 --stamp end {flags}"));
    command.write_stdin(prices);
    command
}

#[test]
fn a_raw_column_gives_the_reference_variogram_and_spectrum() {
    let (expected, found) =
        (expected(), json(&mut volkit(&format!("variogram {SERIES} --max-lag 10"))));
    assert_eq!(
        (&found["result"]["lags"][9], &expected["variogram"]["lags"][4]),
        (&10.into(), &10.into())
    );
    assert!(close(&found["result"]["values"][9], &expected["variogram"]["values"][4]));
    let found = json(&mut volkit(&format!("spectrum {SERIES} --segment 512")));
    assert_eq!(found["result"]["frequencies"], expected["welch"]["frequency"]);
    assert!((0..257).all(|k| close(&found["result"]["power"][k], &expected["welch"]["psd"][k])));
}

#[test]
fn the_series_used_is_named() {
    for command in ["variogram", "spectrum"] {
        let found = json(&mut volkit(&format!("{command} fixtures/reference/bars.csv")));
        assert_eq!(found["result"]["series"], "the logarithm of daily Parkinson volatility");
    }
}

#[test]
fn a_known_time_scale_is_found_through_halts() {
    let prices = five_minutes(&ExpOu::default().volatility(0.2), 300);
    let found = json(&mut timescale("", &prices));
    let days = |end: &str| found["result"]["fast_days"][end].as_f64().unwrap();
    assert!(days("low") < 1.5 && 1.5 < days("high") && days("high") < 3.0, "{found}");
    assert!(found["result"]["slow_days"].is_null());
    assert_eq!(found["result"]["flat_blocks"], 120);
    assert!(
        found["warnings"]
            .to_string()
            .contains("left out 120 blocks in which the price hardly moved")
    );
    for method in ["variogram", "spectrum"] {
        let found = json(&mut timescale(&format!("--method {method}"), &prices));
        assert!(found["result"]["fast_days"]["std_error"].as_f64().unwrap() > 0.0);
        assert!(found["result"]["zero_returns"].as_u64().unwrap() >= 30 * 23);
    }
}

#[test]
fn more_factors_leave_the_fast_and_the_slow_one_as_they_were() {
    let prices = five_minutes(&ExpOu::default().fast(0.3, 0.3).slow(10.0, 0.3), 400);
    let [two, four] =
        ["", "--factors 4 --near 10"].map(|flags| json(&mut timescale(flags, &prices)));
    let (warnings, two, four) = (four["warnings"].to_string(), &two["result"], &four["result"]);
    assert!(two["factors"][1]["days"] == two["slow_days"] && two["slow_days"] == four["slow_days"]);
    let days: Vec<f64> = four["factors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|each| crate::number(&each["days"]["value"]))
        .collect();
    assert!(days.len() == 4 && days.is_sorted() && warnings.contains("do not support 4 factors"));
    let aic = |place: usize| crate::number(&two["models"][place]["aic"]);
    assert!(two["models"][4]["model"] == "power-law" && aic(1) < aic(0) - 9.0 && aic(1) < aic(3));
    assert!(two["near"].is_null() && four["near"]["p_value"].is_number());
}

#[test]
fn constant_volatility_has_no_time_scale() {
    let found = json(&mut timescale("", &five_minutes(&ExpOu::default().fast(1.0, 0.0), 60)));
    assert!(found["result"]["fast_days"].is_null());
    assert!(found["warnings"].to_string().contains("no clustering"));
}

#[test]
fn refusals_say_what_is_needed() {
    let week = five_minutes(&ExpOu::default(), 5);
    assert!(refusal(&mut timescale("", &week), 1).contains("need at least 20"));
    let daily = "timescale fixtures/reference/bars.csv";
    assert!(
        refusal(&mut volkit(&format!("{daily} --method variogram")), 1)
            .contains("--method whittle")
    );
    assert!(refusal(&mut volkit(&format!("{daily} --factors 5")), 2).contains("from 1 to 4"));
    assert!(
        refusal(&mut volkit(&format!("variogram {SERIES} --max-lag 5000")), 1)
            .contains("need at least 5001")
    );
    refusal(&mut volkit(&format!("spectrum {SERIES} --segment 0")), 2);
    refusal(&mut volkit(&format!("spectrum {SERIES} --segment 64 --max-lag 64")), 2);
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_variogram_gives_the_studys_time_scale() {
    let mut command = volkit("timescale --session 09:30-16:00 --method variogram");
    let found = json(command.arg(real_prices("spx_1min_2018.csv.gz")));
    let days = crate::number(&found["result"]["fast_days"]["value"]);
    let study =
        root().join("bins/sp500-timescale/src/snapshots/sp500_timescale__tests__real_prices.snap");
    let study = std::fs::read_to_string(study).unwrap();
    assert!(study.contains(&format!("\nvariogram,{days:.3},")), "{days}");
    assert!(found["warnings"].to_string().contains("days without a whole session"));
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_factors_fit_a_currency_a_coin_and_a_market_with_a_lunch_break() {
    for file in [
        "multi_1min_2018/eurusd_1min_2018.csv.gz",
        "crypto_5min_2024/btcusdt_5min.csv.gz",
        "sse_1min_2015_2019.csv.gz",
    ] {
        let found = json(volkit("timescale").arg(real_prices(file)));
        assert!(crate::number(&found["result"]["misfit_p_value"]) > 0.01, "{file}");
    }
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn a_year_of_the_sp500_shows_two_scales() {
    let found =
        json(volkit("timescale --session 09:30-16:00").arg(real_prices("spx_1min_2018.csv.gz")));
    let value = |name: &str, field: &str| found["result"][name][field].as_f64().unwrap();
    assert!(
        value("fast_days", "high") < 1.0
            && value("slow_days", "low") > 5.0
            && value("rho", "high") < 0.0
    );
}
