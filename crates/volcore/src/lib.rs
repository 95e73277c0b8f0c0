//! Price series, trading sessions, and close, range and realized volatility estimators.

mod bar;
mod clock;
mod daily;
mod error;
mod interval;
mod intraday;
mod panel;
mod sampling;
mod session;
mod session_inference;
mod trading_days;
mod units;

pub use bar::Bar;
pub use daily::{DailySeries, weekdays};
pub use error::Error;
pub use interval::Interval;
pub use intraday::{IntradaySeries, Stamp};
pub use panel::{ReturnPanel, Slot};
pub use session::{Session, time_zone};
pub use trading_days::{TradingDay, TradingDays};
pub use units::{PeriodsPerYear, Volatility};

#[cfg(test)]
mod series_tests;
