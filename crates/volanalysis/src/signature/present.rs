use volplot::{Axis, Figure, Panel};

use super::{SignaturePlot, SignaturePoint};
use crate::WarningKind::{Data, OneRow};
use crate::{Cell, Error, Present, Section, Table, Warning, plots, words};

impl Present for SignaturePlot {
    fn warnings(&self) -> Vec<Warning> {
        [Data.of(&self.flaws), OneRow.of(&self.influence)].concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let (points, kernel) = (&self.intervals, self.kernel);
        let plain: Vec<_> = points.iter().map(SignaturePoint::volatility).collect();
        let (finest, gap) = (points[0].every, plain[0].minus(&kernel));
        let verdict = match (gap.low() > 0.0, gap.high() < 0.0) {
            (true, _) => "so noise inflates the finest returns",
            (_, true) => "so the finest returns miss part of the move, as stale prices do",
            _ => "so noise does no clear harm",
        };
        let finding = format!(
            "Sampled every {finest}, volatility reads {}. The noise-robust kernel gives {}, {verdict}.",
            words::percent_with_interval(plain[0]),
            words::percent_with_interval(kernel)
        );
        let row = |point: &SignaturePoint| {
            [point.every.to_string().into(), Cell::percent(point.volatility)]
        };
        let title = "Annualised volatility within the session, by sampling interval";
        let minutes = points.iter().map(|point| point.every.minutes());
        let panel =
            Panel::new(Axis::log("sampling interval (minutes)"), Axis::linear(plots::VOLATILITY))
                .series(plots::error_bars("plain sum", minutes, &plain, 100.0))
                .horizontal("realized kernel", 100.0 * kernel.value());
        let caption = "The root of the mean daily variance, with 95% confidence intervals.";
        Ok(Section::of("Noise", finding, self)
            .with_convention(self.year)
            .with_table(
                Table::new(title, ["every", "volatility"]).with_rows(points.iter().map(row)),
            )
            .with_figure(Figure::new("Signature plot").caption(caption).panel(panel)))
    }
}
