use crate::black_scholes::{Black, Value};
use crate::valuation::{Parts, Sensitivities};
use crate::{Contract, Error, Market, Valuation, american, barrier, error};

/// Black–Scholes with the first-order correction for fast mean-reverting volatility, after
/// Fouque, Papanicolaou, Sircar and Sølna (2002), and optionally for a slow factor:
///
/// ```text
/// P = P_BS − τ (V₂ S² P_SS + V₃ S³ P_SSS) + τ (V₀ vega + V₁ S ∂_S vega)
/// ```
///
/// The signs are those of that paper: `V₃ > 0` makes a skew that falls with the strike. The
/// authors' later work writes `V₃ᵋ = −V₃`. The error is of order `1/α` for a fast factor that
/// reverts at the rate `α`, so the expiry must be many times `1/α`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Asymptotic {
    pub(crate) volatility: f64,
    v0: f64,
    v1: f64,
    v2: f64,
    v3: f64,
}

impl Asymptotic {
    /// Plain Black–Scholes at the annualised volatility `σ`: every `V` is zero.
    pub fn new(volatility: f64) -> Self {
        Self { volatility, v0: 0.0, v1: 0.0, v2: 0.0, v3: 0.0 }
    }

    /// Sets the fast factor's `V₂` and `V₃`.
    pub fn with_fast(mut self, v2: f64, v3: f64) -> Self {
        (self.v2, self.v3) = (v2, v3);
        self
    }

    /// Sets the slow factor's `V₀` and `V₁`. Only European options can then be priced.
    pub fn with_slow(mut self, v0: f64, v1: f64) -> Self {
        (self.v0, self.v1) = (v0, v1);
        self
    }

    /// The paper's map from the skew `I = a ln(K/S)/τ + b` and the historical volatility `σ`:
    /// `V₃ = −σ³a` and `V₂ = σ (σ − b − a (r − q + 3σ²/2))`.
    ///
    /// It prices badly when `σ` is far from `b`. A [`Calibration`](crate::Calibration) needs no `σ`.
    pub fn from_skew(a: f64, b: f64, volatility: f64, market: &Market) -> Self {
        let v2 =
            volatility * (volatility - b - a * (market.carry() + 1.5 * volatility * volatility));
        Self::new(volatility).with_fast(v2, -volatility.powi(3) * a)
    }

    /// The correction for exponential Ornstein–Uhlenbeck volatility with no risk premium:
    /// `V₃ = −ρ σ³ (e^(3ν²/2) − e^(−ν²/2)) / (ν √(2α))` and `V₂ = 2V₃`.
    ///
    /// `σ` is the root mean square volatility and `α` the rate of mean reversion **per year**: a
    /// time scale of `d` trading days, as measured on prices, is `α = 252 / d`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless `σ`, `α` and `ν` are positive and `|ρ| ≤ 1`.
    pub fn from_exp_ou(volatility: f64, alpha: f64, nu: f64, rho: f64) -> Result<Self, Error> {
        error::positive("alpha", alpha)?;
        error::positive("nu", nu)?;
        error::require(rho.abs() <= 1.0, "rho", rho, "between -1 and 1")?;
        let spread = (-0.5 * nu * nu).exp() * (2.0 * nu * nu).exp_m1();
        let v3 = -rho * volatility.powi(3) * spread / (nu * (2.0 * alpha).sqrt());
        let model = Self::new(volatility).with_fast(2.0 * v3, v3);
        model.check().map(|()| model)
    }

    /// The reduced form, which agrees to first order: `σ*² = σ² + 2 (2V₃ − V₂)`, and `V₂ = 2V₃`.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if `σ*²` is not positive.
    pub fn reduced(&self) -> Result<Self, Error> {
        self.check()?;
        let variance = self.volatility.powi(2) + 2.0 * (2.0 * self.v3 - self.v2);
        error::positive("the reduced variance", variance)?;
        Ok(Self { volatility: variance.sqrt(), v2: 2.0 * self.v3, ..*self })
    }

    /// The volatility `σ` of the Black–Scholes part.
    pub fn volatility(&self) -> f64 {
        self.volatility
    }

    /// `V₀`, which tilts the term structure.
    pub fn v0(&self) -> f64 {
        self.v0
    }

    /// `V₁`, which gives the skew of long expiries.
    pub fn v1(&self) -> f64 {
        self.v1
    }

