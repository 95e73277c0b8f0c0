//! Summaries of a slice.
//!
//! These are building blocks for code that has already checked its input: like `0.0 / 0.0`, they
//! give NaN for a slice that is too short.

/// The sum of `term(xᵢ, yᵢ)` over the shorter length, in eight lanes so that it vectorises.
#[inline]
fn paired_sum(x: &[f64], y: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let length = x.len().min(y.len());
    let ((x_blocks, x_rest), (y_blocks, y_rest)) =
        (x[..length].as_chunks::<8>(), y[..length].as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..8 {
            lanes[lane] += term(a[lane], b[lane]);
        }
    }
    lanes.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(a, b)| term(*a, *b)).sum::<f64>()
}

/// `Σ xᵢ yᵢ` over the shorter of the two lengths.
pub fn dot(x: &[f64], y: &[f64]) -> f64 {
    paired_sum(x, y, |a, b| a * b)
}

/// The arithmetic mean.
pub fn mean(values: &[f64]) -> f64 {
    paired_sum(values, values, |a, _| a) / values.len() as f64
}

/// The root mean square, `√(Σ xᵢ² / n)`.
pub fn root_mean_square(values: &[f64]) -> f64 {
    (dot(values, values) / values.len() as f64).sqrt()
}

/// The mean of each column of a table, `Σᵢ rows[i][j] / n`, as far as the shortest row reaches.
pub fn column_means(rows: &[impl AsRef<[f64]>]) -> Vec<f64> {
    let mut sums = vec![0.0; rows.iter().map(|row| row.as_ref().len()).min().unwrap_or(0)];
    for row in rows {
        sums.iter_mut().zip(row.as_ref()).for_each(|(sum, value)| *sum += value);
    }
    sums.iter().map(|sum| sum / rows.len() as f64).collect()
}

/// The sample covariance, divided by `n − 1`.
pub fn covariance(x: &[f64], y: &[f64]) -> f64 {
    let (x_mean, y_mean) = (mean(x), mean(y));
    paired_sum(x, y, |a, b| (a - x_mean) * (b - y_mean)) / x.len().saturating_sub(1) as f64
}

/// The sample variance, divided by `n − 1`.
pub fn variance(values: &[f64]) -> f64 {
    covariance(values, values)
}

/// The square root of [`variance`].
pub fn std_dev(values: &[f64]) -> f64 {
    variance(values).sqrt()
}

/// Pearson's correlation.
pub fn correlation(x: &[f64], y: &[f64]) -> f64 {
    covariance(x, y) / (std_dev(x) * std_dev(y))
}

/// The quantile of values in ascending order, interpolated between ranks `p (n − 1)`.
pub fn quantile_of_sorted(sorted: &[f64], probability: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
    let rank = probability.clamp(0.0, 1.0) * last as f64;
    let below = rank as usize;
    match rank - below as f64 {
        0.0 => sorted[below],
        _ if sorted[below] == sorted[(below + 1).min(last)] => sorted[below],
        weight => sorted[below] * (1.0 - weight) + sorted[(below + 1).min(last)] * weight,
    }
}

/// Several quantiles from one sort.
pub fn quantiles<const N: usize>(values: &[f64], probabilities: [f64; N]) -> [f64; N] {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    probabilities.map(|probability| quantile_of_sorted(&sorted, probability))
}

/// One quantile; see [`quantile_of_sorted`].
pub fn quantile(values: &[f64], probability: f64) -> f64 {
    quantiles(values, [probability])[0]
}

/// The median.
pub fn median(values: &[f64]) -> f64 {
    quantile(values, 0.5)
}

/// Newey and West's long-run variance, `γ₀ + 2 Σ (1 − k/(lags + 1)) γₖ`: `n` times the variance
/// of the mean of a correlated series.
pub fn long_run_variance(values: &[f64], lags: usize) -> f64 {
    let centre = mean(values);
    let centred: Vec<f64> = values.iter().map(|x| x - centre).collect();
    bartlett_sum(&centred, &centred, lags) / values.len() as f64
}

