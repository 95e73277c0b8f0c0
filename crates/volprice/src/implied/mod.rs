mod batch;

pub use batch::implied_volatilities;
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
#[inline(always)]
pub fn implied_black_volatility(
    contract: &Contract,
    forward: f64,
    discount: f64,
    price: f64,
) -> Result<f64, Error> {
    // All the checks share one branch. A branch for each costs a tenth of the solver's time.
    let positive = |value: f64| (value > 0.0) & (value < f64::INFINITY);
    let (lower, upper) = bounds(contract, forward, discount);
    let plain = !(contract.american | contract.barrier.is_some() | contract.payoff.is_binary());
    let terms = positive(contract.strike) & positive(contract.expiry);
    let market = positive(forward) & positive(discount);
    if plain & terms & market & (lower < price) & (price < upper) {
        let solver = ImpliedBlackVolatility::builder()
            .forward(forward)
            .strike(contract.strike)
            .expiry(contract.expiry)
            .is_call(contract.payoff == Payoff::Call)
            .option_price(price / discount)
            .build_unchecked();
        if let Some(root) = solver.calculate::<DefaultSpecialFn>().filter(|root| positive(*root)) {
            return Ok(root);
        }
    }
    explain_refusal(contract, forward, discount, price)
}

/// The prices of the option at no volatility and at infinite volatility.
#[inline(always)]
fn bounds(contract: &Contract, forward: f64, discount: f64) -> (f64, f64) {
    let (received, paid) = std::hint::select_unpredictable(
        contract.payoff == Payoff::Call,
        (forward, contract.strike),
        (contract.strike, forward),
    );
    (discount * (received - paid).max(0.0), discount * received)
}

/// The error for a price that has no volatility.
#[cold]
fn explain_refusal(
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
    let (lower, upper) = bounds(contract, forward, discount);
    Err(if price < lower {
        Error::BelowIntrinsic { price, bound: lower }
    } else if price - lower < upper - price {
        // The price is on a bound, or within rounding of one.
        Error::NoTimeValue { bound: lower }
    } else {
        Error::AboveMaximum { price, bound: upper }
    })
}
