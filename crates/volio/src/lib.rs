#![doc = include_str!("../README.md")]

mod containers;
mod dataset;
mod error;
mod flaws;
mod layout;
pub mod limits;
mod output;
mod prices;
mod reader;
mod source;
mod table;

pub use dataset::{Column, Content, Dataset};
pub use error::{Error, Problem};
pub use flaws::{Aspect, Flaw, FlawKind, Place};
pub use layout::Layout;
pub use output::{check_output, csv_cell, write_file};
pub use reader::{Duplicates, Kind, Reader};
pub use source::Source;
pub use table::Table;
pub use table::number::DecimalMark;
