//! A run can be repeated from its JSON alone.

use serde_json::Value;

use crate::{json, volkit};

/// The settings that say what was found in the file, or that another setting implies.
fn is_derived(name: &str, settings: &Value) -> bool {
    let modelled = !settings["calibration"].is_null() || !settings["fast_days"].is_null();
    name == "adjusted"
        || (modelled && ["v0", "v1", "v2", "v3"].contains(&name))
        || (name == "vol" && !settings["calibration"].is_null())
}

fn again(found: &Value) -> Value {
    let mut command = volkit(found["command"].as_str().unwrap());
    command.args(found["input"]["name"].as_str());
    let settings = &found["settings"];
    for (name, value) in
        settings.as_object().unwrap().iter().filter(|(name, _)| !is_derived(name, settings))
    {
        let flag = format!("--{}", name.replace('_', "-"));
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            match value {
                Value::Null | Value::Bool(false) => &mut command,
                Value::Bool(true) => command.arg(&flag),
                Value::String(text) if name == "model" && found["command"] == "simulate" => {
                    command.arg(text)
                }
                Value::String(text) => command.arg(format!("{flag}={text}")),
                number => command.arg(format!("{flag}={number}")),
            };
        }
    }
    json(&mut command)
}

#[test]
fn the_settings_give_the_same_result_again() {
    const DAILY: &str = "fixtures/daily.csv --from 2020-06-01 --to 2022-06-01";
    const INTRADAY: &str = "fixtures/intraday.csv --tz America/New_York --session 15:00-20:00 --session-tz Europe/London";
    let daily = [
        "inspect",
        "describe --column high",
        "estimate --last 100",
        "variogram",
        "spectrum",
        "timescale",
        "scaling --seed 3 --resamples 39",
        "distribution --law log-normal",
        "forecast",
        "forecast --measure returns",
        "backtest --model blend,log-har --rival fixtures/daily.csv --rival-column high --refit-every 100",
    ];
    let intraday =
        ["realized --method kernel", "signature", "jumps", "profile --every 30m", "timescale"];
    let others = [
        "forecast fixtures/reference/returns.csv --kind returns --last 500",
        "scaling fixtures/reference/series.csv --raw --resamples 0",
        "calibrate fixtures/chain.csv --time 12:00 --max-wing 1.5",
        "implied fixtures/chain.csv --rate 0.01 --time 10:00",
        "price --spot 100 --strike 90 --expiry 1 --vol 0.2 --fast-days 5 --fast-nu 0.3 --rho=-0.5 --paths 200 --seed 4",
        "simulate exp-ou --days 5 --fast-days 3 --seed 2",
    ];
    let daily = daily.map(|command| format!("{command} {DAILY}"));
    let intraday = intraday.map(|command| format!("{command} {INTRADAY}"));
    for command in daily.iter().chain(&intraday).map(String::as_str).chain(others) {
        let found = json(&mut volkit(command));
        assert!(again(&found)["result"] == found["result"], "{command}: {}", found["settings"]);
    }
}

#[test]
fn the_settings_name_the_law_that_was_fitted() {
    let found = json(&mut volkit("forecast fixtures/reference/returns.csv --kind returns"));
    assert!(
        found["settings"]["errors"] == "t"
            && found["result"]["parameters"]["gjr-t.dof"].is_object()
    );
}
