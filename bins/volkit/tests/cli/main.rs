//! The `volkit` command, run as a user would run it.

mod bad_rows;
mod contract;
mod crashes;
mod forecast;
mod laws;
mod limits;
mod options;
mod reading;
mod recorded;
mod repeating;
mod scaling;
mod simulate;
mod symbols;
mod time_scales;

mod manual;
mod measures;
mod output;
mod report;

use std::path::PathBuf;

use assert_cmd::Command;
use serde_json::Value;

/// The command, in the workspace's folder, with arguments split at spaces.
fn volkit(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_volkit"));
    command.current_dir(root()).env_remove("VOLKIT_DATA").args(arguments.split_whitespace());
    command
}

fn root() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The standard output of a command that must succeed.
#[track_caller]
fn stdout(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}

/// The JSON of a command that must succeed.
#[track_caller]
fn json(command: &mut Command) -> Value {
    serde_json::from_str(&stdout(command.args(["--format", "json"]))).unwrap()
}

/// The standard error of a command that must exit with `status`.
#[track_caller]
fn refusal(command: &mut Command, status: i32) -> String {
    String::from_utf8(command.assert().code(status).get_output().stderr.clone()).unwrap()
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// Whether one of a result's warnings holds `text`.
fn warns(found: &Value, text: &str) -> bool {
    found["warnings"].to_string().contains(text)
}

/// Checks that every `value` or `volatility` in a result lies between the `low` and `high` beside it.
#[track_caller]
fn assert_inside_intervals(found: &Value) {
    match found {
        Value::Array(items) => items.iter().for_each(assert_inside_intervals),
        Value::Object(fields) => {
            let field = |name: &str| fields.get(name).and_then(Value::as_f64);
            if let (Some(value), Some(low), Some(high)) =
                (field("value").or(field("volatility")), field("low"), field("high"))
            {
                assert!(low <= value && value <= high, "{found}");
            }
            fields.values().for_each(assert_inside_intervals);
        }
        _ => {}
    }
}

/// A file of real prices. A test that calls this is `#[ignore = "needs VOLKIT_SHARED"]`.
fn real_prices(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VOLKIT_SHARED").expect("VOLKIT_SHARED is set"))
        .join("data")
        .join(name)
}
