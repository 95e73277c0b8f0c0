use volprice::QuoteFilter;

use crate::settings::*;

/// The surface that is fitted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SkewModel {
    /// One line in LMMR for all expiries: a fast factor alone.
    #[default]
    Fast,
    /// A line whose slope and level change with the expiry: a fast and a slow factor.
    Multiscale,
    /// A parabola in the strike whose coefficients change with the expiry: both factors to second order.
    SecondOrder,
    /// The model of both factors with no expansion, by simulation.
    TwoFactor,
}

settings! {
    /// Fits the volatility skew of an option chain, date by date
    #[command(allow_negative_numbers = true, after_help = "Examples:\n  volkit calibrate chain.csv --save fit.json --plot fit.png\n  volkit calibrate chains/ --model multiscale --format csv\n  volkit calibrate chain.csv --model two-factor --save model.json")]
    pub struct Calibrate as "calibrate" {
        /// fast (one line for all expiries), multiscale (adds a slow factor), second-order (adds curvature), or two-factor (the model itself, with its time scales)
        #[arg(long, value_parser = choice::<SkewModel>)]
        model: SkewModel = SkewModel::default(),
        /// Historical volatility at which to give V2 and V3, as the paper does [default: the fit's σ*]
        #[arg(long, value_parser = finite)]
        vol: Option<f64>,
        /// Fits corrected prices in place of implied volatilities
        #[arg(long)]
        match_prices: bool,
        /// Fewest usable quotes for a date to be fitted
        #[arg(long, value_name = "N", default_value = "5")]
        min_quotes: Option<usize>,
        /// How forwards are found and which quotes are used
        #[arg(skip)]
        #[serde(flatten)]
        filter: QuoteFilter,
        /// Takes the options to be European, where second-order and two-factor would look for early exercise
        #[arg(skip)]
        #[serde(skip)]
        european: bool,
        /// Keeps the expiries under the filter's limit from guiding the two-factor fit
        #[arg(skip)]
        #[serde(skip)]
        used_only: bool,
        /// The seed of the two-factor model's paths
        #[arg(skip)]
        #[serde(skip_serializing)]
        seed: u64,
    }
}

impl Copy for Calibrate {}
