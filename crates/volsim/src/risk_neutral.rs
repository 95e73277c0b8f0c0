use rand::Rng;

use crate::kernels::{BLOCK, exp_in_place, fill_normal, normals};
use crate::ornstein::{Transition, innovation_correlation, mean_decay};
use crate::{Error, Grid, Model, Path, error};

/// One factor of log volatility under the pricing measure, with time in years:
/// `dY = (α (m − Y) − ν √(2α) Λ) dt + ν √(2α) dZ`, where `dZ dW = ρ dt`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Factor {
    alpha: f64,
    nu: f64,
    mean: f64,
    rho: f64,
    premium: f64,
    start: Option<f64>,
}

impl Factor {
    /// A factor with the rate of mean reversion `α` per year and the stationary deviation `ν`.
    /// `m`, `ρ` and `Λ` are zero, and it starts at `m`.
    pub fn new(alpha: f64, nu: f64) -> Self {
        Self { alpha, nu, mean: 0.0, rho: 0.0, premium: 0.0, start: None }
    }

    /// Sets `m`. A lone factor has the root mean square volatility `e^(m + ν²)`.
    pub fn mean(mut self, mean: f64) -> Self {
        self.mean = mean;
        self
    }

    /// Sets `ρ`, the correlation with the price's shocks.
    pub fn rho(mut self, rho: f64) -> Self {
        self.rho = rho;
        self
    }

    /// Sets `Λ`, the market price of this factor's risk. It is a constant.
    pub fn premium(mut self, premium: f64) -> Self {
        self.premium = premium;
        self
    }

    /// Sets today's value.
    pub fn start(mut self, start: f64) -> Self {
        self.start = Some(start);
        self
    }

    fn noise(&self) -> f64 {
        self.nu * (2.0 * self.alpha).sqrt()
    }

    /// The level to which the factor reverts, with the premium.
    fn target(&self) -> f64 {
        self.mean - self.noise() * self.premium / self.alpha
    }

    fn today(&self) -> f64 {
        self.start.unwrap_or(self.mean)
    }

    fn check(&self) -> Result<(), Error> {
        error::positive("alpha", self.alpha)?;
        error::positive("nu", self.nu)?;
        error::correlation("rho", self.rho)?;
        error::finite("a factor's mean", self.mean)?;
        error::finite("a factor's premium", self.premium)?;
        error::finite("a factor's start", self.today())
    }
}

/// The pricing dynamics of Fouque, Papanicolaou, Sircar and Sølna (2002, section 3.1):
/// `dF = e^(Y + L) F dW`, with a fast [`Factor`] `Y` and, optionally, a slow one `L`.
///
/// `F` is the forward price, so a path has no drift: rates and dividends belong to whoever
/// prices with it. The two factors are correlated only through `W`, by `ρ ρ_L`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct RiskNeutral {
    fast: Factor,
    slow: Option<Factor>,
}

/// The law of `ln(F_T / F_0)` given one path of the volatility factors: it is normal, with the
/// mean `log_forward − residual_variance / 2` and the variance `residual_variance`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConditionalLaw {
    log_forward: f64,
    residual_variance: f64,
    integrated_variance: f64,
}

impl ConditionalLaw {
    /// `ln E[F_T / F_0]`, given the factors.
    pub fn log_forward(&self) -> f64 {
        self.log_forward
    }

    /// The part of the integrated variance that the factors' shocks do not explain.
    pub fn residual_variance(&self) -> f64 {
        self.residual_variance
    }

    /// `∫ σ² dt`, by the trapezoid rule.
    pub fn integrated_variance(&self) -> f64 {
        self.integrated_variance
    }
}

/// Stands in for an absent slow factor: it has no noise and stays at zero.
const ABSENT: Factor =
    Factor { alpha: 1.0, nu: 0.0, mean: 0.0, rho: 0.0, premium: 0.0, start: None };

impl RiskNeutral {
    /// A model with one factor.
    pub fn new(fast: Factor) -> Self {
        Self { fast, slow: None }
    }

    /// Adds the slow factor.
    pub fn slow(mut self, slow: Factor) -> Self {
        self.slow = Some(slow);
        self
    }

    /// The paper's first reduction: risk premia under which `Y + L` is one factor with the fast
    /// factor's `α`, `m` and `Λ`, driven by both noises. The slow factor's own `Λ` is dropped.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if a factor's parameter is out of range.
    pub fn reduced_to_fast(&self) -> Result<Self, Error> {
        self.reduced_to(self.fast)
    }

    /// The paper's second reduction: `Y + L` is one factor with the slow factor's `α`, `m` and
    /// `Λ`. It keeps the fast noise, so its variance is about `ν² α / α_L`, which is large.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if a factor's parameter is out of range.
    pub fn reduced_to_slow(&self) -> Result<Self, Error> {
        self.reduced_to(self.slow.unwrap_or(self.fast))
    }

