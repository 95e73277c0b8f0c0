use std::process::ExitCode;

use volstudy::Error;
use volstudy::analysis::Estimates;

use crate::files::FileArgs;

/// Estimates volatility from daily closes and ranges, and draws its cone
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit estimate prices.csv --window 21 --plot volatility.svg")]
pub struct Args {
    /// Also gives each estimator over a rolling window of N bars
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// Uses only the last N bars
    #[arg(long, value_name = "N")]
    last: Option<usize>,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.files.analyse("estimate", &Estimates::default().window(args.window).last(args.last))
}
