//! The American put at constant volatility, by the collocation of Andersen, Lake and Offengelt (2016).
//!
//! The strike is 1. The exercise boundary `B` solves an integral equation, which is iterated at a few
//! Chebyshev nodes in the root of the time left. Between them `ln²(B/B₀)` is a polynomial. The
//! early-exercise premium is then one integral along the boundary.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::LazyLock;

use volnum::quadrature::GaussLegendre;
use volsim::{exp_in_place, normal_laws};

use crate::Market;

/// The boundary has settled when no node moves by more than this many standard deviations. The price
/// is stationary in the boundary, so its own error is far smaller.
const SETTLED: f64 = 3e-4;
const MOST_ROUNDS: usize = 60;

/// Points of integrals over the time `s` that passes from a node. With `s = t cos²θ`, both the
/// boundary's root at expiry and the density's at `s = 0` are smooth in `θ`.
struct Points {
    /// `√s` and the weight of each point, for an expiry of 1.
    roots: Vec<f64>,
    weights: Vec<f64>,
    /// For each node, its weight in the polynomial's value at each point.
    interpolation: Vec<Vec<f64>>,
}

impl Points {
    fn new(nodes: &[f64], starts: &[f64], count: usize) -> Self {
        let rule = GaussLegendre::new(count);
        let angles =
            || starts.iter().flat_map(|at| rule.points(0.0, FRAC_PI_2).map(move |p| (*at, p)));
        // Lagrange's polynomials, which vanish at expiry too.
        let basis = |node: f64, at: f64| {
            let others = nodes.iter().filter(|other| **other != node);
            others.fold(at / node, |product, other| product * (at - other) / (node - other))
        };
        let column =
            |node: &f64| angles().map(|(at, (angle, _))| basis(*node, at * angle.sin())).collect();
        Self {
            roots: angles().map(|(at, (angle, _))| at * angle.cos()).collect(),
            weights: angles()
                .map(|(at, (angle, weight))| at * at * (2.0 * angle).sin() * weight)
                .collect(),
            interpolation: nodes.iter().map(column).collect(),
        }
    }

    /// Fills in `ln(B₀/B)` at each point, from its values at the nodes.
    fn interpolate(&self, depths: &[f64], at_points: &mut [f64]) {
        at_points.fill(0.0);
        for (column, depth) in self.interpolation.iter().zip(depths) {
            at_points
                .iter_mut()
                .zip(column)
                .for_each(|(sum, weight)| *sum += weight * depth * depth);
        }
        at_points.iter_mut().for_each(|square| *square = square.max(0.0).sqrt());
    }

    /// The weights times `yield · e^(−yield · s)`, for a yield over the whole life of the option.
    fn flows(&self, total_yield: f64) -> Vec<f64> {
        let mut flows: Vec<f64> =
            self.roots.iter().map(|root| -total_yield * root * root).collect();
        exp_in_place(&mut flows);
        flows
            .iter_mut()
            .zip(&self.weights)
            .for_each(|(flow, weight)| *flow *= total_yield * weight);
        flows
    }
}

struct Scheme {
    /// The root of the time left at each node, as a share of the expiry's. The last is today.
    nodes: Vec<f64>,
    boundary: Points,
    premium: Points,
}

impl Scheme {
    fn new(count: usize, boundary: usize, premium: usize) -> Self {
        let nodes: Vec<f64> =
            (1..=count).map(|node| 0.5 - 0.5 * (PI * node as f64 / count as f64).cos()).collect();
        Self {
            boundary: Points::new(&nodes, &nodes, boundary),
            premium: Points::new(&nodes, &[1.0], premium),
            nodes,
        }
    }
}

/// The exercise boundary of the puts of one expiry and volatility, whatever their spot.
pub(super) struct Boundary {
    scheme: &'static Scheme,
    /// The rate, the dividend yield and the deviation, each over the whole life of the option.
    rate: f64,
    dividend: f64,
    std_dev: f64,
    /// `ln B₀`, the boundary's place at expiry, and how far each node lies under that.
    top: f64,
    depths: Vec<f64>,
}

impl Boundary {
    /// The rate must be at least zero, and if it is zero the dividend yield must be negative.
    pub fn new(market: &Market, expiry: f64, volatility: f64) -> Self {
        static USUAL: LazyLock<Scheme> = LazyLock::new(|| Scheme::new(8, 8, 32));
        static STEEP: LazyLock<Scheme> = LazyLock::new(|| Scheme::new(24, 32, 160));
        let (rate, dividend) = (market.rate * expiry, market.dividend * expiry);
        let std_dev = volatility * expiry.sqrt();
        let drift = (rate - dividend).abs() / std_dev;
        let is_steep = drift > 1.0 || std_dev > 2.0 || rate.max(dividend.abs()) > 1.0;
        let scheme: &Scheme = if is_steep { &STEEP } else { &USUAL };
        let top = if dividend > rate { rate / dividend } else { 1.0 };
        // The first guess falls from the top towards the boundary of the perpetual put.
        let (variance, tilt) = (std_dev * std_dev, (rate - dividend) / (std_dev * std_dev) - 0.5);
        let power = tilt + (tilt * tilt + 2.0 * rate / variance).sqrt();
        let fall = (1.0 - power / (1.0 + power) / top).clamp(1e-12, 1.0 - 1e-12);
        let speed = if dividend > rate { 0.8 } else { 2.5 } * std_dev / fall;
        let guess = |node: &f64| -(fall * (-speed * node).exp_m1()).ln_1p();
        let depths = scheme.nodes.iter().map(guess).collect();
        let mut boundary = Self { scheme, rate, dividend, std_dev, top: top.ln(), depths };
        // Smooth pasting settles in a few rounds, but swings where the drift is large.
        boundary.settle(drift < 0.7 && dividend >= 0.0);
        boundary
    }

