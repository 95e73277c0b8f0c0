use volnum::Estimate;
use volplot::{Axis, Figure, Panel, significant};

use super::PowerSpectrum;
use crate::WarningKind::OneRow;
use crate::{Error, Present, Section, Table, Warning, plots, words};

impl Present for PowerSpectrum {
    fn warnings(&self) -> Vec<Warning> {
        [self.selected.warnings.clone(), OneRow.of(&self.influence)].concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self {
            series: name,
            frequencies,
            estimates,
            slowest: (slow, ratio),
            length: (setting, length),
            ..
        } = self;
        let unit = self.selected.unit().0;
        let finding = format!(
            "In {name}, swings that last {} {unit} have {} times the power of the fastest ones; independent values would give 1.",
            significant(slow.recip(), 3),
            words::with_interval(*ratio)
        );
        let cycles = format!("cycles a {}", unit.trim_end_matches('s'));
        let table =
            Table::new(format!("The spectrum of {name}, by {cycles}"), ["frequency", "power"])
                .with_rows(
                    frequencies
                        .iter()
                        .zip(estimates)
                        .map(|(f, power)| [(*f).into(), (*power).into()]),
                );
        let (x, drawn): (Vec<f64>, Vec<Estimate>) = plots::drawn_places(estimates.len() - 1)
            .into_iter()
            .map(|k| (frequencies[k], estimates[k]))
            .unzip();
        let panel = Panel::new(Axis::log(format!("frequency ({cycles})")), Axis::log("power"))
            .series(plots::band("spectrum, with its 95% confidence band", x, &drawn, 1.0))
            .horizontal("independent values", self.white);
        let caption =
            format!("The one-sided spectral density of {name}. Its integral is the variance.");
        Ok(Section::of("Spectrum", finding, self)
            .with_used("of", self.selected.of)
            .with_used("method", self.method)
            .with_setting(setting, *length)
            .with_table(table)
            .with_figure(Figure::new("Spectrum").caption(caption).panel(panel)))
    }
}
