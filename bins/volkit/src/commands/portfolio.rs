use std::path::PathBuf;
use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::portfolio::{Portfolio, Weights};
use volio::Reader;

use crate::assets::AssetArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Portfolio>())]
pub struct Args {
    /// A file of `symbol,weight` rows, each weight a share of the value [default: equal weights]
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    #[command(flatten)]
    analysis: Portfolio,
    #[command(flatten)]
    assets: AssetArgs,
}

pub fn run(Args { weights, analysis, assets: args }: &Args) -> Result<ExitCode, Error> {
    let mut analysis = analysis.clone().seed(args.output.run.seed);
    args.run("portfolio", weights.as_slice(), |assets, inputs| {
        if let Some(path) = weights {
            analysis = analysis.weights(Weights::from_table(&Reader::default().table(path)?)?);
        }
        args.models.portfolio(analysis, assets, inputs)
    })
}
