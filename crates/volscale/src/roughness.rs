use std::f64::consts::PI;

use volnum::{optimize, stats};

use crate::Exponent;
use crate::curve::{check_curve, log_slope, tidy_scales};
use crate::error::{Error, check_series, require};
use crate::exponent::Truth;
use crate::resample::{Innovations, Resampling, resampling_setters, self_similar_spectrum};
use crate::whittle::{frequency, periodogram};

/// The likelihood is tabulated at these many exponents, `SPACING` apart from zero.
const EXPONENTS: usize = 100;
const SPACING: f64 = 0.01;
const HIGHEST: f64 = (EXPONENTS - 1) as f64 * SPACING;
/// Neighbouring frequencies are pooled into about this many bands, even in the logarithm.
const BANDS: usize = 48;
const SHORTEST: usize = 256;
const LONGEST_LAG: usize = 64;

/// The roughness of log volatility: the Hurst exponent `H` of its path, corrected for measurement.
///
/// The usual estimate is the slope of `ln √E(xₜ₊ₛ − xₜ)²` on `ln s` (Gatheral, Jaisson and
/// Rosenbaum, 2018). It is biased twice: the sampling noise of a realized variance makes a smooth
/// path look rough, and averaging over a day makes a rough one look smooth. So each value is
/// modelled as the mean of a fractional Brownian motion over its period plus white noise, and the
/// changes are fitted by Whittle's likelihood (after Fukasawa, Takabatake and Westphal, 2022).
///
/// `H = ½` is a diffusion, and less is rough. Mean reversion that is faster than the longest cycle
/// reads as roughness too.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Roughness {
    scales: Option<Vec<usize>>,
    resampling: Resampling,
}

impl Roughness {
    /// Sets the lags at which the changes are shown (default: from 1 to 64). The likelihood takes
    /// in every cycle up to four times the largest, which must be at least 4.
    pub fn scales(mut self, lags: impl IntoIterator<Item = usize>) -> Self {
        self.scales = Some(lags.into_iter().collect());
        self
    }

    resampling_setters!();

    /// Measures the roughness of a series of **log** volatility.
    ///
    /// The null band is that of a path with the same changes in a random order: a random walk.
    ///
    /// # Errors
    /// If a setting is out of its range; if the series is constant, not finite, or shorter than
    /// 256 or four times the largest lag; or [`Error::NoFluctuation`].
    pub fn fit(&self, log_volatility: &[f64]) -> Result<RoughnessFit, Error> {
        self.resampling.check()?;
        let default = || Ok(stats::log_spaced(1, LONGEST_LAG, 16));
        let lags = self.scales.as_deref().map_or_else(default, tidy_scales)?;
        let longest_period = lags[lags.len() - 1].saturating_mul(4);
        require(lags[0] >= 1, "the smallest scale", 0.0, "at least 1")?;
        require(
            longest_period >= 16,
            "the largest scale",
            lags[lags.len() - 1] as f64,
            "at least 4",
        )?;
        let changes = checked_changes(log_volatility, SHORTEST.max(longest_period))?;

        let fluctuations: Vec<f64> =
            lags.iter().map(|&lag| root_mean_square_change(log_volatility, lag)).collect();
        check_curve(&lags, &fluctuations)?;

        let bands = Bands::new(changes.len(), longest_period);
        let model = bands.fit(&changes);
        let measure = |series: &[f64]| bands.fit(series).hurst;
        let simulate = |model: &Model| {
            self.resampling.recoloured(
                &changes,
                |frequency| model.spectrum(frequency),
                Innovations::Wild,
                measure,
            )
        };
        let shuffled = self.resampling.shuffled(&changes, measure);
        let mut exponent =
            Exponent::new(model.hurst, Truth::plain(model.hurst), simulate(&model), shuffled);
        // A smoother path under more noise is harder to measure, so the scatter at the fitted model
        // understates how high the truth may be. The upper end comes from a model that lies there.
        if let Some(estimate) = exponent.estimate() {
            let smoother = bands.fit_noise(&bands.power(&changes), estimate.high().min(HIGHEST));
            exponent = exponent.reaching_up(smoother.hurst, simulate(&smoother));
        }
        Ok(RoughnessFit { exponent: exponent.within(0.0, 1.0), model, lags, fluctuations })
    }
}

/// The exponent of the default [`Roughness`] for many series of one length. It tabulates the spectra
/// once, which is most of the work of a fit.
pub struct RoughnessPlan {
    length: usize,
    bands: Bands,
}

impl RoughnessPlan {
    /// The fewest values in a series.
    pub const SHORTEST: usize = SHORTEST;
    /// The lowest and the highest exponent that a fit can give.
    pub const RANGE: [f64; 2] = [0.0, HIGHEST];

    /// Plans for series of `length` values; `None` if that is too few.
    pub fn new(length: usize) -> Option<Self> {
        let bands = (length >= SHORTEST).then(|| Bands::new(length - 1, 4 * LONGEST_LAG))?;
        Some(Self { length, bands })
    }

