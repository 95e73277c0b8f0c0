use volcore::{Interval, ProfileMethod};

use crate::settings::*;

settings! {
    /// Measures volatility by time of day
    #[command(after_help = "Example:\n  volkit profile minutes.csv --every 15m --plot profile.png")]
    pub struct Profile as "profile" {
        /// The length of a slot [default: 5m, or the bars' length if longer]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// robust (jumps do not distort it), std-dev, root-mean-square or mean-absolute
        #[arg(long, value_parser = choice::<ProfileMethod>)]
        method: ProfileMethod = ProfileMethod::default(),
    }
}
