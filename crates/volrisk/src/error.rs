//! The crate's one error type.

use jiff::civil::Date;

/// Why a covariance or a risk could not be worked out.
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
    /// No asset can be forecast.
    #[error("no asset has both 15 returns other than zero and a row in the last 10 days")]
    NoAssets,
    /// A weight names an asset that the panel lacks.
    #[error("there is a weight for {0:?}, but no asset has that symbol")]
    UnknownSymbol(String),
    /// A weight names an asset that has no forecast.
    #[error(
        "{0} has a weight but no forecast: it has under 15 returns other than zero, or no row in the last 10 days"
    )]
    NoForecast(String),
    /// The weights are no portfolio.
    #[error("the weights cannot be used: {0}")]
    InvalidWeights(String),
    /// A return is too large to be a fraction.
    #[error(
        "{symbol} has a log return of {} on {date}, but a portfolio needs returns as fractions, and under 20",
        volnum::Shown(*value)
    )]
    NotAFraction {
        /// The asset.
        symbol: String,
        /// The day.
        date: Date,
        /// The return.
        value: f64,
    },
    /// A model gave a matrix that is no covariance.
    #[error("the {model} forecast after {days} days is not positive definite")]
    NotPositiveDefinite {
        /// The model's name.
        model: String,
        /// The days up to the origin.
        days: usize,
    },
    /// Intraday prices never overlap.
    #[error(
        "the assets have no common dates with at least 10 returns in hours that all of them trade"
    )]
    NoCommonHours,
    /// An asset's intraday price is constant.
    #[error("the price of asset {asset} never moves while all the assets trade")]
    NeverMoves {
        /// Its place, from 0.
        asset: usize,
    },
    /// A text is not a saved model that this release can use.
    #[error("this is not a usable saved covariance model: {0}")]
    InvalidModel(String),
    /// New days do not follow the saved ones.
    #[error("{symbol} does not go on from the saved model: {cause}")]
    CannotFollow {
        /// The asset.
        symbol: String,
        /// Why.
        cause: String,
    },
    /// A model from another crate failed.
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),
    /// From `volcore`.
    #[error(transparent)]
    Panel(#[from] volcore::Error),
    /// From `volcast`.
    #[error(transparent)]
    Forecast(#[from] volcast::Error),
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
    require_setting((1..=252).contains(&horizon), "horizon", horizon as f64, "from 1 to 252 days")
}
