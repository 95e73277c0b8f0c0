//! Statistics of returns.

mod compute;
mod present;
mod settings;

pub use compute::{Description, MomentEstimates};
pub use settings::Describe;
