//! The series that Fouque, Papanicolaou, Sircar and Sølna analyse: `D` and `ln |D|`.

use volnum::stats;

use crate::Error;
use crate::error::{require_count, require_each, require_finite_or_missing, require_setting};

/// The normalised fluctuations `Dₙ = 2 (Sₙ − Sₙ₋₁) / (√Δt (Sₙ + Sₙ₋₁))` of prices `S`.
///
/// `Δt` is `1 / periods_per_year`, so `D` is in units of annual volatility. There is one value
/// fewer than there are prices. A missing price (NaN) makes the two next to it missing.
///
/// # Errors
/// If a price is infinite or not above zero, or `periods_per_year` is not positive.
pub fn normalised_fluctuations(prices: &[f64], periods_per_year: f64) -> Result<Vec<f64>, Error> {
    let valid = periods_per_year > 0.0 && periods_per_year.is_finite();
    require_setting(valid, "periods_per_year", periods_per_year, "finite and above zero")?;
    let valid = |price: f64| price.is_nan() || (price > 0.0 && price < 1e300);
    require_each(prices.iter().copied(), valid, "a finite price above zero")?;
    let scale = 2.0 * periods_per_year.sqrt();
    Ok(prices.windows(2).map(|pair| scale * ((pair[1] - pair[0]) / (pair[1] + pair[0]))).collect())
}

/// `ln |D|`, a noisy reading of log volatility.
///
/// A zero has no logarithm. It stands for a move too small to see, so it keeps its place and
/// takes half the first percentile of the other sizes. Sizes under a millionth of the median are
/// rounding, and count as zeros. Missing values (NaN) are cut out, as the nights are.
#[derive(Clone, Debug, PartialEq)]
pub struct LogSizes {
    values: Vec<f64>,
    zeros: usize,
    missing: usize,
}

impl LogSizes {
    /// The logarithms of the sizes of `fluctuations`, which may be any returns.
    ///
    /// # Errors
    /// If a value is infinite, or none differs from zero.
    pub fn new(fluctuations: &[f64]) -> Result<Self, Error> {
        require_finite_or_missing(fluctuations.iter().copied())?;
        let sizes: Vec<f64> =
            fluctuations.iter().filter(|d| !d.is_nan()).map(|d| d.abs()).collect();
        let mut moving: Vec<f64> = sizes.iter().copied().filter(|size| *size > 0.0).collect();
        require_count("the logarithm of returns", "returns other than zero", 1, moving.len())?;
        let middle = moving.len() / 2;
        let rounding = 1e-6 * *moving.select_nth_unstable_by(middle, f64::total_cmp).1;
        moving.retain(|size| *size > rounding);
        let zeros = sizes.len() - moving.len();
        let stand_in = if zeros == 0 { 0.0 } else { 0.5 * stats::quantile(&moving, 0.01) };
        let logarithm = |size: &f64| if *size > rounding { size.ln() } else { stand_in.ln() };
        let values = sizes.iter().map(logarithm).collect();
        Ok(Self { values, zeros, missing: fluctuations.len() - sizes.len() })
    }

    /// The logarithms, in order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// How many values were zero.
    pub fn zero_returns(&self) -> usize {
        self.zeros
    }

    /// How many values were missing.
    pub fn missing(&self) -> usize {
        self.missing
    }
}
