//! A surface that is free of arbitrage, for each date of some option chains.

mod compute;
mod figures;
mod present;
mod result;
mod settings;
mod tables;

pub use result::{DateSurface, ExpiryFit, Maturity, QuoteFit, Surfaces};
pub use settings::{FitSurface, SurfaceTable};
