use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::surface::FitSurface;

use crate::chains::FitArgs;
use crate::output::Format;

#[derive(clap::Args)]
#[command(about = super::about::<FitSurface>())]
pub struct Args {
    #[command(flatten)]
    analysis: FitSurface,
    #[command(flatten)]
    fit: FitArgs,
}

pub fn run(Args { analysis, fit }: &Args) -> Result<ExitCode, Error> {
    let analysis =
        fit.chain.fitting(analysis.clone()).only_in_table(fit.output.format() != Format::Json);
    fit.run("surface", &|chains| analysis.section_and_fit(chains))
}
