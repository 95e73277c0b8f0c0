//! Implied volatilities of many options at once, in loops without branches that vectorise.
//!
//! With `x = |ln(F/K)|`, a deviation `s = σ√τ`, `a = x/s` and `t = s/2`, the time value over `√(FK)` is
//! `b(s) = exp(−(a² + t²)/2) [M(a − t) − M(a + t)] / √(2π)`, where `M` is Mills' ratio. The search
//! starts from the normal model's answer, and takes two of Householder's steps of order four on `ln b`.
//! An option that it cannot vouch for goes to [`implied_volatility`], which is also its tests' oracle.

use std::f64::consts::TAU;

use multiversion::multiversion;
use volsim::ln;

use super::{bounds, implied_volatility};
use crate::{Contract, Error, Market};

/// Options worked at a time, so that their numbers stay in the first-level cache.
const BLOCK: usize = 128;
type Block = [f64; BLOCK];

/// The deviations that are vouched for. Below, the difference of Mills' ratios loses too many digits.
/// Above, `a − t` may leave the range of [`mills_ratio`].
const DEVIATIONS: std::ops::Range<f64> = 0.004..2.9;
/// After a relative step of this size, the error that remains is of the order of its fourth power.
const LAST_STEP: f64 = 2e-4;

/// The [`implied_volatility`] of each option, given with its market and its price, in their order.
///
/// For many options it is several times as fast as a call for each, and agrees with that to a
/// relative 10⁻¹². An option without a volatility gives the same error.
///
/// # Examples
/// ```
/// use volprice::{Contract, Market, Payoff};
///
/// let quotes = [(100.0, 7.965567), (110.0, 4.292011)]
///     .map(|(strike, price)| (Contract::new(Payoff::Call, strike, 1.0), Market::new(100.0), price));
/// for volatility in volprice::implied_volatilities(quotes) {
///     assert!((volatility? - 0.2).abs() < 1e-6);
/// }
/// # Ok::<(), volprice::Error>(())
/// ```
pub fn implied_volatilities(
    quotes: impl IntoIterator<Item = (Contract, Market, f64)>,
) -> impl Iterator<Item = Result<f64, Error>> {
    let (mut quotes, mut block) = (quotes.into_iter().fuse(), Vec::with_capacity(BLOCK));
    let (mut volatilities, mut next) = ([0.0; BLOCK], 0);
    std::iter::from_fn(move || {
        if next == block.len() {
            block.clear();
            block.extend(quotes.by_ref().take(BLOCK));
            next = 0;
            volatilities = (!block.is_empty()).then(|| of_block(&block))?;
        }
        let ((contract, market, price), found) = (&block[next], volatilities[next]);
        next += 1;
        Some(if found > 0.0 { Ok(found) } else { implied_volatility(contract, market, *price) })
    })
}

