//! Which frequencies hold a series' variance.

mod compute;
mod present;
mod settings;

pub use compute::PowerSpectrum;
pub use settings::{Spectrum, SpectrumMethod};
