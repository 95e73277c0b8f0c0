//! Whittle's likelihood for white noise plus Ornstein–Uhlenbeck factors.
//!
//! Measured power is compared with its exact expectation for the sample at hand, leakage and gaps
//! included (Sykulski and others, 2019). That expectation is tabulated once over the time scale,
//! so a fit costs the same for any length of series.

use ndarray::{Array1, Array2};
use volnum::likelihood::{Derivatives, Likelihood, Search};
use volnum::{Estimate, Z_95, linalg};

/// The table's step in the logarithm of the time scale.
const STEP: f64 = 0.25;
/// Added to the information, since a faint factor's time scale has almost none. It limits each
/// logarithm's standard error to 10, which is about the width of its bounds.
const RIDGE: f64 = 1e-2;

/// The covariance at lags 0, 1, 2, … of a unit-variance OU process averaged over each step,
/// until it is negligible. `scale` is its time scale in steps.
pub(crate) fn averaged_covariance(scale: f64) -> impl Iterator<Item = f64> {
    let rate = scale.recip();
    let decay = (-rate).exp();
    let variance = 2.0 * (rate + (-rate).exp_m1()) / (rate * rate);
    let first = ((-rate).exp_m1() / rate).powi(2);
    let later = std::iter::successors(Some(first), move |c| (*c > 1e-17).then_some(c * decay));
    std::iter::once(variance).chain(later)
}

/// Logarithms of the noise variance, then of each factor's variance and time scale in steps.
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

    /// Each factor's variance and time scale.
    pub(crate) fn factors(&self) -> Vec<[f64; 2]> {
        self.logs[1..].chunks(2).map(|pair| [pair[0].exp(), pair[1].exp()]).collect()
    }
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
    white: Vec<f64>,
    /// A row for each time scale, from one step of the table below `scales[0]`.
    table: Vec<Vec<f64>>,
    scales: [f64; 2],
    /// The logarithm of the white variance that fits best alone.
    level: f64,
}

impl Bands {
    /// `expected` gives the bands' mean power for a covariance by lag, of at most `lags` values.
    pub(crate) fn new(
        power: Vec<f64>,
        counts: Vec<f64>,
        lags: usize,
        mut expected: impl FnMut(&[f64]) -> Vec<f64>,
    ) -> Self {
        let shortest = 0.5_f64.ln();
        let steps = (((lags as f64).ln() - shortest) / STEP).ceil() as usize;
        let white = expected(&[1.0]);
        let row = |index: usize| {
            let scale = (shortest + (index as f64 - 1.0) * STEP).exp();
            expected(&averaged_covariance(scale).take(lags).collect::<Vec<_>>())
        };
        let table = (0..steps + 4).map(row).collect();
        let total: f64 = power.iter().zip(&white).zip(&counts).map(|((p, w), n)| n * p / w).sum();
        let level = (total / counts.iter().sum::<f64>()).ln();
        Self { power, counts, white, table, scales: [shortest, (lags as f64).ln()], level }
    }

    fn bounds(&self, index: usize) -> [f64; 2] {
        if index > 0 && index.is_multiple_of(2) {
            self.scales
        } else {
            [self.level - 12.0, self.level + 6.0]
        }
    }

    pub(crate) fn at_bound(&self, mixture: &Mixture, index: usize) -> bool {
        self.bounds(index).contains(&mixture.logs[index])
    }

    /// The power that each parameter's part expects (for a variance), or its slope (for a scale).
    /// Either is the derivative of the model's power by that logarithm.
    fn slopes(&self, logs: &[f64]) -> Vec<Vec<f64>> {
        let noise = logs[0].exp();
        let mut slopes = vec![self.white.iter().map(|white| white * noise).collect()];
        for pair in logs[1..].chunks(2) {
            let place = (pair[1] - self.scales[0]) / STEP;
            let (rows, u) = (&self.table[place as usize..][..4], place.fract());
            // Catmull and Rom's cubic through the four nearest rows.
            let cubic = |[one, a, b, c]: [f64; 4], size: f64| -> Vec<f64> {
                let weights = [
                    -0.5 * a + b - 0.5 * c,
                    one - 2.5 * b + 1.5 * c,
                    0.5 * a + 2.0 * b - 1.5 * c,
                    -0.5 * b + 0.5 * c,
                ];
                let at = |band: usize| (0..4).map(|i| weights[i] * rows[i][band]).sum::<f64>();
                (0..self.power.len()).map(|band| size * at(band)).collect()
            };
            slopes.push(cubic([1.0, u, u * u, u * u * u], pair[0].exp()));
            slopes.push(cubic([0.0, 1.0, 2.0 * u, 3.0 * u * u], pair[0].exp() / STEP));
        }
        slopes
    }

