use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::stable::{LawFunction, StableLaw};
use volstudy::cli;

use crate::output::OutputArgs;

#[derive(clap::Args)]
#[command(about = super::about::<StableLaw>())]
pub struct Args {
    /// pdf, cdf, sf (the upper tail) or quantile
    #[arg(value_parser = cli::choice::<LawFunction>)]
    function: LawFunction,
    /// The points, or the probabilities of the quantiles
    #[arg(value_name = "X", required = true, value_parser = cli::finite)]
    points: Vec<f64>,
    #[command(flatten)]
    law: StableLaw,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.output.one("stable", args.law.run(args.function, &args.points)?, &[])
}
