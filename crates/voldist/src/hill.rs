use volnum::{Estimate, Z_95};

use crate::Dependence;
use crate::error::{Error, check_sample, require};

const METHOD: &str = "Hill's tail exponent";
const SMALLEST_TAIL: usize = 10;

/// Hill's (1975) exponent of the upper tail, from the `k` largest values: `α = k / Σ ln(xᵢ / xₖ₊₁)`.
///
/// It is exact for a Pareto tail, `P(X > x) ∝ x^(−α)`. Any other law adds a bias that grows with
/// `k` and that the error bar does not hold, and a law with no power tail still gives a number.
/// Pass absolute values for both tails together.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Hill {
    tail_size: Option<usize>,
    dependence: Dependence,
}

impl Hill {
    /// Sets `k` (default `√n`, at least 10). A larger `k` trades noise for bias.
    pub fn tail_size(mut self, tail_size: usize) -> Self {
        self.tail_size = Some(tail_size);
        self
    }

    /// Sets what the error bar assumes (default [`Dependence::Serial`], which allows for extremes
    /// that come in clusters).
    pub fn dependence(mut self, dependence: Dependence) -> Self {
        self.dependence = dependence;
        self
    }

    /// Fits the tail of `values`, given in the order of time.
    ///
    /// # Errors
    /// If `k` is under 10, a value is not finite, no more than `k` values are above zero, or the
    /// `k + 1` largest are all the same.
    pub fn fit(&self, values: &[f64]) -> Result<TailFit, Error> {
        let tail_size = self.tail_size.unwrap_or(values.len().isqrt().max(SMALLEST_TAIL));
        require(tail_size >= SMALLEST_TAIL, "tail_size", tail_size as f64, "at least 10")?;
        let needed = tail_size.saturating_add(1);
        check_sample(METHOD, needed, values)?;
        let mut positive: Vec<f64> = values.iter().copied().filter(|&value| value > 0.0).collect();
        if positive.len() < needed {
            return Err(Error::TooShort {
                method: "Hill's tail exponent, above zero",
                needed,
                found: positive.len(),
            });
        }
        let (tail, &mut threshold, _) =
            positive.select_nth_unstable_by(tail_size, |a, b| b.total_cmp(a));
        let excess = |value: f64| value.ln() - threshold.ln();
        let total: f64 = tail.iter().map(|&value| excess(value)).sum();
        if total == 0.0 {
            return Err(Error::FlatTail { threshold });
        }
        let k = tail_size as f64;
        let exponent = k / total;
        let influence: Vec<f64> = values
            .iter()
            .map(
                |&value| if value > threshold { (1.0 - exponent * excess(value)) / k } else { 0.0 },
            )
            .collect();
        let exponent =
            self.dependence.estimate(exponent.ln(), k.sqrt().recip(), &influence).map(f64::exp);
        let wider = (10 * tail_size).min(positive.len() / 4);
        let bends = wider >= 2 * tail_size && {
            let mut inverse = |size: usize| {
                let (tail, lower, _) = positive.select_nth_unstable_by(size, |a, b| b.total_cmp(a));
                tail.iter().map(|value| value.ln() - lower.ln()).sum::<f64>() / size as f64
            };
            // A tail that reads low by chance looks like the wider one, so a third size is tried too.
            let widest = inverse(wider);
            [tail_size, (tail_size * wider).isqrt()].into_iter().any(|size| {
                let error = ((size as f64).recip() - (wider as f64).recip()).sqrt();
                (widest / inverse(size)).ln().abs() > Z_95 * error
            })
        };
        Ok(TailFit { exponent, threshold, tail_size, bends })
    }
}

/// The result of [`Hill::fit`].
#[derive(Clone, Copy, Debug)]
pub struct TailFit {
    exponent: Estimate,
    threshold: f64,
    tail_size: usize,
    bends: bool,
}

impl TailFit {
    /// Whether the exponent clearly changes as the tail grows to ten times as many values. The
    /// values then follow no single power law, and the exponent may have a bias that its interval
    /// leaves out.
    pub fn bends(&self) -> bool {
        self.bends
    }

    /// The tail exponent `α`. Moments of order `α` and above are infinite.
    pub fn exponent(&self) -> Estimate {
        self.exponent
    }

    /// The largest value that is not in the tail.
    pub fn threshold(&self) -> f64 {
        self.threshold
    }

    /// The number of values in the tail.
    pub fn tail_size(&self) -> usize {
        self.tail_size
    }
}
