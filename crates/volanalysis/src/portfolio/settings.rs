use volrisk::SavedModel;

use super::Weights;
use crate::CovarianceModel;
use crate::losses::LEVELS;
use crate::settings::*;

settings! {
    /// Forecasts a portfolio's volatility and value at risk
    #[command(after_help = "Examples:\n  volkit portfolio prices.csv --weights weights.csv --value 1000000\n  volkit portfolio prices.csv --backtest --level 0.99")]
    pub struct Portfolio as "portfolio" {
        /// multiscale, ewma, dcc or sample; a backtest takes several [default: multiscale, or all in a backtest]
        #[arg(long, value_name = "MODEL,…", value_delimiter = ',', value_parser = choice::<CovarianceModel>)]
        #[serde(deserialize_with = "one_or_many")]
        model: Vec<CovarianceModel>,
        /// The half-life of ewma, which it also selects [default: 125]
        #[arg(long, value_name = "DAYS", value_parser = finite)]
        half_life: Option<f64>,
        /// The days ahead
        #[arg(long, value_name = "N")]
        horizon: usize = 1,
        /// The levels of value at risk and expected shortfall; a backtest tests the highest
        #[arg(long, value_name = "LEVEL,…", value_delimiter = ',', value_parser = finite)]
        #[serde(deserialize_with = "one_or_many")]
        level: Vec<f64> = LEVELS.to_vec(),
        /// The value of the portfolio, to give its losses as amounts of money
        #[arg(long, value_name = "AMOUNT", value_parser = finite, allow_negative_numbers = true)]
        value: Option<f64>,
        /// Ranks the models, and tests their value at risk, on days that they had not seen
        #[arg(long)]
        backtest: bool,
        /// The first days of a backtest, which are not scored [default: half, and at most 1000]
        #[arg(long, value_name = "N")]
        window: Option<usize>,
        /// Says that the columns hold simple returns, and not log returns
        #[arg(long)]
        simple_returns: bool,
        /// The seed of the model confidence set's resamples
        #[arg(skip)]
        seed: u64,
        #[arg(skip)]
        #[serde(skip_deserializing)]
        weights: Option<Weights> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        fitted: Option<SavedModel> => by_hand,
    }
}

impl Portfolio {
    /// Sets the weights. By default they are equal, in the assets that have a forecast.
    pub fn weights(mut self, weights: Weights) -> Self {
        self.weights = Some(weights);
        self
    }

    /// Goes on from a saved model, and does not refit it. The data are then the new days, which may
    /// repeat old ones.
    pub fn fitted(mut self, model: SavedModel) -> Self {
        self.fitted = Some(model);
        self
    }
}
