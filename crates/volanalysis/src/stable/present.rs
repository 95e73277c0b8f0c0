use volplot::{Axis, Figure, Panel, Series};

use super::{LawFunction, LawValues, StableLaw};
use crate::WarningKind::Unavailable;
use crate::{Error, Present, Section, Table, Warning, words};

impl Present for LawValues {
    fn warnings(&self) -> Vec<Warning> {
        let endless = self.values.iter().any(|value| !value.is_finite());
        Unavailable.when(endless, "a value is infinite or too large to hold, and is left blank")
    }

    fn present(&self) -> Result<Section, Error> {
        let (Self { values, points, law, .. }, function) = (self, self.function);
        let StableLaw { alpha, beta, scale, location, parameterization } = self.settings;
        let (name, columns) = match function {
            LawFunction::Pdf => ("density", ["x", "pdf"]),
            LawFunction::Cdf => ("distribution function", ["x", "cdf"]),
            LawFunction::Sf => ("upper tail", ["x", "sf"]),
            LawFunction::Quantile => ("quantile", ["probability", "quantile"]),
        };
        let parameters = format!(
            "α = {alpha}, β = {beta}, scale {scale} and location {location} ({parameterization:?})"
        );
        let finding = format!(
            "With {parameters}, the {name} at {} is {}.",
            words::exact(points[0]),
            words::exact(values[0])
        );
        let rows = points.iter().zip(values).map(|(&point, &value)| [point.into(), value.into()]);

        let [low, high] = if function == LawFunction::Quantile {
            [0.02, 0.98]
        } else {
            [law.quantile(0.02)?, law.quantile(0.98)?]
        };
        let grid = (0..=400).map(|step| low + (high - low) * f64::from(step) / 400.0);
        let panel = Panel::new(Axis::linear(columns[0]), Axis::linear(name)).series(
            Series::curve(name, grid, |x| function.at(law, x).unwrap_or(f64::NAN)).unlisted(),
        );
        let caption = format!("The central 96% of the law with {parameters}.");
        Ok(Section::of("Stable law", finding, self)
            .with_used("function", function)
            .with_table(
                Table::new("Values; CSV and JSON keep every digit", columns).with_rows(rows),
            )
            .with_figure(Figure::new("Stable law").caption(caption).panel(panel)))
    }
}
