//! A surface that is free of arbitrage, for each date of some option chains.

mod compute;
mod figures;
mod present;
mod result;
mod settings;
mod smiles;
mod tables;

pub use result::{DateSurface, ExpiryFit, Maturity, QuoteFit, Surfaces};
pub use settings::{FitSurface, SurfaceTable};
#[doc(hidden)]
pub use smiles::{QuotedSmile, SmilePoint};
