//! Paths onward from the last day of a saved model.

use std::fmt::Write;

use jiff::civil::Date;
use volcast::SavedModel;
use volcore::PeriodsPerYear;
use volnum::stats;
use volplot::{Axis, Figure, Panel, Series};

use super::present::nine_digits;
use super::{SimulatedBars, Simulation};
use crate::result::result;
use crate::{Cell, Error, Present, Section, Table, Warning, words};

/// The price from which paths start where the model was saved from returns.
const USUAL_START: f64 = 100.0;

result! {
    /// Simulated futures of a saved model; see [`SavedModel::simulate`].
    pub struct Scenarios {
        /// Always true.
        simulated: bool,
        /// The model's name.
        model: String,
        /// The last real day, if the days have dates.
        origin: Option<Date>,
        /// The price from which every path starts.
        start_price: f64,
        /// The days of each path in turn.
        bars: Vec<ScenarioDay>,
    } and {
        days: usize,
        seed: u64,
        year: PeriodsPerYear,
    }

    /// One day of one path.
    pub struct ScenarioDay {
        /// The path, counted from 1.
        path: usize,
        /// The days from the origin.
        step: usize,
        /// The date that is expected then, if the days have dates.
        date: Option<Date>,
        /// The price at the day's end.
        close: f64,
        /// The day's log return.
        log_return: f64,
        /// The annualised volatility of that return, given the path before it.
        true_volatility: f64,
    }
}

impl Scenarios {
    /// Draws `paths` paths of `days` days. They start from `start_price`, or else from the model's
    /// last price, or else from 100.
    ///
    /// # Errors
    /// Above [`Simulation::MAX_BARS`] days in all, if a price overflows, and as
    /// [`SavedModel::simulate`].
    pub fn draw(
        model: &SavedModel,
        days: usize,
        paths: usize,
        start_price: Option<f64>,
        seed: u64,
    ) -> Result<Self, Error> {
        let start_price = start_price.or(model.last_price()).unwrap_or(USUAL_START);
        let (most_days, most) = (Simulation::MAX_DAYS, Simulation::MAX_BARS);
        if !(1..=most).contains(&days.saturating_mul(paths)) || days > most_days {
            return Err(Error::InvalidSetting(format!(
                "{paths} paths of {days} days are asked for, but there must be from 1 to {most} days in all, and at most {most_days} in a path"
            )));
        } else if !start_price.is_normal() || start_price < 0.0 {
            return Err(Error::InvalidSetting(format!(
                "the spot is {start_price}, but must be above zero"
            )));
        }
        let (origin, year) = (model.last_date(), model.periods_per_year());
        let dates = model.calendar().zip(origin);
        let dates: Vec<Date> = dates
            .iter()
            .flat_map(|(calendar, origin)| calendar.after(*origin))
            .take(days)
            .collect();
        let mut bars = Vec::with_capacity(days * paths);
        for (scenario, path) in model.simulate(days, paths, seed)?.iter().zip(1..) {
            let closes = volcore::compound(start_price, scenario.returns());
            if let Some(step) = closes.iter().position(|close| !close.is_normal()) {
                return Err(Error::unsuitable_with_help(
                    format!(
                        "the price of path {path} leaves the range of numbers on its day {step}"
                    ),
                    "draw fewer days, or fit a model that reverts to a mean",
                ));
            }
            bars.extend((0..days).map(|day| ScenarioDay {
                path,
                step: day + 1,
                date: dates.get(day).copied(),
                close: closes[day + 1],
                log_return: scenario.returns()[day],
                true_volatility: scenario.volatilities()[day] * year.get().sqrt(),
            }));
        }
        let model = model.name().to_owned();
        Ok(Self { simulated: true, model, origin, start_price, bars, days, seed, year })
    }

    /// The paths as CSV, whose last column, `source`, reads `simulated`. Where the days have no
    /// dates, there is no column for them.
    pub fn to_csv(&self) -> String {
        let date = if self.bars[0].date.is_some() { "date," } else { "" };
        let mut csv = format!("{date}path,step,close,log_return,true_volatility,source\n");
        for ScenarioDay { path, step, date, close, log_return, true_volatility } in &self.bars {
            let date = date.map(|date| format!("{date},")).unwrap_or_default();
            let close = nine_digits(*close);
            // Writing to a string cannot fail.
            let _ = writeln!(
                csv,
                "{date}{path},{step},{close},{log_return:.9},{true_volatility:.6},simulated"
            );
        }
        csv
    }

    /// The 5%, 50% and 95% quantiles over the paths of `value` on one day.
    fn spread(&self, day: usize, value: fn(&ScenarioDay) -> f64) -> [f64; 3] {
        let values: Vec<f64> = self.bars[day..].iter().step_by(self.days).map(value).collect();
        stats::quantiles(&values, [0.05, 0.5, 0.95])
    }

    /// The median price and volatility of each day, within the middle 90% of the paths.
    pub fn figure(&self) -> Figure {
        let panel = |name: &str, value: fn(&ScenarioDay) -> f64| {
            let spreads: Vec<_> = (0..self.days).map(|day| self.spread(day, value)).collect();
            let part = |place: usize| spreads.iter().map(move |spread| spread[place]);
            let median = Series::line("median", (1..=self.days).map(|step| step as f64), part(1));
            Panel::new(Axis::linear("steps ahead"), Axis::linear(name))
                .series(median.interval(part(0), part(2)))
        };
        Figure::new(format!("Scenarios of {}", self.model))
            .panel(panel("close", |day| day.close))
            .panel(panel("volatility (% a year)", |day| 100.0 * day.true_volatility))
            .caption("The band holds the middle 90% of the paths. Data: simulated.")
    }
}

impl Present for Scenarios {
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    fn present(&self) -> Result<Section, Error> {
        if self.bars.len() > SimulatedBars::MAX_LISTED {
            return Err(super::present::too_many_to_list());
        }
        let row = |day: &ScenarioDay| {
            let cells = [day.date.into(), day.path.into(), day.step.into(), day.close.into()];
            cells.into_iter().chain([day.log_return.into(), Cell::percent(day.true_volatility)])
        };
        let columns = ["date", "path", "step", "close", "log_return", "true_volatility"];
        let table = Table::new("Simulated paths", columns).with_rows(self.bars.iter().map(row));
        let paths = self.bars.len() / self.days;
        let [low, _, high] =
            self.spread(self.days - 1, |day| day.close).map(|close| close / self.start_price - 1.0);
        let ending = if paths < 20 {
            String::new()
        } else {
            format!(
                " Nine in ten end with a change in price of {} to {}.",
                words::percent(low),
                words::percent(high)
            )
        };
        let finding = format!(
            "{} of {} from the saved {}.{ending}",
            words::count(paths, "simulated path"),
            words::count(self.days, "step"),
            self.model
        );
        Ok(Section::of("Scenarios", finding, self)
            .with_setting("days", self.days)
            .with_setting("paths", paths)
            .with_setting("periods_per_year", self.year.get())
            .with_setting("seed", self.seed)
            .with_table(table.with_dates(&["date"]))
            .with_figure(self.figure())
            .with_note("Each step repeats the shock of a past one, drawn at random, at the volatility that the path has reached. The parameters are taken as known."))
    }
}
