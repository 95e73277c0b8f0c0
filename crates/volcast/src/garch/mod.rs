//! GARCH, GJR, EGARCH and EWMA.

mod ewma;
mod fit;
mod intervals;
mod process;
mod scores;

pub use ewma::Ewma;
pub use fit::{Garch, GarchFit};
pub use process::GarchProcess;
