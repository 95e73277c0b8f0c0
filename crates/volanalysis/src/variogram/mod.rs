//! How far apart two values are, by the time between them.

mod compute;
mod present;
mod settings;

pub use compute::{LagTest, Lags};
pub use settings::Variogram;
