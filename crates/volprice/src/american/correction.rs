//! The American put's correction and sensitivities, by finite differences in `x = ln S`.
//!
//! The put `P` takes BDF2 steps with the projection of Brennan and Schwartz (1977). Its
//! correction solves the same equation with the source `−V₂ S² P_SS − V₃ S³ P_SSS`, and is zero
//! wherever `P` is exercised. The European put runs beside it on the same grid, and the known
//! error of that one is taken off.

use crate::valuation::{Parts, Sensitivities};
use crate::{Asymptotic, Contract, Error, Market};

/// Nodes on each side of the spot, which is a node itself.
const CENTRE: usize = 2000;
const NODES: usize = 2 * CENTRE + 1;
const STEPS: usize = 600;

/// A value at one node, for the American put and then for the European one.
type Pair = [f64; 2];

/// The correction to a put that has one exercise boundary, and the corrected put's sensitivities.
pub(super) fn of_put(
    model: &Asymptotic,
    contract: &Contract,
    market: &Market,
) -> Result<(f64, Sensitivities), Error> {
    let european = model.price_european(contract, market)?;
    let (sigma, expiry, spot) = (model.volatility, contract.expiry, market.spot);
    let drift = (market.carry() - 0.5 * sigma * sigma).abs() * expiry;
    let spacing = (7.0 * sigma * expiry.sqrt() + drift) / CENTRE as f64;
    let solution = Solution::new(model, contract, market, spacing);
    if solution.first_held > CENTRE {
        return Ok((0.0, Sensitivities { delta: -1.0, ..Sensitivities::default() }));
    }

    // The stencil stays on the side where the put is held.
    let middle = CENTRE.max(solution.first_held + 1);
    let [below, centre, above] =
        [middle - 1, middle, middle + 1].map(|node| solution.premium(node).sum());
    let second = (above - 2.0 * centre + below) / (spacing * spacing);
    let first = (above - below) / (2.0 * spacing) - (middle - CENTRE) as f64 * spacing * second;
    let bumped = |factor: f64| {
        Solution::new(&model.at_volatility(sigma * factor), contract, market, spacing)
            .premium(CENTRE)
            .sum()
    };
    let extra = Sensitivities::from_log_spot(
        spot,
        first,
        second,
        (bumped(1.01) - bumped(0.99)) / (0.02 * sigma),
    );
    let sensitivities = Sensitivities {
        delta: european.delta() + extra.delta,
        gamma: european.gamma() + extra.gamma,
        vega: european.vega() + extra.vega,
    };
    Ok((european.correction() + solution.premium(CENTRE).correction, sensitivities))
}

/// Both puts and their corrections today.
struct Solution {
    put: Vec<Pair>,
    correction: Vec<Pair>,
    /// The lowest node at which the American put is not exercised.
    first_held: usize,
}

impl Solution {
    fn new(model: &Asymptotic, contract: &Contract, market: &Market, spacing: f64) -> Self {
        let spots: Vec<f64> = (0..NODES)
            .map(|node| market.spot * ((node as f64 - CENTRE as f64) * spacing).exp())
            .collect();
        let payoff: Vec<f64> = spots.iter().map(|spot| (contract.strike - spot).max(0.0)).collect();
        let diffusion = 0.5 * (model.volatility / spacing).powi(2);
        let convection = (market.carry() - 0.5 * model.volatility.powi(2)) / (2.0 * spacing);
        let mut put = History::new(payoff.iter().map(|value| [*value; 2]).collect());
        let mut correction = History::new(vec![[0.0; 2]; NODES]);
        let (mut system, mut curvature) = (System::default(), vec![[0.0; 2]; NODES]);
        let mut first_held = 1;
        // Steps crowd near expiry, where the boundary moves as the root of the time left.
        let time = |step: usize| contract.expiry * (step as f64 / STEPS as f64).powi(2);
        for step in 1..=STEPS {
            let length = time(step) - time(step - 1);
            let ratio = if step > 2 { length / (time(step - 1) - time(step - 2)) } else { 0.0 };
            let lead = (1.0 + 2.0 * ratio) / (1.0 + ratio);
            system.factor(
                -length * (diffusion - convection),
                lead + length * (2.0 * diffusion + market.rate),
                -length * (diffusion + convection),
            );

            let values = put.advance(ratio);
            let edge = |node: usize| {
                let on_forward = market.discount(time(step)) * contract.strike
                    - spots[node] * (-market.dividend * time(step)).exp();
                [on_forward.max(payoff[node]), on_forward.max(0.0)]
            };
            (values[0], values[NODES - 1]) = (edge(0), edge(NODES - 1));
            first_held = 1;
            system.solve(values, |node, held| {
                if held < payoff[node] && payoff[node] > 0.0 {
                    first_held = node + 1;
                    return payoff[node];
                }
                held
            });

            fill_curvature(&mut curvature, values, first_held, spacing);
            let (level, tilt) = model.weights(length);
            let values = correction.advance(ratio);
            for (value, around) in values[1..].iter_mut().zip(curvature.windows(3)) {
                for side in 0..2 {
                    value[side] += level * around[1][side]
                        + tilt / (2.0 * spacing) * (around[2][side] - around[0][side]);
                }
            }
            system.solve(values, |node, held| if node < first_held { 0.0 } else { held });
        }
        Self { put: put.latest, correction: correction.latest, first_held }
    }

