//! The highest and lowest points of a Brownian bridge, drawn from their exact joint law.

use rand::distr::Open01;
use rand::{Rng, RngExt};
use rayon::prelude::*;

/// The extremes of steps with these ends and volatilities. The draws are taken in order, and only
/// the searches are spread over the cores, so the result does not depend on their number.
pub(crate) fn of_steps(
    ends: &[f64],
    volatility: &[f64],
    root_step: f64,
    rng: &mut impl Rng,
) -> Vec<(f64, f64)> {
    let mut pairs: Vec<(f64, f64)> =
        ends.iter().map(|_| (rng.sample(Open01), rng.sample(Open01))).collect();
    (&mut pairs, ends, volatility)
        .into_par_iter()
        .with_min_len(512)
        .for_each(|(pair, end, volatility)| *pair = extremes(*end, volatility * root_step, *pair));
    pairs
}

/// The `(high, low)` of a Brownian motion that goes from 0 to `end` with deviation `std_dev`,
/// from two uniform draws.
fn extremes(end: f64, std_dev: f64, (for_high, for_low): (f64, f64)) -> (f64, f64) {
    let rise = end.abs() / std_dev;
    if !rise.is_finite() {
        return (end.max(0.0), end.min(0.0));
    }
    // By symmetry the bridge rises. Each overshoot alone has `P(> x) = exp(−2x(x + rise))`.
    let overshoot = |tail: f64| -tail.ln() / (rise + (rise * rise - 2.0 * tail.ln()).sqrt());
    let above = overshoot(for_high);
    let guess = overshoot(1.0 - for_low);
    // Past eight deviations the two overshoots are independent to machine precision.
    let below = if rise > 8.0 { guess } else { depth(rise, rise + above, for_low, guess) };
    let (ahead, behind) = (end.abs() + above * std_dev, below * std_dev);
    if end >= 0.0 { (ahead, -behind) } else { (behind, -ahead) }
}

/// The `probability` quantile of the depth below 0, given the high: a bracketed Newton search.
fn depth(rise: f64, high: f64, probability: f64, guess: f64) -> f64 {
    // A range under 0.3 has a probability below 1e-20, and would need a long series.
    let (mut lower, mut upper) = ((0.3 - high).max(0.0), 8.0);
    let mut depth = guess.max(0.9 - high);
    for _ in 0..60 {
        let (cdf, density) = depth_law(rise, high, depth);
        if cdf < probability {
            lower = depth;
        } else {
            upper = depth;
        }
        let next = depth - (cdf - probability) / density;
        if (next - depth).abs() < 1e-7 {
            return next.max(0.0);
        }
        depth = if lower < next && next < upper { next } else { 0.5 * (lower + upper) };
    }
    depth
}

/// Distribution and density of the depth, given the high. The method of images gives the
/// chance of staying inside a band; its derivative in the high, over the density of the high,
/// is the conditional law.
fn depth_law(rise: f64, high: f64, depth: f64) -> (f64, f64) {
    let range = high + depth;
    let offset = 2.0 * high * (high - rise);
    let image = |position: f64| {
        let exponent = offset - 2.0 * position * (position + rise);
        let weight = if exponent > -40.0 { exponent.exp() } else { 0.0 };
        let slope = 2.0 * position + rise;
        (slope * weight, 2.0 * (1.0 - slope * slope) * weight)
    };
    let (mut cdf, mut density) = (2.0 * high - rise, 0.0);
    for order in 1..=(4.5 / range) as u32 + 2 {
        for k in [f64::from(order), -f64::from(order)] {
            let (direct, direct_slope) = image(k * range);
            let (mirrored, mirrored_slope) = image(k * range - high);
            cdf += (k - 1.0) * mirrored - k * direct;
            density += k * ((k - 1.0) * mirrored_slope - k * direct_slope);
        }
    }
    (cdf / (2.0 * high - rise), density / (2.0 * high - rise))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_depths_density_is_the_slope_of_its_law_and_the_search_inverts_it() {
        for (rise, high, at) in [(0.0, 0.6, 0.5), (0.7, 0.8, 0.3), (2.0, 2.4, 0.1)] {
            let cdf = |depth| depth_law(rise, high, depth).0;
            let slope = (cdf(at + 1e-5) - cdf(at - 1e-5)) / 2e-5;
            assert!((depth_law(rise, high, at).1 - slope).abs() < 1e-6, "{rise}");
            for guess in [0.0, 3.0] {
                assert!((depth(rise, high, cdf(at), guess) - at).abs() < 1e-9, "{rise}");
            }
        }
    }

    #[test]
    fn over_all_highs_the_depth_has_the_law_of_reflection() {
        let (rise, at) = (0.7, 0.4);
        let given_high = |above: f64| {
            let density = 2.0 * (2.0 * above + rise) * (-2.0 * above * (above + rise)).exp();
            density * depth_law(rise, rise + above, at).0
        };
        let total: f64 = (0..4000).map(|i| 1e-3 * given_high(1e-3 * (f64::from(i) + 0.5))).sum();
        assert!((1.0 - total - (-2.0 * at * (at + rise)).exp()).abs() < 1e-6, "{total}");
    }
}
