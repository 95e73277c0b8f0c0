use std::process::ExitCode;

use volcore::Interval;
use volstudy::Error;
use volstudy::analysis::Describe;

use crate::files::FileArgs;

/// Gives the mean, deviation, skewness and kurtosis of returns
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit describe prices.csv")]
pub struct Args {
    /// Describes intraday returns over this interval, such as 5m [default: daily returns]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.files.analyse(
        "describe",
        &Describe::default().every(args.every).seed(args.files.output.run.seed),
    )
}
