//! Volatility by time of day.

mod compute;
mod present;
mod settings;

pub use compute::{ProfileSlot, TimeOfDay};
pub use settings::Profile;
