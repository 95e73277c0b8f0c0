//! Further laws between two expiries that are far apart.
//!
//! A plain mixture of two such laws has a peak that is too sharp and wings that are too high. So the
//! smiles are interpolated at equal numbers of deviations from the forward, which alone could allow
//! arbitrage, and a law is fitted to the result between its two neighbours.

use super::law::{self, Law};
use super::slice::{self, Frame, Target};
use crate::black_scholes::Black;
use crate::{Calendar, Contract, Error, implied_black_volatility};

/// The largest ratio of variances that a mixture bridges, unless that takes over [`MOST_STEPS`].
const WIDEST_STEP: f64 = 1.25;
const MOST_STEPS: f64 = 8.0;
/// The strikes, in at-the-money deviations.
const STRIKES: [f64; 23] = [
    -10.0, -8.0, -6.5, -5.0, -4.0, -3.0, -2.4, -1.9, -1.4, -1.0, -0.6, -0.3, 0.0, 0.3, 0.6, 0.9,
    1.2, 1.5, 1.9, 2.4, 3.0, 4.0, 5.0,
];

/// The implied volatility times the root of the expiry.
fn deviation(law: &Law, log_strike: f64) -> Option<f64> {
    let strike = log_strike.exp();
    let contract = Contract::new(law::out_of_the_money(strike), strike, 1.0);
    implied_black_volatility(&contract, 1.0, 1.0, law::time_value(law.parts(), strike)).ok()
}

/// The laws between `earlier` and `later`, nearest first.
pub(super) fn laws(earlier: &Law, later: &Law, calendar: &Calendar) -> Result<Vec<Law>, Error> {
    let Some((low, high)) = deviation(earlier, 0.0).zip(deviation(later, 0.0)) else {
        return Ok(Vec::new());
    };
    let steps = (2.0 * (high / low).ln() / WIDEST_STEP.ln()).ceil().min(MOST_STEPS) as usize;
    if steps < 2 {
        return Ok(Vec::new());
    }
    let shape =
        |z: f64| Some((z, deviation(earlier, z * low)? / low, deviation(later, z * high)? / high));
    let shapes: Vec<(f64, f64, f64)> = STRIKES.into_iter().filter_map(shape).collect();
    let [start, end] = [earlier.expiry, later.expiry].map(|years| calendar.clock(years));
    let mut laws: Vec<Law> = Vec::new();
    for step in (1..steps).rev() {
        let way = step as f64 / steps as f64;
        let expiry = earlier.expiry * (later.expiry / earlier.expiry).powf(way);
        let next = laws.last().unwrap_or(later);
        if !(earlier.expiry < expiry && expiry < next.expiry) {
            continue;
        }
        let share = (calendar.clock(expiry) - start) / (end - start);
        let between =
            |low: f64, high: f64| ((1.0 - share) * low * low + share * high * high).sqrt();
        let centre = between(low, high);
        let way = (centre / low).ln() / (high / low).ln();
        let target = |&(z, first, second): &(f64, f64, f64)| {
            let strike = (z * centre).exp();
            let black = Black {
                forward: 1.0,
                discount: 1.0,
                std_dev: centre * (first + way * (second - first)),
            };
            let value = black.value(law::out_of_the_money(strike), strike);
            // A thousandth of the volatility at the money, and more in the wings.
            let vega = black.std_dev.powi(2) * value.curvature[0];
            let scale = 1e-3 * (1.0 + z * z) * vega + 1e-6 * centre;
            Target {
                strike,
                value: value.price,
                scale,
                weight: 1.0,
                insistence: 0.0,
                band: [0.0; 2],
            }
        };
        let frame = Frame {
            expiry,
            std_dev: between(earlier.std_dev, later.std_dev).clamp(earlier.std_dev, next.std_dev),
            range: [
                next.logs[0].max(-12.0 * centre).min(earlier.logs[0]),
                next.logs[next.logs.len() - 1]
                    .min(6.0 * centre)
                    .max(earlier.logs[earlier.logs.len() - 1]),
            ],
            earlier: Some(earlier),
            later: Some(next),
        };
        laws.push(slice::fit(&frame, &shapes.iter().map(target).collect::<Vec<_>>())?);
    }
    laws.reverse();
    Ok(laws)
}
