use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use serde::Serialize;
use serde::ser::{SerializeMap, Serializer};
use volcore::{
    Bar, DailySeries, Interval, IntradaySeries, PeriodsPerYear, Session, Stamp, weekdays,
};
use volio::{Content, Dataset};
use volsim::{Grid, Model};

use super::Simulation;
use crate::Error;

const SECONDS_PER_DAY: usize = 86_400;
/// The length of the session that bars are fitted into where they can be: 09:30 to 16:00.
const SESSION_SECONDS: usize = 23_400;
const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

impl Simulation {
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
    pub(super) settings: Simulation,
    pub(super) dataset: Dataset,
    pub(super) dates: Vec<Date>,
    pub(super) bars: Vec<Bar>,
    pub(super) volatility: Vec<f64>,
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

    pub(super) fn stamp_heading(&self) -> &'static str {
        if self.dataset.intraday().is_some() { "datetime" } else { "date" }
    }

    pub(super) fn stamp(&self, index: usize) -> String {
        let time = self.dataset.intraday().and_then(|series| series.datetime(index));
        time.map_or_else(|| self.dates[index].to_string(), |time| time.to_string())
    }
}

/// One bar, under the heading of its date or time.
#[derive(Serialize)]
struct Listed {
    #[serde(flatten, serialize_with = "crate::result::as_object")]
    stamp: [(&'static str, String); 1],
    open: f64,
    high: f64,
    low: f64,
    close: f64,
    true_volatility: f64,
}

impl Serialize for SimulatedBars {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let listed = |(index, bar): (usize, &Bar)| Listed {
            stamp: [(self.stamp_heading(), self.stamp(index))],
            open: bar.open(),
            high: bar.high(),
            low: bar.low(),
            close: bar.close(),
            true_volatility: self.volatility[index],
        };
        let mut object = serializer.serialize_map(Some(2))?;
        object.serialize_entry("simulated", &true)?;
        object.serialize_entry(
            "bars",
            &self.bars.iter().enumerate().map(listed).collect::<Vec<_>>(),
        )?;
        object.end()
    }
}