    fn reduced_to(&self, kept: Factor) -> Result<Self, Error> {
        let [fast, slow] = self.factors()?;
        let (noise, rho) = joint_noise(fast, slow);
        let nu = noise / (2.0 * kept.alpha).sqrt();
        Ok(Self::new(
            Factor::new(kept.alpha, nu)
                .mean(kept.target())
                .rho(rho)
                .start(fast.today() + slow.today()),
        ))
    }

    /// The larger of the factors' rates of mean reversion, per year. It sets the step to use.
    pub fn fastest_rate(&self) -> f64 {
        self.slow.map_or(self.fast.alpha, |slow| slow.alpha.max(self.fast.alpha))
    }

    /// The exact mean of [`ConditionalLaw::integrated_variance`] on `grid`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if a parameter or the grid is out of range.
    pub fn expected_variance(&self, grid: Grid) -> Result<f64, Error> {
        grid.check()?;
        let [fast, slow] = self.factors()?;
        let mean_square = |step: usize| {
            let time = step as f64 * grid.step_years();
            let mean = |f: Factor| f.target() + (f.today() - f.target()) * (-f.alpha * time).exp();
            let covariance = |f: Factor, g: Factor| {
                f.noise() * g.noise() * time * mean_decay((f.alpha + g.alpha) * time)
            };
            let variance = covariance(fast, fast)
                + covariance(slow, slow)
                + 2.0 * fast.rho * slow.rho * covariance(fast, slow);
            (2.0 * (mean(fast) + mean(slow) + variance)).exp()
        };
        let inner: f64 = (1..grid.steps()).map(mean_square).sum();
        Ok((inner + 0.5 * (mean_square(0) + mean_square(grid.steps()))) * grid.step_years())
    }

    /// Simulates the factors alone, and returns the law of the final price given their path.
    /// Averaging a Black price over such laws is the mixing method of Romano and Touzi (1997).
    ///
    /// The factors take exact steps. The price's share of their joint noise comes from Itô's
    /// formula for `e^(Y + L)`, so the error is of order `(αΔt)²`: `αΔt = 0.1` is enough.
    ///
    /// # Errors
    /// As [`Model::simulate`].
    pub fn conditional_law(&self, grid: Grid, rng: &mut impl Rng) -> Result<ConditionalLaw, Error> {
        let mut walk = Walk::new(self, grid)?;
        let ([fast, slow], length) = (walk.factors, grid.step_years());
        // `W` splits into the noise `U` of `Y + L`, the factors' other direction `V`, and a rest.
        let (noise, on_joint) = joint_noise(fast, slow);
        error::positive("the factors' joint noise", noise)?;
        let slow_on_joint = (slow.noise() + fast.rho * slow.rho * fast.noise()) / noise;
        let slow_apart = (1.0 - slow_on_joint * slow_on_joint).max(0.0).sqrt();
        let two_directions = self.slow.is_some() && slow_apart > 1e-6;
        let on_other =
            if two_directions { (slow.rho - slow_on_joint * on_joint) / slow_apart } else { 0.0 };

        let (mut variance, mut drift, mut other, mut other_variance) = (0.0, 0.0, 0.0, 0.0);
        let (mut buffers, mut last_sigma) = ([[0.0; BLOCK + 1]; 3], 0.0);
        for first in (0..grid.steps()).step_by(BLOCK) {
            let count = BLOCK.min(grid.steps() - first);
            let [y, l, sigma] = buffers.each_mut().map(|buffer| &mut buffer[..=count]);
            walk.advance(rng, y, l, sigma, |_, _| {});
            let sigma_drift =
                |n: usize| sigma[n] * (0.5 * noise * noise - fast.alpha * y[n] - slow.alpha * l[n]);
            let (mut squares, mut sigma_drifts) = (
                0.5 * (sigma[count].powi(2) - sigma[0].powi(2)),
                0.5 * (sigma_drift(count) - sigma_drift(0)),
            );
            for (n, value) in sigma[..count].iter().enumerate() {
                squares += value * value;
                sigma_drifts += sigma_drift(n);
            }
            variance += squares * length;
            drift += sigma_drifts * length;
            if two_directions {
                let shock = |x: &[f64], n: usize, alpha: f64| {
                    x[n + 1] - x[n] + 0.5 * alpha * length * (x[n] + x[n + 1])
                };
                let on_slow = (1.0 / slow.noise() - slow_on_joint / noise) / slow_apart;
                let on_fast = -slow_on_joint / noise / slow_apart;
                // The volatility at a step's end knows that step's shocks, which would add a drift.
                let [first, second] = walk.transitions.map(|transition| transition.std_dev);
                let shared = walk.mixing.0 * first * second;
                let overlap =
                    on_fast * (1.0 + 0.5 * fast.alpha * length) * (first * first + shared)
                        + on_slow * (1.0 + 0.5 * slow.alpha * length) * (second * second + shared);
                for n in 0..count {
                    other -= 0.5 * overlap * sigma[n + 1];
                    let middle = 0.5 * (sigma[n] + sigma[n + 1]);
                    other += middle
                        * (on_slow * shock(l, n, slow.alpha) + on_fast * shock(y, n, fast.alpha));
                    other_variance += middle * middle * length;
                }
            }
            last_sigma = sigma[count];
        }
        let joint = (last_sigma - (fast.today() + slow.today()).exp() - drift) / noise;
        let explained = on_joint * on_joint * variance + on_other * on_other * other_variance;
        let log_forward = on_joint * joint + on_other * other - 0.5 * explained;
        if !(log_forward.is_finite() && variance.is_finite()) {
            return Err(Error::Overflow { step: grid.steps() - 1 });
        }
        Ok(ConditionalLaw {
            log_forward,
            residual_variance: (variance - explained).max(0.0),
            integrated_variance: variance,
        })
    }

