#![doc = include_str!("../README.md")]

mod bands;
mod blocks;
mod distinct;
mod error;
mod fluctuations;
mod lags;
mod leverage;
mod models;
mod periodogram;
mod recipe;
mod shapes;
mod spectrum;
mod whittle;

pub use distinct::DistinctScale;
pub use error::Error;
pub use fluctuations::{LogSizes, normalised_fluctuations};
pub use lags::{LjungBox, autocorrelation, ljung_box, variogram};
pub use models::{ModelFit, Models, Structure};
pub use recipe::{LorentzianFit, Recipe, VariogramFit};
pub use spectrum::{Correlogram, Spectrum, Welch};
pub use whittle::{Evidence, FactorFit, TimeScales, Whittle};

// What a caller needs from other crates, so that this one is enough.
pub use ndarray;
pub use volnum::Estimate;
