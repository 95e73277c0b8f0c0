use volcore::Interval;

use crate::settings::*;

/// A model whose simulations are held against the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FactsModel {
    /// Constant volatility, with normal shocks.
    #[serde(alias = "gbm")]
    Constant,
    /// GJR-GARCH(1,1) on days, with Student's shocks.
    Garch,
    /// Exponential Ornstein–Uhlenbeck volatility on one or two time scales, with Student's shocks.
    #[serde(alias = "expou", alias = "exp_ou")]
    ExpOu,
    /// Rough volatility, with Student's shocks.
    Rough,
}

impl FactsModel {
    pub(super) const ALL: [Self; 4] = [Self::Constant, Self::Garch, Self::ExpOu, Self::Rough];
}

settings! {
    /// Fits models of volatility, and shows which stylised facts each one reproduces
    #[command(after_help = "Examples:\n  volkit facts prices.csv --plot facts.png\n  volkit facts minutes.csv --model garch,rough --paths 999")]
    pub struct Facts as "facts" {
        /// Some of constant, garch, exp-ou and rough [default: all four]
        #[arg(long, alias = "models", value_name = "A,B,…", value_delimiter = ',', value_parser = choice::<FactsModel>)]
        #[serde(deserialize_with = "one_or_many")]
        model: Vec<FactsModel>,
        /// The paths to simulate from each fitted model, from 39 to 100000
        #[arg(long, value_name = "N")]
        paths: usize = 399,
        /// The spacing of intraday returns [default: 5m, or up to 1h to keep within 40,000 returns]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// The seed of the simulations
        #[arg(skip)]
        seed: u64,
    }
}
