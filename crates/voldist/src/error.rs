use volnum::Defect;

/// Why a law could not be built, evaluated or fitted.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter or a setting is out of its range.
    #[error("{name} is {}, but must be {expected}", volnum::Shown(*value))]
    InvalidSetting {
        /// The parameter.
        name: &'static str,
        /// What it was set to.
        value: f64,
        /// What it may be.
        expected: &'static str,
    },
    /// There are too few values.
    #[error("too few observations for {method}: found {found}, need at least {needed}")]
    TooShort {
        /// What was being computed.
        method: &'static str,
        /// The least number of values it takes.
        needed: usize,
        /// The number it was given.
        found: usize,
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
    /// A law of positive values met one that is not.
    #[error("the value at index {index} is {}, but {method} needs values above zero", volnum::Shown(*value))]
    NotPositive {
        /// What was being computed.
        method: &'static str,
        /// Its place, from zero.
        index: usize,
        /// The value.
        value: f64,
    },
    /// The values do not vary.
    #[error("the values are constant, but {method} needs at least {needed} that vary")]
    Constant {
        /// What was being computed.
        method: &'static str,
        /// The least number of values it takes.
        needed: usize,
    },
    /// The largest values are all the same.
    #[error(
        "every value in the tail equals {threshold}; raise tail_size or check for stale prices"
    )]
    FlatTail {
        /// Their common value.
        threshold: f64,
    },
    /// The likelihood is zero or flat where the search stands.
    #[error("the {0} likelihood has no usable maximum; check for many equal values or a wild one")]
    NoMaximum(&'static str),
    /// Two fits that are compared were not made on the same values.
    #[error("the fits are of {0} and {1} values, but must be of the same sample")]
    DifferentSamples(usize, usize),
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
pub(crate) fn check_sample(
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
