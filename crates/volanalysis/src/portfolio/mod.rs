//! What a portfolio stands to lose.

mod compute;
mod present;
mod settings;
mod weights;

pub use compute::{Contribution, PortfolioForecast, PortfolioResult, WorstDay};
pub use settings::Portfolio;
pub use weights::Weights;
