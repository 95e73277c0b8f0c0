//! The early-exercise premiums in the quotes of American options.

use crate::{ImpliedQuote, Market, Payoff, american_price, black_scholes, implied_volatility};

/// Sets the premiums of one expiry's quotes, which are in order of strike, from the volatilities that
/// their present premiums leave. Returns the largest change.
///
/// Deep in the money a price says little about volatility, so both options of a strike take that of
/// the one out of the money, or else that of the nearest strike that has one.
pub(super) fn update(quotes: &mut [ImpliedQuote], members: &[usize], market: &Market) -> f64 {
    let out_of_the_money = |index: &usize| {
        let (quote, contract) = (quotes[*index].european(), quotes[*index].quote.contract);
        let is_above = contract.strike >= market.forward(contract.expiry);
        (is_above == (contract.payoff == Payoff::Call)).then_some(())?;
        Some((contract.strike, implied_volatility(&contract, market, quote.mid()).ok()?))
    };
    let smile: Vec<(f64, f64)> = members.iter().filter_map(out_of_the_money).collect();
    let Some(last) = smile.last() else { return 0.0 };
    let mut largest: f64 = 0.0;
    for index in members {
        let implied = &mut quotes[*index];
        let contract = implied.quote.contract;
        let at = smile.partition_point(|(strike, _)| *strike < contract.strike);
        let volatility = smile.get(at).unwrap_or(last).1;
        // The pricer refuses only a drift of many deviations, which comes from a stale spot.
        let premium = american_price(&contract, market, volatility)
            .and_then(|price| Ok(price - black_scholes(&contract, market, volatility)?.price()))
            .map_or(0.0, |premium| premium.max(0.0));
        largest = largest.max((premium - implied.premium).abs());
        implied.premium = premium;
    }
    largest
}
