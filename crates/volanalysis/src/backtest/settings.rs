use volio::Dataset;

use crate::settings::*;
use crate::{ForecastModel, Measure, Shocks};

settings! {
    /// Ranks forecasts on days that the models had not seen
    #[command(after_help = "Examples:\n  volkit backtest prices.csv --plot backtest.png\n  volkit backtest measures.csv --variance-column rv5 --rival vix.csv --horizon 1,5,22")]
    pub struct Backtest as "backtest" {
        /// Some of blend, ewma, garch, gjr, egarch, har, log-har, leverage-har, scaled-har, harq and
        /// multiscale [default: all that the data can feed]
        #[arg(long, alias = "models", value_name = "A,B,…", value_delimiter = ',', value_parser = choice::<ForecastModel>)]
        #[serde(deserialize_with = "one_or_many")]
        model: Vec<ForecastModel>,
        /// The law of the shocks in garch, gjr and egarch: normal or t
        #[arg(long, value_name = "LAW", value_parser = choice::<Shocks>)]
        errors: Shocks = Shocks::default(),
        /// The days over which a forecast is averaged; of several, the finding gives the first
        #[arg(long, value_name = "N,…", value_delimiter = ',')]
        #[serde(deserialize_with = "one_or_many")]
        horizon: Vec<usize> = vec![1],
        /// A day's variance from prices: session or whole-day (realized), range, or returns alone
        /// [default: the first that the prices allow]
        #[arg(long, value_parser = choice::<Measure>)]
        measure: Option<Measure>,
        /// Uses only this many of the last days [default: 5040, or all if a window is given]
        #[arg(long, value_name = "N")]
        last: Option<usize>,
        /// The days in the first window [default: half, and at most 2520]
        #[arg(long, value_name = "N")]
        window: Option<usize>,
        /// Lets the window grow instead of roll
        #[arg(long)]
        expanding: bool,
        /// The days between fits
        #[arg(long, value_name = "N")]
        refit_every: usize = 22,
        /// The level of the value at risk
        #[arg(long, value_parser = finite)]
        level: f64 = 0.99,
        /// The seed of the model confidence set
        #[arg(skip)]
        seed: u64,
        #[arg(skip)]
        #[serde(skip)]
        beside: Vec<Dataset> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        rivals: Vec<Dataset> => by_hand,
    }
}

impl Backtest {
    /// Adds the returns, or the closing prices, that go with a column of variances.
    pub fn beside(mut self, data: Dataset) -> Self {
        self.beside.push(data);
        self
    }

    /// Adds someone else's forecasts, each dated on the day at whose close it was known. They are
    /// volatilities in any unit, unless the data set holds variances.
    pub fn rival(mut self, forecasts: Dataset) -> Self {
        self.rivals.push(forecasts);
        self
    }
}
