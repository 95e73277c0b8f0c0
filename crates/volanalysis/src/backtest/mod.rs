//! Which forecast deserves trust.

mod compute;
mod history;
mod present;
mod settings;

pub use compute::{HorizonRanking, ModelScore, Ranking, RiskTest};
pub(crate) use compute::{SET_LEVEL, risk_test};
pub use history::PastForecast;
pub(crate) use present::risk_table;
pub use settings::Backtest;
