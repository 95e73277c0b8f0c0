//! Dependence by lag: autocorrelation, the Ljung–Box test and the variogram.

use volnum::{fft, special, stats};

use crate::Error;
use crate::error::{require_count, require_finite, require_setting, require_varying};

/// The series less its mean, once it is known to have a pair at `max_lag`.
pub(crate) fn centred(
    method: &'static str,
    series: &[f64],
    max_lag: usize,
) -> Result<Vec<f64>, Error> {
    require_setting(max_lag > 0, "max_lag", 0.0, "at least 1")?;
    require_count(method, "values", max_lag.saturating_add(1), series.len())?;
    require_finite(series)?;
    require_varying(method, series)?;
    let mean = stats::mean(series);
    Ok(series.iter().map(|x| x - mean).collect())
}

/// The sample autocorrelation `Σ dₜ dₜ₊ₖ / Σ dₜ²`, with `d = x − mean`, at lags 0 to `max_lag`.
///
/// Entry `k` is lag `k`. There is no factor `n / (n − k)`, so the sequence is a valid
/// autocorrelation, and leans towards zero at long lags.
///
/// # Errors
/// If the series is constant, not finite, or no longer than `max_lag`, or `max_lag` is 0.
pub fn autocorrelation(series: &[f64], max_lag: usize) -> Result<Vec<f64>, Error> {
    let products = fft::lagged_products(&centred("autocorrelation", series, max_lag)?, max_lag);
    Ok(products.iter().map(|sum| sum / products[0]).collect())
}

/// The result of [`ljung_box`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LjungBox {
    statistic: f64,
    p_value: f64,
}

impl LjungBox {
    /// `Q = n (n + 2) Σ ρₖ² / (n − k)`.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The chance of so large a `Q` from independent values.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }
}

/// Ljung and Box's (1978) test that the first `lags` autocorrelations are all zero.
///
/// The χ² law assumes independence, so it rejects too often for uncorrelated returns whose
/// volatility clusters.
///
/// # Errors
/// As [`autocorrelation`].
pub fn ljung_box(series: &[f64], lags: usize) -> Result<LjungBox, Error> {
    let n = series.len() as f64;
    let by_lag = autocorrelation(series, lags)?.into_iter().enumerate().skip(1);
    let statistic = n * (n + 2.0) * by_lag.map(|(k, r)| r * r / (n - k as f64)).sum::<f64>();
    Ok(LjungBox { statistic, p_value: special::chi_square_sf(statistic, lags as f64) })
}

/// The variogram: the mean of `(xₜ₊ₖ − xₜ)²` over the `n − k` pairs, at lags 0 to `max_lag`.
///
/// Entry `k` is lag `k`, and there is no factor ½. It takes `n log max_lag` time.
///
/// # Errors
/// As [`autocorrelation`].
pub fn variogram(series: &[f64], max_lag: usize) -> Result<Vec<f64>, Error> {
    let sums = squared_differences(&centred("the variogram", series, max_lag)?, max_lag);
    Ok(sums.iter().enumerate().map(|(lag, sum)| sum / (series.len() - lag) as f64).collect())
}

/// `Σ (xₜ₊ₖ − xₜ)²` for `k` from 0 to `max_lag`, which is zero where the series has no such pair.
pub(crate) fn squared_differences(centred: &[f64], max_lag: usize) -> Vec<f64> {
    let products = fft::lagged_products(centred, max_lag);
    let mut sums = vec![0.0; max_lag + 1];
    // Each longer lag leaves one more value at either end without a partner.
    let mut unpaired = 0.0;
    for lag in 1..products.len() {
        unpaired += centred[lag - 1].powi(2) + centred[centred.len() - lag].powi(2);
        sums[lag] = (2.0 * (products[0] - products[lag]) - unpaired).max(0.0);
    }
    sums
}
