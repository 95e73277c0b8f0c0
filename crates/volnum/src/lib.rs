#![doc = include_str!("../README.md")]

mod bootstrap;
mod error;
mod estimate;
pub mod fft;
pub mod linalg;
mod memory;
pub mod optimize;
pub mod quadrature;
mod random;
pub mod regress;
pub mod special;
pub mod stats;

pub use bootstrap::Bootstrap;
pub use error::Error;
pub use estimate::{Estimate, Z_95};
#[doc(hidden)]
pub use memory::large_buffer;
pub use random::{Stream, derive_seed, replicate, stream};
