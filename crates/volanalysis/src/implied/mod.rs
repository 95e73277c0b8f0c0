//! Implied volatility, of one quote or of whole chains.

mod compute;
mod present;
mod settings;

pub use compute::{ImpliedQuotes, ImpliedVolatility};
pub use settings::Implied;
