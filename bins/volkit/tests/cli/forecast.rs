//! `forecast` and `backtest`.

use serde_json::Value;
use volsim::{ExpOu, Grid, Model};

use crate::{json, number, real_prices, refusal, root, stdout, volkit};

const RETURNS: &str = "fixtures/reference/returns.csv --kind returns";

/// A file of daily measures. The session holds a quarter of the whole day's variance, and the
/// column `oracle` knows the next day's volatility.
pub fn measures(days: usize) -> String {
    let model = ExpOu::default().volatility(0.2).fast(4.0, 0.3).slow(60.0, 0.3).rho(-0.6);
    let path = model.simulate(Grid::days(days + 1, 26), &mut volnum::stream(2, 0)).unwrap();
    let sums = |day: &[f64]| (day.iter().sum::<f64>(), volnum::stats::dot(day, day));
    let daily: Vec<(f64, f64)> = path.log_returns().chunks(26).map(sums).collect();
    let (mut text, mut close) = ("date,rv,open_to_close,close,oracle\n".to_owned(), 100.0);
    for (date, pair) in
        volcore::weekdays("2021-01-04".parse().unwrap(), days).iter().zip(daily.windows(2))
    {
        close *= (2.0 * pair[0].0).exp();
        text += &format!("{date},{},{},{close},{}\n", pair[0].1, pair[0].0, 1e3 * pair[1].1.sqrt());
    }
    text
}

#[test]
fn garch_gives_the_reference_fit_and_an_annualised_forecast() {
    let all: Value = serde_json::from_slice(
        &std::fs::read(root().join("fixtures/reference/returns-expected.json")).unwrap(),
    )
    .unwrap();
    let (expected, found) = (
        &all["fits"]["gjr_t"],
        json(&mut volkit(&format!("forecast {RETURNS} --model gjr --errors t --horizon 5"))),
    );
    let found = &found["result"];
    assert!(
        (number(&found["parameters"]["gamma"]["value"]) - number(&expected["parameters"]["gamma"]))
            .abs()
            < 1e-4
    );
    // The reference is in per cent.
    assert!(
        (number(&found["log_likelihood"])
            - 3000.0 * 100.0_f64.ln()
            - number(&expected["log_likelihood"]))
        .abs()
            < 1e-4
    );
    let fifth = &found["forecasts"][4];
    assert!(
        (number(&fifth["volatility"])
            - (252.0 * number(&expected["forecast"]["variance"][1])).sqrt() / 100.0)
            .abs()
            < 1e-4
    );
    assert!(
        number(&fifth["low"]) < number(&fifth["volatility"])
            && number(&fifth["volatility"]) < number(&fifth["high"])
    );
    assert_eq!((&fifth["step"], &found["covers_night"]), (&5.into(), &true.into()));
}

#[test]
fn the_default_works_from_bars_and_from_closes_alone() {
    // The bars were drawn with 1.2% in the session and 0.5% at night.
    let truth = (252.0_f64 * (0.012 * 0.012 + 0.005 * 0.005)).sqrt();
    for flags in ["", "--measure returns", "--last 80"] {
        let found = json(&mut volkit(&format!("forecast fixtures/reference/bars.csv {flags}")));
        let month = number(&found["result"]["forecasts"][21]["average_volatility"]);
        assert!((month / truth - 1.0).abs() < 0.25, "{flags}: {month}");
        assert_eq!(found["result"]["model"], if flags == "--last 80" { "ewma" } else { "blend" });
    }
}

#[test]
fn value_at_risk_covers_the_night_when_the_forecast_does_not() {
    let flags = "forecast - --variance-column rv --return-column open_to_close --horizon 1";
    let text = measures(600);
    let found = json(volkit(flags).write_stdin(text.clone()));
    let found = &found["result"];
    assert_eq!(found["covers_night"], false);
    assert_eq!(found["origin"], text.lines().last().unwrap()[..10]);
    let deviations = number(&found["risk"][0]["value_at_risk"])
        / number(&found["forecasts"][0]["variance"]).sqrt();
    assert!((deviations / (2.0 * 1.645) - 1.0).abs() < 0.2, "{deviations}");

    let without_closes = json(volkit(flags).write_stdin(text.replace(",close,", ",other,")));
    assert_eq!(without_closes["result"]["risk"], serde_json::json!([]));
    assert!(without_closes["warnings"].to_string().contains("must cover the night"));
}

#[test]
fn halts_and_idle_days_do_not_drive_the_default_to_zero() {
    let text = std::fs::read_to_string(root().join("fixtures/reference/returns.csv")).unwrap();
    let month = |text: String| {
        let found = json(volkit("forecast - --kind returns").write_stdin(text));
        (
            number(&found["result"]["forecasts"][21]["average_volatility"]),
            found["warnings"].to_string(),
        )
    };
    let (plain, halted) = (month(text.clone()), month(text.clone() + &"0\n".repeat(200)));
    assert!(halted.0 == plain.0 && halted.1.contains("left out 200 days"), "{halted:?}");
    // A late digit picks three days in ten to trade on.
    let thinned = |line: &str| match line.chars().rev().nth(1) {
        Some('3'..='9') => "0\n".to_owned(),
        _ => format!("{line}\n"),
    };
    let idle: String = text.lines().map(thinned).collect();
    let recent: Vec<f64> = idle.lines().rev().take(100).map(|r| r.parse().unwrap()).collect();
    let ratio = month(idle).0 / (252.0 * volnum::stats::variance(&recent)).sqrt();
    assert!((0.5..2.0).contains(&ratio), "{ratio}");
}

