//! Which forecast deserves trust.

mod compute;
mod history;
mod present;
mod settings;

pub(crate) use compute::risk_test;
pub use compute::{HorizonRanking, ModelScore, Ranking, RiskTest};
pub use history::PastForecast;
pub(crate) use present::risk_table;
pub use settings::Backtest;
