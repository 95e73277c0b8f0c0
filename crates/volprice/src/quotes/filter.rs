use std::collections::BTreeMap;

use super::parity::{self, Pair};
use crate::{
    Chain, Error, Forward, Market, Payoff, Quote, QuoteStatus, error, implied_black_volatility,
};

/// How many strikes parity takes where its band holds too few.
const NEAREST_STRIKES: usize = 7;

/// Turns a [`Chain`] into implied volatilities, and chooses the quotes to calibrate to.
///
/// Each expiry gets its forward and discount factor from put–call parity near the money, which
/// **assumes European options**. Mids are inverted, and the out-of-the-money side is used. No
/// quote is dropped: each gets a [`QuoteStatus`]. The thresholds are conventions.
/// They serialize under the names of their setters.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
#[must_use]
pub struct QuoteFilter {
    rate: Option<f64>,
    dividend: Option<f64>,
    parity_band: f64,
    parity_strikes: usize,
    max_spread: f64,
    min_expiry: f64,
    max_wing: f64,
    max_moneyness: Option<f64>,
    calls_only: bool,
}

impl Default for QuoteFilter {
    fn default() -> Self {
        Self {
            rate: None,
            dividend: None,
            parity_band: 0.05,
            parity_strikes: 3,
            max_spread: 0.5,
            min_expiry: 21.0 / 365.0,
            max_wing: 2.0,
            max_moneyness: None,
            calls_only: false,
        }
    }
}

impl QuoteFilter {
    /// Fixes the continuous rate, which short expiries determine badly. Parity then gives only
    /// the forward.
    pub fn rate(mut self, rate: impl Into<Option<f64>>) -> Self {
        self.rate = rate.into();
        self
    }

    /// Fixes the dividend yield too, which needs the rate. Forwards then come from the spot, without
    /// parity, so a chain needs no strike with both a call and a put.
    pub fn dividend(mut self, dividend: impl Into<Option<f64>>) -> Self {
        self.dividend = dividend.into();
        self
    }

    /// Sets how far from the spot, as a fraction, parity takes its strikes (default 0.05). Where
    /// the strikes are too coarse for that band, it takes the nearest seven.
    pub fn parity_band(mut self, fraction: f64) -> Self {
        self.parity_band = fraction;
        self
    }

    /// Sets the fewest strikes that parity needs (default 3, which is the least without a rate).
    pub fn parity_strikes(mut self, strikes: usize) -> Self {
        self.parity_strikes = strikes;
        self
    }

    /// Sets the widest spread, as a fraction of the mid (default 0.5).
    pub fn max_spread(mut self, fraction: f64) -> Self {
        self.max_spread = fraction;
        self
    }

    /// Sets the shortest expiry, in years (default three weeks).
    pub fn min_expiry(mut self, years: f64) -> Self {
        self.min_expiry = years;
        self
    }

    /// Sets the largest `|ln(K/F)|`, in units of `√τ` times the expiry's at-the-money volatility
    /// (default 2).
    pub fn max_wing(mut self, std_devs: f64) -> Self {
        self.max_wing = std_devs;
        self
    }

    /// Also counts a strike as far when `|K/S − 1|` exceeds this fraction (default: no limit).
    pub fn max_moneyness(mut self, fraction: impl Into<Option<f64>>) -> Self {
        self.max_moneyness = fraction.into();
        self
    }

    /// Uses calls on both sides of the money, and no puts.
    pub fn calls_only(mut self, calls_only: bool) -> Self {
        self.calls_only = calls_only;
        self
    }