    /// `H` of the first values of a series of log volatility, as many as were planned for.
    ///
    /// # Errors
    /// If the series is shorter than that, constant or not finite.
    pub fn exponent(&self, log_volatility: &[f64]) -> Result<f64, Error> {
        let changes = checked_changes(log_volatility, self.length)?;
        Ok(self.bands.fit(&changes[..self.length - 1]).hurst)
    }
}

fn checked_changes(log_volatility: &[f64], shortest: usize) -> Result<Vec<f64>, Error> {
    check_series("roughness", shortest, log_volatility)?;
    let changes: Vec<f64> = log_volatility.windows(2).map(|pair| pair[1] - pair[0]).collect();
    check_series("roughness", 2, &changes).map_err(|_| Error::NoFluctuation(1))?;
    Ok(changes)
}

fn root_mean_square_change(values: &[f64], lag: usize) -> f64 {
    let squares: f64 =
        values[lag..].iter().zip(values).map(|(end, start)| (end - start).powi(2)).sum();
    (squares / (values.len() - lag) as f64).sqrt()
}

/// The spectrum of the changes is `level × (signal + noise) × 4 sin²(λ/2)`.
#[derive(Clone, Debug)]
struct Model {
    hurst: f64,
    noise: f64,
    level: f64,
}

impl Model {
    fn spectrum(&self, frequency: f64) -> f64 {
        (self_similar_spectrum(frequency, 1.0 + self.hurst) + self.noise) * differencing(frequency)
    }
}

fn signal(frequencies: &[f64], hurst: f64) -> Vec<f64> {
    frequencies.iter().map(|&frequency| self_similar_spectrum(frequency, 1.0 + hurst)).collect()
}

fn differencing(frequency: f64) -> f64 {
    4.0 * (0.5 * frequency).sin().powi(2)
}

/// Runs of neighbouring entries of the periodogram, over which the spectrum is almost constant.
struct Bands {
    edges: Vec<usize>,
    frequencies: Vec<f64>,
    sizes: Vec<f64>,
    /// The spectrum of the path at each tabulated exponent.
    signals: Vec<Vec<f64>>,
}

impl Bands {
    fn new(count: usize, longest_period: usize) -> Self {
        let ranks = stats::log_spaced(count.div_ceil(longest_period), count.div_ceil(2), BANDS + 1);
        let edges: Vec<usize> = ranks.iter().map(|rank| rank - 1).collect();
        let frequencies: Vec<f64> = edges
            .windows(2)
            .map(|band| frequency(0.5 * (band[0] + band[1] - 1) as f64, count))
            .collect();
        let sizes = edges.windows(2).map(|band| (band[1] - band[0]) as f64).collect();
        let signals =
            (0..EXPONENTS).map(|index| signal(&frequencies, index as f64 * SPACING)).collect();
        Self { edges, frequencies, sizes, signals }
    }

    /// The mean periodogram of the path itself in each band, from its changes.
    fn power(&self, changes: &[f64]) -> Vec<f64> {
        let power = periodogram(changes);
        let undifferenced = |(band, &frequency): (&[usize], &f64)| {
            stats::mean(&power[band[0]..band[1]]) / differencing(frequency)
        };
        self.edges.windows(2).zip(&self.frequencies).map(undifferenced).collect()
    }

    fn fit(&self, changes: &[f64]) -> Model {
        let power = self.power(changes);
        let cost =
            |index: usize| self.best_noise(&power, index as f64 * SPACING, &self.signals[index]).1;
        let best = |indices: &mut dyn Iterator<Item = usize>| {
            indices
                .map(|index| (index, cost(index)))
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .unwrap_or_default()
        };
        let (near, _) = best(&mut (3..EXPONENTS).step_by(8));
        let (index, least) = best(&mut (near.saturating_sub(7)..EXPONENTS.min(near + 8)));
        // Between the tabulated exponents, the vertex of a parabola.
        let mut offset = 0.0;
        if (1..EXPONENTS - 1).contains(&index) {
            let (left, right) = (cost(index - 1) - least, cost(index + 1) - least);
            if left + right > 0.0 {
                offset = (0.5 * (left - right) / (left + right)).clamp(-1.0, 1.0);
            }
        }
        self.fit_noise(&power, (index as f64 + offset) * SPACING)
    }

    fn fit_noise(&self, power: &[f64], hurst: f64) -> Model {
        self.best_noise(power, hurst, &signal(&self.frequencies, hurst)).0
    }

