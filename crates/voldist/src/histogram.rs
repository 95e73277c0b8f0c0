use volnum::special;

use crate::Law;
use crate::error::{Error, check_sample, require};

/// Counts of values in bins of equal width.
#[derive(Clone, Debug)]
pub struct Histogram {
    low: f64,
    width: f64,
    counts: Vec<usize>,
    below: usize,
    above: usize,
}

impl Histogram {
    /// Divides the range from the least value to the greatest into `bins`.
    ///
    /// # Errors
    /// If there are under 2 values, one is not finite or all are the same, or `bins` is not from 1
    /// to a million.
    pub fn new(values: &[f64], bins: usize) -> Result<Self, Error> {
        let low = values.iter().copied().fold(f64::INFINITY, f64::min);
        Self::between(values, bins, low, values.iter().copied().fold(low, f64::max))
    }

    /// Divides the range from `low` to `high` into `bins`. Values outside it still count towards
    /// the total.
    ///
    /// # Errors
    /// As [`Histogram::new`], or if `high` is not above `low`.
    pub fn between(values: &[f64], bins: usize, low: f64, high: f64) -> Result<Self, Error> {
        check_sample("a histogram", 2, values)?;
        require((1..=1_000_000).contains(&bins), "bins", bins as f64, "from 1 to a million")?;
        let width = (high - low) / bins as f64;
        require(
            width.is_normal() && width > 0.0,
            "the range of the bins",
            high - low,
            "finite and above zero",
        )?;
        let mut histogram = Self { low, width, counts: vec![0; bins], below: 0, above: 0 };
        for &value in values {
            if value < low {
                histogram.below += 1;
            } else if value > high {
                histogram.above += 1;
            } else {
                histogram.counts[(((value - low) / width) as usize).min(bins - 1)] += 1;
            }
        }
        Ok(histogram)
    }

    /// The number of values in each bin.
    pub fn counts(&self) -> &[usize] {
        &self.counts
    }

    /// The width of a bin.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The middle of each bin.
    pub fn centres(&self) -> Vec<f64> {
        (0..self.counts.len()).map(|bin| self.low + (bin as f64 + 0.5) * self.width).collect()
    }

    /// Each count over the width of a bin and the number of all values.
    pub fn densities(&self) -> Vec<f64> {
        let area = self.total() * self.width;
        self.counts.iter().map(|&count| count as f64 / area).collect()
    }

    fn total(&self) -> f64 {
        (self.below + self.counts.iter().sum::<usize>() + self.above) as f64
    }

    /// Pearson's `χ² = Σ (observed − expected)² / expected` against a law with `fitted_parameters`.
    ///
    /// The outer bins reach to the ends of the support. Neighbours are pooled until each expects
    /// `least_expected` values: 5 is usual, and 0 pools nothing, so that one value in a far bin
    /// can outweigh all the rest.
    ///
    /// # Errors
    /// [`Error::TooShort`] if the bins leave no degree of freedom, or [`Error::InvalidSetting`] if
    /// `least_expected` is negative or NaN.
    pub fn chi_square(
        &self,
        law: &Law,
        fitted_parameters: usize,
        least_expected: f64,
    ) -> Result<ChiSquare, Error> {
        require(least_expected >= 0.0, "least_expected", least_expected, "zero or more")?;
        let (total, last) = (self.total(), self.counts.len() - 1);
        let mut cells = vec![(self.below as f64, 0.0)];
        for (bin, &count) in self.counts.iter().enumerate() {
            let left =
                if bin == 0 { f64::NEG_INFINITY } else { self.low + bin as f64 * self.width };
            let right =
                if bin == last { f64::INFINITY } else { self.low + (bin + 1) as f64 * self.width };
            let chance = if law.cdf(left) < 0.5 {
                law.cdf(right) - law.cdf(left)
            } else {
                law.sf(left) - law.sf(right)
            };
            let observed = (count + if bin == last { self.above } else { 0 }) as f64;
            let short = |expected: f64| expected < least_expected;
            match cells.last_mut() {
                Some((count, expected))
                    if bin == 0 || short(*expected) || short(total * law.sf(left)) =>
                {
                    *count += observed;
                    *expected += total * chance;
                }
                _ => cells.push((observed, total * chance)),
            }
        }
        let needed = fitted_parameters.saturating_add(2);
        if cells.len() < needed {
            return Err(Error::TooShort {
                method: "a χ² test, in bins",
                needed,
                found: cells.len(),
            });
        }
        let term = |&(observed, expected): &(f64, f64)| {
            if observed == 0.0 {
                expected
            } else {
                (observed - expected).powi(2) / expected.max(0.0)
            }
        };
        Ok(ChiSquare {
            statistic: cells.iter().map(term).sum(),
            dof: cells.len() - 1 - fitted_parameters,
        })
    }
}

/// The result of [`Histogram::chi_square`].
#[derive(Clone, Copy, Debug)]
pub struct ChiSquare {
    statistic: f64,
    dof: usize,
}

impl ChiSquare {
    /// Pearson's statistic. It is infinite if a value lies where the law expects none.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The bins, less one, less the fitted parameters.
    pub fn dof(&self) -> usize {
        self.dof
    }

    /// The chance of a larger statistic from **independent** values. For volatility it is too small.
    pub fn p_value(&self) -> f64 {
        if self.statistic.is_finite() {
            special::chi_square_sf(self.statistic, self.dof as f64)
        } else {
            0.0
        }
    }
}
