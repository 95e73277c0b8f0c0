//! What the fit of the two-factor model minimises, and the coordinates in which it does.

use std::sync::LazyLock;

use ndarray::{Array1, Array2};
use volnum::likelihood::{Derivatives, Likelihood, Maximum, Search};
use volnum::stats;

use super::errors::Slopes;
use super::smiles::{Expiry, Misses, Smiles};
use super::{TwoFactorModel, factor};

/// A coarse step and a fine one, as shares of the time in which volatility changes.
const COARSE: f64 = 0.7;
pub(crate) const FINE: f64 = 0.25;
/// The groups of coarse paths whose spread gives the error of the slopes.
const GROUPS: usize = 8;
/// The most steps of a fine path, however fast the factor is.
const MOST_STEPS: f64 = 6000.0;

/// The point that is searched for. It has the logarithms of both time scales in days, of the fast `ν`, and
/// of the slow `ν` over the root of its time scale in hundreds of days, which short expiries fix even where
/// they fix neither alone. Then come the two correlations as a radius and an angle.
type Point = [f64];

/// The days, the `ν` and the `ρ` of the fast factor and of the slow one.
pub(super) fn parameters(point: &Point) -> [f64; 6] {
    let slow_days = point[1].exp();
    let slow_nu = point[3].exp() * (slow_days / 100.0).sqrt();
    [
        point[0].exp(),
        point[2].exp(),
        point[4] * point[5].cos(),
        slow_days,
        slow_nu,
        point[4] * point[5].sin(),
    ]
}

pub(super) static BOUNDS: LazyLock<Vec<[f64; 2]>> = LazyLock::new(|| {
    let positive = [[1.0, 45.0], [45.0, 3650.0], [0.01, 1.5], [0.01, 2.0]];
    positive
        .map(|range| range.map(f64::ln))
        .into_iter()
        .chain([[-0.99, 0.99], [-7.0, 7.0]])
        .collect()
});

/// Minus half the sum of squared misses on the coarse paths.
pub(super) struct Objective<'a> {
    smiles: &'a Smiles,
    seed: u64,
    bundles: usize,
    /// The total variance up to each expiry.
    totals: Vec<f64>,
    counts: Vec<usize>,
    /// The fine paths' volatility less the coarse ones', at each node. It is empty at first.
    offsets: Vec<f64>,
    /// The sum of squares that counts as one, which is that of a typical expiry.
    unit: f64,
    /// Those of the search's last step.
    pub slopes: Option<Slopes>,
}

impl<'a> Objective<'a> {
    pub fn new(smiles: &'a Smiles, seed: u64) -> Self {
        let totals = smiles
            .0
            .iter()
            .map(|expiry| 1.2 * expiry.at_the_money().powi(2) * expiry.years)
            .collect();
        Self {
            smiles,
            seed,
            bundles: 0,
            totals,
            counts: Vec::new(),
            offsets: Vec::new(),
            unit: 1.0,
            slopes: None,
        }
    }

    pub fn model(&self, point: &Point) -> TwoFactorModel {
        let [fast_days, fast_nu, fast_rho, slow_days, slow_nu, slow_rho] = parameters(point);
        let (mut start, mut reached) = (0.0, 0.0);
        let piece = |(expiry, total): (&Expiry, &f64)| {
            // Where the quotes ask for a negative forward variance, it is kept just above zero.
            let variance =
                ((total - reached) / (expiry.years - start)).max(0.01 * total / expiry.years);
            (start, reached) = (expiry.years, reached + variance * (expiry.years - start));
            (expiry.years, variance)
        };
        let curve = self.smiles.0.iter().zip(&self.totals).map(piece).collect();
        TwoFactorModel {
            factors: [factor(fast_days, fast_nu, fast_rho), factor(slow_days, slow_nu, slow_rho)],
            curve,
        }
    }

    fn counts(&self, model: &TwoFactorModel, share: f64) -> Vec<usize> {
        let horizon = self.smiles.horizon();
        model.counts(horizon, model.longest_step(share).max(share / FINE * horizon / MOST_STEPS))
    }

    pub fn regrid(&mut self, point: &Point, bundles: usize) {
        (self.counts, self.bundles) = (self.counts(&self.model(point), COARSE), bundles);
    }

    pub fn fine(&self, point: &Point, seed: u64, bundles: usize) -> Vec<Vec<f64>> {
        let model = self.model(point);
        self.smiles.simulate(&model, &self.counts(&model, FINE), seed, bundles)
    }

