use std::process::ExitCode;

use volstudy::analysis::{Analysis, Forecast, ForecastModel};
use volstudy::{Error, cli};

use crate::files::FileArgs;
use crate::measures::MeasureArgs;

/// Forecasts volatility and value at risk
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  volkit forecast prices.csv --horizon 10 --plot forecast.png\n  \
    volkit forecast prices.csv --model gjr --errors t\n  \
    volkit forecast measures.csv --variance-column rv5 --return-column return"
)]
pub struct Args {
    /// blend, ewma, garch, gjr, egarch, har, log-har, leverage-har, scaled-har, harq or
    /// multiscale [default: blend]
    #[arg(long, value_parser = cli::choice::<ForecastModel>)]
    model: Option<ForecastModel>,
    /// The days ahead
    #[arg(long, value_name = "N", default_value_t = 22)]
    horizon: usize,
    /// Use only the last N days
    #[arg(long, value_name = "N")]
    last: Option<usize>,
    #[command(flatten)]
    measures: MeasureArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let forecast = Forecast::default()
        .model(args.model)
        .errors(args.measures.errors)
        .horizon(args.horizon)
        .measure(args.measures.measure)
        .last(args.last)
        .seed(args.files.output.run.seed);
    args.measures.analyse("forecast", &args.files, &[], |data, beside| {
        beside.into_iter().fold(forecast.clone(), Forecast::beside).run(data)
    })
}
