//! The `volkit` command, run as a user would run it.

mod assets;
mod bad_rows;
mod books;
mod contract;
mod crashes;
mod facts;
mod forecast;
mod histories;
mod laws;
mod limits;
mod options;
mod panels;
mod reading;
mod recorded;
mod regressors;
mod repeating;
mod saved_models;
mod scaling;
mod simulate;
mod surfaces;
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

/// A folder to run commands in, which has the fixtures' rows at hand.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn volkit(&self, arguments: &str) -> Command {
        let mut command = volkit(arguments);
        command.current_dir(self.0.path());
        command
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        json(&mut self.volkit(arguments))
    }

    /// The error of a command whose data cannot be used.
    #[track_caller]
    fn refusal(&self, arguments: &str) -> String {
        refusal(&mut self.volkit(arguments), 1)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Writes the heading of `text` and these of its rows.
    fn rows(&self, name: &str, text: &str, rows: std::ops::Range<usize>) {
        let lines: Vec<&str> = text.lines().collect();
        self.write(name, &([&lines[..1], &lines[1..][rows]].concat().join("\n") + "\n"));
    }
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(root().join("fixtures").join(name)).unwrap()
}

/// A number from each item of a list.
#[track_caller]
fn numbers(list: &Value, field: &str) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|item| number(&item[field])).collect()
}

/// Checks that two lists of numbers agree to ten digits.
#[track_caller]
fn assert_same(found: &[f64], expected: &[f64]) {
    let close = found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 1e-10);
    assert!(close && found.len() == expected.len(), "{found:?} for {expected:?}");
}

/// A file of real prices. A test that calls this is `#[ignore = "needs VOLKIT_SHARED"]`.
fn real_prices(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VOLKIT_SHARED").expect("VOLKIT_SHARED is set"))
        .join("data")
        .join(name)
}