    fn total(slopes: &[Vec<f64>]) -> Vec<f64> {
        let factors = |band: usize| slopes[1..].iter().step_by(2).map(|s| s[band]).sum::<f64>();
        slopes[0].iter().enumerate().map(|(band, noise)| noise + factors(band)).collect()
    }

    /// The power that `mixture` expects in each band.
    pub(crate) fn model(&self, mixture: &Mixture) -> Vec<f64> {
        Self::total(&self.slopes(&mixture.logs))
    }

    fn loss(&self, slopes: &[Vec<f64>]) -> f64 {
        let ratios = self.power.iter().zip(Self::total(slopes)).map(|(p, f)| (p / f).max(1e-300));
        ratios.zip(&self.counts).map(|(ratio, count)| count * (ratio - ratio.ln() - 1.0)).sum()
    }

    fn score(&self, slopes: &[Vec<f64>]) -> Score {
        let model = Self::total(slopes);
        let weights: Vec<f64> = self.counts.iter().zip(&model).map(|(n, f)| n / (f * f)).collect();
        let gaps: Vec<f64> = self.power.iter().zip(&model).map(|(p, f)| p - f).collect();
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
        let mut likelihood = BandLikelihood { bands: self, logs: Vec::new(), slopes: Vec::new() };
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
        let [shortest, longest] = self.scales;
        let from = |index: usize| {
            let scale = shortest + (longest - shortest) * (index as f64 + 0.5) / STARTS as f64;
            self.fit_from(&[&simpler.logs[..], &[self.level - 2.5, scale]].concat(), None)
        };
        let better =
            |best: Mixture, other: Mixture| if other.loss < best.loss { other } else { best };
        let mut best = (1..STARTS).map(from).fold(from(0), better);
        best.logs[1..].as_chunks_mut::<2>().0.sort_by(|a, b| a[1].total_cmp(&b[1]));
        best
    }

    /// One logarithm with its profile-likelihood interval, which stops at the parameter's bounds.
    /// The standard error is the interval's width over 3.92.
    pub(crate) fn profile(&self, best: &Mixture, index: usize) -> Estimate {
        let centre = best.logs[index];
        let first_step = (0.5
            / self.score(&self.slopes(&best.logs)).information[[index, index]].sqrt())
        .min(0.2);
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
        let slopes = self.slopes(&best.logs);
        let model = Self::total(&slopes);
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
        let inverse = linalg::inverse(&(self.score(&slopes).information + ridge)).ok()?;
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

/// The bands' likelihood, which keeps the slopes of its latest point for the derivatives there.
struct BandLikelihood<'a> {
    bands: &'a Bands,
    logs: Vec<f64>,
    slopes: Vec<Vec<f64>>,
}

impl BandLikelihood<'_> {
    fn move_to(&mut self, logs: &[f64]) {
        if self.logs != logs {
            (self.logs, self.slopes) = (logs.to_vec(), self.bands.slopes(logs));
        }
    }
}

impl Likelihood for BandLikelihood<'_> {
    fn evaluate(&mut self, logs: &[f64]) -> (f64, Option<Array1<f64>>) {
        self.move_to(logs);
        (-self.bands.loss(&self.slopes), None)
    }

    fn derivatives(&mut self, logs: &[f64]) -> Derivatives {
        self.move_to(logs);
        let Score { gradient, mut information } = self.bands.score(&self.slopes);
        information.diag_mut().iter_mut().for_each(|entry| *entry += RIDGE);
        Derivatives::new(gradient, information)
    }
}

#[cfg(test)]
mod tests;
