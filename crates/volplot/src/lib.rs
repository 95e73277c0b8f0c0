#![doc = include_str!("../README.md")]

mod axis;
mod compose;
mod draw;
mod figure;
mod header;
mod raster;
mod series;
mod text;

pub use axis::{Axis, Scale};
pub use figure::{Figure, Panel};
pub use raster::Error;
pub use series::{Mark, Series};
pub use text::significant;
