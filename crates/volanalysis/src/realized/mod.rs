//! Each day's realized variance.

mod compute;
mod present;
mod settings;

pub use compute::{RealizedDay, RealizedVariances};
pub use settings::Realized;
