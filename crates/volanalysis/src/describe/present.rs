use volnum::special;
use volplot::{Axis, Figure, Panel, Series};

use super::{Description, MomentEstimates};
use crate::WarningKind::{Coverage, Data, OneRow};
use crate::{Error, Present, Section, Table, Warning, plots, words};

impl Present for Description {
    fn warnings(&self) -> Vec<Warning> {
        let kurtosis = self.estimates.excess_kurtosis;
        let heavy = Coverage.when(
            kurtosis.low() > 0.0 && kurtosis.value() > 1.0,
            "with tails this heavy, the intervals of skewness and kurtosis are too narrow, and the true kurtosis may be far higher or infinite",
        );
        [Data.of(&self.flaws), OneRow.of(&self.influence), heavy].concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let MomentEstimates { mean, std_dev, skewness, excess_kurtosis: kurtosis } = self.estimates;
        let name = &self.series;
        let tails = if kurtosis.low() > 0.0 { "heavier than" } else { "not clearly heavier than" };
        let finding = format!(
            "The {} {name} have a standard deviation of {}. Their tails are {tails} the normal law's: the excess kurtosis is {}.",
            self.observations,
            words::with_interval(std_dev),
            words::with_interval(kurtosis),
        );
        let table =
            Table::new(format!("Statistics of {name}, not annualised"), ["statistic", "value"])
                .with_rows([
                    ["mean".into(), mean.into()],
                    ["std_dev".into(), std_dev.into()],
                    ["skewness".into(), skewness.into()],
                    ["excess_kurtosis".into(), kurtosis.into()],
                    ["min".into(), self.min.into()],
                    ["max".into(), self.max.into()],
                    ["observations".into(), self.observations.into()],
                    ["zero_returns".into(), self.zero_returns.into()],
                ]);
        let history = (!self.timeline.is_empty()).then(|| {
            let returns = self.returns.iter().map(|r| 100.0 * r);
            Panel::new(Axis::dates(), Axis::linear("log return (%)"))
                .title("Through time")
                .series(Series::line("", plots::day_numbers(&self.timeline), returns))
        });
        let figure = Figure::new("Returns")
            .caption(format!("The {name}, against the normal law of the same mean and variance."))
            .all_panels(history)
            .panel(density(self)?);
        Ok(Section::of("Returns", finding, self)
            .with_used("every", self.every)
            .with_table(table)
            .with_figure(figure)
            .with_note("Errors come from a block bootstrap."))
    }
}

fn density(Description { returns, mean, std_dev, .. }: &Description) -> Result<Panel, Error> {
    let standard: Vec<f64> = returns.iter().map(|r| (r - mean) / std_dev).collect();
    let histogram =
        voldist::Histogram::new(&standard, ((returns.len() as f64).sqrt() as usize).clamp(3, 80))?;
    let filled =
        || histogram.centres().into_iter().zip(histogram.densities()).filter(|bin| bin.1 > 0.0);
    let floor = filled().map(|bin| bin.1).fold(1.0, f64::min) / 3.0;
    let normal =
        (-120..=120).map(|i| f64::from(i) / 20.0).filter(|x| special::normal_pdf(*x) > floor);
    Ok(Panel::new(Axis::linear("standard deviations from the mean"), Axis::log("density"))
        .title("Distribution")
        .series(Series::points("observed", filled().map(|bin| bin.0), filled().map(|bin| bin.1)))
        .series(Series::curve("normal law", normal, special::normal_pdf)))
}