/// `Σₖ (1 − |k|/(lags + 1)) Σₜ xₜ yₜ₊ₖ` over `|k| ≤ lags`, from running sums in linear time.
pub(crate) fn bartlett_sum(x: &[f64], y: &[f64], lags: usize) -> f64 {
    let width = lags.min(x.len()) + 1;
    let at =
        |values: &[f64], t: Option<usize>| t.and_then(|t| values.get(t).copied()).unwrap_or(0.0);
    let (mut x_window, mut y_window, mut sum) = (0.0, 0.0, 0.0);
    for t in 0..x.len() + width - 1 {
        x_window += at(x, Some(t)) - at(x, t.checked_sub(width));
        y_window += at(y, Some(t)) - at(y, t.checked_sub(width));
        sum += x_window * y_window;
    }
    sum / width as f64
}

/// Andrews's (1991) number of lags for [`long_run_variance`], from the lag-one autocorrelation.
pub fn automatic_lags(values: &[f64]) -> usize {
    if values.len() < 4 {
        return 0;
    }
    let rho = correlation(&values[1..], &values[..values.len() - 1]).clamp(-0.97, 0.97);
    let persistence = (2.0 * rho / (1.0 - rho * rho)).powi(2);
    ((1.1447 * (persistence * values.len() as f64).cbrt()) as usize).min(values.len() / 4)
}

/// About `count` distinct whole numbers from `first` to `last`, evenly spaced in the logarithm.
pub fn log_spaced(first: usize, last: usize, count: usize) -> Vec<usize> {
    let first = first.max(1);
    if last < first {
        return Vec::new();
    }
    let step = (last as f64 / first as f64).ln() / (count.max(2) - 1) as f64;
    let mut points: Vec<usize> =
        (0..count).map(|i| (first as f64 * (step * i as f64).exp()).round() as usize).collect();
    points.dedup();
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_of_the_first_integers_match_their_closed_forms() {
        let values: Vec<f64> = (1..=21).map(f64::from).collect();
        assert_eq!((mean(&values), variance(&values)), (11.0, 21.0 * 22.0 / 12.0));
        assert_eq!(quantiles(&values, [0.0, 0.125, 1.0]), [1.0, 3.5, 21.0]);
        let falling: Vec<f64> = values.iter().map(|x| 3.0 - 2.0 * x).collect();
        assert!((correlation(&values, &falling) + 1.0).abs() < 1e-15);
    }

    #[test]
    fn the_root_mean_square_and_column_means_match_worked_examples() {
        assert_eq!(root_mean_square(&[1.0, -7.0]), 5.0);
        assert_eq!(column_means(&[vec![1.0, 10.0, 99.0], vec![3.0, -4.0]]), [2.0, 3.0]);
    }

    #[test]
    fn the_long_run_variance_equals_the_weighted_sum_of_autocovariances() {
        let values: Vec<f64> = (0..50).map(|t| f64::from(t * t % 17)).collect();
        let centred: Vec<f64> = values.iter().map(|x| x - mean(&values)).collect();
        let gamma = |k: usize| dot(&centred, &centred[k..]) / 50.0;
        let direct = gamma(0) + 2.0 * (0.75 * gamma(1) + 0.5 * gamma(2) + 0.25 * gamma(3));
        assert!((long_run_variance(&values, 3) / direct - 1.0).abs() < 1e-12);
    }

    #[test]
    fn log_spacing_keeps_both_ends_and_repeats_nothing() {
        assert_eq!(log_spaced(1, 1000, 4), [1, 10, 100, 1000]);
        assert_eq!(log_spaced(2, 4, 30), [2, 3, 4]);
    }

    #[test]
    fn the_lags_follow_andrewss_rule() {
        // A cosine's lag-one autocorrelation is the cosine of its step, here ½.
        let wave: Vec<f64> =
            (0..6001).map(|t| (f64::from(t) * std::f64::consts::FRAC_PI_3).cos()).collect();
        // 1.1447 (16/9 × 6001)^(1/3) = 25.2.
        assert_eq!(automatic_lags(&wave), 25);
        let trend: Vec<f64> = (0..40).map(f64::from).collect();
        assert_eq!([3, 4, 40].map(|length| automatic_lags(&trend[..length])), [0, 1, 10]);
    }
}
