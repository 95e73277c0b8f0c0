use std::f64::consts::TAU;

use volnum::{fft, optimize, stats};

use crate::Exponent;
use crate::error::{Error, check_series, require};
use crate::resample::{Innovations, Resampling, resampling_setters};

const RANGE: (f64, f64) = (0.0, 1.5);

/// The local Whittle estimator of long memory (Robinson, 1995).
///
/// It fits a spectrum `G λ^(−2d)` to the lowest `m` frequencies of the periodogram, by Whittle's
/// likelihood, and reports `H = d + ½`, from 0 to 1.5, which is on the same footing as the exponent
/// of [`Dfa`](crate::Dfa). Measurement noise pulls it towards ½, and more so for a larger `m`.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct LocalWhittle {
    bandwidth: Option<usize>,
    resampling: Resampling,
}

impl LocalWhittle {
    /// Sets `m`, the number of frequencies (default `n^0.65`, at least 8).
    pub fn bandwidth(mut self, frequencies: usize) -> Self {
        self.bandwidth = Some(frequencies);
        self
    }

    resampling_setters!();

    /// Measures the exponent.
    ///
    /// # Errors
    /// If a setting is out of its range; if the series is constant, not finite, or shorter than
    /// 64 or `2m + 1`; or [`Error::NoFluctuation`].
    pub fn fit(&self, values: &[f64]) -> Result<LocalWhittleFit, Error> {
        self.resampling.check()?;
        let bandwidth =
            self.bandwidth.unwrap_or(((values.len() as f64).powf(0.65) as usize).max(8));
        require(bandwidth >= 8, "bandwidth", bandwidth as f64, "at least 8")?;
        check_series(
            "local Whittle",
            bandwidth.saturating_mul(2).saturating_add(1).max(64),
            values,
        )?;

        let mut power = periodogram(values);
        let all = stats::mean(&power);
        power.truncate(bandwidth);
        if stats::mean(&power) <= 1e-24 * all {
            return Err(Error::NoFluctuation(values.len() / bandwidth));
        }
        let logs: Vec<f64> = (1..=bandwidth).map(|k| (k as f64).ln()).collect();
        let value = exponent(&power, &logs);
        let measure = |series: &[f64]| exponent(&periodogram(series), &logs);
        let (truth, simulated) =
            self.resampling.self_similar(values, value, Innovations::Wild, measure, |&draw| draw);
        let exponent =
            Exponent::new(value, truth, simulated, self.resampling.shuffled(values, measure));
        let frequencies = (1..=bandwidth).map(|k| k as f64 / values.len() as f64).collect();
        Ok(LocalWhittleFit { exponent, frequencies, power })
    }
}

/// `|Σ xₜ e^(−iλt)|² / n` at `λ = 2πk/n`, for `k` from 1 to `n/2`.
pub(crate) fn periodogram(values: &[f64]) -> Vec<f64> {
    let mean = stats::mean(values);
    let centred: Vec<f64> = values.iter().map(|value| value - mean).collect();
    fft::power(&centred)[1..].iter().map(|power| power / values.len() as f64).collect()
}

/// The angular frequency of entry `index` of the periodogram of `count` values.
pub(crate) fn frequency(index: f64, count: usize) -> f64 {
    TAU * (index + 1.0) / count as f64
}

/// The likelihood is concave, so its maximum is the one root of its slope, or else a bound.
fn exponent(power: &[f64], logs: &[f64]) -> f64 {
    let centre = stats::mean(logs);
    let slope = |hurst: f64| {
        let (weight, moment) =
            power.iter().zip(logs).fold((0.0, 0.0), |(weight, moment), (power, log)| {
                let flattened = power * ((2.0 * hurst - 1.0) * (log - centre)).exp();
                (weight + flattened, moment + flattened * (log - centre))
            });
        moment / weight
    };
    optimize::root(slope, RANGE.0, RANGE.1)
        .unwrap_or_else(|_| if slope(RANGE.0) > 0.0 { RANGE.0 } else { RANGE.1 })
}

/// The result of [`LocalWhittle::fit`].
#[derive(Clone, Debug)]
pub struct LocalWhittleFit {
    exponent: Exponent,
    frequencies: Vec<f64>,
    power: Vec<f64>,
}

impl LocalWhittleFit {
    /// `H`. The memory parameter is `d = H − ½`.
    pub fn exponent(&self) -> Exponent {
        self.exponent
    }

    /// Whether the exponent ended at 0 or at 1.5.
    pub fn at_bound(&self) -> bool {
        [RANGE.0, RANGE.1].contains(&self.exponent.value())
    }

    /// The frequencies that were fitted, in cycles a step.
    pub fn frequencies(&self) -> &[f64] {
        &self.frequencies
    }

    /// The periodogram at those frequencies. For independent values its mean is their variance.
    pub fn power(&self) -> &[f64] {
        &self.power
    }

    /// The fitted spectrum at those frequencies.
    pub fn fitted_power(&self) -> Vec<f64> {
        let shape = self
            .frequencies
            .iter()
            .map(|frequency| frequency.powf(1.0 - 2.0 * self.exponent.value()));
        let ratios: Vec<f64> =
            shape.clone().zip(&self.power).map(|(shape, power)| power / shape).collect();
        let level = stats::mean(&ratios);
        shape.map(|shape| level * shape).collect()
    }
}
