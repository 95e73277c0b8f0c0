//! GARCH, GJR, EGARCH and EWMA.

mod ewma;
mod fit;
mod forecast;
mod intervals;
mod process;
mod scores;

pub use ewma::Ewma;
pub(crate) use ewma::restore as restore_ewma;
pub use fit::{Garch, GarchFit};
pub(crate) use forecast::restore;
pub use process::GarchProcess;
pub(crate) use scores::BACKCAST_DAYS;
