use rand::RngExt;
use volnum::Stream;
use volprice::{
    Asymptotic, Barrier, Contract, Market, Payoff, PriceStatus, black_scholes, implied_volatility,
};

use crate::assert_near;

const PAYOFFS: [Payoff; 4] = [Payoff::Call, Payoff::Put, Payoff::BinaryCall, Payoff::BinaryPut];

struct Case {
    model: Asymptotic,
    market: Market,
    strike: f64,
    expiry: f64,
    below: f64,
    above: f64,
}

impl Case {
    fn draw(rng: &mut Stream) -> Self {
        let mut between = |low: f64, high: f64| rng.random_range(low..high);
        Self {
            model: Asymptotic::new(between(0.08, 0.6))
                .with_fast(between(-1e-3, 1e-3), between(-3e-4, 3e-4)),
            market: Market::new(100.0)
                .with_rate(between(-0.01, 0.08))
                .with_dividend(between(0.0, 0.05)),
            strike: between(70.0, 140.0),
            expiry: between(0.05, 3.0),
            below: between(60.0, 99.0),
            above: between(101.0, 160.0),
        }
    }

    fn option(&self, payoff: Payoff) -> Contract {
        Contract::new(payoff, self.strike, self.expiry)
    }

    fn price(&self, contract: Contract) -> f64 {
        self.model.price(&contract, &self.market).unwrap().price()
    }

    fn at_spot(&self, spot: f64) -> Market {
        Market::new(spot).with_rate(self.market.rate()).with_dividend(self.market.dividend())
    }

    /// Each knock-out on a call and on a put, with its knock-in.
    fn barriers(&self) -> impl Iterator<Item = [Contract; 2]> {
        let pairs = [
            [Barrier::DownOut(self.below), Barrier::DownIn(self.below)],
            [Barrier::UpOut(self.above), Barrier::UpIn(self.above)],
        ];
        [Payoff::Call, Payoff::Put].into_iter().flat_map(move |payoff| {
            pairs.map(|pair| pair.map(|barrier| self.option(payoff).with_barrier(barrier)))
        })
    }

    /// Compares the sensitivities with central differences of the price.
    fn check_greeks(&self, model: Asymptotic, contract: Contract, step: f64, tolerance: f64) {
        let value = model.price(&contract, &self.market).unwrap();
        let [down, up] = [-step, step]
            .map(|shift| model.price(&contract, &self.at_spot(100.0 + shift)).unwrap().price());
        let bump = step * model.volatility() / 50.0;
        let [calm, wild] = [-bump, bump].map(|shift| {
            let bumped =
                Asymptotic::new(model.volatility() + shift).with_fast(model.v2(), model.v3());
            bumped.with_slow(model.v0(), model.v1()).price(&contract, &self.market).unwrap().price()
        });
        assert_near(value.delta(), (up - down) / (2.0 * step), tolerance);
        assert_near(value.gamma(), (up + down - 2.0 * value.price()) / (step * step), tolerance);
        assert_near(value.vega(), (wild - calm) / (2.0 * bump), 100.0 * tolerance);
    }
}

fn for_cases(count: usize, check: impl Fn(Case) + Sync + Send) {
    volnum::replicate(1, count, |_, rng| check(Case::draw(rng)));
}

#[test]
fn put_call_parity_survives_both_corrections() {
    for_cases(1000, |mut case| {
        case.model = case.model.with_slow(0.01, -0.002);
        let [call, put, binary_call, binary_put] =
            PAYOFFS.map(|payoff| case.price(case.option(payoff)));
        let discount = case.market.discount(case.expiry);
        assert_near(call - put, discount * (case.market.forward(case.expiry) - case.strike), 1e-11);
        assert_near(binary_call + binary_put, discount, 1e-13);
    });
}

