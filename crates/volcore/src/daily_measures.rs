//! The daily series that a forecast is fitted to.

use std::collections::HashMap;
use std::ops::Range;

use jiff::civil::Date;
use volnum::stats;

use crate::bar::log_return;
use crate::error::check_length;
use crate::{
    DailySeries, DailyVolatility, Error, Estimator, Interval, Realized, TradingDays,
    realized_quarticity,
};

/// One number a day, with or without dates.
#[derive(Clone, Debug)]
pub struct DailyColumn {
    dates: Option<Vec<Date>>,
    values: Vec<f64>,
}

impl DailyColumn {
    /// Undated columns are lined up from their last rows back.
    ///
    /// # Errors
    /// If there are dates, and not one for each value.
    pub fn new(dates: Option<&[Date]>, values: Vec<f64>) -> Result<Self, Error> {
        check_length("dates", values.len(), dates.map_or(values.len(), <[Date]>::len))?;
        Ok(Self { dates: dates.map(<[Date]>::to_vec), values })
    }

    /// The log return of each day but the first, from the close before.
    pub fn returns_of(series: &DailySeries) -> Self {
        Self { dates: Some(series.dates()[1..].to_vec()), values: series.log_returns() }
    }

    /// A day for each value, which goes into `field`.
    fn days(&self, field: Field) -> Vec<Day> {
        let day = |(row, value): (usize, &f64)| {
            let mut day = Day { date: self.dates.as_ref().map(|dates| dates[row]), ..Day::UNKNOWN };
            *field(&mut day) = *value;
            day
        };
        self.values.iter().enumerate().map(day).collect()
    }

    /// Puts into `field` the value that this column has for each of `days`.
    fn join(&self, days: &mut [Day], field: Field) {
        let dates = self.dates.iter().flatten().copied();
        let (by_date, count): (HashMap<Date, &f64>, _) =
            (dates.zip(&self.values).collect(), days.len());
        for (row, day) in days.iter_mut().enumerate() {
            let value = match day.date {
                Some(date) => by_date.get(&date).copied(),
                None => (row + self.values.len()).checked_sub(count).map(|row| &self.values[row]),
            };
            *field(day) = value.copied().unwrap_or(f64::NAN);
        }
    }
}

/// One day. NaN marks what is not known.
#[derive(Clone, Copy)]
struct Day {
    date: Option<Date>,
    log_return: f64,
    whole_day_return: f64,
    variance: f64,
    quarticity: f64,
}

type Field = fn(&mut Day) -> &mut f64;

impl Day {
    const UNKNOWN: Self = Self {
        date: None,
        log_return: f64::NAN,
        whole_day_return: f64::NAN,
        variance: f64::NAN,
        quarticity: f64::NAN,
    };
    const RETURN: Field = |day| &mut day.log_return;
}

/// Each day's log return and measured variance, neither annualised, on the days that have both.
///
/// A series that the data lack is empty. A day is left out if it lacks a value that other days have,
/// if its variance is zero, or if it lies in a run of 20 unchanged closes, which is a halt and would
/// drive a fitted variance to zero.
#[derive(Clone, Debug)]
pub struct DailyMeasures {
    dates: Vec<Date>,
    returns: Vec<f64>,
    whole_day_returns: Vec<f64>,
    variances: Vec<f64>,
    quarticities: Vec<f64>,
    left_out: Vec<Option<Date>>,
    skipped: usize,
    usual_returns: Option<f64>,
    short_last_day: Option<f64>,
    halted: bool,
}

impl DailyMeasures {
    /// Returns alone. Where they start at the open, `whole_day` gives those from close to close.
    pub fn from_returns(returns: &DailyColumn, whole_day: Option<&DailyColumn>) -> Self {
        Self::usable(returns.days(Day::RETURN), whole_day, false)
    }