    /// The best model with this exponent, and its negative log-likelihood for each frequency.
    fn best_noise(&self, power: &[f64], hurst: f64, signal: &[f64]) -> (Model, f64) {
        let total: f64 = self.sizes.iter().sum();
        let average = |term: &dyn Fn(usize) -> f64| {
            (0..power.len()).map(|band| self.sizes[band] * term(band)).sum::<f64>() / total
        };
        let level = |noise: f64| average(&|band| power[band] / (signal[band] + noise));
        // The search runs in the logarithm of the whole spectrum at its highest frequency.
        let faintest = signal[signal.len() - 1];
        let noise_at = |lift: f64| faintest * lift.exp_m1();
        let slope = |lift: f64| {
            let noise = noise_at(lift);
            let (mut weight, mut first, mut second) = (0.0, 0.0, 0.0);
            for ((power, signal), size) in power.iter().zip(signal).zip(&self.sizes) {
                let inverse = (faintest + noise) / (signal + noise);
                weight += size * inverse;
                first += size * power * inverse;
                second += size * power * inverse * inverse;
            }
            weight / total - second / first
        };
        let most = (100.0 * signal[0] / faintest).ln();
        let noise = noise_at(if slope(0.0) >= 0.0 {
            0.0
        } else {
            optimize::root(slope, 0.0, most).unwrap_or(most)
        });
        let model = Model { hurst, noise, level: level(noise) };
        let cost = model.level.ln() + average(&|band| (signal[band] + noise).ln());
        (model, cost)
    }
}

/// The result of [`Roughness::fit`].
#[derive(Clone, Debug)]
pub struct RoughnessFit {
    exponent: Exponent,
    model: Model,
    lags: Vec<usize>,
    fluctuations: Vec<f64>,
}

impl RoughnessFit {
    /// `H`, corrected for noise and for averaging.
    pub fn exponent(&self) -> Exponent {
        self.exponent
    }

    /// Whether the exponent ended at 0 or at 0.99, as it often does when noise drowns the path.
    pub fn at_bound(&self) -> bool {
        RoughnessPlan::RANGE.contains(&self.exponent.value())
    }

    /// The slope of [`RoughnessFit::fluctuations`] on logarithmic axes: the usual, biased estimate.
    pub fn uncorrected(&self) -> f64 {
        log_slope(&self.lags, &self.fluctuations)
    }

    /// The deviation of the fitted white noise, in the unit of the series. It also holds whatever
    /// moves volatility for one period only.
    pub fn noise_std_dev(&self) -> f64 {
        (self.model.level * self.model.noise).sqrt()
    }

    /// The lags, in steps of the series.
    pub fn scales(&self) -> &[usize] {
        &self.lags
    }

    /// The root mean square change over each lag.
    pub fn fluctuations(&self) -> &[f64] {
        &self.fluctuations
    }

    /// The same as the fitted path and noise would have it.
    pub fn fitted_fluctuations(&self) -> Vec<f64> {
        // The spectrum is integrated in the cube root of the frequency, which tames its pole at zero.
        const NODES: usize = 4000;
        let node = |index: usize| {
            let root = (index as f64 + 0.5) / NODES as f64;
            let frequency = PI * root.powi(3);
            (
                frequency,
                3.0 * root * root * self.model.spectrum(frequency) / differencing(frequency),
            )
        };
        let nodes: Vec<(f64, f64)> = (0..NODES).map(node).collect();
        let variance = |lag: f64| {
            nodes
                .iter()
                .map(|(frequency, weight)| weight * differencing(lag * frequency))
                .sum::<f64>()
        };
        self.lags
            .iter()
            .map(|&lag| (self.model.level * variance(lag as f64) / NODES as f64).sqrt())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plan_gives_the_exponent_of_a_whole_fit() {
        let wave = |t: i32| f64::from(t * t).sin() + 3.0 * (0.03 * f64::from(t)).sin();
        let values: Vec<f64> = (0..500).map(wave).collect();
        let whole = Roughness::default().resamples(0).fit(&values).unwrap().exponent().value();
        let plan = RoughnessPlan::new(500).unwrap();
        assert_eq!(plan.exponent(&values).unwrap(), whole);
        assert!(plan.exponent(&values[1..]).is_err() && RoughnessPlan::new(255).is_none());
    }

    #[test]
    fn an_exact_periodogram_gives_back_an_exponent_between_the_tabulated_ones() {
        let (count, hurst, noise) = (1001, 0.2337, 0.5);
        let bands = Bands::new(count, 200);
        let mut changes = vec![0.0; count];
        let spectrum = signal(&bands.frequencies, hurst);
        for (band, edges) in bands.edges.windows(2).enumerate() {
            let power = 3.0 * (spectrum[band] + noise) * differencing(bands.frequencies[band]);
            for index in edges[0]..edges[1] {
                let wave = |t: usize| (frequency(index as f64, count) * t as f64).cos();
                (0..count)
                    .for_each(|t| changes[t] += 2.0 * (power / count as f64).sqrt() * wave(t));
            }
        }
        let model = bands.fit(&changes);
        assert!((model.hurst - hurst).abs() < 2e-4, "{model:?}");
        assert!((model.noise / noise - 1.0).abs() < 0.01 && (model.level - 3.0).abs() < 0.01);
    }
}
