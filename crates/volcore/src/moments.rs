//! Descriptive statistics.

use volnum::{special, stats};

use crate::error::{Error, check_finite};

/// The first four moments and the extremes of a sample. `mₖ` is the mean of `(x − x̄)ᵏ`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moments {
    count: usize,
    mean: f64,
    second: f64,
    skewness: f64,
    excess_kurtosis: f64,
    min: f64,
    max: f64,
}

impl Moments {
    /// Describes `values`.
    ///
    /// # Errors
    /// If there are fewer than four, one is not finite, all are equal, or their variance is too
    /// large or too small for a number to hold.
    pub fn of(values: &[f64]) -> Result<Self, Error> {
        if values.len() < 4 {
            return Err(Error::TooShort { method: "moments", needed: 4, found: values.len() });
        }
        check_finite(values)?;
        let (min, max) =
            values.iter().fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(*x), b.max(*x)));
        if min == max {
            return Err(Error::Constant { method: "moments" });
        }
        // Deviations in units of the range neither overflow nor vanish in the fourth power.
        let (mean, range) = (stats::mean(values), max - min);
        let [m2, m3, m4] = values
            .iter()
            .map(|value| (value - mean) / range)
            .fold([0.0; 3], |[a, b, c], d| [a + d * d, b + d * d * d, c + (d * d) * (d * d)])
            .map(|sum| sum / values.len() as f64);
        if !(1e-140..1e140).contains(&range) {
            return Err(Error::OutOfScale { size: max.max(-min) });
        }
        let (skewness, excess_kurtosis) = (m3 / m2.powf(1.5), m4 / (m2 * m2) - 3.0);
        Ok(Self {
            count: values.len(),
            mean,
            second: m2 * range * range,
            skewness,
            excess_kurtosis,
            min,
            max,
        })
    }

    /// The number of values, `n`.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The sample variance, `m₂ n / (n − 1)`.
    pub fn variance(&self) -> f64 {
        self.second * self.count as f64 / (self.count - 1) as f64
    }

    /// The square root of the sample variance.
    pub fn std_dev(&self) -> f64 {
        self.variance().sqrt()
    }

    /// `S = m₃ / m₂^1.5`.
    pub fn skewness(&self) -> f64 {
        self.skewness
    }

    /// Pearson's kurtosis, `m₄ / m₂²`, which is 3 for the normal law.
    pub fn kurtosis(&self) -> f64 {
        self.excess_kurtosis + 3.0
    }

    /// `K = m₄ / m₂² − 3`, which is 0 for the normal law.
    pub fn excess_kurtosis(&self) -> f64 {
        self.excess_kurtosis
    }

    /// The small-sample skewness of spreadsheets, `G₁ = S √(n(n − 1)) / (n − 2)`.
    pub fn adjusted_skewness(&self) -> f64 {
        let n = self.count as f64;
        self.skewness * (n * (n - 1.0)).sqrt() / (n - 2.0)
    }

    /// The small-sample kurtosis of spreadsheets, `G₂ = ((n + 1)K + 6)(n − 1) / ((n − 2)(n − 3))`.
    pub fn adjusted_excess_kurtosis(&self) -> f64 {
        let n = self.count as f64;
        ((n + 1.0) * self.excess_kurtosis + 6.0) * (n - 1.0) / ((n - 2.0) * (n - 3.0))
    }

    /// The lowest value.
    pub fn min(&self) -> f64 {
        self.min
    }

    /// The highest value.
    pub fn max(&self) -> f64 {
        self.max
    }

    /// Jarque and Bera's statistic for normality, `n (S²/6 + K²/24)`.
    pub fn jarque_bera(&self) -> f64 {
        self.count as f64 * (self.skewness.powi(2) / 6.0 + self.excess_kurtosis.powi(2) / 24.0)
    }

    /// The chance that a large independent normal sample has a larger [`jarque_bera`](Self::jarque_bera).
    pub fn jarque_bera_p_value(&self) -> f64 {
        special::chi_square_sf(self.jarque_bera(), 2.0)
    }
}
