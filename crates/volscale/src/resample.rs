//! The two kinds of series that error bars are made of: shuffled ones, and recoloured ones.

use std::f64::consts::TAU;

use rand::Rng;
use rand::seq::SliceRandom;
use volnum::fft::{RealFft, fast_length};
use volnum::{derive_seed, replicate, stats};

use crate::error::{Error, require};
use crate::exponent::Truth;

/// A series is coloured on a circle this many times its length, so that its ends are unrelated.
const PADDING: usize = 2;
const PILOT_STEP: f64 = 0.08;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Resampling {
    pub(crate) resamples: usize,
    pub(crate) seed: u64,
}

impl Default for Resampling {
    fn default() -> Self {
        Self { resamples: 200, seed: 0 }
    }
}

/// The setters of a builder that has a `resampling` field.
macro_rules! resampling_setters {
    () => {
        /// Sets how many series make the interval, and as many the null band (default 200).
        /// It is from 39 to 100,000, or 0 for neither.
        pub fn resamples(mut self, resamples: usize) -> Self {
            self.resampling.resamples = resamples;
            self
        }

        /// Sets the seed of the resamples (default 0).
        pub fn seed(mut self, seed: u64) -> Self {
            self.resampling.seed = seed;
            self
        }
    };
}
pub(crate) use resampling_setters;

/// How whitened values become the innovations of a new series.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Innovations {
    /// Random signs: the wild bootstrap (Cavaliere, Nielsen and Taylor, 2017, use it for long memory).
    Wild,
    /// Random signs and a random order, so that the new series has one exponent for all moments.
    Shuffled,
}

impl Resampling {
    pub(crate) fn check(&self) -> Result<(), Error> {
        let holds = self.resamples == 0 || (39..=100_000).contains(&self.resamples);
        require(holds, "resamples", self.resamples as f64, "from 39 to 100000, or 0 for no bands")
    }

    /// `statistic` of each shuffle of `values`.
    pub(crate) fn shuffled<T: Send>(
        &self,
        values: &[f64],
        statistic: impl Fn(&[f64]) -> T + Sync,
    ) -> Vec<T> {
        replicate(derive_seed(self.seed, "shuffle"), self.resamples, |_, stream| {
            let mut shuffled = values.to_vec();
            shuffled.shuffle(stream);
            statistic(&shuffled)
        })
    }

    /// `statistic` of each series that has the innovations of `values` and the given `spectrum`,
    /// a function of the angular frequency.
    pub(crate) fn recoloured<T: Send>(
        &self,
        values: &[f64],
        spectrum: impl Fn(f64) -> f64,
        innovations: Innovations,
        statistic: impl Fn(&[f64]) -> T + Sync,
    ) -> Vec<T> {
        if self.resamples == 0 {
            return Vec::new();
        }
        let (count, length) = (values.len(), fast_length(PADDING * values.len()));
        let gains: Vec<f64> =
            (1..=length / 2).map(|k| spectrum(TAU * k as f64 / length as f64).sqrt()).collect();
        let inverse_gains: Vec<f64> = gains.iter().map(|gain| gain.recip()).collect();

        // Mirrored about its ends, the series closes the circle without a jump.
        let mean = stats::mean(values);
        let mirrored = |index: usize| {
            let past_end = index.saturating_sub(count);
            let source = if index < count {
                index
            } else {
                (count - 1).saturating_sub(past_end * count / (length - count))
            };
            values[source] - mean
        };
        let whitened = filter((0..length).map(mirrored), &inverse_gains, count);

        replicate(derive_seed(self.seed, "recolour"), self.resamples, |_, stream| {
            let mut shocks: Vec<f64> = whitened
                .iter()
                .chain(whitened.iter().rev())
                .cycle()
                .take(length)
                .copied()
                .collect();
            if innovations == Innovations::Shuffled {
                shocks.shuffle(stream);
            }
            for chunk in shocks.chunks_mut(64) {
                let signs = stream.next_u64();
                for (bit, shock) in chunk.iter_mut().enumerate() {
                    *shock = f64::from_bits(shock.to_bits() ^ (signs >> bit << 63));
                }
            }
            statistic(&filter(shocks, &gains, count))
        })
    }

