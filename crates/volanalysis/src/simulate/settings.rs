use jiff::civil::{Date, Time};
use volcore::Interval;
use volsim::Frictions;

/// Puts a [`volsim::Model`]'s path on a calendar of weekdays, as bars that every analysis takes.
///
/// Time passes only within bars, so each bar opens at the close of the one before. One bar a day
/// gives daily prices. More are stamped at their start, from 09:30, and last the longest whole
/// number of minutes, or failing that seconds, that fits them in by 16:00.
#[derive(Clone, Debug)]
#[must_use]
pub struct Simulation {
    pub(super) days: usize,
    pub(super) bars_per_day: usize,
    pub(super) steps_per_bar: usize,
    pub(super) start_date: Date,
    pub(super) start_price: f64,
    pub(super) periods_per_year: f64,
    pub(super) hours: Option<(Time, Interval)>,
    pub(super) frictions: Frictions,
    pub(super) seed: u64,
}

impl Simulation {
    /// The most bars in a simulation.
    pub const MAX_BARS: usize = 5_000_000;
    /// The most steps of the model in a simulation.
    pub const MAX_STEPS: usize = 50_000_000;
    /// The most days: about 230 years.
    pub const MAX_DAYS: usize = 60_000;

    /// `days` daily bars from 3 January 2000, at a price of 100 and 252 days a year.
    pub fn new(days: usize) -> Self {
        Self {
            days,
            bars_per_day: 1,
            steps_per_bar: 1,
            start_date: Date::constant(2000, 1, 3),
            start_price: 100.0,
            periods_per_year: 252.0,
            hours: None,
            frictions: Frictions::default(),
            seed: 0,
        }
    }

    /// Sets the bars in a day (default 1, at most 23,400).
    pub fn bars_per_day(mut self, bars: usize) -> Self {
        self.bars_per_day = bars;
        self
    }

    /// Sets the model's steps in a bar (default 1). Raise it where volatility moves within a bar.
    pub fn steps_per_bar(mut self, steps: usize) -> Self {
        self.steps_per_bar = steps;
        self
    }

    /// Sets the first date.
    pub fn start_date(mut self, date: Date) -> Self {
        self.start_date = date;
        self
    }

    /// Sets the first price.
    pub fn start_price(mut self, price: f64) -> Self {
        self.start_price = price;
        self
    }

    /// Sets the trading days in a year.
    pub fn periods_per_year(mut self, days: f64) -> Self {
        self.periods_per_year = days;
        self
    }

    /// Sets the time of the day's first bar, and the length of a bar.
    pub fn hours(mut self, open: Time, bar: Interval) -> Self {
        self.hours = Some((open, bar));
        self
    }

    /// Adds fat tails, jumps, noise or price ticks to the steps.
    pub fn frictions(mut self, frictions: Frictions) -> Self {
        self.frictions = frictions;
        self
    }

    /// Sets the seed (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }
}
