use volplot::{Axis, Figure, Panel, Series, significant};

use super::Lags;
use crate::WarningKind::{Coverage, OneRow};
use crate::{Error, Of, Present, Section, Table, Warning, plots};

impl Present for Lags {
    fn warnings(&self) -> Vec<Warning> {
        let clustered = Coverage.when(
            self.selected.of == Some(Of::Returns),
            "the band and the test assume independence, and find memory too easily in returns whose volatility clusters",
        );
        [self.selected.warnings.clone(), OneRow.of(&self.influence), clustered].concat()
    }

    fn present(&self) -> Result<Section, Error> {
        let Self {
            series: name,
            values,
            autocorrelation: correlations,
            ljung_box: test,
            selected: series,
            ..
        } = self;
        let (max_lag, band, (unit, step)) = (self.lags.len(), self.band, series.unit());
        let time = |lag: usize| lag as f64 * step;
        let [first, last, reach] =
            [correlations[0], correlations[max_lag - 1], band].map(|x| significant(x, 2));
        let verdict = match test.p_value() {
            0.05.. => "No memory shows",
            _ if series.of == Some(Of::Returns) => {
                "They are not independent, but clustered volatility alone can cause that"
            }
            _ => "So it has memory",
        };
        let chance = if test.p_value() < 1e-3 {
            "under 0.001".to_owned()
        } else {
            significant(test.p_value(), 2)
        };
        let finding = format!(
            "In {name}, neighbouring values have a correlation of {first}, and values {} {unit} apart {last}; \
             independent ones would mostly stay within ±{reach}. {verdict} (Ljung–Box p-value {chance}).",
            significant(time(max_lag), 3)
        );
        let row = |lag: usize| [lag.into(), values[lag - 1].into(), correlations[lag - 1].into()];
        let table =
            Table::new(format!("The variogram of {name}"), ["lag", "variogram", "autocorrelation"]);
        let lags = plots::drawn_places(max_lag);
        let panel = |label: &str, values: &[f64]| {
            let curve = Series::line(
                label,
                lags.iter().map(|lag| time(*lag)),
                lags.iter().map(|lag| values[lag - 1]),
            );
            Panel::new(Axis::linear(format!("lag ({unit})")), Axis::linear(label))
                .series(curve.unlisted())
        };
        let figure = Figure::new("Variogram")
            .caption(format!(
                "The mean squared difference of {name}, and its autocorrelation, by lag."
            ))
            .panel(panel("variogram", values).horizontal("independent values", self.sill))
            .panel(
                panel("autocorrelation", correlations)
                    .horizontal("95% band of independent values", band)
                    .horizontal("", -band),
            );
        Ok(Section::of("Memory by lag", finding, self)
            .with_used("of", series.of)
            .with_setting("max_lag", max_lag)
            .with_table(table.with_rows((1..=max_lag).map(row)))
            .with_figure(figure))
    }
}