    /// Variances that were measured elsewhere, with any returns joined to them by date.
    pub fn from_variances(
        variances: &DailyColumn,
        returns: Option<&DailyColumn>,
        whole_day: Option<&DailyColumn>,
    ) -> Self {
        let mut days = variances.days(|day| &mut day.variance);
        if let Some(returns) = returns {
            returns.join(&mut days, Day::RETURN);
        }
        Self::usable(days, whole_day, true)
    }

    /// The realized variance and quarticity of returns sampled at `every`, with the squared return
    /// of the night before if `overnight`.
    ///
    /// A day with under 60% of the usual returns is left out, unless it is the last and has at least
    /// 40% of them. That one is the latest news, so it counts, scaled up to a full day.
    ///
    /// # Errors
    /// As [`Realized::compute`].
    pub fn from_sessions(
        sessions: &TradingDays<'_>,
        every: Interval,
        overnight: bool,
    ) -> Result<Self, Error> {
        Self::from_sessions_after(sessions, every, overnight, None, None)
    }

    /// The same for days that go on from the close `before`, if the first is to count, and whose
    /// `usual` number of returns may be known from earlier ones.
    #[doc(hidden)]
    pub fn from_sessions_after(
        sessions: &TradingDays<'_>,
        every: Interval,
        overnight: bool,
        mut before: Option<f64>,
        usual: Option<f64>,
    ) -> Result<Self, Error> {
        let realized = Realized::default().every(every).compute(sessions)?;
        let within: HashMap<&Date, f64> = realized.dates().iter().zip(realized.values()).collect();
        let panel = sessions.returns(every)?;
        let counts: Vec<f64> = (0..sessions.len()).map(|day| panel.day(day).len() as f64).collect();
        let usual = usual.unwrap_or_else(|| stats::median(&counts));
        let (mut days, mut short_last_day) = (Vec::new(), None);
        for (row, session) in sessions.iter().enumerate() {
            let Some(close) = before.replace(session.close()) else { continue };
            let stretch = match counts[row] / usual {
                0.6.. => 1.0,
                share @ 0.4.. if row + 1 == counts.len() => short_last_day.insert(share).recip(),
                _ => f64::NAN,
            };
            let gaps =
                session.break_returns().into_iter().chain([log_return(close, session.open())]);
            let gaps: f64 = gaps.filter(|_| overnight).map(|gap| gap * gap).sum();
            days.push(Day {
                date: Some(session.date()),
                log_return: log_return(close, session.close()),
                variance: stretch * within.get(&session.date()).unwrap_or(&f64::NAN) + gaps,
                quarticity: stretch.powi(2)
                    * realized_quarticity(&panel.day(row)).unwrap_or(f64::NAN),
                ..Day::UNKNOWN
            });
        }
        let last = days.last().and_then(|day| day.date);
        let kept = Self::usable(days, None, true);
        let short_last_day = short_last_day.filter(|_| kept.dates.last().copied() == last);
        Ok(Self { usual_returns: Some(usual), short_last_day, ..kept })
    }

    /// Garman and Klass's variance with the night's squared return, or Parkinson's on a day without
    /// an open.
    ///
    /// Ten days in a row without a range are a change in the feed, and the series starts after the
    /// last such run. `None` if that leaves under 500 days, or if under 90% of the days have a range.
    pub fn from_ranges(series: &DailySeries) -> Option<Self> {
        const RUN: usize = 10;
        let mut days = Self::range_days(series);
        let ranges: Vec<bool> = days.iter().map(|day| !day.variance.is_nan()).collect();
        let gap = ranges.windows(RUN).rposition(|run| !run.contains(&true));
        let start = gap.map_or(0, |first| first + RUN);
        let known = ranges[start..].iter().filter(|known| **known).count();
        if known == 0 || 10 * known < 9 * (ranges.len() - start) || (start > 0 && known < 500) {
            return None;
        }
        Some(Self { skipped: start, ..Self::usable(days.split_off(start), None, true) })
    }

    /// The same for days that go on from earlier ones, however few of them have a range.
    #[doc(hidden)]
    pub fn from_later_ranges(series: &DailySeries) -> Self {
        Self::usable(Self::range_days(series), None, true)
    }

