//! Whittle's likelihood for white noise plus Ornstein–Uhlenbeck factors, or plus a power law.
//!
//! Measured power is compared with its exact expectation for the sample at hand, leakage and gaps
//! included (Sykulski and others, 2019).

use std::sync::Arc;

use ndarray::{Array1, Array2};
use rand_distr::{Distribution, Gamma};
use volnum::likelihood::{Derivatives, Likelihood, Search};
use volnum::{Estimate, Stream, Z_95, linalg};

use crate::shapes::Shapes;

/// The range of a power law's `H`. At ½ it would be a single factor, and at −½ white noise.
const HURST: [f64; 2] = [-0.45, 0.49];
/// Added to the information, since a faint factor's time scale has almost none. It limits each
/// logarithm's standard error to 10, which is about the width of its bounds.
const RIDGE: f64 = 1e-2;

/// What is fitted beside the noise, whose variance's logarithm is always the first parameter.
#[derive(Clone, Copy, Debug)]
enum Family {
    /// The logarithms of each factor's variance and of its time scale in steps.
    Factors,
    /// The logarithms of the power law's variance and of its longest scale, then `H`. With an `extra`
    /// time scale, a factor's variance there comes last, in units of the level. It may be negative.
    PowerLaw { shortest: f64, extra: Option<f64> },
}

/// The parameters of a [`Family`], as fitted.
#[derive(Clone, Debug)]
pub(crate) struct Mixture {
    pub(crate) logs: Vec<f64>,
    /// Minus the log-likelihood, from that of a perfect fit.
    pub(crate) loss: f64,
    pub(crate) converged: bool,
}

impl Mixture {
    pub(crate) fn noise(&self) -> f64 {
        self.logs[0].exp()
    }

    /// Akaike's criterion, less that of a perfect fit without parameters.
    pub(crate) fn aic(&self) -> f64 {
        2.0 * (self.loss + self.logs.len() as f64)
    }

    /// Each factor's variance and time scale.
    pub(crate) fn factors(&self) -> Vec<[f64; 2]> {
        self.logs[1..].chunks(2).map(|pair| [pair[0].exp(), pair[1].exp()]).collect()
    }
}

/// The power that a model expects in each band, and its derivative by each parameter.
#[derive(Default)]
struct Curve {
    model: Vec<f64>,
    slopes: Vec<Vec<f64>>,
}

/// The gradient of the log-likelihood, and Fisher's information.
struct Score {
    gradient: Array1<f64>,
    information: Array2<f64>,
}

/// Power measured in bands of frequency, and what each part of the model expects there.
#[derive(Clone, Debug)]
pub(crate) struct Bands {
    pub(crate) power: Vec<f64>,
    /// How many independent periodogram values each band is worth.
    counts: Vec<f64>,
    shapes: Arc<Shapes>,
    family: Family,
    /// The logarithm of the white variance that fits best alone.
    level: f64,
}

impl Bands {
    /// Bands for a fit of factors. `lags` and `expected` are as in [`Shapes::new`].
    pub(crate) fn new(
        power: Vec<f64>,
        counts: Vec<f64>,
        lags: usize,
        expected: impl FnMut(&[f64]) -> Vec<f64>,
    ) -> Self {
        let shapes = Arc::new(Shapes::new(lags, expected));
        let ratios = power.iter().zip(&shapes.white).zip(&counts).map(|((p, w), n)| n * p / w);
        let level = (ratios.sum::<f64>() / counts.iter().sum::<f64>()).ln();
        Self { power, counts, shapes, family: Family::Factors, level }
    }

    /// The logarithms of the shortest and the longest time scale that can be fitted, in steps.
    pub(crate) fn scales(&self) -> [f64; 2] {
        self.shapes.scales
    }

    /// The same bands for a fit of a power law that reaches at least to the scale `shortest`, perhaps
    /// with a factor at the scale `extra`. Both are logarithms.
    pub(crate) fn for_power_law(&self, shortest: f64, extra: Option<f64>) -> Self {
        Self { family: Family::PowerLaw { shortest, extra }, ..self.clone() }
    }

    /// The same bands with the power that a sample of this `model` might show.
    pub(crate) fn simulated(&self, model: &[f64], stream: &mut Stream) -> Self {
        let draw = |(mean, count): (&f64, &f64)| {
            Gamma::new(*count, mean / count).map_or(*mean, |law| law.sample(stream))
        };
        Self { power: model.iter().zip(&self.counts).map(draw).collect(), ..self.clone() }
    }

    /// The variance of the white noise that fits best alone.
    pub(crate) fn level(&self) -> f64 {
        self.level.exp()
    }

