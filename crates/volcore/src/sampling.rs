//! Returns on a regular grid within the session.

use ndarray::Array2;

use crate::bar::log_return;
use crate::clock::{DAY, MINUTE, instant_of, time_of_day};
use crate::trading_days::Span;
use crate::{Error, Interval, IntradaySeries, ReturnPanel, Slot, TradingDays};

/// The most returns that one panel holds: five years of an exchange's seconds. An analysis keeps
/// several copies of them, which must fit in 3 GB.
const MOST_CELLS: u64 = 30_000_000;
/// A span whose prices start or stop less than this from its edge was quiet, not shut.
const QUIET: i64 = 5 * MINUTE;

/// Fills one span's returns, given the instants that bound its slots.
type Sampler = fn(&mut Cursor<'_>, &[i64], &mut [f64], &mut [bool]);

impl TradingDays<'_> {
    /// Log returns between the last prices at or before each point of a grid that starts at the
    /// open and steps by `interval` (previous-tick sampling).
    ///
    /// The first return starts from the opening price. A slot with no new price has a return of
    /// zero. Slots before a late start or after an early close are missing, and slots that no day
    /// has are left out. If `interval` does not divide a span, its last slot is shorter.
    ///
    /// # Errors
    /// [`Error::IntervalMismatch`] unless `interval` is a multiple of the bars' length;
    /// [`Error::GridTooLarge`] beyond 30 million returns.
    pub fn returns(&self, interval: Interval) -> Result<ReturnPanel, Error> {
        self.sample(interval, last_price_returns)
    }

    /// Log returns between the mean prices of neighbouring slots, where a slot's mean is that of
    /// the closes or ticks in it, or the last price if it has none.
    ///
    /// A span of `n` slots gives `n − 1` returns, each placed in the later of its two slots.
    /// Averaging damps noise, but for a random walk it also cuts the variance towards ⅔ and gives
    /// neighbouring returns a correlation of up to ¼ (Working 1960).
    ///
    /// # Errors
    /// As [`returns`](Self::returns), and [`Error::TooShort`] if no span holds two slots.
    pub fn averaged_returns(&self, interval: Interval) -> Result<ReturnPanel, Error> {
        self.sample(interval, mean_price_returns)
    }

    fn sample(&self, interval: Interval, sampler: Sampler) -> Result<ReturnPanel, Error> {
        if let Some(resolution) = self.series.resolution().filter(|step| interval.0 % step.0 != 0) {
            return Err(Error::IntervalMismatch { interval, resolution });
        }
        let spans = &self.session().spans;
        let slot_count = |(open, close): &(i64, i64)| ((close - open - 1) / interval.0 + 1) as u64;
        let width: u64 = spans.iter().map(slot_count).sum();
        // A slot's label and grid point cost as much as several days of its returns.
        if width * (self.len() as u64).max(8) > MOST_CELLS {
            return Err(Error::GridTooLarge {
                interval,
                cells: width * (self.len() as u64).max(8),
                limit: MOST_CELLS,
            });
        }
        let walls: Vec<Vec<i64>> = spans
            .iter()
            .map(|span| {
                (0..=slot_count(span) as i64)
                    .map(|step| span.1.min(span.0 + step * interval.0))
                    .collect()
            })
            .collect();
        let width = width as usize;
        let mut values = vec![f64::NAN; self.len() * width];
        let mut traded = vec![false; width];
        let mut grid = Vec::new();
        for (day, row) in self.days.iter().zip(values.chunks_exact_mut(width)) {
            let mut slots = 0..0;
            for (span, walls) in day.spans.iter().zip(&walls) {
                slots = slots.end..slots.end + walls.len() - 1;
                if span.rows.is_empty() {
                    continue;
                }
                grid.clear();
                if span.close - span.open == walls[walls.len() - 1] - walls[0] {
                    grid.extend(walls.iter().map(|wall| span.open + (wall - walls[0])));
                } else {
                    grid.extend(
                        walls.iter().map(|wall| instant_of(self.zone(), day.number * DAY + wall)),
                    );
                }
                sampler(
                    &mut Cursor::new(self.series, span),
                    &grid,
                    &mut row[slots.clone()],
                    &mut traded[slots.clone()],
                );
            }
        }
        let slots = walls
            .iter()
            .flat_map(|walls| walls.windows(2))
            .map(|pair| Slot { start: time_of_day(pair[0]), length: Interval(pair[1] - pair[0]) })
            .collect();
        let returns = Array2::from_shape_vec((self.len(), width), values).expect("one row a day");
        ReturnPanel { dates: self.dates(), slots, returns }.keep_slots(&traded)
    }
}

