//! How several assets will move together.

mod compute;
mod present;
mod settings;

pub use compute::{CovarianceForecast, Covariances};
pub(crate) use present::Matrices;
pub use settings::Covariance;
/// What [`PanelFit::saved`](crate::PanelFit::saved) gives and [`Covariance::fitted`] takes.
pub use volrisk::SavedModel;
