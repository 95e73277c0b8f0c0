use multiversion::multiversion;
use volnum::stats;

use crate::curve::{check_curve, log_slope};
use crate::error::{Error, require};
use crate::exponent::Truth;
use crate::resample::Innovations;
use crate::{Dfa, Exponent, ScalingFit};

/// A window is flat if its variance is below this share of the mean at its scale.
const FLAT: f64 = 1e-16;
/// Windows are raised to their powers this many at a time, within the fastest cache.
const BATCH: usize = 512;

/// Multifractal DFA (Kantelhardt and others, 2002): `F_q(s) = (mean of F²(window)^(q/2))^(1/q)`,
/// and the geometric mean for `q = 0`.
///
/// Each moment `q` has an exponent `h(q)`: positive `q` weigh the wild windows, negative `q` the
/// calm ones. A short or fat-tailed series makes `h(q)` fall with `q` by itself, so compare
/// [`MultifractalFit::width`] with its null band. Flat windows, which would make every negative
/// moment zero, are left out for all `q` and counted.
#[derive(Clone, Debug)]
#[must_use]
pub struct MultifractalDfa {
    dfa: Dfa,
    moments: Vec<f64>,
}

impl MultifractalDfa {
    /// Takes the order, the scales, the resamples and the seed from `dfa`.
    pub fn new(dfa: Dfa) -> Self {
        Self { dfa, moments: (-4..=4).map(f64::from).collect() }
    }

    /// Sets the moments `q`, each from −10 to 10 (default −4, −3, … 4).
    pub fn moments(mut self, moments: impl IntoIterator<Item = f64>) -> Self {
        self.moments = moments.into_iter().collect();
        self
    }

    /// Measures `F_q(s)` and `h(q)`.
    ///
    /// The intervals come from series with the same innovations in a random order, which have one
    /// exponent for all moments. They are too narrow for a series that is strongly multifractal.
    ///
    /// # Errors
    /// As [`Dfa::fit`], or if there is no moment or one is out of range.
    pub fn fit(&self, values: &[f64]) -> Result<MultifractalFit, Error> {
        let count = self.moments.len();
        require(
            (1..=1000).contains(&count),
            "the number of moments",
            count as f64,
            "from 1 to 1000",
        )?;
        self.moments
            .iter()
            .try_for_each(|&q| require(q.abs() <= 10.0, "a moment", q, "from -10 to 10"))?;
        let resampling = self.dfa.resampling;
        resampling.check()?;
        let scales = self.dfa.checked_scales(values)?;

        let (measured, flat_windows) = self.curves(values, &scales);
        measured.iter().try_for_each(|curve| check_curve(&scales, curve))?;
        let curves = |series: &[f64]| self.curves(series, &scales).0;
        let second_moment = |curves: &Vec<Vec<f64>>| log_slope(&scales, &curves[count]);
        let (truth, simulated) = resampling.self_similar(
            values,
            second_moment(&measured),
            Innovations::Shuffled,
            curves,
            second_moment,
        );
        let shuffled = resampling.shuffled(values, curves);

        let by_moment = |a: &usize, b: &usize| self.moments[*a].total_cmp(&self.moments[*b]);
        let (lowest, highest) =
            ((0..count).min_by(by_moment).unwrap_or(0), (0..count).max_by(by_moment).unwrap_or(0));
        let width = |curves: &Vec<Vec<f64>>| {
            log_slope(&scales, &curves[lowest]) - log_slope(&scales, &curves[highest])
        };
        let fit_of = |index: usize| {
            let pick =
                |all: &[Vec<Vec<f64>>]| all.iter().map(|curves| curves[index].clone()).collect();
            ScalingFit::new(
                scales.clone(),
                measured[index].clone(),
                truth,
                pick(&simulated),
                pick(&shuffled),
            )
        };
        Ok(MultifractalFit {
            moments: self.moments.clone(),
            fits: (0..count).map(fit_of).collect(),
            width: Exponent::new(
                width(&measured),
                Truth::plain(0.0),
                simulated.iter().map(width).collect(),
                shuffled.iter().map(width).collect(),
            ),
            flat_windows,
        })
    }

    /// One curve for each moment and a last one for `q = 2`, and the number of flat windows.
    fn curves(&self, values: &[f64], scales: &[usize]) -> (Vec<Vec<f64>>, usize) {
        let mut flat_windows = 0;
        let columns = self.dfa.per_scale(values, scales, |profile, variances| {
            let (windows, mean) = (variances.len(), stats::mean(variances));
            variances.retain(|&variance| profile.above_rounding(variance) > FLAT * mean);
            flat_windows += windows - variances.len();
            let mean = stats::mean(variances);
            power_means(variances, mean, &self.moments)
                .into_iter()
                .chain([1.0])
                .map(|ratio| ratio * mean.sqrt())
                .collect::<Vec<_>>()
        });
        let curve = |index: usize| columns.iter().map(|column| column[index]).collect();
        ((0..=self.moments.len()).map(curve).collect(), flat_windows)
    }
}

/// The power mean of `√(variance / unit)` for each moment.
///
/// Evenly spaced moments cost one product a window each, since every step multiplies the powers by
/// the same factors.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn power_means(variances: &[f64], unit: f64, moments: &[f64]) -> Vec<f64> {
    let is_zero = |q: f64| q.abs() < 1e-7;
    let mut sums = vec![0.0; moments.len()];
    let (mut logs, mut powers, mut factors) = ([0.0; BATCH], [0.0; BATCH], [0.0; BATCH]);
    for batch in variances.chunks(BATCH) {
        let (logs, powers, factors) =
            (&mut logs[..batch.len()], &mut powers[..batch.len()], &mut factors[..batch.len()]);
        logs.iter_mut().zip(batch).for_each(|(log, variance)| *log = 0.5 * (variance / unit).ln());
        powers.fill(1.0);
        let (mut reached, mut step) = (0.0, f64::INFINITY);
        for (&q, sum) in moments.iter().zip(&mut sums) {
            if (q - reached - step).abs() > 1e-13 {
                step = q - reached;
                factors
                    .iter_mut()
                    .zip(&*logs)
                    .for_each(|(factor, log)| *factor = (step * log).exp());
            }
            reached += step;
            powers.iter_mut().zip(&*factors).for_each(|(power, factor)| *power *= factor);
            *sum += stats::mean(if is_zero(q) { logs } else { powers }) * batch.len() as f64;
        }
    }
    let means = sums.iter().map(|sum| sum / variances.len() as f64);
    means
        .zip(moments)
        .map(|(mean, &q)| if is_zero(q) { mean.exp() } else { mean.powf(q.recip()) })
        .collect()
}

/// The result of [`MultifractalDfa::fit`].
#[derive(Clone, Debug)]
pub struct MultifractalFit {
    moments: Vec<f64>,
    fits: Vec<ScalingFit>,
    width: Exponent,
    flat_windows: usize,
}

impl MultifractalFit {
    /// The moments `q`, in the order given.
    pub fn moments(&self) -> &[f64] {
        &self.moments
    }

    /// The curve `F_q(s)` and the exponent `h(q)` of each moment.
    pub fn fits(&self) -> &[ScalingFit] {
        &self.fits
    }

    /// `h` at the lowest moment less `h` at the highest: zero for a long monofractal series.
    pub fn width(&self) -> Exponent {
        self.width
    }

    /// The number of windows, over all scales, that were flat and so were left out.
    pub fn flat_windows(&self) -> usize {
        self.flat_windows
    }
}
