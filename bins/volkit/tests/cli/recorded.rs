//! Every command's whole output on the fixtures, against `fixtures/recorded/commands.jsonl`.
//!
//! That holds each default, number and sentence. An output may gain fields. After a correction,
//! `VOLKIT_RECORD=1` records anew.

use serde_json::{Value, json};

use crate::{root, stdout, volkit};

const RECORD: &str = "fixtures/recorded/commands.jsonl";
const RUNS: &str = "\
inspect daily.csv
inspect intraday.csv --lines
inspect chain.csv
describe daily.csv
describe intraday.csv --every 15m --seed 2
estimate daily.csv
estimate daily.csv --window 20 --last 40
realized intraday.csv
realized intraday.csv --method kernel --overnight
signature intraday.csv
jumps intraday.csv
profile intraday.csv
profile intraday.csv --every 30m --method std-dev
variogram daily.csv
spectrum daily.csv
spectrum intraday.csv --max-lag 32 --of abs-returns
timescale daily.csv
timescale intraday.csv
timescale intraday.csv --method variogram
timescale intraday.csv --method spectrum
scaling daily.csv
scaling intraday.csv --method fa
scaling daily.csv --method mfdfa
scaling daily.csv --method roughness
scaling daily.csv --method whittle
distribution daily.csv
distribution daily.csv --of returns --law student-t --independent
facts daily.csv
stable pdf 0 1 --alpha 1.5
stable quantile 0.1 --alpha 1.2 --beta 0.5 --scale 2 --location 1 --parameterization s1
simulate gbm --days 3
simulate exp-ou --days 2 --bars-per-day 3 --slow-days 30
simulate two-factor --days 3
simulate linear --days 3
simulate kac --days 3
simulate fractional --days 3 --jumps 1
price --spot 100 --strike 100 --expiry 1 --vol 0.2 --v3 0.0004
price --type put --american --spot 100 --strike 100 --expiry 1 --vol 0.2 --rate 0.05
price --spot 100 --strike 110 --expiry 0.1 --vol 0.2 --fast-days 1.5 --fast-nu 0.26 --rho -0.6 --paths 500
price --calibration formats/calibration-v1.json --strike 100 --expiry 0.5 --type put
implied --spot 100 --strike 100 --expiry 1 --price 8
implied chain.csv --from 2024-01-04
calibrate chain.csv
calibrate chain.csv --model multiscale --vol 0.2
forecast daily.csv
forecast intraday.csv
forecast daily.csv --model gjr --errors t --horizon 3
forecast daily.csv --model har --variance-column true_volatility --horizon 1
backtest daily.csv
backtest daily.csv --model ewma,log-har --horizon 1,5 --rival daily.csv --rival-column true_volatility
report daily.csv
report intraday.csv
report chain.csv
covariance panel.csv --horizon 5
covariance panel.csv --fitted formats/covariance-v1.json
covariance panel.csv --backtest --model multiscale,ewma,sample
covariance ticks.csv --realized
portfolio panel.csv --weights weights.csv --value 1000 --horizon 5
surface chain.csv --from 2024-01-04
calibrate chain.csv --model second-order
price --surface formats/surface-v1.json --book book.csv
price --calibration formats/second-order-v1.json --book book.csv --sticky moneyness
price --calibration formats/two-factor-v1.json --strike 100 --expiry 0.2 --barrier up-out:110 --paths 4096";

/// The JSON of a run, with the cells of its CSV and the lines that it prints for people.
fn output(run: &str) -> Value {
    let printed = |format| {
        stdout(volkit(run).current_dir(root().join("fixtures")).args(["--format", format]))
    };
    let mut found: Value = serde_json::from_str(&printed("json")).unwrap();
    found["version"] = Value::Null;
    // The list of quotes is long, and its JSON holds the same numbers.
    let rows = if run.starts_with("implied") { 20 } else { usize::MAX };
    let cell = |cell: &str| cell.parse::<f64>().map_or(json!(cell), |number| json!(number));
    let (csv, text) = (printed("csv"), printed("table"));
    found["csv"] =
        csv.lines().take(rows).map(|row| row.split(',').map(cell).collect::<Value>()).collect();
    // A table's last digits, and so its widths, may differ between processors.
    found["text"] = text.lines().filter(|line| !line.starts_with("  ")).collect();
    found
}

/// Adds the places where `found` lacks what was `recorded`. Searches stop within the tolerance, and
/// FFTs differ between processors.
fn differences(recorded: &Value, found: &Value, path: &str, all: &mut Vec<String>) {
    match (recorded, found) {
        (Value::Object(fields), Value::Object(others))
            if fields.keys().all(|key| others.contains_key(key)) =>
        {
            for (key, value) in fields {
                differences(value, &others[key], &format!("{path}.{key}"), all);
            }
        }
        (Value::Array(items), Value::Array(others)) if items.len() == others.len() => {
            for (index, (item, other)) in items.iter().zip(others).enumerate() {
                differences(item, other, &format!("{path}[{index}]"), all);
            }
        }
        (Value::Number(_), Value::Number(_)) => {
            let [was, is] = [recorded, found].map(crate::number);
            if (was - is).abs() > 1e-4 * was.abs() + 1e-12 {
                all.push(format!("{path} was {was}, and is {is}"));
            }
        }
        _ if recorded == found => {}
        _ => all.push(format!(
            "{path} was {:.300}, and is {:.300}",
            recorded.to_string(),
            found.to_string()
        )),
    }
}

fn to_seven_digits(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(to_seven_digits),
        Value::Object(fields) => fields.values_mut().for_each(to_seven_digits),
        _ if value.is_f64() => {
            *value = format!("{:.6e}", crate::number(value)).parse::<f64>().unwrap().into();
        }
        _ => {}
    }
}

#[test]
fn each_command_gives_its_recorded_output() {
    if std::env::var_os("VOLKIT_RECORD").is_some() {
        let line = |run: &str| {
            let mut entry = json!([run, output(run)]);
            to_seven_digits(&mut entry);
            format!("{entry}\n")
        };
        std::fs::write(root().join(RECORD), RUNS.lines().map(line).collect::<String>()).unwrap();
    }
    let record = std::fs::read_to_string(root().join(RECORD)).unwrap();
    assert_eq!(record.lines().count(), RUNS.lines().count(), "a run has no record");
    let mut all = Vec::new();
    for line in record.lines() {
        let (run, recorded): (String, Value) = serde_json::from_str(line).unwrap();
        differences(&recorded, &output(&run), &format!("{run}: "), &mut all);
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn a_new_field_is_allowed_and_a_lost_or_moved_one_is_not() {
    let count = |found: Value| {
        let mut all = Vec::new();
        differences(&json!({"a": [1.0, "x"], "b": null}), &found, "", &mut all);
        all.len()
    };
    assert_eq!(count(json!({"a": [1.00001, "x"], "b": null, "c": 2})), 0);
    assert_eq!(count(json!({"a": [1.001, "y"], "b": null})), 2);
    assert_eq!(count(json!({"a": [1.0, "x"]})), 1);
}
