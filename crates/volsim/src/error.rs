/// Why a simulation could not run.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting lies outside its range.
    #[error("{name} is {}, but must be {expected}", volnum::Shown(*value))]
    InvalidSetting {
        /// The setting.
        name: &'static str,
        /// The value that it was given.
        value: f64,
        /// Its valid range, in words.
        expected: &'static str,
    },
    /// The result would not fit in memory.
    #[error("the simulation would hold {steps} steps, but the limit is {limit}")]
    TooLarge {
        /// Steps asked for, over all paths.
        steps: u128,
        /// The most that one call returns.
        limit: usize,
    },
    /// The setting depends on the time of day, and the grid has no days.
    #[error("{0} needs a grid of whole days: use Grid::days")]
    NeedsDays(&'static str),
    /// A price or a volatility left the range of floating-point numbers.
    #[error("the simulated path overflows at step {step}: lower the volatility or the drift")]
    Overflow {
        /// The first step that is not finite, counted from 0.
        step: usize,
    },
}

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    value: f64,
    expected: &'static str,
) -> Result<(), Error> {
    if holds && value.is_finite() {
        Ok(())
    } else {
        Err(Error::InvalidSetting { name, value, expected })
    }
}

pub(crate) fn finite(name: &'static str, value: f64) -> Result<(), Error> {
    require(true, name, value, "finite")
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<(), Error> {
    require(value > 0.0, name, value, "finite and above zero")
}

pub(crate) fn not_negative(name: &'static str, value: f64) -> Result<(), Error> {
    require(value >= 0.0, name, value, "finite and at least zero")
}

pub(crate) fn correlation(name: &'static str, value: f64) -> Result<(), Error> {
    require(value.abs() <= 1.0, name, value, "between -1 and 1")
}

/// The most steps that one call returns, over all its paths.
const STEP_LIMIT: usize = 200_000_000;

pub(crate) fn within_limit(steps: u128) -> Result<(), Error> {
    if steps > STEP_LIMIT as u128 {
        return Err(Error::TooLarge { steps, limit: STEP_LIMIT });
    }
    Ok(())
}
