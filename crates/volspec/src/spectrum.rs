//! Power spectra by Welch's method and from the correlogram.

use std::f64::consts::PI;

use multiversion::multiversion;
use volnum::fft::{self, ComplexFft, RealFft};
use volnum::{Estimate, special, stats};

use crate::Error;
use crate::error::{require_count, require_finite, require_setting, require_varying};
use crate::lags::centred;

/// A one-sided power spectral density: its integral over frequency is the series' variance.
#[derive(Clone, Debug, PartialEq)]
pub struct Spectrum {
    frequencies: Vec<f64>,
    power: Vec<f64>,
    dof: f64,
}

impl Spectrum {
    /// Folds the two-sided density of a transform of `length` values.
    fn folded(two_sided: impl Iterator<Item = f64>, length: usize, rate: f64, dof: f64) -> Self {
        let fold = |(k, density): (usize, f64)| {
            let sides = if k == 0 || 2 * k == length { 1.0 } else { 2.0 };
            (rate * k as f64 / length as f64, sides * density / rate)
        };
        let (frequencies, power) = two_sided.enumerate().map(fold).unzip();
        Self { frequencies, power, dof }
    }

    /// Even steps from zero to half the sample rate, in cycles per unit of time.
    pub fn frequencies(&self) -> &[f64] {
        &self.frequencies
    }

    /// The density at each frequency.
    pub fn power(&self) -> &[f64] {
        &self.power
    }

    /// The degrees of freedom of the χ² law that a value follows, away from the two ends.
    pub fn dof(&self) -> f64 {
        self.dof
    }

    /// The density with its χ² interval, which holds where the true spectrum is smooth.
    pub fn estimates(&self) -> Vec<Estimate> {
        let [low, high] =
            [0.975, 0.025].map(|p| self.dof / special::chi_square_quantile(p, self.dof));
        let unit = Estimate::with_interval(1.0, (2.0 / self.dof).sqrt(), low, high);
        self.power.iter().map(|power| unit.scaled(*power)).collect()
    }
}

fn require_rate(rate: f64) -> Result<(), Error> {
    require_setting((1e-50..1e50).contains(&rate), "sample_rate", rate, "finite and above zero")
}

/// The periodic Hann window, `sin²(πt / length)`.
pub(crate) fn hann(length: usize) -> Vec<f64> {
    (0..length).map(|t| (PI * t as f64 / length as f64).sin().powi(2)).collect()
}

/// The sum of `|FFT|²` over the centred, windowed segments, up to half the sample rate.
///
/// Two segments share one complex transform `Z`, since their powers at `k` add up to the mean of
/// `|Z|²` at `k` and `−k`.
#[multiversion(targets("x86_64+avx2"))]
fn summed_power(series: &[f64], window: &[f64], step: usize) -> Vec<f64> {
    let length = window.len();
    let mut fft = ComplexFft::new(length);
    let mut total = vec![0.0; length];
    let nothing = vec![0.0; length];
    let mut segments = series.windows(length).step_by(step);
    while let Some(first) = segments.next() {
        let second = segments.next().unwrap_or(&nothing);
        let means = [stats::mean(first), stats::mean(second)];
        let transform = fft.forward(|pair| {
            for (((z, a), b), weight) in pair.iter_mut().zip(first).zip(second).zip(window) {
                *z = [(a - means[0]) * weight, (b - means[1]) * weight];
            }
        });
        for (sum, [re, im]) in total.iter_mut().zip(transform) {
            *sum += re * re + im * im;
        }
    }
    (0..=length / 2).map(|k| 0.5 * (total[k] + total[(length - k) % length])).collect()
}

/// Welch's (1967) spectrum: the mean periodogram of segments, each less its own mean and
/// multiplied by a periodic Hann window. Values after the last whole segment are not used.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Welch {
    segment: usize,
    overlap: Option<usize>,
    sample_rate: f64,
}

impl Welch {
    /// Segments of this many values (at least 4). Longer ones resolve more, and are noisier.
    pub fn new(segment: usize) -> Self {
        Self { segment, overlap: None, sample_rate: 1.0 }
    }

