use implied_vol::{DefaultSpecialFn, ImpliedBlackVolatility};

use crate::{Contract, Error, Market, Payoff, error};

const REFUSAL: &str = "implied volatility is defined for European calls and puts without a barrier";

/// The annualised volatility at which Black–Scholes gives `price`, to machine precision, by
/// Jäckel's (2015) method.
///
/// # Errors
/// With `D` the discount factor and `F` the forward, a call must lie strictly between
/// `max(0, D(F − K))` and `DF`, and a put between `max(0, D(K − F))` and `DK`. Otherwise the
/// error is [`Error::BelowIntrinsic`], [`Error::NoTimeValue`] or [`Error::AboveMaximum`], with
/// the bound. [`Error::InvalidSetting`] for an input out of range; [`Error::Unsupported`] for a
/// binary, a barrier or early exercise.
#[inline]
pub fn implied_volatility(contract: &Contract, market: &Market, price: f64) -> Result<f64, Error> {
    market.check()?;
    contract.check()?;
    implied_black_volatility(
        contract,
        market.forward(contract.expiry),
        market.discount(contract.expiry),
        price,
    )
}

/// [`implied_volatility`] from a forward and a discount factor, as for options on futures.
///
/// # Errors
/// As [`implied_volatility`].
#[inline]
pub fn implied_black_volatility(
    contract: &Contract,
    forward: f64,
    discount: f64,
    price: f64,
) -> Result<f64, Error> {
    contract.check_european(REFUSAL)?;
    if contract.payoff.is_binary() {
        return Err(Error::Unsupported(REFUSAL));
    }
    error::positive("the forward", forward)?;
    error::positive("the discount factor", discount)?;
    error::not_negative("the price", price)?;
    let (is_call, strike) = (contract.payoff == Payoff::Call, contract.strike);
    let (received, paid) = if is_call { (forward, strike) } else { (strike, forward) };
    let (lower, upper) = (discount * (received - paid).max(0.0), discount * received);
    if price < lower {
        return Err(Error::BelowIntrinsic { price, bound: lower });
    }
    let solver = ImpliedBlackVolatility::builder()
        .forward(forward)
        .strike(strike)
        .expiry(contract.expiry)
        .is_call(is_call)
        .option_price(price / discount)
        .build_unchecked();
    let root =
        if lower < price && price < upper { solver.calculate::<DefaultSpecialFn>() } else { None };
    match root {
        Some(volatility) if volatility > 0.0 && volatility.is_finite() => Ok(volatility),
        // The price is on a bound, or within rounding of one.
        _ if price - lower < upper - price => Err(Error::NoTimeValue { bound: lower }),
        _ => Err(Error::AboveMaximum { price, bound: upper }),
    }
}