#[test]
fn an_unsound_fit_says_so_in_every_format() {
    let text = std::fs::read_to_string(root().join("fixtures/reference/returns.csv")).unwrap();
    let grown = |(line, day): (&str, i32)| {
        format!("{}\n", 1e-3 * line.parse::<f64>().unwrap() * 1.02_f64.powi(day))
    };
    let growing =
        "return\n".to_owned() + &text.lines().skip(1).zip(0..400).map(grown).collect::<String>();
    for format in ["table", "csv", "json"] {
        let mut command =
            volkit(&format!("forecast - --kind returns --model garch --format {format}"));
        assert!(
            stdout(command.write_stdin(growing.clone())).contains("not stationary"),
            "{format}"
        );
    }
}

#[test]
fn a_rival_is_lined_up_by_date_and_rescaled() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("rival.csv");
    std::fs::write(&file, measures(400)).unwrap();
    let flags =
        "backtest - --variance-column rv --model log-har,garch --horizon 1,5 --rival-column oracle";
    let run = |threads: &str| {
        json(
            volkit(flags)
                .args(["--threads", threads, "--rival"])
                .arg(&file)
                .write_stdin(measures(400)),
        )
    };
    let found = run("1");
    assert_eq!(found, run("2"));
    let best = &found["result"]["models"][0];
    assert!(best["model"] == "rival" && number(&best["qlike"]).abs() < 1e-12, "{best}");
    assert_eq!(found["result"]["horizons"][1]["models"].as_array().unwrap().len(), 3);
    assert!(
        refusal(
            volkit(flags).arg("--rival").arg(&file).arg("-o").arg(&file).write_stdin(measures(400)),
            2
        )
        .contains("rival.csv")
    );
}

#[test]
fn refusals_say_what_is_needed() {
    let refused = |flags: &str, status| refusal(&mut volkit(flags), status);
    assert!(refused(&format!("forecast {RETURNS} --model har"), 1).contains("--variance-column"));
    assert!(
        refused(&format!("forecast {RETURNS} --model garch --last 50"), 1)
            .contains("need at least 100")
    );
    assert!(refused(&format!("backtest {RETURNS} --last 50"), 1).contains("need at least 123"));
    assert!(
        refused("backtest fixtures/reference/bars.csv --model harq", 1).contains("intraday prices")
    );
    for flags in ["--horizon 0", "--horizon 99999999999", "--model ewma --errors t"] {
        refused(&format!("forecast {RETURNS} {flags}"), 2);
        refused(&format!("backtest {RETURNS} {flags}"), 2);
    }
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_documented_table_is_current() {
    let mut command = volkit("backtest --horizon 1,5,22");
    command
        .arg(real_prices("sp500_daily_1927_2023.csv.gz"))
        .arg("--rival")
        .arg(real_prices("vix_daily_1990_2026.csv"));
    let (found, page) =
        (json(&mut command), std::fs::read_to_string(root().join("docs/forecasting.md")).unwrap());
    for (index, horizon) in found["result"]["horizons"].as_array().unwrap().iter().enumerate() {
        for model in horizon["models"].as_array().unwrap() {
            let name = model["model"].as_str().unwrap().replace("vix_daily_1990_2026", "VIX");
            let row =
                page.lines().find(|line| line.starts_with(&format!("| {name} | 0."))).unwrap();
            let listed = row.split('|').nth(2 + index).unwrap().split_whitespace().next().unwrap();
            assert!(
                (listed.parse::<f64>().unwrap() - number(&model["qlike"])).abs() < 1e-4,
                "{model}"
            );
        }
    }
}

#[path = "../../../../crates/volcast/examples/forecast_file.rs"]
#[expect(dead_code, reason = "its `main` is the example's own")]
mod example;

#[test]
fn the_rust_example_gives_the_commands_forecast() {
    let folder = tempfile::tempdir().unwrap();
    let minutes = folder.path().join("minutes.csv");
    volkit("simulate exp-ou --days 150 --bars-per-day 78 -o").arg(&minutes).assert().success();
    for file in [crate::root().join("fixtures/daily.csv"), minutes] {
        let found = json(volkit("forecast").arg(&file));
        let days = found["result"]["forecasts"].as_array().unwrap().iter();
        let own = example::forecast(&file).unwrap();
        assert_eq!(
            days.map(|day| ["volatility", "low", "high"].map(|name| number(&day[name])))
                .collect::<Vec<_>>(),
            own.iter().map(|day| [day.value(), day.low(), day.high()]).collect::<Vec<_>>()
        );
    }
}
