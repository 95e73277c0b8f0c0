use rand::RngExt;
use volprice::{
    Arbitrage, Asymptotic, Calendar, Chain, ChainSimulator, Contract, Fitted, ImpliedChain, Market,
    Payoff, Quote, QuoteFilter, Skews, Stream, Surface, SurfaceFitter, black_scholes, stream,
    variance_index,
};

use crate::{assert_near, fixture};

const EXPIRIES: [f64; 4] = [0.1, 0.25, 0.5, 1.0];
/// The weight, the mean over the forward, and the volatility of each part of a law with a skew.
const MIXTURE: [(f64, f64, f64); 2] = [(0.75, 0.05, 0.13), (0.25, -0.15, 0.3)];

pub fn market() -> Market {
    Market::new(100.0).with_rate(0.04).with_dividend(0.01)
}

fn parts(expiry: f64) -> impl Iterator<Item = (f64, Market, f64)> {
    let shifted = move |shift: f64| {
        Market::new(100.0 * (1.0 + shift * expiry.sqrt())).with_rate(0.04).with_dividend(0.01)
    };
    MIXTURE.into_iter().map(move |(weight, shift, sigma)| (weight, shifted(shift), sigma))
}

pub fn true_price(option: &Contract) -> f64 {
    parts(option.expiry())
        .map(|(weight, market, sigma)| {
            weight * black_scholes(option, &market, sigma).unwrap().price()
        })
        .sum()
}

fn chain(price: impl Fn(&Contract) -> f64) -> Chain {
    let terms = EXPIRIES
        .into_iter()
        .flat_map(|expiry| (15..=90).map(move |step| (2.0 * f64::from(step), expiry)));
    let options = terms.flat_map(|(strike, expiry)| {
        [Payoff::Call, Payoff::Put].map(|payoff| Contract::new(payoff, strike, expiry))
    });
    Chain::new(
        options
            .map(|option| {
                Quote::new(option, (price(&option) - 0.005).max(0.0), price(&option) + 0.005)
            })
            .collect(),
    )
    .with_spot(100.0)
}

fn implied(chain: &Chain) -> ImpliedChain {
    QuoteFilter::default().smooth_rates(true).apply(chain).unwrap()
}

pub fn skewed_surface() -> Surface {
    SurfaceFitter::default().fit(&implied(&chain(true_price))).unwrap()
}

#[test]
fn a_known_law_is_recovered_at_and_between_the_expiries() {
    let surface = skewed_surface();
    for (expiry, tolerance) in
        [(0.1, 0.002), (0.5, 0.002), (0.16, 0.006), (0.7, 0.006), (0.03, 0.02), (1.5, 0.1)]
    {
        let smile = surface.smile(expiry).unwrap();
        assert_near(smile.forward(), market().forward(expiry), 0.01);
        for strike in [81.3, 95.0, 101.7, 113.0] {
            for payoff in [Payoff::Call, Payoff::Put, Payoff::BinaryCall] {
                assert_near(
                    smile.price(payoff, strike).unwrap(),
                    true_price(&Contract::new(payoff, strike, expiry)),
                    tolerance,
                );
            }
        }
        let log_contract = parts(expiry).map(|(weight, market, sigma)| {
            weight * (sigma * sigma - 2.0 * (market.spot() / 100.0).ln() / expiry)
        });
        assert_near(smile.variance_swap(), log_contract.sum::<f64>().sqrt(), 0.002);
    }
    let (smile, digital) = (surface.smile(0.5).unwrap(), |strike| {
        true_price(&Contract::new(Payoff::BinaryPut, strike, 0.5))
    });
    for strike in [80.0, 100.0, 110.0] {
        assert_near(
            smile.discount() * smile.density(strike).unwrap(),
            (digital(strike + 0.01) - digital(strike - 0.01)) / 0.02,
            4e-4,
        );
    }
}

#[test]
fn a_flat_chain_has_its_volatility_in_every_summary() {
    let flat = implied(&chain(|option| black_scholes(option, &market(), 0.25).unwrap().price()));
    let smile = SurfaceFitter::default().fit(&flat).unwrap().smile(0.4).unwrap();
    assert_near(smile.variance_swap(), 0.25, 5e-4);
    // N(d₁) is a quarter where d₁ is −0.6745.
    let std_dev = 0.25 * 0.4_f64.sqrt();
    assert_near(
        smile.strike_at_delta(0.25).unwrap(),
        smile.forward() * (std_dev * (0.6745 + 0.5 * std_dev)).exp(),
        0.02,
    );
    assert_near(variance_index(&flat.index_terms(), 0.4).unwrap(), 0.25, 1e-3);
    assert_eq!([0.05, 2.0].map(|years| variance_index(&flat.index_terms(), years)), [None; 2]);
}

