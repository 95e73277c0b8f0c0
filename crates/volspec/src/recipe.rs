//! The time-scale recipe of Fouque, Papanicolaou, Sircar and Sølna (2002), as published.

use std::f64::consts::{PI, TAU};

use volnum::{Estimate, fft, optimize, stats};

use crate::bands::Bands;
use crate::error::{require_count, require_setting, require_varying};
use crate::lags::{centred, squared_differences};
use crate::spectrum::hann;
use crate::{Error, FactorFit, LogSizes, Spectrum, Welch};

/// The fewest and the most stretches that the jackknife leaves out in turn.
const FEWEST_STRETCHES: usize = 4;
const MOST_STRETCHES: usize = 24;

/// The paper's estimate of one time scale: `ln |D|` (see [`LogSizes`]), a running median, then a
/// curve through the variogram or the spectrum.
///
/// It is here to rerun the paper; [`Whittle`](crate::Whittle) is more accurate. The variogram's
/// fit is biased: ν reads low, and the time scale depends on the longest lag. The error bars come
/// from leaving out one stretch of the sample at a time, so they show sampling noise around the
/// recipe's own long-run answer, and not that bias.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Recipe {
    per_day: usize,
    median_window: usize,
    max_lag_days: usize,
    segment_days: usize,
}

impl Recipe {
    /// The paper's settings, for this many fluctuations a day (it has 72).
    pub fn new(per_day: usize) -> Self {
        Self { per_day, median_window: 10, max_lag_days: 5, segment_days: 14 }
    }

    /// Sets the running median's window (default 10). A window of 1 is no filter.
    pub fn median_window(mut self, window: usize) -> Self {
        self.median_window = window;
        self
    }

    /// Sets the variogram's longest lag (default 5 days, at least 2).
    pub fn max_lag_days(mut self, days: usize) -> Self {
        self.max_lag_days = days;
        self
    }

    /// Sets the length of the spectrum's segments (default 14 days, from 8 to 256).
    pub fn segment_days(mut self, days: usize) -> Self {
        self.segment_days = days;
        self
    }

    /// The filtered logarithms, if there are `days` days of fluctuations.
    fn prepare(
        &self,
        method: &'static str,
        fluctuations: &[f64],
        days: usize,
    ) -> Result<(Vec<f64>, LogSizes), Error> {
        require_setting(self.per_day > 0, "the number of values a day", 0.0, "at least 1")?;
        require_setting(self.median_window > 0, "median_window", 0.0, "at least 1")?;
        let present = fluctuations.iter().filter(|d| !d.is_nan()).count();
        let needed = days.saturating_add((self.median_window - 1).div_ceil(self.per_day));
        require_count(method, "days", needed, present / self.per_day)?;
        let sizes = LogSizes::new(fluctuations)?;
        let series = volcore::running_median(sizes.values(), self.median_window)?;
        require_varying(method, &series)?;
        Ok((series, sizes))
    }

    /// Fits `2γ² + 2ν² (1 − e^(−lag/τ))` to the variogram.
    ///
    /// The floor `2γ²` is the variogram's mean over the first day's lags, `2ν²` is the rise from
    /// there to its mean over the last day's, and τ comes from least squares over every lag.
    ///
    /// # Errors
    /// [`Error::NoRise`] if the variogram does not rise. Also if a setting is out of range, a value
    /// is infinite, the series is constant, or it is under eight times the longest lag.
    pub fn fit_variogram(&self, fluctuations: &[f64]) -> Result<VariogramFit, Error> {
        const METHOD: &str = "the variogram's fit";
        let days = self.max_lag_days;
        require_setting(days >= 2, "max_lag_days", days as f64, "at least 2")?;
        let needed = days.saturating_mul(2 * FEWEST_STRETCHES);
        let (series, sizes) = self.prepare(METHOD, fluctuations, needed)?;
        let (length, max_lag) = (series.len(), days * self.per_day);
        let series = centred(METHOD, &series, max_lag)?;
        let sums = squared_differences(&series, max_lag);
        let values: Vec<f64> =
            sums.iter().zip((1..=length).rev()).map(|(s, n)| s / n as f64).collect();
        let curve = Exponential::fit(&values, self.per_day)?;
        if curve.rise <= 0.0 {
            return Err(Error::NoRise { floor: curve.floor, plateau: curve.floor + curve.rise });
        }

        let stretches = (length / (2 * max_lag)).min(MOST_STRETCHES);
        let without = |stretch: usize| {
            // The pairs that start in the stretch are those of it and its sequel, less the sequel's.
            let (start, end) = (stretch * length / stretches, (stretch + 1) * length / stretches);
            let last = (end + max_lag).min(length);
            let both = squared_differences(&series[start..last], max_lag);
            let sequel = squared_differences(&series[end..last], max_lag);
            let rest = |lag: usize| {
                let pairs = length - lag - (end.min(length - lag) - start);
                (sums[lag] - both[lag] + sequel[lag]) / pairs as f64
            };
            Exponential::fit(&(0..=max_lag).map(rest).collect::<Vec<_>>(), self.per_day)
        };
        let refits = (0..stretches).map(without).collect::<Result<Vec<_>, _>>()?;
        let nu = |rise: f64| (0.5 * rise).max(0.0).sqrt();
        let factor = FactorFit {
            days: jackknife(curve.days.ln(), refits.iter().map(|c| c.days.ln())).map(f64::exp),
            nu: jackknife(curve.rise, refits.iter().map(|c| c.rise)).map(nu),
            at_bound: curve.at_bound,
        };
        Ok(VariogramFit { factor, floor: curve.floor, values, zeros: sizes.zero_returns() })
    }

