//! Fits the two-factor model to a chain, by least squares on simulated volatilities.
//!
//! The search runs on a few coarse paths that keep their random numbers, so its objective is smooth. Their
//! error is measured against many fine paths at the start of each round, and taken off. The curve of
//! forward variance is not searched for: each expiry's level has a closed form.

use std::sync::LazyLock;

use ndarray::{Array1, Array2};
use volnum::likelihood::{Derivatives, Likelihood, Maximum, Search};
use volnum::{derive_seed, stats};

use super::errors::Slopes;
use super::result::Fit;
use super::smiles::{Expiry, Misses, Smiles};
use super::{TwoFactorFit, TwoFactorModel, factor};
use crate::{Calendar, Day, Error, ImpliedChain, error};

/// A coarse step and a fine one, as shares of the time in which volatility changes.
const COARSE: f64 = 0.7;
pub(crate) const FINE: f64 = 0.25;
/// The bundles of 256 paths in each stage, coarse and fine, and how far one round may move a coordinate. A
/// round's steps suit only the time scale that it starts from. A stage ends when a round stops short of that.
const STAGES: [(usize, usize, f64); 3] = [(4, 0, 0.7), (16, 96, 0.5), (96, 384, 0.5)];
const MOST_ROUNDS: usize = 5;
/// The bundles on which the fit is scored.
const SCORED: usize = 384;
/// The groups of coarse paths whose spread gives the error of the slopes.
const GROUPS: usize = 8;
/// The most steps of a fine path, however fast the factor is.
const MOST_STEPS: f64 = 6000.0;
const FEWEST_EXPIRIES: usize = 4;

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

static BOUNDS: LazyLock<Vec<[f64; 2]>> = LazyLock::new(|| {
    let positive = [[1.0, 45.0], [45.0, 3650.0], [0.01, 1.5], [0.01, 2.0]];
    positive
        .map(|range| range.map(f64::ln))
        .into_iter()
        .chain([[-0.99, 0.99], [-7.0, 7.0]])
        .collect()
});

/// Fits a [`TwoFactorModel`] to the `ok` quotes of a chain. It takes a few seconds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TwoFactorFitter {
    seed: u64,
    calendar: Calendar,
}

impl TwoFactorFitter {
    /// Sets the seed of the paths (default 0).
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets when options settle, for [`Day::years`].
    pub fn calendar(self, calendar: Calendar) -> Self {
        Self { calendar, ..self }
    }

    /// Fits one chain. The fast time scale is sought from 1 to 45 days, and the slow one from 45 days to ten
    /// years.
    ///
    /// # Errors
    /// [`Error::ShortTermStructure`] for under four expiries, [`Error::TooFewQuotes`] for under 20 quotes,
    /// [`Error::InvalidSetting`] for an expiry beyond 30 years, and [`Error::NoSolution`] if the simulated
    /// prices imply no volatility.
    pub fn fit(&self, chain: &ImpliedChain) -> Result<TwoFactorFit, Error> {
        const FAILED: Error = Error::NoSolution("the model's simulated prices imply no volatility");
        let places = chain.used_by_expiry();
        let day = Day::of(chain, &places, &self.calendar, 20)?;
        if places.len() < FEWEST_EXPIRIES {
            return Err(Error::ShortTermStructure { found: places.len(), needed: FEWEST_EXPIRIES });
        }
        let smiles = Smiles(places.iter().map(|places| Expiry::new(chain, places)).collect());
        error::require(
            smiles.horizon() <= 30.0,
            "an expiry",
            smiles.horizon(),
            "at most 30 years",
        )?;
        let start = |rho: f64| [7_f64.ln(), 120_f64.ln(), 0.5_f64.ln(), 0.5_f64.ln(), rho, 0.8];
        let mut objective = Objective::new(&smiles, derive_seed(self.seed, "search"));
        let (mut starts, mut found) =
            ([-0.7, -0.2, 0.4].map(|rho| start(rho).to_vec()).to_vec(), None);
        let mut fine = Vec::new();
        for (coarse_bundles, fine_bundles, reach) in STAGES {
            for _ in 0..MOST_ROUNDS {
                objective.regrid(&starts[0], coarse_bundles);
                if fine_bundles > 0 {
                    fine = objective.fine(&starts[0], self.seed, fine_bundles);
                    objective.correct(&starts[0], &fine);
                }
                let maximum = objective.search(&starts, reach).ok_or(FAILED)?;
                let is_held = |index: usize| {
                    maximum.at_bound(index) && !BOUNDS[index].contains(&maximum.point()[index])
                };
                let has_arrived = !(0..6).any(is_held);
                (starts, found) = (vec![maximum.point().to_vec()], Some((maximum, has_arrived)));
                if has_arrived {
                    break;
                }
            }
        }
        let (maximum, has_arrived) = found.ok_or(FAILED)?;
        // The error is measured on paths that the search has not seen.
        let fresh = objective.fine(maximum.point(), derive_seed(self.seed, "score"), SCORED);
        let misses = smiles.misses(&smiles.volatilities(&fresh)).plain;
        let rmse =
            Some(stats::root_mean_square(&misses)).filter(|rmse| rmse.is_finite()).ok_or(FAILED)?;
        let fit = Fit {
            values: parameters(maximum.point()),
            estimates: objective
                .slopes
                .as_ref()
                .and_then(|slopes| slopes.estimates(&smiles, &maximum, &fine))
                .unwrap_or_default(),
            curve: objective.model(maximum.point()).curve,
            rmse,
            used: misses.len(),
            converged: has_arrived && maximum.converged(),
            at_bound: (0..6).any(|index| maximum.at_bound(index)),
        };
        Ok(TwoFactorFit { day, fit, residuals: misses })
    }
}

/// Minus half the sum of squared misses on the coarse paths.
struct Objective<'a> {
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
    slopes: Option<Slopes>,
}

impl<'a> Objective<'a> {
    fn new(smiles: &'a Smiles, seed: u64) -> Self {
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

    fn model(&self, point: &Point) -> TwoFactorModel {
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

    fn regrid(&mut self, point: &Point, bundles: usize) {
        (self.counts, self.bundles) = (self.counts(&self.model(point), COARSE), bundles);
    }

    fn fine(&self, point: &Point, seed: u64, bundles: usize) -> Vec<Vec<f64>> {
        let model = self.model(point);
        self.smiles.simulate(&model, &self.counts(&model, FINE), seed, bundles)
    }

    fn coarse(&self, point: &Point) -> Vec<Vec<f64>> {
        self.smiles.simulate(&self.model(point), &self.counts, self.seed, self.bundles)
    }

    fn correct(&mut self, point: &Point, fine: &[Vec<f64>]) {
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
    fn search(&mut self, starts: &[Vec<f64>], reach: f64) -> Option<Maximum> {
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
