use std::process::ExitCode;

use volcore::{Interval, ProfileMethod};
use volstudy::analysis::Profile;
use volstudy::{Error, cli};

use crate::files::FileArgs;

/// Measures volatility by time of day
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit profile minutes.csv --every 15m --plot profile.png")]
pub struct Args {
    /// The length of a slot [default: 5m]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    /// robust (jumps do not distort it), std-dev, root-mean-square or mean-absolute
    #[arg(long, default_value = "robust", value_parser = cli::choice::<ProfileMethod>)]
    method: ProfileMethod,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.files.analyse("profile", &Profile::default().every(args.every).method(args.method))
}
