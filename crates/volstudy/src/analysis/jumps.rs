//! Jumps within the day.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use volcore::{Interval, JumpTest, RealizedMethod, realized_quarticity};
use volio::{Aspect, Dataset};
use volnum::{Bootstrap, special};
use volplot::{Axis, Figure, Panel, Series};

use super::Analysis;
use super::influence::{self, Headline};
use crate::{Cell, Error, Section, Table, plots, words};

/// A jump test on each day, with its quarticity, and the share of the variance that jumps make.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Jumps {
    every: Option<Interval>,
    seed: u64,
}

impl Jumps {
    /// The chance that a day without a jump is flagged, in theory.
    const LEVEL: f64 = 0.001;

    /// Sets the spacing of the sampled prices (default 5 minutes, or the bars' length if longer).
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Sets the bootstrap's seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }
}

#[derive(Clone)]
struct Day {
    date: jiff::civil::Date,
    test: JumpTest,
    variance: f64,
    quarticity: f64,
}

impl Day {
    fn has_jump(&self) -> bool {
        self.test.p_value() < Jumps::LEVEL
    }
}

impl Analysis for Jumps {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let days = data.trading_days()?;
        let every = self.every.unwrap_or_else(|| days.fitting_interval(Interval::FIVE_MINUTES));
        let panel = days.returns(every)?;
        let test = |(row, date): (usize, &jiff::civil::Date)| {
            let returns = panel.day(row);
            let (test, variance) =
                (JumpTest::of(&returns)?, RealizedMethod::Plain.variance(&returns, 1)?.value());
            Ok::<_, volcore::Error>(Day {
                date: *date,
                test,
                variance,
                quarticity: realized_quarticity(&returns)?,
            })
        };
        let tested: Vec<Day> = panel.dates().iter().enumerate().flat_map(test).collect();
        if tested.len() < 2 {
            return Err(Error::unsuitable(format!(
                "the jump test needs 2 days with 10 returns each and a price that moves; found {}",
                tested.len()
            )));
        }
        let share_of = |days: &[Day]| {
            Bootstrap::default().seed(self.seed).estimate(days, |days| {
                let jumps: f64 = days
                    .iter()
                    .filter(|day| day.has_jump())
                    .map(|day| day.test.jump_variance())
                    .sum();
                Some((jumps + 0.0) / days.iter().map(|day| day.variance).sum::<f64>())
            })
        };
        let share = share_of(&tested)?;
        let variances: Vec<f64> = tested.iter().map(|day| day.variance).collect();
        let hangs = influence::wildest(&variances).and_then(|rows| {
            let without = share_of(&[&tested[..rows.start], &tested[rows.end..]].concat()).ok()?;
            Headline::percent("the jumps' share", share.value())
                .against(without, &tested[rows.start].date.to_string())
        });
        let flagged = tested.iter().filter(|day| day.has_jump()).count();
        let finding = format!(
            "{flagged} of {} days show a jump at the 0.1% level, though stale prices and a steep intraday profile also trip the test. Those jumps make {} of the variance within the session.",
            tested.len(),
            words::percent_with_interval(share)
        );
        let columns =
            ["date", "jump", "statistic", "p_value", "jump_variance", "variance", "quarticity"];
        let numbers = |day: &Day| {
            [
                day.test.statistic(),
                day.test.p_value(),
                day.test.jump_variance(),
                day.variance,
                day.quarticity,
            ]
        };
        let row = |day: &Day| {
            [day.date.into(), day.has_jump().into()].into_iter().chain(numbers(day).map(Cell::from))
        };
        let object = |day: &Day| {
            let mut object = json!({"date": day.date, "jump": day.has_jump()});
            columns[2..]
                .iter()
                .zip(numbers(day))
                .for_each(|(name, value)| object[name] = value.into());
            object
        };
        let result = json!({"days": tested.iter().map(object).collect::<Value>(), "jump_days": flagged, "jump_share": share});
        let dots = |name: &str, jump: bool| {
            let (dates, z): (Vec<_>, Vec<_>) = tested
                .iter()
                .filter(|day| day.has_jump() == jump)
                .map(|day| (day.date, day.test.statistic()))
                .unzip();
            Series::points(name, plots::day_numbers(&dates), z)
        };
        let panel_of_tests = Panel::new(Axis::dates(), Axis::linear("test statistic z"))
            .series(dots("no jump found", false))
            .series(dots("jump", true));
        let limit = words::number(-special::normal_quantile(Self::LEVEL));
        let caption = format!(
            "Barndorff-Nielsen and Shephard's ratio test on each day's {every} returns. A day with z over {limit} is flagged."
        );
        let untested = panel.dates().len() - tested.len();
        Ok(Section::new("Jumps", finding, result)
            .with_setting("every", json!(every))
            .with_table(Table::new("The jump test, day by day", columns).with_rows(tested.iter().map(row)))
            .with_figure(Figure::new("Jump test").caption(caption).panel(panel_of_tests))
            .with_note("Zero returns and a steep intraday profile make the test flag more days than its level says.")
            .with_warnings(data.warnings(&[Aspect::Closes, Aspect::Clock]))
            .with_warnings(hangs)
            .with_warnings((untested > 0).then(|| format!("left out {} with under 10 returns or no move", words::count(untested, "day")))))
    }
}
