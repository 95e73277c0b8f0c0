use crate::settings::*;

settings! {
    /// Estimates volatility from daily closes and ranges, and draws its cone
    #[command(after_help = "Example:\n  volkit estimate prices.csv --window 21 --plot volatility.svg")]
    pub struct Estimates as "estimate" {
        /// Also gives each estimator over a rolling window of this many bars
        #[arg(long, value_name = "N")]
        window: Option<usize>,
        /// Uses only this many of the last bars; the cone still shows them all
        #[arg(long, value_name = "N")]
        last: Option<usize>,
    }
}
