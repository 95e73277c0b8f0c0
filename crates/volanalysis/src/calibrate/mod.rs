//! Fitting the skew of option chains, date by date.

mod compute;
mod figures;
mod full;
mod present;
mod settings;

pub use compute::Calibrations;
pub use full::ModelFits;
pub use settings::{Calibrate, SkewModel};
