//! Whether a result hangs on one row.
//!
//! The wildest value of a series is set aside, and the result's main numbers are worked out again.
//! The value may be a mistyped price or a real crash: either way the reader should know.

use std::ops::Range;

use jiff::civil::Date;
pub(crate) use volnum::search::wildest;
use volnum::{Estimate, stats};

use crate::words;

/// `values` with the median of their neighbours in the place of `rows`.
pub(crate) fn tamed(values: &[f64], rows: Range<usize>) -> Vec<f64> {
    let around = rows.start.saturating_sub(10)..values.len().min(rows.end + 10);
    let others = around.filter(|row| !rows.contains(row)).map(|row| values[row]);
    let usual = stats::median(&others.filter(|value| value.is_finite()).collect::<Vec<_>>());
    let mut values = values.to_vec();
    values[rows].fill(usual);
    values
}

/// A row's date, or else its number from 1.
pub(crate) fn label(dates: &[Date], row: usize) -> String {
    dates.get(row).map_or(format!("value {}", row + 1), Date::to_string)
}

/// One of a result's main numbers.
#[derive(Clone, Debug)]
pub(crate) struct Headline {
    name: String,
    value: f64,
    show: fn(f64) -> String,
    /// The smallest change that is worth a warning.
    least: f64,
}

impl Headline {
    pub(crate) fn number(name: impl Into<String>, value: f64) -> Self {
        Self { name: name.into(), value, show: |value| volplot::significant(value, 3), least: 0.0 }
    }

    /// A scaling exponent or a correlation, in which a change under 0.05 means little.
    pub(crate) fn exponent(name: impl Into<String>, value: f64) -> Self {
        Self { least: 0.05, ..Self::number(name, value) }
    }

    pub(crate) fn percent(name: impl Into<String>, value: f64) -> Self {
        Self { show: words::percent, ..Self::number(name, value) }
    }

    /// The row at `place`, if the number lies outside the interval that it has `without` that row,
    /// and over a tenth away.
    pub(crate) fn against(self, without: Estimate, place: &str) -> Option<Influence> {
        let moved = !without.covers(self.value)
            && (self.value - without.value()).abs() > self.least.max(0.1 * without.value().abs());
        moved.then(|| Influence {
            headline: self,
            without: without.value(),
            place: place.to_owned(),
        })
    }

    /// The same for a number that `estimate` works out from `values`, which have these `dates`.
    pub(crate) fn check(
        self,
        values: &[f64],
        dates: &[Date],
        estimate: impl FnOnce(&[f64]) -> Option<Estimate>,
    ) -> Option<Influence> {
        let rows = wildest(values)?;
        self.against(estimate(&tamed(values, rows.clone()))?, &label(dates, rows.start))
    }
}

/// A row that a result hangs on.
#[derive(Clone, Debug)]
pub(crate) struct Influence {
    headline: Headline,
    without: f64,
    place: String,
}

impl std::fmt::Display for Influence {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { headline: Headline { name, value, show, .. }, without, place } = self;
        let [with, without] = [*value, *without].map(show);
        write!(
            f,
            "this result hangs on one row: without {place}, {name} is {without} and not {with}; check that row"
        )
    }
}

/// The check for a volatility that is the root of the mean of daily `variances`, in any unit.
pub(crate) fn of_mean_variance(
    volatility: f64,
    variances: &[f64],
    dates: &[Date],
) -> Option<Influence> {
    Headline::percent("the volatility", volatility).check(variances, dates, |tamed| {
        let share = Estimate::of_mean(tamed).scaled(stats::mean(variances).recip());
        Some(share.map(|share| volatility * share.max(0.0).sqrt()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wave() -> Vec<f64> {
        (0..200).map(|t| f64::from(t).sin()).collect()
    }

    #[test]
    fn a_spike_and_its_undoing_are_one_row_and_a_calm_series_has_none() {
        let mut values = wave();
        assert_eq!(wildest(&values), None);
        (values[7], values[50], values[51]) = (f64::NAN, 30.0, -31.0);
        assert_eq!(wildest(&values), Some(50..52));
        assert_eq!(wildest(&tamed(&values, 50..52)), None);
        assert_eq!(wildest(&[2.0; 20]), None);
    }

    #[test]
    fn a_day_with_three_quarters_of_the_variance_doubles_the_volatility() {
        let mut variances = vec![1.0; 100];
        variances[4] = 301.0;
        let warning = of_mean_variance(0.4, &variances, &[]).unwrap().to_string();
        assert!(warning.contains("without value 5, the volatility is 20.0% and not 40.0%"));
        variances[4] = 11.0;
        assert!(of_mean_variance(0.4, &variances, &[]).is_none());
    }
}
