use volio::Dataset;

use crate::settings::*;
use crate::{ForecastModel, Measure, Shocks};

settings! {
    /// Forecasts volatility and value at risk
    #[command(after_help = "Examples:\n  volkit forecast prices.csv --horizon 10 --plot forecast.png\n  volkit forecast prices.csv --model gjr --errors t\n  volkit forecast measures.csv --variance-column rv5 --return-column return")]
    pub struct Forecast as "forecast" {
        /// blend, ewma, garch, gjr, egarch, har, log-har, leverage-har, scaled-har, harq or
        /// multiscale [default: blend, or ewma where the history is too short for it]
        #[arg(long, value_parser = choice::<ForecastModel>)]
        model: Option<ForecastModel>,
        /// The law of the shocks in garch, gjr and egarch: normal or t
        #[arg(long, value_name = "LAW", value_parser = choice::<Shocks>)]
        errors: Shocks = Shocks::default(),
        /// The days ahead
        #[arg(long, value_name = "N")]
        horizon: usize = 22,
        /// A day's variance from prices: session or whole-day (realized), range, or returns alone
        /// [default: the first that the prices allow]
        #[arg(long, value_parser = choice::<Measure>)]
        measure: Option<Measure>,
        /// Uses only this many of the last days
        #[arg(long, value_name = "N")]
        last: Option<usize>,
        /// The seed of the simulation behind GARCH's intervals
        #[arg(skip)]
        seed: u64,
        #[arg(skip)]
        #[serde(skip)]
        beside: Vec<Dataset> => by_hand,
    }
}

impl Forecast {
    /// Adds the returns, or the closing prices, that go with a column of variances.
    pub fn beside(mut self, data: Dataset) -> Self {
        self.beside.push(data);
        self
    }
}
