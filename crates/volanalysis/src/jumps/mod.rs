//! Jumps within the day.

mod compute;
mod present;
mod settings;

pub use compute::{JumpDay, JumpTests};
pub use settings::Jumps;
