use serde::{Deserialize, Serialize};
use volcore::Interval;

use crate::Of;
use crate::settings::*;

/// A way to measure a scaling exponent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ScalingMethod {
    /// Detrended fluctuation analysis: [`volscale::Dfa`].
    #[default]
    Dfa,
    /// Fluctuation analysis without detrending: [`volscale::FluctuationAnalysis`].
    Fa,
    /// Multifractal DFA: [`volscale::MultifractalDfa`]. The main exponent is `h(2)`.
    Mfdfa,
    /// The roughness of log volatility: [`volscale::Roughness`].
    Roughness,
    /// Long memory from the low frequencies: [`volscale::LocalWhittle`].
    Whittle,
}

settings! {
    /// Measures long memory or roughness, against shuffled series
    #[command(after_help = "Examples:\n  volkit scaling prices.csv --plot dfa.png\n  volkit scaling minutes.csv --method roughness")]
    pub struct Scaling as "scaling" {
        /// dfa, fa (no detrending), mfdfa, roughness or whittle
        #[arg(long, value_parser = choice::<ScalingMethod>)]
        method: ScalingMethod = ScalingMethod::default(),
        /// returns, abs-returns, volatility or log-volatility [default: volatility; its log for roughness]
        #[arg(long, value_name = "SERIES", value_parser = choice::<Of>)]
        of: Option<Of>,
        /// The spacing of the series, on intraday prices [default: 30m for volatility, 5m for returns]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// The degree of the trend that DFA removes from each window
        #[arg(long, value_name = "N")]
        order: usize = 1,
        /// Scales in steps of the series, such as 8,16,32; whittle fits the cycles that are no shorter
        /// than the smallest [default: chosen from its length]
        #[arg(long, value_name = "N,N,…", value_delimiter = ',')]
        scales: Option<Vec<usize>>,
        /// The moments q of mfdfa; 2 is always among them [default: -4 to 4]
        #[arg(long, visible_alias = "q", value_name = "Q,Q,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
        moments: Option<Vec<f64>>,
        /// Lays DFA's windows from the start only, not from both ends
        #[arg(long)]
        forward_only: bool,
        /// Series behind the interval, and as many behind the null band; 0 for neither
        #[arg(long, value_name = "N")]
        resamples: usize = 200,
        /// The seed of the resamples
        #[arg(skip)]
        seed: u64,
    }
}
