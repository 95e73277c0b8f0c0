//! Whatever can be fitted to a chain, saved, and priced with.

use crate::{Calibration, Day, Error, SecondOrder, Surface, TwoFactorFit, saved};

/// A fit of any kind.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fitted {
    /// The first-order formula, on one time scale or two.
    FirstOrder(Box<Calibration>),
    /// The second-order formula.
    SecondOrder(Box<SecondOrder>),
    /// The two-factor model.
    TwoFactor(Box<TwoFactorFit>),
    /// The surface that is free of arbitrage.
    Surface(Surface),
}

impl Fitted {
    /// Reads what the `to_json` of any of these wrote, in this version or an earlier one.
    ///
    /// # Errors
    /// [`Error::InvalidSurface`] for a surface that cannot be used, and [`Error::InvalidCalibration`] for
    /// any other text.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let invalid = Error::InvalidCalibration;
        Ok(match &*saved::format(text).map_err(invalid)? {
            Surface::FORMAT => Self::Surface(Surface::from_json(text)?),
            SecondOrder::FORMAT => {
                Self::SecondOrder(SecondOrder::from_json(text).map_err(invalid)?.into())
            }
            TwoFactorFit::FORMAT => {
                Self::TwoFactor(TwoFactorFit::from_json(text).map_err(invalid)?.into())
            }
            _ => Self::FirstOrder(Calibration::from_json(text)?.into()),
        })
    }

    /// The fit as JSON with a `format_version`.
    pub fn to_json(&self) -> String {
        match self {
            Self::FirstOrder(fit) => fit.to_json(),
            Self::SecondOrder(fit) => fit.to_json(),
            Self::TwoFactor(fit) => fit.to_json(),
            Self::Surface(fit) => fit.to_json(),
        }
    }

    /// The date, the spot and the forwards. A first-order fit does not keep its range of strikes or its time
    /// of day, so it covers every strike, and counts whole days.
    pub fn day(&self) -> Day {
        match self {
            Self::FirstOrder(fit) => Day {
                date: fit.date().map(str::to_owned),
                spot: fit.spot(),
                american: false,
                calendar: crate::Calendar::default(),
                forwards: fit.forwards().to_vec(),
                ranges: vec![[f64::MIN, f64::MAX]; fit.forwards().len()],
            },
            Self::SecondOrder(fit) => fit.day().clone(),
            Self::TwoFactor(fit) => fit.day().clone(),
            Self::Surface(fit) => fit.day().clone(),
        }
    }
}
