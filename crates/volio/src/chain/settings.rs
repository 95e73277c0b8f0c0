//! The settings of reading option chains.

use jiff::civil::{Date, Time};

use crate::settings::Reader;

/// Reads option quotes into one [`Chain`](volprice::Chain) for each date.
///
/// - The **long** layout has a row for each contract, and the **wide** one a row for each strike,
///   with the call and the put side by side. Columns are found by their headings.
/// - A symbol such as `SPXW190603C02750000` or `ETH-21APR23-1700-C` supplies the root, expiry, right
///   and strike. The lines above the header may supply the date, the spot and the expiry.
/// - Premiums in units of the underlying are multiplied by its price.
/// - The time to expiry is in years of 365 days. It runs from the quotes' time of day, or 16:00,
///   to 16:00 on the expiry date, or to 09:30 for roots that settle at the open (`SPX`, `NDX`,
///   `RUT`, `DJX`, `VIX`). Options on coins expire at 08:00 UTC. A stamp that states its offset
///   is moved to the exchange's clock, and any other is taken as written.
/// - Every row becomes a quote, however flawed: [`volprice::QuoteFilter`] says what is wrong with it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ChainReader {
    pub(super) reader: Reader,
    pub(super) date: Option<Date>,
    pub(super) time: Option<Time>,
    pub(super) expiry: Option<Date>,
    pub(super) spot: Option<f64>,
}

impl ChainReader {
    /// Takes the spelling of the file, the symbol of the underlying, the range of quote dates
    /// and the time zone of the exchange from `reader`.
    pub fn new(reader: Reader) -> Self {
        Self { reader, ..Self::default() }
    }

    /// Dates the quotes of a file that has no such column, and chooses one date in a file that has.
    /// The default is a date in its title or its name.
    pub fn date(mut self, date: impl Into<Option<Date>>) -> Self {
        self.date = date.into();
        self
    }

    /// Sets the time of day of quotes that have none (default 16:00).
    pub fn time(mut self, time: impl Into<Option<Time>>) -> Self {
        self.time = time.into();
        self
    }

    /// Sets the expiry of a file that does not give it, and chooses one in a file that does.
    pub fn expiry(mut self, date: impl Into<Option<Date>>) -> Self {
        self.expiry = date.into();
        self
    }

    /// Sets the underlying's price, in place of any in the file. The file must hold one date.
    pub fn spot(mut self, spot: impl Into<Option<f64>>) -> Self {
        self.spot = spot.into();
        self
    }
}
