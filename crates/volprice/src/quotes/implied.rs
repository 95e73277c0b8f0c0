//! Quotes and chains after a filter.

use std::collections::BTreeMap;

use crate::{Forward, Quote, QuoteFilter, QuoteStatus, implied_black_volatility};

/// A quote with its status and what it implies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImpliedQuote {
    pub(super) quote: Quote,
    pub(super) status: QuoteStatus,
    pub(super) forward: Option<Forward>,
    pub(super) volatility: Option<f64>,
    pub(super) premium: f64,
}

impl ImpliedQuote {
    pub(super) fn new(quote: Quote, valid_spot: bool) -> Self {
        let valid = valid_spot
            && quote.contract.check_european("").is_ok()
            && !quote.contract.payoff.is_binary()
            && [quote.bid, quote.ask].iter().all(|price| price.is_finite() && *price >= 0.0);
        let status = if valid { QuoteStatus::Ok } else { QuoteStatus::InvalidInput };
        Self { quote, status, forward: None, volatility: None, premium: 0.0 }
    }

    pub(super) fn screen(&mut self, is_duplicate: bool) {
        if is_duplicate {
            self.status = QuoteStatus::Duplicate;
        } else if self.quote.bid > self.quote.ask {
            self.status = QuoteStatus::Crossed;
        } else if self.quote.bid == 0.0 {
            self.status = QuoteStatus::NoBid;
        }
    }

    /// The quote as it was given.
    pub fn quote(&self) -> Quote {
        self.quote
    }

    /// What early exercise adds to the price, which is zero unless the filter took the options to be
    /// American. Each volatility is that of the price less this.
    pub fn early_exercise_premium(&self) -> f64 {
        self.premium
    }

    /// The quote without its early-exercise premium.
    pub(crate) fn european(&self) -> Quote {
        Quote {
            bid: self.quote.bid - self.premium,
            ask: self.quote.ask - self.premium,
            ..self.quote
        }
    }

    /// Why it is used or left out.
    pub fn status(&self) -> QuoteStatus {
        self.status
    }

    /// Its expiry's forward, if the quote has a usable market and parity gave one.
    pub fn forward(&self) -> Option<Forward> {
        self.forward
    }

    /// `ln(K/F)`, where there is a forward.
    pub fn log_moneyness(&self) -> Option<f64> {
        self.forward.map(|forward| (self.quote.contract.strike / forward.price).ln())
    }

    /// The implied volatility of the mid. A quote that is left out may still have one.
    pub fn volatility(&self) -> Option<f64> {
        self.volatility
    }

    /// The implied volatility of the bid, if that is inside the no-arbitrage bounds.
    pub fn bid_volatility(&self) -> Option<f64> {
        self.volatility_of(self.european().bid)
    }

    /// The implied volatility of the ask, if that is inside the no-arbitrage bounds.
    pub fn ask_volatility(&self) -> Option<f64> {
        self.volatility_of(self.european().ask)
    }

    pub(crate) fn volatility_of(&self, price: f64) -> Option<f64> {
        let forward = self.forward?;
        implied_black_volatility(&self.quote.contract, forward.price, forward.discount, price).ok()
    }
}

/// A [`Chain`](crate::Chain) after a [`QuoteFilter`].
#[derive(Clone, Debug, PartialEq)]
pub struct ImpliedChain {
    pub(super) date: Option<String>,
    pub(super) spot: Option<f64>,
    pub(super) quotes: Vec<ImpliedQuote>,
    pub(super) forwards: Vec<Forward>,
    pub(super) parity_failures: Vec<f64>,
    pub(super) wild_forwards: Vec<Forward>,
    /// How badly parity fits all the pairs; see [`super::rates::misfit`].
    pub(super) parity_misfit: f64,
    pub(super) filter: QuoteFilter,
}

impl ImpliedChain {
    /// The chain's label.
    pub fn date(&self) -> Option<&str> {
        self.date.as_deref()
    }

    /// The given spot, or else the discounted forward of the nearest expiry that has one.
    pub fn spot(&self) -> Option<f64> {
        self.spot
    }

    /// Every quote of the chain, in its given order.
    pub fn quotes(&self) -> &[ImpliedQuote] {
        &self.quotes
    }

    /// The quotes with the status `ok`.
    pub fn used(&self) -> impl Iterator<Item = &ImpliedQuote> {
        self.quotes.iter().filter(|quote| quote.status == QuoteStatus::Ok)
    }

    /// How many quotes have each status that occurs.
    pub fn counts(&self) -> BTreeMap<QuoteStatus, usize> {
        let mut counts = BTreeMap::new();
        self.quotes.iter().for_each(|quote| *counts.entry(quote.status).or_default() += 1);
        counts
    }

    /// The forwards that were found, nearest expiry first.
    pub fn forwards(&self) -> &[Forward] {
        &self.forwards
    }

    /// The expiries, in years, at which no forward keeps `call − put` within the spreads of nine
    /// strikes in ten. The options are then American, or the quotes are not of one moment.
    pub fn parity_failures(&self) -> &[f64] {
        &self.parity_failures
    }

    /// What parity gives, whatever rate was set, at the expiries where its discount factor is that of
    /// no credible rate. The premiums and the strikes are then in different units.
    pub fn wild_forwards(&self) -> &[Forward] {
        &self.wild_forwards
    }

    /// Whether the filter took the options to be American.
    pub fn is_american(&self) -> bool {
        self.filter.american
    }

    /// The rate and the dividend yield that the filter was given.
    #[doc(hidden)]
    pub fn given_rates(&self) -> (Option<f64>, Option<f64>) {
        (self.filter.rate, self.filter.dividend)
    }
}
