use volprice::QuoteStatus::{self, *};
use volprice::{
    Asymptotic, Calibrator, Chain, ChainSimulator, Contract, Market, Payoff, Quote, QuoteFilter,
    black_scholes,
};

use crate::assert_near;

fn market() -> Market {
    Market::new(100.0).with_rate(0.05).with_dividend(0.015)
}

fn flat_chain() -> Chain {
    let simulator = ChainSimulator::new(Asymptotic::new(0.2), market()).expiries(&[0.02, 0.5]);
    simulator.simulate(&mut volnum::stream(0, 0)).unwrap()
}

fn statuses(quotes: Vec<Quote>) -> Vec<QuoteStatus> {
    let implied = QuoteFilter::default().apply(&Chain::new(quotes).with_spot(100.0)).unwrap();
    implied.quotes().iter().map(|quote| quote.status()).collect()
}

#[test]
fn parity_returns_the_forward_and_the_discount() {
    let without_spot = Chain::new(flat_chain().quotes().to_vec());
    let filter = QuoteFilter::default();
    for (filter, chain) in
        [(filter, flat_chain()), (filter.rate(0.05), flat_chain()), (filter, without_spot)]
    {
        let implied = filter.apply(&chain).unwrap();
        assert_eq!((implied.forwards().len(), implied.parity_failures().len()), (2, 0));
        for forward in implied.forwards() {
            assert_near(forward.price(), market().forward(forward.expiry()), 1e-10);
            assert_near(forward.discount(), market().discount(forward.expiry()), 1e-12);
        }
        assert_near(implied.spot().unwrap(), 100.0, 0.04);
        implied
            .quotes()
            .iter()
            .for_each(|quote| assert_near(quote.volatility().unwrap(), 0.2, 1e-9));
    }
}

#[test]
fn every_flaw_ends_in_its_own_status() {
    let call = |strike, expiry, bid, ask| {
        Quote::new(Contract::new(Payoff::Call, strike, expiry), bid, ask)
    };
    let flawed = [
        (call(110.5, 0.0, 1.0, 1.1), InvalidInput),
        (call(110.5, -0.1, 1.0, 1.1), InvalidInput),
        (call(110.5, 0.5, f64::NAN, 1.1), InvalidInput),
        (call(-1.0, 0.5, 1.0, 1.1), InvalidInput),
        (call(111.5, 0.5, 2.0, 2.1), Ok),
        (call(111.5, 0.5, 2.0, 2.1), Duplicate),
        (call(112.5, 0.5, 2.0, 2.1), Duplicate),
        (call(112.5, 0.5, 1.9, 2.1), Duplicate),
        (call(113.5, 0.5, 1.2, 1.1), Crossed),
        (call(114.5, 0.5, 0.0, 1.1), NoBid),
        (call(110.0, 0.7, 1.0, 1.1), NoForward),
        (call(90.5, 0.5, 12.0, 12.1), InTheMoney),
        (call(115.5, 0.5, 120.0, 121.0), AboveMaximum),
        (call(116.5, 0.5, 0.5, 1.5), WideSpread),
        (call(101.5, 0.02, 0.5, 0.55), ShortExpiry),
        (call(150.5, 0.5, 0.05, 0.06), FarWing),
    ];
    let quotes = flawed.iter().map(|(quote, _)| *quote).chain(flat_chain().quotes().to_vec());
    let found = statuses(quotes.collect());
    assert_eq!(found.len(), flawed.len() + flat_chain().quotes().len());
    assert_eq!(found[..flawed.len()], flawed.map(|(_, status)| status));

    let calls = QuoteFilter::default().rate(0.0).dividend(0.0).calls_only(true);
    let put = Quote::new(Contract::new(Payoff::Put, 90.0, 0.5), 1.0, 1.0);
    let implied = calls
        .apply(
            &Chain::new(vec![call(80.0, 0.5, 19.0, 19.0), call(90.0, 0.5, 10.0, 10.0), put])
                .with_spot(100.0),
        )
        .unwrap();
    assert_eq!(
        implied.counts().into_iter().collect::<Vec<_>>(),
        [(NotSelected, 1), (BelowIntrinsic, 1), (NoTimeValue, 1)]
    );
}

