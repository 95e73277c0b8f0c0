use volcore::{Interval, RealizedMethod};

use crate::settings::*;

settings! {
    /// Measures each day's variance from intraday prices
    #[command(after_help = "Example:\n  volkit realized minutes.csv --session 09:30-16:00 --method kernel")]
    pub struct Realized as "realized" {
        /// The spacing of the sampled prices [default: 5m, or the bars' length if longer]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// plain, subsampled, two-scale, kernel, pre-averaging, bipower, medrv, downside or upside
        #[arg(long, value_parser = choice::<RealizedMethod>)]
        method: RealizedMethod = RealizedMethod::default(),
        /// Adds the night before each day
        #[arg(long)]
        overnight: bool,
    }
}
