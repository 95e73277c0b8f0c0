//! The builder of stable and log-stable laws.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use crate::Law;
use crate::error::{Error, require};
use crate::shape::Shape;
use crate::standard_stable::StandardStable;

/// What the location of a stable law means. The other three parameters are the same in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Parameterization {
    /// Nolan's S0: the law is continuous in all four parameters, and the location is near the mode.
    #[default]
    #[serde(alias = "S0")]
    S0,
    /// S1, as in SciPy by default: the location is the mean when `α > 1`, and jumps at `α = 1`.
    #[serde(alias = "S1")]
    S1,
}

impl Parameterization {
    /// The location in S0 less the location in this form.
    pub(crate) fn shift(self, alpha: f64, beta: f64, scale: f64) -> f64 {
        match self {
            Self::S0 => 0.0,
            Self::S1 if alpha == 1.0 => beta * scale * FRAC_2_PI * scale.ln(),
            Self::S1 => beta * scale / (FRAC_PI_2 * (1.0 - alpha)).tan(),
        }
    }
}

/// Builds a stable [`Law`].
///
/// With scale 1 and location 0 in S0, the characteristic function for `t > 0` is
/// `exp(−t^α − iβ tan(πα/2)(t − t^α))`. At `α = 2` the law is normal with variance `2 scale²`.
///
/// The density and both tails have a relative error near 1e-10, through `α = 1`, near `ζ` and in
/// light and heavy tails. They come from Zolotarev's integral, tabulated an octave at a time when
/// first needed, so keep the law: later points cost tens of nanoseconds each.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Stable {
    alpha: f64,
    beta: f64,
    scale: f64,
    location: f64,
    parameterization: Parameterization,
}

impl Stable {
    /// Starts from the tail exponent `alpha` (0.1 to 2) and the skewness `beta` (−1 to 1).
    pub fn new(alpha: f64, beta: f64) -> Self {
        Self { alpha, beta, scale: 1.0, location: 0.0, parameterization: Parameterization::S0 }
    }

    /// Sets the scale (default 1). The form `exp(−γ |t|^α)` has scale `γ^(1/α)`.
    pub fn scale(mut self, scale: f64) -> Self {
        self.scale = scale;
        self
    }

    /// Sets the location (default 0).
    pub fn location(mut self, location: f64) -> Self {
        self.location = location;
        self
    }

    /// Sets how the location is read (default S0).
    pub fn parameterization(mut self, parameterization: Parameterization) -> Self {
        self.parameterization = parameterization;
        self
    }

    /// The stable law.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] names the parameter that is out of its range or not finite.
    pub fn law(&self) -> Result<Law, Error> {
        self.build(false)
    }

    /// The log-stable law: that of a variable whose logarithm follows [`Stable::law`].
    ///
    /// # Errors
    /// As [`Stable::law`].
    pub fn log_law(&self) -> Result<Law, Error> {
        self.build(true)
    }

    fn build(&self, logarithmic: bool) -> Result<Law, Error> {
        let Self { alpha, beta, scale, location, parameterization } = *self;
        require((0.1..=2.0).contains(&alpha), "alpha", alpha, "from 0.1 to 2")?;
        require((-1.0..=1.0).contains(&beta), "beta", beta, "from -1 to 1")?;
        let location = location + parameterization.shift(alpha, beta, scale);
        Law::new(Shape::stable(alpha, beta, StandardStable::new), location, scale, logarithmic)
    }
}