/// Walks through one span's prices.
struct Cursor<'a> {
    times: &'a [i64],
    closes: &'a [f64],
    /// How long after its stamp a row's close is known.
    delay: i64,
    span_close: i64,
    opening_price: f64,
    /// The instants of the first and last price.
    traded: (i64, i64),
    /// The same, but stretched over quiet edges.
    open_hours: (i64, i64),
}

impl<'a> Cursor<'a> {
    fn new(series: &'a IntradaySeries, span: &Span) -> Self {
        let (times, closes) =
            (&series.times()[span.rows.clone()], &series.closes()[span.rows.clone()]);
        let (before, delay) = series.reach();
        let open = series.open(span.rows.start);
        let first = if open.is_some() { times[0] - before } else { times[0] + delay };
        let last = times[times.len() - 1] + delay;
        let open_hours = (
            if first - span.open < QUIET { span.open } else { first },
            if span.close - last < QUIET { span.close } else { last },
        );
        let opening_price = open.unwrap_or(closes[0]);
        Self {
            times,
            closes,
            delay,
            span_close: span.close,
            opening_price,
            traded: (first, last),
            open_hours,
        }
    }

    /// Takes the prices known by `instant`. The closing print counts as known at the close.
    fn take_until(&mut self, instant: i64) -> &'a [f64] {
        let latest = if instant >= self.span_close { i64::MAX } else { instant - self.delay };
        let count = self.times.iter().take_while(|&&time| time <= latest).count();
        let taken;
        (taken, self.closes) = self.closes.split_at(count);
        self.times = &self.times[count..];
        taken
    }
}

fn overlaps(slot: &[i64], (first, last): (i64, i64)) -> bool {
    slot[0] < slot[1] && slot[1] > first && slot[0] < last
}

fn last_price_returns(
    cursor: &mut Cursor<'_>,
    grid: &[i64],
    returns: &mut [f64],
    traded: &mut [bool],
) {
    let mut price = cursor.opening_price;
    for ((slot, value), traded) in grid.windows(2).zip(returns).zip(traded) {
        if overlaps(slot, cursor.open_hours) {
            let next = cursor.take_until(slot[1]).last().copied().unwrap_or(price);
            *value = log_return(price, next);
            *traded |= overlaps(slot, cursor.traded);
            price = next;
        }
    }
}

fn mean_price_returns(
    cursor: &mut Cursor<'_>,
    grid: &[i64],
    returns: &mut [f64],
    traded: &mut [bool],
) {
    let (mut price, mut previous_mean) = (cursor.opening_price, None);
    for ((slot, value), traded) in grid.windows(2).zip(returns).zip(traded) {
        if overlaps(slot, cursor.open_hours) {
            let prices = cursor.take_until(slot[1]);
            price = prices.last().copied().unwrap_or(price);
            // Summing differences keeps the mean of equal prices exact, so a zero return stays zero.
            let mean =
                price + prices.iter().map(|each| (each - price) / prices.len() as f64).sum::<f64>();
            if let Some(previous) = previous_mean.replace(mean) {
                *value = log_return(previous, mean);
                *traded |= overlaps(slot, cursor.traded);
            }
        }
    }
}
