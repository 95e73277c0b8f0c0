//! Every result on small, seeded inputs, against its record.

use volprice::*;

use crate::record::Record;
use crate::surface::market;

const MODEL: [f64; 4] = [0.004, -0.001, 0.0002, 0.0001];

fn model() -> Asymptotic {
    Asymptotic::new(0.2).with_slow(MODEL[0], MODEL[1]).with_fast(MODEL[2], MODEL[3])
}

/// Noisy quotes on a curve of rates that is not flat, with a few of each kind of fault.
fn chain() -> Chain {
    let of_expiry = |(days, index): (u32, u64)| {
        let years = f64::from(days) / 365.0;
        let market = market().with_rate(0.05 - 0.03 * (-2.0 * years).exp());
        let simulator = ChainSimulator::new(model(), market).expiries(&[years]).strike_step(2.5);
        let simulator = simulator.quote_noise(0.001).expiry_noise(0.002).spread(0.004).tick(0.01);
        simulator.simulate(&mut stream(3, index)).unwrap().quotes().to_vec()
    };
    let days = [9, 30, 60, 91, 150, 240, 365];
    let mut quotes: Vec<Quote> = days.into_iter().zip(0..).flat_map(of_expiry).collect();
    let faults = [(1.1, 1.0), (0.0, 1.0), (0.3, 3.0), (1.3, 1.3), (-1.0, 1.0), (1e3, 1e3)];
    for (quote, (bid, ask)) in quotes.iter_mut().skip(41).step_by(29).zip(faults) {
        *quote = Quote::new(quote.contract(), bid * quote.ask(), ask * quote.ask());
    }
    quotes.push(quotes[90]);
    Chain::new(quotes).with_spot(100.0).with_date("2024-01-04")
}

fn implied() -> ImpliedChain {
    QuoteFilter::default().smooth_rates(true).apply(&chain()).unwrap()
}

fn calendar() -> Calendar {
    Calendar::default()
        .settlement(0.001)
        .closed_days((0..60).flat_map(|it| [7 * it + 2, 7 * it + 3]))
}

fn contracts() -> Vec<Contract> {
    let [call, put] = [Payoff::Call, Payoff::Put].map(|payoff| Contract::new(payoff, 97.0, 0.3));
    let binaries = [Payoff::BinaryCall, Payoff::BinaryPut].map(|it| Contract::new(it, 103.0, 0.3));
    let mut all = vec![call, put, binaries[0], binaries[1], call.american(), put.american()];
    for barrier in ["down-out:90", "down-in:99", "up-out:115", "up-in:110"] {
        all.extend([call, put].map(|it| it.with_barrier(Barrier::named(barrier).unwrap())));
    }
    let far = [(150.0, 0.3), (100.0, 2.0), (100.0, 0.004), (100.0, 0.0)];
    all.extend(far.map(|(strike, expiry)| Contract::new(Payoff::Call, strike, expiry)));
    all
}

fn marks(record: &mut Record, marker: &Marker, contracts: &[Contract]) {
    ask!(record, marker => check, market_at(0.3), variance_swap(0.3));
    for mark in marker.mark(contracts) {
        note!(record: mark, mark.as_ref().map(|mark| mark.status.name()).map_err(Error::status));
    }
}

fn day(record: &mut Record, day: &Day) {
    ask!(record, day => date, spot, is_american, forwards, market(0.01), market(0.3), market(3.0));
    let first = day.forwards()[0].expiry();
    let expiries = [0.5 * first, first, 0.2, 150.0 / 365.0, 1.0, 1.01];
    let covered = |expiry| (8..36).filter(|it| day.covers(5.0 * f64::from(*it), expiry)).count();
    note!(record: [9, 30, 31].map(|days| day.years(days)), expiries.map(covered));
}

