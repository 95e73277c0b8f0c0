//! Fits the two-factor model to a chain, by least squares on simulated volatilities.
//!
//! The search runs on a few coarse paths that keep their random numbers, so its objective is smooth. Their
//! error is measured against many fine paths at the start of each round, and taken off. The curve of
//! forward variance is not searched for: each expiry's level has a closed form.

use volnum::{derive_seed, stats};

use super::TwoFactorFit;
use super::objective::{BOUNDS, Objective, parameters};
use super::result::Fit;
use super::smiles::{Expiry, Smiles};
use crate::{Calendar, Day, Error, ImpliedChain, error};

/// The bundles of 256 paths in each stage, coarse and fine, and how far one round may move a coordinate. A
/// round's steps suit only the time scale that it starts from. A stage ends when a round stops short of that.
const STAGES: [(usize, usize, f64); 3] = [(4, 0, 0.7), (16, 96, 0.5), (96, 384, 0.5)];
const MOST_ROUNDS: usize = 5;
/// The bundles on which the fit is scored.
const SCORED: usize = 384;
const FEWEST_EXPIRIES: usize = 4;
/// The shortest expiry that guides the fit, in years. It lets through two days, whatever the time of day.
const SHORTEST_GUIDE: f64 = 1.7 / 365.0;

/// Fits a [`TwoFactorModel`](super::TwoFactorModel) to the `ok` quotes of a chain. It takes a few seconds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TwoFactorFitter {
    seed: u64,
    calendar: Calendar,
    used_only: bool,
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

    /// Leaves out the quotes that the chain's filter found too short. By default, those of two days or more
    /// guide the fit with a quarter of the weight, since little else tells the fast time scale.
    pub fn used_only(self, used_only: bool) -> Self {
        Self { used_only, ..self }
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
        let places = chain.used_down_to(if self.used_only { f64::MAX } else { SHORTEST_GUIDE });
        let day = Day::of(chain, &places, &self.calendar, 20)?;
        if places.len() < FEWEST_EXPIRIES {
            return Err(Error::ShortTermStructure { found: places.len(), needed: FEWEST_EXPIRIES });
        } else if chain.used().next().is_none() {
            return Err(Error::TooFewQuotes { found: 0, needed: 1 });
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
        let misses = smiles.misses(&smiles.volatilities(&fresh)).used;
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