    fn bounds(&self, index: usize) -> [f64; 2] {
        match (self.family, index) {
            (Family::PowerLaw { shortest, .. }, 2) => [shortest, self.scales()[1]],
            (Family::PowerLaw { .. }, 3) => HURST,
            (Family::PowerLaw { .. }, 4) => [-10.0, 10.0],
            _ if index > 0 && index.is_multiple_of(2) => self.scales(),
            _ => [self.level - 12.0, self.level + 6.0],
        }
    }

    pub(crate) fn at_bound(&self, mixture: &Mixture, index: usize) -> bool {
        self.bounds(index).contains(&mixture.logs[index])
    }

    fn curve(&self, logs: &[f64]) -> Curve {
        let shapes = &self.shapes;
        let noise = logs[0].exp();
        let mut model: Vec<f64> = shapes.white.iter().map(|white| white * noise).collect();
        let mut slopes = vec![model.clone()];
        let mut add = |part: &[f64], size: f64| {
            model.iter_mut().zip(part).for_each(|(sum, part)| *sum += size * part);
        };
        match self.family {
            Family::Factors => {
                for pair in logs[1..].chunks(2) {
                    let parts = shapes.factor(pair[0].exp(), pair[1]);
                    add(&parts[0], 1.0);
                    slopes.extend(parts);
                }
            }
            Family::PowerLaw { extra, .. } => {
                const NUDGE: f64 = 1e-6;
                let at = |scale, hurst| {
                    shapes.power_law(logs[1].exp(), logs[2] + scale, logs[3] + hurst)
                };
                let power = at(0.0, 0.0);
                let [by_scale, by_hurst] = [at(NUDGE, 0.0), at(0.0, NUDGE)]
                    .map(|moved| moved.iter().zip(&power).map(|(a, b)| (a - b) / NUDGE).collect());
                add(&power, 1.0);
                slopes.extend([power, by_scale, by_hurst]);
                if let Some(scale) = extra {
                    let [unit, _] = shapes.factor(self.level(), scale);
                    add(&unit, logs[4]);
                    slopes.push(unit);
                }
            }
        }
        Curve { model, slopes }
    }

    /// The power that `mixture` expects in each band.
    pub(crate) fn model(&self, mixture: &Mixture) -> Vec<f64> {
        self.curve(&mixture.logs).model
    }

    fn loss(&self, model: &[f64]) -> f64 {
        let ratios = self.power.iter().zip(model).map(|(p, f)| (p / f).max(1e-300));
        ratios.zip(&self.counts).map(|(ratio, count)| count * (ratio - ratio.ln() - 1.0)).sum()
    }

    fn score(&self, Curve { model, slopes }: &Curve) -> Score {
        let weights: Vec<f64> = self.counts.iter().zip(model).map(|(n, f)| n / (f * f)).collect();
        let gaps: Vec<f64> = self.power.iter().zip(model).map(|(p, f)| p - f).collect();
        let inner = |x: &[f64], y: &[f64]| -> f64 {
            x.iter().zip(y).zip(&weights).map(|((x, y), weight)| x * y * weight).sum()
        };
        let size = slopes.len();
        let information =
            Array2::from_shape_fn((size, size), |(i, j)| inner(&slopes[i], &slopes[j]));
        Score { gradient: slopes.iter().map(|slope| inner(slope, &gaps)).collect(), information }
    }

    /// The best fit near `start`, with one parameter perhaps `held` at its value there.
    pub(crate) fn fit_from(&self, start: &[f64], held: Option<usize>) -> Mixture {
        let bounds = |i: usize| if held == Some(i) { [start[i]; 2] } else { self.bounds(i) };
        let search = Search::within((0..start.len()).map(bounds).collect::<Vec<_>>());
        let mut likelihood =
            BandLikelihood { bands: self, logs: Vec::new(), curve: Curve::default() };
        match search.tolerance(2e-6).longest_step(1.0).maximize(&mut likelihood, &[start]) {
            Some(best) => Mixture {
                logs: best.point().to_vec(),
                loss: -best.value(),
                converged: best.converged(),
            },
            None => Mixture { logs: start.to_vec(), loss: f64::INFINITY, converged: false },
        }
    }

    /// The best fit of noise alone.
    pub(crate) fn noise_alone(&self) -> Mixture {
        self.fit_from(&[self.level], None)
    }

    /// The best fit with one factor more than `simpler`, fastest factor first.
    pub(crate) fn add_factor(&self, simpler: &Mixture) -> Mixture {
        const STARTS: usize = 5;
        let [shortest, longest] = self.scales();
        let from = |index: usize| {
            let scale = shortest + (longest - shortest) * (index as f64 + 0.5) / STARTS as f64;
            self.fit_from(&[&simpler.logs[..], &[self.level - 2.5, scale]].concat(), None)
        };
        let mut best = (1..STARTS).map(from).fold(from(0), better);
        best.logs[1..].as_chunks_mut::<2>().0.sort_by(|a, b| a[1].total_cmp(&b[1]));
        best
    }

