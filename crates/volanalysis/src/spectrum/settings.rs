use serde::{Deserialize, Serialize};
use volcore::Interval;

use crate::Of;
use crate::settings::*;

/// A way to estimate a spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SpectrumMethod {
    /// The mean periodogram of half-overlapping, Hann-windowed segments.
    Welch,
    /// The transform of the tapered autocovariance (Blackman and Tukey).
    Correlogram,
}

settings! {
    /// Measures the power at each frequency
    #[command(after_help = "Example:\n  volkit spectrum prices.csv --segment 512 --plot spectrum.png")]
    pub struct Spectrum as "spectrum" {
        /// returns, abs-returns, volatility or log-volatility [default: log-volatility]
        #[arg(long, value_name = "SERIES", value_parser = choice::<Of>)]
        of: Option<Of>,
        /// The spacing of the series, on intraday prices [default: 30m for volatility, 5m for returns]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// welch or correlogram [default: welch, unless a longest lag is given]
        #[arg(long, value_parser = choice::<SpectrumMethod>)]
        method: Option<SpectrumMethod>,
        /// The values in one of Welch's segments [default: about an eighth of the series, at most 4096]
        #[arg(long, value_name = "N")]
        segment: Option<usize>,
        /// The correlogram's longest lag, in values [default: as for a segment]
        #[arg(long, value_name = "N")]
        max_lag: Option<usize>,
    }
}
