#![doc = include_str!("../README.md")]

mod bootstrap;
mod error;
mod estimate;
#[doc(hidden)]
pub mod fft;
#[doc(hidden)]
pub mod interrupt;
mod level;
#[doc(hidden)]
pub mod likelihood;
#[doc(hidden)]
pub mod linalg;
mod memory;
#[doc(hidden)]
pub mod optimize;
#[doc(hidden)]
pub mod quadratic;
#[doc(hidden)]
pub mod quadrature;
mod random;
#[doc(hidden)]
pub mod rank_test;
pub mod regress;
mod screen;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod simulated_moments;
#[doc(hidden)]
pub mod special;
pub mod stats;

pub use bootstrap::Bootstrap;
pub use error::Error;
#[doc(hidden)]
pub use error::Shown;
pub use estimate::{Estimate, Z_95};
pub use level::long_run_mean;
#[doc(hidden)]
pub use memory::large_buffer;
pub use random::{Stream, derive_seed, replicate, stream};
#[doc(hidden)]
pub use screen::{Defect, screen};
