use std::process::ExitCode;

use volcore::Interval;
use volstudy::analysis::{Of, Variogram};
use volstudy::{Error, cli};

use crate::files::FileArgs;

/// Measures memory by lag: the variogram and the autocorrelation
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  volkit variogram prices.csv --max-lag 250 --plot variogram.png"
)]
pub struct Args {
    /// The longest lag, in values [default: 100, or ten days if that is more]
    #[arg(long, value_name = "N")]
    max_lag: Option<usize>,
    /// returns, abs-returns, volatility or log-volatility [default: log-volatility]
    #[arg(long, value_name = "SERIES", value_parser = cli::choice::<Of>)]
    of: Option<Of>,
    /// The spacing of the values on intraday prices [default: 30m, or 5m for returns]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.files.analyse(
        "variogram",
        &Variogram::default().of(args.of).every(args.every).max_lag(args.max_lag),
    )
}
