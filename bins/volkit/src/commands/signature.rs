use std::process::ExitCode;

use volstudy::Error;
use volstudy::analysis::Signature;

use crate::files::FileArgs;

/// Shows how realized volatility depends on the sampling interval
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit signature minutes.csv --plot signature.svg")]
pub struct Args {
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.files.analyse("signature", &Signature::default())
}
