//! From raw quotes to implied volatilities, with a status for each.

mod apply;
mod early_exercise;
mod filter;
mod implied;
mod parity;
mod rates;
mod simulate;
mod status;

pub(crate) use apply::{by_expiry, in_order};
pub use filter::QuoteFilter;
pub use implied::{ImpliedChain, ImpliedQuote};
pub use parity::Forward;
pub use simulate::ChainSimulator;
pub use status::QuoteStatus;

use crate::Contract;

/// The bid and ask of a call or put, as found. Any values are accepted: a
/// [`QuoteFilter`] gives each quote a status.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quote {
    contract: Contract,
    bid: f64,
    ask: f64,
}

impl Quote {
    /// A quote. Where only one price is known, pass it as both the bid and the ask.
    pub fn new(contract: Contract, bid: f64, ask: f64) -> Self {
        Self { contract, bid, ask }
    }

    /// The option.
    pub fn contract(&self) -> Contract {
        self.contract
    }

    /// The bid.
    pub fn bid(&self) -> f64 {
        self.bid
    }

    /// The ask.
    pub fn ask(&self) -> f64 {
        self.ask
    }

    /// The mean of the bid and the ask.
    pub fn mid(&self) -> f64 {
        0.5 * self.bid + 0.5 * self.ask
    }
}

/// The quotes on one underlying at one moment. Quotes with equal times to expiry form an expiry.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Chain {
    date: Option<String>,
    spot: Option<f64>,
    quotes: Vec<Quote>,
}

impl Chain {
    /// A chain without a spot: the discounted forward of its nearest expiry stands in for one.
    pub fn new(quotes: Vec<Quote>) -> Self {
        Self { date: None, spot: None, quotes }
    }

    /// Sets the underlying's price at the moment of the quotes.
    pub fn with_spot(mut self, spot: f64) -> Self {
        self.spot = Some(spot);
        self
    }

    /// Labels the chain with its date. The label is carried along, and never computed with.
    pub fn with_date(mut self, date: impl Into<String>) -> Self {
        self.date = Some(date.into());
        self
    }

    /// The label.
    pub fn date(&self) -> Option<&str> {
        self.date.as_deref()
    }

    /// The spot, if one was given.
    pub fn spot(&self) -> Option<f64> {
        self.spot
    }

    /// The quotes, in their given order.
    pub fn quotes(&self) -> &[Quote] {
        &self.quotes
    }
}
