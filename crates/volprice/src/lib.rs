#![doc = include_str!("../README.md")]

mod american;
mod asymptotic;
mod barrier;
mod black_scholes;
mod calibration;
mod contract;
mod error;
mod implied;
mod monte_carlo;
mod quotes;
mod valuation;

pub use asymptotic::Asymptotic;
pub use black_scholes::{Greeks, black_scholes};
pub use calibration::{Calibration, Calibrator, PriceErrors};
pub use contract::{Barrier, Contract, Market, Payoff};
pub use error::Error;
pub use implied::{implied_black_volatility, implied_volatility};
pub use monte_carlo::MonteCarlo;
pub use quotes::{
    Chain, ChainSimulator, Forward, ImpliedChain, ImpliedQuote, Quote, QuoteFilter, QuoteStatus,
};
pub use valuation::{PriceStatus, Valuation};

// What a caller needs from other crates, so that this one is enough.
pub use volnum::{Estimate, Stream, stream};
pub use volsim::{Factor, RiskNeutral};