#[test]
fn a_knock_out_and_its_knock_in_make_the_european() {
    for_cases(1000, |case| {
        for [out, knock_in] in case.barriers() {
            assert_near(
                case.price(out) + case.price(knock_in),
                case.price(case.option(out.payoff())),
                1e-10,
            );
        }
    });
}

#[test]
fn a_knock_out_falls_to_zero_at_its_barrier() {
    for_cases(1000, |case| {
        for [out, _] in case.barriers() {
            let level = out.barrier().unwrap().level();
            let price = |spot: f64| case.model.price(&out, &case.at_spot(spot)).unwrap().price();
            assert_near(price(level + 1e-11 * (100.0 - level)), 0.0, 1e-6);
            assert_eq!([price(level), price(level - 0.1 * (100.0 - level))], [0.0; 2]);
        }
    });
}

#[test]
fn an_american_put_is_worth_at_least_the_european_and_its_exercise() {
    for_cases(24, |case| {
        let put = case.option(Payoff::Put);
        let [american, european] = [put.american(), put]
            .map(|contract| case.model.price(&contract, &case.market).unwrap());
        assert!(american.black_scholes() >= european.black_scholes().max(case.strike - 100.0));
        if [american, european].iter().all(|value| value.status() == PriceStatus::Ok) {
            assert!(
                american.price() >= european.price() - 1e-4,
                "{american:?} against {european:?}"
            );
        }
    });
}

#[test]
fn no_correction_gives_black_scholes_and_inverts() {
    for_cases(1000, |case| {
        let sigma = case.model.volatility();
        for contract in PAYOFFS.map(|payoff| case.option(payoff)) {
            let value = Asymptotic::new(sigma).price(&contract, &case.market).unwrap();
            let plain = black_scholes(&contract, &case.market, sigma).unwrap();
            assert_eq!(
                [value.price(), value.delta(), value.gamma(), value.vega()],
                [plain.price(), plain.delta(), plain.gamma(), plain.vega()]
            );
            assert_eq!(value.status(), PriceStatus::Ok);
        }
        for contract in case.barriers().flatten() {
            assert_eq!(
                Asymptotic::new(sigma).price(&contract, &case.market).unwrap().correction(),
                0.0
            );
        }
        let wing = case.option(if case.strike < 100.0 { Payoff::Put } else { Payoff::Call });
        let price = black_scholes(&wing, &case.market, sigma).unwrap().price();
        assert_near(implied_volatility(&wing, &case.market, price).unwrap(), sigma, 1e-12);
    });
}

#[test]
fn sensitivities_match_differences_of_the_price() {
    for_cases(200, |case| {
        for payoff in PAYOFFS {
            case.check_greeks(case.model.with_slow(0.01, -0.002), case.option(payoff), 0.002, 1e-5);
        }
        case.barriers()
            .flatten()
            .for_each(|contract| case.check_greeks(case.model, contract, 0.002, 1e-5));
    });
    let model = Asymptotic::new(0.2).with_fast(0.0006, 0.0004);
    let case = Case {
        model,
        market: Market::new(100.0).with_rate(0.05),
        strike: 105.0,
        expiry: 1.0,
        below: 0.0,
        above: 0.0,
    };
    case.check_greeks(model, case.option(Payoff::Put).american(), 0.5, 5e-4);
}

#[test]
fn the_skew_is_the_correction_over_vega() {
    for_cases(200, |case| {
        let (model, call) = (case.model.with_slow(0.01, -0.002), case.option(Payoff::Call));
        let vega = black_scholes(&call, &case.market, model.volatility()).unwrap().vega();
        let skew = model.skew((case.strike / case.market.forward(case.expiry)).ln(), case.expiry);
        assert_near(
            model.price(&call, &case.market).unwrap().correction() / vega,
            skew - model.volatility(),
            1e-10,
        );
    });
}

