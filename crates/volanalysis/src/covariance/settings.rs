use volrisk::SavedModel;

use crate::CovarianceModel;
use crate::settings::*;

settings! {
    /// Forecasts the covariance of several assets' returns
    #[command(after_help = "Examples:\n  volkit covariance prices.csv --plot correlations.png -o covariance.csv\n  volkit covariance returns.csv --kind returns --simple-returns --backtest\n  volkit covariance eurusd.csv gbpusd.csv --realized")]
    pub struct Covariance as "covariance" {
        /// multiscale, ewma, dcc or sample; a backtest takes several [default: multiscale, or all in a backtest]
        #[arg(long, value_name = "MODEL,…", value_delimiter = ',', value_parser = choice::<CovarianceModel>)]
        #[serde(deserialize_with = "one_or_many")]
        model: Vec<CovarianceModel>,
        /// The half-life of ewma, which it also selects [default: 125]
        #[arg(long, value_name = "DAYS", value_parser = finite)]
        half_life: Option<f64>,
        /// The days ahead over which the daily covariance is averaged
        #[arg(long, value_name = "N")]
        horizon: usize = 1,
        /// Measures the past covariance from intraday prices, and does not forecast
        #[arg(long)]
        realized: bool,
        /// Ranks the models on days that they had not seen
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
        #[serde(skip)]
        fitted: Option<SavedModel> => by_hand,
    }
}

impl Covariance {
    /// Goes on from a saved model, and does not refit it. The data are then the new days, which may
    /// repeat old ones.
    pub fn fitted(mut self, model: SavedModel) -> Self {
        self.fitted = Some(model);
        self
    }
}