#[test]
fn the_skew_of_a_fast_factor_falls_as_one_over_the_expiry() {
    let simulator = ChainSimulator::new(Asymptotic::new(0.2).with_fast(0.0002, 0.0001), market());
    let skews = Skews::of(&implied(&simulator.simulate(&mut stream(0, 0)).unwrap()));
    let (expiry, slope) = skews.points()[0];
    assert_near(slope * expiry, -0.0001 / 0.2_f64.powi(3), 1e-5);
    assert_near(skews.power(0.0, 1.0).unwrap().value(), -1.0, 1e-3);
}

#[test]
fn a_weekend_holds_little_variance() {
    let variance = |fitter: SurfaceFitter| {
        let surface = fitter.fit(&implied(&chain(true_price))).unwrap();
        let total = |days: f64| {
            surface
                .smile(days / 365.0)
                .map(|smile| days * smile.volatility(smile.forward()).unwrap().powi(2))
                .unwrap()
        };
        (total(53.0) - total(51.0)) / (total(51.0) - total(50.0))
    };
    assert_near(variance(SurfaceFitter::default()), 2.0, 0.05);
    assert_near(
        variance(SurfaceFitter::default().calendar(Calendar::default().closed_days([53, 52]))),
        0.2,
        0.02,
    );
}

/// The quotes that are named, and how many of the others are priced outside their spreads.
fn arbitrage(price: impl Fn(&Contract) -> f64) -> (Vec<(f64, f64, Arbitrage)>, usize) {
    let (chain, fitter) = (implied(&chain(price)), SurfaceFitter::default());
    let residuals = fitter.residuals(&fitter.fit(&chain).unwrap(), &chain).unwrap();
    let named = residuals.iter().filter_map(|residual| {
        let option = chain.quotes()[residual.place].quote().contract();
        Some((option.expiry(), option.strike(), residual.arbitrage?))
    });
    (
        named.collect(),
        residuals
            .iter()
            .filter(|residual| {
                residual.is_used && !residual.is_inside && residual.arbitrage.is_none()
            })
            .count(),
    )
}

#[test]
fn a_stale_quote_is_named_and_does_not_move_its_neighbours() {
    assert_eq!(arbitrage(true_price), (vec![], 0));
    for error in [0.4, -0.4] {
        let is_stale = |option: &Contract| *option == Contract::new(Payoff::Put, 90.0, 0.5);
        let found =
            arbitrage(|option| true_price(option) + if is_stale(option) { error } else { 0.0 });
        assert_eq!(found, (vec![(0.5, 90.0, Arbitrage::Butterfly)], 0));
    }
}

#[test]
fn a_stale_expiry_is_named_and_does_not_press_down_the_earlier_ones() {
    let (named, outside) = arbitrage(|option| match option.expiry() {
        0.5 => black_scholes(option, &market(), 0.06).unwrap().price(),
        _ => true_price(option),
    });
    assert!(
        named.len() > 5
            && named.iter().all(|found| (found.0, found.2) == (0.5, Arbitrage::Calendar)),
        "{named:?}"
    );
    assert_eq!(outside, 0);
}

/// A chain that may be noisy, sparse and crossed, with expiries that contradict each other.
fn hostile_chain(rng: &mut Stream) -> Chain {
    let (level, noise) =
        (rng.random_range(-3.0..0.5_f64).exp(), [0.0, 0.003, 0.05, 0.4][rng.random_range(0..4)]);
    let (kept, spread) =
        ([1.0, 0.5, 0.15][rng.random_range(0..3)], [0.0, 0.002, 0.1][rng.random_range(0..3)]);
    let (mut quotes, mut expiry) = (Vec::new(), rng.random_range(-8.0..-1.0_f64).exp());
    for _ in 0..rng.random_range(1..8) {
        let (sigma, slope) = (
            level * (1.0 + 2.0 * noise * rng.random_range(-1.0..1.0)),
            rng.random_range(-0.25..0.15),
        );
        for step in -24..=16 {
            let distance = 0.25 * f64::from(step);
            let strike = 100.0 * (distance * sigma * expiry.sqrt()).exp();
            for payoff in [Payoff::Call, Payoff::Put] {
                let (option, sigma) = (
                    Contract::new(payoff, strike, expiry),
                    sigma * (slope * distance).exp() * (1.0 + noise * rng.random_range(-1.0..1.0)),
                );
                let side = if rng.random_bool(0.05) { -spread } else { spread };
                let [bid, ask] = [1.0 - side, 1.0 + side].map(|factor| {
                    black_scholes(&option, &market(), factor * sigma).unwrap().price()
                });
                quotes.extend(rng.random_bool(kept).then(|| Quote::new(option, bid, ask)));
            }
        }
        expiry = (expiry * [1.001, 1.1, 2.0, 9.0][rng.random_range(0..4)]).min(expiry + 1.0);
    }
    Chain::new(quotes).with_spot(100.0)
}

