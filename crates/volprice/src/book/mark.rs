//! What one contract is marked at.

use crate::PriceStatus;

/// How far a mark can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MarkStatus {
    /// The contract lies beyond the expiries or the strikes that were fitted.
    Extrapolated,
    /// It lies within them, or the expansion has a worse fault to report.
    Priced(PriceStatus),
}

impl MarkStatus {
    /// The name in tables and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Extrapolated => "extrapolated",
            Self::Priced(status) => status.name(),
        }
    }
}

/// The value of one contract. Theta and rho hold the volatility fixed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// The price.
    pub price: f64,
    /// Its sampling error, if it was simulated.
    pub std_error: Option<f64>,
    /// The implied volatility at its strike and expiry, where the model gives one.
    pub volatility: Option<f64>,
    /// `∂P/∂S`.
    pub delta: f64,
    /// `∂²P/∂S²`.
    pub gamma: f64,
    /// The change when all volatilities rise together, per unit and not per point.
    pub vega: f64,
    /// The change as time passes, per year.
    pub theta: f64,
    /// `∂P/∂r`, per unit of rate, with the dividend yield held fixed.
    pub rho: f64,
    /// How far it can be trusted.
    pub status: MarkStatus,
}
