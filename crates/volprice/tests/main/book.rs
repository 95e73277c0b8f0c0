use volprice::{
    Asymptotic, Barrier, Contract, Fitted, Mark, Marker, Market, Payoff, Sticky, black_scholes,
};

use crate::assert_near;
use crate::surface::{market, skewed_surface, true_price};

fn greeks(mark: &Mark) -> [f64; 6] {
    [mark.price, mark.delta, mark.gamma, mark.vega, mark.theta, mark.rho]
}

#[test]
fn delta_and_gamma_are_the_slopes_of_the_marks_under_either_rule() {
    let fitted = Fitted::Surface(skewed_surface());
    let put = Contract::new(Payoff::Put, 95.0, 0.4);
    let book = [put, put.american(), Contract::new(Payoff::BinaryCall, 104.0, 0.25)];
    let [by_strike, by_moneyness] = [Sticky::Strike, Sticky::Moneyness].map(|sticky| {
        let at = |spot: f64| Marker::on(&fitted).sticky(sticky).spot(spot).mark(&book);
        let [below, centre, above] = [99.9, 100.0, 100.1]
            .map(|spot| at(spot).into_iter().map(Result::unwrap).collect::<Vec<_>>());
        for line in 0..book.len() {
            let [below, centre, above] = [&below, &centre, &above].map(|marks| marks[line]);
            assert_near(centre.delta, (above.price - below.price) / 0.2, 1e-4);
            assert_near(
                centre.gamma,
                (above.price - 2.0 * centre.price + below.price) / 0.01,
                1e-4,
            );
        }
        centre
    });
    assert_near(by_strike[0].price, true_price(&put), 0.005);
    assert_near(by_strike[2].price, true_price(&book[2]), 0.002);
    assert!(by_strike[1].price > by_strike[0].price + 0.02);
    // With a falling skew, a smile that follows the spot raises the put's volatility as the spot rises.
    assert!(by_moneyness[0].delta > by_strike[0].delta + 0.02);
    for index in [0, 3, 4, 5] {
        assert_near(greeks(&by_moneyness[0])[index], greeks(&by_strike[0])[index], 1e-3);
    }
}

#[test]
fn sensitivities_by_differences_match_the_closed_form() {
    // Without dividends an American call is a European one, and a barrier this far away is none.
    let (call, market) =
        (Contract::new(Payoff::Call, 105.0, 0.7), Market::new(100.0).with_rate(0.05));
    let exact = black_scholes(&call, &market, 0.3).unwrap();
    let exact =
        [exact.price(), exact.delta(), exact.gamma(), exact.vega(), exact.theta(), exact.rho()];
    for mark in Marker::under(Asymptotic::new(0.3), market).mark(&[
        call,
        call.american(),
        call.with_barrier(Barrier::DownOut(1.0)),
    ]) {
        greeks(&mark.unwrap())
            .into_iter()
            .zip(exact)
            .for_each(|(found, exact)| assert_near(found, exact, 1e-4 * exact.abs()));
    }
}

#[test]
fn each_contract_keeps_its_place_and_gets_its_own_status() {
    let (fitted, call) = (Fitted::Surface(skewed_surface()), |strike, expiry| {
        Contract::new(Payoff::Call, strike, expiry)
    });
    let book = [
        call(100.0, 0.5),
        call(-1.0, 0.5),
        call(100.0, 3.0),
        call(100.0, 0.5).with_barrier(Barrier::UpOut(120.0)),
        call(1e-3, 1e-4),
        call(100.0, 500.0),
        call(400.0, 0.5),
    ];
    let marks = Marker::on(&fitted).mark(&book);
    let statuses: Vec<_> = marks
        .iter()
        .map(|mark| mark.as_ref().map_or_else(volprice::Error::status, |mark| mark.status.name()))
        .collect();
    assert_eq!(
        statuses,
        [
            "ok",
            "invalid_input",
            "extrapolated",
            "unsupported",
            "extrapolated",
            "invalid_input",
            "extrapolated"
        ]
    );
    assert_near(marks[4].as_ref().unwrap().price, market().spot(), 0.01);
}
