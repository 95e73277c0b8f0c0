use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::covariance::Covariance;

use crate::assets::AssetArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Covariance>())]
pub struct Args {
    #[command(flatten)]
    analysis: Covariance,
    #[command(flatten)]
    assets: AssetArgs,
}

pub fn run(Args { analysis, assets: args }: &Args) -> Result<ExitCode, Error> {
    let analysis = analysis.clone().seed(args.output.run.seed);
    args.run("covariance", &[], |assets, inputs| args.models.covariance(analysis, assets, inputs))
}
