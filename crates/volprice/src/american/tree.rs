//! The early-exercise premium of a put that has two exercise boundaries, on a binomial tree.
//!
//! With a dividend yield under a negative rate, the put is exercised only within a band of spots, which the
//! collocation cannot follow. The premium is then at most the gap between the two yields, so a small tree
//! gives it to about `1e-5` of the strike.

use crate::{Contract, Market};

const STEPS: usize = 300;

/// What early exercise adds to the European put on the same tree.
pub(super) fn premium(put: &Contract, market: &Market, volatility: f64) -> f64 {
    let step = put.expiry / STEPS as f64;
    // Both moves have the chance of a half, and their mean is the forward.
    let (spread, growth) = (volatility * step.sqrt(), (market.carry() * step).exp());
    let [down, up] = [-spread, spread].map(|change| growth * change.exp() / spread.cosh());
    let lowest = market.spot * down.powi(STEPS as i32);
    let mut spots: Vec<f64> =
        (0..=STEPS).map(|ups| lowest * (up / down).powi(ups as i32)).collect();
    let mut values: Vec<[f64; 2]> =
        spots.iter().map(|spot| [(put.strike - spot).max(0.0); 2]).collect();
    let weight = 0.5 * market.discount(step);
    for nodes in (1..=STEPS).rev() {
        for node in 0..nodes {
            spots[node] /= down;
            let [american, european] =
                [0, 1].map(|side| weight * (values[node][side] + values[node + 1][side]));
            values[node] = [american.max(put.strike - spots[node]), european];
        }
    }
    values[0][0] - values[0][1]
}
