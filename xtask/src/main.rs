//! The workspace's chores: `cargo xtask --help`.

mod reproduce;

use std::ffi::OsString;
use std::process::{Command, ExitCode};

use clap::Parser;
use xtask::workspace;

/// The workspace's chores
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Reproduce(reproduce::Args),
    /// Measures each estimator's bias, error and interval coverage, and writes docs/accuracy.md
    Validate(Handed),
    /// Regenerates the simulated files in fixtures/
    Fixtures(Handed),
    /// Races volkit against its peers, on Linux
    Bench(Handed),
}

/// The arguments of a chore of `xtask/measure`, which is built only when it is wanted.
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
struct Handed {
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    arguments: Vec<OsString>,
}

fn measure() -> anyhow::Result<ExitCode> {
    let program = &workspace::build(&["xtask-measure"])?[0];
    let status = Command::new(program).args(std::env::args_os().skip(1)).status()?;
    Ok(status.code().map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8)))
}

fn main() -> ExitCode {
    workspace::finish(match Task::parse() {
        Task::Reproduce(args) => reproduce::run(&args).map(|()| ExitCode::SUCCESS),
        Task::Validate(_) | Task::Fixtures(_) | Task::Bench(_) => measure(),
    })
}
