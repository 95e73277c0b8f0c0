use volprice::{Asymptotic, Contract, Market, MonteCarlo, Payoff};
use volsim::{Factor, Grid, Model, RiskNeutral};

use crate::{assert_near, rows};

#[test]
fn prices_match_the_fourier_solution() {
    for strikes in rows("expou-monte-carlo").chunks(3) {
        let [alpha, nu, rho, mean, start] =
            ["alpha", "nu", "rho", "m", "y0"].map(|column| strikes[0].number(column));
        let model = RiskNeutral::new(Factor::new(alpha, nu).mean(mean).rho(rho).start(start));
        let calls: Vec<Contract> = strikes.iter().map(|row| row.option(Payoff::Call)).collect();
        let prices = MonteCarlo::default()
            .paths(10_000)
            .prices(&model, &calls, &strikes[0].market())
            .unwrap();
        for (row, price) in strikes.iter().zip(prices) {
            assert_near(price.value(), row.number("model_price"), 4.0 * price.std_error());
            // The table's own errors come from 400,000 paths.
            assert!(price.std_error() < 1.2 * row.number("mc_stderr") * 40.0_f64.sqrt(), "{price}");
        }
    }
}

#[test]
fn two_factors_and_their_reductions_match_plain_simulation() {
    let fast = Factor::new(12.0, 0.2).mean(-1.6).rho(-0.6);
    let full = RiskNeutral::new(fast)
        .slow(Factor::new(3.0, 0.3).mean(-0.8).start(0.1).rho(-0.4).premium(0.3));
    let uncorrelated = RiskNeutral::new(fast.rho(0.0));
    let contracts =
        [Contract::new(Payoff::Put, 90.0, 0.25), Contract::new(Payoff::BinaryCall, 100.0, 0.25)];
    for model in
        [full, full.reduced_to_fast().unwrap(), full.reduced_to_slow().unwrap(), uncorrelated]
    {
        let mixed = MonteCarlo::default()
            .paths(5000)
            .prices(&model, &contracts, &Market::new(100.0))
            .unwrap();
        let finals = volnum::replicate(3, 30_000, |_, rng| {
            100.0
                * model
                    .simulate(Grid::years(0.25, 200), rng)
                    .unwrap()
                    .log_returns()
                    .iter()
                    .sum::<f64>()
                    .exp()
        });
        let payoffs: [fn(&f64) -> f64; 2] =
            [|price| (90.0 - price).max(0.0), |price| f64::from(*price > 100.0)];
        for (mixed, payoff) in mixed.iter().zip(payoffs) {
            let plain = volnum::Estimate::of_mean(&finals.iter().map(payoff).collect::<Vec<_>>());
            assert_near(mixed.value(), plain.value(), 4.0 * mixed.minus(&plain).std_error());
            assert!(mixed.std_error() < plain.std_error());
        }
    }
}

/// The two-scale formula is first order in `1/√α` and in `√α_L`. When both halve, the error of
/// Black–Scholes must halve, and that of the formula must fall to a quarter.
#[test]
fn the_two_scale_formula_leaves_a_second_order_error() {
    let (sigma, nu, rho, slow_nu, slow_rho, premium) = (0.2_f64, 0.26, -0.6, 0.5, -0.5, -0.4);
    let market = Market::new(100.0).with_rate(0.05);
    let calls = [85.0, 100.0, 115.0].map(|strike| Contract::new(Payoff::Call, strike, 0.5));
    let worst_errors = |alpha: f64, slow_alpha: f64| {
        let fast = Factor::new(alpha, nu).mean(sigma.ln() - nu * nu).rho(rho);
        let model = RiskNeutral::new(fast)
            .slow(Factor::new(slow_alpha, slow_nu).rho(slow_rho).premium(premium));
        let exact = MonteCarlo::default().paths(30_000).prices(&model, &calls, &market).unwrap();
        // Averaging over the fast factor leaves the slow one's drift and its covariance with the price.
        let slow_noise = slow_nu * (2.0 * slow_alpha).sqrt();
        let v0 = -0.5 * slow_noise * premium * sigma;
        let v1 = 0.5 * slow_noise * slow_rho * sigma * sigma * (-0.5 * nu * nu).exp();
        let one_scale = Asymptotic::from_exp_ou(sigma, alpha, nu, rho).unwrap();
        [Asymptotic::new(sigma), one_scale, one_scale.with_slow(v0, v1)].map(|formula| {
            let errors = calls
                .iter()
                .zip(&exact)
                .map(|(call, exact)| formula.price(call, &market).unwrap().price() - exact.value());
            errors.map(f64::abs).fold(0.0, f64::max)
        })
    };
    let (coarse, fine) = (worst_errors(50.0, 0.16), worst_errors(200.0, 0.04));
    assert_near(coarse[0] / fine[0], 2.0, 0.4);
    assert_near(coarse[1] / fine[1], 2.0, 0.4);
    assert_near(coarse[2] / fine[2], 4.0, 0.8);
    assert!(fine[2] < 0.2 * fine[1], "{fine:?}");
}

#[test]
fn the_step_is_a_share_of_the_fastest_time_scale() {
    let (model, market) = (RiskNeutral::new(Factor::new(200.0, 0.3)), Market::new(100.0));
    let call = Contract::new(Payoff::Call, 100.0, 1.0);
    let refusal = MonteCarlo::default().decay_per_step(1e-4).price(&model, &call, &market);
    let message = refusal.unwrap_err().to_string();
    assert!(message.contains("the number of steps in a path is 2000000"), "{message}");
}

#[test]
fn the_forward_has_no_drift_under_two_factors() {
    let model =
        RiskNeutral::new(Factor::new(365.0, 0.4).mean(-1.9)).slow(Factor::new(30.0, 0.5).rho(-0.8));
    let forwards = volnum::replicate(4, 20_000, |_, rng| {
        model.conditional_law(Grid::years(0.25, 400), rng).unwrap().log_forward().exp()
    });
    let mean = volnum::Estimate::of_mean(&forwards);
    assert!(
        (mean.value() - 1.0).abs() < 4.0 * mean.std_error() && mean.std_error() < 1e-3,
        "{mean}"
    );
}
