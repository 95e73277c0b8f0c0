use volnum::Estimate;
use volprice::{
    Asymptotic, Calibration, Calibrator, Chain, ChainSimulator, Contract, Market, Payoff, Quote,
    QuoteFilter,
};

use crate::{assert_near, fixture};

fn market() -> Market {
    Market::new(100.0).with_rate(0.04).with_dividend(0.01)
}

fn one_scale() -> Asymptotic {
    Asymptotic::new(0.2).with_fast(0.0002, 0.0001)
}

fn two_scales() -> Asymptotic {
    one_scale().with_slow(0.004, -0.001)
}

fn calibrate(calibrator: Calibrator, chain: &Chain) -> Calibration {
    calibrator.fit(&QuoteFilter::default().apply(chain).unwrap()).unwrap()
}

fn exact_chain(model: Asymptotic) -> Chain {
    ChainSimulator::new(model, market()).simulate(&mut volnum::stream(0, 0)).unwrap()
}

/// The same contracts, at their corrected prices.
fn priced_chain(model: Asymptotic) -> Chain {
    let quote = |quote: &Quote| {
        let price = model.price(&quote.contract(), &market()).unwrap().price();
        Quote::new(quote.contract(), price, price)
    };
    Chain::new(exact_chain(model).quotes().iter().map(quote).collect()).with_spot(100.0)
}

fn largest_gap(found: Asymptotic, truth: Asymptotic) -> f64 {
    let parameters =
        [Asymptotic::volatility, Asymptotic::v0, Asymptotic::v1, Asymptotic::v2, Asymptotic::v3];
    parameters.iter().map(|of| (of(&found) - of(&truth)).abs()).fold(0.0, f64::max)
}

#[test]
fn a_surface_and_its_prices_return_their_parameters() {
    let plain = Calibrator::default();
    let cases = [
        (one_scale(), plain),
        (two_scales(), plain.multiscale(true)),
        (Asymptotic::new(0.19).with_fast(-0.001, 0.0001), plain.historical_volatility(0.19)),
    ];
    for (truth, calibrator) in cases {
        assert_near(
            largest_gap(calibrate(calibrator, &exact_chain(truth)).model(), truth),
            0.0,
            1e-11,
        );
        assert_near(
            largest_gap(
                calibrate(calibrator.match_prices(true), &priced_chain(truth)).model(),
                truth,
            ),
            0.0,
            1e-11,
        );
    }
}

#[test]
fn the_line_through_corrected_prices_is_off_at_second_order() {
    let gap = |size: f64| {
        let truth = Asymptotic::new(0.2)
            .with_fast(0.0002 * size, 0.0001 * size)
            .with_slow(0.004 * size, -0.001 * size);
        largest_gap(
            calibrate(Calibrator::default().multiscale(true), &priced_chain(truth)).model(),
            truth,
        )
    };
    assert!(gap(0.5) < 3e-4, "{}", gap(0.5));
    assert_near(gap(0.5) / gap(0.25), 4.0, 0.8);
}

#[test]
fn the_line_is_stated_on_spot_moneyness() {
    let chain = exact_chain(Asymptotic::from_skew(-0.02, 0.21, 0.2, &market()));
    let calibration = calibrate(Calibrator::default(), &chain);
    assert_near(calibration.a().value(), -0.02, 1e-12);
    assert_near(calibration.b().value(), 0.21, 1e-12);
    for expiry in [0.01, 0.3, 5.0] {
        assert_near(calibration.market(expiry).unwrap().rate(), 0.04, 1e-10);
        assert_near(calibration.market(expiry).unwrap().dividend(), 0.01, 1e-10);
    }
}

