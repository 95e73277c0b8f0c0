//! How several assets have moved together within the day. [`Covariance`](crate::covariance::Covariance)
//! holds its one setting.

mod compute;
mod present;

pub use compute::{PairCorrelation, RealizedCovariances, SampledCorrelation};
