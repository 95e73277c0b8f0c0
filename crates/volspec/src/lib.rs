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
pub use fluctuations::{LogSizes, normalized_fluctuations};
pub use lags::{LjungBox, autocorrelation, ljung_box, variogram};
pub use recipe::{LorentzianFit, Recipe, VariogramFit};
pub use spectrum::{Correlogram, Spectrum, Welch};
pub use whittle::{Evidence, Factor, TimeScales, Whittle};