#[test]
fn no_chain_gives_a_negative_price_or_arbitrage_at_any_strike_or_time() {
    let fitted = volnum::replicate(7, 300, |index, rng| {
        let filter = QuoteFilter::default().smooth_rates(true);
        let filter = if index % 2 == 0 { filter.rate(0.04).dividend(0.01) } else { filter };
        let fitter = SurfaceFitter::default()
            .calendar(Calendar::default().closed_days((1..2000).filter(|day| day % 7 > 4)));
        let surface = match fitter.fit(&filter.apply(&hostile_chain(rng)).unwrap()) {
            Ok(surface) => surface,
            Err(volprice::Error::TooFewQuotes { .. }) => return false,
            Err(error) => panic!("chain {index}: {error}"),
        };
        assert_eq!(Surface::from_json(&surface.to_json()).as_ref(), Ok(&surface), "chain {index}");
        for _ in 0..60 {
            let expiries = surface.day().forwards();
            let near = expiries[rng.random_range(0..expiries.len())].expiry();
            let first = (near * (rng.random_range(-1.0..1.0_f64).powi(3) * 6.0).exp()).min(25.0);
            let smiles = [first, first * (1.0 + rng.random_range(-12.0..1.0_f64).exp())]
                .map(|expiry| surface.smile(expiry).unwrap());
            let std_dev =
                (smiles[0].volatility(smiles[0].forward()).unwrap() * first.sqrt()).min(1.0);
            let centre = (std_dev * 12.0 * rng.random_range(-1.0..1.0_f64).powi(3)).exp();
            let width = centre * std_dev * rng.random_range(-5.0..-0.1_f64).exp();
            // Prices and strikes are in units of the forward.
            let price = |later: usize, payoff: Payoff, strike: f64| {
                let smile = &smiles[later];
                smile.price(payoff, strike * smile.forward()).unwrap()
                    / (smile.forward() * smile.discount())
            };
            let [low, middle, high] = [centre - width, centre, centre + width]
                .map(|strike| price(0, Payoff::Call, strike));
            let rounding = 1e-13 * centre.max(1.0);
            assert!(
                high >= 0.0 && price(0, Payoff::Put, centre) >= 0.0 && low <= 1.0 + rounding,
                "chain {index}"
            );
            assert!(
                (-rounding..=width + rounding).contains(&(middle - high)),
                "a vertical spread in chain {index}"
            );
            assert!(low - 2.0 * middle + high >= -rounding, "a butterfly in chain {index}");
            assert!(
                price(1, Payoff::Call, centre) >= middle - rounding,
                "a calendar spread in chain {index}"
            );
            assert!(smiles[0].volatility(centre * smiles[0].forward()).unwrap() > 0.0);
        }
        true
    });
    assert!(fitted.iter().filter(|fitted| **fitted).count() > 240);
}

#[test]
fn the_stored_fits_open_and_a_damaged_one_is_refused() {
    for name in ["surface", "second-order", "two-factor", "calibration"] {
        let text = fixture(&format!("formats/{name}-v1.json"));
        let fitted = Fitted::from_json(&text).unwrap();
        let as_json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
        assert_eq!(as_json(&fitted.to_json()), as_json(&text));
        let later = text.replace(": ", ":").replace("\"format_version\":1", "\"format_version\":2");
        assert!(Fitted::from_json(&later).unwrap_err().to_string().contains("format_version is 2"));
    }
    let saved: serde_json::Value =
        serde_json::from_str(&fixture("formats/surface-v1.json")).unwrap();
    for (place, value, cause) in [
        ("/laws/1/weights/9", 0.5, "sum to 1"),
        ("/laws/1/std_dev", 4.0, "calendar arbitrage"),
        ("/day/spot", -1.0, "spot"),
    ] {
        let mut damaged = saved.clone();
        *damaged.pointer_mut(place).unwrap() = value.into();
        assert!(Surface::from_json(&damaged.to_string()).unwrap_err().to_string().contains(cause));
    }
}
