use volcore::Interval;

use crate::settings::*;

settings! {
    /// Tests each day for a jump, and gives its quarticity
    #[command(after_help = "Example:\n  volkit jumps minutes.csv --format csv")]
    pub struct Jumps as "jumps" {
        /// The spacing of the sampled prices [default: 5m, or the bars' length if longer]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// The seed of the resamples
        #[arg(skip)]
        seed: u64,
    }
}
