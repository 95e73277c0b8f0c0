//! Simulated paths as dated bars.

use std::fmt::Write;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use rayon::prelude::*;
use serde_json::{Value, json};
use volcore::{
    Bar, DailySeries, Interval, IntradaySeries, PeriodsPerYear, Session, Stamp, weekdays,
};
use volio::{Content, Dataset};
use volplot::{Axis, Figure, Panel, Series};
use volsim::{Frictions, Grid, Model};

use crate::{Cell, Error, Section, Table, plots, words};

const SECONDS_PER_DAY: usize = 86_400;
/// The length of the session that bars are fitted into where they can be: 09:30 to 16:00.
const SESSION_SECONDS: usize = 23_400;
const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// Puts a [`Model`]'s path on a calendar of weekdays, as bars that every analysis takes.
///
/// Time passes only within bars, so each bar opens at the close of the one before. One bar a day
/// gives daily prices. More are stamped at their start, from 09:30, and last the longest whole
/// number of minutes, or failing that seconds, that fits them in by 16:00.
#[derive(Clone, Debug)]
#[must_use]
pub struct Simulation {
    days: usize,
    bars_per_day: usize,
    steps_per_bar: usize,
    start_date: Date,
    start_price: f64,
    periods_per_year: f64,
    hours: Option<(Time, Interval)>,
    frictions: Frictions,
    seed: u64,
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

    /// Simulates `model`.
    ///
    /// # Errors
    /// If a setting of the model or of the calendar is out of range, or the path overflows.
    pub fn simulate(&self, model: &impl Model) -> Result<SimulatedBars, Error> {
        let dates = self.dates()?;
        let grid = Grid::days(self.days, self.bars_per_day * self.steps_per_bar)
            .periods_per_year(self.periods_per_year);
        let mut rng = volnum::stream(self.seed, 0);
        let path = self.frictions.apply(model.simulate(grid, &mut rng)?, &mut rng)?;
        let mut bars = volnum::large_buffer(self.days * self.bars_per_day);
        for bar in path.bars(self.start_price, self.steps_per_bar, &mut rng)? {
            bars.push(Bar::new(bar.open(), bar.high(), bar.low(), bar.close())?);
        }
        let bar_years = grid.step_years() * self.steps_per_bar as f64;
        let volatility = path
            .integrated_variance(self.steps_per_bar)?
            .iter()
            .map(|variance| (variance / bar_years).sqrt())
            .collect();

        let (content, session) = if self.bars_per_day == 1 {
            (Content::Daily(DailySeries::from_bars(dates.clone(), &bars)?), None)
        } else {
            let (times, length, session) = self.clock(&dates)?;
            (
                Content::Intraday(IntradaySeries::from_bars(times, &bars, length, Stamp::Start)?),
                Some(session),
            )
        };
        let dataset = Dataset::new("simulated prices", content)
            .with_periods_per_year(PeriodsPerYear::new(self.periods_per_year)?);
        let dataset = session.into_iter().fold(dataset, Dataset::with_session);
        Ok(SimulatedBars { settings: self.clone(), dataset, dates, bars, volatility })
    }

    fn dates(&self) -> Result<Vec<Date>, Error> {
        let bars = self.days.saturating_mul(self.bars_per_day);
        let sizes = [
            ("days", self.days, Self::MAX_DAYS),
            ("bars in a day", self.bars_per_day, SESSION_SECONDS),
            ("bars", bars, Self::MAX_BARS),
            ("steps", bars.saturating_mul(self.steps_per_bar), Self::MAX_STEPS),
        ];
        if let Some((what, size, limit)) =
            sizes.into_iter().find(|(_, size, limit)| !(1..=*limit).contains(size))
        {
            return Err(Error::InvalidSetting(format!(
                "the number of {what} is {size}, but must be from 1 to {limit}"
            )));
        }
        let dates = weekdays(self.start_date, self.days);
        if self.start_date.year() < 1800 || dates.last().is_none_or(|last| last.year() > 2240) {
            return Err(Error::InvalidSetting(
                "the simulated dates must lie between the years 1800 and 2240".to_owned(),
            ));
        }
        Ok(dates)
    }

    /// The bars' stamps, their length, and the session that they fill.
    fn clock(&self, dates: &[Date]) -> Result<(Vec<i64>, Interval, Session), Error> {
        let (open, length) = match self.hours {
            Some(hours) => hours,
            None => {
                let fitting = SESSION_SECONDS / self.bars_per_day;
                let exact = SESSION_SECONDS.is_multiple_of(self.bars_per_day) && fitting < 60;
                let seconds = if exact || self.bars_per_day > 1440 {
                    fitting
                } else {
                    (fitting / 60).max(1) * 60
                };
                let ends_by_midnight = seconds * self.bars_per_day <= SECONDS_PER_DAY - 34_200;
                (
                    if ends_by_midnight { Time::constant(9, 30, 0, 0) } else { Time::MIN },
                    Interval::from_seconds(seconds as f64)?,
                )
            }
        };
        let span = SignedDuration::from_nanos(length.nanoseconds() * self.bars_per_day as i64);
        let end = open.duration_since(Time::MIN) + span;
        if end.as_secs_f64() > SECONDS_PER_DAY as f64 {
            return Err(Error::InvalidSetting(format!(
                "{} bars of {length} from {open} run past midnight",
                self.bars_per_day
            )));
        }
        let session = if span.as_hours() == 24 {
            Session::all_day()
        } else {
            format!("{open}-{}", open.wrapping_add(span)).parse()?
        };
        let of_day = |date: &Date| {
            let first = date.to_datetime(open).duration_since(EPOCH).as_nanos() as i64;
            (0..self.bars_per_day as i64).map(move |bar| first + bar * length.nanoseconds())
        };
        Ok((dates.iter().flat_map(of_day).collect(), length, session))
    }
}

