use volcast::SavedModel;
use volio::Dataset;

use crate::losses::LEVELS;
use crate::regressors::CommonVolatility;
use crate::settings::*;
use crate::{ForecastModel, GarchStart, Measure, PanelUse, Shocks, With};

settings! {
    /// Forecasts volatility and value at risk
    #[command(after_help = "Examples:\n  volkit forecast prices.csv --horizon 10 --plot forecast.png\n  volkit forecast prices.csv --model gjr --errors t\n  volkit forecast measures.csv --variance-column rv5 --return-column return\n  volkit forecast prices.csv --with vix.csv --save model.json\n  volkit forecast today.csv --with vix.csv --fitted model.json --save model.json")]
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
        /// The levels of value at risk and expected shortfall
        #[arg(long, value_name = "LEVEL,…", value_delimiter = ',', value_parser = finite)]
        #[serde(deserialize_with = "one_or_many")]
        level: Vec<f64> = LEVELS.to_vec(),
        /// The value of the position, to give its losses as amounts of money
        #[arg(long, value_name = "AMOUNT", value_parser = finite, allow_negative_numbers = true)]
        value: Option<f64>,
        /// Gives each past day's volatility and residual, and tests what is left in the residuals
        #[arg(long)]
        history: bool,
        /// Leaves out the intervals of forecasts and losses, which take most of the time
        #[arg(long)]
        no_intervals: bool,
        /// Where garch, gjr and egarch start: backcast, from the first returns, or sample, from the
        /// mean squared residual as in the published benchmark
        #[arg(long, value_name = "FROM", value_parser = choice::<GarchStart>)]
        start: GarchStart = GarchStart::default(),
        /// How the default model uses the common volatility of several symbols: same-date,
        /// day-before or off [default: day-before if the measure covers the night, else same-date]
        #[arg(long, value_name = "USE", value_parser = choice::<PanelUse>)]
        panel: Option<PanelUse>,
        /// The seed of the simulation behind GARCH's intervals
        #[arg(skip)]
        seed: u64,
        #[arg(skip)]
        #[serde(skip)]
        beside: Vec<Dataset> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        with: Vec<With> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        common: Option<CommonVolatility> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        fitted: Option<SavedModel> => by_hand,
    }
}

impl Forecast {
    /// Adds the returns, or the closing prices, that go with a column of variances.
    pub fn beside(mut self, data: Dataset) -> Self {
        self.beside.push(data);
        self
    }

    /// Adds a regressor, which corrects the model's forecast.
    pub fn with(mut self, regressor: With) -> Self {
        self.with.push(regressor);
        self
    }

    /// Lets the default model learn from the panel that the data belong to. `members` gives each
    /// instrument's series, and is read only if these settings have a use for them.
    pub fn among(mut self, members: impl IntoIterator<Item = Dataset>) -> Self {
        let wanted = self.model.is_none_or(|model| model == ForecastModel::Blend)
            && self.panel != Some(PanelUse::Off)
            && self.measure != Some(Measure::Returns);
        self.common = wanted.then(|| CommonVolatility::of(members, self.measure)).flatten();
        self
    }

    /// Goes on from a saved model, and does not refit it. The data are then the new days, which may
    /// repeat old ones. The model's regressors must be given again, in the same order.
    pub fn fitted(mut self, model: SavedModel) -> Self {
        self.fitted = Some(model);
        self
    }
}
