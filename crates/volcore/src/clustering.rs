//! Statistics of how the sizes of returns cluster, and of how they follow the returns' signs.
//!
//! None depends on the unit of the returns, which should have a mean of zero and no intraday pattern.

use volnum::stats;

use crate::error::Error;
use crate::filters::{check_window, window_means};

/// The lengths of window over which [`moments`] follows volatility.
const SCALES: usize = 7;
/// The most that one return counts for, in mean sizes: four deviations of a normal law.
const CAP: f64 = 5.0;
/// The fewest blocks from which [`moments`] can be measured.
pub const FEWEST_BLOCKS: usize = 48;

/// The logarithm of the root mean square of each whole block of `block` returns, which is at least 1.
pub fn log_volatility(returns: &[f64], block: usize) -> Vec<f64> {
    returns.chunks_exact(block.max(1)).map(|block| stats::root_mean_square(block).ln()).collect()
}

/// The leverage effect: the correlation of the sum of `window` returns with the mean size of the next
/// `window`, over every starting point. It is negative where volatility rises after a fall.
///
/// # Errors
/// If `window` is 0, a return is not finite, or there are fewer than three windows of them.
pub fn leverage(returns: &[f64], window: usize) -> Result<f64, Error> {
    check_window("the leverage effect", returns, window.saturating_mul(3))?;
    let sizes: Vec<f64> = returns.iter().map(|r| r.abs()).collect();
    let before = window_means(&returns[..returns.len() - window], window);
    Ok(stats::correlation(&before, &window_means(&sizes[window..], window)))
}

/// Moments to which a model of volatility can be fitted by simulation. No single return can move
/// any of them far. In order, they tell of:
///
/// - the shocks' tails: the mean logarithm of a block's root mean square over its mean size;
/// - the returns' tails: the logarithm of their mean square in units of their mean size, with each
///   capped at five such units;
/// - leverage: how a return's sign goes with the change in `√|r|` across it, over 1, 4 and 12 blocks;
/// - each time scale: the logarithm of the mean of `((b − a) / (b + a))²`, where `a` and `b` are the
///   mean volatilities of neighbouring windows, for up to seven lengths of window from one block to
///   a sixth of the series. A difference of logarithms would hang on the few blocks that barely move.
///
/// # Errors
/// If `block` is 0, a return is not finite, or there are fewer than 48 blocks.
pub fn moments(returns: &[f64], block: usize) -> Result<Vec<f64>, Error> {
    check_window("the moments of volatility", returns, block.saturating_mul(FEWEST_BLOCKS))?;
    let volatility: Vec<f64> = returns.chunks_exact(block).map(stats::root_mean_square).collect();
    let sizes: Vec<f64> = returns.iter().map(|r| r.abs()).collect();
    let roots: Vec<f64> = sizes.iter().map(|size| size.sqrt()).collect();
    let blocks = sizes.chunks_exact(block).zip(&volatility);
    let ratios: Vec<f64> = blocks.map(|(sizes, root)| (root / stats::mean(sizes)).ln()).collect();
    let unit = stats::mean(&sizes);
    let capped: Vec<f64> = sizes.iter().map(|size| (size / unit).min(CAP).powi(2)).collect();

    let mut moments = vec![stats::mean(&ratios), stats::mean(&capped).ln()];
    moments.extend([1, 4, 12].map(|blocks| response(returns, &roots, blocks * block)));
    let scales = stats::log_spaced(1, volatility.len() / 6, SCALES);
    moments.extend(scales.into_iter().map(|scale| mean_square_contrast(&volatility, scale).ln()));
    Ok(moments)
}

/// Clustering that dies out within a block, which [`moments`] would take for fat tails: the
/// correlation of `√|r|` at a lag of 1, less that at a lag of `block`.
///
/// # Errors
/// As [`leverage`].
pub fn within_block(returns: &[f64], block: usize) -> Result<f64, Error> {
    check_window("clustering within a block", returns, block.saturating_mul(3))?;
    let roots: Vec<f64> = returns.iter().map(|r| r.abs().sqrt()).collect();
    let correlation = |lag: usize| stats::correlation(&roots[lag..], &roots[..roots.len() - lag]);
    Ok(correlation(1) - correlation(block))
}

/// The mean product of each return's signed root with the change in the mean of `roots` from the
/// `window` before it to the `window` after it, both against the level around it.
fn response(returns: &[f64], roots: &[f64], window: usize) -> f64 {
    let means = window_means(roots, window);
    let product = |time: usize| {
        let (before, after) = (means[time - window], means[time + 1]);
        let level = before + after;
        roots[time].copysign(returns[time]) * (after - before) / (level * (level + roots[time]))
    };
    let times = window..returns.len() - window;
    times.clone().map(product).sum::<f64>() / times.len() as f64
}

fn mean_square_contrast(values: &[f64], window: usize) -> f64 {
    let means = window_means(values, window);
    let squares = means[window..]
        .iter()
        .zip(&means)
        .map(|(next, mean)| ((next - mean) / (next + mean)).powi(2));
    squares.sum::<f64>() / (means.len() - window) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_that_is_set_by_the_last_return_is_a_leverage_of_minus_one() {
        let next = |(time, last): &(u32, f64)| {
            Some((time + 1, (1.0 - 0.5 * last) * if time % 3 == 0 { -1.0 } else { 1.0 }))
        };
        let path = std::iter::successors(Some((0, 0.3)), next).take(30);
        let returns: Vec<f64> = path.map(|(_, r)| r).collect();
        assert!((leverage(&returns, 1).unwrap() + 1.0).abs() < 1e-12);
        assert!(leverage(&returns, 11).is_err() && leverage(&returns, 0).is_err());
    }

    #[test]
    fn a_steady_rise_in_log_volatility_has_known_moments() {
        // Log volatility rises by 0.1 a block, so windows of s blocks have the contrast tanh(0.05 s).
        let returns: Vec<f64> = (0..96).map(|time| (0.1 * f64::from(time / 2)).exp()).collect();
        let found = moments(&returns, 2).unwrap();
        assert!(found[0].abs() < 1e-12 && found[2..5].iter().all(|response| *response > 0.0));
        assert!((found[5] - 2.0 * 0.05_f64.tanh().ln()).abs() < 1e-9);
        assert!((found[found.len() - 1] - 2.0 * 0.4_f64.tanh().ln()).abs() < 1e-9);
        let falls: Vec<f64> = returns.iter().map(|r| -100.0 * r).collect();
        assert!((moments(&falls, 2).unwrap()[3] + found[3]).abs() < 1e-12);
    }

    #[test]
    fn sizes_that_alternate_have_opposite_correlations_at_lags_one_and_two() {
        assert!((within_block(&[1.0, -4.0].repeat(10), 2).unwrap() + 2.0).abs() < 1e-12);
    }
}
