//! How fast the corrected price approaches the model's own, as mean reversion speeds up.

use volnum::{Estimate, regress};
use volplot::{Axis, Figure, Panel, Series};
use volprice::{Asymptotic, Contract, Market, MonteCarlo, Payoff};
use volsim::{Factor, RiskNeutral};
use volstudy::study::{Claim, Context, Outcome};
use volstudy::{Error, Table, plots, words};

/// Rates of mean reversion, per year. The paper's 1.5 days is 167.
const RATES: [f64; 5] = [50.0, 100.0, 200.0, 400.0, 800.0];
const VOLATILITY: f64 = 0.2;
const NU: f64 = 0.26;
const RHO: f64 = -0.6;
const PATHS: usize = 20_000;

pub fn add(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("pricing by Monte Carlo");
    // Away from the money, since the correction vanishes near it.
    let (call, market) =
        (Contract::new(Payoff::Call, 110.0, 0.5), Market::new(100.0).with_rate(0.05));
    let mut table = Table::new(
        "A call's price as mean reversion speeds up",
        ["alpha", "black_scholes", "corrected", "monte_carlo"],
    );
    let (mut plain, mut corrected) = (Vec::new(), Vec::new());
    for alpha in RATES {
        let dynamics =
            RiskNeutral::new(Factor::new(alpha, NU).mean(VOLATILITY.ln() - NU * NU).rho(RHO));
        let simulation = MonteCarlo::default()
            .paths(PATHS)
            .seed(context.seed(&format!("option price at {alpha}")));
        let exact = simulation.price(&dynamics, &call, &market)?;
        let value = Asymptotic::from_exp_ou(VOLATILITY, alpha, NU, RHO)?.price(&call, &market)?;
        let error = |price: f64| Estimate::new((price - exact.value()).abs(), exact.std_error());
        plain.push(error(value.black_scholes()));
        corrected.push(error(value.price()));
        table.push([
            alpha.into(),
            value.black_scholes().into(),
            value.price().into(),
            exact.into(),
        ]);
    }

    let claim =
        Claim::method("correction-order", "The corrected price's error falls faster than 1/√α.")
            .below("the error's exponent in α", exponent(&corrected)?, -0.5)
            .unit("the power of α")
            .note(format!(
                "The expansion predicts −1. The exponent of Black–Scholes is {}.",
                words::with_error(exponent(&plain)?)
            ));
    let guide = |name: &str, start: Estimate, power: f64| {
        Series::curve(name, RATES, |alpha| start.value() * (alpha / RATES[0]).powf(power)).dashed()
    };
    let panel =
        Panel::new(Axis::log("rate of mean reversion α (per year)"), Axis::log("error in price"))
            .series(plots::error_bars("Black–Scholes", RATES, &plain, 1.0).colour(0))
            .series(guide("1/√α", plain[0], -0.5).colour(0))
            .series(plots::error_bars("corrected", RATES, &corrected, 1.0).colour(1))
            .series(guide("1/α", corrected[0], -1.0).colour(1));
    let caption = format!(
        "A half-year call at 110 on a spot of 100, under exponential-OU volatility with σ = {VOLATILITY}, ν = {NU} and ρ = {}, against {PATHS} Monte Carlo paths. Bars are 95% intervals.",
        words::number(RHO),
    );
    outcome.figure(
        15,
        &[],
        Figure::new("The error of the option price against α").panel(panel).caption(caption),
    );
    outcome.table(6, &[], table);
    outcome.claim(claim);
    Ok(())
}

/// The slope of `ln error` on `ln α`, weighted by the Monte Carlo errors.
fn exponent(errors: &[Estimate]) -> Result<Estimate, Error> {
    let logs: Vec<f64> = errors.iter().map(|error| error.value().ln()).collect();
    let weights: Vec<f64> =
        errors.iter().map(|error| (error.value() / error.std_error()).powi(2)).collect();
    Ok(regress::weighted_line(&RATES.map(f64::ln), &logs, &weights)?.slope())
}
