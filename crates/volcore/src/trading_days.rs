//! An intraday series cut into days by a session.

use std::ops::Range;

use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::bar::{Bar, log_return};
use crate::clock::{DAY, MINUTE, WallClock, date_of_day, instant_of};
use crate::{DailySeries, Error, Interval, IntradaySeries, Session, Stamp};

/// Rows at the very edge of a span are its auction print if no others come within this time.
const SILENCE: i64 = 30 * MINUTE;

/// The rows of a series that fall in a session, day by day.
///
/// - A day opens at its first bar's open, or at its first price where there are no opens.
/// - Nights and breaks lie between spans, so their moves are never intraday returns.
/// - A bar stamped at the closing time, with no trading after it, is the closing print and belongs
///   to the day. So does an opening print among bars stamped at their end.
/// - Holidays and half days need no calendar: a day lasts as long as it has prices.
#[derive(Clone, Debug)]
pub struct TradingDays<'a> {
    pub(crate) series: &'a IntradaySeries,
    session: Session,
    pub(crate) days: Vec<Day>,
}

#[derive(Clone, Debug)]
pub(crate) struct Day {
    /// Days since 1970.
    pub(crate) number: i64,
    /// One for each span of the session.
    pub(crate) spans: Vec<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) open: i64,
    pub(crate) close: i64,
    pub(crate) rows: Range<usize>,
}

impl<'a> TradingDays<'a> {
    /// Cuts `series` by `session`. Days without a return inside the session are left out.
    ///
    /// # Errors
    /// [`Error::EmptySession`] if no day is left.
    pub fn new(series: &'a IntradaySeries, session: &Session) -> Result<Self, Error> {
        let zone = session.zone().unwrap_or(series.zone());
        let mut clock = WallClock::new(zone);
        let times = series.times();
        let mut days = Vec::new();
        let (mut next_row, mut number) = (0, i64::MIN);
        while let Some(&time) = times.get(next_row) {
            number = (number + 1).max(clock.at(time).div_euclid(DAY) - 1);
            let cut = |&(open, close): &(i64, i64)| {
                let [open, close] = [open, close].map(|wall| instant_of(zone, number * DAY + wall));
                Span {
                    open,
                    close,
                    rows: rows_within(series, open, close, !session.never_closes()),
                }
            };
            let spans: Vec<Span> = session.spans.iter().map(cut).collect();
            next_row = spans.last().map_or(times.len(), |span| span.rows.end.max(next_row));
            let has_return =
                |span: &Span| span.rows.len() > usize::from(series.open(span.rows.start).is_none());
            if spans.iter().any(has_return) {
                days.push(Day { number, spans });
            }
        }
        if days.is_empty() {
            return Err(Error::EmptySession { session: session.to_string() });
        }
        Ok(Self { series, session: session.clone(), days })
    }

    /// The series that was cut.
    pub fn series(&self) -> &'a IntradaySeries {
        self.series
    }

    /// The session that cut it.
    pub fn session(&self) -> &Session {
        &self.session
    }

    pub(crate) fn zone(&self) -> &TimeZone {
        self.session.zone().unwrap_or(self.series.zone())
    }

    /// The number of days, at least 1.
    #[expect(clippy::len_without_is_empty, reason = "there is always a day")]
    pub fn len(&self) -> usize {
        self.days.len()
    }

    /// The trading dates, rising.
    pub fn dates(&self) -> Vec<Date> {
        self.iter().map(|day| day.date()).collect()
    }

    /// The days, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = TradingDay<'_>> + DoubleEndedIterator {
        self.days.iter().map(|day| TradingDay { series: self.series, day })
    }

    /// The number of rows that belong to no day.
    pub fn rows_outside(&self) -> usize {
        let (mut inside, mut end) = (0, 0);
        for span in self.days.iter().flat_map(|day| &day.spans) {
            inside += span.rows.end.saturating_sub(span.rows.start.max(end));
            end = end.max(span.rows.end);
        }
        self.series.len() - inside
    }

    /// The days from `from` to `to`, both included. `None` leaves that end open.
    ///
    /// # Errors
    /// [`Error::TooShort`] if no day is left.
    pub fn between(mut self, from: Option<Date>, to: Option<Date>) -> Result<Self, Error> {
        let dates = from.unwrap_or(Date::MIN)..=to.unwrap_or(Date::MAX);
        self.days.retain(|day| dates.contains(&date_of_day(day.number)));
        if self.days.is_empty() {
            return Err(Error::TooShort { method: "the chosen days", needed: 1, found: 0 });
        }
        Ok(self)
    }

    /// One bar a day, from the prices within the session.
    pub fn daily(&self) -> DailySeries {
        let bars: Vec<Bar> = self.iter().map(|day| day.bar()).collect();
        DailySeries::from_bars(self.dates(), &bars).expect("there is a day, and the dates rise")
    }

    /// `ln(openᵢ / closeᵢ₋₁)`: one for each day but the first.
    pub fn overnight_returns(&self) -> Vec<f64> {
        self.iter()
            .zip(self.iter().skip(1))
            .map(|(before, day)| log_return(before.close(), day.open()))
            .collect()
    }

    /// The shortest interval that is at least `wanted` and can be sampled from these prices:
    /// `wanted` itself, unless the bars are longer or do not divide it.
    pub fn fitting_interval(&self, wanted: Interval) -> Interval {
        self.series.resolution().map_or(wanted, |step| {
            Interval(((wanted.0 - 1) / step.0 + 1).min(DAY / step.0) * step.0)
        })
    }
}

