//! The error of a mean, when it is not known how long the values remember.

use std::f64::consts::PI;

use crate::{Estimate, Z_95, optimize, special, stats};

/// The slowest cosines of the sample, which hold what it can tell about its own memory.
const COSINES: usize = 48;
/// The time scales of an Ornstein–Uhlenbeck part, as shares of the sample's length.
const TIME_SCALES: [f64; 5] = [1.0 / 64.0, 1.0 / 32.0, 1.0 / 16.0, 1.0 / 8.0, 1.0 / 4.0];
/// The Hurst exponent of a part with long memory.
const HURST: f64 = 0.9;
/// The power of either part at the lowest frequencies, over that of the white noise beside it.
const STRENGTHS: [f64; 5] = [1.0, 4.0, 16.0, 64.0, 1024.0];
/// The prior weights of no such part, of the first kind and of the second. They were set so that
/// the interval covers about 97% without memory, and over 90% with a time scale of a twelfth of
/// the sample.
const PRIOR: [f64; 3] = [0.75, 0.175, 0.075];

/// The variance of the mean, and then of each cosine's coefficient, in proportion.
type Shape = [f64; COSINES + 1];

fn ornstein_uhlenbeck(scale: f64) -> Shape {
    let left = (-scale.recip()).exp();
    std::array::from_fn(|k| {
        let lorentzian = (1.0 + (PI * k as f64 * scale).powi(2)).recip();
        let edges = scale * (1.0 - (-1.0_f64).powi(k as i32) * left) * lorentzian * lorentzian;
        lorentzian - if k == 0 { edges } else { 2.0 * edges }
    })
}

fn long_memory() -> Shape {
    let density = (PI * HURST).sin() * special::ln_gamma(2.0 * HURST + 1.0).exp();
    std::array::from_fn(|k| match k {
        0 => PI.powf(2.0 * HURST - 1.0) / density,
        _ => (k as f64).powf(1.0 - 2.0 * HURST),
    })
}

/// Each spectrum that the values may have, with its prior weight.
fn spectra() -> impl Iterator<Item = (f64, Shape)> {
    let short =
        TIME_SCALES.map(|scale| (PRIOR[1] / TIME_SCALES.len() as f64, ornstein_uhlenbeck(scale)));
    let with_noise = |(weight, part): (f64, Shape)| {
        STRENGTHS.map(|strength| {
            (weight / STRENGTHS.len() as f64, part.map(|power| 1.0 + strength * power))
        })
    };
    let parts = short.into_iter().chain([(PRIOR[2], long_memory())]);
    parts.flat_map(with_noise).chain([(PRIOR[0], [1.0; COSINES + 1])])
}

/// The mean of a time series, with an interval for the long-run level about which it moves.
///
/// The slowest cosines of the sample weigh some spectra against each other: white noise alone,
/// with a slowly reverting part, or with long memory (in the manner of Müller and Watson, 2016).
/// The interval is the central 95% of the mixture of their Student laws, and the standard error is
/// that of a normal interval as wide. It needs two values.
pub fn long_run_mean(values: &[f64]) -> Estimate {
    let (count, mean) = (values.len() as f64, stats::mean(values));
    if values.len() < 2 {
        return Estimate::new(mean, f64::NAN);
    }
    let mut sums = vec![0.0; COSINES.min(values.len() - 1)];
    for (index, value) in values.iter().enumerate() {
        let slowest = (PI * (index as f64 + 0.5) / count).cos();
        let (mut previous, mut cosine) = (1.0, slowest);
        for sum in &mut sums {
            *sum += cosine * (value - mean);
            (previous, cosine) = (cosine, 2.0 * slowest * cosine - previous);
        }
    }
    let dof = sums.len() as f64;
    let size = (stats::dot(&sums, &sums) / dof).sqrt();
    if !(size > 0.0 && size.is_finite()) {
        return Estimate::new(mean, size);
    }
    // The posterior weight of each spectrum, and the scale of its Student law in units of `size`.
    let posterior = |(prior, shape): (f64, Shape)| {
        let pairs = || sums.iter().zip(&shape[1..]);
        let level = pairs().map(|(sum, power)| (sum / size).powi(2) / power).sum::<f64>() / dof;
        let log_odds = -0.5 * pairs().map(|(_, power)| (level * power).ln()).sum::<f64>();
        (prior * log_odds.exp(), (level * shape[0]).sqrt())
    };
    let laws: Vec<(f64, f64)> = spectra().map(posterior).collect();
    let total: f64 = laws.iter().map(|(weight, _)| weight).sum();
    let beyond = |log_half_width: f64| {
        let tail = |(weight, scale): &(f64, f64)| {
            weight / total * special::student_cdf(-log_half_width.exp() / scale, dof)
        };
        laws.iter().map(tail).sum::<f64>() - 0.025
    };
    let half_width = optimize::root(beyond, -10.0, 10.0).map_or(f64::NAN, f64::exp);
    Estimate::new(mean, half_width * size * 2.0_f64.sqrt() / count / Z_95)
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    /// How often the interval holds 0, the mean of an AR(1) series of 250 values.
    fn coverage(kept: f64) -> f64 {
        let covered = crate::replicate(1, 1000, |_, stream| {
            let mut level = 0.0;
            let mut next = || {
                level = kept * level + stream.random_range(-1.0..1.0);
                level
            };
            let values: Vec<f64> = std::iter::repeat_with(&mut next).skip(100).take(250).collect();
            f64::from(long_run_mean(&values).covers(0.0))
        });
        stats::mean(&covered)
    }

    #[test]
    fn the_interval_covers_with_and_without_memory() {
        for kept in [0.0, 0.8, 0.95] {
            assert!((0.90..=0.985).contains(&coverage(kept)), "{kept}: {}", coverage(kept));
        }
    }

    #[test]
    fn the_closed_form_of_a_cosines_variance_matches_the_sum() {
        let (steps, scale) = (400, 0.125);
        for k in 0..4 {
            let wave = |t: usize| (PI * k as f64 * (t as f64 + 0.5) / steps as f64).cos();
            let covariance =
                |s: usize, t: usize| (-(s.abs_diff(t) as f64) / (scale * steps as f64)).exp();
            let pairs = (0..steps).flat_map(|s| (0..steps).map(move |t| (s, t)));
            let sum: f64 = pairs.map(|(s, t)| wave(s) * wave(t) * covariance(s, t)).sum();
            let variance = sum / (steps * steps) as f64 * if k == 0 { 1.0 } else { 2.0 };
            assert!((variance / (2.0 * scale) - ornstein_uhlenbeck(scale)[k]).abs() < 1e-3);
        }
    }

    #[test]
    fn constant_values_have_no_error_and_one_value_an_unknown_one() {
        assert_eq!(long_run_mean(&[3.0; 9]), Estimate::exact(3.0));
        assert!(long_run_mean(&[3.0]).std_error().is_nan());
    }
}
