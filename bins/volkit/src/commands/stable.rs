use std::process::ExitCode;

use voldist::Parameterization;
use volstudy::analysis::{LawFunction, StableLaw};
use volstudy::{Error, cli};

use crate::output::OutputArgs;

/// Evaluates a stable law's density, distribution, tail or quantile
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Example:\n  volkit stable sf 3 10 1000 --alpha 1.6 --beta -0.3 --format csv"
)]
pub struct Args {
    /// pdf, cdf, sf (the upper tail) or quantile
    #[arg(value_parser = cli::choice::<LawFunction>)]
    function: LawFunction,
    /// The points, or the probabilities of the quantiles
    #[arg(value_name = "X", required = true, value_parser = cli::finite)]
    points: Vec<f64>,
    /// The tail exponent, from 0.1 to 2
    #[arg(long, value_parser = cli::finite)]
    alpha: f64,
    /// The skewness, from -1 to 1
    #[arg(long, default_value_t = 0.0, value_parser = cli::finite)]
    beta: f64,
    /// The scale; at alpha = 2 the variance is twice its square
    #[arg(long, default_value_t = 1.0, value_parser = cli::finite)]
    scale: f64,
    /// The location
    #[arg(long, default_value_t = 0.0, value_parser = cli::finite)]
    location: f64,
    /// s0 or s1: the form of the location
    #[arg(long, value_name = "FORM", default_value = "s0", value_parser = cli::choice::<Parameterization>)]
    parameterization: Parameterization,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let law = StableLaw::new(args.alpha, args.beta)
        .scale(args.scale)
        .location(args.location)
        .parameterization(args.parameterization);
    args.output.one("stable", law.run(args.function, &args.points)?, &[])
}
