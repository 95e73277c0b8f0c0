use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::calibrate::Calibrate;

use crate::chains::FitArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Calibrate>())]
pub struct Args {
    #[command(flatten)]
    analysis: Calibrate,
    #[command(flatten)]
    fit: FitArgs,
}

pub fn run(Args { analysis, fit }: &Args) -> Result<ExitCode, Error> {
    let analysis = fit.chain.calibrating(*analysis).seed(fit.output.run.seed);
    fit.run("calibrate", &|chains| analysis.section_and_fit(chains))
}
