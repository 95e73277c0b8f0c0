//! How far apart two values are, by the time between them.

use serde::{Deserialize, Serialize};
use serde_json::json;
use volcore::Interval;
use volio::Dataset;
use volnum::{Estimate, Z_95, stats};
use volplot::{Axis, Figure, Panel, Series, significant};

use super::influence::Headline;
use super::selection::Selected;
use super::{Analysis, Of};
use crate::{Error, Section, Table};

/// The variogram and autocorrelation of a series, with Ljung and Box's test.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Variogram {
    of: Option<Of>,
    every: Option<Interval>,
    max_lag: Option<usize>,
}

impl Variogram {
    /// Sets the series (default: log volatility).
    pub fn of(mut self, of: impl Into<Option<Of>>) -> Self {
        self.of = of.into();
        self
    }

    /// Sets the spacing of the values on intraday prices.
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Sets the longest lag, in values (default 100, or ten days if that is more, and at most a
    /// quarter of the series).
    pub fn max_lag(mut self, lag: impl Into<Option<usize>>) -> Self {
        self.max_lag = lag.into();
        self
    }
}

/// Places from 1 to `last` that are enough to draw a curve: all of the first, then fewer.
pub(super) fn drawn_places(last: usize) -> Vec<usize> {
    if last <= 1500 { (1..=last).collect() } else { stats::log_spaced(1, last, 1500) }
}

impl Analysis for Variogram {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let series = Selected::new(data, self.of, Of::LogVolatility, self.every)?;
        let (count, name) = (series.values.len(), &series.name);
        let usual = (10 * series.per_day.unwrap_or(1.0) as usize).clamp(100, super::MOST_LISTED);
        let max_lag = self.max_lag.unwrap_or(usual.min(count / 4).max(4));
        super::require_listable("max-lag", max_lag.min(count))?;
        let values = volspec::variogram(&series.values, max_lag)?;
        let correlations = volspec::autocorrelation(&series.values, max_lag)?;
        let tested = max_lag.min(20);
        let test = volspec::ljung_box(&series.values, tested)?;

        let (unit, step) = series.unit();
        let time = |lag: usize| lag as f64 * step;
        let band = Z_95 / (count as f64).sqrt();
        let [first, last, reach] =
            [correlations[1], correlations[max_lag], band].map(|x| significant(x, 2));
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
        let result = json!({
            "series": name,
            "lags": (1..=max_lag).collect::<Vec<_>>(),
            "values": values[1..],
            "autocorrelation": correlations[1..],
            "ljung_box": {"lags": tested, "statistic": test.statistic(), "p_value": test.p_value()},
            "observations": count,
            "values_per_day": series.per_day,
        });
        let table =
            Table::new(format!("The variogram of {name}"), ["lag", "variogram", "autocorrelation"])
                .with_rows(
                    (1..=max_lag)
                        .map(|lag| [lag.into(), values[lag].into(), correlations[lag].into()]),
                );

        let lags = drawn_places(max_lag);
        let panel = |label: &str, values: &[f64]| {
            let curve = Series::line(
                label,
                lags.iter().map(|lag| time(*lag)),
                lags.iter().map(|lag| values[*lag]),
            );
            Panel::new(Axis::linear(format!("lag ({unit})")), Axis::linear(label))
                .series(curve.unlisted())
        };
        let sill = 2.0 * stats::variance(&series.values);
        let figure = Figure::new("Variogram")
            .caption(format!(
                "The mean squared difference of {name}, and its autocorrelation, by lag."
            ))
            .panel(panel("variogram", &values).horizontal("independent values", sill))
            .panel(
                panel("autocorrelation", &correlations)
                    .horizontal("95% band of independent values", band)
                    .horizontal("", -band),
            );
        let neighbours = Headline::exponent("the correlation of neighbours", correlations[1]);
        let hangs = neighbours.check(&series.values, &series.dates, |values| {
            Some(Estimate::new(volspec::autocorrelation(values, 1).ok()?[1], band / Z_95))
        });
        let clustered = (series.of == Some(Of::Returns))
            .then_some("the band and the test assume independence, and find memory too easily in returns whose volatility clusters");
        Ok(Section::new("Memory by lag", finding, result)
            .with_setting("of", json!(series.of))
            .with_setting("max_lag", max_lag)
            .with_table(table)
            .with_figure(figure)
            .with_warnings(series.warnings)
            .with_warnings(hangs)
            .with_warnings(clustered))
    }
}
