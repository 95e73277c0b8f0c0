#![doc = include_str!("../README.md")]

pub mod backtest;
#[doc(hidden)]
pub mod book;
pub mod calibrate;
pub mod covariance;
pub mod describe;
pub mod distribution;
pub mod estimate;
pub mod facts;
pub mod forecast;
pub mod implied;
pub mod inspect;
pub mod jumps;
pub mod portfolio;
pub mod price;
pub mod profile;
pub mod realized;
pub mod realized_covariance;
pub mod risk_backtest;
pub mod scaling;
pub mod signature;
pub mod simulate;
pub mod spectrum;
pub mod stable;
pub mod surface;
pub mod timescale;
pub mod variogram;

mod analysis;
mod assets;
mod days;
mod error;
mod influence;
mod latex;
mod losses;
mod models;
pub mod plots;
mod quotes;
mod regressors;
mod result;
mod section;
mod selection;
#[doc(hidden)]
pub mod settings;
#[doc(hidden)]
pub mod subject;
mod table;
mod warning;
pub mod words;

pub use analysis::{Compute, Present};
pub use assets::{AssetCoverage, Assets, CovarianceModel, PanelFit, read_covariance_model};
pub use days::Measure;
pub use error::Error;
pub use models::{ForecastModel, GarchStart, Shocks};
pub use regressors::{PanelUse, RegressorUse, With, WithKind};
pub use result::PointEstimate;
pub use section::Section;
pub use selection::Of;
pub use settings::Settings;
pub use subject::Subject;
pub use table::{Cell, Table, Values};
pub use warning::{Warning, WarningKind};
