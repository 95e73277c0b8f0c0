//! The promise to scripts: no flag, JSON field or CSV column of a release ever goes away.
//!
//! A snapshot here may gain lines. It may never lose one.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{json, stdout, volkit};

/// A run of each command, in each mode that has fields of its own.
const RUNS: [&str; 51] = [
    "inspect fixtures/daily.csv",
    "inspect fixtures/intraday.csv",
    "describe fixtures/daily.csv",
    "estimate fixtures/daily.csv",
    "estimate fixtures/daily.csv --window 20",
    "realized fixtures/intraday.csv",
    "signature fixtures/intraday.csv",
    "jumps fixtures/intraday.csv",
    "profile fixtures/intraday.csv",
    "variogram fixtures/daily.csv",
    "spectrum fixtures/daily.csv",
    "timescale fixtures/intraday.csv",
    "timescale fixtures/intraday.csv --method variogram",
    "scaling fixtures/daily.csv",
    "scaling fixtures/daily.csv --method mfdfa",
    "scaling fixtures/daily.csv --method roughness",
    "scaling fixtures/daily.csv --method whittle",
    "distribution fixtures/daily.csv",
    "facts fixtures/intraday.csv --paths 39",
    "stable pdf 0 --alpha 1.5",
    "simulate gbm --days 3",
    "price --spot 100 --strike 100 --expiry 1 --vol 0.2 --type call",
    "price --calibration fixtures/formats/calibration-v1.json --strike 100 --expiry 0.5 --type put",
    "implied --spot 100 --strike 100 --expiry 1 --price 8",
    "implied fixtures/chain.csv",
    "calibrate fixtures/chain.csv",
    "calibrate fixtures/chain.csv --model multiscale",
    "forecast fixtures/daily.csv",
    "forecast fixtures/daily.csv --model gjr --errors t",
    "backtest fixtures/daily.csv --model ewma,log-har",
    "report fixtures/chain.csv",
    "forecast fixtures/daily.csv --model ewma --history --value 1000 --no-intervals",
    "forecast fixtures/daily.csv --model ewma --with fixtures/daily.csv --with-column true_volatility",
    "forecast fixtures/daily.csv --fitted fixtures/formats/model-v1.json",
    "backtest fixtures/daily.csv --model ewma --history",
    "covariance fixtures/panel.csv",
    "covariance fixtures/panel.csv --fitted fixtures/formats/covariance-v1.json",
    "covariance fixtures/panel.csv --backtest",
    "covariance fixtures/ticks.csv --realized",
    "portfolio fixtures/panel.csv --weights fixtures/weights.csv --value 1000",
    "portfolio fixtures/panel.csv --backtest",
    "surface fixtures/chain.csv",
    "surface fixtures/chain.csv --from 2024-01-04 --table quotes",
    "surface fixtures/chain.csv --from 2024-01-04 --table density",
    "surface fixtures/chain.csv --table maturities",
    "surface fixtures/chain.csv --table expiries",
    "calibrate fixtures/chain.csv --model second-order",
    "price --surface fixtures/formats/surface-v1.json --book fixtures/book.csv",
    "price --surface fixtures/formats/surface-v1.json --strike 100 --expiry 0.5",
    "price --calibration fixtures/formats/two-factor-v1.json --strike 100 --expiry 0.2 --barrier up-out:110 --paths 4096",
    "price --surface fixtures/formats/surface-v1.json --type variance-swap --expiry 0.5",
];

/// The path and type of every leaf. An estimate counts as one.
fn fields(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(object) if object.keys().eq(["value", "std_error", "low", "high"]) => {
            "estimate"
        }
        Value::Object(object) => {
            return object
                .iter()
                .for_each(|(key, value)| fields(value, &format!("{path}.{key}"), found));
        }
        Value::Array(items) => {
            return items.iter().for_each(|item| fields(item, &format!("{path}[]"), found));
        }
        Value::String(_) => "text",
        Value::Number(_) => "number",
        Value::Bool(_) => "boolean",
        Value::Null => "null",
    };
    found.insert(format!("  {path}: {kind}\n"));
}

#[test]
fn json_fields_and_csv_columns() {
    let described = |run: &&str| {
        let mut output = json(&mut volkit(run));
        if run.starts_with("report") {
            // Its result is the other commands' results, by name.
            output["result"]
                .as_object_mut()
                .unwrap()
                .values_mut()
                .for_each(|section| *section = true.into());
        }
        let mut found = BTreeSet::new();
        fields(&output, "", &mut found);
        found.retain(|field| !field.starts_with("  .warnings"));
        let csv = stdout(volkit(run).args(["--format", "csv"]));
        format!("{run}\n  csv: {}\n{}", csv.lines().next().unwrap(), String::from_iter(found))
    };
    insta::assert_snapshot!("fields", RUNS.iter().map(described).collect::<String>());
}

fn subcommands(help: &str) -> impl Iterator<Item = &str> {
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help")
}

fn flags(command: &str, all: &mut String) {
    let help = stdout(volkit(command).arg("-h"));
    assert!(
        help.contains("Example") || subcommands(&help).count() > 0 || command.contains("data "),
        "{command} shows no example"
    );
    let declared = help
        .lines()
        .map(str::trim_start)
        .filter(|line| line.starts_with('-'))
        .flat_map(|line| line.split("  ").next());
    let sorted: BTreeSet<String> = declared.map(|flag| format!("  {flag}\n")).collect();
    *all += &format!("volkit{command}\n{}", String::from_iter(sorted));
    subcommands(&help).for_each(|name| flags(&format!("{command} {name}"), all));
}

#[test]
fn commands_and_flags() {
    let mut all = String::new();
    flags("", &mut all);
    insta::assert_snapshot!("flags", all);
}
