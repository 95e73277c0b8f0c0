#![doc = include_str!("../README.md")]

mod backfill;
mod backtest;
mod cholesky;
mod correlation;
mod days;
mod dcc;
mod error;
mod forecast;
mod model;
mod moments;
mod multiscale;
mod portfolio;
mod products;
mod realized;
mod saved;
mod search;

pub use backtest::{Backtest, BacktestRecord, ModelRecord, Standing};
pub use correlation::{LeadLag, clustered_order, correlation, mean_correlation};
pub use days::stale_days;
pub use dcc::Dcc;
pub use error::Error;
pub use forecast::{Covariance, Fitted};
pub use model::{Model, Summary};
pub use moments::{Ewma, Sample};
pub use multiscale::Multiscale;
pub use portfolio::{Contribution, PastDay, Portfolio, PortfolioRisk};
pub use realized::RealizedCovariance;
pub use saved::SavedModel;

// What a caller needs from other crates, so that this one is enough.
pub use ndarray;
pub use volcast::{Comparison, Risk, RiskRecord, Side};
pub use volcore::{AssetPanel, AssetSeries};
pub use volnum::Estimate;