#[test]
fn quotes_are_as_recorded() {
    let (mut record, chain, usual) = (Record::default(), chain(), QuoteFilter::default);
    ask!(record, chain => date, spot, quotes);
    note!(record: usual(), usual().shortest_expiry(), SurfaceFitter::widest_guides());
    let filters = [
        usual(),
        usual().smooth_rates(true),
        usual().rate(0.03),
        usual().rate(0.03).dividend(0.02),
        usual().parity_band(0.2).max_spread(0.05).min_expiry(0.1),
        usual().parity_band(0.01).parity_strikes(4).max_wing(1.0),
        usual().calls_only(true).max_moneyness(0.08),
        usual().american(true),
    ];
    for (index, filter) in filters.iter().enumerate() {
        let implied = filter.apply(&chain).unwrap();
        record.heading(index);
        ask!(record, implied => date, spot, counts, forwards, parity_failures, wild_forwards);
        ask!(record, implied => is_american, given_rates, index_terms);
        note!(record: variance_index(&implied.index_terms(), 0.1), Skews::of(&implied).points());
        ask!(record, Skews::of(&implied) => power(0.05, 0.7));
        let quote = implied.used().nth(20).unwrap();
        ask!(record, quote => quote, forward, early_exercise_premium, log_moneyness, volatility);
        ask!(record, quote => bid_volatility, ask_volatility);
    }
    for status in implied().counts().into_keys() {
        ask!(record, status => name, meaning);
    }
    note!(record: [false, true].map(|expected| usual().finds_early_exercise(&chain, expected)));
    let refused = [
        usual().dividend(0.01),
        usual().rate(f64::NAN),
        usual().parity_band(0.0),
        usual().parity_strikes(0),
        usual().max_spread(-1.0),
        usual().min_expiry(-1.0),
        usual().max_wing(0.0),
        usual().max_moneyness(0.0),
    ];
    refused.iter().for_each(|filter| note!(record: filter.apply(&chain).unwrap_err().to_string()));
    record.check("quotes");
}

#[test]
fn prices_are_as_recorded() {
    let (mut record, fast) = (Record::default(), Asymptotic::new(0.2).with_fast(0.002, 0.001));
    ask!(record, model() => reduced, volatility, v0, v1, v2, v3, skew(0.1, 0.5));
    for contract in contracts() {
        record.heading(contract);
        ask!(record, contract => payoff, strike, expiry, barrier, is_american);
        note!(record: contract.payoff().name(), contract.barrier().map(|it| (it.name(), it.level())));
        note!(record: black_scholes(&contract, &market(), 0.2), model().price(&contract, &market()));
        if let Ok(value) = fast.price(&contract, &market()) {
            note!(record: value, value.status().name());
        }
    }
    for (rate, dividend) in [(0.04, 0.0), (0.0, 0.04), (0.02, 0.08), (-0.01, 0.02), (0.02, -0.01)] {
        let market = market().with_rate(rate).with_dividend(dividend);
        let price = |it: &Contract| american_price(it, &market, 0.3);
        note!(record: contracts()[4..6].iter().map(price).collect::<Vec<_>>());
    }
    marks(&mut record, &Marker::under(fast, market()).rate(0.02), &contracts());
    let simulation = MonteCarlo::default().paths(4096).seed(4);
    let neutral = RiskNeutral::new(Factor::new(50.0, 0.3).mean(-1.7).rho(-0.5));
    let two = TwoFactorModel::new(0.2).fast(10.0, 0.5, -0.4).slow(120.0, 0.4, -0.7);
    for contract in contracts().iter().step_by(2).take(7) {
        ask!(record, simulation => price(&neutral, contract, &market()));
        ask!(record, simulation => two_factor_price(&two, contract, &market()));
    }
    note!(record: simulation.variance_swap(&two, 0.3), Marker::simulation());
    record.check("prices");
}

