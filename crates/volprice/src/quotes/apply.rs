//! Applies a filter: screens the quotes, finds the forwards, inverts the prices and chooses among them.

use super::parity::{self, Pair};
use super::{early_exercise, rates};
use crate::{
    Chain, Error, Forward, ImpliedChain, ImpliedQuote, Market, Payoff, QuoteFilter, QuoteStatus,
    implied_black_volatility,
};

/// How many strikes parity takes where its band holds too few.
const NEAREST_STRIKES: usize = 7;
/// Each round of premiums and forwards takes off about half of the rate's error.
const AMERICAN_ROUNDS: usize = 12;

/// The quotes of one expiry that have a market, by strike, with each call before its put.
pub(super) struct Expiry<'a> {
    pub years: f64,
    members: &'a [usize],
    pub pairs: Vec<Pair>,
    pub forward: Option<Forward>,
}

impl<'a> Expiry<'a> {
    fn new(members: &'a [usize], quotes: &[ImpliedQuote]) -> Self {
        let neighbours =
            members.windows(2).map(|pair| [0, 1].map(|at| quotes[pair[at]].european()));
        let pairs = neighbours
            .filter(|[call, put]| call.contract.strike == put.contract.strike)
            .map(|[call, put]| Pair::new(&call, &put));
        let years = quotes[members[0]].quote.contract.expiry;
        Self { years, members, pairs: pairs.collect(), forward: None }
    }
}

impl QuoteFilter {
    /// Gives every quote of `chain` its status, and its implied volatility where one exists.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if a setting is out of range. Bad quotes are never an error.
    pub fn apply(&self, chain: &Chain) -> Result<ImpliedChain, Error> {
        self.check()?;
        let valid_spot = chain.spot.is_none_or(|spot| spot.is_finite() && spot > 0.0);
        let mut quotes: Vec<ImpliedQuote> =
            chain.quotes.iter().map(|quote| ImpliedQuote::new(*quote, valid_spot)).collect();
        let mut order = in_order(&quotes, |quote| quote.status == QuoteStatus::Ok);
        for same in order.chunk_by(|a, b| chain.quotes[*a].contract == chain.quotes[*b].contract) {
            let agree = same.iter().all(|index| chain.quotes[*index] == chain.quotes[same[0]]);
            for (position, index) in same.iter().enumerate() {
                quotes[*index].screen(position > 0 || !agree);
            }
        }
        order.retain(|index| quotes[*index].status == QuoteStatus::Ok);

        let given_spot = chain.spot.filter(|_| valid_spot);
        let (mut expiries, mut spot) = self.with_forwards(&order, &quotes, given_spot);
        for _ in 0..if self.american { AMERICAN_ROUNDS } else { 0 } {
            let Some(known) = spot else { break };
            let changes = expiries.iter().filter_map(|expiry| {
                let market = expiry.forward?.market(known);
                Some(early_exercise::update(&mut quotes, expiry.members, &market))
            });
            let change = changes.fold(0.0, f64::max);
            (expiries, spot) = self.with_forwards(&order, &quotes, given_spot);
            if change < 1e-5 * known {
                break;
            }
        }

        let mut parity_failures = Vec::new();
        for Expiry { years, members, pairs, forward } in &expiries {
            let Some((forward, spot)) = forward.zip(spot) else {
                members.iter().for_each(|index| quotes[*index].status = QuoteStatus::NoForward);
                continue;
            };
            if parity::is_broken(pairs, spot) {
                parity_failures.push(*years);
            }
            members.iter().for_each(|index| invert(&mut quotes[*index], forward));
            self.select(&mut quotes, members, spot);
        }
        let wild = |expiry: &Expiry| parity::wild_forward(&expiry.pairs, expiry.years);
        Ok(ImpliedChain {
            date: chain.date.clone(),
            spot,
            quotes,
            forwards: expiries.iter().filter_map(|expiry| expiry.forward).collect(),
            parity_failures,
            wild_forwards: expiries.iter().filter_map(wild).collect(),
            parity_misfit: rates::misfit(&expiries),
            filter: *self,
        })
    }

    /// Whether the quotes of `chain` should be taken as American, by how well put–call parity fits with
    /// and without the premiums of early exercise. Where those are too small to tell, the answer is
    /// what was `expected`.
    pub fn finds_early_exercise(&self, chain: &Chain, expected: bool) -> bool {
        let misfit = |american: bool| {
            let filter = self.smooth_rates(true).american(american);
            filter.apply(chain).map_or(f64::NAN, |chain| chain.parity_misfit)
        };
        match misfit(false) {
            european if european.is_nan() => expected,
            european if expected => misfit(true) < 3.0 * european,
            // Under this, the mids keep parity to a fifth of their spreads.
            european => european > 0.04 && misfit(true) < 0.7 * european,
        }
    }

