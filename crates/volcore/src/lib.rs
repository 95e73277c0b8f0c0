#![doc = include_str!("../README.md")]

mod asset;
mod asset_panel;
mod bar;
mod clock;
#[doc(hidden)]
pub mod clustering;
mod cone;
mod daily;
mod daily_measures;
mod envelope;
mod error;
mod filters;
mod interval;
mod intraday;
mod measures;
mod median;
mod moments;
mod panel;
mod profile;
mod range;
mod realized;
mod sampling;
mod session;
mod session_inference;
mod trading_days;
mod units;

pub use asset::AssetSeries;
pub use asset_panel::AssetPanel;
pub use bar::Bar;
pub use cone::ConeSlice;
pub use daily::{DailySeries, compound, weekdays};
pub use daily_measures::{DailyColumn, DailyMeasures};
pub use envelope::{EnvelopeFit, EnvelopeHalf};
pub use error::Error;
pub use filters::{running_mean, windowed_std_dev};
pub use interval::Interval;
pub use intraday::{IntradaySeries, Stamp};
pub use measures::{JumpTest, RealizedMethod, prices_bounce, realized_quarticity};
#[doc(hidden)]
pub use measures::{parzen_weights, parzen_width};
pub use median::running_median;
pub use moments::Moments;
pub use panel::{ReturnPanel, Slot};
pub use profile::{IntradayProfile, Profile, ProfileMethod, u_shape_ratio};
pub use range::{DailyVolatility, Estimator, VolatilityEstimate};
pub use realized::{Realized, RealizedSeries};
pub use session::{Session, time_zone};
pub use trading_days::{TradingDay, TradingDays};
pub use units::{PeriodsPerYear, Volatility};

// What a caller needs from other crates, so that this one is enough.
pub use volnum::{Bootstrap, Estimate};
pub use {jiff, ndarray};

#[cfg(test)]
mod series_tests;
