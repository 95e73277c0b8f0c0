//! The correlation ρ between shocks to the price and to the fast factor.
//!
//! A unit price shock moves a factor `k` blocks later by `ρ ν √(2/τ) cₖ`, with `cₖ` the factor's
//! own correlation. So ρ comes from regressing log volatility on past shocks, summed with each
//! factor's decay. Both sides are whitened first, which makes the regression efficient.

use volnum::{Estimate, regress, stats};

use crate::bands::{Bands, Mixture};
use crate::blocks::Blocks;
use crate::shapes::averaged_covariance;

/// Replaces each column by its standardised prediction errors in the Kalman filter of `mixture`,
/// and drops the rows where the first is missing.
fn whiten(columns: &[Vec<f64>], mixture: &Mixture) -> Vec<Vec<f64>> {
    let (mut variance, mut decay) = ([0.0; 2], [0.0; 2]);
    for (i, [factor_variance, scale]) in mixture.factors().into_iter().enumerate() {
        (variance[i], decay[i]) = (factor_variance, (-scale.recip()).exp());
    }
    let noise = mixture.noise();
    let mut covariance = [[variance[0], 0.0], [0.0, variance[1]]];
    let mut states = vec![[0.0; 2]; columns.len()];
    let mut whitened = vec![Vec::new(); columns.len()];
    for row in 0..columns[0].len() {
        if !columns[0][row].is_nan() {
            let cross_covariance = covariance.map(|[a, b]| a + b);
            let innovation_variance = cross_covariance[0] + cross_covariance[1] + noise;
            for ((state, column), out) in states.iter_mut().zip(columns).zip(&mut whitened) {
                let innovation = column[row] - state[0] - state[1];
                *state = [0, 1]
                    .map(|i| state[i] + cross_covariance[i] * innovation / innovation_variance);
                out.push(innovation / innovation_variance.sqrt());
            }
            covariance = [0, 1].map(|i| {
                [0, 1].map(|j| {
                    covariance[i][j]
                        - cross_covariance[i] * cross_covariance[j] / innovation_variance
                })
            });
        }
        states.iter_mut().for_each(|state| *state = [0, 1].map(|i| state[i] * decay[i]));
        covariance = [0, 1].map(|i| [0, 1].map(|j| covariance[i][j] * decay[i] * decay[j]));
        (0..2).for_each(|i| covariance[i][i] += variance[i] * (1.0 - decay[i] * decay[i]));
    }
    whitened
}

/// ρ of the fast factor, cut to `[−1, 1]`. `None` where the returns have no usable signs.
pub(crate) fn rho(blocks: &Blocks, bands: &Bands, mixture: &Mixture) -> Option<Estimate> {
    let known = |(shock, y): (&f64, &f64)| (!y.is_nan()).then_some(*shock);
    let shocks: Vec<Option<f64>> =
        blocks.shocks.iter().zip(&blocks.log_volatility).map(known).collect();
    let present: Vec<f64> = shocks.iter().flatten().copied().collect();
    if present.is_empty() {
        return None;
    }
    let mean = stats::mean(&present);
    let shocks: Vec<f64> = shocks.iter().map(|shock| shock.map_or(0.0, |x| x - mean)).collect();
    let mut columns = vec![blocks.log_volatility.clone()];
    for [variance, scale] in mixture.factors() {
        let first = (2.0 * variance / scale).sqrt() * averaged_covariance(scale).nth(1)?;
        let decay = (-scale.recip()).exp();
        let response = |level: &mut f64, shock: &f64| {
            Some(std::mem::replace(level, *level * decay + first * shock))
        };
        columns.push(shocks.iter().scan(0.0, response).collect());
    }
    // A shock also moves its own block, by an amount that is not needed.
    columns.extend([vec![1.0; shocks.len()], shocks]);
    let whitened = whiten(&columns, mixture);
    let regressors: Vec<&[f64]> = whitened[1..].iter().map(Vec::as_slice).collect();
    let fit = regress::least_squares_hac(&regressors, &whitened[0], 2 * blocks.per_day).ok()?;
    let slope = fit.estimates()[0];
    let extra = bands.extra_variance_of_rho(mixture, slope.value().clamp(-1.0, 1.0))?;
    let variance = slope.std_error().powi(2);
    let rho = Estimate::new(slope.value(), (variance + extra).max(0.25 * variance).sqrt());
    let [value, low, high] = [rho.value(), rho.low(), rho.high()].map(|x| x.clamp(-1.0, 1.0));
    rho.is_finite().then(|| Estimate::with_interval(value, rho.std_error(), low, high))
}
