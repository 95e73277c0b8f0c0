//! What one cell can hold, and how people spell it as text.

pub(crate) mod cell;
pub(crate) mod date_format;
pub(crate) mod headings;
pub(crate) mod number;
pub(crate) mod spelling;
pub(crate) mod tickers;
