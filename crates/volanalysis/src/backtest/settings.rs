use volio::Dataset;

use crate::regressors::CommonVolatility;
use crate::settings::*;
use crate::{ForecastModel, GarchStart, Measure, PanelUse, Shocks, With};

settings! {
    /// Ranks forecasts on days that the models had not seen
    #[command(after_help = "Examples:\n  volkit backtest prices.csv --plot backtest.png\n  volkit backtest measures.csv --variance-column rv5 --rival vix.csv --horizon 1,5,22\n  volkit backtest prices.csv --with vix.csv --history -o days.csv")]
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
        /// Gives every forecast with its outcome, its value at risk and any breach
        #[arg(long)]
        history: bool,
        /// Where garch, gjr and egarch start: backcast, from the first returns, or sample, from the
        /// mean squared residual as in the published benchmark
        #[arg(long, value_name = "FROM", value_parser = choice::<GarchStart>)]
        start: GarchStart = GarchStart::default(),
        /// How the default model uses the common volatility of several symbols: same-date,
        /// day-before or off [default: day-before if the measure covers the night, else same-date]
        #[arg(long, value_name = "USE", value_parser = choice::<PanelUse>)]
        panel: Option<PanelUse>,
        /// The seed of the model confidence set
        #[arg(skip)]
        seed: u64,
        #[arg(skip)]
        #[serde(skip)]
        beside: Vec<Dataset> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        rivals: Vec<Dataset> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        with: Vec<With> => by_hand,
        #[arg(skip)]
        #[serde(skip)]
        common: Option<CommonVolatility> => by_hand,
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

    /// Adds a regressor for every model but the benchmark, which is tested both without it and, with `-x`
    /// after its name, with it.
    pub fn with(mut self, regressor: With) -> Self {
        self.with.push(regressor);
        self
    }

    /// Lets the default model learn from the panel that the data belong to. `members` gives each
    /// instrument's series, and is read only if these settings have a use for them.
    pub fn among(mut self, members: impl IntoIterator<Item = Dataset>) -> Self {
        let wanted = (self.model.is_empty() || self.model.contains(&ForecastModel::Blend))
            && self.panel != Some(PanelUse::Off)
            && self.measure != Some(Measure::Returns);
        self.common = wanted.then(|| CommonVolatility::of(members, self.measure)).flatten();
        self
    }
}
