use volnum::stats;

use crate::Law;
use crate::error::{Error, check_sample};

/// The distribution of a sample, for comparing it with a law.
///
/// Of `n` values, the `i`-th smallest is placed at probability `(i − ½) / n`.
#[derive(Clone, Debug)]
pub struct Empirical {
    sorted: Vec<f64>,
}

impl Empirical {
    /// Sorts the values.
    ///
    /// # Errors
    /// If there are under 2 values, one is not finite, or all are the same.
    pub fn new(values: &[f64]) -> Result<Self, Error> {
        check_sample("an empirical distribution", 2, values)?;
        let mut sorted = values.to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        Ok(Self { sorted })
    }

    /// The share of values at or below `x`.
    pub fn cdf(&self, x: f64) -> f64 {
        self.sorted.partition_point(|&value| value <= x) as f64 / self.sorted.len() as f64
    }

    /// Ranks from 1 to `last`: all of the first few, then ever fewer.
    fn thinned_ranks(last: usize) -> Vec<usize> {
        stats::log_spaced(1, last, 60)
    }

    fn chance(&self, rank: usize) -> f64 {
        (rank as f64 - 0.5) / self.sorted.len() as f64
    }

    /// The points `(law's quantile, value)` of a QQ plot, in ascending order. There are at most
    /// about 120: the extremes are all kept, and the middle is thinned.
    pub fn qq_points(&self, law: &Law) -> Vec<(f64, f64)> {
        let count = self.sorted.len();
        let outer = Self::thinned_ranks(count / 2);
        let ranks = outer.iter().copied().chain(outer.iter().rev().map(|rank| count + 1 - rank));
        ranks
            .filter_map(|rank| Some((law.quantile(self.chance(rank)).ok()?, self.sorted[rank - 1])))
            .collect()
    }

    /// The points `(value, share above it)` of the upper half, in ascending order and thinned as
    /// in [`Empirical::qq_points`]. A power tail is a straight line on logarithmic axes.
    pub fn tail_points(&self) -> Vec<(f64, f64)> {
        let count = self.sorted.len();
        Self::thinned_ranks(count / 2)
            .iter()
            .rev()
            .map(|&rank| (self.sorted[count - rank], self.chance(rank)))
            .collect()
    }

    /// Kolmogorov's distance: the largest gap between this distribution function and the law's.
    pub fn distance_to(&self, law: &Law) -> f64 {
        let gaps = self
            .sorted
            .iter()
            .enumerate()
            .map(|(index, &value)| (law.cdf(value) - self.chance(index + 1)).abs());
        gaps.fold(0.0, f64::max) + 0.5 / self.sorted.len() as f64
    }
}
