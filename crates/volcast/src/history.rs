use std::ops::Range;

use volcore::DailyMeasures;

use crate::filter::Day;
use crate::{Error, Regressor};

/// What is known of consecutive trading days: returns, a daily measure of variance, or both.
///
/// Returns are log returns from close to close, in any unit. A measure, such as realized or range
/// variance, is in the square of that unit.
#[derive(Clone, Copy, Debug)]
pub struct History<'a> {
    returns: Option<&'a [f64]>,
    whole_day_returns: Option<&'a [f64]>,
    variances: Option<&'a [f64]>,
    quarticities: Option<&'a [f64]>,
    /// These are never cut, so `start` is the place of the first day in them.
    regressors: &'a [Regressor],
    start: usize,
    days: usize,
}

pub(crate) fn check(
    series: &'static str,
    values: &[f64],
    allowed: Range<f64>,
    expected: &'static str,
) -> Result<(), Error> {
    match values.iter().position(|value| !allowed.contains(value)) {
        Some(index) => Err(Error::InvalidValue { series, index, value: values[index], expected }),
        None => Ok(()),
    }
}

pub(crate) fn check_variances(series: &'static str, values: &[f64]) -> Result<(), Error> {
    check(series, values, 1e-100..1e100, "finite and above zero")
}

pub(crate) fn check_returns(values: &[f64]) -> Result<(), Error> {
    check("return", values, -1e50..1e50, "finite and under 1e50 in size")
}

impl<'a> History<'a> {
    fn blank(days: usize) -> Self {
        Self {
            returns: None,
            whole_day_returns: None,
            variances: None,
            quarticities: None,
            regressors: &[],
            start: 0,
            days,
        }
    }

