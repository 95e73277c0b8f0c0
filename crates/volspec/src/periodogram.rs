//! The periodogram of log volatility, in bands, without the patterns of the day and the week.

use std::ops::Range;

use volnum::fft::{self, RealFft};
use volnum::stats;

use crate::bands::Bands;
use crate::blocks::Blocks;

/// The day's pattern changes over the months, as when two countries move their clocks on different
/// dates. That leaves power within this many cycles a day of its harmonics, which is not fitted.
const DRIFT: f64 = 0.03;

/// The share of the power at each frequency, from 0 up to one cycle a day, that is left once each
/// kind of day has lost its own means. Holidays spread the loss around the week's harmonics.
fn kept_shares(kinds: &[Vec<usize>], days: usize) -> Vec<f64> {
    let (mut fft, mut shares) = (RealFft::new(days), vec![1.0; days]);
    for members in kinds {
        let mut marks = vec![0.0; days];
        members.iter().for_each(|day| marks[*day] = 1.0);
        let waves = fft.forward(marks);
        for (k, share) in shares.iter_mut().enumerate() {
            let wave = &waves[k.min(days - k)];
            *share -= stats::dot(wave, wave) / (members.len() * days) as f64;
        }
    }
    shares
}

/// The periodogram in bands about 6% wide, and their middle frequencies in cycles a day. `blocks`
/// has been centred by these `kinds` of day.
pub(crate) fn periodogram(blocks: &Blocks, kinds: &[Vec<usize>]) -> (Vec<f64>, Bands) {
    let series = &blocks.log_volatility;
    let (length, used) = (series.len(), blocks.used() as f64);
    let (days, end) = (length / blocks.per_day, length.div_ceil(2));
    let shares = kept_shares(kinds, days);
    let kept = |k: usize| shares[k % days];
    let drifts =
        |k: usize| 2 * k > days && ((k % days).min(days - k % days) as f64) < DRIFT * days as f64;
    let members = |range: &Range<usize>| range.clone().filter(|k| kept(*k) > 0.5 && !drifts(*k));
    let ranges: Vec<Range<usize>> = std::iter::successors(Some(1), |k| Some(k + 1 + k / 16))
        .take_while(|k| *k < end)
        .map(|k| k..(k + 1 + k / 16).min(end))
        .filter(|range| members(range).next().is_some())
        .collect();
    let bins: Vec<Vec<(usize, f64)>> =
        ranges.iter().map(|range| members(range).map(|k| (k, kept(k))).collect()).collect();
    let sizes: Vec<f64> = bins.iter().map(|bins| bins.iter().map(|bin| bin.1).sum()).collect();
    let average = |value: &dyn Fn(usize) -> f64| -> Vec<f64> {
        let sum =
            |bins: &[(usize, f64)]| bins.iter().map(|(k, share)| share * value(*k)).sum::<f64>();
        bins.iter().zip(&sizes).map(|(bins, size)| sum(bins) / size).collect()
    };

    let mut fft = RealFft::new(length);
    let transform = fft.forward(series.iter().map(|y| if y.is_nan() { 0.0 } else { *y }));
    let power = average(&|k| stats::dot(&transform[k], &transform[k]) / (used * kept(k)));
    let mask: Vec<f64> = series.iter().map(|y| f64::from(!y.is_nan())).collect();
    let pairs = fft::lagged_products(&mask, length - 1);
    let expected = |covariance: &[f64]| {
        // The series has lost its mean, so its covariance loses the variance of that mean.
        let of_mean = (2.0 * stats::dot(covariance, &pairs) - covariance[0] * used) / (used * used);
        let by_lag = covariance.iter().chain(std::iter::repeat(&0.0)).zip(&pairs);
        let transform = fft.forward(by_lag.map(|(c, pairs)| (c - of_mean) * pairs / used));
        average(&|k| (2.0 * transform[k][0] - (covariance[0] - of_mean)).max(1e-12))
    };
    // Gaps tie neighbouring frequencies together, so together they hold less information.
    let counts = sizes.iter().map(|size| size * used / length as f64).collect();
    (average(&|k| k as f64 / days as f64), Bands::new(power, counts, length, expected))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::blocks;

    #[test]
    fn white_noise_expects_its_variance_in_every_band() {
        let variances: Vec<f64> = (0..101).map(|t| f64::from(1 + t * t % 13)).collect();
        let mut blocks = Blocks::of_variances(&variances, 1, blocks::FLAT);
        let kinds = [(0..101).collect()];
        blocks.centre(&kinds);
        let (frequencies, bands) = periodogram(&blocks, &kinds);
        let noise = bands.noise_alone();
        assert!((noise.noise() / stats::variance(&blocks.log_volatility) - 1.0).abs() < 1e-10);
        assert!(
            bands.model(&noise).iter().all(|power| (power / noise.noise() - 1.0).abs() < 1e-10)
        );
        assert_eq!(frequencies[..2], [1.0 / 101.0, 2.0 / 101.0]);
    }

    #[test]
    fn whole_weeks_lose_their_harmonics_and_nothing_else() {
        let kinds: Vec<Vec<usize>> = (0..5).map(|first| (first..20).step_by(5).collect()).collect();
        for (k, share) in kept_shares(&kinds, 20).into_iter().enumerate() {
            assert!((share - f64::from(k % 4 != 0)).abs() < 1e-12, "{k}: {share}");
        }
    }
}
