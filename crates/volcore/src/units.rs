//! Volatility with its unit of time.

use std::fmt;

use jiff::civil::{Date, Weekday};

use crate::{Error, Estimate};

/// How many periods (days, bars, slots) make a year. Variance grows in proportion to it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, serde::Serialize)]
#[serde(transparent)]
pub struct PeriodsPerYear(f64);

impl PeriodsPerYear {
    /// 252: the days of an exchange that closes at weekends.
    pub const TRADING_DAYS: Self = Self(252.0);
    /// 365: the days of a market that never closes.
    pub const CALENDAR_DAYS: Self = Self(365.0);

    /// Checks a count.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] unless it lies between 0.001 and 10¹².
    pub fn new(periods: f64) -> Result<Self, Error> {
        if (1e-3..=1e12).contains(&periods) {
            Ok(Self(periods))
        } else {
            Err(Error::setting("periods_per_year", periods, "between 0.001 and 1e12"))
        }
    }

    /// The number of rising `dates` in a year.
    ///
    /// Dates a week or more apart give 52, 26, 12, 4, 2 or 1. Closer ones are counted, leaving out any
    /// halt of over ten days. A count within 8% of 252 is 252, since exchanges differ only in their
    /// holidays, and one from 350 up is 365. Others stand, such as 313 for a market that rests one day
    /// a week. Under eight weeks are too few to count: they give 365 where both Saturdays and Sundays
    /// trade, and otherwise 252.
    pub fn infer(dates: &[Date]) -> Self {
        let mut gaps: Vec<i64> =
            dates.windows(2).map(|pair| pair[1].duration_since(pair[0]).as_hours() / 24).collect();
        gaps.sort_unstable();
        let trades_on = |weekday: Weekday| {
            let count = dates.iter().filter(|date| date.weekday() == weekday).count();
            count > 0 && count * 14 >= dates.len()
        };
        let trading = &gaps[..gaps.partition_point(|gap| *gap <= 10)];
        let span = trading.iter().sum::<i64>() as f64;
        Self(match gaps.get(gaps.len().saturating_sub(1) / 2).copied().unwrap_or(1) {
            ..5 if span >= 56.0 => match (365.25 * trading.len() as f64 / span).round() {
                232.0..=272.0 => 252.0,
                350.0.. => 365.0,
                count => count,
            },
            ..5 if trades_on(Weekday::Saturday) && trades_on(Weekday::Sunday) => 365.0,
            ..5 => 252.0,
            5..11 => 52.0,
            11..21 => 26.0,
            21..60 => 12.0,
            60..135 => 4.0,
            135..270 => 2.0,
            _ => 1.0,
        })
    }

    /// The annualised volatility of a `variance` for one period. One below zero, as a noise-robust
    /// measure can give, counts as zero.
    pub fn volatility(self, variance: Estimate) -> Estimate {
        variance.map(|variance| (self.0 * variance.max(0.0)).sqrt())
    }

    /// The count for periods `parts` times shorter, such as the slots of a day.
    ///
    /// # Errors
    /// As [`PeriodsPerYear::new`].
    pub fn subdivided(self, parts: f64) -> Result<Self, Error> {
        Self::new(self.0 * parts)
    }

    /// The count.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl Default for PeriodsPerYear {
    fn default() -> Self {
        Self::TRADING_DAYS
    }
}

impl fmt::Display for PeriodsPerYear {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A standard deviation of log returns, as a fraction, that knows the length of its period.
///
/// It has no bare value: a caller asks for [`per_period`](Self::per_period) or
/// [`annualised`](Self::annualised), which differ by the factor `√periods_per_year`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volatility {
    per_period: f64,
    periods_per_year: PeriodsPerYear,
}

impl Volatility {
    /// From the standard deviation of one period's log return.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if it is negative or not finite.
    pub fn from_per_period(std_dev: f64, periods_per_year: PeriodsPerYear) -> Result<Self, Error> {
        Ok(Self { per_period: size("volatility", std_dev)?, periods_per_year })
    }

    /// From the variance of one period's log return.
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if it is negative or not finite.
    pub fn from_variance(variance: f64, periods_per_year: PeriodsPerYear) -> Result<Self, Error> {
        Self::from_per_period(size("variance", variance)?.sqrt(), periods_per_year)
    }

    /// From the standard deviation of a year's log return (0.2 is 20%).
    ///
    /// # Errors
    /// [`Error::InvalidSetting`] if it is negative or not finite.
    pub fn from_annualised(
        volatility: f64,
        periods_per_year: PeriodsPerYear,
    ) -> Result<Self, Error> {
        Self::from_per_period(
            size("volatility", volatility)? / periods_per_year.0.sqrt(),
            periods_per_year,
        )
    }

    /// The standard deviation over one period.
    pub fn per_period(self) -> f64 {
        self.per_period
    }

    /// The standard deviation over a year.
    pub fn annualised(self) -> f64 {
        self.per_period * self.periods_per_year.0.sqrt()
    }

    /// The convention that links the two.
    pub fn periods_per_year(self) -> PeriodsPerYear {
        self.periods_per_year
    }
}

fn size(name: &'static str, value: f64) -> Result<f64, Error> {
    if (0.0..f64::INFINITY).contains(&value) {
        Ok(value)
    } else {
        Err(Error::setting(name, value, "finite and not negative"))
    }
}
