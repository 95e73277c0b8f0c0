use std::fmt;
use std::str::FromStr;

/// A family of laws that can be fitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Parameters `mean` and `std_dev`.
    Normal,
    /// Parameters `log_mean` and `log_std_dev`, the moments of the logarithm.
    LogNormal,
    /// Parameters `alpha`, `beta`, `scale` and `location`.
    Stable,
    /// The logarithm is stable, with parameters `alpha`, `beta`, `scale` and `location`.
    LogStable,
    /// Parameters `dof`, `location` and `scale`.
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

    /// The name that [`Display`](fmt::Display) prints and [`FromStr`] reads, such as `log-normal`.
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

impl FromStr for Family {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.iter().find(|family| family.name() == name);
        known.copied().ok_or_else(|| crate::Error::UnknownFamily(name.to_owned()))
    }
}
