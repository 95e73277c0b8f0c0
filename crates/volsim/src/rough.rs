use std::f64::consts::PI;

use rand::Rng;
use volnum::fft::{RealFft, fast_length};
use volnum::special::ln_gamma;

use crate::kernels::normals;
use crate::{Error, Grid, Model, Path, error};

/// The kernel is cut after this many time scales, where `e⁻⁸` of its variance is left.
const MEMORY: f64 = 4.0;
/// The most steps of a path and its past together.
const LONGEST: usize = 16_000_000;

/// Rough volatility (Gatheral, Jaisson and Rosenbaum, 2018), in the stationary form of Bennedsen,
/// Lunde and Pakkanen (2022), whose shocks can be tied to the price's:
///
/// ```text
/// dS = μ S dt + σ S dW      ln σₜ = m + c ∫ (t − s)^(H − ½) e^(−(t − s)/τ) dZₛ      dW dZ = ρ dt
/// ```
///
/// Over `Δ` days, well short of `τ`, log volatility changes with the deviation `ν Δᴴ`. The integral
/// follows their hybrid scheme (2017): it is exact over the last step, and takes the kernel's mean
/// over each earlier one. A step's return uses the volatility at the step's start.
///
/// The default is near what stock indices show: `H = 0.1`, `ν = 0.3` and `τ = 250` days, with a
/// volatility of 0.2, `ρ = 0` and no drift.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Rough {
    volatility: f64,
    hurst: f64,
    nu: f64,
    days: f64,
    rho: f64,
    drift: f64,
    step_means: bool,
}

impl Default for Rough {
    fn default() -> Self {
        Self {
            volatility: 0.2,
            hurst: 0.1,
            nu: 0.3,
            days: 250.0,
            rho: 0.0,
            drift: 0.0,
            step_means: false,
        }
    }
}

impl Rough {
    /// Sets the annualised root mean square of `σ`.
    pub fn volatility(mut self, volatility: f64) -> Self {
        self.volatility = volatility;
        self
    }

    /// Sets `H`, above 0 and at most ½.
    pub fn hurst(mut self, hurst: f64) -> Self {
        self.hurst = hurst;
        self
    }

    /// Sets `ν`, the deviation of the change in log volatility over one day.
    pub fn nu(mut self, nu: f64) -> Self {
        self.nu = nu;
        self
    }

    /// Sets `τ`, the trading days over which volatility returns to its mean.
    pub fn time_scale(mut self, days: f64) -> Self {
        self.days = days;
        self
    }

    /// Sets `ρ`, the correlation between the shocks of the price and of its volatility.
    pub fn rho(mut self, rho: f64) -> Self {
        self.rho = rho;
        self
    }

    /// Sets `μ`, the expected rate of return per year.
    pub fn drift(mut self, drift: f64) -> Self {
        self.drift = drift;
        self
    }

    /// Gives each step the mean of log volatility over the step before it, and not its value at one
    /// instant. One step then stands for a whole bar: an instant's value is far more scattered than a
    /// bar's volatility, and would fatten the tails of the bar's return.
    #[doc(hidden)]
    pub fn step_means(mut self) -> Self {
        self.step_means = true;
        self
    }

    /// The weights in log volatility of the last `count` steps' shocks, the latest first; and the
    /// deviation of what the latest step adds beyond its own shock.
    fn kernel(&self, step_days: f64, count: usize) -> (Vec<f64>, f64) {
        let (hurst, power) = (self.hurst, self.hurst + 0.5);
        // Mandelbrot and Van Ness's variance of a unit step of the undamped integral.
        let unit = (2.0 * ln_gamma(power) - ln_gamma(2.0 * hurst + 1.0)).exp() / (PI * hurst).sin();
        let scale = self.nu * step_days.powf(hurst) / unit.sqrt();
        let damped = |lag: f64| scale * (-(lag + 0.5) * step_days / self.days).exp();
        if self.step_means {
            // The kernel's mean over two steps is a second difference of its second integral.
            let integral = |lag: usize| (lag as f64).powf(power + 1.0) / (power * (power + 1.0));
            let integrals: Vec<f64> = [0.0].into_iter().chain((0..=count).map(integral)).collect();
            let weight = |(lag, near): (usize, &[f64])| {
                damped(lag as f64 - 0.5) * (near[0] - 2.0 * near[1] + near[2])
            };
            return (integrals.windows(3).enumerate().map(weight).collect(), 0.0);
        }
        let mean = |lag: f64| ((lag + 1.0).powf(power) - lag.powf(power)) / power;
        let weights = (0..count).map(|lag| damped(lag as f64) * mean(lag as f64)).collect();
        (weights, damped(0.0) * (0.5 / hurst - power.powi(-2)).max(0.0).sqrt())
    }
}

impl Model for Rough {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        error::not_negative("volatility", self.volatility)?;
        let is_rough = 0.0 < self.hurst && self.hurst <= 0.5;
        error::require(is_rough, "hurst", self.hurst, "above 0 and at most 0.5")?;
        error::not_negative("nu", self.nu)?;
        error::positive("the time scale", self.days)?;
        error::correlation("rho", self.rho)?;
        error::finite("drift", self.drift)?;
        let (steps, length) = (grid.steps(), grid.step_years());
        let past = ((MEMORY * self.days / grid.step_days()).ceil() as usize).max(1);
        if past > LONGEST.saturating_sub(steps) {
            return Err(Error::TooLarge { steps: steps as u128 + past as u128, limit: LONGEST });
        }
        let (weights, own) = self.kernel(grid.step_days(), past);
        let variance = weights.iter().map(|weight| weight * weight).sum::<f64>() + own * own;
        let deviation = variance.sqrt();
        error::require(
            deviation <= 10.0,
            "the deviation of log volatility",
            deviation,
            "at most 10",
        )?;

        let shocks = normals(rng, past + steps);
        let size = fast_length(shocks.len());
        let mut fft = RealFft::new(size);
        let mut spectrum = fft.forward(weights).to_vec();
        for ([a, b], [c, d]) in spectrum.iter_mut().zip(fft.forward(shocks.iter().copied())) {
            (*a, *b) = (*a * c - *b * d, *a * d + *b * c);
        }
        let sums = &fft.inverse(spectrum)[past - 1..];

        // Each buffer holds a step's own shock until the step's result replaces it.
        let (mut log_returns, mut volatility) = (normals(rng, steps), normals(rng, steps));
        let own_share = (1.0 - self.rho * self.rho).sqrt();
        for (step, (change, sigma)) in log_returns.iter_mut().zip(&mut volatility).enumerate() {
            *sigma = self.volatility * (sums[step] / size as f64 + own * *sigma - variance).exp();
            let shock = self.rho * shocks[past + step] + own_share * *change;
            *change =
                (self.drift - 0.5 * *sigma * *sigma) * length + *sigma * length.sqrt() * shock;
        }
        Path::new(grid, log_returns, volatility)
    }
}