    /// Sets how many values neighbouring segments share (default half a segment).
    pub fn overlap(mut self, values: usize) -> Self {
        self.overlap = Some(values);
        self
    }

    /// Sets the values per unit of time (default 1). With the values in a day, frequencies are in
    /// cycles a day.
    pub fn sample_rate(mut self, rate: f64) -> Self {
        self.sample_rate = rate;
        self
    }

    /// The spectrum of `series`.
    ///
    /// # Errors
    /// If a setting is out of range, or the series is constant, not finite or shorter than a
    /// segment.
    pub fn compute(&self, series: &[f64]) -> Result<Spectrum, Error> {
        const METHOD: &str = "Welch's spectrum";
        let length = self.segment;
        let overlap = self.overlap.unwrap_or(length / 2);
        require_setting(length >= 4, "segment", length as f64, "at least 4")?;
        require_setting(overlap < length, "overlap", overlap as f64, "shorter than a segment")?;
        require_rate(self.sample_rate)?;
        require_count(METHOD, "values", length, series.len())?;
        let (window, step) = (hann(length), length - overlap);
        let segments = (series.len() - length) / step + 1;
        let total = summed_power(series, &window, step);
        // Any bad value spoils the sums, which saves a pass over a good series.
        let sound = total.iter().all(|sum| *sum < 1e200);
        let unused = (segments - 1) * step + length;
        if !sound || require_finite(&series[unused..]).is_err() {
            require_finite(series)?;
        }
        require_varying(METHOD, series)?;

        let energy = stats::dot(&window, &window);
        let shared = fft::lagged_products(&window, length - 1).into_iter().step_by(step);
        let redundancy: f64 = (shared.enumerate().take(segments).skip(1))
            .map(|(j, sum)| (1.0 - j as f64 / segments as f64) * (sum / energy).powi(2))
            .sum();
        let dof = 2.0 * segments as f64 / (1.0 + 2.0 * redundancy);
        let density = total.iter().map(|sum| sum / (energy * segments as f64));
        Ok(Spectrum::folded(density, length, self.sample_rate, dof))
    }
}

/// Blackman and Tukey's (1958) spectrum: the Fourier transform of the autocovariance, tapered to
/// zero at `max_lag` by Parzen's window, which cannot give negative power.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Correlogram {
    max_lag: usize,
    sample_rate: f64,
}

impl Correlogram {
    /// Uses lags up to `max_lag`. The frequencies are `k / (2 max_lag)` cycles a value, so a
    /// multiple of a period puts that period's peak on one of them.
    pub fn new(max_lag: usize) -> Self {
        Self { max_lag, sample_rate: 1.0 }
    }

    /// Sets the values per unit of time (default 1).
    pub fn sample_rate(mut self, rate: f64) -> Self {
        self.sample_rate = rate;
        self
    }

    /// The spectrum of `series`.
    ///
    /// # Errors
    /// As [`autocorrelation`](crate::autocorrelation), or if the sample rate is not positive.
    pub fn compute(&self, series: &[f64]) -> Result<Spectrum, Error> {
        require_rate(self.sample_rate)?;
        let (lags, count) = (self.max_lag, series.len() as f64);
        let products = fft::lagged_products(&centred("the correlogram", series, lags)?, lags);
        let parzen = |lag: usize| match lag as f64 / lags as f64 {
            u if u <= 0.5 => 1.0 - 6.0 * u * u * (1.0 - u),
            u => 2.0 * (1.0 - u).powi(3),
        };
        let window: Vec<f64> = (0..lags).map(parzen).collect();
        let mut fft = RealFft::new(2 * lags);
        let transform = fft.forward(products.iter().zip(&window).map(|(sum, w)| sum * w));
        let density = transform.iter().map(|[re, _]| (2.0 * re - products[0]).max(0.0) / count);
        let dof = 2.0 * count / (2.0 * stats::dot(&window, &window) - 1.0);
        Ok(Spectrum::folded(density, 2 * lags, self.sample_rate, dof))
    }
}