    /// Fits the Lorentzian `floor + 4ν²τ / (1 + (2πfτ)²)` to Welch's spectrum, in cycles a day.
    ///
    /// As in the paper the segments do not overlap. It does not say how its curve was fitted; here
    /// it is Whittle's likelihood below two cycles a day and away from the day's harmonics, with
    /// allowance for the Hann window and for the running median, taken as a running mean.
    ///
    /// # Errors
    /// If a setting is out of range, a value is infinite, the series is constant, or it has under
    /// four segments.
    pub fn fit_spectrum(&self, fluctuations: &[f64]) -> Result<LorentzianFit, Error> {
        const METHOD: &str = "the spectrum's fit";
        let days = self.segment_days;
        require_setting((8..=256).contains(&days), "segment_days", days as f64, "from 8 to 256")?;
        let (series, sizes) = self.prepare(METHOD, fluctuations, days * FEWEST_STRETCHES)?;
        let (length, rate) = (days * self.per_day, self.per_day as f64);
        let welch = Welch::new(length).overlap(0).sample_rate(rate);
        let spectrum = welch.compute(&series)?;

        let passed = |bin: usize| {
            let (angle, window) = (PI * bin as f64 / length as f64, self.median_window as f64);
            ((window * angle).sin() / (window * angle.sin())).powi(2)
        };
        let bins: Vec<usize> = (1..(2 * days).min(length / 2))
            .take_while(|bin| passed(*bin) > 0.5)
            .filter(|bin| *bin == 1 || (2..days - 1).contains(&(bin % days)))
            .collect();
        require_count(METHOD, "frequencies that pass the running median", 4, bins.len())?;
        let unfiltered = |bin: usize, power: f64| 0.5 * rate * power / passed(bin);
        let power: Vec<f64> = bins.iter().map(|k| unfiltered(*k, spectrum.power()[*k])).collect();
        let segments = series.len() / length;
        let weights: Vec<Vec<f64>> = bins.iter().map(|bin| lag_weights(*bin, length)).collect();
        let expected =
            |covariance: &[f64]| weights.iter().map(|w| stats::dot(w, covariance)).collect();
        let mut bands =
            Bands::new(power.clone(), vec![segments as f64; bins.len()], length, expected);
        let best = bands.add_factor(&bands.noise_alone());

        let stretches = segments.min(MOST_STRETCHES);
        let without = |stretch: usize| {
            let (start, end) =
                (stretch * segments / stretches, (stretch + 1) * segments / stretches);
            let share = (end - start) as f64 / segments as f64;
            // A stretch that never moves has no spectrum, and no power to take away.
            let part = welch.compute(&series[start * length..end * length]).ok();
            let removed = |k: usize| part.as_ref().map_or(0.0, |p| unfiltered(k, p.power()[k]));
            let rest = |(k, all): (&usize, &f64)| (all - share * removed(*k)) / (1.0 - share);
            bands.power = bins.iter().zip(&power).map(rest).collect();
            bands.fit_from(&best.logs, None).logs
        };
        let refits: Vec<Vec<f64>> = (0..stretches).map(without).collect();
        let estimate = |i: usize| jackknife(best.logs[i], refits.iter().map(|logs| logs[i]));
        let factor = FactorFit {
            days: estimate(2).map(|log| log.exp() / rate),
            nu: estimate(1).map(|log| (0.5 * log).exp()),
            at_bound: bands.at_bound(&best, 1) || bands.at_bound(&best, 2),
        };
        let (floor, converged) = (2.0 * best.noise() / rate, best.converged);
        Ok(LorentzianFit { factor, floor, converged, spectrum, zeros: sizes.zero_returns() })
    }
}