    /// The expiries of the quotes at `order`, and the spot or what stands in for it.
    fn with_forwards<'a>(
        &self,
        order: &'a [usize],
        quotes: &[ImpliedQuote],
        mut spot: Option<f64>,
    ) -> (Vec<Expiry<'a>>, Option<f64>) {
        let mut expiries: Vec<Expiry> =
            by_expiry(order, quotes).map(|members| Expiry::new(members, quotes)).collect();
        let is_smooth = (self.smooth_rates || self.american) && self.rate.is_none();
        let curve = is_smooth.then(|| rates::Curve::of(&expiries));
        for expiry in &mut expiries {
            let rate = curve.as_ref().map(|curve| curve.rate(expiry.years)).or(self.rate);
            expiry.forward = self.forward(&expiry.pairs, expiry.years, spot, rate);
            spot = spot.or(expiry.forward.map(|forward| forward.price * forward.discount));
        }
        (expiries, spot)
    }

    fn forward(
        &self,
        pairs: &[Pair],
        expiry: f64,
        spot: Option<f64>,
        rate: Option<f64>,
    ) -> Option<Forward> {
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
        (near.len() >= self.parity_strikes).then(|| parity::fit(&near, expiry, rate))?
    }

    /// Gives the inverted quotes of one expiry the statuses that this filter's limits decide.
    fn select(&self, quotes: &mut [ImpliedQuote], members: &[usize], spot: f64) {
        members.iter().for_each(|index| quotes[*index].status = self.soundness(&quotes[*index]));
        let distance = |implied: &ImpliedQuote| implied.log_moneyness().map_or(f64::NAN, f64::abs);
        let sound = members.iter().filter(|index| quotes[**index].status == QuoteStatus::Ok);
        let sound: Vec<(usize, f64)> =
            sound.map(|index| (*index, distance(&quotes[*index]))).collect();
        let nearest = sound.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        let Some(at_the_money) = nearest.and_then(|(index, _)| quotes[*index].volatility) else {
            return;
        };
        for (index, distance) in sound {
            let implied = &mut quotes[index];
            let (expiry, strike) = (implied.quote.contract.expiry, implied.quote.contract.strike);
            if expiry < self.min_expiry {
                implied.status = QuoteStatus::ShortExpiry;
            } else if distance > self.max_wing * at_the_money * expiry.sqrt()
                || self.max_moneyness.is_some_and(|limit| (strike / spot - 1.0).abs() > limit)
            {
                implied.status = QuoteStatus::FarWing;
            }
        }
    }

    /// The status of an inverted quote, before its expiry and its distance are looked at.
    fn soundness(&self, implied: &ImpliedQuote) -> QuoteStatus {
        let (quote, Some(forward)) = (implied.quote, implied.forward) else {
            return implied.status;
        };
        let is_call = quote.contract.payoff == Payoff::Call;
        if self.calls_only && !is_call {
            QuoteStatus::NotSelected
        } else if !self.calls_only && is_call == (quote.contract.strike < forward.price) {
            QuoteStatus::InTheMoney
        } else if implied.volatility.is_none() {
            match volatility(implied, forward) {
                Err(Error::NoTimeValue { .. }) => QuoteStatus::NoTimeValue,
                Err(Error::BelowIntrinsic { .. } | Error::InvalidSetting { .. }) => {
                    QuoteStatus::BelowIntrinsic
                }
                _ => QuoteStatus::AboveMaximum,
            }
        } else if quote.ask - quote.bid > self.max_spread * quote.mid() {
            QuoteStatus::WideSpread
        } else {
            QuoteStatus::Ok
        }
    }
}

impl ImpliedChain {
    /// For each expiry that has any, the places of the quotes that are used, by strike.
    pub(crate) fn used_by_expiry(&self) -> Vec<Vec<usize>> {
        self.chosen_by_expiry(None)
    }

    /// The same, with those that were left out only as too short, down to `shortest` years.
    pub(crate) fn used_down_to(&self, shortest: f64) -> Vec<Vec<usize>> {
        self.chosen_by_expiry(Some(&self.filter.min_expiry(shortest)))
    }

    /// The same, with the quotes that the limits of `wider` would let through.
    pub(crate) fn chosen_by_expiry(&self, wider: Option<&QuoteFilter>) -> Vec<Vec<usize>> {
        use QuoteStatus::{FarWing, Ok, ShortExpiry, WideSpread};
        let mut order = in_order(&self.quotes, |quote| {
            matches!(quote.status, Ok | WideSpread | ShortExpiry | FarWing)
        });
        let mut chosen = self.quotes.clone();
        if let Some((wider, spot)) = wider.zip(self.spot) {
            let wider = wider.calls_only(self.filter.calls_only);
            by_expiry(&order, &self.quotes)
                .for_each(|members| wider.select(&mut chosen, members, spot));
        }
        order.retain(|index| self.quotes[*index].status == Ok || chosen[*index].status == Ok);
        by_expiry(&order, &self.quotes).map(<[usize]>::to_vec).collect()
    }
}

/// The places of the quotes that pass `test`, by expiry, strike and payoff. Their terms must be valid.
pub(crate) fn in_order(
    quotes: &[ImpliedQuote],
    test: impl Fn(&ImpliedQuote) -> bool,
) -> Vec<usize> {
    let mut order: Vec<usize> = (0..quotes.len()).filter(|index| test(&quotes[*index])).collect();
    // The bits of positive numbers sort as the numbers do.
    order.sort_by_key(|index| {
        let contract = &quotes[*index].quote.contract;
        (contract.expiry.to_bits(), contract.strike.to_bits(), contract.payoff)
    });
    order
}

/// Splits places that are [in order](in_order).
pub(crate) fn by_expiry<'a>(
    order: &'a [usize],
    quotes: &[ImpliedQuote],
) -> impl Iterator<Item = &'a [usize]> {
    order.chunk_by(|a, b| quotes[*a].quote.contract.expiry == quotes[*b].quote.contract.expiry)
}

fn volatility(implied: &ImpliedQuote, forward: Forward) -> Result<f64, Error> {
    let quote = implied.european();
    implied_black_volatility(&quote.contract, forward.price, forward.discount, quote.mid())
}

fn invert(implied: &mut ImpliedQuote, forward: Forward) {
    (implied.forward, implied.volatility) = (Some(forward), volatility(implied, forward).ok());
}
