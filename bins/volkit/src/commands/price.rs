use std::process::ExitCode;

use volstudy::Error;
use volstudy::cli::PriceArgs;

use crate::output::OutputArgs;

/// Prices one option, with the correction for fast mean-reverting volatility
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:
  volkit price --type call --spot 100 --strike 110 --expiry 0.5 --rate 0.05 --vol 0.2 --v2 0.0006 --v3 0.0004
  volkit price --type put --strike 2800 --expiry 0.25 --american --calibration spx.json
  volkit price --type call --spot 100 --strike 110 --expiry 0.5 --vol 0.2 --fast-days 1.5 --fast-nu 0.26 --rho -0.6 --paths 20000"
)]
pub struct Args {
    #[command(flatten)]
    option: PriceArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.output.run.start_threads()?;
    let section = args.option.run(args.output.run.seed)?;
    args.output.one("price", section, args.option.calibration.as_slice())
}
