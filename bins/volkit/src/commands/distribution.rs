use std::process::ExitCode;

use volcore::Interval;
use voldist::{Family, Parameterization};
use volstudy::analysis::{Distribution, Of};
use volstudy::{Error, cli};

use crate::files::FileArgs;

/// Fits and compares probability laws, and measures the tail
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  volkit distribution prices.csv --plot laws.png\n  volkit distribution prices.csv --of returns --law stable,student-t"
)]
pub struct Args {
    /// normal, log-normal, stable, log-stable, student-t or inverse-gamma [default: all that apply]
    #[arg(long, value_name = "LAW,…", value_delimiter = ',', value_parser = cli::choice::<Family>)]
    law: Vec<Family>,
    /// returns, abs-returns, volatility or log-volatility [default: volatility]
    #[arg(long, value_name = "SERIES", value_parser = cli::choice::<Of>)]
    of: Option<Of>,
    /// The spacing of the series, on intraday prices [default: 30m for volatility, 5m for returns]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    /// Holds the stable laws' skewness at this value; 0 fits symmetric ones
    #[arg(long, allow_negative_numbers = true, value_parser = cli::finite)]
    beta: Option<f64>,
    /// s0 or s1: the form of a stable law's location
    #[arg(long, value_name = "FORM", default_value = "s0", value_parser = cli::choice::<Parameterization>)]
    parameterization: Parameterization,
    /// Gives the classical errors, which are too small for a time series
    #[arg(long)]
    independent: bool,
    /// How many of the largest values Hill's exponent uses [default: the square root of the count]
    #[arg(long, value_name = "N")]
    tail_size: Option<usize>,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let distribution = Distribution::default()
        .law(args.law.iter().copied())
        .of(args.of)
        .every(args.every)
        .beta(args.beta)
        .parameterization(args.parameterization)
        .independent(args.independent)
        .tail_size(args.tail_size);
    args.files.analyse("distribution", &distribution)
}
