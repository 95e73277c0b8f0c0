use volcore::Interval;

use crate::settings::*;

settings! {
    /// Gives the mean, deviation, skewness and kurtosis of returns
    #[command(after_help = "Example:\n  volkit describe prices.csv")]
    pub struct Describe as "describe" {
        /// Describes intraday returns over this interval, such as 5m [default: daily returns]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// The seed of the resamples
        #[arg(skip)]
        seed: u64,
    }
}