    /// Gives every quote of `chain` its status, and its implied volatility where one exists.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if a setting is out of range. Bad quotes are never an error.
    pub fn apply(&self, chain: &Chain) -> Result<ImpliedChain, Error> {
        self.check()?;
        let valid_spot = chain.spot.is_none_or(|spot| spot.is_finite() && spot > 0.0);
        let mut quotes: Vec<ImpliedQuote> =
            chain.quotes.iter().map(|quote| ImpliedQuote::new(*quote, valid_spot)).collect();
        let mut order: Vec<usize> =
            (0..quotes.len()).filter(|index| quotes[*index].status == QuoteStatus::Ok).collect();
        // The bits of positive numbers sort as the numbers do.
        order.sort_by_key(|index| {
            let contract = chain.quotes[*index].contract;
            (contract.expiry.to_bits(), contract.strike.to_bits(), contract.payoff)
        });
        for same in order.chunk_by(|a, b| chain.quotes[*a].contract == chain.quotes[*b].contract) {
            let agree = same.iter().all(|index| chain.quotes[*index] == chain.quotes[same[0]]);
            for (position, index) in same.iter().enumerate() {
                quotes[*index].screen(position > 0 || !agree);
            }
        }
        order.retain(|index| quotes[*index].status == QuoteStatus::Ok);

        let mut spot = chain.spot.filter(|_| valid_spot);
        let (mut forwards, mut parity_failures) = (Vec::new(), Vec::new());
        let mut wild_forwards = Vec::new();
        for members in order
            .chunk_by(|a, b| chain.quotes[*a].contract.expiry == chain.quotes[*b].contract.expiry)
        {
            let expiry = chain.quotes[members[0]].contract.expiry;
            let neighbours =
                members.windows(2).map(|pair| (&chain.quotes[pair[0]], &chain.quotes[pair[1]]));
            let pairs: Vec<Pair> = neighbours
                .filter(|(call, put)| call.contract.strike == put.contract.strike)
                .map(|(call, put)| Pair::new(call, put))
                .collect();
            wild_forwards.extend(parity::wild_forward(&pairs, expiry));
            let Some(forward) = self.forward(&pairs, expiry, spot) else {
                members.iter().for_each(|index| quotes[*index].status = QuoteStatus::NoForward);
                continue;
            };
            let spot = *spot.get_or_insert(forward.price * forward.discount);
            if parity::is_broken(&pairs, spot) {
                parity_failures.push(expiry);
            }
            members.iter().for_each(|index| self.invert(&mut quotes[*index], forward));
            self.select(&mut quotes, members, forward, spot);
            forwards.push(forward);
        }
        Ok(ImpliedChain {
            date: chain.date.clone(),
            spot,
            quotes,
            forwards,
            parity_failures,
            wild_forwards,
            filter: *self,
        })
    }

    fn forward(&self, pairs: &[Pair], expiry: f64, spot: Option<f64>) -> Option<Forward> {
        if let (Some(spot), Some(rate), Some(dividend)) = (spot, self.rate, self.dividend) {
            let market = Market { spot, rate, dividend };
            return Forward::new(expiry, market.forward(expiry), market.discount(expiry));
        }
        let at_the_money =
            pairs.iter().min_by(|a, b| a.difference.abs().total_cmp(&b.difference.abs()))?;
        let centre = spot.unwrap_or(at_the_money.strike);
        let distance = |pair: &Pair| (pair.strike / centre - 1.0).abs();
        let is_near = |pair: &Pair| distance(pair) <= self.parity_band + 1e-12;
        let mut near: Vec<Pair> = pairs.iter().copied().filter(is_near).collect();
        if near.len() < self.parity_strikes {
            near = pairs.to_vec();
            near.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            near.truncate(self.parity_strikes.max(NEAREST_STRIKES));
        }
        (near.len() >= self.parity_strikes).then(|| parity::fit(&near, expiry, self.rate))?
    }

    fn invert(&self, implied: &mut ImpliedQuote, forward: Forward) {
        let quote = implied.quote;
        let volatility = |price| {
            implied_black_volatility(&quote.contract, forward.price, forward.discount, price)
        };
        let at_mid = volatility(quote.mid());
        implied.forward = Some(forward);
        implied.volatility = at_mid.as_ref().ok().copied();
        let is_call = quote.contract.payoff == Payoff::Call;
        implied.status = match at_mid {
            _ if self.calls_only && !is_call => QuoteStatus::NotSelected,
            _ if !self.calls_only && is_call == (quote.contract.strike < forward.price) => {
                QuoteStatus::InTheMoney
            }
            Err(Error::BelowIntrinsic { .. }) => QuoteStatus::BelowIntrinsic,
            Err(Error::NoTimeValue { .. }) => QuoteStatus::NoTimeValue,
            Err(_) => QuoteStatus::AboveMaximum,
            Ok(_) if quote.ask - quote.bid > self.max_spread * quote.mid() => {
                QuoteStatus::WideSpread
            }
            Ok(_) => QuoteStatus::Ok,
        };
    }