    fn range_days(series: &DailySeries) -> Vec<Day> {
        let [whole, plain] = [Estimator::GarmanKlassOvernight, Estimator::Parkinson]
            .map(|estimator| DailyVolatility::new(estimator).each_day(series));
        let ranges: Vec<Option<f64>> = (1..series.len())
            .map(|row| plain[row].filter(|v| *v > 0.0).map(|v| whole[row].unwrap_or(v)))
            .collect();
        let mut days = DailyColumn::returns_of(series).days(Day::RETURN);
        for (day, range) in days.iter_mut().zip(ranges) {
            day.variance = range.unwrap_or(f64::NAN);
        }
        days
    }

    fn each_day(&self) -> impl Iterator<Item = Day> {
        (0..self.len()).map(|row| {
            let [log_return, whole_day_return, variance, quarticity] =
                self.columns().map(|column| column.get(row).copied().unwrap_or(f64::NAN));
            let date = self.dates.get(row).copied();
            Day { date, log_return, whole_day_return, variance, quarticity }
        })
    }

    /// These days and then `later` ones, whose variances are multiplied by `factor`. A halt may span
    /// both, and goes on if these ended in one that was left out, as `halted` says.
    #[doc(hidden)]
    #[must_use]
    pub fn followed_by(&self, later: &Self, factor: f64, halted: bool) -> Self {
        let idle = later.each_day().take_while(|day| halted && day.log_return == 0.0).count();
        let scaled = |day: Day| Day { variance: factor * day.variance, ..day };
        let days = self.each_day().chain(later.each_day().skip(idle).map(scaled)).collect();
        let joined = Self::usable(days, None, !self.variances.is_empty());
        let idle_dates = later.each_day().take(idle).map(|day| day.date);
        let lists = [&self.left_out, &later.left_out, &joined.left_out];
        let mut left_out: Vec<_> = lists.into_iter().flatten().copied().chain(idle_dates).collect();
        left_out.retain(|date| date.is_some_and(|date| joined.dates.binary_search(&date).is_err()));
        left_out.sort();
        left_out.dedup();
        let halted = joined.halted || later.halted || (halted && idle == later.len());
        Self { left_out, halted, short_last_day: later.short_last_day, ..joined }
    }

    fn usable(mut days: Vec<Day>, whole_day: Option<&DailyColumn>, measured: bool) -> Self {
        const HALT: usize = 20;
        if let Some(whole_day) = whole_day {
            whole_day.join(&mut days, |day| &mut day.whole_day_return);
        }
        let known = |day: &Day| [day.log_return, day.whole_day_return].map(|r| !r.is_nan());
        let expected = [0, 1].map(|series| days.iter().any(|day| known(day)[series]));
        let has_returns = |day: &Day| known(day) == expected;
        // The first close has no return, which is no flaw.
        let days = &days[usize::from(days.first().is_some_and(|day| !has_returns(day)))..];
        let (mut kept, mut left_out) = (Vec::new(), Vec::new());
        let mut halted = false;
        for run in days.chunk_by(|a, b| a.log_return == 0.0 && b.log_return == 0.0) {
            halted = run.len() >= HALT;
            for day in run {
                match !halted && has_returns(day) && (!measured || day.variance > 0.0) {
                    true => kept.push(*day),
                    false => left_out.push(day.date),
                }
            }
        }
        let column = |field: fn(&Day) -> f64| {
            let values = kept.iter().map(|day| Some(field(day)).filter(|value| !value.is_nan()));
            values.collect::<Option<Vec<_>>>().unwrap_or_default()
        };
        Self {
            dates: kept.iter().filter_map(|day| day.date).collect(),
            returns: column(|day| day.log_return),
            whole_day_returns: column(|day| day.whole_day_return),
            variances: column(|day| day.variance),
            quarticities: column(|day| day.quarticity),
            left_out,
            skipped: 0,
            usual_returns: None,
            short_last_day: None,
            halted,
        }
    }

