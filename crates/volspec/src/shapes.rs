//! The power that each part of a model expects in the bands of a periodogram.
//!
//! An Ornstein–Uhlenbeck (OU) factor's is tabulated once over its time scale, so a fit costs the
//! same for any length of series. A power law is a mixture of such factors.

/// The table's step in the logarithm of the time scale.
const STEP: f64 = 0.25;
/// The rows below the shortest scale that is fitted. Still faster factors are white noise.
const FASTER_ROWS: usize = 10;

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

#[derive(Debug)]
pub(crate) struct Shapes {
    pub(crate) white: Vec<f64>,
    /// The logarithms of the shortest and the longest time scale that can be fitted, in steps.
    pub(crate) scales: [f64; 2],
    rows: Vec<Vec<f64>>,
}

impl Shapes {
    /// `expected` gives the bands' mean power for a covariance by lag, of at most `lags` values.
    pub(crate) fn new(lags: usize, mut expected: impl FnMut(&[f64]) -> Vec<f64>) -> Self {
        let scales = [0.5, lags as f64].map(f64::ln);
        let steps = ((scales[1] - scales[0]) / STEP).ceil() as usize;
        let white = expected(&[1.0]);
        let row = |index: usize| {
            let scale = (scales[0] + (index as f64 - (FASTER_ROWS + 1) as f64) * STEP).exp();
            expected(&averaged_covariance(scale).take(lags).collect::<Vec<_>>())
        };
        Self { white, scales, rows: (0..FASTER_ROWS + steps + 4).map(row).collect() }
    }

    /// The first of the four rows nearest to a time scale, and their weights in Catmull and Rom's
    /// cubic: for its value, and for its slope by the logarithm of the scale.
    fn cubic(&self, log_scale: f64) -> (usize, [[f64; 4]; 2]) {
        let place = ((log_scale - self.scales[0]) / STEP + FASTER_ROWS as f64).max(0.0);
        let first = (place as usize).min(self.rows.len() - 4);
        let u = place - first as f64;
        let weights = |[one, a, b, c]: [f64; 4]| {
            [
                -0.5 * a + b - 0.5 * c,
                one - 2.5 * b + 1.5 * c,
                0.5 * a + 2.0 * b - 1.5 * c,
                -0.5 * b + 0.5 * c,
            ]
        };
        let slope = [0.0, 1.0, 2.0 * u, 3.0 * u * u].map(|term| term / STEP);
        (first, [weights([1.0, u, u * u, u * u * u]), weights(slope)])
    }

    /// The sum of the rows from `first` on, with these weights.
    fn mixed(&self, first: usize, weights: &[f64]) -> Vec<f64> {
        let mut power = vec![0.0; self.white.len()];
        for (row, weight) in self.rows[first..].iter().zip(weights) {
            power.iter_mut().zip(row).for_each(|(sum, part)| *sum += weight * part);
        }
        power
    }

    /// The power of a factor, and its slope by the logarithm of the time scale.
    pub(crate) fn factor(&self, variance: f64, log_scale: f64) -> [Vec<f64>; 2] {
        let (first, weights) = self.cubic(log_scale);
        weights.map(|weights| self.mixed(first, &weights.map(|weight| variance * weight)))
    }

    /// The power of a process with the spectrum `(ω² + α²)^−(H + ½)`, whose means over a step have
    /// this variance. `log_scale` is `ln(1/α)`, and `H` lies within ±½.
    ///
    /// That spectrum is proportional to `∫ s^−(H + ½) / (ω² + α² + s) ds`, a mixture of factors with
    /// the rates `√(α² + s)`. The trapezoid rule in `ln s` gets it to six digits.
    pub(crate) fn power_law(&self, variance: f64, log_scale: f64, hurst: f64) -> Vec<f64> {
        const SPACING: f64 = 1.5;
        const FIRST: f64 = -9.0;
        let fastest = self.scales[0] - FASTER_ROWS as f64 * STEP;
        let (mut weights, mut white, mut total) = (vec![0.0; self.rows.len()], 0.0, 0.0);
        for node in 0..34 {
            let log_ratio = FIRST + SPACING * f64::from(node);
            let speed = 0.5 * log_ratio.exp().ln_1p();
            let mut weight = ((0.5 - hurst) * log_ratio - speed).exp();
            if node == 0 {
                // The nodes before the first all have the rate α, and their weights are geometric.
                weight /= -(-(0.5 - hurst) * SPACING).exp_m1();
            }
            let shown = (log_scale - speed).max(fastest);
            // A factor beyond the table is its last row, fading into white noise of the variance 2τ.
            let ratio = (log_scale - speed - shown).exp();
            white += weight * ratio * (1.0 - ratio) * 2.0 * shown.exp();
            weight *= ratio * ratio;
            total += weight * averaged_covariance(shown.exp()).next().unwrap_or(1.0);
            let (first, [cubic, _]) = self.cubic(shown);
            weights[first..].iter_mut().zip(cubic).for_each(|(sum, part)| *sum += weight * part);
        }
        let parts = self.mixed(0, &weights).into_iter().zip(&self.white);
        parts
            .map(|(factors, noise)| (factors + white * noise) * variance / (total + white))
            .collect()
    }
}
