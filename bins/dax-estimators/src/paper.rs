//! The paper's year, and the rows of its tables, which several parts of the study fill.

use volcore::Moments;
use volnum::Estimate;
use volstudy::{Cell, Error};

/// The paper's trading days in a year.
pub const DAYS: usize = 251;
/// The unit of the paper's volatilities.
pub const DAILY_VOLATILITY: &str = "the deviation of one day's log return";
/// The heading of the notes on where the paper is wrong.
pub const FAULTS: &str = "Faults of the paper";

/// A row of table 2.
pub struct Row {
    pub name: String,
    pub ours: Estimate,
    pub paper: Option<f64>,
}

/// A row of table 1. The kurtosis is 3 for the normal law, as in the paper.
pub fn statistics_row(name: &str, returns: &[f64]) -> Result<Vec<Cell>, Error> {
    let m = Moments::of(returns)?;
    let numbers = [m.mean(), m.std_dev(), m.min(), m.max(), m.skewness(), m.kurtosis()];
    Ok([name.into(), m.count().into()].into_iter().chain(numbers.map(Cell::from)).collect())
}
