use std::process::ExitCode;

use volcore::Interval;
use volstudy::analysis::{Timescale, TimescaleMethod};
use volstudy::{Error, cli};

use crate::files::FileArgs;

/// Estimates how fast volatility reverts to its mean
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  volkit timescale minutes.csv --session 09:30-16:00 --plot fit.png"
)]
pub struct Args {
    /// whittle (a likelihood fit), or the published recipes variogram and spectrum
    #[arg(long, default_value = "whittle", value_parser = cli::choice::<TimescaleMethod>)]
    method: TimescaleMethod,
    /// Fit 1 or 2 factors [default: as many as the data support]
    #[arg(long, value_name = "N")]
    factors: Option<usize>,
    /// The length of the intraday returns [default: 5m]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    /// The variogram method's longest lag [default: 5]
    #[arg(long, value_name = "N")]
    max_lag_days: Option<usize>,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let timescale = Timescale::default().method(args.method).factors(args.factors);
    args.files.analyse("timescale", &timescale.every(args.every).max_lag_days(args.max_lag_days))
}
