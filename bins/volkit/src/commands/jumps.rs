use std::process::ExitCode;

use volcore::Interval;
use volstudy::Error;
use volstudy::analysis::Jumps;

use crate::files::FileArgs;

/// Tests each day for a jump, and gives its quarticity
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit jumps minutes.csv --format csv")]
pub struct Args {
    /// The spacing of the sampled prices [default: 5m]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.files
        .analyse("jumps", &Jumps::default().every(args.every).seed(args.files.output.run.seed))
}