/// Each volatility, or NaN.
fn of_block(quotes: &[(Contract, Market, f64)]) -> Block {
    let [mut forwards, mut strikes, mut expiries] = [[1.0; BLOCK]; 3];
    let mut time_values = [f64::NAN; BLOCK];
    for (at, (contract, market, price)) in quotes.iter().enumerate() {
        let Contract { strike, expiry, .. } = *contract;
        let (forward, discount) = (market.forward(expiry), market.discount(expiry));
        let usual = |value: f64| (value > 1e-100) & (value < 1e100);
        let plain = !(contract.american | contract.barrier.is_some() | contract.payoff.is_binary());
        let (lower, upper) = bounds(contract, forward, discount);
        let terms = usual(forward) & usual(strike) & usual(expiry) & usual(discount);
        if plain & terms & (lower < *price) & (*price < upper) {
            (forwards[at], strikes[at], expiries[at]) = (forward, strike, expiry);
            time_values[at] = price / discount - bounds(contract, forward, 1.0).0;
        }
    }
    solve(&forwards, &strikes, &expiries, &time_values)
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn solve(forwards: &Block, strikes: &Block, expiries: &Block, time_values: &Block) -> Block {
    let [mut distances, mut targets, mut deviations, mut gaps, mut steps] = [[0.0; BLOCK]; 5];
    for at in 0..BLOCK {
        distances[at] = ln(forwards[at] / strikes[at]).abs();
        targets[at] = time_values[at] * (TAU / (forwards[at] * strikes[at])).sqrt();
    }
    for at in 0..BLOCK {
        deviations[at] = first_guess(distances[at], targets[at]);
    }
    for _ in 0..2 {
        for at in 0..BLOCK {
            let (a, t) = (distances[at] / deviations[at], 0.5 * deviations[at]);
            gaps[at] = mills_ratio(a - t) - mills_ratio(a + t);
        }
        for at in 0..BLOCK {
            steps[at] = householder_step(distances[at], targets[at], deviations[at], gaps[at]);
            deviations[at] += steps[at];
        }
    }
    for at in 0..BLOCK {
        let deviation = deviations[at];
        let in_range = DEVIATIONS.contains(&deviation);
        let sound = in_range & (targets[at] > 1e-150) & (steps[at].abs() < LAST_STEP * deviation);
        deviations[at] = if sound { deviation / expiries[at].sqrt() } else { f64::NAN };
    }
    deviations
}

/// Within 1% up to a deviation of ½, and 3% up to 1½. `target` is `√(2π) b`.
///
/// For small `t`, `a` depends only on `L = ln(1 + x / target)`. The rational function is a fit of
/// `(L/a)²`, and the last factor makes up for `t`.
#[inline(always)]
fn first_guess(distance: f64, target: f64) -> f64 {
    let ratio = (distance / target).max(1e-6);
    let log = ln(1.0 + ratio);
    let fitted = (1.0 + log * (1.939 + 0.18 * log)) / (1.0 + 0.359 * log);
    let normal = target * ratio / log * fitted.sqrt();
    let square = normal * normal;
    normal * (1.0 + square * (1.0 / 24.0 + square * (1.0 / 192.0)))
}

/// `gap` is `M(a − t) − M(a + t)`, which is also one over the slope of `ln b`.
#[inline(always)]
fn householder_step(distance: f64, target: f64, deviation: f64, gap: f64) -> f64 {
    let (inverse, slope) = (1.0 / deviation, 1.0 / gap);
    let (a, t) = (distance * inverse, 0.5 * deviation);
    let newton = (0.5 * (a * a + t * t) + ln(target * slope)) * gap;
    // `b″/b′`, and then the second and third derivatives of `ln b` over its first.
    let curvature = (a * a - t * t) * inverse;
    let second = curvature - slope;
    let third = second * (second - slope) - 3.0 * (a * inverse).powi(2) - 0.25;
    newton * (1.0 + 0.5 * newton * second) / (1.0 + newton * (second + newton * third / 6.0))
}

/// `Φ(−z) / φ(z)` from `z = −1.5` on, to about 10⁻¹⁵. The polynomial interpolates `(z + 6) M(z)` at the
/// Chebyshev nodes of `y = (z − 3) / (z + 6)`.
#[inline(always)]
fn mills_ratio(z: f64) -> f64 {
    /// The odd and the even powers, from the highest down.
    const PAIRS: [[f64; 2]; 13] = [
        [-6.649_698_590_380_456e-8, -1.306_445_684_279_485e-7],
        [6.744_020_340_372_231e-7, 1.466_308_450_581_281e-6],
        [-3.845_316_219_165_699e-6, -9.265_645_189_295_961e-6],
        [1.866_805_699_535_458e-5, 4.610_330_699_608_493e-5],
        [-9.751_786_118_845_297e-5, -0.000_198_688_309_668_134_02],
        [0.000_586_724_120_154_341_3, 0.000_624_645_701_730_881_5],
        [-0.003_734_876_506_874_002_7, 0.001_047_142_138_995_165_2],
        [0.020_186_618_323_595_935, -0.045_373_728_868_560_746],
        [-0.022_059_900_238_069_84, 0.378_358_384_684_405_7],
        [-1.229_309_630_465_027_7, 2.605_060_513_072_641],
        [-4.218_169_754_294_612, 5.526_865_976_404_697_5],
        [-6.015_744_135_038_085, 5.503_836_659_827_391],
        [-4.243_244_725_053_969, 2.741_312_688_390_930_2],
    ];
    let inverse = 1.0 / (z + 6.0);
    let y = (z - 3.0) * inverse;
    let (square, [mut odd, mut even]) = (y * y, PAIRS[0]);
    for pair in &PAIRS[1..] {
        (odd, even) = (odd * square + pair[0], even * square + pair[1]);
    }
    (odd * y + even) * inverse
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use volnum::special;

    use super::*;
    use crate::{Payoff, black_scholes};

    #[test]
    fn mills_ratio_matches_the_normal_law() {
        for z in (-150..800).map(|step| 0.01 * f64::from(step)) {
            let exact = special::normal_cdf(-z) / special::normal_pdf(z);
            assert!((mills_ratio(z) / exact - 1.0).abs() < 2e-14, "{z}");
        }
        // The asymptotic series, whose next term is 1e-19 of it here.
        assert!((1e3 * mills_ratio(1e3) - (1.0 - 1e-6 + 3e-12)).abs() < 1e-14);
    }

    /// A deviation from `least` to `most`, and a strike up to `reach` of them from the forward.
    fn quote(rng: &mut volnum::Stream, [least, most, reach]: [f64; 3]) -> (Contract, Market, f64) {
        let market = Market::new(rng.random_range(0.5..5000.0)).with_rate(0.04).with_dividend(0.01);
        let expiry: f64 = rng.random_range(0.003..5.0);
        let deviation = least * (most / least).powf(rng.random());
        let strike = market.forward(expiry) * (deviation * rng.random_range(-reach..=reach)).exp();
        let payoff = if rng.random() { Payoff::Call } else { Payoff::Put };
        let contract = Contract::new(payoff, strike, expiry);
        let value = black_scholes(&contract, &market, deviation / expiry.sqrt()).unwrap();
        (contract, market, value.price())
    }

    #[test]
    fn a_batch_agrees_with_one_call_for_each_option() {
        let mut rng = volnum::stream(1, 0);
        let ranges = [[1e-4, 8.0, 40.0], [1e-3, 4.0, 5.0], [0.003, 0.006, 0.5], [0.01, 1.0, 0.0]];
        let mut quotes: Vec<_> = (0..100_001).map(|at| quote(&mut rng, ranges[at % 4])).collect();
        let (call, market, price) = quotes[3];
        quotes.extend([f64::NAN, -1.0, 0.0, 1e9].map(|price| (call, market, price)));
        quotes.push((Contract { american: true, ..call }, market, price));
        quotes.push((Contract { expiry: -1.0, ..call }, market, price));
        quotes.push((Contract { payoff: Payoff::BinaryCall, ..call }, market, price));
        quotes.push((call, market.with_rate(f64::NAN), price));
        let found: Vec<_> = implied_volatilities(quotes.iter().copied()).collect();
        assert_eq!(found.len(), quotes.len());
        for (quote @ (contract, market, price), found) in quotes.iter().zip(found) {
            match (found, implied_volatility(contract, market, *price)) {
                (Ok(found), Ok(one)) => assert!((found / one - 1.0).abs() < 1e-12, "{quote:?}"),
                (found, one) => assert_eq!(format!("{found:?}"), format!("{one:?}")),
            }
        }
    }

    #[test]
    fn usual_options_need_no_second_solver() {
        let mut rng = volnum::stream(2, 0);
        for _ in 0..100 {
            let quotes: Vec<_> = (0..BLOCK).map(|_| quote(&mut rng, [0.005, 1.8, 4.0])).collect();
            assert!(of_block(&quotes).iter().all(|volatility| *volatility > 0.0));
        }
    }
}
