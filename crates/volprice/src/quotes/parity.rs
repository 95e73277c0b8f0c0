//! Forwards and discount factors from put–call parity, `C − P = D (F − K)`.

use volnum::{regress, stats};

use crate::{Error, Market, Quote, error};

/// The forward price and the discount factor of one expiry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Forward {
    pub(crate) expiry: f64,
    pub(crate) price: f64,
    pub(crate) discount: f64,
}

impl Forward {
    /// A forward, if its price and discount factor are positive numbers.
    pub(crate) fn new(expiry: f64, price: f64, discount: f64) -> Option<Self> {
        [expiry, price, discount].iter().all(|x| x.is_finite() && *x > 0.0).then_some(Self {
            expiry,
            price,
            discount,
        })
    }

    /// The years to expiry.
    pub fn expiry(&self) -> f64 {
        self.expiry
    }

    /// The forward price `F`.
    pub fn price(&self) -> f64 {
        self.price
    }

    /// The discount factor `D`. It exceeds 1 where rates are negative.
    pub fn discount(&self) -> f64 {
        self.discount
    }

    /// `spot`, with the rate and the dividend yield that lead from it to this forward.
    pub(crate) fn market(&self, spot: f64) -> Market {
        let rate = -self.discount.ln() / self.expiry;
        Market { spot, rate, dividend: rate - (self.price / spot).ln() / self.expiry }
    }

    /// The market at any `expiry`, from some `forwards` in order of theirs. `ln F` and `ln D` are
    /// linear between those, and outside them the yields are flat.
    pub(crate) fn curve(forwards: &[Self], spot: f64, expiry: f64) -> Result<Market, Error> {
        error::positive("the expiry", expiry)?;
        let next = forwards.partition_point(|forward| forward.expiry < expiry);
        let (before, after) =
            (forwards[next.saturating_sub(1)], forwards[next.min(forwards.len() - 1)]);
        let per_year = |logarithm: &dyn Fn(Self) -> f64| {
            if before.expiry == after.expiry {
                return logarithm(after) / after.expiry;
            }
            let share = (expiry - before.expiry) / (after.expiry - before.expiry);
            ((1.0 - share) * logarithm(before) + share * logarithm(after)) / expiry
        };
        let rate = per_year(&|forward| -forward.discount.ln());
        let carry = per_year(&|forward| (forward.price / spot).ln());
        Ok(Market { spot, rate, dividend: rate - carry })
    }
}

/// A call and a put of one strike and expiry, both with a usable market.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub strike: f64,
    /// The call's mid less the put's.
    pub difference: f64,
    /// How far the difference can be from its mid value within both spreads.
    pub slack: f64,
}

impl Pair {
    pub fn new(call: &Quote, put: &Quote) -> Self {
        let slack = 0.5 * (call.ask - call.bid + put.ask - put.bid);
        Self { strike: call.contract.strike, difference: call.mid() - put.mid(), slack }
    }
}

/// Fits parity by least squares. With a known rate, the forward is the median over the strikes.
pub(super) fn fit(pairs: &[Pair], expiry: f64, rate: Option<f64>) -> Option<Forward> {
    if let Some(rate) = rate {
        let discount = (-rate * expiry).exp();
        let forwards: Vec<f64> =
            pairs.iter().map(|pair| pair.strike + pair.difference / discount).collect();
        return Forward::new(expiry, stats::median(&forwards), discount);
    }
    let (strikes, differences): (Vec<f64>, Vec<f64>) =
        pairs.iter().map(|pair| (pair.strike, pair.difference)).unzip();
    let line = regress::line(&strikes, &differences).ok()?;
    let discount = -line.slope().value();
    Forward::new(expiry, line.intercept().value() / discount, discount)
}

/// The fit to all of an expiry's strikes, which are in order, if its discount factor is beyond a rate
/// of 50% a year by more than the spreads at the outer strikes allow.
pub(super) fn wild_forward(pairs: &[Pair], expiry: f64) -> Option<Forward> {
    let (low, high) = (pairs.first()?, pairs.last()?);
    let error = (low.slack + high.slack) / (high.strike - low.strike);
    // The constant allows for the noise of prices that have no spread.
    let limit = (0.2 + 0.5 * expiry).exp();
    let credible = limit.recip() - error..=limit + error;
    let outer = (low.difference - high.difference) / (high.strike - low.strike);
    fit(pairs, expiry, None)
        .filter(|forward| !credible.contains(&forward.discount) && !credible.contains(&outer))
}

/// Whether no forward and discount factor at all fit the expiry's spreads: over a tenth of its
/// strikes, and at least three, miss even the best line through all of them. Early exercise
/// bends `C − P` in this way, and so do stale quotes.
pub(super) fn is_broken(pairs: &[Pair], spot: f64) -> bool {
    // A hundredth of a per cent of the spot allows for the rounding of prices without a spread.
    let allowed: Vec<f64> = pairs.iter().map(|pair| pair.slack + 1e-4 * spot).collect();
    let weights: Vec<f64> = allowed.iter().map(|slack| slack.powi(-2)).collect();
    let (strikes, differences): (Vec<f64>, Vec<f64>) =
        pairs.iter().map(|pair| (pair.strike, pair.difference)).unzip();
    regress::weighted_line(&strikes, &differences, &weights).is_ok_and(|line| {
        let misses = pairs
            .iter()
            .zip(&allowed)
            .filter(|(pair, slack)| (pair.difference - line.at(pair.strike)).abs() > **slack);
        misses.count() > (pairs.len() / 10).max(2)
    })
}
