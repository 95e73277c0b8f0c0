//! The model of the time-scale paper with no expansion, and with a curve of forward variance.

mod errors;
mod fit;
mod objective;
mod prices;
mod result;
mod smiles;

pub use fit::TwoFactorFitter;
pub(crate) use objective::FINE;
pub use result::TwoFactorFit;
use volsim::forward_variance::{Step, VarianceFactor};

use crate::{Error, error};

/// Two exponential Ornstein–Uhlenbeck factors around a curve of forward variance, as Bergomi (2005)
/// writes the model of Fouque, Papanicolaou, Sircar and Sølna (2002):
///
/// ```text
/// dF = σ F dW        σ²(t) = ξ(t) exp(2Y₁ + 2Y₂ − 2 Var(Y₁ + Y₂))
/// ```
///
/// The factors `Y` are independent and start at zero. Each has a time scale in calendar days, a stationary
/// deviation `ν`, and a correlation `ρ` with `W`. [`MonteCarlo`](crate::MonteCarlo) prices under it.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct TwoFactorModel {
    factors: [VarianceFactor; 2],
    /// Times in years, each with `ξ` up to it. The last holds for ever.
    curve: Vec<(f64, f64)>,
}

fn factor(days: f64, nu: f64, rho: f64) -> VarianceFactor {
    VarianceFactor { years: days / 365.0, size: 2.0 * nu, rho }
}

impl TwoFactorModel {
    /// A model with a flat curve at this annualised volatility. Until they are set, the factors are too
    /// small to matter.
    pub fn new(volatility: f64) -> Self {
        Self {
            factors: [factor(30.0, 1e-6, 0.0), factor(365.0, 1e-6, 0.0)],
            curve: vec![(1.0, volatility * volatility.abs())],
        }
    }

    /// Sets the fast factor.
    pub fn fast(mut self, days: f64, nu: f64, rho: f64) -> Self {
        self.factors[0] = factor(days, nu, rho);
        self
    }

    /// Sets the slow factor.
    pub fn slow(mut self, days: f64, nu: f64, rho: f64) -> Self {
        self.factors[1] = factor(days, nu, rho);
        self
    }

    /// `∫ξ dt` up to `expiry` years, which is the mean of the integrated variance.
    pub fn total_variance(&self, expiry: f64) -> f64 {
        self.pieces(expiry).map(|(start, end, variance)| (end - start) * variance).sum()
    }

    /// The start, the end and `ξ` of each piece of the curve up to `expiry`.
    fn pieces(&self, expiry: f64) -> impl Iterator<Item = (f64, f64, f64)> {
        let piece = move |index: usize| {
            let start = index.checked_sub(1).map_or(0.0, |before| self.curve[before].0);
            let end =
                if index + 1 < self.curve.len() { self.curve[index].0.min(expiry) } else { expiry };
            (start, end, self.curve[index].1)
        };
        (0..self.curve.len()).map(piece).take_while(|(start, end, _)| start < end)
    }

    /// The longest step, for one that is this `share` of the time in which volatility changes.
    fn longest_step(&self, share: f64) -> f64 {
        let rate = |factor: &VarianceFactor| (0.5 * factor.size.powi(2)).max(1.0) / factor.years;
        share / self.factors.iter().map(rate).sum::<f64>()
    }

    /// How many steps each piece of the curve takes up to `expiry`, if none may be over `longest`.
    fn counts(&self, expiry: f64, longest: f64) -> Vec<usize> {
        self.pieces(expiry)
            .map(|(start, end, _)| ((end - start) / longest.min(end / 8.0)).ceil() as usize)
            .collect()
    }

    /// Those steps, piece by piece, with each one's end. Time is stretched by `stretch`.
    fn steps(&self, expiry: f64, counts: &[usize], stretch: f64) -> Vec<Vec<(Step, f64)>> {
        let steps = |((start, end, variance), count): ((f64, f64, f64), &usize)| {
            let length = stretch * (end - start) / *count as f64;
            let starts = (0..*count).map(|index| stretch * start + index as f64 * length);
            starts
                .map(|start| (Step::new(&self.factors, start, length, variance), start + length))
                .collect()
        };
        self.pieces(expiry).zip(counts).map(steps).collect()
    }

    fn check(&self) -> Result<(), Error> {
        for VarianceFactor { years, size, .. } in self.factors {
            error::positive("a time scale", 365.0 * years)?;
            error::require(
                (2e-6..=40.0).contains(&size),
                "a factor's ν",
                0.5 * size,
                "from 1e-6 to 20",
            )?;
        }
        let joint = self.factors[0].rho.hypot(self.factors[1].rho);
        error::require(joint < 1.0, "the root of the sum of the two ρ²", joint, "under 1")?;
        let mut start = 0.0;
        self.curve.iter().try_for_each(|(end, variance)| {
            error::positive(
                "the length of a piece of the curve",
                end - std::mem::replace(&mut start, *end),
            )?;
            error::positive("the forward variance", *variance)
        })
    }
}
