use multiversion::multiversion;
use rand::Rng;
use volnum::large_buffer;

use crate::kernels::{BLOCK, exp_in_place, fill_normal};
use crate::ornstein::Transition;
use crate::path::check_finite;
use crate::{Envelope, Error, Grid, Model, Path, error};

/// Exponential Ornstein–Uhlenbeck volatility on one or two time scales (Fouque, Papanicolaou,
/// Sircar and Sølna, 2002, sections 2.2 to 2.4):
///
/// ```text
/// dS = μ S dt + σ S dW      σ = g e^(Y + L)      dY = α (m − Y) dt + ν √(2α) dZ      dW dZ = ρ dt
/// ```
///
/// The slow factor `L` is an independent process of the same kind, and `g` is the day envelope.
/// The factors start from their stationary law and take exact steps. A step's return uses the
/// volatility at the step's start, so keep steps well under the fast time scale.
///
/// The default is the paper's model of the S&P 500 without its envelope: `σ̄ = 0.07`,
/// `1/α = 1.5` days, `ν = 0.26`, `ρ = 0`, no slow factor and no drift.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ExpOu {
    volatility: f64,
    drift: f64,
    rho: f64,
    fast: Scale,
    slow: Option<Scale>,
    envelope: Option<Envelope>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Scale {
    days: f64,
    nu: f64,
}

impl Scale {
    fn transition(self, grid: Grid, names: [&'static str; 2]) -> Result<Transition, Error> {
        error::positive(names[0], self.days)?;
        error::require((0.0..=10.0).contains(&self.nu), names[1], self.nu, "between 0 and 10")?;
        Ok(Transition::new(grid.step_days() / self.days, self.nu))
    }
}

impl Default for ExpOu {
    fn default() -> Self {
        let fast = Scale { days: 1.5, nu: 0.26 };
        Self { volatility: 0.07, drift: 0.0, rho: 0.0, fast, slow: None, envelope: None }
    }
}

impl ExpOu {
    /// Sets `σ̄`, the annualised root mean square of `e^(Y + L)`: `σ̄² = e^(2m + 2ν² + 2ν_L²)`.
    pub fn volatility(mut self, volatility: f64) -> Self {
        self.volatility = volatility;
        self
    }

    /// Sets the fast factor's time scale `1/α` in trading days, and its deviation `ν`.
    pub fn fast(mut self, days: f64, nu: f64) -> Self {
        self.fast = Scale { days, nu };
        self
    }

    /// Adds a slow factor with the time scale `1/α_L` in trading days, and the deviation `ν_L`.
    pub fn slow(mut self, days: f64, nu: f64) -> Self {
        self.slow = Some(Scale { days, nu });
        self
    }

    /// Sets `ρ`, the correlation between the shocks of the price and of the fast factor.
    pub fn rho(mut self, rho: f64) -> Self {
        self.rho = rho;
        self
    }

    /// Sets `μ`, the expected rate of return per year.
    pub fn drift(mut self, drift: f64) -> Self {
        self.drift = drift;
        self
    }

    /// Multiplies volatility by a day envelope. The grid must come from [`Grid::days`].
    pub fn envelope(mut self, envelope: Envelope) -> Self {
        self.envelope = Some(envelope);
        self
    }

    /// `σ̄ g e^(−ν² − ν_L²)` over one day and one block more, so that any block is one slice.
    fn levels(&self, grid: Grid) -> Result<Vec<f64>, Error> {
        let day = match &self.envelope {
            Some(envelope) => {
                envelope.values(grid.steps_per_day().ok_or(Error::NeedsDays("an envelope"))?)?
            }
            None => vec![1.0],
        };
        let variance = self.fast.nu.powi(2) + self.slow.map_or(0.0, |slow| slow.nu.powi(2));
        let median = self.volatility * (-variance).exp();
        Ok(day.iter().cycle().take(day.len() + BLOCK).map(|factor| median * factor).collect())
    }
}

impl Model for ExpOu {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        error::not_negative("volatility", self.volatility)?;
        error::finite("drift", self.drift)?;
        error::correlation("rho", self.rho)?;
        let fast = self.fast.transition(grid, ["the fast time scale", "the fast nu"])?;
        let slow = self
            .slow
            .map(|slow| slow.transition(grid, ["the slow time scale", "the slow nu"]))
            .transpose()?;
        let levels = self.levels(grid)?;
        let (steps, length) = (grid.steps(), grid.step_years());
        let correlation = self.rho * fast.coupling;
        let shared = correlation * length.sqrt();
        let own = ((1.0 - correlation * correlation) * length).sqrt();

        let mut start = [0.0; 2];
        fill_normal(rng, &mut start);
        let mut fast_state = self.fast.nu * start[0];
        let mut slow_state = self.slow.map_or(0.0, |slow| slow.nu) * start[1];
        let (mut log_returns, mut volatility) = (large_buffer(steps), large_buffer(steps));
        let mut buffers = [[0.0; BLOCK]; 3];
        for first in (0..steps).step_by(BLOCK) {
            let count = BLOCK.min(steps - first);
            let [returns, sigma, slow_path] = buffers.each_mut().map(|buffer| &mut buffer[..count]);
            fill_normal(rng, returns);
            fill_normal(rng, sigma);
            correlate(returns, own, sigma, shared);
            fast.run(&mut fast_state, sigma);
            if let Some(slow) = &slow {
                fill_normal(rng, slow_path);
                slow.run(&mut slow_state, slow_path);
                sigma.iter_mut().zip(&*slow_path).for_each(|(sum, slow)| *sum += slow);
            }
            exp_in_place(sigma);
            let levels = &levels[first % (levels.len() - BLOCK)..];
            if !to_returns(returns, sigma, levels, self.drift, length) {
                check_finite(returns, first)?;
            }
            log_returns.extend_from_slice(returns);
            volatility.extend_from_slice(sigma);
        }
        Ok(Path::from_checked(grid, log_returns, volatility))
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn correlate(shocks: &mut [f64], own: f64, factor_shocks: &[f64], shared: f64) {
    for (shock, factor_shock) in shocks.iter_mut().zip(factor_shocks) {
        *shock = own * *shock + shared * factor_shock;
    }
}

/// Scales `sigma` by its levels, and turns shocks into log returns. Says whether all are finite.
#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn to_returns(
    shocks: &mut [f64],
    sigma: &mut [f64],
    levels: &[f64],
    drift: f64,
    length: f64,
) -> bool {
    let mut finite = true;
    for ((shock, sigma), level) in shocks.iter_mut().zip(sigma).zip(levels) {
        *sigma *= level;
        *shock = (drift - 0.5 * *sigma * *sigma) * length + *sigma * *shock;
        finite &= shock.is_finite();
    }
    finite
}
