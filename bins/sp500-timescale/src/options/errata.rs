//! Where section 3 of the paper is wrong, each with a worked number.

use volprice::{Asymptotic, Barrier, Contract, Market, Payoff, black_scholes};
use volstudy::study::Outcome;
use volstudy::{Error, words};

const HEADING: &str = "Errata of the paper's option pricing";

pub fn add(outcome: &mut Outcome) -> Result<(), Error> {
    outcome.note(HEADING, format!(
        "It lists barriers among the options that equation 16 prices. That formula does not vanish on the barrier: it values a dead down-and-out call at {} (spot and barrier 90, strike 100, half a year, r = 0.05, σ = 0.2, V₂ = −0.001, V₃ = 0.0004). The correction must solve the pricing equation with a zero boundary, which is how it is priced here.",
        words::number(dead_barrier_by_equation_16()?),
    ));
    outcome.note(HEADING, "It calls H a payout rate. The price is P_BS − τH, so the holder receives −H. Equations 16, 18 and 19 themselves have the right signs.");
    let [line, reduced, historical] = puts_on_one_skew()?.map(words::number);
    outcome.note(HEADING, format!(
        "Its calibration fails when the historical volatility is far from b. With a = −0.03, b = 0.14 and r = 0.05, a half-year put at 90 on a spot of 100 is worth {line} on the fitted line, but {historical} from the paper's σ̄ = 0.07. The reduced form, which takes its volatility σ* from the options, gives {reduced}."
    ));
    Ok(())
}

/// `−τH` on the barrier, from one-sided differences of the Black–Scholes barrier price.
fn dead_barrier_by_equation_16() -> Result<f64, Error> {
    let (level, expiry, v2, v3, step) = (90.0, 0.5, -0.001, 0.0004, 0.01);
    let call = Contract::new(Payoff::Call, 100.0, expiry).with_barrier(Barrier::DownOut(level));
    let gamma = |steps: f64| {
        Asymptotic::new(0.2)
            .price(&call, &Market::new(level + steps * step).with_rate(0.05))
            .map(|value| value.gamma())
    };
    let (near, far) = (gamma(1.0)?, gamma(2.0)?);
    Ok(-expiry * level * level * (v2 * (2.0 * near - far) + v3 * level * (far - near) / step))
}

/// One put's price on the line itself, in the reduced form, and by the paper's recipe.
fn puts_on_one_skew() -> Result<[f64; 3], Error> {
    let (a, b, rate) = (-0.03, 0.14, 0.05);
    let (put, market) = (Contract::new(Payoff::Put, 90.0, 0.5), Market::new(100.0).with_rate(rate));
    let on_the_line = black_scholes(&put, &market, a * 0.9_f64.ln() / 0.5 + b)?.price();
    let at = |volatility: f64| Asymptotic::from_skew(a, b, volatility, &market);
    // σ* is the volatility at which V₂ is twice V₃.
    let sigma_star =
        volnum::optimize::root(|sigma| at(sigma).v2() - 2.0 * at(sigma).v3(), 0.5 * b, 2.0 * b)?;
    Ok([
        on_the_line,
        at(sigma_star).price(&put, &market)?.price(),
        at(0.07).price(&put, &market)?.price(),
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_numbers_match_values_computed_independently() {
        assert!((dead_barrier_by_equation_16().unwrap() + 0.92).abs() < 0.005);
        for (found, expected) in puts_on_one_skew().unwrap().into_iter().zip([0.480, 0.476, 0.069])
        {
            assert!((found - expected).abs() < 5e-4, "found {found}, expected {expected}");
        }
    }
}
