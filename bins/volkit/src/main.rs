//! The `volkit` command. Each subcommand turns its flags into one analysis of `volanalysis`.

mod assets;
mod chains;
mod commands;
mod files;
mod measures;
mod output;
mod regressors;

use std::ffi::OsString;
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

/// Spells `-1e-6` and `-.5` as plain decimals, since clap would take them for flags.
fn plain_negative(argument: OsString) -> OsString {
    let awkward =
        |text: &&str| text.starts_with("-.") || text.starts_with('-') && text.contains(['e', 'E']);
    let number =
        argument.to_str().filter(awkward).and_then(|text| volstudy::cli::finite(text).ok());
    number.map_or(argument, |number| number.to_string().into())
}

fn main() -> ExitCode {
    volio::Writing::guard_signals();
    Cli::parse_from(std::env::args_os().map(plain_negative))
        .command
        .run()
        .unwrap_or_else(|error| volstudy::cli::report(&error))
}