#[test]
fn intervals_cover_the_truth() {
    let many: Vec<f64> = (1..=12).map(|month| f64::from(month) / 12.0).collect();
    let cases = [
        (&many[..], 0.0),
        (&many[..], 0.003),
        (&many[..6], 0.0),
        (&many[..6], 0.003),
        (&many[1..3], 0.0),
        (&many[1..4], 0.0),
        (&many[1..4], 0.003),
    ];
    for (truth, calibrator) in [
        (one_scale(), Calibrator::default()),
        (two_scales(), Calibrator::default().multiscale(true)),
    ] {
        for (expiries, expiry_noise) in cases {
            let quotes = ChainSimulator::new(truth, market())
                .expiries(expiries)
                .strike_step(2.5)
                .quote_noise(0.002)
                .expiry_noise(expiry_noise);
            let fits = volnum::replicate(4, 500, |_, rng| {
                calibrate(calibrator, &quotes.simulate(rng).unwrap())
            });
            let check = |of: fn(&Calibration) -> Option<Estimate>, value: f64| {
                let hits: Vec<f64> = fits
                    .iter()
                    .filter_map(of)
                    .map(|estimate| f64::from(estimate.covers(value)))
                    .collect();
                let coverage = volnum::stats::mean(&hits);
                // The fast skew of a two-scale fit rests on the first few expiries, and its interval errs wide.
                assert!(
                    hits.is_empty() || (0.90..=0.99).contains(&coverage),
                    "{coverage} with {} expiries",
                    expiries.len()
                );
            };
            check(|fit| Some(fit.sigma_star()), truth.volatility());
            check(|fit| Some(fit.v3()), truth.v3());
            check(Calibration::v0, truth.v0());
            check(Calibration::v1, truth.v1());
        }
    }
}

#[test]
fn a_saved_calibration_loads_bit_for_bit() {
    let chain = ChainSimulator::new(two_scales(), market())
        .quote_noise(0.002)
        .simulate(&mut volnum::stream(5, 0))
        .unwrap();
    let calibration =
        calibrate(Calibrator::default().multiscale(true), &chain.with_date("2024-01-02"));
    assert_eq!(Calibration::from_json(&calibration.to_json()).unwrap(), calibration);
}

#[test]
fn the_first_format_still_loads_and_prices() {
    let text = fixture("formats/calibration-v1.json");
    let stored = Calibration::from_json(&text).unwrap();
    assert_eq!(stored.date(), Some("2024-01-02"));
    // The file is a fit to noisy quotes of this model.
    let put = Contract::new(Payoff::Put, 90.0, 0.4);
    let price = stored.model().price(&put, &stored.market(0.4).unwrap()).unwrap().price();
    assert_near(price, two_scales().price(&put, &market()).unwrap().price(), 0.01);

    let refusal = |text: &str| Calibration::from_json(text).unwrap_err().to_string();
    assert!(
        refusal(&text.replace("\"format_version\": 1", "\"format_version\": 2"))
            .contains("format_version is 2")
    );
    assert!(refusal(&text.replace("\"spot\": ", "\"spot\": -")).contains("the spot is -100"));
    assert!(refusal(&text[..text.len() / 2]).contains("EOF"));
    assert!(refusal("{}").contains("missing field `format`"));
}

#[test]
fn the_two_scale_line_gives_back_the_surface() {
    let fit = calibrate(Calibrator::default().multiscale(true), &exact_chain(two_scales()));
    let (a_delta, b_delta) = (fit.a_delta().unwrap().value(), fit.b_delta().unwrap().value());
    for (strike, expiry) in [(90.0_f64, 0.25), (100.0, 0.5), (115.0, 2.0)] {
        let (slope, level) =
            (fit.a().value() + a_delta * expiry, fit.b().value() + b_delta * expiry);
        let truth = two_scales().skew((strike / market().forward(expiry)).ln(), expiry);
        assert_near(slope * (strike / 100.0).ln() / expiry + level, truth, 1e-10);
    }
}

#[test]
fn one_expiry_cannot_show_what_its_quotes_share() {
    let by_expiry = |expiries: &[f64]| {
        let quotes = ChainSimulator::new(one_scale(), market()).expiries(expiries);
        let chain = quotes.quote_noise(0.002).simulate(&mut volnum::stream(6, 0)).unwrap();
        calibrate(Calibrator::default(), &chain).errors_by_expiry()
    };
    assert!(!by_expiry(&[0.5]) && by_expiry(&[0.25, 0.5]));
}
