//! Correlations as a mix of three time scales and the identity.

use ndarray::Array2;

use crate::cholesky::{Cholesky, Padded};
use crate::days::pick;
use crate::model::{approach, decay};
use crate::products::Products;
use crate::search::DailyTerms;

/// The weights of the identity and of the fast and the medium correlations, where the slow have 1.
pub(crate) type Mix = [f64; 3];

pub(crate) const USUAL_MIX: Mix = [0.05, 0.1, 0.3];
/// The identity keeps every matrix positive definite.
const BOUNDS: [[f64; 2]; 3] = [[1e-6, 50.0], [0.0, 50.0], [0.0, 50.0]];

pub(super) fn decays() -> [f64; 3] {
    [10.0, 60.0, 500.0].map(decay)
}

/// The shares of the fast, the medium and the slow correlations. The identity has the rest.
fn shares(mix: &[f64]) -> [f64; 3] {
    [mix[1], mix[2], 1.0].map(|weight| weight / (1.0 + mix.iter().sum::<f64>()))
}

/// The shares in the mean correlation over `horizon` days. Each day's forecast stands in for its
/// products, so the faster scales drift toward the slow one.
fn shares_over(mix: &Mix, horizon: usize) -> [f64; 3] {
    let (shares, decays) = (shares(mix), decays());
    let total: f64 = shares.iter().sum();
    let (mut scales, mut mean) = ([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], [0.0; 3]);
    for _ in 0..horizon {
        for k in 0..3 {
            let day: f64 = scales.iter().zip(shares).map(|(scale, share)| share * scale[k]).sum();
            scales
                .iter_mut()
                .zip(decays)
                .for_each(|(scale, decay)| approach(&mut scale[k], day / total, decay));
            mean[k] += day / horizon as f64;
        }
    }
    mean
}

/// The mean correlation of `assets` over `horizon` days, in an upper triangle.
pub(super) fn forecast(
    products: &Products,
    mix: &Mix,
    assets: &[usize],
    horizon: usize,
) -> Array2<f64> {
    let mut matrix = Array2::eye(assets.len());
    for (sum, share) in products.sums.iter().zip(shares_over(mix, horizon)) {
        sum.add_correlations(assets, share, &mut matrix);
    }
    matrix
}

/// A past day: the three correlations as they stood, and the standardised returns that followed.
pub(super) struct Trial {
    scales: [Padded; 3],
    shocks: Vec<f64>,
}

impl Trial {
    pub(super) fn new(products: &Products, assets: &[usize], shocks: &[f64]) -> Self {
        let scales = [0, 1, 2].map(|k| Padded::new(&products.sums[k].correlations(assets, 0.0)));
        Self { scales, shocks: pick(shocks, assets) }
    }

    fn log_likelihood(&self, shares: [f64; 3]) -> f64 {
        Cholesky::of_mix(&self.scales, shares)
            .map_or(f64::NAN, |factor| factor.log_likelihood(&self.shocks))
    }
}

/// The days on which to try a mix: evenly spread over the later history, and fewer for more assets,
/// since each then costs more and tells more. A longer history keeps most of them, so that a fit
/// that is renewed starts near its end.
pub(super) fn trial_days(days: usize, assets: usize) -> Vec<usize> {
    let span = (days * 3 / 4).min(2048);
    let most = (300_000_000 / assets.pow(3)).clamp(16, 512);
    let step = span.div_ceil(most).next_power_of_two();
    (days - span..days).filter(|day| day.is_multiple_of(step)).collect()
}

/// The mix under which the `trials` are most likely, and whether the search converged.
pub(super) fn fit(trials: &[Trial], start: &Mix) -> (Mix, bool) {
    // The search is over the weights' roots, on which the likelihood is nearer to a parabola. They are
    // expected within a half of the usual ones, which settles a mix that the days say little about.
    let mut likelihood = DailyTerms::new(|roots: &[f64]| {
        let shares = shares(&roots.iter().map(|root| root * root).collect::<Vec<_>>());
        let distance: f64 =
            roots.iter().zip(USUAL_MIX).map(|(x, usual)| (x - usual.sqrt()).powi(2)).sum();
        let prior = -2.0 * distance / trials.len() as f64;
        trials.iter().map(|trial| trial.log_likelihood(shares) + prior).collect()
    });
    match likelihood.maximize(&BOUNDS.map(|ends| ends.map(f64::sqrt)), &[&start.map(f64::sqrt)]) {
        Some(maximum) => (std::array::from_fn(|k| maximum.point()[k].powi(2)), maximum.converged()),
        None => (*start, false),
    }
}