    /// Fills in `Φ(d₋)` and `Φ(d₊)` with their densities, for starts this far under the top.
    fn laws(&self, points: &Points, starts: &[f64], [minus, plus]: &mut [[Vec<f64>; 2]; 2]) {
        points.interpolate(&self.depths, &mut minus[0]);
        let (count, drift) = (points.roots.len() / starts.len(), self.rate - self.dividend);
        let groups = minus[0].chunks_mut(count).zip(plus[0].chunks_mut(count));
        for (((minus, plus), roots), start) in groups.zip(points.roots.chunks(count)).zip(starts) {
            for ((minus, plus), root) in minus.iter_mut().zip(plus).zip(roots) {
                let std_dev = self.std_dev * root;
                let centre = (*minus - start + drift * root * root) / std_dev;
                (*minus, *plus) = (centre - 0.5 * std_dev, centre + 0.5 * std_dev);
            }
        }
        for [values, densities] in [minus, plus] {
            normal_laws(values, densities);
        }
    }

    /// Iterates `B = N/D`, in the form that matches the put's value or, with `pasting`, its slope.
    fn settle(&mut self, pasting: bool) {
        let (nodes, points) = (&self.scheme.nodes, &self.scheme.boundary);
        let (count, yields) = (points.roots.len() / nodes.len(), [self.rate, self.dividend]);
        let flows = yields.map(|total| points.flows(total));
        let slopes = flows.each_ref().map(|flows| {
            flows
                .iter()
                .zip(&points.roots)
                .map(|(flow, root)| flow / (self.std_dev * root))
                .collect::<Vec<_>>()
        });
        let discounts: Vec<[f64; 2]> =
            nodes.iter().map(|node| yields.map(|total| (-total * node * node).exp())).collect();
        let mut laws = buffers(points);
        let (mut ends, mut densities) = (vec![0.0; 2 * nodes.len()], vec![0.0; 2 * nodes.len()]);
        for _ in 0..MOST_ROUNDS {
            self.laws(points, &self.depths, &mut laws);
            for ((ends, node), depth) in ends.chunks_mut(2).zip(nodes).zip(&self.depths) {
                let std_dev = self.std_dev * node;
                let centre =
                    (self.top - depth + (self.rate - self.dividend) * node * node) / std_dev;
                ends.copy_from_slice(&[centre - 0.5 * std_dev, centre + 0.5 * std_dev]);
            }
            normal_laws(&mut ends, &mut densities);
            let mut moved: f64 = 0.0;
            for (index, depth) in self.depths.iter_mut().enumerate() {
                let sum = |weights: &[f64], values: &[f64]| {
                    volnum::stats::dot(
                        &weights[index * count..][..count],
                        &values[index * count..][..count],
                    )
                };
                let value = |side: usize| {
                    discounts[index][side] * ends[2 * index + side]
                        + sum(&flows[side], &laws[side][0])
                };
                let slope = |side: usize| {
                    discounts[index][side] * densities[2 * index + side]
                        / (self.std_dev * nodes[index])
                        + sum(&slopes[side], &laws[side][1])
                };
                let ratio =
                    if pasting { slope(0) / (slope(1) + value(1)) } else { value(0) / value(1) };
                if ratio > 0.0 && ratio.is_finite() {
                    let next = (self.top - ratio.ln()).max(0.0);
                    moved = moved.max((next - *depth).abs());
                    *depth = next;
                }
            }
            if moved < SETTLED * self.std_dev * if pasting { 1.0 } else { 0.02 } {
                break;
            }
        }
    }

    /// What early exercise adds to the European put at this spot, or `None` if it is exercised now.
    pub fn premium(&self, spot: f64) -> Option<f64> {
        let (points, depth) = (&self.scheme.premium, self.top - spot.ln());
        if self.depths.last().is_some_and(|today| depth >= *today) {
            return None;
        }
        let mut laws = buffers(points);
        self.laws(points, &[depth], &mut laws);
        let [interest, dividends] =
            [(self.rate, &laws[0]), (self.dividend, &laws[1])].map(|(total, [held, _])| {
                points
                    .flows(total)
                    .iter()
                    .zip(held)
                    .map(|(flow, held)| flow * (1.0 - held))
                    .sum::<f64>()
            });
        Some((interest - spot * dividends).max(0.0))
    }
}

fn buffers(points: &Points) -> [[Vec<f64>; 2]; 2] {
    [(); 2].map(|()| [(); 2].map(|()| vec![0.0; points.roots.len()]))
}