    /// What early exercise adds at a node.
    fn premium(&self, node: usize) -> Parts {
        let gap = |[american, european]: Pair| american - european;
        Parts { black_scholes: gap(self.put[node]), correction: gap(self.correction[node]) }
    }
}

/// `Γ = P_xx − P_x`. It jumps at the exercise boundary, so the last exercised node gets the
/// straight continuation of the held side.
fn fill_curvature(curvature: &mut [Pair], put: &[Pair], first_held: usize, spacing: f64) {
    let (second, first) = (spacing.powi(-2), 0.5 / spacing);
    for (gamma, around) in curvature[1..].iter_mut().zip(put.windows(3)) {
        *gamma = [0, 1].map(|side| {
            let [below, centre, above] = [around[0][side], around[1][side], around[2][side]];
            second * (above - 2.0 * centre + below) - first * (above - below)
        });
    }
    (curvature[0], curvature[NODES - 1]) = (curvature[1], curvature[NODES - 2]);
    if first_held + 1 < NODES {
        curvature[first_held - 1][0] =
            2.0 * curvature[first_held][0] - curvature[first_held + 1][0];
    }
}

/// The last two time levels of a field.
struct History {
    latest: Vec<Pair>,
    before: Vec<Pair>,
}

impl History {
    fn new(start: Vec<Pair>) -> Self {
        Self { before: start.clone(), latest: start }
    }

    /// Starts a level with BDF2's right-hand side, for a step `ratio` times as long as the last.
    /// A ratio of zero gives an implicit Euler step.
    fn advance(&mut self, ratio: f64) -> &mut [Pair] {
        let (recent, old) = (1.0 + ratio, ratio * ratio / (1.0 + ratio));
        for (before, latest) in self.before.iter_mut().zip(&self.latest) {
            *before = [0, 1].map(|side| recent * latest[side] - old * before[side]);
        }
        std::mem::swap(&mut self.latest, &mut self.before);
        &mut self.latest
    }
}

/// A tridiagonal system with constant diagonals, eliminated from the top node down, so that the
/// way back up meets the exercised nodes first.
#[derive(Default)]
struct System {
    lower: f64,
    upper: f64,
    inverse_pivots: Vec<f64>,
}

impl System {
    fn factor(&mut self, lower: f64, diagonal: f64, upper: f64) {
        (self.lower, self.upper) = (lower, upper);
        self.inverse_pivots.resize(NODES, 0.0);
        let mut previous = 0.0;
        for node in (1..NODES - 1).rev() {
            let inverse = 1.0 / (diagonal - upper * lower * previous);
            if inverse == previous {
                self.inverse_pivots[..=node].fill(inverse);
                break;
            }
            (self.inverse_pivots[node], previous) = (inverse, inverse);
        }
    }

    /// Solves in place between two given edges. `constrain` may replace the American value.
    fn solve(&self, values: &mut [Pair], mut constrain: impl FnMut(usize, f64) -> f64) {
        let mut carried = values[NODES - 1];
        for (value, inverse) in
            values[1..NODES - 1].iter_mut().zip(&self.inverse_pivots[1..NODES - 1]).rev()
        {
            carried =
                [0, 1].map(|side| inverse * value[side] - inverse * self.upper * carried[side]);
            *value = carried;
        }
        carried = values[0];
        for (node, (value, inverse)) in
            values.iter_mut().zip(&self.inverse_pivots).enumerate().take(NODES - 1).skip(1)
        {
            carried = [0, 1].map(|side| value[side] - inverse * self.lower * carried[side]);
            carried[0] = constrain(node, carried[0]);
            // Far above the strike values fade into subnormal numbers, which are very slow.
            if carried[0].abs() + carried[1].abs() < 1e-200 {
                carried = [0.0; 2];
            }
            *value = carried;
        }
    }
}
