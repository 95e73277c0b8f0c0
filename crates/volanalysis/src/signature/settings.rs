use crate::settings::*;

settings! {
    /// Shows how realized volatility depends on the sampling interval
    #[command(after_help = "Example:\n  volkit signature minutes.csv --plot signature.svg")]
    pub struct Signature as "signature" {
    }
}
