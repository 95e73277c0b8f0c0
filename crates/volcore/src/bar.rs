//! One period's open, high, low and close.

use crate::error::{Error, is_price};

/// The first, highest, lowest and last price of a period, known to be consistent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    pub(crate) open: f64,
    pub(crate) high: f64,
    pub(crate) low: f64,
    pub(crate) close: f64,
}

impl Bar {
    /// Checks four prices.
    ///
    /// # Errors
    /// [`Error::InvalidBar`] unless all are finite and above zero, and the open and close lie
    /// between the low and the high.
    pub fn new(open: f64, high: f64, low: f64, close: f64) -> Result<Self, Error> {
        if encloses(high, low, close) && (low..=high).contains(&open) {
            Ok(Self { open, high, low, close })
        } else {
            Err(Error::InvalidBar { open, high, low, close })
        }
    }

    /// The first price.
    pub fn open(&self) -> f64 {
        self.open
    }

    /// The highest price.
    pub fn high(&self) -> f64 {
        self.high
    }

    /// The lowest price.
    pub fn low(&self) -> f64 {
        self.low
    }

    /// The last price.
    pub fn close(&self) -> f64 {
        self.close
    }
}

fn encloses(high: f64, low: f64, close: f64) -> bool {
    is_price(high) && is_price(low) && (low..=high).contains(&close)
}

/// `ln(to / from)`, finite for any two prices.
pub(crate) fn log_return(from: f64, to: f64) -> f64 {
    let ratio = to / from;
    if ratio.is_normal() { ratio.ln() } else { to.ln() - from.ln() }
}

/// The opens, highs and lows beside a column of closes. NaN marks a price that is not known, and
/// a column that is wholly unknown may be empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct BarColumns {
    pub(crate) opens: Vec<f64>,
    pub(crate) highs: Vec<f64>,
    pub(crate) lows: Vec<f64>,
}

impl BarColumns {
    pub(crate) fn of(bars: &[Bar]) -> Self {
        let column = |price: fn(&Bar) -> f64| bars.iter().map(price).collect();
        Self { opens: column(Bar::open), highs: column(Bar::high), lows: column(Bar::low) }
    }

    pub(crate) fn check(&self, closes: &[f64]) -> Result<(), Error> {
        use crate::error::check_length;
        if !self.opens.is_empty() {
            check_length("opens", closes.len(), self.opens.len())?;
        }
        if !(self.highs.is_empty() && self.lows.is_empty()) {
            check_length("highs", closes.len(), self.highs.len())?;
            check_length("lows", closes.len(), self.lows.len())?;
        }
        // Whole, sound bars are the rule, and a loop without branches clears them fastest.
        let bars = self.opens.iter().zip(closes).zip(self.highs.iter().zip(&self.lows));
        let sound = bars.fold(0, |sound, ((&open, &close), (&high, &low))| {
            let inside = (low <= open) & (open <= high) & (low <= close) & (close <= high);
            usize::wrapping_add(sound, usize::from(inside & (low > 0.0) & (high < f64::INFINITY)))
        });
        if sound == closes.len() {
            return Ok(());
        }
        if let Some(index) =
            volnum::search::par_first(&self.opens, |open| (open <= 0.0) | (open == f64::INFINITY))
        {
            return Err(Error::NotPositive { index, value: self.opens[index] });
        }
        for (index, ((&high, &low), &close)) in
            self.highs.iter().zip(&self.lows).zip(closes).enumerate()
        {
            let open = self.opens.get(index).copied().unwrap_or(f64::NAN);
            let unknown = high.is_nan() && low.is_nan();
            if !unknown && (!encloses(high, low, close) || open < low || open > high) {
                return Err(Error::InvalidBar { open, high, low, close });
            }
        }
        Ok(())
    }

    pub(crate) fn open(&self, index: usize) -> Option<f64> {
        self.opens.get(index).copied().filter(|open| !open.is_nan())
    }

    pub(crate) fn high_low(&self, index: usize) -> Option<(f64, f64)> {
        self.highs.get(index).filter(|high| !high.is_nan()).map(|&high| (high, self.lows[index]))
    }

    pub(crate) fn bar(&self, index: usize, close: f64) -> Option<Bar> {
        let (high, low) = self.high_low(index)?;
        Some(Bar { open: self.open(index)?, high, low, close })
    }

    pub(crate) fn slice(&self, rows: std::ops::Range<usize>) -> Self {
        let part = |column: &[f64]| column.get(rows.clone()).unwrap_or_default().to_vec();
        Self { opens: part(&self.opens), highs: part(&self.highs), lows: part(&self.lows) }
    }
}
