use volprice::{
    Asymptotic, Barrier, Calendar, ChainSimulator, Contract, Factor, Fitted, Marker, MonteCarlo,
    Payoff, QuoteFilter, RiskNeutral, SecondOrder, TwoFactorFitter, TwoFactorModel, stream,
};

use crate::surface::market;
use crate::{assert_near, fixture, rows};

#[test]
fn one_factor_matches_the_fourier_solution() {
    for row in rows("expou-monte-carlo")
        .iter()
        .filter(|row| row.number("alpha") == 200.0 && row.number("y0") == row.number("m"))
    {
        // The table's factor starts at its mean, where its forward variance is e^(2m + 2ν²(1 − e^(−2αt))). That
        // rises within days, so it is as good as flat at its mean over the option's life.
        let [alpha, nu, rho, mean, tau] =
            ["alpha", "nu", "rho", "m", "tau"].map(|name| row.number(name));
        let variance = volnum::quadrature::integrate(
            |t| (2.0 * mean - 2.0 * nu * nu * (-2.0 * alpha * t).exp_m1()).exp(),
            0.0,
            tau,
            1e-9,
        );
        let model =
            TwoFactorModel::new((variance.unwrap() / tau).sqrt()).fast(365.0 / alpha, nu, rho);
        let price = MonteCarlo::default()
            .paths(100_000)
            .two_factor_price(&model, &row.option(Payoff::Call), &row.market())
            .unwrap();
        assert_near(price.value(), row.number("model_price"), 4.0 * price.std_error());
        assert!(price.std_error() < 0.004, "{price}");
    }
}

/// With the fast factor uncorrelated, the factors of `RiskNeutral` are independent too. Both are
/// fast here, so that its forward variance is flat as well.
#[test]
fn two_factors_match_the_other_simulator() {
    let (nus, rho) = ([0.4, 0.3], -0.8);
    let level = 0.2_f64.ln() - nus[0] * nus[0] - nus[1] * nus[1];
    let other = RiskNeutral::new(Factor::new(365.0, nus[0]).mean(level))
        .slow(Factor::new(180.0, nus[1]).rho(rho));
    let variance = other.expected_variance(volsim::Grid::years(0.25, 1000)).unwrap() / 0.25;
    let model = TwoFactorModel::new(variance.sqrt()).fast(1.0, nus[0], 0.0).slow(
        365.0 / 180.0,
        nus[1],
        rho,
    );
    for option in
        [Contract::new(Payoff::Put, 85.0, 0.25), Contract::new(Payoff::BinaryCall, 103.0, 0.25)]
    {
        let simulation = MonteCarlo::default().paths(40_000);
        let gap = simulation
            .two_factor_price(&model, &option, &market())
            .unwrap()
            .minus(&simulation.price(&other, &option, &market()).unwrap());
        assert!(gap.value().abs() < 4.0 * gap.std_error() && gap.std_error() < 0.005, "{gap}");
    }
}

#[test]
fn barriers_match_their_closed_forms_and_add_up() {
    let simulation = MonteCarlo::default().paths(30_000);
    let price = |model: &TwoFactorModel, option: &Contract| {
        simulation.two_factor_price(model, option, &market()).unwrap()
    };
    let (call, put) =
        (Contract::new(Payoff::Call, 100.0, 0.5), Contract::new(Payoff::Put, 100.0, 0.5));
    // A fast factor with a correlation moves the price from Black and Scholes's by the first-order correction.
    let fast = TwoFactorModel::new(0.2).fast(1.0, 0.26, -0.6);
    let expansion = Asymptotic::from_exp_ou(0.2, 365.0, 0.26, -0.6).unwrap();
    for option in [
        call.with_barrier(Barrier::UpOut(125.0)),
        call.with_barrier(Barrier::DownIn(92.0)),
        put.with_barrier(Barrier::DownOut(80.0)),
    ] {
        let expected = expansion.price(&option, &market()).unwrap();
        let (flat, random) = (price(&TwoFactorModel::new(0.2), &option), price(&fast, &option));
        assert_near(flat.value(), expected.black_scholes(), 4.0 * flat.std_error());
        assert_near(random.value(), expected.price(), 4.0 * random.std_error());
    }
    let model = TwoFactorModel::new(0.2).fast(8.0, 0.7, -0.4).slow(150.0, 0.6, -0.7);
    let [knock_in, knock_out] = [Barrier::DownIn, Barrier::DownOut]
        .map(|kind| price(&model, &put.with_barrier(kind(85.0))));
    let gap = price(&model, &put).minus(&knock_in).minus(&knock_out);
    assert!(gap.value().abs() < 4.0 * gap.std_error(), "{gap}");
    assert_eq!(price(&model, &put.with_barrier(Barrier::DownOut(101.0))).value(), 0.0);
    let swap = simulation.variance_swap(&model, 0.5).unwrap();
    assert!(
        (swap.value() - 0.2).abs() < 4.0 * swap.std_error() && swap.std_error() < 0.002,
        "{swap}"
    );
}

