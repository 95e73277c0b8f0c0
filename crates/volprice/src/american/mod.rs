//! American calls and puts.
//!
//! A call is priced as a put: it is worth the put whose spot and strike, and whose rate and dividend
//! yield, have changed places (McDonald and Schroder, 1998).

mod collocation;
mod correction;
mod tree;

use collocation::Boundary;

use crate::black_scholes::Black;
use crate::valuation::{Parts, Sensitivities};
use crate::{Asymptotic, Contract, Error, Market, Payoff, Valuation, error};

/// The value of a call or a put that may be exercised at any time, at a constant annualised
/// volatility and a continuous dividend yield. The error is usually under `1e-6` of the strike.
///
/// # Errors
/// [`Error::InvalidSetting`] for an input out of range, and [`Error::Overflow`] for absurd ones.
/// [`Error::Unsupported`] for a binary or a barrier.
pub fn american_price(contract: &Contract, market: &Market, volatility: f64) -> Result<f64, Error> {
    let price = Exercise::new(contract, market, volatility)?.price(market.spot);
    error::no_overflow("the price", &[price]).map(|()| price)
}

/// An option with its exercise boundary, which prices it at any spot.
struct Exercise {
    contract: Contract,
    market: Market,
    volatility: f64,
    /// Whether early exercise ever pays, and its boundary if it has just one.
    can_pay: bool,
    boundary: Option<Boundary>,
}

impl Exercise {
    fn new(contract: &Contract, market: &Market, volatility: f64) -> Result<Self, Error> {
        contract.check()?;
        market.check()?;
        error::positive("the volatility", volatility)?;
        if contract.payoff.is_binary() || contract.barrier.is_some() {
            return Err(Error::Unsupported(
                "early exercise is priced for calls and puts without a barrier",
            ));
        }
        let put_market = as_put(contract, market).1;
        let mut boundary = None;
        let can_pay = put_market.rate > 0.0 || put_market.dividend < put_market.rate;
        if can_pay && put_market.rate >= 0.0 {
            let std_dev = volatility * contract.expiry.sqrt();
            error::require(
                std_dev >= 1e-6,
                "volatility times the root of the expiry",
                std_dev,
                "at least 1e-6 for an American option",
            )?;
            let drift =
                (put_market.carry() - 0.5 * volatility * volatility).abs() * contract.expiry;
            error::require(
                drift <= 10.0 * std_dev,
                "the drift in standard deviations",
                drift / std_dev,
                "at most 10 for an American option",
            )?;
            boundary = Some(Boundary::new(&put_market, contract.expiry, volatility));
        }
        Ok(Self { contract: *contract, market: *market, volatility, can_pay, boundary })
    }

    fn price(&self, spot: f64) -> f64 {
        let Contract { payoff, strike, expiry, .. } = self.contract;
        let market = Market { spot, ..self.market };
        let european = || Black::new(&market, expiry, self.volatility).price(payoff, strike);
        let (put, put_market) = as_put(&self.contract, &market);
        let held = match &self.boundary {
            Some(boundary) => {
                boundary.premium(put_market.spot / put.strike).map(|share| put.strike * share)
            }
            None if self.can_pay => Some(tree::premium(&put, &put_market, self.volatility)),
            None => return european(),
        };
        held.map_or(0.0, |premium| european() + premium).max(put.strike - put_market.spot)
    }
}

/// The put that is worth as much as `contract`, with its market.
fn as_put(contract: &Contract, market: &Market) -> (Contract, Market) {
    if contract.payoff == Payoff::Put {
        return (*contract, *market);
    }
    let mirrored = Market { spot: contract.strike, rate: market.dividend, dividend: market.rate };
    (Contract { payoff: Payoff::Put, strike: market.spot, ..*contract }, mirrored)
}

/// The price with the fast factor's correction.
pub(crate) fn corrected(
    model: &Asymptotic,
    contract: &Contract,
    market: &Market,
) -> Result<Valuation, Error> {
    let exercise = Exercise::new(contract, market, model.volatility)?;
    if !exercise.can_pay {
        return model.price_european(contract, market);
    } else if exercise.boundary.is_none() {
        return Err(Error::Unsupported(
            "with this negative rate and dividend yield the option has two exercise boundaries, where its correction is not known",
        ));
    }
    let (put, put_market) = as_put(contract, market);
    let is_call = contract.payoff == Payoff::Call;
    // In the mirror `S²P_SS` keeps its form, and `S³P_SSS` becomes `−S³P_SSS − 3S²P_SS`.
    let mirrored = model.with_fast(model.v2() - 3.0 * model.v3(), -model.v3());
    let (correction, mut sensitivities) =
        correction::of_put(if is_call { &mirrored } else { model }, &put, &put_market)?;
    let black_scholes = exercise.price(market.spot);
    let parts = Parts { black_scholes, correction };
    if is_call {
        // The price is of degree one in the spot and the strike together.
        let ratio = contract.strike / market.spot;
        sensitivities = Sensitivities {
            delta: parts.sum() / market.spot - ratio * sensitivities.delta,
            gamma: ratio * ratio * sensitivities.gamma,
            ..sensitivities
        };
    }
    let time_value = black_scholes - (put.strike - put_market.spot).max(0.0);
    Valuation::new(parts, sensitivities, (time_value, f64::INFINITY))
}
