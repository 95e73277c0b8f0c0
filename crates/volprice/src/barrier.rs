//! Corrected prices of single barriers, by the method of images.
//!
//! Let `u` be the European price of the payoff on the barrier's live side, `ũ` its corrected
//! price, `k = 2μ/σ²` and `Z = B²/S`. A knock-out is worth
//!
//! ```text
//! ũ(S) − (S/B)^(1−k) [ũ(Z) + ln(S/B) G(Z)]
//! G = (2/σ²) [k ((1 + k) V₃ − V₂) u + V₃ (k Z u_S + Z² u_SS)]
//! ```
//!
//! and a knock-in is the corrected payoff on the dead side, plus the same image.

use crate::black_scholes::{Black, Value};
use crate::valuation::{Parts, Sensitivities};
use crate::{Asymptotic, Barrier, Contract, Error, Market, Payoff, Valuation};

pub(crate) fn price(
    model: &Asymptotic,
    contract: &Contract,
    barrier: Barrier,
    market: &Market,
) -> Result<Valuation, Error> {
    if contract.payoff.is_binary() {
        return Err(Error::Unsupported("a barrier can be put on a call or a put, not on a binary"));
    }
    let (spot, sigma) = (market.spot, model.volatility);
    let touched = if barrier.is_down() { spot <= barrier.level() } else { spot >= barrier.level() };
    if touched && barrier.knocks_out() {
        return Valuation::new(Parts::default(), Sensitivities::default(), (0.0, f64::INFINITY));
    } else if touched {
        return model.price_european(contract, market);
    }
    let parts = closed_form(model, contract, barrier, market);
    // The closed form is smooth across the barrier, so a stencil may straddle it.
    let power = 2.0 * market.carry().abs() / (sigma * sigma);
    let step = 0.005 * (sigma * contract.expiry.sqrt()).min(1.0 / (1.0 + power));
    let in_spot = |shift: f64| {
        closed_form(model, contract, barrier, &Market { spot: spot * shift.exp(), ..*market }).sum()
    };
    let in_sigma = |shift: f64| {
        closed_form(&model.at_volatility(sigma + shift), contract, barrier, market).sum()
    };
    let (first, second) = derivatives(in_spot, step);
    let (vega, _) = derivatives(in_sigma, 0.001 * sigma);
    let sensitivities = Sensitivities::from_log_spot(spot, first, second, vega);
    Valuation::new(parts, sensitivities, (parts.black_scholes, f64::INFINITY))
}

/// The first and second derivatives at zero, from five points.
fn derivatives(function: impl Fn(f64) -> f64, step: f64) -> (f64, f64) {
    let [far_below, below, centre, above, far_above] =
        [-2.0, -1.0, 0.0, 1.0, 2.0].map(|n| function(n * step));
    let first = (8.0 * (above - below) - (far_above - far_below)) / (12.0 * step);
    let second = (16.0 * (above + below - 2.0 * centre) - (far_above + far_below - 2.0 * centre))
        / (12.0 * step * step);
    (first, second)
}

fn closed_form(
    model: &Asymptotic,
    contract: &Contract,
    barrier: Barrier,
    market: &Market,
) -> Parts {
    let (level, expiry, sigma) = (barrier.level(), contract.expiry, model.volatility);
    let (under, over) = ((0.0, level), (level, f64::INFINITY));
    let (live, dead) = if barrier.is_down() { (over, under) } else { (under, over) };
    let black = Black::new(market, expiry, sigma);
    let (paying, sign) = if barrier.knocks_out() { (live, -1.0) } else { (dead, 1.0) };
    let direct = payoff_between(&black, contract, paying);
    let mut parts =
        Parts { black_scholes: direct.price, correction: model.correction(&direct, expiry) };

    let distance = (market.spot / level).ln();
    let reach = (market.carry().abs() + 0.5 * sigma * sigma) * expiry + 38.0 * black.std_dev;
    // Beyond reach the image is below the smallest number, though its power may overflow.
    if distance.abs() < reach {
        let mirrored = Black { forward: black.forward * (level / market.spot).powi(2), ..black };
        let image = payoff_between(&mirrored, contract, live);
        let (k, v2, v3) = (2.0 * market.carry() / (sigma * sigma), model.v2(), model.v3());
        let drift_term =
            k * ((1.0 + k) * v3 - v2) * image.price + v3 * (k * image.slope + image.curvature[0]);
        let weight = sign * ((1.0 - k) * distance).exp();
        parts.black_scholes += weight * image.price;
        parts.correction += weight
            * (model.correction(&image, expiry) + distance * 2.0 / (sigma * sigma) * drift_term);
    }
    parts
}

/// The European value of the call's or put's payoff where the final price is in `(low, high)`.
fn payoff_between(black: &Black, contract: &Contract, (low, high): (f64, f64)) -> Value {
    let strike = contract.strike;
    let (low, high) = if contract.payoff == Payoff::Call {
        (low.max(strike), high)
    } else {
        (low, high.min(strike))
    };
    if low >= high {
        return Value::default();
    }
    // `S − K` above a level, and `K − S` below one.
    let tail = |vanilla: Payoff, binary: Payoff, level: f64| {
        if level == 0.0 || level == f64::INFINITY {
            return Value::default();
        }
        black
            .value(vanilla, level)
            .plus(vanilla.sign() * (level - strike), black.value(binary, level))
    };
    // The band is the difference of two tails. Those away from the forward do not cancel.
    let (first, second) = if high == f64::INFINITY || black.forward * black.forward < low * high {
        [low, high].map(|level| tail(Payoff::Call, Payoff::BinaryCall, level)).into()
    } else {
        [low, high].map(|level| tail(Payoff::Put, Payoff::BinaryPut, level)).into()
    };
    let sign = contract.payoff.sign();
    Value::default().plus(sign, first).plus(-sign, second)
}
