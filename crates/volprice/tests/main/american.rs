use rand::RngExt;
use volprice::{
    Asymptotic, Chain, Contract, Market, Payoff, Quote, QuoteFilter, american_price, black_scholes,
};

use crate::{assert_near, rows};

/// A binomial tree whose last step is Black and Scholes's.
fn tree(contract: &Contract, market: &Market, sigma: f64, steps: i32) -> f64 {
    let (step, strike) = (contract.expiry() / f64::from(steps), contract.strike());
    let up = (sigma * step.sqrt()).exp();
    let chance = (market.forward(step) / market.spot() - 1.0 / up) / (up - 1.0 / up);
    let sign = if contract.payoff() == Payoff::Call { 1.0 } else { -1.0 };
    let spots: Vec<f64> = (-steps..=steps).map(|moves| market.spot() * up.powi(moves)).collect();
    let last = |spot: &f64| {
        let there = Market::new(*spot).with_rate(market.rate()).with_dividend(market.dividend());
        let held = black_scholes(&Contract::new(contract.payoff(), strike, step), &there, sigma);
        held.unwrap().price().max(sign * (spot - strike))
    };
    let mut values: Vec<f64> = spots[1..].iter().step_by(2).map(last).collect();
    for back in 2..=steps as usize {
        let held = values
            .windows(2)
            .map(|pair| market.discount(step) * (pair[0] + chance * (pair[1] - pair[0])));
        values = held
            .zip(spots[back..].iter().step_by(2))
            .map(|(held, spot)| held.max(sign * (spot - strike)))
            .collect();
    }
    values[0]
}

#[test]
fn puts_match_the_reference_table() {
    for row in rows("corrected-american") {
        let price = american_price(&row.option(Payoff::Put), &row.market(), row.number("sigma"));
        assert_near(price.unwrap(), row.number("bs_price"), 3e-5);
    }
}

#[test]
fn calls_and_puts_match_a_tree() {
    volnum::replicate(5, 60, |index, rng| {
        let payoff = [Payoff::Call, Payoff::Put][index % 2];
        let option =
            Contract::new(payoff, rng.random_range(70.0..140.0), rng.random_range(0.02..4.0));
        let market = Market::new(100.0)
            .with_rate(rng.random_range(0.0..0.12))
            .with_dividend(rng.random_range(-0.03..0.15));
        let sigma = rng.random_range(0.08..1.0);
        let expected =
            2.0 * tree(&option, &market, sigma, 2000) - tree(&option, &market, sigma, 1000);
        assert_near(american_price(&option, &market, sigma).unwrap(), expected, 2e-3);
    });
}

#[test]
fn two_negative_yields_are_priced_too() {
    for (payoff, strike, rate, dividend) in
        [(Payoff::Put, 125.0, -0.005, -0.03), (Payoff::Call, 80.0, -0.03, -0.005)]
    {
        let (option, market) = (
            Contract::new(payoff, strike, 2.0),
            Market::new(100.0).with_rate(rate).with_dividend(dividend),
        );
        let price = american_price(&option, &market, 0.2).unwrap();
        assert_near(price, tree(&option, &market, 0.2, 2000), 3e-3);
        assert!(price > black_scholes(&option, &market, 0.2).unwrap().price() + 0.3);
    }
}

#[test]
fn a_call_that_is_hardly_ever_exercised_has_the_european_correction_and_greeks() {
    let (model, call) =
        (Asymptotic::new(0.2).with_fast(0.0006, 0.0004), Contract::new(Payoff::Call, 110.0, 0.5));
    let market = Market::new(100.0).with_rate(0.05).with_dividend(0.002);
    let [american, european] = [call.american(), call].map(|option| {
        let value = model.price(&option, &market).unwrap();
        [value.price(), value.correction(), value.delta(), value.gamma(), value.vega()]
    });
    american
        .into_iter()
        .zip(european)
        .for_each(|(found, expected)| assert_near(found, expected, 1e-5));
}

#[test]
fn an_american_chain_gives_back_its_rate_forwards_and_volatility() {
    let market = Market::new(100.0).with_rate(0.05).with_dividend(0.03);
    let chain = |price: &dyn Fn(&Contract) -> f64| {
        let terms = [0.1, 0.3, 0.6, 1.5]
            .into_iter()
            .flat_map(|expiry| (14..=26).map(move |step| (5.0 * f64::from(step), expiry)));
        let options = terms.flat_map(|(strike, expiry)| {
            [Payoff::Call, Payoff::Put].map(|payoff| Contract::new(payoff, strike, expiry))
        });
        Chain::new(
            options
                .map(|option| Quote::new(option, price(&option) - 0.02, price(&option) + 0.02))
                .collect(),
        )
        .with_spot(100.0)
    };
    let american = chain(&|option| american_price(option, &market, 0.3).unwrap());
    let european = chain(&|option| black_scholes(option, &market, 0.3).unwrap().price());
    for expected in [false, true] {
        assert!(QuoteFilter::default().finds_early_exercise(&american, expected));
        assert!(!QuoteFilter::default().finds_early_exercise(&european, expected));
    }
    let worst = |is_american: bool| {
        let implied = QuoteFilter::default().american(is_american).apply(&american).unwrap();
        let forwards = implied.forwards().iter().map(|forward| {
            (forward.price() / market.forward(forward.expiry())).ln().abs()
                + (forward.discount() / market.discount(forward.expiry())).ln().abs()
        });
        implied
            .used()
            .map(|quote| (quote.volatility().unwrap() - 0.3).abs())
            .chain(forwards)
            .fold(0.0, f64::max)
    };
    assert!(worst(true) < 5e-4 && worst(false) > 0.01, "{} and {}", worst(true), worst(false));
}
