//! A fit's past volatilities, and tests of what it left in the residuals.

use jiff::civil::Date;
use volcast::{InSample, Target};
use volcore::Moments;
use volnum::{regress, special};

use super::fit::Fit;
use crate::Error;
use crate::days::Days;
use crate::result::{Name, result};

/// The lags of the tests for autocorrelation.
pub(super) const LAGS: usize = 10;
/// The days that a saved model's filter needs to forget that its first ones were dropped.
const SETTLING: usize = 750;

result! {
    /// One past day; see [`InSample`].
    pub struct PastDay {
        /// Its date, if it has one.
        date: Option<Date>,
        /// Its annualised volatility, as forecast the day before.
        volatility: f64,
        /// Its return, less any fitted mean, over that forecast for one day. `None` without returns.
        residual: Option<f64>,
        /// The forecast variance, not annualised.
        variance: f64,
        /// The variance that came: the measure, or for a model of returns the squared return.
        outcome: f64,
    }

    /// A test of one thing that a right model leaves out of its residuals.
    pub struct ResidualTest {
        /// `autocorrelation`, `clustering`, `leverage`, `normality` or `measure`.
        test: Name,
        /// Its statistic.
        statistic: f64,
        /// The chance of so large a one if nothing is left.
        p_value: f64,
    } and {
        /// What a low p-value means.
        meaning: Name,
    }
}

/// Engle and Ng's (1993) sign bias, with White's error: whether squares are larger after a fall.
fn sign_bias(residuals: &[f64], squares: &[f64]) -> Option<(f64, f64)> {
    let fell: Vec<f64> = residuals.iter().map(|z| f64::from(*z < 0.0)).collect();
    let (fell, next) = (&fell[..fell.len().checked_sub(1)?], &squares[1..]);
    let slope =
        regress::least_squares_hac(&[&vec![1.0; next.len()], fell], next, 0).ok()?.estimates()[1];
    let statistic = slope.value() / slope.std_error();
    Some((statistic, 2.0 * special::normal_cdf(-statistic.abs())))
}

fn tests(residuals: &[f64], log_errors: &[f64]) -> Vec<ResidualTest> {
    let ljung_box = |series: &[f64]| {
        let test = volspec::ljung_box(series, LAGS).ok()?;
        Some((test.statistic(), test.p_value()))
    };
    let squares: Vec<f64> = residuals.iter().map(|z| z * z).collect();
    let shape =
        Moments::of(residuals).ok().map(|all| (all.jarque_bera(), all.jarque_bera_p_value()));
    let all = [
        ("autocorrelation", ljung_box(residuals), "returns can be foreseen in part"),
        ("clustering", ljung_box(&squares), "wild returns still come in clusters"),
        (
            "leverage",
            sign_bias(residuals, &squares),
            "falls and rises differ in a way that is missed",
        ),
        ("normality", shape, "the residuals are not normal"),
        ("measure", ljung_box(log_errors), "forecasts of the measure err in runs"),
    ];
    let test = |(test, found, meaning): (Name, Option<(f64, f64)>, Name)| {
        let (statistic, p_value) = found.filter(|(statistic, _)| statistic.is_finite())?;
        Some(ResidualTest { test, statistic, p_value, meaning })
    };
    all.into_iter().filter_map(test).collect()
}

pub(super) fn of(fit: &Fit, days: &Days) -> Result<(Vec<PastDay>, Vec<ResidualTest>), Error> {
    let (series, fitted) = (&days.series, fit.fitted.get());
    let past = InSample::of(fitted, days.history()?)?;
    let measured = fitted.target() == Target::Measure;
    let day = |(place, variance): (usize, &f64)| {
        let row = past.first_day() + place;
        PastDay {
            date: series.dates().get(row).copied(),
            volatility: (variance * fit.year.get()).sqrt(),
            residual: past.residuals().get(place).copied(),
            variance: *variance,
            outcome: if measured { series.variances()[row] } else { series.returns()[row].powi(2) },
        }
    };
    let was_cut =
        fit.feed.fitted_days + fit.feed.days_since_fit > days.len() && days.len() > 2 * SETTLING;
    let unsettled = if was_cut { SETTLING } else { 0 };
    let all: Vec<PastDay> = past.variances().iter().enumerate().skip(unsettled).map(day).collect();
    if all.is_empty() {
        return Err(Error::unsuitable("a history needs more than 22 days"));
    }
    let residuals: Vec<f64> = all.iter().filter_map(|day| day.residual).collect();
    let errors = all.iter().filter(|_| measured).map(|day| (day.outcome / day.variance).ln());
    let tests = tests(&residuals, &errors.collect::<Vec<_>>());
    Ok((all, tests))
}
