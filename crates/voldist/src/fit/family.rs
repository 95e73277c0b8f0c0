use std::fmt;

use serde::{Deserialize, Serialize};

/// A family of laws that can be fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Family {
    /// Parameters `mean` and `std_dev`.
    Normal,
    /// Parameters `log_mean` and `log_std_dev`, the moments of the logarithm.
    #[serde(alias = "lognormal")]
    LogNormal,
    /// Parameters `alpha`, `beta`, `scale` and `location`.
    Stable,
    /// The logarithm is stable, with parameters `alpha`, `beta`, `scale` and `location`.
    LogStable,
    /// Parameters `dof`, `location` and `scale`.
    #[serde(alias = "t", alias = "student")]
    StudentT,
    /// Parameters `shape` and `scale`.
    InverseGamma,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Normal,
        Self::LogNormal,
        Self::Stable,
        Self::LogStable,
        Self::StudentT,
        Self::InverseGamma,
    ];

    /// Its name in print and in JSON, such as `log-normal`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::LogNormal => "log-normal",
            Self::Stable => "stable",
            Self::LogStable => "log-stable",
            Self::StudentT => "student-t",
            Self::InverseGamma => "inverse-gamma",
        }
    }

    /// Whether the family's values are all above zero.
    pub fn is_positive(self) -> bool {
        matches!(self, Self::LogNormal | Self::LogStable | Self::InverseGamma)
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
