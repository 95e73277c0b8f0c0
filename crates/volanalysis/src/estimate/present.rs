use volcore::ConeSlice;
use volplot::{Axis, Figure, Panel, Series};

use super::compute::{ESTIMATORS, History, MONTH};
use super::{RollingDay, Volatilities};
use crate::WarningKind::{Data, LeftOut, OneRow, Setting, Unavailable};
use crate::plots::{self, VOLATILITY};
use crate::{Cell, Error, Present, Section, Table, Warning, words};

impl Present for Volatilities {
    fn warnings(&self) -> Vec<Warning> {
        let bars = self.bars;
        let names = |keep: &dyn Fn(Option<usize>) -> bool| {
            let kept = ESTIMATORS.iter().zip(self.observations.0).filter(|(_, used)| keep(*used));
            let names: Vec<String> =
                kept.map(|((estimator, _), _)| estimator.to_string()).collect();
            (!names.is_empty()).then(|| names.join(", "))
        };
        let absent = names(&|used| used.is_none()).map(|names| {
            format!("no value for {names}: the file lacks usable opens, highs or lows")
        });
        let partial = names(&|used| used.is_some_and(|used| used + 1 < bars))
            .map(|names| format!("{names}: bars that lack a usable open, high or low are left out, so these cover other days than close-to-close"));
        let asked = self.settings.last.unwrap_or(bars);
        [
            Data.of(&self.flaws),
            OneRow.of(&self.influence),
            Unavailable.of(absent),
            LeftOut.of(partial),
            Setting.when(
                asked > bars,
                format!("--last {asked} asks for more than the {bars} bars there are"),
            ),
            Data.when(self.close_to_close.value() == 0.0, "the close never changes"),
        ]
        .concat()
    }

    fn present(&self) -> Result<Section, Error> {
        Ok(Section::of("Volatility", self.finding(), self)
            .with_tables(self.rolling.as_deref().zip(self.settings.window).map(|rolling| rolling_table(rolling, self.unit())))
            .with_table(self.summary())
            .with_tables(cone_table(&self.cone))
            .with_figures(self.history.as_ref().map(|history| history_figure(history, self.unit())))
            .with_figures(cone_figure(&self.cone, self.unit()))
            .with_convention(self.year)
            .with_note(format!("The errors are those of the long-run level about which volatility moves, and allow for its clusters. What these very {} had is known better: see the last column.", self.unit())))
    }
}

impl Volatilities {
    /// What one bar is called.
    #[doc(hidden)]
    pub fn unit(&self) -> &'static str {
        if self.daily { "days" } else { "bars" }
    }

    fn finding(&self) -> String {
        let (whole, bars) = (self.close_to_close, self.bars);
        let unit = self.unit();
        let [value, low, high] = [whole.value(), whole.low(), whole.high()].map(words::percent);
        let level = format!("95% confidence interval for its long-run level: {low} to {high}");
        let Some(now) = self.now else {
            return format!(
                "Close-to-close volatility is {value} a year, over {bars} {unit} ({level})."
            );
        };
        let rank = self.cone.iter().find(|slice| slice.window() == MONTH).map(|slice| {
            format!(", which exceeds {:.0}% of such spells in this file", 100.0 * slice.rank())
        });
        format!(
            "Over the last {MONTH} {unit} volatility was {} a year{}. Over all {bars} {unit} it was {value} ({level}).",
            words::percent_with_interval(now),
            rank.unwrap_or_default()
        )
    }

    fn summary(&self) -> Table {
        let rows = ESTIMATORS.map(|(estimator, name)| {
            [
                name.into(),
                Cell::percent(self.long_run.get(estimator)),
                self.observations.get(estimator).unwrap_or(0).into(),
                estimator.covers_night().into(),
                Cell::percent(self.of_these_days.get(estimator)),
            ]
        });
        let columns = ["estimator", "volatility", "observations", "covers_night", "of_these_days"];
        Table::new(format!("Annualised volatility over {} {}", self.bars, self.unit()), columns)
            .with_flags(&["covers_night"])
            .with_rows(rows)
    }
}

fn rolling_table((days, window): (&[RollingDay], usize), unit: &str) -> Table {
    let row =
        |day: &RollingDay| [day.date.into()].into_iter().chain(day.volatility.0.map(Cell::percent));
    let columns = ["date"].into_iter().chain(ESTIMATORS.map(|(_, name)| name));
    Table::new(format!("Annualised volatility over a rolling window of {window} {unit}"), columns)
        .with_dates(&["date"])
        .with_rows(days.iter().map(row))
}

fn history_figure(History { window, closes, days }: &History, unit: &str) -> Figure {
    let dates: Vec<_> = days.iter().map(RollingDay::date).collect();
    let mut volatility = Panel::new(Axis::dates(), Axis::log(VOLATILITY))
        .title(format!("Over a rolling {window} {unit}"));
    for (estimator, _) in ESTIMATORS {
        let values = || days.iter().map(|day| day.volatility.get(estimator));
        if values().any(|value| value.is_some()) {
            let line = values().map(|value| value.map_or(f64::NAN, |value| 100.0 * value));
            let line = Series::line(estimator.to_string(), plots::day_numbers(&dates), line);
            volatility = volatility.series(line);
        }
    }
    let [low, high] = volnum::stats::quantiles(closes, [0.0, 1.0]);
    let axis = if high > 6.0 * low { Axis::log("close") } else { Axis::linear("close") };
    let price = Panel::new(Axis::dates(), axis)
        .title("Price")
        .series(Series::line("", plots::day_numbers(&dates), closes.iter().copied()).grey());
    Figure::new("Price and volatility through time").panel(price).panel(volatility)
}

fn cone_table(cone: &[ConeSlice]) -> Option<Table> {
    let row = |slice: &ConeSlice| {
        let values = [slice.now()].into_iter().chain(slice.quantiles()).map(Cell::percent);
        [slice.window().into()].into_iter().chain(values)
    };
    let columns = ["window", "now", "min", "p05", "p25", "median", "p75", "p95", "max"];
    let table = Table::new("Volatility cone, close to close", columns);
    (!cone.is_empty()).then(|| table.with_rows(cone.iter().map(row)))
}

fn cone_figure(cone: &[ConeSlice], unit: &str) -> Option<Figure> {
    let places = || (0..cone.len()).map(|place| place as f64);
    let level = |index: usize| cone.iter().map(move |slice| 100.0 * slice.quantiles()[index]);
    let band = |name: &str, low, high| {
        Series::line(name, places(), level(3)).interval(level(low), level(high)).colour(0)
    };
    let windows = Axis::categories(
        format!("window ({unit})"),
        cone.iter().map(|slice| slice.window().to_string()),
    );
    let panel = Panel::new(windows, Axis::linear(VOLATILITY))
        .series(band("median, 5% to 95%", 1, 5))
        .series(band("median, 25% to 75%", 2, 4).unlisted())
        .series(
            Series::points("now", places(), cone.iter().map(|slice| 100.0 * slice.now())).colour(1),
        );
    let caption = "Close-to-close volatility over every window in the history, and over the latest. The darker band holds the middle half.";
    (cone.len() > 1).then(|| Figure::new("Volatility cone").caption(caption).panel(panel))
}
