//! How a file was read, and what is wrong with it.

mod compute;
mod present;
mod settings;

pub use compute::{Clock, Inspection};
pub use settings::Inspect;
