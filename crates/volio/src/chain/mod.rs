//! Option chains, in long or wide layout.

mod chains;
mod columns;
mod contract;
mod reader;
mod rows;
mod settings;

pub use chains::{OptionChains, QuoteOrigin, Snapshot};
pub use reader::read_calibration;
pub use settings::ChainReader;