#[test]
fn known_time_scales_are_recovered() {
    let model = TwoFactorModel::new(0.18).fast(14.0, 0.7, -0.5).slow(220.0, 0.55, -0.65);
    let simulator =
        ChainSimulator::new(Asymptotic::new(0.15), market()).strike_step(2.0).quote_noise(0.0003);
    let chain = simulator
        .under(&model, &MonteCarlo::default().paths(300_000).seed(9))
        .unwrap()
        .simulate(&mut stream(0, 0))
        .unwrap();
    let fit =
        TwoFactorFitter::default().fit(&QuoteFilter::default().apply(&chain).unwrap()).unwrap();
    assert!(fit.converged() && !fit.at_bound() && fit.rmse() < 0.0015, "{fit:?}");
    for (index, truth) in [(0, 14.0), (3, 220.0)] {
        let days = fit.estimates()[index].unwrap();
        assert!(days.covers(truth) && days.high() < 5.0 * days.low(), "{days:?}");
    }
}

#[test]
fn simulated_sensitivities_are_consistent() {
    let fitted = Fitted::from_json(&fixture("formats/two-factor-v1.json")).unwrap();
    let options = [Payoff::Call, Payoff::Put].map(|payoff| Contract::new(payoff, 100.0, 0.2));
    let marker = Marker::on(&fitted).monte_carlo(Marker::simulation().paths(8192));
    let [call, put] = <[_; 2]>::try_from(marker.mark(&options)).unwrap().map(Result::unwrap);
    let market = marker.market_at(0.2).unwrap();
    let [asset, cash] = [market.forward(0.2), 100.0].map(|paid| paid * market.discount(0.2));
    // A call less a put is a forward contract.
    assert_near(call.price - put.price, asset - cash, 1e-9);
    assert_near(call.delta - put.delta, asset / market.spot(), 1e-9);
    assert_near(call.theta - put.theta, market.dividend() * asset - market.rate() * cash, 1e-4);
    assert_near(call.rho - put.rho, 0.2 * cash, 1e-3);
    assert_near(call.vega, 0.4 * asset * 0.2_f64.sqrt(), 1.0);
}

#[test]
fn the_second_order_formula_is_recovered_exactly() {
    let truth = [0.002, 0.19, 0.02, -0.005, -0.01, -0.1, 0.02, 0.0005, 0.02, 0.1];
    let volatility = |d: f64, t: f64| {
        let [k, l, m, n, p, q, s, u, v, w] = truth;
        (k / t + l + m * t + n * t * t)
            + d / t * (p + q * t + s * t * t)
            + (d / t).powi(2) * (u + v * t + w * t * t)
    };
    let template =
        ChainSimulator::new(Asymptotic::new(0.2), market()).simulate(&mut stream(0, 0)).unwrap();
    let quotes = template.quotes().iter().map(|quote| {
        let option = quote.contract();
        let sigma =
            volatility((option.strike() / market().forward(option.expiry())).ln(), option.expiry());
        let price = volprice::black_scholes(&option, &market(), sigma).unwrap().price();
        volprice::Quote::new(option, price, price)
    });
    let chain = volprice::Chain::new(quotes.collect()).with_spot(100.0);
    let fit = |filter: QuoteFilter| {
        SecondOrder::fit(&filter.apply(&chain).unwrap(), &Calendar::default())
    };
    let found = fit(QuoteFilter::default()).unwrap();
    found
        .coefficients()
        .iter()
        .zip(truth)
        .for_each(|(found, truth)| assert_near(found.value(), truth, 1e-8));
    assert_near(found.volatility(-0.1, 0.4), volatility(-0.1, 0.4), 1e-9);
    assert_eq!(
        fit(QuoteFilter::default().min_expiry(0.4)).unwrap_err().status(),
        "too_few_expiries"
    );
}
