//! An option and its model as flat settings, for the command and for Python.

use std::path::PathBuf;

use jiff::civil::Date;
use volio::{BookLine, Expiry};
use volprice::{Fitted, Sticky};

use crate::settings::*;

type Lines = (String, Vec<BookLine>);

settings! {
    /// Prices one option or a book of them, on a surface or under a model
    #[command(allow_negative_numbers = true, after_help = "Examples:
  volkit price --type call --spot 100 --strike 110 --expiry 0.5 --rate 0.05 --vol 0.2 --v2 0.0006 --v3 0.0004
  volkit price --surface surface.json --book positions.csv
  volkit price --type put --strike 2800 --expiry 0.25 --american --calibration spx.json
  volkit price --type call --spot 100 --strike 110 --expiry 0.5 --vol 0.2 --fast-days 1.5 --fast-nu 0.26 --rho -0.6 --paths 20000")]
    pub struct PriceFlags as "price" {
        /// call, put, binary-call, binary-put or variance-swap
        #[arg(long = "type", value_name = "TYPE", default_value = "call")]
        #[serde(rename = "type")]
        payoff: Option<String>,
        /// Strike price; for a variance swap, a volatility
        #[arg(long, value_parser = finite)]
        strike: Option<f64>,
        /// Years to expiry, or its date
        #[arg(long, value_name = "YEARS", value_parser = expiry, required_unless_present = "book")]
        expiry: Option<Expiry>,
        /// Marks each line of a file with the columns type, strike, expiry and, if you like, quantity
        #[arg(long, value_name = "FILE", conflicts_with_all = ["payoff", "strike", "expiry", "barrier"])]
        book: Option<PathBuf>,
        /// The day from which an expiry's date is counted [default: that of the fit]
        #[arg(long, value_name = "YYYY-MM-DD")]
        date: Option<Date>,
        /// down-out, down-in, up-out or up-in, and the level, as in down-out:90
        #[arg(long, value_name = "KIND:LEVEL", conflicts_with = "american")]
        barrier: Option<String>,
        /// Allows a call or a put to be exercised early [default: only on the surface of American options]
        #[arg(long)]
        american: bool,
        /// Allows no early exercise, even on the surface of American options
        #[arg(long, conflicts_with = "american")]
        european: bool,
        /// Price of the underlying [default: the fit's]
        #[arg(long, value_parser = finite, required_unless_present_any = ["calibration", "surface"])]
        spot: Option<f64>,
        /// Continuous interest rate, as a fraction [default: the fit's, or 0]
        #[arg(long, value_parser = finite)]
        rate: Option<f64>,
        /// Continuous dividend yield, as a fraction [default: the fit's, or 0]
        #[arg(long, value_parser = finite)]
        dividend: Option<f64>,
        /// Takes the model from a file that `volkit calibrate --save` wrote
        #[arg(long, value_name = "FILE", conflicts_with_all = ["vol", "v0", "v1", "v2", "v3", "fast_days"])]
        calibration: Option<PathBuf>,
        /// Takes the volatilities from a file that `volkit surface --save` wrote
        #[arg(long, value_name = "FILE", conflicts_with_all = ["calibration", "vol", "v0", "v1", "v2", "v3", "fast_days"])]
        surface: Option<PathBuf>,
        /// Whose volatility stays fixed on a surface as the spot moves: strike or moneyness [default: strike]
        #[arg(long, value_parser = choice::<Sticky>)]
        sticky: Option<Sticky>,
        /// Annualised volatility, as a fraction
        #[arg(long, value_parser = finite, required_unless_present_any = ["calibration", "surface"])]
        vol: Option<f64>,
        /// The fast factor's V2, which lowers the level of volatility
        #[arg(long, value_parser = finite)]
        v2: f64 = 0.0,
        /// The fast factor's V3; above zero, implied volatility falls with the strike
        #[arg(long, value_parser = finite)]
        v3: f64 = 0.0,
        /// The slow factor's V0
        #[arg(long, value_parser = finite)]
        v0: f64 = 0.0,
        /// The slow factor's V1
        #[arg(long, value_parser = finite)]
        v1: f64 = 0.0,
        /// Takes V2 and V3 from exponential-OU volatility with this time scale, in trading days
        #[arg(long, value_name = "DAYS", value_parser = finite, requires_all = ["fast_nu", "rho"], conflicts_with_all = ["v0", "v1", "v2", "v3"])]
        fast_days: Option<f64>,
        /// Deviation of log volatility, with --fast-days
        #[arg(long, value_parser = finite, requires = "fast_days")]
        fast_nu: Option<f64>,
        /// Correlation of price and volatility, with --fast-days
        #[arg(long, value_parser = finite, requires = "fast_days")]
        rho: Option<f64>,
        /// Also prices that model by Monte Carlo, with this many paths; a two-factor fit takes 50000 by default
        #[arg(long, value_name = "N")]
        paths: Option<usize>,
        /// The seed of the Monte Carlo price
        #[arg(skip)]
        seed: u64,
        /// A fit that is in memory, in place of a file's
        #[arg(skip)]
        #[serde(skip)]
        fitted: Option<Fitted>,
        /// The name and the lines of the book, once it is read
        #[arg(skip)]
        #[serde(skip)]
        lines: Option<Lines>,
    }
}

#[cfg(feature = "clap")]
fn expiry(text: &str) -> Result<Expiry, String> {
    let years = finite(text).map(Expiry::Years);
    years
        .or(text.parse().map(Expiry::Date))
        .map_err(|_| "not a finite number of years, or a date such as 2024-06-21".to_owned())
}
