//! Values of a stable law.

mod compute;
mod present;
mod settings;

pub use compute::LawValues;
pub use settings::{LawFunction, StableLaw};
