//! Option chains, in long or wide layout.

mod book;
mod chains;
mod coin;
mod columns;
mod contract;
mod reader;
mod rows;
mod settings;
mod symbol;
mod times;
mod title;
mod underlying;

pub use book::{BookLine, Expiry, Terms};
pub use chains::{OptionChains, QuoteOrigin, Snapshot};
pub(crate) use columns::holds_quotes;
pub use reader::{read_calibration, read_fitted, read_surface};
pub use settings::ChainReader;
