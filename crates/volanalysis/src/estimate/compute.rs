use jiff::civil::Date;
use serde::{Serialize, Serializer};
use volcore::{ConeSlice, DailySeries, DailyVolatility, Estimator, PeriodsPerYear, Volatility};
use volio::{Aspect, Content, Dataset};
use volnum::Estimate;

use super::Estimates;
use crate::influence::{self, Influence};
use crate::result::result;
use crate::subject::periods_are_days;
use crate::{Compute, Error};

pub(super) const ESTIMATORS: [(Estimator, &str); 5] = [
    (Estimator::CloseToClose, "close_to_close"),
    (Estimator::Parkinson, "parkinson"),
    (Estimator::GarmanKlass, "garman_klass"),
    (Estimator::RogersSatchell, "rogers_satchell"),
    (Estimator::YangZhang, "yang_zhang"),
];

/// The window of the figure and of "now", about a month, unless one is set.
pub(super) const MONTH: usize = 21;

const CONE_WINDOWS: [usize; 6] = [5, 10, 21, 63, 126, 252];

/// A value for each of the five estimators that the bars allow.
#[derive(Clone, Copy, Debug)]
pub struct ByEstimator<T>(pub(super) [Option<T>; 5]);

impl<T: Copy> ByEstimator<T> {
    /// The value of `estimator`.
    pub fn get(&self, estimator: Estimator) -> Option<T> {
        self.0[ESTIMATORS.iter().position(|(each, _)| *each == estimator)?]
    }
}

impl<T: Serialize> Serialize for ByEstimator<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(ESTIMATORS.iter().map(|(_, name)| name).zip(&self.0))
    }
}

result! {
    /// Annualised volatility by five estimators, its history, and the volatility cone.
    pub struct Volatilities {
        /// The volatility, with the interval of the long-run level about which it moves.
        #[serde(flatten)]
        long_run: ByEstimator<Estimate>,
        /// The bars used.
        bars: usize,
        /// The cone of close-to-close volatility.
        cone: Vec<ConeSlice>,
        /// The rolling values, if a window was set.
        #[serde(skip_serializing_if = "Option::is_none")]
        rolling: Option<Vec<RollingDay>> => borrowed,
        /// Close-to-close volatility over the last 21 bars, if there are over twice as many.
        now: Option<Estimate>,
        /// The volatility, with the interval of what these very bars had.
        of_these_days: ByEstimator<Estimate>,
    } and {
        settings: Estimates,
        close_to_close: Estimate,
        observations: ByEstimator<usize>,
        history: Option<History>,
        year: PeriodsPerYear,
        daily: bool,
        flaws: Vec<String>,
        influence: Option<Influence>,
    }

    /// The window that ends on one day.
    pub struct RollingDay {
        /// That day.
        date: Date,
        /// The annualised volatility.
        #[serde(flatten)]
        volatility: ByEstimator<f64>,
    }
}

/// The closes and the rolling volatility that the figure draws.
#[derive(Clone, Debug)]
pub(crate) struct History {
    pub(super) window: usize,
    pub(super) closes: Vec<f64>,
    pub(super) days: Vec<RollingDay>,
}

/// The days from `first` on. An estimator beyond those of `settings` has no values.
fn rolling(
    settings: &[DailyVolatility],
    series: &DailySeries,
    window: usize,
    first: usize,
) -> Result<Vec<RollingDay>, Error> {
    let columns = settings.iter().map(|each| each.rolling(series, window));
    let columns = columns.collect::<Result<Vec<_>, _>>()?;
    let day = |(row, date): (usize, &Date)| {
        let values = std::array::from_fn(|i| columns.get(i)?[row].map(Volatility::annualised));
        RollingDay { date: *date, volatility: ByEstimator(values) }
    };
    Ok(series.dates().iter().enumerate().skip(first).map(day).collect())
}

/// The bars, and whether their dates are real. Returns become a path, so that close-to-close applies.
fn daily(data: &Dataset) -> Result<(DailySeries, bool), Error> {
    let Content::Returns(column) = data.content() else { return Ok((data.daily()?, true)) };
    let closes = volcore::compound(1.0, column.values());
    if !closes.iter().all(|close| close.is_normal()) {
        let cause =
            "the returns compound to more than a number can hold, so they cannot be fractions";
        return Err(Error::unsuitable_with_help(
            cause,
            "if they are in per cent, add --unit percent",
        ));
    }
    let dates =
        column.dates().and_then(|dates| Some([&[dates[0].yesterday().ok()?], dates].concat()));
    match dates.and_then(|dates| DailySeries::from_closes(dates, closes.clone()).ok()) {
        Some(series) => Ok((series, true)),
        None => Ok((
            DailySeries::from_closes(volcore::weekdays(Date::ZERO, closes.len()), closes)?,
            false,
        )),
    }
}

impl Compute<&Dataset> for Estimates {
    type Output = Volatilities;

    fn compute(&self, data: &Dataset) -> Result<Volatilities, Error> {
        if self.last.is_some_and(|last| last < 3) {
            return Err(Error::InvalidSetting("--last must be at least 3".to_owned()));
        }
        let ((series, dated), year) = (daily(data)?, data.periods_per_year());
        let bars = self.last.unwrap_or(series.len()).min(series.len());
        let first = series.len() - bars;
        let settings =
            ESTIMATORS.map(|(each, _)| DailyVolatility::new(each).periods_per_year(year));
        let close_to_close = settings[0].last(bars).compute(&series)?.annualised();
        let found = settings.map(|each| each.last(bars).compute(&series).ok());
        if self.window.is_some() && !dated {
            return Err(Error::unsuitable("a rolling window needs one date for each row"));
        }
        let listed = |window: usize| {
            rolling(&settings, &series, window, first.max(window.saturating_sub(1)))
        };
        let window = self.window.unwrap_or(MONTH.min(bars / 2).max(3));
        let drawn = dated.then(|| rolling(&settings[..2], &series, window, first).ok()).flatten();
        let now =
            (bars > 2 * MONTH).then(|| settings[0].last(MONTH).compute(&series)).transpose()?;
        let influence = settings.iter().zip(&found).find_map(|(each, found)| {
            let days = series.dates().iter().zip(each.each_day(&series)).skip(first);
            let days = days.filter_map(|(date, variance)| Some((*date, variance?)));
            let (dates, variances): (Vec<_>, Vec<_>) = days.skip(usize::from(first > 0)).unzip();
            let dates = if dated && data.first_and_last().is_some() { &dates[..] } else { &[] };
            influence::of_mean_variance(found.as_ref()?.annualised().value(), &variances, dates)
        });
        let uses = [Aspect::Closes, Aspect::Opens, Aspect::Ranges];
        Ok(Volatilities {
            long_run: ByEstimator(found.map(|each| Some(each?.annualised()))),
            bars,
            cone: settings[0].cone(&series, &CONE_WINDOWS)?,
            rolling: self.window.map(listed).transpose()?,
            now: now.map(|now| now.of_these_days()),
            of_these_days: ByEstimator(found.map(|each| Some(each?.of_these_days()))),
            settings: self.clone(),
            close_to_close,
            observations: ByEstimator(found.map(|each| Some(each?.observations()))),
            history: drawn.map(|days| History {
                window,
                closes: series.closes()[first..].to_vec(),
                days,
            }),
            year,
            daily: periods_are_days(data),
            flaws: data.warnings_since(&uses, series.dates()[first]),
            influence,
        })
    }
}
