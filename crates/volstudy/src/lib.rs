#![doc = include_str!("../README.md")]

pub mod analysis;
#[doc(hidden)]
pub mod cli;
mod page;
pub mod report;
pub mod study;

pub use volanalysis::{Cell, Error, Section, Table, plots, words};
