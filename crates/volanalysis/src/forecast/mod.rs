//! What volatility will be.

mod compute;
mod fit;
mod history;
mod losses;
mod present;
mod settings;
mod tables;

pub use compute::{DayAhead, Origin, VolatilityForecast};
pub use fit::read_model;
pub use history::{PastDay, ResidualTest};
pub use settings::Forecast;
/// What [`VolatilityForecast::to_saved`] gives and [`Forecast::fitted`] takes.
pub use volcast::SavedModel;

pub use crate::losses::{Loss, LossEstimates, PositionLoss};