    fn factors(&self) -> Result<[Factor; 2], Error> {
        self.fast.check()?;
        self.slow.as_ref().map(Factor::check).transpose()?;
        Ok([self.fast, self.slow.unwrap_or(ABSENT)])
    }
}

/// The size of the noise that drives `Y + L`, and its correlation with the price.
fn joint_noise(fast: Factor, slow: Factor) -> (f64, f64) {
    let (first, second) = (fast.noise(), slow.noise());
    let noise =
        (first * first + second * second + 2.0 * fast.rho * slow.rho * first * second).sqrt();
    (noise, ((fast.rho * first + slow.rho * second) / noise).clamp(-1.0, 1.0))
}

/// Both factors, as distances from their targets, moved a block of exact steps at a time.
struct Walk {
    factors: [Factor; 2],
    transitions: [Transition; 2],
    states: [f64; 2],
    /// The correlation between the two innovations, and the weight of the slow one's own shock.
    mixing: (f64, f64),
}

impl Walk {
    fn new(model: &RiskNeutral, grid: Grid) -> Result<Self, Error> {
        grid.check()?;
        let factors @ [fast, slow] = model.factors()?;
        let length = grid.step_years();
        let shared =
            fast.rho * slow.rho * innovation_correlation(fast.alpha * length, slow.alpha * length);
        Ok(Self {
            factors,
            transitions: factors.map(|factor| Transition::new(factor.alpha * length, factor.nu)),
            states: factors.map(|factor| factor.today() - factor.target()),
            mixing: (shared, (1.0 - shared * shared).sqrt()),
        })
    }

    /// Fills the factors and the volatility at both ends of each step of a block. `observe`
    /// sees the two independent shocks of each step. Without a slow factor `slow` is not written.
    fn advance(
        &mut self,
        rng: &mut impl Rng,
        fast: &mut [f64],
        slow: &mut [f64],
        sigma: &mut [f64],
        observe: impl FnOnce(&[f64], &[f64]),
    ) {
        let (count, has_slow) = (fast.len() - 1, self.factors[1].nu > 0.0);
        fill_normal(rng, &mut fast[..count]);
        if has_slow {
            fill_normal(rng, &mut slow[..count]);
        }
        observe(&fast[..count], &slow[..count]);
        if has_slow {
            for (own, shared) in slow.iter_mut().zip(&fast[..count]) {
                *own = self.mixing.0 * shared + self.mixing.1 * *own;
            }
            self.transitions[1].run(&mut self.states[1], &mut slow[..count]);
        }
        self.transitions[0].run(&mut self.states[0], &mut fast[..count]);
        [fast[count], slow[count]] = self.states;
        let level = self.factors[0].target() + self.factors[1].target();
        for ((sigma, fast), slow) in sigma.iter_mut().zip(&*fast).zip(&*slow) {
            *sigma = level + fast + slow;
        }
        exp_in_place(sigma);
    }
}

/// A step's return uses the volatility at its start, which is an error of order `αΔt`.
impl Model for RiskNeutral {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        let mut walk = Walk::new(self, grid)?;
        let length = grid.step_years();
        let [on_fast, with_slow] =
            [0, 1].map(|k| walk.factors[k].rho * walk.transitions[k].coupling);
        let (shared, apart) = walk.mixing;
        let on_slow = if apart > 1e-6 { (with_slow - shared * on_fast) / apart } else { 0.0 };
        let own = (1.0 - on_fast * on_fast - on_slow * on_slow).max(0.0).sqrt();

        let mut log_returns = normals(rng, grid.steps());
        let mut volatility = Vec::with_capacity(grid.steps());
        let mut buffers = [[0.0; BLOCK + 1]; 3];
        for block in log_returns.chunks_mut(BLOCK) {
            let [y, l, sigma] = buffers.each_mut().map(|buffer| &mut buffer[..=block.len()]);
            walk.advance(rng, y, l, sigma, |fast, slow| {
                for ((shock, fast), slow) in block.iter_mut().zip(fast).zip(slow) {
                    *shock = own * *shock + on_fast * fast + on_slow * slow;
                }
            });
            for (shock, sigma) in block.iter_mut().zip(&*sigma) {
                *shock = sigma * length.sqrt() * *shock - 0.5 * sigma * sigma * length;
            }
            volatility.extend_from_slice(&sigma[..block.len()]);
        }
        Path::new(grid, log_returns, volatility)
    }
}
