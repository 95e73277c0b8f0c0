use volnum::Defect;

/// Why a scaling exponent could not be measured.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The series is too short.
    #[error("too few observations for {method}: found {found}, need at least {needed}")]
    TooShort {
        /// What was being computed.
        method: &'static str,
        /// The least number of values it takes, with these settings.
        needed: usize,
        /// The number it was given.
        found: usize,
    },
    /// The series does not vary.
    #[error("the series is constant, but {method} needs at least {needed} values that vary")]
    Constant {
        /// What was being computed.
        method: &'static str,
        /// The least number of values it takes, with these settings.
        needed: usize,
    },
    /// A value is NaN, infinite or absurdly large.
    #[error(
        "the value at index {index} is {value:e}, but must be finite and at most 1e100 in size"
    )]
    NotFinite {
        /// Its place, from zero.
        index: usize,
        /// The value.
        value: f64,
    },
    /// A setting is out of its range.
    #[error("{name} is {}, but must be {expected}", volnum::Shown(*value))]
    InvalidSetting {
        /// The setting.
        name: &'static str,
        /// What it was set to.
        value: f64,
        /// What it may be.
        expected: &'static str,
    },
    /// A slope needs two scales.
    #[error("an exponent needs at least 2 different scales, but found {0}")]
    TooFewScales(usize),
    /// Nothing but rounding error is left at some scale, so there is no logarithm to take.
    #[error(
        "the series does not fluctuate at scale {0}: it is a pure trend or cycle, or almost all flat"
    )]
    NoFluctuation(usize),
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    expected: &'static str,
) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::InvalidSetting { name, value, expected }) }
}

/// Checks that there are `needed` finite values, not all the same.
pub(crate) fn check_series(
    method: &'static str,
    needed: usize,
    values: &[f64],
) -> Result<(), Error> {
    volnum::screen(values, needed).map_err(|defect| match defect {
        Defect::TooShort => Error::TooShort { method, needed, found: values.len() },
        Defect::NotFinite(index) => Error::NotFinite { index, value: values[index] },
        Defect::Constant => Error::Constant { method, needed },
    })
}
