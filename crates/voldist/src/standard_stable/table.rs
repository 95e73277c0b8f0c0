//! A piecewise Chebyshev approximation of a smooth function on the real line, built on demand.
//!
//! The panels are fixed (each octave, halved until it is accurate), so a value never depends on
//! which other points were asked for, or in what order.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// The panels on each side of zero: `[0, 1)`, `[1, 2)`, `[2, 4)` and so on.
const OCTAVES: usize = 32;
/// A panel that is still inaccurate after this many halvings calls the function itself.
const MOST_HALVINGS: usize = 7;

#[derive(Debug)]
enum Panel {
    Series(Box<[f64]>),
    Halves(Box<[OnceLock<Panel>; 2]>),
    Direct,
}

#[derive(Debug)]
pub(super) struct Table {
    terms: usize,
    tolerance: f64,
    octaves: [OnceLock<Panel>; 2 * OCTAVES],
}

impl Table {
    /// A table whose series have `terms` coefficients and an absolute error near `tolerance`.
    pub(super) fn new(terms: usize, tolerance: f64) -> Self {
        Self { terms, tolerance, octaves: std::array::from_fn(|_| OnceLock::new()) }
    }

    /// Approximates `function(x)`. Every call on one table must pass the same function.
    #[inline]
    pub(super) fn get(&self, x: f64, function: impl Fn(f64) -> f64) -> f64 {
        let octave = ((x.abs().to_bits() >> 52) as usize).saturating_sub(1022);
        if octave >= OCTAVES {
            return function(x);
        }
        let top = (1u64 << octave) as f64;
        let mut radius = if octave == 0 { 0.5 } else { 0.25 * top };
        let mut centre = if x < 0.0 { radius - top } else { top - radius };
        let mut cell = &self.octaves[2 * octave + usize::from(x < 0.0)];
        let mut halvings = 0;
        loop {
            match cell.get_or_init(|| self.panel(centre, radius, halvings, &function)) {
                Panel::Series(coefficients) => {
                    return clenshaw(coefficients, (x - centre) / radius);
                }
                Panel::Direct => return function(x),
                Panel::Halves(halves) => {
                    cell = &halves[usize::from(x >= centre)];
                    radius *= 0.5;
                    centre += if x >= centre { radius } else { -radius };
                    halvings += 1;
                }
            }
        }
    }

    #[cold]
    fn panel(
        &self,
        centre: f64,
        radius: f64,
        halvings: usize,
        function: &dyn Fn(f64) -> f64,
    ) -> Panel {
        // The nodes include both ends, so the edge of a support cannot hide outside them.
        let degree = self.terms - 1;
        let cosines: Vec<f64> =
            (0..2 * degree).map(|k| (PI * k as f64 / degree as f64).cos()).collect();
        let values: Vec<f64> =
            cosines[..=degree].iter().map(|node| function(centre + radius * node)).collect();
        let halved_at_ends = |k: usize| if k.is_multiple_of(degree) { 0.5 } else { 1.0 };
        let coefficient = |order: usize| {
            let term = |(k, value): (usize, &f64)| {
                halved_at_ends(k) * value * cosines[order * k % (2 * degree)]
            };
            2.0 * halved_at_ends(order) * values.iter().enumerate().map(term).sum::<f64>()
                / degree as f64
        };
        let coefficients: Box<[f64]> = (0..=degree).map(coefficient).collect();
        let error = coefficients[degree].abs() + 0.5 * coefficients[degree - 1].abs();
        let smallest = values.iter().fold(f64::INFINITY, |least, value| least.min(value.abs()));
        if error.is_finite() && error <= self.tolerance * (1.0 + 0.01 * smallest) {
            Panel::Series(coefficients)
        } else if halvings == MOST_HALVINGS || smallest == f64::INFINITY {
            Panel::Direct
        } else {
            Panel::Halves(Box::default())
        }
    }
}

#[inline]
fn clenshaw(coefficients: &[f64], x: f64) -> f64 {
    let (next, after) = coefficients[1..]
        .iter()
        .rev()
        .fold((0.0, 0.0), |(next, after), term| (2.0 * x * next + (term - after), next));
    x * next + (coefficients[0] - after)
}
