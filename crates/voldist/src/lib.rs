#![doc = include_str!("../README.md")]

mod dependence;
mod empirical;
mod error;
mod fit;
mod hill;
mod histogram;
mod law;
mod shape;
mod stable;
mod standard_stable;

pub use dependence::Dependence;
pub use empirical::Empirical;
pub use error::Error;
pub use fit::{Family, LawFit, MaximumLikelihood, Parameter};
pub use hill::{Hill, TailFit};
pub use histogram::{ChiSquare, Histogram};
pub use law::Law;
pub use stable::{Parameterization, Stable};

// What a caller needs from other crates, so that this one is enough.
pub use volnum::{Estimate, Stream, stream};
