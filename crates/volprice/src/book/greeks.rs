//! A mark's five sensitivities, in closed form or by differences.

use super::{Mark, MarkStatus};
use crate::{
    Asymptotic, Contract, Error, Market, PriceStatus, american_price, black_scholes, error,
    implied_volatility,
};

/// The terms on which contracts are priced again.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub market: Market,
    /// What is added to each volatility.
    pub volatility: f64,
    /// What each expiry is multiplied by.
    pub stretch: f64,
}

pub(super) fn closed_form(
    contract: &Contract,
    market: &Market,
    volatility: f64,
) -> Result<Mark, Error> {
    let greeks = black_scholes(contract, market, volatility)?;
    Ok(Mark {
        price: greeks.price(),
        std_error: None,
        volatility: Some(volatility),
        delta: greeks.delta(),
        gamma: greeks.gamma(),
        vega: greeks.vega(),
        theta: greeks.theta(),
        rho: greeks.rho(),
        status: MarkStatus::Priced(PriceStatus::Ok),
    })
}

/// By the first-order formula, with its parameters held fixed.
pub(super) fn expanded(
    model: &Asymptotic,
    contract: &Contract,
    market: &Market,
) -> Result<Mark, Error> {
    let (sigma, is_flat) = (model.volatility, *model == Asymptotic::new(model.volatility));
    if is_flat && !contract.american && contract.barrier.is_none() {
        return closed_form(contract, market, sigma);
    }
    let is_plain_american = is_flat && contract.american;
    let sizes = [sigma * contract.expiry.sqrt(), sigma, 0.002];
    let mark = by_shifts(contract.expiry, market, sizes, &|shift| {
        let (contract, sigma) = (
            Contract { expiry: shift.stretch * contract.expiry, ..*contract },
            sigma + shift.volatility,
        );
        Ok(vec![match is_plain_american {
            true => american_price(&contract, &shift.market, sigma)?,
            false => model.at_volatility(sigma).price(&contract, &shift.market)?.price(),
        }])
    })?[0];
    if is_plain_american {
        return Ok(Mark { volatility: Some(sigma), ..mark });
    }
    let value = model.price(contract, market)?;
    Ok(Mark {
        volatility: if is_flat {
            Some(sigma)
        } else {
            implied_volatility(contract, market, value.price()).ok()
        },
        delta: value.delta(),
        gamma: value.gamma(),
        vega: value.vega(),
        status: MarkStatus::Priced(value.status()),
        ..mark
    })
}

/// The marks of some contracts of one expiry, by central differences of their `prices`. Each shift is the
/// `share` of its natural size.
pub(super) fn by_shifts(
    expiry: f64,
    market: &Market,
    [std_dev, volatility, share]: [f64; 3],
    prices: &dyn Fn(Shift) -> Result<Vec<f64>, Error>,
) -> Result<Vec<Mark>, Error> {
    let still = Shift { market: *market, volatility: 0.0, stretch: 1.0 };
    let around = |shifted: &dyn Fn(f64) -> Shift| {
        Ok::<_, Error>([prices(shifted(-1.0))?, prices(shifted(1.0))?])
    };
    let (spot, rate) =
        (share * std_dev.min(1.0) * market.spot, 0.01 * share * std_dev.min(1.0) / expiry);
    let centre = prices(still)?;
    let in_spot = around(&|side| Shift {
        market: Market { spot: market.spot + side * spot, ..*market },
        ..still
    })?;
    let in_volatility = around(&|side| Shift { volatility: side * share * volatility, ..still })?;
    let in_time = around(&|side| Shift { stretch: 1.0 - side * share, ..still })?;
    let in_rate = around(&|side| Shift {
        market: Market { rate: market.rate + side * rate, ..*market },
        ..still
    })?;
    let mark = |(at, price): (usize, &f64)| {
        let slope =
            |[below, above]: &[Vec<f64>; 2], step: f64| (above[at] - below[at]) / (2.0 * step);
        let mark = Mark {
            price: *price,
            std_error: None,
            volatility: None,
            delta: slope(&in_spot, spot),
            gamma: (in_spot[1][at] - 2.0 * price + in_spot[0][at]) / (spot * spot),
            vega: slope(&in_volatility, share * volatility),
            theta: slope(&in_time, share * expiry),
            rho: slope(&in_rate, rate),
            status: MarkStatus::Priced(PriceStatus::Ok),
        };
        error::no_overflow(
            "the price",
            &[mark.price, mark.delta, mark.gamma, mark.vega, mark.theta, mark.rho],
        )
        .map(|()| mark)
    };
    centre.iter().enumerate().map(mark).collect()
}
