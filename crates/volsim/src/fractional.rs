use rand::Rng;
use volnum::fft::{RealFft, fast_length};

use crate::kernels::normals;
use crate::{Error, Grid, Model, Path, error};

const LONGEST: usize = 16_000_000;

/// Fractional Gaussian noise of unit variance: the increments of fractional Brownian motion,
/// with the autocovariance `½ (|k + 1|^(2H) − 2 |k|^(2H) + |k − 1|^(2H))`.
///
/// The draws are exact, by the circulant embedding of Davies and Harte (1987), and cost one FFT.
#[derive(Clone, Debug)]
pub struct FractionalNoise {
    length: usize,
    /// The deviation of the real and of the imaginary part at each frequency.
    amplitudes: Vec<f64>,
}

impl FractionalNoise {
    /// Prepares series of `length` values with the Hurst exponent `H`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `0 < H < 1` and `length > 0`; [`Error::TooLarge`] above
    /// 16 million values.
    pub fn new(hurst: f64, length: usize) -> Result<Self, Error> {
        error::require(0.0 < hurst && hurst < 1.0, "hurst", hurst, "strictly between 0 and 1")?;
        error::require(length > 0, "length", length as f64, "at least 1")?;
        // The transform and its plans take about 130 bytes a value.
        if length > LONGEST {
            return Err(Error::TooLarge { steps: length as u128, limit: LONGEST });
        }
        let half = fast_length(length);
        let covariances: Vec<f64> = (0..=half).map(|lag| autocovariance(hurst, lag)).collect();
        let circle = covariances.iter().chain(covariances[1..half].iter().rev()).copied();
        let mut fft = RealFft::new(2 * half);
        let amplitudes = fft.forward(circle).iter().enumerate().map(|(k, [eigenvalue, _])| {
            let parts = if k == 0 || k == half { 1.0 } else { 2.0 };
            // The eigenvalues are positive for every H, so only rounding is cut off here.
            (eigenvalue.max(0.0) / (parts * 2.0 * half as f64)).sqrt()
        });
        Ok(Self { length, amplitudes: amplitudes.collect() })
    }

    /// Draws one series.
    pub fn simulate(&self, rng: &mut impl Rng) -> Vec<f64> {
        let shocks = normals(rng, 2 * self.amplitudes.len());
        let spectrum = self
            .amplitudes
            .iter()
            .zip(shocks.as_chunks().0)
            .map(|(size, pair)| pair.map(|z| size * z));
        RealFft::new(2 * (self.amplitudes.len() - 1)).inverse(spectrum)[..self.length].to_vec()
    }

    /// Draws `count` series on all cores, series `i` from `volnum::stream(seed, i)`.
    ///
    /// # Errors
    /// [`Error::TooLarge`] above 200 million values in all.
    pub fn simulate_many(&self, seed: u64, count: usize) -> Result<Vec<Vec<f64>>, Error> {
        error::within_limit(self.length as u128 * count as u128)?;
        Ok(volnum::replicate(seed, count, |_, rng| self.simulate(rng)))
    }
}

/// A log price whose returns are [`FractionalNoise`], each with the deviation `σ √Δt`.
///
/// Over `n` steps the deviation grows as `nᴴ`, so `σ` annualises one step only. Highs and lows
/// within a step are those of a Brownian bridge, which is exact only for `H = ½`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct FractionalBrownian {
    hurst: f64,
    volatility: f64,
}

impl FractionalBrownian {
    /// A model with the Hurst exponent `H` and the volatility `σ`.
    pub fn new(hurst: f64, volatility: f64) -> Self {
        Self { hurst, volatility }
    }
}

impl Model for FractionalBrownian {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        error::not_negative("volatility", self.volatility)?;
        let mut log_returns = FractionalNoise::new(self.hurst, grid.steps())?.simulate(rng);
        log_returns
            .iter_mut()
            .for_each(|noise| *noise *= self.volatility * grid.step_years().sqrt());
        Path::new(grid, log_returns, vec![self.volatility; grid.steps()])
    }
}

/// The second difference is taken on `(1 ± 1/k)^(2H) − 1`, so that long lags keep their digits.
fn autocovariance(hurst: f64, lag: usize) -> f64 {
    if lag == 0 {
        return 1.0;
    }
    let lag = lag as f64;
    let growth = |step: f64| (2.0 * hurst * (step / lag).ln_1p()).exp_m1();
    0.5 * lag.powf(2.0 * hurst) * (growth(1.0) + growth(-1.0))
}
