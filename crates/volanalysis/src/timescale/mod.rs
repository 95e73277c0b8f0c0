//! How fast volatility reverts to its mean.

mod compute;
mod present;
mod settings;

pub use compute::{LikelihoodFit, RecipeFit, Reversion, ReversionFit};
pub use settings::{Timescale, TimescaleMethod};
