//! From a file's series to the days and slots that the fits take.

use jiff::civil::Date;
use ndarray::{Array1, Array2, Axis};
use volcore::{DailyVolatility, Estimator, Interval};
use volio::{Content, Dataset};

use super::{Timescale, TimescaleMethod};
use crate::Error;
use crate::selection::return_dates;

/// What volatility is read from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Proxy {
    Variances,
    Ranges,
    Returns,
}

/// What the likelihood is fitted to: days by slots.
pub(super) struct Observed {
    pub(super) values: Array2<f64>,
    pub(super) dates: Vec<Date>,
    pub(super) proxy: Proxy,
    pub(super) every: Option<Interval>,
}

impl Timescale {
    /// Returns as days by slots, with the intraday ones' length. A day of daily data has one slot.
    pub(super) fn panel(&self, data: &Dataset) -> Result<(Array2<f64>, Option<Interval>), Error> {
        if data.intraday().is_some() {
            let days = data.trading_days()?;
            let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
            let panel = match self.method {
                TimescaleMethod::Whittle => days.returns(every)?,
                _ => days.averaged_returns(every)?,
            };
            return Ok((panel.without_short_slots().values().to_owned(), Some(every)));
        }
        let (returns, year) = (data.returns()?, data.periods_per_year().get());
        let per_day = if year > 400.0 {
            ((year / 252.0).round() as usize).clamp(1, returns.len().max(1))
        } else {
            1
        };
        let lengths: Vec<usize> = match data.column().and_then(volio::Column::dates) {
            Some(dates) => dates.chunk_by(|a, b| a == b).map(<[_]>::len).collect(),
            None => returns.chunks(per_day).map(<[_]>::len).collect(),
        };
        let slots = lengths.iter().copied().max().unwrap_or(1);
        if lengths.len() * slots > 4 * returns.len() {
            return Err(Error::unsuitable(
                "the days hold such different numbers of returns that they share no grid",
            ));
        }
        let (mut panel, mut values) =
            (Array2::from_elem((lengths.len(), slots), f64::NAN), returns.into_iter());
        for (mut day, length) in panel.rows_mut().into_iter().zip(lengths) {
            day.iter_mut().take(length).zip(&mut values).for_each(|(slot, value)| *slot = value);
        }
        Ok((panel, None))
    }

    pub(super) fn observed(&self, data: &Dataset) -> Result<Observed, Error> {
        let daily = |variances: Vec<f64>, dates, proxy| {
            Ok(Observed {
                values: Array1::from(variances).insert_axis(Axis(1)),
                dates,
                proxy,
                every: None,
            })
        };
        match data.content() {
            Content::Variances(column) => {
                return daily(column.values().to_vec(), return_dates(data), Proxy::Variances);
            }
            Content::Daily(series) => {
                let ranges = DailyVolatility::new(Estimator::Parkinson).each_day(series);
                if 2 * ranges.iter().flatten().count() > ranges.len() {
                    let first = ranges.iter().take_while(|range| range.is_none()).count();
                    let variances = ranges[first..].iter().map(|range| range.unwrap_or(f64::NAN));
                    return daily(
                        variances.collect(),
                        series.dates()[first..].to_vec(),
                        Proxy::Ranges,
                    );
                }
            }
            _ => {}
        }
        let (values, every) = self.panel(data)?;
        let mut dates =
            data.trading_days().map_or_else(|_| return_dates(data), |days| days.dates());
        dates.dedup();
        Ok(Observed { values, dates, proxy: Proxy::Returns, every })
    }
}
