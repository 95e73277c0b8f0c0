#![doc = include_str!("../README.md")]

mod axis;
mod compose;
mod draw;
mod error;
mod figure;
mod forest;
mod header;
mod heatmap;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(feature = "png")]
mod raster;
mod series;
mod text;

pub use axis::{Axis, Scale};
pub use error::Error;
pub use figure::{Figure, Panel};

pub use series::{Mark, Series};
pub use text::significant;