/// What each lag's covariance adds to one frequency of a centred, Hann-windowed periodogram.
fn lag_weights(bin: usize, length: usize) -> Vec<f64> {
    let window = hann(length);
    let [real, imaginary] = [f64::cos, f64::sin].map(|wave| {
        let phase = |t: usize| TAU * (bin * t) as f64 / length as f64;
        let mut taper: Vec<f64> =
            window.iter().enumerate().map(|(t, w)| w * wave(phase(t))).collect();
        let mean = stats::mean(&taper);
        taper.iter_mut().for_each(|x| *x -= mean);
        fft::lagged_products(&taper, length - 1)
    });
    let energy = stats::dot(&window, &window);
    (0..length)
        .map(|k| (real[k] + imaginary[k]) * if k == 0 { 1.0 } else { 2.0 } / energy)
        .collect()
}

/// `value` with the error that its leave-one-out refits imply.
fn jackknife(value: f64, refits: impl Iterator<Item = f64>) -> Estimate {
    let refits: Vec<f64> = refits.collect();
    let count = refits.len() as f64;
    Estimate::student(value, stats::std_dev(&refits) * (count - 1.0) / count.sqrt(), count - 1.0)
}

struct Exponential {
    floor: f64,
    rise: f64,
    days: f64,
    at_bound: bool,
}

impl Exponential {
    /// The literal fit of a variogram that starts at lag 0.
    fn fit(variogram: &[f64], per_day: usize) -> Result<Self, Error> {
        let values = &variogram[1..];
        let floor = stats::mean(&values[..per_day]);
        let rise = stats::mean(&values[values.len() - per_day..]) - floor;
        let misfit = |log_scale: f64| {
            let (decay, mut remaining) = ((-(-log_scale).exp()).exp(), 1.0);
            let squared_gap = |value: &f64| {
                remaining = if remaining > 1e-17 { remaining * decay } else { 0.0 };
                (value - floor - rise * (1.0 - remaining)).powi(2)
            };
            values.iter().map(squared_gap).sum::<f64>()
        };
        let bounds = [0.5, 10.0 * values.len() as f64].map(f64::ln);
        let log_scale = optimize::minimize_scalar(misfit, bounds[0], bounds[1])?;
        let days = log_scale.exp() / per_day as f64;
        Ok(Self { floor, rise, days, at_bound: bounds.contains(&log_scale) })
    }
}

/// The result of [`Recipe::fit_variogram`].
#[derive(Clone, Debug)]
pub struct VariogramFit {
    factor: FactorFit,
    floor: f64,
    values: Vec<f64>,
    zeros: usize,
}

impl VariogramFit {
    /// The time scale and ν.
    pub fn factor(&self) -> FactorFit {
        self.factor
    }

    /// The variogram of the filtered logarithms. Entry `k` is lag `k`, from 0.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The fitted curve at a lag in days. At 0 it is the floor `2γ²`.
    pub fn at(&self, lag_days: f64) -> f64 {
        let (nu, days) = (self.factor.nu.value(), self.factor.days.value());
        self.floor - 2.0 * nu * nu * (-lag_days / days).exp_m1()
    }

    /// How many fluctuations were zero; see [`LogSizes`].
    pub fn zero_returns(&self) -> usize {
        self.zeros
    }
}

/// The result of [`Recipe::fit_spectrum`].
#[derive(Clone, Debug)]
pub struct LorentzianFit {
    factor: FactorFit,
    floor: f64,
    converged: bool,
    spectrum: Spectrum,
    zeros: usize,
}

impl LorentzianFit {
    /// The time scale and ν.
    pub fn factor(&self) -> FactorFit {
        self.factor
    }

    /// The spectrum of the filtered logarithms, in cycles a day.
    pub fn spectrum(&self) -> &Spectrum {
        &self.spectrum
    }

    /// The fitted curve at a frequency in cycles a day. The running median's own loss of power
    /// at high frequencies is not in it.
    pub fn at(&self, frequency: f64) -> f64 {
        let (nu, days) = (self.factor.nu.value(), self.factor.days.value());
        self.floor + 4.0 * nu * nu * days / (1.0 + (TAU * frequency * days).powi(2))
    }

    /// Whether the gradient puts the maximum within a tenth of a standard error.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// How many fluctuations were zero; see [`LogSizes`].
    pub fn zero_returns(&self) -> usize {
        self.zeros
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_jackknife_of_a_mean_is_students_estimate() {
        let values = [1.0, 4.0, 2.0, 9.0];
        let found = jackknife(4.0, values.iter().map(|left_out| (16.0 - left_out) / 3.0));
        let exact = Estimate::of_mean(&values);
        assert!((found.std_error() - exact.std_error()).abs() < 1e-12);
        assert!((found.high() - exact.high()).abs() < 1e-12);
    }
}
