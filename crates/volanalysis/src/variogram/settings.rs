use volcore::Interval;

use crate::Of;
use crate::settings::*;

settings! {
    /// Measures memory by lag: the variogram and the autocorrelation
    #[command(after_help = "Example:\n  volkit variogram prices.csv --max-lag 250 --plot variogram.png")]
    pub struct Variogram as "variogram" {
        /// returns, abs-returns, volatility or log-volatility [default: log-volatility]
        #[arg(long, value_name = "SERIES", value_parser = choice::<Of>)]
        of: Option<Of>,
        /// The spacing of the series, on intraday prices [default: 30m for volatility, 5m for returns]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// The longest lag, in values [default: 100, or ten days if that is more; at most a quarter of
        /// the series]
        #[arg(long, value_name = "N")]
        max_lag: Option<usize>,
    }
}
