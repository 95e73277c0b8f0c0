use std::collections::BTreeMap;

use jiff::civil::Date;
use serde::Serialize;
use volio::{OptionChains, Snapshot};
use volprice::{Contract, ImpliedChain, ImpliedQuote, Market, QuoteStatus};

use super::Implied;
use crate::price::Terms;
use crate::result::{Name, result};
use crate::{Compute, Error, Present, Section, quotes};

result! {
    /// The implied volatility of one price.
    pub struct ImpliedVolatility {
        /// The annualised volatility.
        volatility: f64,
        /// The forward price.
        forward: f64,
        /// Always `ok`, since a price that has no volatility is an error.
        status: Name,
    } and {
        contract: Contract,
        market: Market,
        price: f64,
    }
}

impl ImpliedVolatility {
    /// Inverts the price of a European call or put.
    ///
    /// # Errors
    /// If the price is not strictly inside its no-arbitrage bounds, or an input is out of range.
    pub fn of(contract: &Contract, market: &Market, price: f64) -> Result<Self, Error> {
        let volatility = volprice::implied_volatility(contract, market, price)?;
        let forward = market.forward(contract.expiry());
        Ok(Self { volatility, forward, status: "ok", contract: *contract, market: *market, price })
    }

    pub(super) fn terms(&self) -> Terms {
        Terms::new(&self.contract, &self.market)
    }
}

/// Every quote of some chains, with its implied volatility and its status.
#[derive(Clone, Debug, Serialize)]
pub struct ImpliedQuotes<'a> {
    #[serde(serialize_with = "quotes::by_name")]
    statuses: BTreeMap<QuoteStatus, usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    quotes: Option<Vec<QuoteRow<'a>>>,
    #[serde(skip)]
    pub(super) chains: &'a OptionChains,
    #[serde(skip)]
    days: Vec<ImpliedChain>,
    #[serde(skip)]
    pub(super) in_table: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct QuoteRow<'a> {
    pub(super) date: Option<&'a str>,
    pub(super) line: Option<usize>,
    #[serde(rename = "type")]
    pub(super) payoff: Name,
    pub(super) expiry_date: Option<Date>,
    pub(super) expiry: f64,
    pub(super) strike: f64,
    pub(super) bid: f64,
    pub(super) ask: f64,
    pub(super) forward: Option<f64>,
    pub(super) discount: Option<f64>,
    pub(super) volatility: Option<f64>,
    pub(super) bid_volatility: Option<f64>,
    pub(super) ask_volatility: Option<f64>,
    pub(super) status: Name,
}

impl<'a> QuoteRow<'a> {
    fn new(snapshot: &'a Snapshot, index: usize, implied: &ImpliedQuote) -> Self {
        let (quote, origin, forward) = (implied.quote(), snapshot.origin(index), implied.forward());
        Self {
            date: snapshot.chain().date(),
            line: origin.map(|origin| origin.line()),
            payoff: quote.contract().payoff().name(),
            expiry_date: origin.and_then(|origin| origin.expiry()),
            expiry: quote.contract().expiry(),
            strike: quote.contract().strike(),
            bid: quote.bid(),
            ask: quote.ask(),
            forward: forward.map(|forward| forward.price()),
            discount: forward.map(|forward| forward.discount()),
            volatility: implied.volatility(),
            bid_volatility: implied.bid_volatility(),
            ask_volatility: implied.ask_volatility(),
            status: implied.status().name(),
        }
    }
}

impl<'a> ImpliedQuotes<'a> {
    /// Each date's quotes, in the order of the chains' snapshots.
    pub fn days(&self) -> &[ImpliedChain] {
        &self.days
    }

    /// How many quotes have each status.
    pub fn statuses(&self) -> &BTreeMap<QuoteStatus, usize> {
        &self.statuses
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = QuoteRow<'a>> {
        self.chains.snapshots().iter().zip(&self.days).flat_map(|(snapshot, day)| {
            day.quotes()
                .iter()
                .enumerate()
                .map(|(index, quote)| QuoteRow::new(snapshot, index, quote))
        })
    }
}

impl<'a> Compute<&'a OptionChains> for Implied {
    type Output = ImpliedQuotes<'a>;

    fn compute(&self, chains: &'a OptionChains) -> Result<ImpliedQuotes<'a>, Error> {
        let days = quotes::filtered(chains, &self.filter)?;
        let statuses = quotes::counts(&days);
        let total: usize = statuses.values().sum();
        if self.in_result && total > Self::MAX_IN_RESULT {
            let cause =
                format!("there are {total} quotes, and JSON lists at most {}", Self::MAX_IN_RESULT);
            return Err(Error::unsuitable_with_help(
                cause,
                "use --format csv, or choose dates with --from and --to",
            ));
        }
        let all = ImpliedQuotes { statuses, quotes: None, chains, days, in_table: self.in_table };
        Ok(ImpliedQuotes { quotes: self.in_result.then(|| all.rows().collect()), ..all })
    }
}

impl Implied {
    /// [`ImpliedVolatility::of`], as a section.
    ///
    /// # Errors
    /// As that.
    pub fn of_price(contract: &Contract, market: &Market, price: f64) -> Result<Section, Error> {
        ImpliedVolatility::of(contract, market, price)?.to_section()
    }

    /// Lists the quotes, counts their statuses, and draws the smiles of the last date.
    ///
    /// # Errors
    /// If a setting is out of range, or the result would list over [`Implied::MAX_IN_RESULT`] quotes.
    pub fn run(&self, chains: &OptionChains) -> Result<Section, Error> {
        self.section_of(&self.compute(chains)?, chains)
    }
}