/// The bars of a [`Simulation`], with the volatility that made them.
#[derive(Clone, Debug)]
pub struct SimulatedBars {
    settings: Simulation,
    dataset: Dataset,
    dates: Vec<Date>,
    bars: Vec<Bar>,
    volatility: Vec<f64>,
}

impl SimulatedBars {
    /// The most bars that [`SimulatedBars::section`] lists.
    pub const MAX_LISTED: usize = 200_000;

    /// The bars, ready for any analysis. Its name says that they are simulated.
    pub fn into_dataset(self) -> Dataset {
        self.dataset
    }

    /// The true annualised volatility over each bar, without jumps or noise.
    pub fn true_volatility(&self) -> &[f64] {
        &self.volatility
    }

    fn stamp_heading(&self) -> &'static str {
        if self.dataset.intraday().is_some() { "datetime" } else { "date" }
    }

    fn stamp(&self, index: usize) -> String {
        let time = self.dataset.intraday().and_then(|series| series.datetime(index));
        time.map_or_else(|| self.dates[index].to_string(), |time| time.to_string())
    }

    /// The bars as CSV, with prices to nine digits. The last column, `source`, reads `simulated`.
    pub fn to_csv(&self) -> String {
        const BATCH: usize = 2048;
        let heading =
            format!("{},open,high,low,close,true_volatility,source\n", self.stamp_heading());
        let batches = (0..self.bars.len()).into_par_iter().step_by(BATCH);
        let rows = batches.map(|first| self.csv_rows(first..self.bars.len().min(first + BATCH)));
        let parts: Vec<String> = rayon::iter::once(heading).chain(rows).collect();
        let room = volnum::large_buffer(parts.iter().map(String::len).sum());
        let empty = String::from_utf8(room).unwrap_or_default();
        parts.iter().fold(empty, |csv, part| csv + part)
    }

    fn csv_rows(&self, indices: std::ops::Range<usize>) -> String {
        let mut csv = String::with_capacity(90 * indices.len());
        for index in indices {
            let (bar, volatility) = (self.bars[index], self.volatility[index]);
            let [open, high, low, close] =
                [bar.open(), bar.high(), bar.low(), bar.close()].map(nine_digits);
            // Writing to a string cannot fail.
            let _ = writeln!(
                csv,
                "{},{open},{high},{low},{close},{volatility:.6},simulated",
                self.stamp(index)
            );
        }
        csv
    }

    /// The daily closes and each day's true volatility.
    pub fn figure(&self) -> Figure {
        let per_day = self.settings.bars_per_day;
        let closes = self.bars.chunks(per_day).map(|day| day[per_day - 1].close());
        let volatility = self.volatility.chunks(per_day).map(|day| 100.0 * root_mean_square(day));
        let days = || plots::day_numbers(&self.dates);
        Figure::new("Simulated prices")
            .panel(Panel::new(Axis::dates(), Axis::linear("close")).series(Series::line(
                "simulated close",
                days(),
                closes,
            )))
            .panel(
                Panel::new(Axis::dates(), Axis::linear("volatility (% a year)"))
                    .series(Series::line("true volatility", days(), volatility).colour(1)),
            )
            .caption("Data: simulated.")
    }

    /// The bars as a table and as JSON, with [`SimulatedBars::figure`].
    ///
    /// # Errors
    /// Above [`SimulatedBars::MAX_LISTED`] bars, which only CSV holds.
    pub fn section(&self) -> Result<Section, Error> {
        if self.bars.len() > Self::MAX_LISTED {
            return Err(Error::InvalidSetting(format!(
                "a table or JSON holds at most {} bars: write more as CSV",
                Self::MAX_LISTED
            )));
        }
        let mut table = Table::new(
            "Simulated bars",
            [self.stamp_heading(), "open", "high", "low", "close", "true_volatility"],
        );
        let mut listed = Vec::new();
        for (index, (bar, &volatility)) in self.bars.iter().zip(&self.volatility).enumerate() {
            let (stamp, [open, high, low, close]) =
                (self.stamp(index), [bar.open(), bar.high(), bar.low(), bar.close()]);
            listed.push(json!({self.stamp_heading(): stamp, "open": open, "high": high, "low": low, "close": close, "true_volatility": volatility}));
            table.push([
                stamp.into(),
                open.into(),
                high.into(),
                low.into(),
                close.into(),
                Cell::percent(volatility),
            ]);
        }
        let Simulation { days, bars_per_day, steps_per_bar, periods_per_year, seed, .. } =
            self.settings;
        let finding = format!(
            "{} over {}, whose true volatility is {} a year.",
            words::count(self.bars.len(), "simulated bar"),
            words::count(days, "day"),
            words::percent(root_mean_square(&self.volatility)),
        );
        Ok(Section::new(
            "Simulated prices",
            finding,
            json!({"simulated": true, "bars": Value::Array(listed)}),
        )
        .with_setting("days", days)
        .with_setting("bars_per_day", bars_per_day)
        .with_setting("steps_per_bar", steps_per_bar)
        .with_setting("periods_per_year", periods_per_year)
        .with_setting("seed", seed)
        .with_table(table)
        .with_figure(self.figure()))
    }
}

fn root_mean_square(values: &[f64]) -> f64 {
    (volnum::stats::dot(values, values) / values.len() as f64).sqrt()
}

fn nine_digits(price: f64) -> String {
    match price.log10().floor() {
        magnitude @ -6.0..9.0 => format!("{price:.*}", (8.0 - magnitude) as usize),
        _ => format!("{price:.8e}"),
    }
}
