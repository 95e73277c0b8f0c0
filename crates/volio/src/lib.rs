#![doc = include_str!("../README.md")]

// The modules form layers, which `tests/main/layers.rs` lists from the lowest up.
mod cells;
mod chain;
mod columns;
mod containers;
mod dataset;
mod error;
mod flaws;
mod grid;
mod layout;
pub mod limits;
mod output;
mod prices;
mod public_data;
mod reader;
mod sample;
mod screening;
mod settings;
mod signals;
mod source;
mod table;
mod time;
mod weights;

pub use cells::number::DecimalMark;
#[doc(hidden)]
pub use chain::{BookLine, Expiry, Terms};
pub use chain::{
    ChainReader, OptionChains, QuoteOrigin, Snapshot, read_calibration, read_fitted, read_surface,
};
pub use columns::Columns;
pub use dataset::{Column, Content, Dataset};
pub use error::{Error, Problem};
pub use flaws::{Aspect, Flaw, FlawKind, Place};
pub use layout::Layout;
pub use output::{check_output, csv_cell, write_file};
pub use public_data::PublicData;
#[cfg(feature = "fetch")]
pub use public_data::{Fetched, Fetcher};
pub use settings::{Duplicates, Kind, Reader, Unit};
#[doc(hidden)]
pub use signals::Writing;
pub use source::Source;
pub use table::Table;
