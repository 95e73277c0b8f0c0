use serde::{Deserialize, Serialize};
use voldist::{Law, Parameterization};

use crate::Error;
use crate::settings::*;

/// A function of a law.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LawFunction {
    /// The density.
    Pdf,
    /// The chance of a value at or below `x`.
    Cdf,
    /// The chance of a value above `x`.
    Sf,
    /// The inverse of [`LawFunction::Cdf`].
    Quantile,
}

impl LawFunction {
    /// The function of `law` at `x`.
    ///
    /// # Errors
    /// If a quantile's probability is out of range.
    pub fn at(self, law: &Law, x: f64) -> Result<f64, Error> {
        Ok(match self {
            Self::Pdf => law.pdf(x),
            Self::Cdf => law.cdf(x),
            Self::Sf => law.sf(x),
            Self::Quantile => law.quantile(x)?,
        })
    }
}

settings! {
    /// Evaluates a stable law's density, distribution, tail or quantile
    #[command(allow_negative_numbers = true, after_help = "Example:\n  volkit stable sf 3 10 1000 --alpha 1.6 --beta -0.3 --format csv")]
    pub struct StableLaw as "stable" {
        /// The tail exponent, from 0.1 to 2
        #[arg(long, value_parser = finite, required = true, default_value = None)]
        alpha: f64 = 2.0 => by_hand,
        /// The skewness, from -1 to 1
        #[arg(long, value_parser = finite)]
        beta: f64 = 0.0 => by_hand,
        /// The scale; at alpha = 2 the variance is twice its square
        #[arg(long, value_parser = finite)]
        scale: f64 = 1.0,
        /// The location
        #[arg(long, value_parser = finite)]
        location: f64 = 0.0,
        /// s0 or s1: the form of a stable law's location
        #[arg(long, value_name = "FORM", value_parser = choice::<Parameterization>)]
        parameterization: Parameterization = Parameterization::default(),
    }
}

impl StableLaw {
    /// Starts from the tail exponent and the skewness; see [`voldist::Stable`].
    pub fn new(alpha: f64, beta: f64) -> Self {
        Self { alpha, beta, ..Self::default() }
    }
}
