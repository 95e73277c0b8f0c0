use std::process::ExitCode;

use volcore::Interval;
use volstudy::analysis::{Of, Spectrum, SpectrumMethod};
use volstudy::{Error, cli};

use crate::files::FileArgs;

/// Measures the power at each frequency
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit spectrum prices.csv --segment 512 --plot spectrum.png")]
pub struct Args {
    /// welch or correlogram [default: welch, unless --max-lag is given]
    #[arg(long, value_parser = cli::choice::<SpectrumMethod>)]
    method: Option<SpectrumMethod>,
    /// The values in one of Welch's segments [default: about an eighth of the series]
    #[arg(long, value_name = "N")]
    segment: Option<usize>,
    /// The correlogram's longest lag, in values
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
    let spectrum =
        Spectrum::default().method(args.method).segment(args.segment).max_lag(args.max_lag);
    args.files.analyse("spectrum", &spectrum.of(args.of).every(args.every))
}