    /// Days that were checked before: their returns, whole-day returns, variances and quarticities.
    #[doc(hidden)]
    pub fn from_columns(
        dates: Vec<Date>,
        [returns, whole_day_returns, variances, quarticities]: [Vec<f64>; 4],
        left_out: Vec<Option<Date>>,
    ) -> Self {
        let none = Self::usable(Vec::new(), None, false);
        Self { dates, returns, whole_day_returns, variances, quarticities, left_out, ..none }
    }

    /// The inverse of [`from_columns`](Self::from_columns).
    #[doc(hidden)]
    pub fn columns(&self) -> [&[f64]; 4] {
        [&self.returns, &self.whole_day_returns, &self.variances, &self.quarticities]
    }

    /// Multiplies the variances by the factor that puts the last 1000 on the scale of the squared
    /// returns, since a range reads low where trades are few. It gives that factor and the number of
    /// days behind it; or `None`, and changes nothing, if the two are over ten times apart.
    pub fn scale_to_returns(&mut self) -> Option<(f64, usize)> {
        let recent = self.len().saturating_sub(1000);
        let (variances, returns) = (self.variances.get(recent..)?, self.returns.get(recent..)?);
        // A wild day, such as a split, counts for no more than five at the 99th percentile.
        let most = 5.0 * stats::quantile(variances, 0.99);
        let weights = || variances.iter().map(|variance| (most / variance).min(1.0));
        let squares: f64 = returns.iter().zip(weights()).map(|(r, weight)| weight * r * r).sum();
        let factor =
            squares / variances.iter().zip(weights()).map(|(v, weight)| weight * v).sum::<f64>();
        (0.1..10.0).contains(&factor).then(|| {
            self.variances.iter_mut().for_each(|variance| *variance *= factor);
            (factor, self.len() - recent)
        })
    }

    /// Keeps the days in `range`; none if it runs past the end.
    pub fn keep(&mut self, range: Range<usize>) {
        self.short_last_day = self.short_last_day.filter(|_| range.end == self.len());
        let Self { dates, returns, whole_day_returns, variances, quarticities, .. } = self;
        *dates = dates.get(range.clone()).unwrap_or_default().to_vec();
        for series in [returns, whole_day_returns, variances, quarticities] {
            *series = series.get(range.clone()).unwrap_or_default().to_vec();
        }
    }

    /// The number of days.
    pub fn len(&self) -> usize {
        self.returns.len().max(self.variances.len())
    }

    /// Whether no day is usable.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Each day's date.
    pub fn dates(&self) -> &[Date] {
        &self.dates
    }

    /// Each day's log return.
    pub fn returns(&self) -> &[f64] {
        &self.returns
    }

    /// The returns from close to close, where [`returns`](Self::returns) start at the open.
    pub fn whole_day_returns(&self) -> &[f64] {
        &self.whole_day_returns
    }

    /// Each day's measure of variance.
    pub fn variances(&self) -> &[f64] {
        &self.variances
    }

    /// Each day's realized quarticity.
    pub fn quarticities(&self) -> &[f64] {
        &self.quarticities
    }

    /// The days that were left out, each with its date if it has one.
    pub fn left_out(&self) -> &[Option<Date>] {
        &self.left_out
    }

    /// The last day's share of the usual returns, if it is a short one that was scaled up.
    pub fn short_last_day(&self) -> Option<f64> {
        self.short_last_day
    }

    /// The number of returns in a full day of intraday prices.
    #[doc(hidden)]
    pub fn usual_returns(&self) -> Option<f64> {
        self.usual_returns
    }

    /// Whether the data end in a halt, which was left out.
    #[doc(hidden)]
    pub fn ends_in_halt(&self) -> bool {
        self.halted
    }

    /// The number of days before the start that [`from_ranges`](Self::from_ranges) chose.
    pub fn skipped(&self) -> usize {
        self.skipped
    }
}
