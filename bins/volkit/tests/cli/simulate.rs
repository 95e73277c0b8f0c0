//! `simulate`, and what the other commands make of its files.

use crate::{json, refusal, stdout, volkit};

#[test]
fn range_estimators_recover_the_simulated_volatility() {
    let bars = stdout(&mut volkit("simulate gbm --days 3000 --vol 0.3 --seed 1"));
    let output = json(volkit("estimate -").write_stdin(bars));
    for name in ["close_to_close", "parkinson", "garman_klass", "rogers_satchell", "yang_zhang"] {
        let [value, std_error] =
            ["value", "std_error"].map(|field| output["result"][name][field].as_f64().unwrap());
        assert!((value - 0.3).abs() < 4.0 * std_error, "{name} is {value}");
    }
    assert!(output["warnings"].to_string().contains("simulated"));
}

#[test]
fn intraday_bars_of_any_length_read_back_whole() {
    for bars_per_day in [2, 13, 72, 390, 510, 780, 1440] {
        let bars =
            stdout(&mut volkit(&format!("simulate gbm --days 4 --bars-per-day {bars_per_day}")));
        assert_eq!(
            json(volkit("inspect -").write_stdin(bars.clone()))["result"]["rows"],
            4 * bars_per_day
        );
        if bars_per_day > 2 {
            assert_eq!(
                json(volkit("realized -").write_stdin(bars))["result"]["days"]
                    .as_array()
                    .unwrap()
                    .len(),
                4
            );
        }
    }
}

#[test]
fn each_model_follows_its_seed_alone() {
    for model in [
        "gbm",
        "exp-ou --slow-days 60 --rho -0.5",
        "two-factor",
        "linear",
        "kac",
        "fractional",
        "chain",
    ] {
        let run = |flags: &str| stdout(&mut volkit(&format!("simulate {model} --days 5 {flags}")));
        assert_eq!(run("--seed 1 --threads 1"), run("--seed 1 --threads 2"));
        assert_ne!(run("--seed 1"), run("--seed 2"));
        assert!(run("").lines().skip(1).all(|line| line.ends_with(",simulated")));
    }
}

#[test]
fn absurd_or_stray_settings_are_usage_errors() {
    for (flags, cause) in [
        ("gbm --days 0", "from 1 to 60000"),
        ("gbm --days 60000 --bars-per-day 390", "from 1 to 5000000"),
        ("gbm --vol 1e9", "overflows"),
        ("gbm --hurst 0.7", "has no --hurst"),
        ("exp-ou --rho 2", "between -1 and 1"),
        ("gbm --start 9999-01-01", "between the years"),
        ("chain --format json", "CSV only"),
    ] {
        assert!(refusal(&mut volkit(&format!("simulate {flags}")), 2).contains(cause), "{flags}");
    }
}

#[test]
fn paths_go_on_from_a_saved_model_as_its_forecast_says() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| {
        let mut command = volkit(arguments);
        command.current_dir(&folder);
        command
    };
    stdout(&mut run("simulate garch --days 3000 -o days.csv"));
    let forecast = json(&mut run("forecast days.csv --model garch --horizon 10 --save model.json"));
    let paths = json(&mut run("simulate --fitted model.json --paths 4000"));
    let (ahead, bars) =
        (&forecast["result"]["forecasts"], paths["result"]["bars"].as_array().unwrap());
    assert_eq!(
        paths["result"]["start_price"],
        json(&mut run("inspect days.csv"))["result"]["last_close"]
    );
    for step in [0, 9] {
        assert_eq!(bars[step]["date"], ahead[step]["date"]);
        let squares =
            bars[step..].iter().step_by(10).map(|bar| crate::number(&bar["log_return"]).powi(2));
        let volatility = (252.0 * squares.sum::<f64>() / 4000.0).sqrt();
        assert!(
            (volatility / crate::number(&ahead[step]["volatility"]) - 1.0).abs() < 0.06,
            "{volatility}"
        );
    }
    let csv = stdout(&mut run("simulate --fitted model.json --paths 3 --days 100"));
    assert_eq!(
        csv,
        stdout(&mut run("simulate --fitted model.json --paths 3 --days 100 --threads 1"))
    );
    let second = json(run("inspect - --symbol 2").write_stdin(csv));
    assert!(second["result"]["rows"] == 100 && crate::warns(&second, "simulated"));
    for wrong in ["--vol 0.3", "--paths 0", "--paths 900000", "-o model.json"] {
        run(&format!("simulate --fitted model.json {wrong}")).assert().failure();
    }
    assert!(refusal(&mut run("simulate --fitted days.csv"), 1).starts_with("error: days.csv: "));
}
