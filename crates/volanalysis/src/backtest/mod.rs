//! Which forecast deserves trust.

mod compute;
mod present;
mod settings;

pub use compute::{HorizonRanking, ModelScore, Ranking, RiskTest};
pub use settings::Backtest;
