use std::path::PathBuf;
use std::process::ExitCode;

use volanalysis::backtest::Backtest;
use volanalysis::{Compute, Error};
use volio::Reader;

use crate::files::FileArgs;
use crate::measures::MeasureArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Backtest>())]
pub struct Args {
    #[command(flatten)]
    backtest: Backtest,
    /// Someone else's volatility forecasts, such as the VIX, each dated on the day it was made
    #[arg(long, value_name = "FILE")]
    rival: Vec<PathBuf>,
    /// The column of the rivals' files that holds the forecast
    #[arg(long, value_name = "NAME", requires = "rival")]
    rival_column: Option<String>,
    #[command(flatten)]
    measures: MeasureArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let mut backtest = args.backtest.clone().seed(args.files.output.run.seed);
    let reader = args.rival_column.iter().fold(Reader::default(), Reader::column);
    for file in &args.rival {
        backtest = backtest.rival(reader.read(file)?);
    }
    args.measures.analyse("backtest", &args.files, &args.rival, |data, beside| {
        beside
            .into_iter()
            .fold(backtest.clone(), Backtest::beside)
            .section(data)
            .map(|section| section.with_setting("rival_column", args.rival_column.clone()))
    })
}
