/// Why a series could not be analysed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The series is too short for the method or its settings.
    #[error("too few {unit} for {method}: found {found}, need at least {needed}")]
    TooShort {
        /// What was asked for.
        method: &'static str,
        /// What is counted.
        unit: &'static str,
        /// The least that would do.
        needed: usize,
        /// What the series has.
        found: usize,
    },
    /// A value cannot be used.
    #[error("the value at index {index} is {value:e}, but must be {expected}")]
    InvalidValue {
        /// Its place, from 0.
        index: usize,
        /// The value.
        value: f64,
        /// What it must be.
        expected: &'static str,
    },
    /// The series never moves.
    #[error("the series is constant, but {method} needs values that vary")]
    Constant {
        /// What was asked for.
        method: &'static str,
    },
    /// A setting is out of range.
    #[error("{name} is {}, but must be {expected}", volnum::Shown(*value))]
    InvalidSetting {
        /// The setting.
        name: &'static str,
        /// Its value.
        value: f64,
        /// Its range.
        expected: &'static str,
    },
    /// The variogram ends no higher than it starts.
    #[error(
        "the variogram does not rise from its first day ({floor:.4}) to its last ({plateau:.4}), \
         so it shows no time scale; use a longer sample"
    )]
    NoRise {
        /// The mean over the first day's lags.
        floor: f64,
        /// The mean over the last day's lags.
        plateau: f64,
    },
    /// A filter refused the series.
    #[error(transparent)]
    Filter(#[from] volcore::Error),
    /// A numerical routine failed.
    #[error(transparent)]
    Numerical(#[from] volnum::Error),
}

pub(crate) fn require_count(
    method: &'static str,
    unit: &'static str,
    needed: usize,
    found: usize,
) -> Result<(), Error> {
    if found < needed { Err(Error::TooShort { method, unit, needed, found }) } else { Ok(()) }
}

pub(crate) fn require_setting(
    valid: bool,
    name: &'static str,
    value: f64,
    expected: &'static str,
) -> Result<(), Error> {
    if valid { Ok(()) } else { Err(Error::InvalidSetting { name, value, expected }) }
}

pub(crate) fn require_each(
    values: impl IntoIterator<Item = f64>,
    valid: impl Fn(f64) -> bool,
    expected: &'static str,
) -> Result<(), Error> {
    match values.into_iter().enumerate().find(|(_, value)| !valid(*value)) {
        Some((index, value)) => Err(Error::InvalidValue { index, value, expected }),
        None => Ok(()),
    }
}

/// Sums of squares stay finite for values under this size.
const LARGEST: f64 = 1e100;

/// Refuses NaN, infinities and values whose squares could overflow.
pub(crate) fn require_finite(values: &[f64]) -> Result<(), Error> {
    if volnum::stats::dot(values, values) < LARGEST * LARGEST {
        return Ok(());
    }
    require_each(values.iter().copied(), |x| x.abs() < LARGEST, "finite and under 1e100 in size")
}

/// As [`require_finite`], but NaN marks a missing value.
pub(crate) fn require_finite_or_missing(
    values: impl IntoIterator<Item = f64>,
) -> Result<(), Error> {
    require_each(values, |x| x.is_nan() || x.abs() < LARGEST, "under 1e100 in size, or NaN")
}

pub(crate) fn require_varying(method: &'static str, values: &[f64]) -> Result<(), Error> {
    let varies = values.iter().any(|x| (x - values[0]).abs() > 1e-150);
    if varies { Ok(()) } else { Err(Error::Constant { method }) }
}
