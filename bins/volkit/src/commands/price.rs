use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::price::PriceFlags;

use crate::output::OutputArgs;

#[derive(clap::Args)]
#[command(about = super::about::<PriceFlags>())]
pub struct Args {
    #[command(flatten)]
    option: PriceFlags,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.output.run.start_threads()?;
    let section = args.option.clone().seed(args.output.run.seed).run()?;
    args.output.one("price", section, args.option.file().map(Into::into).as_slice())
}
