use std::convert::Infallible;
use std::fmt::Write;

use rayon::prelude::*;
use volplot::{Axis, Figure, Panel, Series};

use super::{SimulatedBars, Simulation};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

impl Present for SimulatedBars {
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    fn present(&self) -> Result<Section, Error> {
        self.section()
    }
}

impl SimulatedBars {
    /// The bars as CSV, with prices to nine digits. The last column, `source`, reads `simulated`.
    pub fn to_csv(&self) -> String {
        let mut csv = String::new();
        let Ok(()) = self.write_csv::<Infallible>(|part| {
            csv += part;
            Ok(())
        });
        csv
    }

    /// Hands the same text to `write` part by part, while other cores spell the next parts.
    #[doc(hidden)]
    pub fn write_csv<E: Send>(
        &self,
        mut write: impl FnMut(&str) -> Result<(), E> + Send,
    ) -> Result<(), E> {
        const PART: usize = 512;
        const BATCH: usize = 64 * PART;
        let rows = self.bars.len();
        let mut ready =
            vec![format!("{},open,high,low,close,true_volatility,source\n", self.stamp_heading())];
        for first in (0..rows + BATCH).step_by(BATCH) {
            let starts = (first..rows.min(first + BATCH)).into_par_iter().step_by(PART);
            let parts = starts.map(|start| self.csv_rows(start..rows.min(start + PART)));
            let (written, next) =
                rayon::join(|| ready.iter().try_for_each(|part| write(part)), || parts.collect());
            ready = written.map(|()| next)?;
        }
        Ok(())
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
            return Err(too_many_to_list());
        }
        let mut table = Table::new(
            "Simulated bars",
            [self.stamp_heading(), "open", "high", "low", "close", "true_volatility"],
        );
        for (index, (bar, &volatility)) in self.bars.iter().zip(&self.volatility).enumerate() {
            let prices = [bar.open(), bar.high(), bar.low(), bar.close()].map(Cell::from);
            table.push(
                [self.stamp(index).into()]
                    .into_iter()
                    .chain(prices)
                    .chain([Cell::percent(volatility)]),
            );
        }
        let Simulation { days, bars_per_day, steps_per_bar, periods_per_year, seed, .. } =
            self.settings;
        let finding = format!(
            "{} over {}, whose true volatility is {} a year.",
            words::count(self.bars.len(), "simulated bar"),
            words::count(days, "day"),
            words::percent(root_mean_square(&self.volatility)),
        );
        Ok(Section::of("Simulated prices", finding, self)
            .with_setting("days", days)
            .with_setting("bars_per_day", bars_per_day)
            .with_setting("steps_per_bar", steps_per_bar)
            .with_setting("periods_per_year", periods_per_year)
            .with_setting("seed", seed)
            .with_table(table.with_dates(&["date"]))
            .with_figure(self.figure()))
    }
}

pub(super) fn too_many_to_list() -> Error {
    let most = SimulatedBars::MAX_LISTED;
    Error::InvalidSetting(format!("a table or JSON holds at most {most} bars: write more as CSV"))
}

fn root_mean_square(values: &[f64]) -> f64 {
    (volnum::stats::dot(values, values) / values.len() as f64).sqrt()
}

pub(super) fn nine_digits(price: f64) -> String {
    match price.log10().floor() {
        magnitude @ -6.0..9.0 => format!("{price:.*}", (8.0 - magnitude) as usize),
        _ => format!("{price:.8e}"),
    }
}
