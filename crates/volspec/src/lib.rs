#![doc = include_str!("../README.md")]

mod bands;
mod blocks;
mod error;
mod fluctuations;
mod lags;
mod leverage;
mod recipe;
mod spectrum;
mod whittle;

pub use error::Error;
pub use fluctuations::{LogSizes, normalised_fluctuations};
pub use lags::{LjungBox, autocorrelation, ljung_box, variogram};
pub use recipe::{LorentzianFit, Recipe, VariogramFit};
pub use spectrum::{Correlogram, Spectrum, Welch};
pub use whittle::{Evidence, FactorFit, TimeScales, Whittle};

// What a caller needs from other crates, so that this one is enough.
pub use ndarray;
pub use volnum::Estimate;
