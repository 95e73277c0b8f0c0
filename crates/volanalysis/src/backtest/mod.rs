//! Which forecast deserves trust.

mod compute;
mod history;
mod present;
mod settings;

pub use compute::{HorizonRanking, ModelScore, Ranking, RiskTest};
pub use history::PastForecast;
pub use settings::Backtest;