fn rows_within(series: &IntradaySeries, open: i64, close: i64, with_prints: bool) -> Range<usize> {
    let times = series.times();
    let first_from = |instant: i64| times.partition_point(|&time| time < instant);
    let mut start = first_from(open + i64::from(series.stamp() == Some(Stamp::End)));
    let mut end = first_from(close + i64::from(series.stamp() != Some(Stamp::Start))).max(start);
    if with_prints && start < end {
        let silence = SILENCE.max(series.bar_length().map_or(0, |length| length.0 + 1));
        let after_print = first_from(close + MINUTE);
        let short_bars = series.bar_length().is_none_or(|length| length.0 < SILENCE);
        if short_bars && after_print == first_from(close + silence) {
            end = after_print;
        }
        if short_bars && first_from(open) == first_from(open - silence + 1) {
            start = first_from(open);
        }
    }
    start..end
}

/// One day of [`TradingDays`].
#[derive(Clone, Copy, Debug)]
pub struct TradingDay<'a> {
    series: &'a IntradaySeries,
    day: &'a Day,
}

impl<'a> TradingDay<'a> {
    /// The date on which the session ends.
    pub fn date(&self) -> Date {
        date_of_day(self.day.number)
    }

    /// The positions in the series of the day's rows: one range for each span that has any.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Range<usize>> + use<'a> {
        self.day.spans.iter().map(|span| span.rows.clone()).filter(|rows| !rows.is_empty())
    }

    fn first_price(&self, row: usize) -> f64 {
        self.series.open(row).unwrap_or(self.series.closes()[row])
    }

    /// The opening price.
    pub fn open(&self) -> f64 {
        self.first_price(self.rows().next().expect("a day has a row").start)
    }

    /// The closing price.
    pub fn close(&self) -> f64 {
        self.series.closes()[self.rows().next_back().expect("a day has a row").end - 1]
    }

    /// The day's open, high, low and close.
    pub fn bar(&self) -> Bar {
        let (open, close) = (self.open(), self.close());
        let (high, low) = self.rows().flatten().fold((open, open), |(high, low), row| {
            let price = self.series.closes()[row];
            let (row_high, row_low) = self.series.high_low(row).unwrap_or((price, price));
            (high.max(row_high), low.min(row_low))
        });
        Bar { open, high, low, close }
    }

    /// The log returns from each row to the next, starting at the open, without the breaks.
    pub fn log_returns(&self) -> Vec<f64> {
        let mut returns = Vec::new();
        for rows in self.rows() {
            let closes = &self.series.closes()[rows.clone()];
            returns.extend(self.series.open(rows.start).map(|open| log_return(open, closes[0])));
            returns.extend(closes.windows(2).map(|pair| log_return(pair[0], pair[1])));
        }
        returns
    }

    /// The log return across each break within the day.
    pub fn break_returns(&self) -> Vec<f64> {
        let across = |(before, after): (Range<usize>, Range<usize>)| {
            log_return(self.series.closes()[before.end - 1], self.first_price(after.start))
        };
        self.rows().zip(self.rows().skip(1)).map(across).collect()
    }
}
