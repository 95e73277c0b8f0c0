//! Close and range estimators, and the volatility cone.

mod compute;
mod present;
mod settings;

pub use compute::{ByEstimator, RollingDay, Volatilities};
pub use settings::Estimates;
