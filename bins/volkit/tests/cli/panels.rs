//! `covariance` and `portfolio`, on real prices.

use serde_json::Value;

use crate::{json, number, real_prices, volkit, warns};

const INDUSTRIES: &str =
    "industry30_daily_1926_2026.csv.gz --kind returns --unit percent --simple-returns";

fn run(arguments: &str) -> Value {
    json(volkit(arguments).current_dir(real_prices("")))
}

/// The limits are the best of EWMA, iterated EWMA, DCC-GARCH and CM-IEWMA on each panel, which another
/// program computed. EWMA's own figures show that both score alike.
#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_default_beats_every_peer_on_four_panels() {
    let factors = "--symbol Mkt-RF --symbol SMB --symbol HML --symbol RMW --symbol CMA";
    for (panel, ewma, log_loss, least_variance) in [
        ("us20_prices_1990_2022.csv.gz --from 1995-01-01", -3.7547, -3.7903, 0.1478),
        ("us25_returns_2010_2022.csv.gz --kind returns --simple-returns", -3.9961, -4.0389, 0.1403),
        (
            &format!("ff5_daily_1963_2022.csv.gz --kind returns --simple-returns {factors}"),
            -5.0183,
            -5.0868,
            0.0236,
        ),
        (&format!("{INDUSTRIES} --from 1990-01-01"), -4.3206, -4.3570, 0.1168),
    ] {
        let models = &run(&format!("covariance {panel} --backtest --model multiscale,ewma"))["result"]
            ["models"];
        assert_eq!(models[0]["model"], "multiscale");
        assert!(number(&models[0]["log_loss"]) < log_loss, "{panel}: {models}");
        assert!(
            number(&models[0]["least_variance"]) <= least_variance + 0.0005,
            "{panel}: {models}"
        );
        assert!((number(&models[1]["log_loss"]) - ewma).abs() < 1e-4, "{panel}: {models}");
    }
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_value_at_risk_of_fifty_stocks_passes_kupiecs_test() {
    let found = run("portfolio us50_ohlc_2000_2015.csv.gz --backtest --model multiscale");
    assert_eq!(found["result"]["assets"].as_array().unwrap().len(), 50);
    assert!(number(&found["result"]["risk"][0]["kupiec_p_value"]) > 0.05);
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn a_crash_raises_the_forecast_without_exploding_it() {
    for day in ["1987-10-19", "2020-03-16"] {
        let found = run(&format!("portfolio {INDUSTRIES} --to {day}"));
        assert!(
            (0.7..1.5).contains(&number(&found["result"]["volatility"])),
            "{}",
            found["finding"]
        );
        assert!(warns(&found, "after a shock"));
    }
    assert!(warns(
        &run("covariance us20_prices_1990_2022.csv.gz --to 2020-03-16"),
        "read low while a crash lasts"
    ));
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn other_hours_and_other_clocks_are_warned_of() {
    let daily =
        run("covariance sp500_daily_1927_2023.csv.gz dax_daily_1987_2017.csv --to 2017-01-01");
    assert!(warns(&daily, "close at different hours"));
    assert!(warns(
        &run("covariance sse_1min_2015_2019.csv.gz spx_1min_2018.csv.gz --realized"),
        "one clock"
    ));
}
