//! The workspace's chores: `cargo xtask --help`.

#[cfg(target_os = "linux")]
mod bench;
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
    #[cfg(target_os = "linux")]
    Bench(bench::Args),
}

fn main() -> ExitCode {
    let done = match Task::parse() {
        Task::Reproduce(args) => reproduce::run(&args),
        Task::Validate(args) => validate::run(&args),
        Task::Fixtures(args) => fixtures::run(&args),
        #[cfg(target_os = "linux")]
        Task::Bench(args) => bench::run(&args),
    };
    done.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
