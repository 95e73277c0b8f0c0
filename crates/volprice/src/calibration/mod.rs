//! Fitting the implied-volatility surface, and keeping the result.

mod fit;
mod prices;
mod saved;
mod uncertainty;

pub use fit::Calibrator;
pub use prices::PriceErrors;
pub(crate) use uncertainty::Uncertainty;
use volnum::Estimate;

use crate::{Asymptotic, Error, Forward, Market};

/// The parameters that one chain implies, with their errors and the quality of the fit.
///
/// With `LMMR = ln(K/S)/τ`, the surface is `I = a LMMR + b` for the fast factor alone, and
/// `I = (a + τ aδ) LMMR + b + τ bδ` with a slow one. The intervals measure how far the parameters
/// depend on which expiries are quoted. They do not make a misspecified surface right: read
/// [`Calibration::rmse`] too.
#[derive(Clone, Debug, PartialEq)]
pub struct Calibration {
    date: Option<String>,
    spot: f64,
    historical_volatility: Option<f64>,
    a: Estimate,
    b: Estimate,
    sigma_star: Estimate,
    v2: Estimate,
    v3: Estimate,
    slow: Option<Slow>,
    rmse: f64,
    used: usize,
    errors_by_expiry: bool,
    /// The expiries that were fitted, nearest first. There is at least one.
    forwards: Vec<Forward>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Slow {
    a_delta: Estimate,
    b_delta: Estimate,
    v0: Estimate,
    v1: Estimate,
}

impl Calibration {
    /// The model to price with: the reduced form at `σ*`, or the paper's form if the calibration
    /// was given a historical volatility.
    pub fn model(&self) -> Asymptotic {
        let volatility = self.historical_volatility.unwrap_or(self.sigma_star.value());
        let model = Asymptotic::new(volatility).with_fast(self.v2.value(), self.v3.value());
        self.slow.map_or(model, |slow| model.with_slow(slow.v0.value(), slow.v1.value()))
    }

    /// The chain's spot, with the rate and dividend yield that its forwards imply at `expiry`
    /// years. `ln F` and `ln D` are linear between fitted expiries; outside them the yields are flat.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `expiry` is above zero.
    pub fn market(&self, expiry: f64) -> Result<Market, Error> {
        Forward::curve(&self.forwards, self.spot, expiry)
    }

    /// The chain's label.
    pub fn date(&self) -> Option<&str> {
        self.date.as_deref()
    }

    /// The spot at the time of the quotes.
    pub fn spot(&self) -> f64 {
        self.spot
    }

    /// The historical volatility at which the `V`s are given, if they are not given at `σ*`.
    pub fn historical_volatility(&self) -> Option<f64> {
        self.historical_volatility
    }

    /// The slope `a` of implied volatility in LMMR, in years.
    pub fn a(&self) -> Estimate {
        self.a
    }

    /// The intercept `b`.
    pub fn b(&self) -> Estimate {
        self.b
    }

    /// The volatility `σ*` of the reduced form, which solves `σ* + a σ*²/2 = b + a (r − q)`.
    pub fn sigma_star(&self) -> Estimate {
        self.sigma_star
    }

    /// `V₂`. At `σ*` it is `2V₃`.
    pub fn v2(&self) -> Estimate {
        self.v2
    }

    /// `V₃ = −σ³a`.
    pub fn v3(&self) -> Estimate {
        self.v3
    }

    /// The slope's change for each year of expiry, `aδ`, in a two-scale fit.
    pub fn a_delta(&self) -> Option<Estimate> {
        self.slow.map(|slow| slow.a_delta)
    }

    /// The intercept's change for each year of expiry, `bδ`, in a two-scale fit.
    pub fn b_delta(&self) -> Option<Estimate> {
        self.slow.map(|slow| slow.b_delta)
    }

    /// `V₀ = bδ + aδ (r − q − σ²/2)`, in a two-scale fit.
    pub fn v0(&self) -> Option<Estimate> {
        self.slow.map(|slow| slow.v0)
    }

    /// `V₁ = aδ σ²`, in a two-scale fit.
    pub fn v1(&self) -> Option<Estimate> {
        self.slow.map(|slow| slow.v1)
    }

    /// The root mean square residual, as a volatility: 0.01 is one point.
    pub fn rmse(&self) -> f64 {
        self.rmse
    }

    /// The number of quotes fitted.
    pub fn used(&self) -> usize {
        self.used
    }

    /// Whether the errors allow for what the quotes of an expiry have in common. That takes two
    /// expiries, or three for two scales. With fewer, the errors treat quotes as independent, and
    /// are too small for real chains.
    pub fn errors_by_expiry(&self) -> bool {
        self.errors_by_expiry
    }

    /// The forwards of the fitted expiries, nearest first.
    pub fn forwards(&self) -> &[Forward] {
        &self.forwards
    }
}
