//! How fast volatility reverts to its mean.

mod compute;
mod count;
mod observed;
mod present;
mod present_count;
mod settings;

pub use compute::{LikelihoodFit, RecipeFit, Reversion, ReversionFit};
pub use count::{ComparedModel, NearScale, ScaleCount, ScaleFactor};
pub use settings::{Timescale, TimescaleMethod};