#[test]
fn formulas_are_fitted_as_recorded() {
    let (mut record, implied, usual) = (Record::default(), implied(), Calibrator::default);
    let calibrators = [
        usual(),
        usual().multiscale(true),
        usual().historical_volatility(0.17).match_prices(true),
        usual().multiscale(true).historical_volatility(0.17),
    ];
    for calibrator in calibrators {
        let (fit, put) = (calibrator.fit(&implied).unwrap(), contracts()[1]);
        record.heading(calibrator);
        ask!(record, fit => model, market(0.3), date, spot, historical_volatility, a, b, sigma_star);
        ask!(record, fit => v2, v3, a_delta, b_delta, v0, v1, rmse, used, errors_by_expiry, forwards);
        ask!(record, fit => fitted_volatility(&put, &market()), fitted_price(&put, &market()));
        note!(record: fit.price_errors(&implied), calibrator.finds_slow_factor(&implied, &fit));
        let fitted = Fitted::from_json(&fit.to_json()).unwrap();
        marks(&mut record, &Marker::on(&fitted), &contracts()[..3]);
        day(&mut record, &fitted.day());
    }
    let fit = SecondOrder::fit(&implied, &calendar()).unwrap();
    ask!(record, fit => rmse, used, volatility(-0.1, 0.3));
    fit.coefficients().iter().for_each(|coefficient| note!(record: coefficient));
    day(&mut record, fit.day());
    marks(&mut record, &Marker::on(&Fitted::from_json(&fit.to_json()).unwrap()), &contracts());
    record.check("formulas");
}

#[test]
fn a_surface_is_fitted_as_recorded() {
    let (mut record, implied) = (Record::default(), implied());
    for fitter in
        [SurfaceFitter::default().calendar(calendar()), SurfaceFitter::default().guides(None)]
    {
        let surface = fitter.fit(&implied).unwrap();
        day(&mut record, surface.day());
        for expiry in [0.01, 0.05, 30.0 / 365.0, 0.3, 0.9, 2.0] {
            let smile = surface.smile(expiry).unwrap();
            ask!(record, smile => forward, discount, variance_swap, density(99.0), volatility(97.0));
            ask!(record, smile => strike_at_delta(0.25), strike_at_delta(-0.1));
            ask!(record, smile => price(Payoff::Put, 96.0), price(Payoff::BinaryCall, 102.0));
        }
        let residuals = fitter.residuals(&surface, &implied).unwrap();
        let faults = residuals.iter().filter_map(|it| Some((it.place, it.arbitrage?.name())));
        let inside = residuals.iter().filter(|it| it.is_inside && it.is_used).count();
        note!(record: faults.collect::<Vec<_>>(), inside, residuals[60..]);
        let fitted = Fitted::Surface(surface);
        marks(&mut record, &Marker::on(&fitted), &contracts());
        let moved = Marker::on(&fitted).sticky(Sticky::Moneyness).spot(103.0).dividend(0.03);
        marks(&mut record, &moved, &contracts()[1..6]);
    }
    record.check("surface");
}

#[test]
fn the_two_factor_model_is_fitted_as_recorded() {
    let mut record = Record::default();
    let truth = TwoFactorModel::new(0.2).fast(12.0, 0.7, -0.5).slow(200.0, 0.5, -0.6);
    let simulator = ChainSimulator::new(model(), market()).strike_step(4.0).quote_noise(0.0005);
    let simulator = simulator.expiries(&[0.04, 0.08, 0.15, 0.25, 0.4, 0.6]);
    let simulator = simulator.under(&truth, &MonteCarlo::default().paths(30_000)).unwrap();
    let implied = QuoteFilter::default().apply(&simulator.simulate(&mut stream(5, 0)).unwrap());
    let fit = TwoFactorFitter::default().seed(1).fit(&implied.unwrap()).unwrap();
    ask!(record, fit => values, rmse, residuals, used, converged, at_bound, is_too_fast, model);
    fit.estimates().iter().for_each(|estimate| note!(record: estimate));
    let fitted = Fitted::from_json(&fit.to_json()).unwrap();
    let marker = Marker::on(&fitted).monte_carlo(Marker::simulation().paths(2048));
    marks(&mut record, &marker, &contracts()[..8]);
    record.check("two-factor");
}
