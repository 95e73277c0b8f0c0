//! One asset's daily returns, ready to be lined up with others'.

use jiff::civil::Date;

use crate::DailySeries;
use crate::error::{Error, check_length, check_prices, check_rising, check_size};

/// A named run of log returns, each dated by the close that ends it.
#[derive(Clone, Debug, PartialEq)]
pub struct AssetSeries {
    symbol: String,
    first_date: Date,
    dates: Vec<Date>,
    returns: Vec<f64>,
    last_close: Option<f64>,
}

impl AssetSeries {
    /// The returns from each close to the next.
    pub fn from_prices(symbol: impl Into<String>, prices: &DailySeries) -> Self {
        Self {
            symbol: symbol.into(),
            first_date: prices.dates()[0],
            dates: prices.dates()[1..].to_vec(),
            returns: prices.log_returns(),
            last_close: prices.closes().last().copied(),
        }
    }

    /// Log returns with their dates.
    ///
    /// # Errors
    /// If there are none, one is not finite, or the dates do not rise or differ from them in number.
    pub fn from_returns(
        symbol: impl Into<String>,
        dates: Vec<Date>,
        returns: Vec<f64>,
    ) -> Result<Self, Error> {
        let empty = Error::TooShort { method: "an asset's returns", needed: 1, found: 0 };
        Self::from_parts(symbol.into(), *dates.first().ok_or(empty)?, dates, returns, None)
    }

    /// What the accessors gave.
    #[doc(hidden)]
    pub fn from_parts(
        symbol: String,
        first_date: Date,
        dates: Vec<Date>,
        returns: Vec<f64>,
        last_close: Option<f64>,
    ) -> Result<Self, Error> {
        check_length("dates", returns.len(), dates.len())?;
        check_rising(&dates)?;
        check_size(&returns)?;
        check_prices(last_close.as_slice())?;
        if dates.first().is_some_and(|date| *date < first_date) {
            return Err(Error::Unordered { index: 0 });
        }
        Ok(Self { symbol, first_date, dates, returns, last_close })
    }

    /// Its name.
    pub fn symbol(&self) -> &str {
        &self.symbol
    }

    /// The date of the first price, or without prices of the first return.
    pub fn first_date(&self) -> Date {
        self.first_date
    }

    /// The date of the last row.
    pub fn last_date(&self) -> Date {
        self.dates.last().copied().unwrap_or(self.first_date)
    }

    /// The date of each return.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// The log returns. One price alone gives none.
    pub fn returns(&self) -> &[f64] {
        &self.returns
    }

    /// The last price, if the returns come from prices.
    pub fn last_close(&self) -> Option<f64> {
        self.last_close
    }
}
