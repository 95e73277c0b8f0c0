//! Intervals for a forecast of variance, from simulated paths.

use rand::RngExt;
use volnum::Estimate;

use super::process::GarchProcess;
use crate::Error;

/// `expected` with the spread of the variance over simulated paths, which follow each of `starts`
/// (a process, and tomorrow's variance) in turn and reuse the shocks that `fitted` finds in the
/// returns.
pub(super) fn simulated_intervals(
    fitted: GarchProcess,
    starts: &[(GarchProcess, f64)],
    returns: &[f64],
    expected: &[f64],
    seed: u64,
) -> Result<Vec<Estimate>, Error> {
    const PATHS: usize = 4000;
    let shock = |(r, variance): (&f64, f64)| (r - fitted.mu) / variance.sqrt();
    let shocks: Vec<f64> = returns.iter().zip(fitted.variances(returns)?).map(shock).collect();
    let paths = volnum::replicate(seed, PATHS, |index, stream| {
        let (process, mut variance) = starts[index % starts.len()];
        let day = |_| {
            let deviation = variance.sqrt() * shocks[stream.random_range(0..shocks.len())];
            let next = process.next(variance, deviation).clamp(1e-150, 1e150);
            std::mem::replace(&mut variance, next)
        };
        expected.iter().map(day).collect::<Vec<f64>>()
    });
    let interval = |(step, value): (usize, &f64)| {
        Estimate::from_draws(*value, &paths.iter().map(|path| path[step]).collect::<Vec<_>>())
    };
    Ok(expected.iter().enumerate().map(interval).collect())
}
