#![doc = include_str!("../README.md")]

mod bridge;
mod brownian;
mod envelope;
mod error;
mod exp_ou;
#[doc(hidden)]
pub mod forward_variance;
mod fractional;
mod frictions;
mod garch;
mod grid;
mod kac;
mod kernels;
mod model;
mod ornstein;
mod path;
mod risk_neutral;
mod rough;
mod two_factor;

pub use brownian::{GeometricBrownian, LinearVolatility};
pub use envelope::Envelope;
pub use error::Error;
pub use exp_ou::ExpOu;
pub use fractional::{FractionalBrownian, FractionalNoise};
pub use frictions::Frictions;
pub use garch::Garch;
pub use grid::Grid;
pub use kac::Kac;
#[doc(hidden)]
pub use kernels::{exp_in_place, ln, normal_laws};
pub use model::Model;
pub use path::{Bar, Path};
pub use risk_neutral::{ConditionalLaw, Factor, RiskNeutral};
pub use rough::Rough;
pub use two_factor::TwoFactor;

// What a caller needs from other crates, so that this one is enough.
pub use volnum::{Stream, stream};
