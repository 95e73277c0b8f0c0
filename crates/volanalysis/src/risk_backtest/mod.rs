//! Which covariance model deserves trust. [`Covariance`](crate::covariance::Covariance) and
//! [`Portfolio`](crate::portfolio::Portfolio) hold its settings.

mod compute;
mod present;

pub(crate) use compute::Judged;
pub use compute::{CovarianceScore, RiskRanking};
