use rand::RngExt;

use crate::error::require_length;
use crate::{Error, Estimate, Stream, replicate};

/// The circular block bootstrap (Politis and Romano, 1992).
///
/// It resamples runs of neighbouring items, so dependence shorter than a block survives. Longer
/// memory does not, and makes its intervals too narrow. An item can be anything: a number, a
/// pair, a whole day.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Bootstrap {
    resamples: usize,
    block: Option<usize>,
    seed: u64,
}

impl Default for Bootstrap {
    fn default() -> Self {
        Self { resamples: 400, block: None, seed: 0 }
    }
}

impl Bootstrap {
    /// Sets the number of resamples (default 400, at least 20).
    pub fn resamples(mut self, resamples: usize) -> Self {
        self.resamples = resamples;
        self
    }

    /// Sets the length of a block (default `n^(1/3)`). One is right for independent items.
    pub fn block(mut self, length: usize) -> Self {
        self.block = Some(length);
        self
    }

    /// Sets the seed (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// One resample's `length` indices.
    pub fn indices(&self, length: usize, stream: &mut Stream) -> Vec<usize> {
        let block = self.block.unwrap_or_else(|| (length as f64).cbrt().ceil() as usize).max(1);
        let mut indices = Vec::with_capacity(length);
        while indices.len() < length {
            let start = stream.random_range(0..length);
            let run = block.min(length - indices.len());
            indices.extend((start..length).chain(0..start).take(run));
        }
        indices
    }

    /// `statistic` of each resample, in a fixed order.
    pub fn draws<T: Clone + Sync, R: Send>(
        &self,
        items: &[T],
        statistic: impl Fn(&[T]) -> R + Sync,
    ) -> Vec<R> {
        replicate(self.seed, self.resamples, |_, stream| {
            let resample: Vec<T> =
                self.indices(items.len(), stream).into_iter().map(|i| items[i].clone()).collect();
            statistic(&resample)
        })
    }

    /// `statistic` of the items, with the resamples' deviation and percentile interval.
    ///
    /// # Errors
    /// If there are under 2 items or 20 resamples, or the statistic is `None` or not finite on
    /// the items or on more than a tenth of the resamples.
    pub fn estimate<T: Clone + Sync>(
        &self,
        items: &[T],
        statistic: impl Fn(&[T]) -> Option<f64> + Sync,
    ) -> Result<Estimate, Error> {
        require_length("the bootstrap", 2, items.len())?;
        require_length("the bootstrap's resamples", 20, self.resamples)?;
        let finite = |items: &[T]| statistic(items).filter(|x| x.is_finite());
        let value = finite(items).ok_or(Error::NotFinite("the statistic"))?;
        let draws: Vec<f64> = self.draws(items, finite).into_iter().flatten().collect();
        let failed = self.resamples - draws.len();
        if failed > self.resamples / 10 {
            return Err(Error::ResamplesFailed { failed, resamples: self.resamples });
        }
        Ok(Estimate::from_draws(value, &draws))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{stats, stream};

    #[test]
    fn blocks_recover_the_error_of_a_correlated_mean() {
        // AR(1) with coefficient ½ and uniform shocks: the mean's variance is 4/12 over n.
        let mut shocks = stream(1, 0);
        let mut level = 0.0;
        let series: Vec<f64> = (0..20_000)
            .map(|_| {
                level = 0.5 * level + shocks.random::<f64>() - 0.5;
                level
            })
            .collect();
        let ratio = |block| {
            let mean =
                Bootstrap::default().block(block).estimate(&series, |x| Some(stats::mean(x)));
            mean.unwrap().std_error() / (1.0_f64 / 3.0 / 20_000.0).sqrt()
        };
        assert!((ratio(50) - 1.0).abs() < 0.15, "{}", ratio(50));
        assert!((ratio(1) - (1.0_f64 / 3.0).sqrt()).abs() < 0.08, "{}", ratio(1));
    }

    #[test]
    fn a_statistic_that_often_fails_is_an_error() {
        let found =
            Bootstrap::default().block(1).estimate(&[0.0, 1.0], |x| (x[0] != x[1]).then_some(1.0));
        assert!(matches!(found, Err(Error::ResamplesFailed { .. })));
    }

    #[test]
    fn the_settings_decide_the_draws() {
        let items: Vec<usize> = (0..27).collect();
        let draws = |bootstrap: Bootstrap| bootstrap.resamples(7).draws(&items, <[usize]>::to_vec);
        let plain = draws(Bootstrap::default());
        assert!(plain.len() == 7 && plain.iter().all(|draw| draw.len() == 27));
        assert_eq!(plain, draws(Bootstrap::default().block(3)));
        assert_ne!(plain, draws(Bootstrap::default().seed(1)));
        assert!(plain[0].chunks(3).all(|block| block[2] == (block[0] + 2) % 27));
        assert!(Bootstrap::default().resamples(19).estimate(&items, |_| Some(1.0)).is_err());
    }
}
