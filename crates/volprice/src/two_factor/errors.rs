//! The errors of a fit's parameters.
//!
//! They have three parts: how far the fit depends on which expiries are quoted, on the paths that give the
//! model's volatilities, and on the paths that give their slopes. The last matters where the model misses.

use ndarray::{Array1, Array2};
use volnum::likelihood::Maximum;
use volnum::{Estimate, Z_95, linalg, optimize, regress, stats};

use super::objective::parameters;
use super::smiles::Smiles;
use crate::calibration::Uncertainty;

/// The groups of fine paths whose spread gives their error.
const BATCHES: usize = 16;

/// The misses at one point, and how the model's volatilities change there with each coordinate.
pub(super) struct Slopes {
    pub misses: Vec<f64>,
    pub columns: Vec<Vec<f64>>,
    /// The columns again, from each group of the paths alone.
    pub by_group: Vec<Vec<Vec<f64>>>,
}

impl Slopes {
    /// The six parameters with their errors. One that a bound holds has none.
    pub fn estimates(
        &self,
        smiles: &Smiles,
        maximum: &Maximum,
        fine: &[Vec<f64>],
    ) -> Option<[Option<Estimate>; 6]> {
        let free: Vec<usize> = (0..6).filter(|index| !maximum.at_bound(*index)).collect();
        let columns: Vec<&[f64]> = free.iter().map(|index| &self.columns[*index][..]).collect();
        let products = Array2::from_shape_fn((free.len(), free.len()), |(i, j)| {
            stats::dot(columns[i], columns[j])
        });
        let inverse = linalg::inverse_positive_definite(&products).ok()?;
        let step = |columns: &[Vec<f64>], misses: &[f64]| {
            inverse
                .dot(
                    &free
                        .iter()
                        .map(|index| stats::dot(&columns[*index], misses))
                        .collect::<Array1<f64>>(),
                )
                .to_vec()
        };
        let of_batch = |sums: &[Vec<f64>]| {
            step(&self.columns, &smiles.misses(&smiles.volatilities(sums)).levelled)
        };
        let by_values: Vec<Vec<f64>> = fine.chunks(fine.len() / BATCHES).map(of_batch).collect();
        let by_slopes: Vec<Vec<f64>> =
            self.by_group.iter().map(|columns| step(columns, &self.misses)).collect();
        let sizes: Vec<usize> = smiles.0.iter().map(|expiry| expiry.quotes.len()).collect();
        let by_expiry = Uncertainty::new(
            &columns,
            &regress::least_squares(&columns, &self.misses).ok()?,
            &sizes,
        )?;

        Some(std::array::from_fn(|index| {
            // Time scales and deviations get their intervals in logarithms.
            let is_positive = index % 3 < 2;
            let scaled = |point: &[f64]| {
                if is_positive { parameters(point)[index].ln() } else { parameters(point)[index] }
            };
            let slopes = optimize::gradient(scaled, maximum.point());
            let shift = |steps: &[f64]| {
                free.iter().zip(steps).map(|(index, step)| slopes[*index] * step).sum::<f64>()
            };
            let spread = |steps: &[Vec<f64>]| {
                Estimate::of_mean(&steps.iter().map(|step| shift(step)).collect::<Vec<_>>())
            };
            let parts = [by_expiry.of(shift), spread(&by_values), spread(&by_slopes)];
            let (value, error) = (
                scaled(maximum.point()),
                parts.iter().map(Estimate::std_error).fold(0.0, f64::hypot),
            );
            // Satterthwaite's rule: Student's quantile exceeds the normal one by about one over the degrees of freedom.
            let excess = |part: &Estimate| {
                (part.high() - part.value() - Z_95 * part.std_error())
                    * (part.std_error() / error).powi(3)
            };
            let reach = Z_95 * error + parts.iter().map(excess).sum::<f64>();
            let estimate = if is_positive {
                // An interval may be of no use, but its ends must be numbers.
                let (value, factor) = (value.exp(), reach.min(50.0).exp());
                Estimate::with_interval(value, value * error, value / factor, value * factor)
            } else {
                Estimate::with_interval(
                    value,
                    error,
                    (value - reach).max(-1.0),
                    (value + reach).min(1.0),
                )
            };
            (error > 0.0 && estimate.is_finite()).then_some(estimate)
        }))
    }
}
