/// Why a model could not be fitted, or a backtest run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The history is too short.
    #[error("too few days for {method}: found {found}, need at least {needed}")]
    TooShort {
        /// What was asked for.
        method: &'static str,
        /// The least that would do.
        needed: usize,
        /// What the history has.
        found: usize,
    },
    /// A day's value cannot be used.
    #[error("the {series} at index {index} is {value:e}, but must be {expected}")]
    InvalidValue {
        /// Which series.
        series: &'static str,
        /// The day, from 0.
        index: usize,
        /// The value.
        value: f64,
        /// What it must be.
        expected: &'static str,
    },
    /// Two series that share their days differ in length.
    #[error("there are {found} {series}, but {days} days")]
    LengthMismatch {
        /// Which series.
        series: &'static str,
        /// Its length.
        found: usize,
        /// The length that it must have.
        days: usize,
    },
    /// The history lacks a series that the model needs.
    #[error("{method} needs {series}, and the data have none")]
    Missing {
        /// What was asked for.
        method: &'static str,
        /// What it needs.
        series: &'static str,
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
    /// A model's forecast is not a positive, finite variance for each day asked for.
    #[error("the forecast made after {days} days is not a finite variance above zero")]
    BadForecast {
        /// The days up to the origin.
        days: usize,
    },
    /// One model of a backtest failed.
    #[error("{model}: {cause}")]
    Model {
        /// Its name.
        model: String,
        /// What went wrong.
        cause: Box<Error>,
    },
    /// A text is not a saved model that this release can use.
    #[error("this is not a usable saved model: {0}")]
    InvalidModel(String),
    /// Only this crate's own models can do what was asked.
    #[error("only volcast's own models can be {0}")]
    Unsupported(&'static str),
    /// A model from another crate failed.
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),
    /// A numerical routine failed.
    #[error(transparent)]
    Numerical(#[from] volnum::Error),
}

pub(crate) fn require_days(method: &'static str, needed: usize, found: usize) -> Result<(), Error> {
    if found < needed { Err(Error::TooShort { method, needed, found }) } else { Ok(()) }
}

pub(crate) fn require_setting(
    valid: bool,
    name: &'static str,
    value: f64,
    expected: &'static str,
) -> Result<(), Error> {
    if valid { Ok(()) } else { Err(Error::InvalidSetting { name, value, expected }) }
}

pub(crate) fn require_horizon(horizon: usize) -> Result<(), Error> {
    require_setting((1..=2520).contains(&horizon), "horizon", horizon as f64, "from 1 to 2520 days")
}

/// Refuses a horizon beyond the `fitted` one.
pub(crate) fn require_fitted(horizon: usize, fitted: usize) -> Result<(), Error> {
    let expected = "from 1 to the horizon that was fitted";
    require_setting((1..=fitted).contains(&horizon), "horizon", horizon as f64, expected)
}

/// Refuses a saved model, for this `cause`, unless it is `valid`.
pub(crate) fn require_saved(valid: bool, cause: &str) -> Result<(), Error> {
    if valid { Ok(()) } else { Err(Error::InvalidModel(cause.to_owned())) }
}

/// The standard deviation of `values`, if it is more than rounding.
pub(crate) fn require_spread(method: &'static str, values: &[f64]) -> Result<f64, Error> {
    let spread = volnum::stats::std_dev(values);
    let rounding = (1e-9 * volnum::stats::mean(values).abs()).max(1e-60);
    if spread > rounding { Ok(spread) } else { Err(Error::Constant { method }) }
}
