use serde::{Deserialize, Serialize};
use volcore::Interval;

use crate::settings::*;

/// A way to estimate the time scales.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TimescaleMethod {
    /// Whittle's likelihood for one to four factors; see [`volspec::Whittle`].
    #[default]
    Whittle,
    /// The variogram recipe of Fouque, Papanicolaou, Sircar and Sølna; see [`volspec::Recipe`].
    Variogram,
    /// Their Lorentzian, fitted to the spectrum.
    Spectrum,
}

settings! {
    /// Estimates how fast volatility reverts to its mean
    #[command(after_help = "Example:\n  volkit timescale minutes.csv --session 09:30-16:00 --plot fit.png")]
    pub struct Timescale as "timescale" {
        /// whittle (a likelihood fit), or the published recipes variogram and spectrum
        #[arg(long, value_parser = choice::<TimescaleMethod>)]
        method: TimescaleMethod = TimescaleMethod::default(),
        /// The length of the intraday returns [default: 5m, or the bars' length if longer]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// Makes Whittle's method fit 1 to 4 factors [default: as many as the data support]
        #[arg(long, value_name = "N")]
        factors: Option<usize>,
        /// The variogram method's longest lag [default: 5]
        #[arg(long, value_name = "N")]
        max_lag_days: Option<usize>,
        /// Tests by simulation whether a time scale near this many days stands out from a continuum
        #[arg(long, value_name = "DAYS", value_parser = finite)]
        near: Option<f64>,
        /// The seed of that simulation
        #[arg(skip)]
        seed: u64,
    }
}
