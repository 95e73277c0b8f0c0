use std::fmt;
use std::sync::Arc;

use rand::Rng;

use crate::kernels::normals;
use crate::{Error, Grid, Model, Path, error};

type Coefficient = Arc<dyn Fn(f64, f64) -> f64 + Send + Sync>;

/// The general model of a price and its volatility (Raberto and others, 1999, equations 1–2):
///
/// ```text
/// dP = μ(P, t) P dt + σ P dW₁        dσ = α(σ, t) dt + β(σ, t) dW₂        dW₁ dW₂ = ρ dt
/// ```
///
/// Time is in years. Both `ln P` and `σ` take Euler steps, so moments are off by a term of the
/// order of the step. `σ` is not kept from crossing zero; the path reports `|σ|`.
#[derive(Clone)]
#[must_use]
pub struct TwoFactor {
    price: f64,
    volatility: f64,
    rho: f64,
    drift: Coefficient,
    volatility_drift: Coefficient,
    volatility_diffusion: Coefficient,
}

impl TwoFactor {
    /// A model that starts at `price` and `volatility`, with `μ`, `α`, `β` and `ρ` all zero.
    pub fn new(price: f64, volatility: f64) -> Self {
        let zero: Coefficient = Arc::new(|_, _| 0.0);
        let (drift, volatility_drift) = (zero.clone(), zero.clone());
        Self { price, volatility, rho: 0.0, drift, volatility_drift, volatility_diffusion: zero }
    }

    /// Sets `μ(P, t)`.
    pub fn drift(mut self, mu: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Self {
        self.drift = Arc::new(mu);
        self
    }

    /// Sets `α(σ, t)`.
    pub fn volatility_drift(
        mut self,
        alpha: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.volatility_drift = Arc::new(alpha);
        self
    }

    /// Sets `β(σ, t)`.
    pub fn volatility_diffusion(
        mut self,
        beta: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.volatility_diffusion = Arc::new(beta);
        self
    }

    /// Sets `ρ`, from −1 to 1.
    pub fn rho(mut self, rho: f64) -> Self {
        self.rho = rho;
        self
    }
}

impl fmt::Debug for TwoFactor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("TwoFactor")
            .field("price", &self.price)
            .field("volatility", &self.volatility)
            .field("rho", &self.rho)
            .finish_non_exhaustive()
    }
}

impl Model for TwoFactor {
    fn simulate(&self, grid: Grid, rng: &mut impl Rng) -> Result<Path, Error> {
        grid.check()?;
        error::positive("the starting price", self.price)?;
        error::not_negative("the starting volatility", self.volatility)?;
        error::correlation("rho", self.rho)?;
        let (length, own_share) = (grid.step_years(), (1.0 - self.rho * self.rho).sqrt());
        // Each buffer holds a step's shock until the step's result replaces it.
        let (mut log_returns, mut volatility) =
            (normals(rng, grid.steps()), normals(rng, grid.steps()));
        let (mut price, mut sigma) = (self.price, self.volatility);
        for (step, (first, second)) in log_returns.iter_mut().zip(&mut volatility).enumerate() {
            let time = step as f64 * length;
            let price_shock = length.sqrt() * *first;
            let volatility_shock = self.rho * price_shock + own_share * length.sqrt() * *second;
            *first =
                ((self.drift)(price, time) - 0.5 * sigma * sigma) * length + sigma * price_shock;
            *second = sigma.abs();
            price *= first.exp();
            sigma += (self.volatility_drift)(sigma, time) * length
                + (self.volatility_diffusion)(sigma, time) * volatility_shock;
        }
        Path::new(grid, log_returns, volatility)
    }
}
