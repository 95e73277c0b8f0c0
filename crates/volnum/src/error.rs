/// Why a computation could not be done.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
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
    /// Two inputs that must pair up have different lengths.
    #[error("the inputs have lengths {0} and {1}, but must be equally long")]
    LengthMismatch(usize, usize),
    /// An input or a function's value is NaN or infinite.
    #[error("{0} is not finite")]
    NotFinite(&'static str),
    /// A matrix has no inverse, or a regressor repeats the others.
    #[error("the problem is singular: an input is constant, or repeats the others")]
    Singular,
    /// A root was sought between two points where the function has the same sign.
    #[error("the function has the same sign at {0} and {1}, so they bracket no root")]
    NoBracket(f64, f64),
    /// An iteration stopped short of its tolerance.
    #[error("{0} did not reach its tolerance")]
    NotConverged(&'static str),
    /// The statistic could not be computed on too many resamples for an interval to mean much.
    #[error("the statistic failed on {failed} of {resamples} resamples")]
    ResamplesFailed {
        /// How many failed.
        failed: usize,
        /// How many were drawn.
        resamples: usize,
    },
}

pub(crate) fn require_length(
    method: &'static str,
    needed: usize,
    found: usize,
) -> Result<(), Error> {
    if found < needed { Err(Error::TooShort { method, needed, found }) } else { Ok(()) }
}

/// A number as a message shows it: with an exponent where it is very large or very small.
pub struct Shown(pub f64);

impl std::fmt::Display for Shown {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0.abs() {
            0.0 | 1e-7..1e16 => write!(f, "{}", self.0),
            _ => write!(f, "{:e}", self.0),
        }
    }
}