    fn coarse(&self, point: &Point) -> Vec<Vec<f64>> {
        self.smiles.simulate(&self.model(point), &self.counts, self.seed, self.bundles)
    }

    pub fn correct(&mut self, point: &Point, fine: &[Vec<f64>]) {
        let [fine, coarse] = [fine, &self.coarse(point)].map(|sums| self.smiles.volatilities(sums));
        self.offsets = fine.iter().zip(coarse).map(|(fine, coarse)| fine - coarse).collect();
    }

    fn corrected(&self, coarse: &[Vec<f64>]) -> Misses {
        let mut volatilities = self.smiles.volatilities(coarse);
        volatilities
            .iter_mut()
            .zip(&self.offsets)
            .for_each(|(volatility, offset)| *volatility += offset);
        self.smiles.misses(&volatilities)
    }

    fn misses(&self, point: &Point) -> Misses {
        self.corrected(&self.coarse(point))
    }

    /// One round: climbs from the best of `starts`, and moves the levels to those that suit the result.
    pub fn search(&mut self, starts: &[Vec<f64>], reach: f64) -> Option<Maximum> {
        let misses = self.misses(&starts[0]).levelled;
        self.unit = stats::dot(&misses, &misses).max(1e-8 * misses.len() as f64)
            / self.smiles.0.len() as f64;
        let mut bounds = BOUNDS.clone();
        // The fast factor's time scale and size set the step.
        for index in [0, 2] {
            let ([low, high], start) = (bounds[index], starts[0][index]);
            bounds[index] = [low.max(start - reach), high.min(start + 2.0 * reach)];
        }
        let search = Search::within(bounds)
            .longest_step(0.6)
            .tolerance(9e-3)
            .smallest_gain(2e-3)
            .max_iterations(12);
        let maximum =
            search.maximize(self, &starts.iter().map(Vec::as_slice).collect::<Vec<_>>())?;
        self.relevel(&self.misses(maximum.point()));
        Some(maximum)
    }

    fn relevel(&mut self, misses: &Misses) {
        let model = self.model(&[0.0; 6]);
        for ((total, expiry), change) in
            self.totals.iter_mut().zip(&self.smiles.0).zip(&misses.changes)
        {
            *total = model.total_variance(expiry.years) * (1.0 + change.clamp(-0.5, 1.0)).powi(2);
        }
    }

    /// The misses at `point`, and how the model's volatilities change there with each coordinate.
    fn linearised(&self, point: &Point) -> Slopes {
        const STEP: f64 = 1e-4;
        // The misses on all the paths, and then on each group of them.
        let misses = |point: &Point| {
            let sums = self.coarse(point);
            let groups = sums.chunks(sums.len().div_ceil(GROUPS));
            [&sums[..]]
                .into_iter()
                .chain(groups)
                .map(|sums| self.corrected(sums).levelled)
                .collect::<Vec<_>>()
        };
        let mut centre = misses(point);
        let mut columns = vec![Vec::new(); centre.len()];
        for index in 0..point.len() {
            let mut moved = point.to_vec();
            moved[index] += STEP;
            for ((columns, centre), moved) in columns.iter_mut().zip(&centre).zip(misses(&moved)) {
                columns.push(
                    centre.iter().zip(moved).map(|(miss, moved)| (miss - moved) / STEP).collect(),
                );
            }
        }
        Slopes { misses: centre.swap_remove(0), columns: columns.remove(0), by_group: columns }
    }
}

impl Likelihood for Objective<'_> {
    fn evaluate(&mut self, point: &[f64]) -> (f64, Option<Array1<f64>>) {
        let misses = self.misses(point).levelled;
        (-0.5 * stats::dot(&misses, &misses) / self.unit, None)
    }

    fn derivatives(&mut self, point: &[f64]) -> Derivatives {
        let slopes = self.linearised(point);
        let Slopes { misses, columns, .. } = &*self.slopes.insert(slopes);
        let gradient =
            columns.iter().map(|column| stats::dot(column, misses) / self.unit).collect();
        // The ridge keeps a coordinate that has next to no effect from taking the whole of a step.
        let product = |(i, j): (usize, usize)| {
            stats::dot(&columns[i], &columns[j]) / self.unit + 0.1 * f64::from(i == j)
        };
        Derivatives::new(gradient, Array2::from_shape_fn((6, 6), product))
    }
}
