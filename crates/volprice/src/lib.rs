#![doc = include_str!("../README.md")]

mod american;
mod asymptotic;
mod barrier;
mod black_scholes;
mod book;
mod calendar;
mod calibration;
mod contract;
mod day;
mod error;
mod fitted;
mod implied;
mod monte_carlo;
mod quotes;
mod saved;
mod second_order;
mod skews;
mod surface;
mod two_factor;
mod valuation;
mod variance_index;

pub use american::american_price;
pub use asymptotic::Asymptotic;
pub use black_scholes::{Greeks, black_scholes};
pub use book::{Mark, MarkStatus, Marker, Sticky};
pub use calendar::Calendar;
pub use calibration::{Calibration, Calibrator, PriceErrors};
pub use contract::{Barrier, Contract, Market, Payoff};
pub use day::Day;
pub use error::Error;
pub use fitted::Fitted;
pub use implied::{implied_black_volatility, implied_volatilities, implied_volatility};
pub use monte_carlo::MonteCarlo;
pub use quotes::{
    Chain, ChainSimulator, Forward, ImpliedChain, ImpliedQuote, Quote, QuoteFilter, QuoteStatus,
};
pub use second_order::SecondOrder;
pub use skews::Skews;
pub use surface::{Arbitrage, Residual, Smile, Surface, SurfaceFitter};
pub use two_factor::{TwoFactorFit, TwoFactorFitter, TwoFactorModel};
pub use valuation::{PriceStatus, Valuation};
pub use variance_index::{IndexTerm, variance_index};

// What a caller needs from other crates, so that this one is enough.
pub use volnum::{Estimate, Stream, stream};
pub use volsim::{Factor, RiskNeutral};
