//! The options of one expiry.

use volnum::optimize;
use volnum::special::normal_quantile;

use super::law::{self, Part};
use crate::{Contract, Error, Market, Payoff, error, implied_black_volatility};

/// One expiry of a [`Surface`](super::Surface).
#[derive(Clone, Debug, PartialEq)]
pub struct Smile {
    expiry: f64,
    forward: f64,
    discount: f64,
    parts: Vec<Part>,
}

impl Smile {
    pub(super) fn new(expiry: f64, market: &Market, parts: Vec<Part>) -> Self {
        Self { expiry, forward: market.forward(expiry), discount: market.discount(expiry), parts }
    }

    /// The forward price.
    pub fn forward(&self) -> f64 {
        self.forward
    }

    /// The discount factor.
    pub fn discount(&self) -> f64 {
        self.discount
    }

    fn moneyness(&self, strike: f64) -> Result<f64, Error> {
        error::positive("the strike", strike)?;
        let moneyness = strike / self.forward;
        error::no_overflow("the price", &[moneyness.ln(), self.discount.ln()]).map(|()| moneyness)
    }

    /// The price of a European call, put or binary.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless the strike is above zero, and [`Error::Overflow`] for an absurd one.
    pub fn price(&self, payoff: Payoff, strike: f64) -> Result<f64, Error> {
        let moneyness = self.moneyness(strike)?;
        if payoff.is_binary() {
            let chances =
                self.parts.iter().map(|part| part.value(payoff, moneyness, moneyness.ln()));
            return Ok(self.discount * chances.sum::<f64>().min(1.0));
        }
        let time_value = self.forward * law::time_value(self.parts.iter().copied(), moneyness);
        Ok(self.discount * (time_value + (payoff.sign() * (self.forward - strike)).max(0.0)))
    }

    /// The annualised implied volatility.
    ///
    /// # Errors
    /// As [`price`](Self::price).
    pub fn volatility(&self, strike: f64) -> Result<f64, Error> {
        let moneyness = self.moneyness(strike)?;
        let contract = Contract::new(law::out_of_the_money(moneyness), moneyness, self.expiry);
        let time_value = law::time_value(self.parts.iter().copied(), moneyness);
        if time_value < 1e-250 * moneyness.min(1.0) {
            // Hundreds of deviations out, the volatility has all but reached that of the widest law.
            let widest = self.parts.iter().map(|part| part.std_dev).fold(0.0, f64::max);
            return Ok(widest / self.expiry.sqrt());
        }
        implied_black_volatility(&contract, 1.0, 1.0, time_value)
    }

    /// The risk-neutral density of the final price, per unit of that price.
    ///
    /// # Errors
    /// As [`price`](Self::price).
    pub fn density(&self, price: f64) -> Result<f64, Error> {
        let log = self.moneyness(price)?.ln();
        Ok(self.parts.iter().map(|part| part.density(log)).sum::<f64>() / price)
    }

    /// The fair strike of a variance swap, as an annualised volatility. Its square is the price of the
    /// log contract, `−2 E ln(S/F) / τ`, so it assumes that the price does not jump.
    pub fn variance_swap(&self) -> f64 {
        let total = |part: &Part| part.weight * (part.std_dev.powi(2) - 2.0 * part.log_mean);
        (self.parts.iter().map(total).sum::<f64>() / self.expiry).sqrt()
    }

    /// The strike at which a call's forward delta `N(d₁)`, at that strike's own volatility, is `delta`.
    /// The put there has the delta `delta − 1`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `delta` is from 0.01 to 0.99, and [`Error::NoSolution`] if no
    /// strike is found.
    pub fn strike_at_delta(&self, delta: f64) -> Result<f64, Error> {
        error::require((0.01..=0.99).contains(&delta), "delta", delta, "from 0.01 to 0.99")?;
        let std_dev = |log: f64| {
            self.volatility(self.forward * log.exp())
                .map_or(f64::NAN, |sigma| sigma * self.expiry.sqrt())
        };
        let (d1, reach) = (normal_quantile(delta), std_dev(0.0) * (20.0 + std_dev(0.0)));
        let gap = |log: f64| {
            let std_dev = std_dev(log);
            0.5 * std_dev - log / std_dev - d1
        };
        let log = optimize::root(gap, -reach, reach)
            .map_err(|_| Error::NoSolution("no strike has this delta"))?;
        Ok(self.forward * log.exp())
    }
}
