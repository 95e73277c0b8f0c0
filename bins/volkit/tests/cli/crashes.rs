//! The default forecast on real prices, crashes included.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{assert_inside_intervals, json, number, real_prices, root, volkit, warns};

const STOCKS: &str = "us50_ohlc_2000_2015.csv.gz";
const INDICES: &str = "oxfordman_r_rv5_31_2000_2021.csv.gz";
const SP500: &str = "sp500_daily_1927_2023.csv.gz";
const MEASURES: &str = "--variance-column rv --return-column r";

fn run(file: &str, arguments: &str) -> Value {
    json(volkit(arguments).arg(real_prices(file)))
}

fn symbols(file: &str) -> BTreeSet<String> {
    let (_, tables) = volio::Reader::default().tables(real_prices(file)).unwrap();
    let column = tables[0].column("symbol").unwrap();
    (0..tables[0].len()).map(|row| tables[0].cell(row, column).to_owned()).collect()
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn no_default_forecast_exceeds_four_times_the_largest_day_before_it() {
    let (stocks, indices) = (symbols(STOCKS), symbols(INDICES));
    assert_eq!((stocks.len(), indices.len()), (50, 31));
    let stocks = stocks.iter().flat_map(|symbol| {
        ["", "--measure returns"].map(|measure| (STOCKS, format!("--symbol {symbol} {measure}")))
    });
    let indices = indices.iter().map(|symbol| (INDICES, format!("--symbol {symbol} {MEASURES}")));
    // The index has ranges from 1962 on, and closes alone before.
    let sp500 = ["", "--to 1970-12-31", "--measure returns"].map(|flags| (SP500, flags.to_owned()));
    for (file, flags) in stocks.chain(indices).chain(sp500) {
        let walk =
            format!("backtest --model blend --window 122 --expanding --refit-every 250 {flags}");
        let overshoot = number(&run(file, &walk)["result"]["models"][0]["overshoot"]);
        assert!(overshoot <= 4.0, "{file} {flags}: {overshoot}");
    }
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn on_the_worst_days_the_default_stays_near_the_data_and_raw_falls_say_that_they_do_not() {
    // The next day's VIX closed at 76, and AIG moved from 1.25 to 5.24 and back to 3.75.
    for (file, flags, range) in [
        (SP500, "--from 2014-01-01 --to 2020-03-16", 0.6..1.5),
        (SP500, "--to 1987-10-19", 0.6..2.5),
        (SP500, "--to 1929-10-29", 0.6..2.0),
        (STOCKS, "--symbol AIG --to 2008-09-15", 3.0..12.0),
    ] {
        let found = run(file, &format!("forecast {flags}"));
        let volatility = number(&found["result"]["forecasts"][0]["volatility"]);
        assert!(range.contains(&volatility), "{flags}: {volatility}");
        assert_eq!(found["result"]["extrapolates"], false);
        assert_inside_intervals(&found);
    }
    let wild = run(STOCKS, "forecast --symbol AIG --to 2008-09-15 --model leverage-har");
    assert!(wild["result"]["extrapolates"] == true && warns(&wild, "extrapolates"));

    let flags =
        format!("backtest --symbol .SPX {MEASURES} --model leverage-har,log-har --refit-every 250");
    let found = run(INDICES, &flags);
    let finding = found["finding"].as_str().unwrap();
    assert!(
        finding.contains("leverage-har had the least QLIKE") && finding.contains("(MSE)"),
        "{finding}"
    );
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_default_beats_log_har_on_29_indices_as_documented() {
    const MODELS: [&str; 5] = ["blend", "multiscale", "scaled-har", "leverage-har", "har"];
    let mut all = Vec::new();
    for symbol in symbols(INDICES) {
        let flags = format!("--symbol {symbol} {MEASURES}");
        let fit = run(INDICES, &format!("forecast --model log-har --horizon 1 {flags}"));
        let days = fit["result"]["observations"].as_u64().unwrap();
        if days > 3000 {
            let (models, window) = (MODELS.join(","), days / 2);
            let settings = format!(
                "--model log-har,{models} --window {window} --refit-every 250 --horizon 1,5,22"
            );
            all.push(run(INDICES, &format!("backtest {settings} {flags}")));
        }
    }
    assert_eq!(all.len(), 29);
    let field = |found: &Value, model: &str, horizon: usize, name: &str| {
        let models = found["result"]["horizons"][horizon]["models"].as_array().unwrap();
        number(&models.iter().find(|entry| entry["model"] == model).unwrap()[name])
    };
    let mut table = String::new();
    for model in MODELS {
        let change = |horizon| {
            all.iter().map(|found| field(found, model, horizon, "qlike_change")).sum::<f64>() / 29.0
        };
        let wins = all.iter().filter(|found| field(found, model, 0, "qlike_change") < 0.0).count();
        let mse = |found| field(found, model, 0, "mse") / field(found, "log-har", 0, "mse");
        let worst = all.iter().map(mse).fold(0.0, f64::max);
        if model == "blend" {
            assert!(
                change(0) <= -0.07 && change(1) <= -0.07 && worst <= 1.5,
                "{} {} {worst}",
                change(0),
                change(1)
            );
        }
        let [day, week, month] =
            [0, 1, 2].map(|horizon| format!("{:+.1}%", 100.0 * change(horizon)).replace('-', "−"));
        table += &format!("| {model} | {day} | {week} | {month} | {wins} | {worst:.2} |\n");
    }
    let page = std::fs::read_to_string(root().join("docs/forecasting.md")).unwrap();
    assert!(page.contains(&table), "docs/forecasting.md should hold\n{table}");
}
