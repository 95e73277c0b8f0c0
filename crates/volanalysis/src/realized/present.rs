use volplot::{Axis, Figure, Panel};

use super::{Realized, RealizedVariances};
use crate::WarningKind::{Data, LeftOut, OneRow};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

impl Present for RealizedVariances {
    fn warnings(&self) -> Vec<Warning> {
        let short = self.series.too_short();
        let short = short.first().map(|first| {
            format!(
                "left out {} with too few returns, the first on {first}",
                words::count(short.len(), "day")
            )
        });
        let flat = self.days.iter().filter(|day| day.variance <= 0.0).count();
        let days = words::count(flat, "day");
        let flat = Data.when(
            flat > 0,
            format!("the variance is zero or less on {days}: a halt, or more noise than signal"),
        );
        [Data.of(&self.flaws), OneRow.of(&self.influence), LeftOut.of(short), flat].concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self { settings: Realized { method, overnight, .. }, every, volatilities, .. } = self;
        let (dates, variances) = (self.series.dates(), self.series.estimates());
        let covers = if *overnight { "from close to close" } else { "within the session" };
        let finding = format!(
            "Over {}, volatility {covers} averaged {} a year. On the last, {}, it was {}.",
            words::count(dates.len(), "day"),
            words::percent_with_interval(self.volatility),
            dates[dates.len() - 1],
            words::percent_with_interval(volatilities[dates.len() - 1]),
        );
        let row = |i: usize| {
            [dates[i].into(), variances[i].into(), Cell::percent(volatilities[i].value())]
        };
        let title = format!("Daily {method}, and the annualised volatility");
        let table = Table::new(title, ["date", "variance", "volatility"])
            .with_dates(&["date"])
            .with_rows((0..dates.len()).map(row));
        let draw = if dates.len() < 15 { plots::error_bars } else { plots::band };
        let name = format!("{method}, with its 95% confidence interval");
        let series = draw(name, plots::day_numbers(dates).collect::<Vec<_>>(), volatilities, 100.0);
        let figure = Figure::new("Realized volatility")
            .caption(format!("Each day's volatility {covers}, from {every} returns."))
            .panel(Panel::new(Axis::dates(), Axis::linear(plots::VOLATILITY)).series(series));
        Ok(Section::of("Realized volatility", finding, self)
            .with_used("every", every)
            .with_notes(overnight.then_some("The first day has no night before it, and is left out."))
            .with_convention(self.year)
            .with_note("Each interval is for the volatility that those very days had, and says nothing of other days.")
            .with_table(table)
            .with_figure(figure))
    }
}
