use volnum::special;
use volplot::{Axis, Figure, Panel, Series};

use super::compute::LEVEL;
use super::{JumpDay, JumpTests};
use crate::WarningKind::{Data, LeftOut, OneRow};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

/// How many of the jumps are listed by size.
const LARGEST: usize = 10;

impl Present for JumpTests {
    fn warnings(&self) -> Vec<Warning> {
        let days = words::count(self.untested, "day");
        let untested = LeftOut
            .when(self.untested > 0, format!("left out {days} with under 10 returns or no move"));
        [Data.of(&self.flaws), OneRow.of(&self.influence), untested].concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { days, jump_days, every, .. } = self;
        let finding = format!(
            "{jump_days} of {} days show a jump at the 0.1% level, though stale prices and a steep intraday profile also trip the test. Those jumps make {} of the variance within the session.",
            days.len(),
            words::percent_with_interval(self.jump_share)
        );
        let columns =
            ["date", "jump", "statistic", "p_value", "jump_variance", "variance", "quarticity"];
        let row = |day: &JumpDay| {
            let numbers =
                [day.statistic, day.p_value, day.jump_variance, day.variance, day.quarticity];
            [day.date.into(), day.jump.into()].into_iter().chain(numbers.map(Cell::from))
        };
        let table = Table::new("The jump test, day by day", columns)
            .with_dates(&["date"])
            .with_flags(&["jump"]);
        let mut jumps: Vec<&JumpDay> = days.iter().filter(|day| day.jump).collect();
        jumps.sort_by(|a, b| b.jump_variance.total_cmp(&a.jump_variance));
        let sized = |day: &&JumpDay| {
            let shares =
                [day.jump_variance.sqrt(), day.jump_variance / day.variance].map(Cell::percent);
            [day.date.into()].into_iter().chain(shares).chain([day.statistic.into()])
        };
        let largest = Table::new(
            "The largest jumps, in per cent of the price",
            ["date", "size", "share_of_the_day", "statistic"],
        );
        let largest = largest
            .named("largest")
            .with_dates(&["date"])
            .with_rows(jumps.iter().take(LARGEST).map(sized));
        let dates: Vec<_> = jumps.iter().map(|day| day.date).collect();
        let sizes = jumps.iter().map(|day| 100.0 * day.jump_variance.sqrt());
        let sizes = Panel::new(Axis::dates(), Axis::linear("size (% of the price)"))
            .title("The size of each day's jumps")
            .series(Series::points("jump", plots::day_numbers(&dates), sizes).colour(1).unlisted())
            .horizontal("", 0.0);
        let dots = |name: &str, jump: bool| {
            let days = days.iter().filter(|day| day.jump == jump);
            let (dates, z): (Vec<_>, Vec<_>) = days.map(|day| (day.date, day.statistic)).unzip();
            Series::points(name, plots::day_numbers(&dates), z)
        };
        let limit = -special::normal_quantile(LEVEL);
        let evidence = Panel::new(Axis::dates(), Axis::linear("test statistic z"))
            .title("How sure the test is, which is not a size")
            .series(dots("no jump found", false))
            .series(dots("jump", true))
            .horizontal("", limit);
        let caption = format!(
            "A day's size is the root of the variance that its jumps add. The test is Barndorff-Nielsen and Shephard's ratio on each day's {every} returns, and flags a day with z over {}.",
            words::number(limit)
        );
        let panels = (!jumps.is_empty()).then_some(sizes).into_iter().chain([evidence]);
        Ok(Section::of("Jumps", finding, self)
            .with_used("every", every)
            .with_table(table.with_rows(days.iter().map(row)))
            .with_tables((!jumps.is_empty()).then_some(largest))
            .with_figure(Figure::new("Jumps").caption(caption).all_panels(panels))
            .with_note("Zero returns and a steep intraday profile make the test flag more days than its level says."))
    }
}
