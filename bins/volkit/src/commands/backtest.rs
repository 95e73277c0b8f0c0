use std::path::PathBuf;
use std::process::ExitCode;

use volio::Reader;
use volstudy::analysis::{Analysis, Backtest, ForecastModel};
use volstudy::{Error, cli};

use crate::files::FileArgs;
use crate::measures::MeasureArgs;

/// Ranks forecasts on days that the models had not seen
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  volkit backtest prices.csv --plot backtest.png\n  \
    volkit backtest measures.csv --variance-column rv5 --rival vix.csv --horizon 1,5,22")]
pub struct Args {
    /// Some of blend, ewma, garch, gjr, egarch, har, log-har, leverage-har, scaled-har, harq and
    /// multiscale [default: all that the data can feed]
    #[arg(long, alias = "models", value_name = "A,B,…", value_delimiter = ',', value_parser = cli::choice::<ForecastModel>)]
    model: Vec<ForecastModel>,
    /// The days over which a forecast is averaged; several may be given
    #[arg(long, value_name = "N,…", value_delimiter = ',', default_value = "1")]
    horizon: Vec<usize>,
    /// Someone else's volatility forecasts, such as the VIX, each dated on the day it was made
    #[arg(long, value_name = "FILE")]
    rival: Vec<PathBuf>,
    /// The column of the rivals' files that holds the forecast
    #[arg(long, value_name = "NAME", requires = "rival")]
    rival_column: Option<String>,
    /// Use only the last N days [default: 5040, or all with --window]
    #[arg(long, value_name = "N")]
    last: Option<usize>,
    /// The days in the first window [default: half, and at most 2520]
    #[arg(long, value_name = "N")]
    window: Option<usize>,
    /// Let the window grow instead of roll
    #[arg(long)]
    expanding: bool,
    /// The days between fits
    #[arg(long, value_name = "N", default_value_t = 22)]
    refit_every: usize,
    /// The level of the value at risk
    #[arg(long, default_value_t = 0.99, value_parser = cli::finite)]
    level: f64,
    #[command(flatten)]
    measures: MeasureArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let mut backtest = Backtest::default()
        .model(&args.model)
        .errors(args.measures.errors)
        .horizon(&args.horizon)
        .measure(args.measures.measure)
        .last(args.last)
        .window(args.window)
        .expanding(args.expanding)
        .refit_every(args.refit_every)
        .level(args.level)
        .seed(args.files.output.run.seed);
    let reader = args.rival_column.iter().fold(Reader::default(), Reader::column);
    for file in &args.rival {
        backtest = backtest.rival(reader.read(file)?);
    }
    args.measures.analyse("backtest", &args.files, &args.rival, |data, beside| {
        beside
            .into_iter()
            .fold(backtest.clone(), Backtest::beside)
            .run(data)
            .map(|section| section.with_setting("rival_column", args.rival_column.clone()))
    })
}
