use std::process::ExitCode;

use volcore::{Interval, RealizedMethod};
use volstudy::analysis::Realized;
use volstudy::{Error, cli};

use crate::files::FileArgs;

/// Measures each day's variance from intraday prices
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  volkit realized minutes.csv --session 09:30-16:00 --method kernel"
)]
pub struct Args {
    /// The spacing of the sampled prices [default: 5m]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    /// plain, subsampled, two-scale, kernel, pre-averaging, bipower, medrv, downside or upside
    #[arg(long, default_value = "plain", value_parser = cli::choice::<RealizedMethod>)]
    method: RealizedMethod,
    /// Adds the night before each day
    #[arg(long)]
    overnight: bool,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let realized =
        Realized::default().every(args.every).method(args.method).overnight(args.overnight);
    // No realized measure uses highs or lows, and a large file is read faster without them.
    args.files.analyse_by(&args.files.reader()?.ranges(false), "realized", &realized)
}
