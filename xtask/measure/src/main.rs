//! The chores that call the libraries. `cargo xtask` builds this program and hands them over.

#[cfg(target_os = "linux")]
mod bench;
mod fixtures;
mod validate;

use std::process::ExitCode;

use clap::Parser;
use xtask::workspace;

/// The workspace's chores
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Validate(validate::Args),
    Fixtures(fixtures::Args),
    #[cfg(target_os = "linux")]
    Bench(bench::Args),
}

fn main() -> ExitCode {
    let done = match Task::parse() {
        Task::Validate(args) => validate::run(&args),
        Task::Fixtures(args) => fixtures::run(&args),
        #[cfg(target_os = "linux")]
        Task::Bench(args) => bench::run(&args),
    };
    workspace::finish(done.map(|()| ExitCode::SUCCESS))
}
