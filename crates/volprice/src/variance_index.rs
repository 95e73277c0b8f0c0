//! Cboe's variance index, by the method of its VIX white paper.

use crate::quotes::{by_expiry, in_order};
use crate::{Forward, ImpliedChain, ImpliedQuote, Payoff, QuoteStatus};

/// One expiry's part in a variance index.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct IndexTerm {
    /// The years to expiry.
    pub expiry: f64,
    /// The forward, from the one strike whose call and put are closest in price.
    pub forward: f64,
    /// The strikes in the sum.
    pub strikes: usize,
    /// The annualised variance.
    pub variance: f64,
}

impl ImpliedChain {
    /// Cboe's variance of each expiry that has a forward, with bids on both sides of it.
    ///
    /// The sum takes every option out of the money that has a bid, whatever the filter's limits, and
    /// ends at two strikes in a row that have none. The rates are those of the chain's forwards.
    pub fn index_terms(&self) -> Vec<IndexTerm> {
        use QuoteStatus::{Crossed, Duplicate, InvalidInput};
        let quotes = self.quotes();
        let order =
            in_order(quotes, |quote| !matches!(quote.status(), InvalidInput | Duplicate | Crossed));
        let term = |places: &[usize]| {
            let members: Vec<&ImpliedQuote> = places.iter().map(|place| &quotes[*place]).collect();
            term(&members, members.iter().find_map(|quote| quote.forward())?)
        };
        by_expiry(&order, quotes).filter_map(term).collect()
    }
}

fn term(quotes: &[&ImpliedQuote], Forward { expiry, discount, .. }: Forward) -> Option<IndexTerm> {
    // Each strike with its mid, if it has a bid.
    let [calls, puts] = [Payoff::Call, Payoff::Put].map(|payoff| {
        let side = quotes.iter().filter(|quote| quote.quote().contract().payoff == payoff);
        side.map(|quote| {
            (
                quote.quote().contract().strike,
                (quote.quote().bid() > 0.0).then(|| quote.european().mid()),
            )
        })
        .collect::<Vec<_>>()
    });
    let pair = |&(strike, call): &(f64, Option<f64>)| {
        let at = puts.binary_search_by(|put| put.0.total_cmp(&strike)).ok()?;
        Some((strike, call?, puts[at].1?))
    };
    let pairs: Vec<(f64, f64, f64)> = calls.iter().filter_map(pair).collect();
    let (strike, call, put) =
        pairs.iter().min_by(|a, b| (a.1 - a.2).abs().total_cmp(&(b.1 - b.2).abs()))?;
    let forward = strike + (call - put) / discount;
    let &(centre, call, put) = pairs.iter().rfind(|pair| pair.0 <= forward)?;

    let mut strip = outwards(puts.iter().rev().filter(|put| put.0 < centre));
    let above = outwards(calls.iter().filter(|call| call.0 > centre));
    if strip.is_empty() || above.is_empty() {
        return None;
    }
    strip.reverse();
    strip.push((centre, call.midpoint(put)));
    strip.extend(above);
    let part = |(index, (strike, price)): (usize, &(f64, f64))| {
        let (below, above) = (index.saturating_sub(1), (index + 1).min(strip.len() - 1));
        (strip[above].0 - strip[below].0) / (above - below) as f64 / (strike * strike) * price
    };
    let sum: f64 = strip.iter().enumerate().map(part).sum();
    let variance = (2.0 * sum / discount - (forward / centre - 1.0).powi(2)) / expiry;
    (variance > 0.0).then_some(IndexTerm { expiry, forward, strikes: strip.len(), variance })
}

/// The strikes that have a bid, up to the first two in a row that have none.
fn outwards<'a>(options: impl Iterator<Item = &'a (f64, Option<f64>)>) -> Vec<(f64, f64)> {
    let mut without_bid = 0;
    let reached = options.take_while(|(_, mid)| {
        without_bid = if mid.is_some() { 0 } else { without_bid + 1 };
        without_bid < 2
    });
    reached.filter_map(|(strike, mid)| Some((*strike, (*mid)?))).collect()
}

/// The annualised volatility over the next `years`, from the two of `terms` that lie around that time.
/// The VIX is 100 times this, for 30 days and the expiries of Fridays. The terms must be in order.
/// `None` if they all lie on one side.
pub fn variance_index(terms: &[IndexTerm], years: f64) -> Option<f64> {
    let near = terms.iter().rfind(|term| term.expiry <= years + 1e-9)?;
    if near.expiry >= years - 1e-9 {
        return Some(near.variance.sqrt());
    }
    let next = terms.iter().find(|term| term.expiry > years)?;
    let share = (years - near.expiry) / (next.expiry - near.expiry);
    let total = (1.0 - share) * near.expiry * near.variance + share * next.expiry * next.variance;
    Some((total / years).sqrt())
}