    /// The best fit of a power law without an extra factor.
    pub(crate) fn power_law(&self) -> Mixture {
        let [shortest, longest] = self.bounds(2);
        let from = |(share, hurst): (f64, f64)| {
            let scale = shortest + share * (longest - shortest);
            self.fit_from(&[self.level - 1.0, self.level - 0.5, scale, hurst], None)
        };
        [(0.3, 0.3), (0.9, 0.1)].map(from).into_iter().fold(from((0.6, 0.0)), better)
    }

    /// One parameter with its profile-likelihood interval, which stops at the parameter's bounds.
    /// The standard error is the interval's width over 3.92.
    pub(crate) fn profile(&self, best: &Mixture, index: usize) -> Estimate {
        let centre = best.logs[index];
        let first_step =
            (0.5 / self.score(&self.curve(&best.logs)).information[[index, index]].sqrt()).min(0.2);
        let [low, high] = self.bounds(index).map(|bound| {
            let (mut logs, mut height, mut step) = (best.logs.clone(), 0.0, first_step);
            while logs[index] != bound {
                let from = logs[index];
                logs[index] = bound.clamp(from - step, from + step);
                let refit = self.fit_from(&logs, Some(index));
                // The root of the likelihood ratio is close to a straight line in the parameter.
                let reached = (2.0 * (refit.loss - best.loss)).max(0.0).sqrt();
                if reached >= Z_95 {
                    return from + (logs[index] - from) * (Z_95 - height) / (reached - height);
                }
                step = (1.5 * step).clamp(1e-3, 0.4);
                (logs, height) = (refit.logs, reached);
            }
            bound
        });
        Estimate::with_interval(centre, (high - low) / (2.0 * Z_95), low, high)
    }

    /// What the errors of the fit add to the variance of an estimate of ρ that takes the fit as
    /// known. It is mostly negative: noise that inflates the regression inflates the factor too.
    pub(crate) fn extra_variance_of_rho(&self, best: &Mixture, rho: f64) -> Option<f64> {
        let curve = self.curve(&best.logs);
        let Curve { model, slopes } = &curve;
        let sum = |slope: &[f64], weight: &dyn Fn(f64) -> f64| -> f64 {
            let term =
                |b: usize| self.counts[b] * weight(slopes[1][b] / model[b]) * slope[b] / model[b];
            (0..model.len()).map(term).sum()
        };
        let total = sum(&slopes[1], &|_| 1.0);
        // The estimate's slope by each parameter, and its covariance with each score.
        let sensitivity = Array1::from_shape_fn(slopes.len(), |i| match i {
            1 | 2 => -0.5 * rho * sum(&slopes[i], &|_| 1.0) / total,
            _ => 0.0,
        });
        let unexplained = |share: f64| rho * share * (1.0 - rho * rho * share) / total;
        let shared: Array1<f64> = slopes.iter().map(|slope| sum(slope, &unexplained)).collect();
        let ridge = Array2::<f64>::eye(slopes.len()) * RIDGE;
        let inverse = linalg::inverse(&(self.score(&curve).information + ridge)).ok()?;
        Some(inverse.dot(&sensitivity).dot(&(sensitivity + 2.0 * shared)))
    }

    /// The chance of a misfit this large if the model is true, from the deviance with Bartlett's
    /// correction.
    pub(crate) fn misfit_p_value(&self, best: &Mixture) -> f64 {
        let bands = self.counts.len() as f64;
        let inflation = self.counts.iter().map(|n| 1.0 + 1.0 / (6.0 * n)).sum::<f64>() / bands;
        volnum::special::chi_square_sf(2.0 * best.loss / inflation, bands - best.logs.len() as f64)
    }
}

fn better(best: Mixture, other: Mixture) -> Mixture {
    if other.loss < best.loss { other } else { best }
}

/// The bands' likelihood, which keeps the curve of its latest point for the derivatives there.
struct BandLikelihood<'a> {
    bands: &'a Bands,
    logs: Vec<f64>,
    curve: Curve,
}

impl BandLikelihood<'_> {
    fn move_to(&mut self, logs: &[f64]) {
        if self.logs != logs {
            (self.logs, self.curve) = (logs.to_vec(), self.bands.curve(logs));
        }
    }
}

impl Likelihood for BandLikelihood<'_> {
    fn evaluate(&mut self, logs: &[f64]) -> (f64, Option<Array1<f64>>) {
        self.move_to(logs);
        (-self.bands.loss(&self.curve.model), None)
    }

    fn derivatives(&mut self, logs: &[f64]) -> Derivatives {
        self.move_to(logs);
        let Score { gradient, mut information } = self.bands.score(&self.curve);
        information.diag_mut().iter_mut().for_each(|entry| *entry += RIDGE);
        Derivatives::new(gradient, information)
    }
}

#[cfg(test)]
mod tests;
