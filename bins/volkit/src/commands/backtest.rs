use std::path::PathBuf;
use std::process::ExitCode;

use volanalysis::backtest::Backtest;
use volanalysis::{Compute, Error};
use volio::Reader;

use crate::files::FileArgs;
use crate::measures::MeasureArgs;
use crate::regressors::WithArgs;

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
    regressors: WithArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let mut backtest = args.backtest.clone().seed(args.files.output.run.seed);
    let reader = args.rival_column.iter().fold(Reader::default(), Reader::column);
    for file in &args.rival {
        backtest = backtest.rival(reader.read(file)?);
    }
    let backtest = args.regressors.read()?.into_iter().fold(backtest, Backtest::with);
    let others = [&args.rival[..], &args.regressors.with].concat();
    let analyse = |backtest: &Backtest, data: &_, beside: Vec<_>| {
        let section = beside.into_iter().fold(backtest.clone(), Backtest::beside).section(data)?;
        Ok(args
            .regressors
            .recorded_in(section)
            .with_setting("rival_column", args.rival_column.clone()))
    };
    args.measures.analyse(
        "backtest",
        &args.files,
        &others,
        |all| backtest.clone().among(all),
        analyse,
    )
}