#[test]
fn a_thin_chain_is_refused_by_name() {
    let fit = |calibrator: Calibrator, chain: &Chain| {
        calibrator.fit(&QuoteFilter::default().apply(chain).unwrap()).unwrap_err().status()
    };
    assert_eq!(fit(Calibrator::default(), &Chain::new(Vec::new())), "too_few_quotes");
    assert_eq!(fit(Calibrator::default(), &flat_chain().with_spot(f64::NAN)), "too_few_quotes");
    assert_eq!(fit(Calibrator::default().min_quotes(1000), &flat_chain()), "too_few_quotes");
    assert_eq!(fit(Calibrator::default().multiscale(true), &flat_chain()), "too_few_expiries");
}

#[test]
fn american_puts_break_parity() {
    let market = Market::new(100.0).with_rate(0.05);
    let chain = |american: bool| {
        let quotes = [80.0, 85.0, 90.0, 95.0, 100.0, 105.0, 110.0, 115.0, 120.0]
            .into_iter()
            .flat_map(|strike| {
                let [call, put] =
                    [Payoff::Call, Payoff::Put].map(|payoff| Contract::new(payoff, strike, 0.5));
                let put_price = Asymptotic::new(0.2)
                    .price(&if american { put.american() } else { put }, &market)
                    .unwrap()
                    .price();
                [(call, black_scholes(&call, &market, 0.2).unwrap().price()), (put, put_price)]
            });
        Chain::new(
            quotes
                .map(|(contract, price)| Quote::new(contract, price - 0.05, price + 0.05))
                .collect(),
        )
        .with_spot(100.0)
    };
    assert_eq!(QuoteFilter::default().apply(&chain(true)).unwrap().parity_failures(), [0.5]);
    assert!(QuoteFilter::default().apply(&chain(false)).unwrap().parity_failures().is_empty());
}

#[test]
fn parity_allows_for_rounding_and_no_more() {
    let failures = |error: f64| {
        let shift = |quote: &Quote| {
            let contract = quote.contract();
            let is_shifted = contract.payoff() == Payoff::Call && contract.strike() % 2.0 == 0.0;
            let price = quote.mid() + if is_shifted { 2.0 * error } else { 0.0 };
            Quote::new(contract, price, price)
        };
        let chain = Chain::new(flat_chain().quotes().iter().map(shift).collect()).with_spot(100.0);
        QuoteFilter::default().apply(&chain).unwrap().parity_failures().len()
    };
    // The allowance is a hundredth of a per cent of the spot.
    assert_eq!([0.007, 0.014].map(failures), [0, 2]);
}

#[test]
fn the_bid_and_the_ask_have_their_own_volatilities() {
    let simulator = ChainSimulator::new(Asymptotic::new(0.2), market()).spread(0.01);
    let chain = simulator.simulate(&mut volnum::stream(0, 0)).unwrap();
    let implied = QuoteFilter::default().apply(&chain).unwrap();
    let used: Vec<_> = implied.quotes().iter().filter(|quote| quote.status() == Ok).collect();
    assert!(used.len() > 100);
    for quote in used {
        assert_near(quote.bid_volatility().unwrap(), 0.195, 1e-8);
        assert_near(quote.ask_volatility().unwrap(), 0.205, 1e-8);
    }
}

#[test]
fn a_simulated_expiry_has_at_most_a_hundred_thousand_strikes() {
    // The strikes span 200 sinh(0.05), or 10.004.
    let simulate = |step: f64| {
        ChainSimulator::new(Asymptotic::new(0.2), Market::new(100.0))
            .expiries(&[0.01])
            .strike_step(step)
            .simulate(&mut volnum::stream(0, 0))
    };
    assert_near(simulate(1e-3).unwrap().quotes().len() as f64, 2.0 * 10_004.0, 2.0);
    assert!(simulate(1e-4).unwrap_err().to_string().contains("at most 100,000"));
}