#[test]
fn the_reduced_form_differs_at_second_order() {
    let market = Market::new(100.0).with_rate(0.05);
    let put = Contract::new(Payoff::Put, 95.0, 0.5);
    for contract in [put, put.with_barrier(Barrier::UpOut(115.0))] {
        let gap = |size: f64| {
            let model = Asymptotic::new(0.2).with_fast(-0.001 * size, 0.0002 * size);
            let [full, reduced] = [model, model.reduced().unwrap()]
                .map(|form| form.price(&contract, &market).unwrap().price());
            full - reduced
        };
        assert_near(gap(0.5) / gap(0.25), 4.0, 0.15);
    }
}

#[test]
fn a_barrier_keeps_its_digits_at_low_volatility() {
    // The forward, 105.1, stays eight deviations under the barrier, whose image has a weight of e^130.
    let (model, market) = (Asymptotic::new(0.01), Market::new(100.0).with_rate(0.05));
    let call = Contract::new(Payoff::Call, 100.0, 1.0);
    let plain = model.price(&call, &market).unwrap().price();
    for level in [114.0, 250.0, 1e6] {
        assert_near(
            model.price(&call.with_barrier(Barrier::UpOut(level)), &market).unwrap().price(),
            plain,
            1e-11,
        );
    }
}

#[test]
fn absurd_inputs_give_an_error_or_finite_numbers() {
    let values = [
        f64::NAN,
        f64::INFINITY,
        -1.0,
        0.0,
        1e-300,
        1e-9,
        0.2,
        0.2,
        1.0,
        1.0,
        100.0,
        100.0,
        1e9,
        1e300,
    ];
    let priced = volnum::replicate(2, 30_000, |index, rng| {
        let mut any = || values[rng.random_range(0..values.len())];
        let market = Market::new(any()).with_rate(any()).with_dividend(any());
        let option = Contract::new(PAYOFFS[index % 4], any(), any());
        let contract = match index % 301 {
            0..3 => option.american(),
            3..150 => option.with_barrier(Barrier::UpIn(any())),
            _ => option,
        };
        assert!(
            implied_volatility(&contract, &market, any())
                .map_or(true, |sigma| sigma > 0.0 && sigma.is_finite())
        );
        let value = Asymptotic::new(any()).with_fast(0.001, 0.0002).price(&contract, &market);
        value
            .inspect(|value| {
                assert!(
                    [value.price(), value.delta(), value.gamma(), value.vega()]
                        .iter()
                        .all(|x| x.is_finite())
                )
            })
            .is_ok()
    });
    assert!(priced.contains(&true) && priced.contains(&false));
}

#[test]
fn a_long_american_put_is_the_perpetual_one() {
    let (rate, sigma) = (0.1_f64, 0.1_f64);
    let put = Contract::new(Payoff::Put, 100.0, 50.0).american();
    let found = Asymptotic::new(sigma).price(&put, &Market::new(100.0).with_rate(rate)).unwrap();
    // Merton (1973): `(K − S*)(S/S*)^−γ`, with `γ = 2r/σ²` and `S* = Kγ/(1 + γ)`.
    let gamma = 2.0 * rate / (sigma * sigma);
    let boundary = 100.0 * gamma / (1.0 + gamma);
    assert_near(found.price(), (100.0 - boundary) * (100.0 / boundary).powf(-gamma), 0.01);
}

#[test]
fn an_american_correction_is_judged_against_the_time_value() {
    let market = Market::new(100.0).with_rate(0.05);
    let put = Contract::new(Payoff::Put, 110.0, 0.5).american();
    let value = |v2: f64| Asymptotic::new(0.2).with_fast(v2, 0.0).price(&put, &market).unwrap();
    let unit = value(0.001);
    let time_value = unit.black_scholes() - 10.0;
    let status = |share: f64| value(0.001 * share * time_value / unit.correction()).status();
    assert_eq!(
        [-0.4, -0.6, -1.1].map(status),
        [PriceStatus::Ok, PriceStatus::LargeCorrection, PriceStatus::OutOfBounds]
    );
}