    fn same_days(&self, series: &'static str, values: &'a [f64]) -> Result<&'a [f64], Error> {
        let (found, days) = (values.len(), self.days);
        if found == days { Ok(values) } else { Err(Error::LengthMismatch { series, found, days }) }
    }

    /// Returns alone.
    ///
    /// # Errors
    /// If one is not finite.
    pub fn from_returns(returns: &'a [f64]) -> Result<Self, Error> {
        Self::blank(returns.len()).with_returns(returns)
    }

    /// A daily measure of variance alone.
    ///
    /// # Errors
    /// If one is not finite and above zero.
    pub fn from_variances(variances: &'a [f64]) -> Result<Self, Error> {
        check_variances("variance", variances)?;
        Ok(Self { variances: Some(variances), ..Self::blank(variances.len()) })
    }

    /// Every series that `days` holds.
    ///
    /// # Errors
    /// If a value is out of range.
    pub fn from_measures(days: &'a DailyMeasures) -> Result<Self, Error> {
        let mut history = match days.variances() {
            [] => Self::from_returns(days.returns())?,
            variances => Self::from_variances(variances)?,
        };
        if !days.returns().is_empty() {
            history = history.with_returns(days.returns())?;
        }
        if !days.whole_day_returns().is_empty() {
            history = history.with_whole_day_returns(days.whole_day_returns())?;
        }
        if !days.quarticities().is_empty() {
            history = history.with_quarticities(days.quarticities())?;
        }
        Ok(history)
    }

    /// Adds each day's return.
    ///
    /// # Errors
    /// If one is not finite, or their number is not the number of days.
    pub fn with_returns(self, returns: &'a [f64]) -> Result<Self, Error> {
        check_returns(returns)?;
        Ok(Self { returns: Some(self.same_days("returns", returns)?), ..self })
    }

    /// Adds close-to-close returns for value at risk, where those that the models see miss the night.
    ///
    /// # Errors
    /// As [`with_returns`](Self::with_returns).
    pub fn with_whole_day_returns(self, returns: &'a [f64]) -> Result<Self, Error> {
        check_returns(returns)?;
        Ok(Self { whole_day_returns: Some(self.same_days("returns", returns)?), ..self })
    }

    /// Adds each day's realized quarticity, which HARQ needs.
    ///
    /// # Errors
    /// If one is negative or not finite, or their number is not the number of days.
    pub fn with_quarticities(self, quarticities: &'a [f64]) -> Result<Self, Error> {
        check("quarticity", quarticities, 0.0..1e200, "finite and not negative")?;
        Ok(Self { quarticities: Some(self.same_days("quarticities", quarticities)?), ..self })
    }

    /// Adds what an [`Informed`](crate::Informed) model reads. If this history was cut from a
    /// longer one, the regressors start on that one's first day.
    ///
    /// # Errors
    /// If one has no value for some day.
    pub fn with_regressors(self, regressors: &'a [Regressor]) -> Result<Self, Error> {
        let days = self.start + self.days;
        match regressors.iter().map(|each| each.values().len()).find(|found| *found < days) {
            Some(found) => Err(Error::LengthMismatch { series: "regressors", found, days }),
            None => Ok(Self { regressors, ..self }),
        }
    }

    /// The number of days.
    pub fn days(&self) -> usize {
        self.days
    }

    /// The place of the first day in the history that this one was cut from, or 0. A model that
    /// holds data of its own lines them up with this.
    pub fn start(&self) -> usize {
        self.start
    }

    /// Each day's return.
    pub fn returns(&self) -> Option<&'a [f64]> {
        self.returns
    }

    /// Each day's measure of variance.
    pub fn variances(&self) -> Option<&'a [f64]> {
        self.variances
    }

    /// Each day's quarticity.
    pub fn quarticities(&self) -> Option<&'a [f64]> {
        self.quarticities
    }

    /// The largest daily measure, or without a measure the largest squared return. A forecast above
    /// it says that a day will be wilder than any that the model has seen.
    pub fn largest_variance(&self) -> f64 {
        match self.variances {
            Some(variances) => variances.iter().copied().fold(0.0, f64::max),
            None => self.returns.unwrap_or_default().iter().map(|r| r * r).fold(0.0, f64::max),
        }
    }

    /// The days in `range`, as far as there are any.
    #[must_use]
    pub fn slice(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.days);
        let start = range.start.min(end);
        let cut = |series: Option<&'a [f64]>| series.map(|values| &values[start..end]);
        Self {
            returns: cut(self.returns),
            whole_day_returns: cut(self.whole_day_returns),
            variances: cut(self.variances),
            quarticities: cut(self.quarticities),
            regressors: self.regressors,
            start: self.start + start,
            days: end - start,
        }
    }

    /// The last `most` days before the day `end`.
    pub(crate) fn before(&self, end: usize, most: usize) -> Self {
        self.slice(end.saturating_sub(most)..end)
    }

    pub(crate) fn regressors(&self) -> &'a [Regressor] {
        self.regressors
    }

    pub(crate) fn day(&self, day: usize) -> Day {
        let [log_return, variance, quarticity] = [self.returns, self.variances, self.quarticities]
            .map(|series| series.map_or(f64::NAN, |values| values[day]));
        Day { log_return, variance, quarticity }
    }

    pub(crate) fn each_day(self) -> impl Iterator<Item = Day> + 'a {
        (0..self.days).map(move |day| self.day(day))
    }

    /// The returns that value at risk is taken on, which run from close to close where any do.
    pub fn returns_at_risk(&self) -> Option<&'a [f64]> {
        self.whole_day_returns.or(self.returns)
    }

    pub(crate) fn need_returns(&self, method: &'static str) -> Result<&'a [f64], Error> {
        self.returns.ok_or(Error::Missing { method, series: "daily returns" })
    }

    pub(crate) fn need_variances(&self, method: &'static str) -> Result<&'a [f64], Error> {
        self.variances
            .ok_or(Error::Missing { method, series: "a daily realized or range variance" })
    }

    /// What forecasts are judged against: the measure, or failing that the squared return.
    pub(crate) fn outcomes(&self) -> Vec<f64> {
        match self.variances {
            Some(variances) => variances.to_vec(),
            None => self.returns.unwrap_or_default().iter().map(|r| r * r).collect(),
        }
    }
}
