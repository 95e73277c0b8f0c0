//! The crate's one error type.

use volnum::search;

use crate::Interval;

/// Why a series could not be built, or a quantity could not be computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A method was given fewer observations than it needs.
    #[error("too few observations for {method}: found {found}, need at least {needed}")]
    TooShort {
        /// What was asked for.
        method: &'static str,
        /// The fewest observations that it works with.
        needed: usize,
        /// The observations given.
        found: usize,
    },
    /// A price is zero, negative, infinite or NaN.
    #[error("the value at index {index} is {}, but must be finite and above zero", volnum::Shown(*value))]
    NotPositive {
        /// Its position, from 0.
        index: usize,
        /// The value found.
        value: f64,
    },
    /// A value is infinite or NaN.
    #[error("the value at index {index} is {value}, but must be finite")]
    NotFinite {
        /// Its position, from 0.
        index: usize,
        /// The value found.
        value: f64,
    },
    /// The values never change, so there is nothing to measure.
    #[error("cannot compute {method}: the values never change")]
    Constant {
        /// What was asked for.
        method: &'static str,
    },
    /// Columns that belong together differ in length.
    #[error("found {found} {what}, but expected {expected}")]
    LengthMismatch {
        /// The column of the wrong length.
        what: &'static str,
        /// The length of the others.
        expected: usize,
        /// Its length.
        found: usize,
    },
    /// Dates or stamps do not rise.
    #[error("the date or time at index {index} does not come after the one before it")]
    Unordered {
        /// The position of the first that is out of order, from 0.
        index: usize,
    },
    /// Four prices do not form a bar.
    #[error(
        "open {open}, high {high}, low {low} and close {close} are not a bar: \
         all must be above zero, with the open and close between the low and the high"
    )]
    InvalidBar {
        /// The first price.
        open: f64,
        /// The highest price.
        high: f64,
        /// The lowest price.
        low: f64,
        /// The last price.
        close: f64,
    },
    /// A setting is outside its valid range, or cannot be parsed.
    #[error("{name} is {value}, but must be {expected}")]
    InvalidSetting {
        /// The setting's name.
        name: &'static str,
        /// The value given.
        value: String,
        /// What is valid.
        expected: &'static str,
    },
    /// No day has a return inside the trading session.
    #[error("no day has two prices within the session {session}")]
    EmptySession {
        /// The session's hours and zone.
        session: String,
    },
    /// A sampling interval does not fit the bars.
    #[error(
        "prices {resolution} apart cannot be sampled every {interval}: use a multiple of {resolution}"
    )]
    IntervalMismatch {
        /// The interval asked for.
        interval: Interval,
        /// The spacing of the prices.
        resolution: Interval,
    },
    /// A grid of days and slots would not fit in memory.
    #[error(
        "sampling every {interval} gives {cells} returns, over the limit of {limit}: use a longer interval"
    )]
    GridTooLarge {
        /// The interval asked for.
        interval: Interval,
        /// Days times slots.
        cells: u64,
        /// The most that is allowed.
        limit: u64,
    },
    /// The values are so large or so small that their powers cannot be held.
    #[error(
        "the values reach {size:.1e} in size, which is too extreme to compute with: give them in another unit"
    )]
    OutOfScale {
        /// The size of the largest.
        size: f64,
    },
    /// A panel would be too large to work with.
    #[error("there are {found} {what}, over the limit of {limit}")]
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many there are.
        found: usize,
        /// The most that is allowed.
        limit: usize,
    },
    /// Two assets of a panel have one name.
    #[error("the symbol {0:?} stands for two assets, but each needs a name of its own")]
    RepeatedSymbol(String),
    /// The assets of a panel cannot be lined up.
    #[error("the assets have no common dates, so {0} cannot be lined up with the others")]
    NoCommonDates(String),
}

impl Error {
    pub(crate) fn setting(
        name: &'static str,
        value: impl ToString,
        expected: &'static str,
    ) -> Self {
        Self::InvalidSetting { name, value: value.to_string(), expected }
    }
}

pub(crate) fn is_price(value: f64) -> bool {
    (value > 0.0) & (value < f64::INFINITY)
}

pub(crate) fn check_prices(prices: &[f64]) -> Result<(), Error> {
    match search::par_first(prices, |price| !is_price(price)) {
        Some(index) => Err(Error::NotPositive { index, value: prices[index] }),
        None => Ok(()),
    }
}

pub(crate) fn check_finite(values: &[f64]) -> Result<(), Error> {
    match search::first(values, |value| !value.is_finite()) {
        Some(index) => Err(Error::NotFinite { index, value: values[index] }),
        None => Ok(()),
    }
}

pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::LengthMismatch { what, expected, found }) }
}

pub(crate) fn check_rising<T: PartialOrd + Copy + Sync>(values: &[T]) -> Result<(), Error> {
    match search::par_first_pair(values, |value, next| value >= next) {
        Some(index) => Err(Error::Unordered { index: index + 1 }),
        None => Ok(()),
    }
}

/// Refuses values whose fourth powers would overflow, as well as those that are not finite.
pub(crate) fn check_size(values: &[f64]) -> Result<(), Error> {
    match values.iter().position(|value| !(-1e50..=1e50).contains(value)) {
        Some(index) if values[index].is_finite() => {
            Err(Error::OutOfScale { size: values[index].abs() })
        }
        Some(index) => Err(Error::NotFinite { index, value: values[index] }),
        None => Ok(()),
    }
}
