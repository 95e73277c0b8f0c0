use volprice::QuoteFilter;

use crate::settings::*;

/// The table that comes first, and so goes to CSV.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SurfaceTable {
    /// A row for each date, with its variance index.
    #[default]
    Dates,
    /// A row for each date and fixed maturity.
    Maturities,
    /// A row for each date and expiry, with its forward.
    Expiries,
    /// A row for each fitted quote, with its residual.
    Quotes,
    /// A row for each quote that allows arbitrage.
    Arbitrage,
    /// The implied density of each expiry.
    Density,
}

settings! {
    /// Fits a surface without arbitrage to an option chain, date by date
    #[command(allow_negative_numbers = true, after_help = "Examples:
  volkit surface chain.csv --save surface.json --plot surface.png
  volkit surface chain.csv --table quotes -o residuals.csv
  volkit surface chains/ -o index.csv")]
    pub struct FitSurface as "surface" {
        /// The table to show and to write as CSV: dates, maturities, expiries, quotes, arbitrage or density
        #[arg(long, value_parser = choice::<SurfaceTable>)]
        table: SurfaceTable = SurfaceTable::default(),
        /// The fixed maturities, in calendar days
        #[arg(long, value_name = "DAYS,…", value_delimiter = ',', value_parser = finite)]
        #[serde(deserialize_with = "one_or_many")]
        maturities: Vec<f64> = vec![30.0, 60.0, 90.0, 180.0, 365.0],
        /// Fewest usable quotes for a date to be fitted
        #[arg(long, value_name = "N")]
        min_quotes: usize = 5,
        /// How forwards are found and which quotes are used
        #[arg(skip)]
        #[serde(flatten)]
        filter: QuoteFilter,
        /// The limits on the further quotes that guide the surface. By default every sound quote does
        #[arg(skip)]
        #[serde(skip)]
        guides: Option<QuoteFilter>,
        /// Takes the options to be European, and does not look for early exercise
        #[arg(skip)]
        #[serde(skip)]
        european: bool,
        /// Leaves the list of quotes or densities out of the JSON result, which takes at most 250,000 rows
        #[arg(skip)]
        #[serde(skip)]
        only_in_table: bool,
    }
}
