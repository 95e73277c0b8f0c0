//! What volatility will be.

mod compute;
mod present;
mod settings;

pub use compute::{DayAhead, Loss, LossEstimates, Origin, VolatilityForecast};
pub use settings::Forecast;
