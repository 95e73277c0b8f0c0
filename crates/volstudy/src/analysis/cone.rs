//! The volatility cone: today's volatility against its own history, window by window.

use serde_json::{Value, json};
use volcore::{DailySeries, DailyVolatility, Volatility};
use volnum::stats;
use volplot::{Axis, Figure, Panel, Series};

use crate::{Cell, Table};

const WINDOWS: [usize; 6] = [5, 10, 21, 63, 126, 252];
const LEVELS: [f64; 7] = [0.0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0];
const NAMES: [&str; 7] = ["min", "p05", "p25", "median", "p75", "p95", "max"];

struct Slice {
    window: usize,
    quantiles: [f64; 7],
    now: f64,
    /// The share of the windows that lie below today's.
    rank: f64,
}

pub(super) struct Cone(Vec<Slice>);

impl Cone {
    /// Takes each window that fits into the series twice.
    pub(super) fn new(settings: DailyVolatility, series: &DailySeries) -> Self {
        let slice = |window: usize| {
            let values: Vec<f64> = settings
                .rolling(series, window)
                .ok()?
                .into_iter()
                .flatten()
                .map(Volatility::annualised)
                .collect();
            let now = *values.last()?;
            let rank =
                values.iter().filter(|value| **value < now).count() as f64 / values.len() as f64;
            Some(Slice { window, quantiles: stats::quantiles(&values, LEVELS), now, rank })
        };
        Self(
            WINDOWS
                .into_iter()
                .filter(|window| 2 * window <= series.len())
                .filter_map(slice)
                .collect(),
        )
    }

    pub(super) fn rank(&self, window: usize) -> Option<f64> {
        self.0.iter().find(|slice| slice.window == window).map(|slice| slice.rank)
    }

    pub(super) fn to_json(&self) -> Value {
        let object = |slice: &Slice| {
            let mut object = json!({"window": slice.window, "now": slice.now, "rank": slice.rank});
            NAMES.iter().zip(slice.quantiles).for_each(|(name, value)| object[name] = value.into());
            object
        };
        self.0.iter().map(object).collect()
    }

    pub(super) fn table(&self) -> Option<Table> {
        let row = |slice: &Slice| {
            let values = std::iter::once(slice.now).chain(slice.quantiles).map(Cell::percent);
            std::iter::once(slice.window.into()).chain(values)
        };
        let table = Table::new(
            "Volatility cone, close to close",
            ["window", "now"].into_iter().chain(NAMES),
        );
        (!self.0.is_empty()).then(|| table.with_rows(self.0.iter().map(row)))
    }

    pub(super) fn figure(&self) -> Option<Figure> {
        let places = || (0..self.0.len()).map(|place| place as f64);
        let level = |index: usize| self.0.iter().map(move |slice| 100.0 * slice.quantiles[index]);
        let windows =
            Axis::categories("window (bars)", self.0.iter().map(|slice| slice.window.to_string()));
        let panel = Panel::new(windows, Axis::linear("volatility (% a year)"))
            .series(
                Series::line("median, 5% to 95%", places(), level(3))
                    .interval(level(1), level(5))
                    .colour(0),
            )
            .series(
                Series::line("median, 25% to 75%", places(), level(3))
                    .interval(level(2), level(4))
                    .colour(0)
                    .unlisted(),
            )
            .series(
                Series::points("now", places(), self.0.iter().map(|slice| 100.0 * slice.now))
                    .colour(1),
            );
        let caption = "Close-to-close volatility over every window in the history, and over the latest. The darker band holds the middle half.";
        (self.0.len() > 1).then(|| Figure::new("Volatility cone").caption(caption).panel(panel))
    }
}