    /// Leaves out the sound quotes of one expiry that the expansion does not reach.
    fn select(&self, quotes: &mut [ImpliedQuote], members: &[usize], forward: Forward, spot: f64) {
        let distance =
            |implied: &ImpliedQuote| (implied.quote.contract.strike / forward.price).ln().abs();
        let sound: Vec<usize> = members
            .iter()
            .copied()
            .filter(|index| quotes[*index].status == QuoteStatus::Ok)
            .collect();
        let nearest = sound
            .iter()
            .map(|index| &quotes[*index])
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let Some(at_the_money) = nearest.and_then(|implied| implied.volatility) else { return };
        for index in sound {
            let implied = &mut quotes[index];
            let off_spot = (implied.quote.contract.strike / spot - 1.0).abs();
            if forward.expiry < self.min_expiry {
                implied.status = QuoteStatus::ShortExpiry;
            } else if distance(implied) > self.max_wing * at_the_money * forward.expiry.sqrt()
                || self.max_moneyness.is_some_and(|limit| off_spot > limit)
            {
                implied.status = QuoteStatus::FarWing;
            }
        }
    }

    fn check(&self) -> Result<(), Error> {
        error::finite("the rate", self.rate.unwrap_or_default())?;
        let paired = self.dividend.is_none() || self.rate.is_some();
        error::require(
            paired,
            "the dividend yield",
            self.dividend.unwrap_or_default(),
            "finite, and given together with a rate",
        )?;
        error::positive("parity_band", self.parity_band)?;
        error::positive("parity_strikes", self.parity_strikes as f64)?;
        error::not_negative("max_spread", self.max_spread)?;
        error::not_negative("min_expiry", self.min_expiry)?;
        error::positive("max_wing", self.max_wing)?;
        self.max_moneyness.map_or(Ok(()), |limit| error::positive("max_moneyness", limit))
    }
}

/// A quote with its status and what it implies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImpliedQuote {
    quote: Quote,
    status: QuoteStatus,
    forward: Option<Forward>,
    volatility: Option<f64>,
}

impl ImpliedQuote {
    fn new(quote: Quote, valid_spot: bool) -> Self {
        let valid = valid_spot
            && quote.contract.check_european("").is_ok()
            && !quote.contract.payoff.is_binary()
            && [quote.bid, quote.ask].iter().all(|price| price.is_finite() && *price >= 0.0);
        let status = if valid { QuoteStatus::Ok } else { QuoteStatus::InvalidInput };
        Self { quote, status, forward: None, volatility: None }
    }

    fn screen(&mut self, is_duplicate: bool) {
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
        self.volatility_of(self.quote.bid)
    }

    /// The implied volatility of the ask, if that is inside the no-arbitrage bounds.
    pub fn ask_volatility(&self) -> Option<f64> {
        self.volatility_of(self.quote.ask)
    }

    fn volatility_of(&self, price: f64) -> Option<f64> {
        let forward = self.forward?;
        implied_black_volatility(&self.quote.contract, forward.price, forward.discount, price).ok()
    }
}

/// A [`Chain`] after a [`QuoteFilter`].
#[derive(Clone, Debug, PartialEq)]
pub struct ImpliedChain {
    date: Option<String>,
    spot: Option<f64>,
    quotes: Vec<ImpliedQuote>,
    forwards: Vec<Forward>,
    parity_failures: Vec<f64>,
    wild_forwards: Vec<Forward>,
    filter: QuoteFilter,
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

    /// The rate and the dividend yield that the filter was given.
    pub fn given_rates(&self) -> (Option<f64>, Option<f64>) {
        (self.filter.rate, self.filter.dividend)
    }
}