    /// `V₂`, which shifts the level of volatility.
    pub fn v2(&self) -> f64 {
        self.v2
    }

    /// `V₃`, which gives the skew of short expiries.
    pub fn v3(&self) -> f64 {
        self.v3
    }

    /// The model's implied volatility to first order, `σ + correction / vega`, at
    /// `log_moneyness = ln(K/F)` and `expiry` years. It is a straight line in the first.
    pub fn skew(&self, log_moneyness: f64, expiry: f64) -> f64 {
        let (level, tilt) = self.weights(expiry);
        let variance = self.volatility * self.volatility * expiry;
        self.volatility
            + (level + tilt * (log_moneyness / variance + 0.5)) / (self.volatility * expiry)
    }

    /// Prices a European call, put or binary, or a call or put with a barrier or early exercise.
    ///
    /// With a barrier or early exercise the correction solves the pricing equation with a source
    /// term, and vanishes on the barrier or the exercise boundary. Barriers have a closed form.
    /// An American option starts from [`american_price`](crate::american_price). Its correction and
    /// its sensitivities come from a grid, and its gamma is rough right beside the exercise boundary.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] for an input out of range, and [`Error::Overflow`] for absurd
    /// ones. [`Error::Unsupported`] for other contracts, and for a barrier or early exercise with
    /// a slow factor.
    pub fn price(&self, contract: &Contract, market: &Market) -> Result<Valuation, Error> {
        self.check()?;
        contract.check()?;
        market.check()?;
        let has_slow_factor = self.v0 != 0.0 || self.v1 != 0.0;
        match (contract.barrier, contract.american) {
            (None, false) => self.price_european(contract, market),
            _ if has_slow_factor => Err(Error::Unsupported(
                "barriers and early exercise are priced under the fast factor alone: use a fast calibration, without V0 and V1",
            )),
            (Some(barrier), false) => barrier::price(self, contract, barrier, market),
            (None, true) => american::corrected(self, contract, market),
            (Some(_), true) => {
                Err(Error::Unsupported("an option cannot have both a barrier and early exercise"))
            }
        }
    }

    pub(crate) fn price_european(
        &self,
        contract: &Contract,
        market: &Market,
    ) -> Result<Valuation, Error> {
        let (expiry, sigma) = (contract.expiry, self.volatility);
        let black = Black::new(market, expiry, sigma);
        let value = black.value(contract.payoff, contract.strike);
        let gamma = value.curvature;
        let (level, tilt) = self.weights(expiry);
        let [correction, slope, second] = [0, 1, 2].map(|n| level * gamma[n] + tilt * gamma[n + 1]);
        // On any Black–Scholes price, and so on its derivatives, `∂_σ = στ (∂ₓ² − ∂ₓ)`.
        let curvature = gamma[0] + second - slope;
        let vega = sigma * expiry * curvature
            + expiry * expiry * (self.v0 * gamma[0] + self.v1 * gamma[1]);
        let sensitivities = Sensitivities {
            delta: (value.slope + slope) / market.spot,
            gamma: curvature / market.spot / market.spot,
            vega,
        };
        Valuation::new(
            Parts { black_scholes: value.price, correction },
            sensitivities,
            black.room(contract.payoff, contract.strike),
        )
    }

    /// The correction to a European value.
    pub(crate) fn correction(&self, value: &Value, expiry: f64) -> f64 {
        let (level, tilt) = self.weights(expiry);
        level * value.curvature[0] + tilt * value.curvature[1]
    }

    /// The correction is `level Γ + tilt ∂ₓΓ`, with `Γ = S² P_SS` and `x = ln S`.
    pub(crate) fn weights(&self, expiry: f64) -> (f64, f64) {
        let slow = self.volatility * expiry;
        (expiry * (2.0 * self.v3 - self.v2 + slow * self.v0), expiry * (slow * self.v1 - self.v3))
    }

    pub(crate) fn at_volatility(&self, volatility: f64) -> Self {
        Self { volatility, ..*self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        error::positive("the volatility", self.volatility)?;
        let parameters = [("V0", self.v0), ("V1", self.v1), ("V2", self.v2), ("V3", self.v3)];
        parameters.into_iter().try_for_each(|(name, value)| error::finite(name, value))
    }
}