    /// As [`Resampling::recoloured`], for the self-similar series on which `exponent` reads
    /// `measured` on average. Returns what is known of that series too.
    pub(crate) fn self_similar<T: Send>(
        &self,
        values: &[f64],
        measured: f64,
        innovations: Innovations,
        statistic: impl Fn(&[f64]) -> T + Sync,
        exponent: impl Fn(&T) -> f64,
    ) -> (Truth, Vec<T>) {
        let allowed = |hurst: f64| hurst.clamp(0.01, 3.0);
        let simulate = |resampling: &Self, hurst: f64| {
            resampling.recoloured(
                values,
                |frequency| self_similar_spectrum(frequency, hurst),
                innovations,
                &statistic,
            )
        };
        // Two small runs on the same random numbers give the estimator's bias and its response.
        let pilot =
            Self { resamples: self.resamples.div_ceil(8), seed: derive_seed(self.seed, "pilot") };
        let first = allowed(measured);
        let [reading, raised] = [first, first + PILOT_STEP].map(|hurst| {
            stats::mean(&simulate(&pilot, hurst).iter().map(&exponent).collect::<Vec<_>>())
        });
        let response = ((raised - reading) / PILOT_STEP).clamp(0.3, 1.0);
        let truth = match allowed(first + (measured - reading) / response) {
            exponent if exponent.is_finite() => Truth { exponent, response },
            _ => Truth::plain(first),
        };
        (truth, simulate(self, truth.exponent))
    }
}

/// The first `count` values of a circular series, less its mean, after a filter without phase.
fn filter(series: impl IntoIterator<Item = f64>, gains: &[f64], count: usize) -> Vec<f64> {
    let length = 2 * gains.len();
    let mut fft = RealFft::new(length);
    let scaled = fft.forward(series)[1..]
        .iter()
        .zip(gains)
        .map(|(wave, gain)| wave.map(|part| part * gain / length as f64));
    let spectrum: Vec<[f64; 2]> = [[0.0; 2]].into_iter().chain(scaled).collect();
    fft.inverse(spectrum)[..count].to_vec()
}

/// `sin²(λ/2) Σₖ |λ + 2πk|^(−2H−1)`, for `λ` in `(0, π]`: the spectrum of fractional Gaussian noise
/// for `H < 1`, and that of block means of fractional Brownian motion for `H = 1 +` its exponent.
pub(crate) fn self_similar_spectrum(frequency: f64, hurst: f64) -> f64 {
    let power = 2.0 * hurst + 1.0;
    // The aliases past the second are summed by Euler and Maclaurin's formula.
    let aliases = |offset: f64| {
        let third = 3.0 * TAU + offset;
        let rest = third / (TAU * (power - 1.0)) + 0.5 + power * TAU / (12.0 * third);
        (TAU + offset).powf(-power) + (2.0 * TAU + offset).powf(-power) + rest * third.powf(-power)
    };
    (0.5 * frequency).sin().powi(2)
        * (frequency.powf(-power) + aliases(frequency) + aliases(-frequency))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spectrum_gives_the_autocorrelation_of_fractional_noise() {
        for hurst in [0.1, 0.3, 0.5, 0.6] {
            let moment = |lag: f64| -> f64 {
                let frequencies = (0..100_000).map(|k| (f64::from(k) + 0.5) * TAU / 2e5);
                frequencies
                    .map(|frequency| {
                        self_similar_spectrum(frequency, hurst) * (lag * frequency).cos()
                    })
                    .sum()
            };
            let expected = 2f64.powf(2.0 * hurst - 1.0) - 1.0;
            assert!((moment(1.0) / moment(0.0) - expected).abs() < 3e-4, "H = {hurst}");
        }
    }

    #[test]
    fn the_ends_of_a_trend_are_not_taken_for_a_jump() {
        let trend: Vec<f64> = (0..1000).map(f64::from).collect();
        let random_walk = |frequency: f64| (2.0 * (0.5 * frequency).sin()).powi(-2);
        let longest_step = |series: &[f64]| {
            series.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max)
        };
        let steps =
            Resampling::default().recoloured(&trend, random_walk, Innovations::Wild, longest_step);
        assert!(
            steps.len() == 200 && steps.iter().all(|step| (1.0..30.0).contains(step)),
            "{steps:?}"
        );
    }
}
