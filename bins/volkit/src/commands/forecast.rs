use std::process::ExitCode;

use volanalysis::forecast::Forecast;
use volanalysis::{Compute, Error};

use crate::files::FileArgs;
use crate::measures::MeasureArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Forecast>())]
pub struct Args {
    #[command(flatten)]
    forecast: Forecast,
    #[command(flatten)]
    measures: MeasureArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let forecast = args.forecast.clone().seed(args.files.output.run.seed);
    args.measures.analyse("forecast", &args.files, &[], |data, beside| {
        beside.into_iter().fold(forecast.clone(), Forecast::beside).section(data)
    })
}
