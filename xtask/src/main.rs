//! The workspace's chores: `cargo xtask --help`.

mod fixtures;
mod reproduce;
mod validate;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

/// The workspace's chores
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Reproduce(reproduce::Args),
    Validate(validate::Args),
    Fixtures(fixtures::Args),
}

fn main() -> ExitCode {
    let done = match Task::parse() {
        Task::Reproduce(args) => reproduce::run(&args),
        Task::Validate(args) => validate::run(&args),
        Task::Fixtures(args) => fixtures::run(&args),
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
