use std::process::ExitCode;

use volcore::Interval;
use volstudy::analysis::{Of, Scaling, ScalingMethod};
use volstudy::{Error, cli};

use crate::files::FileArgs;

/// Measures long memory or roughness, against shuffled series
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  volkit scaling prices.csv --plot dfa.png\n  volkit scaling minutes.csv --method roughness"
)]
pub struct Args {
    /// dfa, fa (no detrending), mfdfa, roughness or whittle
    #[arg(long, default_value = "dfa", value_parser = cli::choice::<ScalingMethod>)]
    method: ScalingMethod,
    /// returns, abs-returns, volatility or log-volatility [default: volatility; its log for roughness]
    #[arg(long, value_name = "SERIES", value_parser = cli::choice::<Of>)]
    of: Option<Of>,
    /// The spacing of the series, on intraday prices [default: 30m for volatility, 5m for returns]
    #[arg(long, value_name = "TIME")]
    every: Option<Interval>,
    /// The degree of the trend that DFA removes from each window
    #[arg(long, value_name = "N", default_value_t = 1)]
    order: usize,
    /// Scales in steps of the series, such as 8,16,32 [default: chosen from its length]
    #[arg(long, value_name = "N,N,…", value_delimiter = ',')]
    scales: Option<Vec<usize>>,
    /// The moments q of mfdfa [default: -4 to 4]
    #[arg(long, visible_alias = "q", value_name = "Q,Q,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = cli::finite)]
    moments: Option<Vec<f64>>,
    /// Lays DFA's windows from the start only, not from both ends
    #[arg(long)]
    forward_only: bool,
    /// Series behind the interval, and as many behind the null band; 0 for neither
    #[arg(long, value_name = "N", default_value_t = 200)]
    resamples: usize,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let scaling = Scaling::default()
        .method(args.method)
        .of(args.of)
        .every(args.every)
        .order(args.order)
        .scales(args.scales.clone())
        .moments(args.moments.clone())
        .forward_only(args.forward_only)
        .resamples(args.resamples)
        .seed(args.files.output.run.seed);
    args.files.analyse("scaling", &scaling)
}
