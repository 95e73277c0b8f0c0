/// Why an option could not be priced, or a chain calibrated.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input or a setting lies outside its range.
    #[error("{name} is {}, but must be {expected}", volnum::Shown(*value))]
    InvalidSetting {
        /// The input.
        name: &'static str,
        /// The value that it was given.
        value: f64,
        /// Its valid range, in words.
        expected: &'static str,
    },
    /// A price lies under its no-arbitrage lower bound.
    #[error(
        "the price {price} is below the no-arbitrage lower bound {bound}, the discounted intrinsic value on the forward"
    )]
    BelowIntrinsic {
        /// The price.
        price: f64,
        /// The bound.
        bound: f64,
    },
    /// A price lies on its lower bound, where no positive volatility gives it.
    #[error(
        "the price equals the no-arbitrage lower bound {bound}: with no time value it implies no volatility"
    )]
    NoTimeValue {
        /// The bound.
        bound: f64,
    },
    /// A price lies on or over its no-arbitrage upper bound.
    #[error(
        "the price {price} is not below the no-arbitrage upper bound {bound}, the discounted forward for a call or strike for a put"
    )]
    AboveMaximum {
        /// The price.
        price: f64,
        /// The bound.
        bound: f64,
    },
    /// The method does not cover this contract.
    #[error("{0}")]
    Unsupported(&'static str),
    /// The inputs are valid one by one, but the result does not fit a floating-point number.
    #[error(
        "{0} overflows with these inputs: check that rates and volatilities are fractions, and the expiry is in years"
    )]
    Overflow(&'static str),
    /// Too few quotes passed the filter.
    #[error("too few usable quotes: found {found}, need at least {needed}")]
    TooFewQuotes {
        /// The quotes with the status `ok`.
        found: usize,
        /// The least that the fit takes.
        needed: usize,
    },
    /// The two-scale fit has usable quotes at one expiry only.
    #[error("the two-scale fit needs usable quotes at two expiries or more, but found one")]
    TooFewExpiries,
    /// The fitted surface belongs to no parameters of the model.
    #[error("the fit has no solution: {0}")]
    NoSolution(&'static str),
    /// A saved calibration could not be read.
    #[error("not a usable calibration: {0}")]
    InvalidCalibration(String),
    /// The simulator refused its settings.
    #[error(transparent)]
    Simulation(#[from] volsim::Error),
    /// A saved surface could not be read.
    #[error("not a usable surface: {0}")]
    InvalidSurface(String),
    /// A model of the whole term structure has usable quotes at too few expiries.
    #[error("the model needs usable quotes at {needed} expiries or more, but found {found}")]
    ShortTermStructure {
        /// The expiries that have enough usable quotes.
        found: usize,
        /// The least that the fit takes.
        needed: usize,
    },
}

impl Error {
    /// The cause as a stable name for tables and scripts, such as `too_few_quotes`.
    pub fn status(&self) -> &'static str {
        match self {
            Self::InvalidSetting { .. }
            | Self::InvalidCalibration(_)
            | Self::InvalidSurface(_)
            | Self::Simulation(_) => "invalid_input",
            Self::BelowIntrinsic { .. } => "below_intrinsic",
            Self::NoTimeValue { .. } => "no_time_value",
            Self::AboveMaximum { .. } => "above_maximum",
            Self::Unsupported(_) => "unsupported",
            Self::Overflow(_) => "overflow",
            Self::TooFewQuotes { .. } => "too_few_quotes",
            Self::TooFewExpiries | Self::ShortTermStructure { .. } => "too_few_expiries",
            Self::NoSolution(_) => "no_solution",
        }
    }
}

#[inline]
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

#[inline]
pub(crate) fn finite(name: &'static str, value: f64) -> Result<(), Error> {
    require(true, name, value, "finite")
}

#[inline]
pub(crate) fn positive(name: &'static str, value: f64) -> Result<(), Error> {
    require(value > 0.0, name, value, "finite and above zero")
}

#[inline]
pub(crate) fn not_negative(name: &'static str, value: f64) -> Result<(), Error> {
    require(value >= 0.0, name, value, "finite and at least zero")
}

pub(crate) fn no_overflow(what: &'static str, values: &[f64]) -> Result<(), Error> {
    if values.iter().all(|value| value.is_finite()) { Ok(()) } else { Err(Error::Overflow(what)) }
}
