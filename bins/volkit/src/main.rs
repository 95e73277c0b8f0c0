//! The `volkit` command. Each subcommand turns its flags into one analysis of `volstudy`.

mod commands;
mod files;
mod output;

use std::process::ExitCode;

use clap::Parser;

/// Measures, models and prices market volatility
#[derive(Parser)]
#[command(
    version,
    after_help = "Start with:\n  volkit report prices.csv\n  volkit inspect prices.csv"
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(|error| volstudy::cli::report(&error))
}
