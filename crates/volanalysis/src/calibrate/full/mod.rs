//! The models beyond first order: the second-order formula, and the two-factor model itself.

mod compute;
mod present;

pub use compute::ModelFits;
