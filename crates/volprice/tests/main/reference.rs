use volprice::{Asymptotic, Contract, Market, Payoff, black_scholes, implied_volatility};

use crate::{Row, assert_near, rows};

fn expect_corrected(row: &Row, model: Asymptotic, contract: Contract) {
    let value = model.price(&contract, &row.market()).unwrap();
    row.expect("bs_price", value.black_scholes());
    row.expect("correction", value.correction());
    row.expect("price", value.price());
    assert_eq!(value.status().name(), row.0["status"], "{row:?}");
}

fn given_model(row: &Row) -> Asymptotic {
    Asymptotic::new(row.number("sigma")).with_fast(row.number("v2"), row.number("v3"))
}

#[test]
fn black_scholes_prices_and_greeks() {
    for row in rows("black-scholes") {
        let greeks = black_scholes(&row.contract(), &row.market(), row.number("sigma")).unwrap();
        row.expect("price", greeks.price());
        row.expect("delta", greeks.delta());
        row.expect("gamma", greeks.gamma());
        row.expect("vega", greeks.vega());
        row.expect("theta", greeks.theta());
        row.expect("rho", greeks.rho());
        row.expect("s2_pss", greeks.gamma() * row.number("spot").powi(2));
        row.expect("s3_psss", greeks.speed() * row.number("spot").powi(3));
    }
}

#[test]
fn implied_volatilities_and_their_bounds() {
    for row in rows("implied-vol") {
        match implied_volatility(&row.contract(), &row.market(), row.number("price")) {
            Ok(volatility) => row.expect("implied_vol", volatility),
            Err(error) => assert_eq!(error.status(), row.0["status"], "{row:?}"),
        }
    }
    let error =
        implied_volatility(&Contract::new(Payoff::Call, 80.0, 1.0), &Market::new(100.0), 19.0)
            .unwrap_err();
    assert!(error.to_string().contains("19 is below the no-arbitrage lower bound 20"), "{error}");
}

#[test]
fn corrected_european_prices() {
    for row in rows("corrected-european") {
        let model = Asymptotic::from_skew(
            row.number("a"),
            row.number("b"),
            row.number("sigma"),
            &row.market(),
        );
        row.expect("v2", model.v2());
        row.expect("v3", model.v3());
        expect_corrected(&row, model, row.contract());
    }
}

#[test]
fn corrected_barrier_prices() {
    for row in rows("corrected-barrier") {
        expect_corrected(&row, given_model(&row), row.contract());
    }
}

#[test]
fn corrected_american_puts() {
    for row in rows("corrected-american") {
        let put = row.option(Payoff::Put).american();
        expect_corrected(&row, given_model(&row), put);
    }
}

#[test]
fn corrections_from_exponential_ou_parameters() {
    for row in rows("expou-monte-carlo") {
        let [sigma, alpha, nu, rho] =
            ["sigma", "alpha", "nu", "rho"].map(|column| row.number(column));
        let model = Asymptotic::from_exp_ou(sigma, alpha, nu, rho).unwrap();
        assert_near(model.v2(), row.number("v2"), 1e-15);
        assert_near(model.v3(), row.number("v3"), 1e-15);
        let price = model.price(&row.option(Payoff::Call), &row.market()).unwrap().price();
        assert_near(price, row.number("corrected_price"), 1e-12);
    }
}
