#![doc = include_str!("../README.md")]

mod curve;
mod detrend;
mod dfa;
mod error;
mod exponent;
mod flat;
mod fluctuation;
mod multifractal;
mod resample;
mod roughness;
mod whittle;

pub use curve::ScalingFit;
pub use dfa::Dfa;
pub use error::Error;
pub use exponent::Exponent;
pub use flat::FlatStretches;
pub use fluctuation::FluctuationAnalysis;
pub use multifractal::{MultifractalDfa, MultifractalFit};
#[doc(hidden)]
pub use roughness::RoughnessPlan;
pub use roughness::{Roughness, RoughnessFit};
pub use whittle::{LocalWhittle, LocalWhittleFit};

// What a caller needs from other crates, so that this one is enough.
pub use volnum::Estimate;
