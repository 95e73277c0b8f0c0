#![doc = include_str!("../README.md")]

pub mod analysis;
#[doc(hidden)]
pub mod cli;
mod error;
mod page;
pub mod plots;
pub mod report;
mod section;
pub mod study;
mod table;
pub mod words;

pub use error::Error;
pub use section::Section;
pub use table::{Cell, Table};
