//! The `volkit` command, run as a user would run it.

mod contract;
mod forecast;
mod laws;
mod options;
mod reading;
mod scaling;
mod simulate;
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

/// A file of real prices. A test that calls this is `#[ignore = "needs VOLKIT_SHARED"]`.
fn real_prices(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VOLKIT_SHARED").expect("VOLKIT_SHARED is set"))
        .join("data")
        .join(name)
}
