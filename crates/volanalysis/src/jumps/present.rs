use volnum::special;
use volplot::{Axis, Figure, Panel, Series};

use super::compute::LEVEL;
use super::{JumpDay, JumpTests};
use crate::WarningKind::{Data, LeftOut, OneRow};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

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
        let dots = |name: &str, jump: bool| {
            let days = days.iter().filter(|day| day.jump == jump);
            let (dates, z): (Vec<_>, Vec<_>) = days.map(|day| (day.date, day.statistic)).unzip();
            Series::points(name, plots::day_numbers(&dates), z)
        };
        let panel = Panel::new(Axis::dates(), Axis::linear("test statistic z"))
            .series(dots("no jump found", false))
            .series(dots("jump", true));
        let limit = words::number(-special::normal_quantile(LEVEL));
        let caption = format!(
            "Barndorff-Nielsen and Shephard's ratio test on each day's {every} returns. A day with z over {limit} is flagged."
        );
        Ok(Section::of("Jumps", finding, self)
            .with_used("every", every)
            .with_table(table.with_rows(days.iter().map(row)))
            .with_figure(Figure::new("Jump test").caption(caption).panel(panel))
            .with_note("Zero returns and a steep intraday profile make the test flag more days than its level says."))
    }
}
