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
}

settings! {
    /// Fits the volatility skew of a chain of European options, date by date
    #[command(allow_negative_numbers = true, after_help = "Examples:\n  volkit calibrate chain.csv --save fit.json --plot fit.png\n  volkit calibrate chains/ --model multiscale --format csv")]
    pub struct Calibrate as "calibrate" {
        /// fast (one line for all expiries) or multiscale (adds a slow factor)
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
    }
}

impl Copy for Calibrate {}
