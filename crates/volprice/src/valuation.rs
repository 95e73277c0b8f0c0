use crate::{Error, error};

/// How far a corrected price can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PriceStatus {
    /// The correction is small. This promises no accuracy: the expiry must also be many times
    /// the time scale of volatility.
    Ok,
    /// The correction is over half the distance from the Black–Scholes price to its nearer bound.
    LargeCorrection,
    /// The sum breaks a no-arbitrage bound: the expansion fails, and this is no usable price.
    OutOfBounds,
}

impl PriceStatus {
    /// The name in tables and JSON, such as `large_correction`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::LargeCorrection => "large_correction",
            Self::OutOfBounds => "out_of_bounds",
        }
    }
}

/// A corrected price, its two parts and its sensitivities. Nothing is clamped: read the status.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Valuation {
    parts: Parts,
    sensitivities: Sensitivities,
    status: PriceStatus,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Parts {
    pub black_scholes: f64,
    pub correction: f64,
}

impl Parts {
    pub fn sum(self) -> f64 {
        self.black_scholes + self.correction
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sensitivities {
    pub delta: f64,
    pub gamma: f64,
    pub vega: f64,
}

impl Sensitivities {
    /// From the first two derivatives in `ln S`.
    pub fn from_log_spot(spot: f64, first: f64, second: f64, vega: f64) -> Self {
        Self { delta: first / spot, gamma: (second - first) / spot / spot, vega }
    }
}

impl Valuation {
    /// `room` holds the distances from the Black–Scholes price down and up to its bounds.
    pub(crate) fn new(
        parts: Parts,
        sensitivities: Sensitivities,
        room: (f64, f64),
    ) -> Result<Self, Error> {
        let Sensitivities { delta, gamma, vega } = sensitivities;
        error::no_overflow("the price", &[parts.sum(), delta, gamma, vega])?;
        let [below, above] = <[f64; 2]>::from(room).map(|distance| distance.max(0.0));
        let status = if parts.correction < -below || parts.correction > above {
            PriceStatus::OutOfBounds
        } else if parts.correction.abs() > 0.5 * below.min(above) {
            PriceStatus::LargeCorrection
        } else {
            PriceStatus::Ok
        };
        // Adding zero turns a negative zero into a plain one.
        let parts = Parts { correction: parts.correction + 0.0, ..parts };
        Ok(Self { parts, sensitivities, status })
    }

    /// The Black–Scholes price plus the correction.
    pub fn price(&self) -> f64 {
        self.parts.sum()
    }

    /// The price of the same contract at constant volatility.
    pub fn black_scholes(&self) -> f64 {
        self.parts.black_scholes
    }

    /// What random volatility adds, to first order.
    pub fn correction(&self) -> f64 {
        self.parts.correction
    }

    /// The corrected price's derivative in the spot, with the model's parameters held fixed.
    pub fn delta(&self) -> f64 {
        self.sensitivities.delta
    }

    /// The corrected price's second derivative in the spot.
    pub fn gamma(&self) -> f64 {
        self.sensitivities.gamma
    }

    /// The corrected price's derivative in `σ`, per unit of volatility, with each `V` held fixed.
    pub fn vega(&self) -> f64 {
        self.sensitivities.vega
    }

    /// Whether the expansion can be trusted here.
    pub fn status(&self) -> PriceStatus {
        self.status
    }
}
