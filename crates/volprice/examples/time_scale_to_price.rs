//! Turns a time scale of volatility into option prices, and checks them by simulation.

use volprice::{Asymptotic, Contract, Factor, Market, MonteCarlo, Payoff, RiskNeutral};

fn main() -> Result<(), volprice::Error> {
    let (volatility, days, nu, rho) = (0.2_f64, 1.5, 0.26, -0.6);
    let alpha = 252.0 / days;
    let expansion = Asymptotic::from_exp_ou(volatility, alpha, nu, rho)?;
    let dynamics =
        RiskNeutral::new(Factor::new(alpha, nu).mean(volatility.ln() - nu * nu).rho(rho));
    let market = Market::new(100.0).with_rate(0.05);
    let calls = [90.0, 100.0, 110.0].map(|strike| Contract::new(Payoff::Call, strike, 0.5));

    println!("strike  Black-Scholes  corrected  Monte Carlo");
    for (call, simulated) in
        calls.iter().zip(MonteCarlo::default().prices(&dynamics, &calls, &market)?)
    {
        let value = expansion.price(call, &market)?;
        println!(
            "{:6}  {:13.4}  {:9.4}  {simulated}",
            call.strike(),
            value.black_scholes(),
            value.price()
        );
    }
    Ok(())
}
