//! Which frequencies hold a series' variance.

use serde::{Deserialize, Serialize};
use serde_json::json;
use volcore::Interval;
use volio::Dataset;
use volnum::{Estimate, stats};
use volplot::{Axis, Figure, Panel, significant};
use volspec::{Correlogram, Welch};

use super::influence::Headline;
use super::selection::Selected;
use super::variogram::drawn_places;
use super::{Analysis, Of};
use crate::{Error, Section, Table, plots, words};

/// A way to estimate a spectrum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SpectrumMethod {
    /// The mean periodogram of half-overlapping, Hann-windowed segments.
    Welch,
    /// The transform of the tapered autocovariance (Blackman and Tukey).
    Correlogram,
}

/// The one-sided power spectrum of a series, in cycles a trading day, or a step for a raw column.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Spectrum {
    of: Option<Of>,
    every: Option<Interval>,
    method: Option<SpectrumMethod>,
    segment: Option<usize>,
    max_lag: Option<usize>,
}

impl Spectrum {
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

    /// Sets the method (default Welch's, or the correlogram if a longest lag is set).
    pub fn method(mut self, method: impl Into<Option<SpectrumMethod>>) -> Self {
        self.method = method.into();
        self
    }

    /// Sets the values in one of Welch's segments (default about an eighth of the series, and at
    /// most 4096).
    pub fn segment(mut self, values: impl Into<Option<usize>>) -> Self {
        self.segment = values.into();
        self
    }

    /// Sets the correlogram's longest lag, in values (default as for a segment).
    pub fn max_lag(mut self, lag: impl Into<Option<usize>>) -> Self {
        self.max_lag = lag.into();
        self
    }
}

impl Analysis for Spectrum {
    fn analyse(&self, data: &Dataset) -> Result<Section, Error> {
        let series = Selected::new(data, self.of, Of::LogVolatility, self.every)?;
        let (name, rate) = (&series.name, series.per_day.unwrap_or(1.0));
        let usual = (series.values.len() / 8).next_power_of_two().clamp(16, 4096);
        let (method, setting, length) = match (self.method, self.segment, self.max_lag) {
            (None | Some(SpectrumMethod::Welch), segment, None) => {
                (SpectrumMethod::Welch, "segment", segment.unwrap_or(usual))
            }
            (None | Some(SpectrumMethod::Correlogram), None, max_lag) => {
                (SpectrumMethod::Correlogram, "max_lag", max_lag.unwrap_or(usual))
            }
            _ => {
                let clash = "--segment belongs to Welch's method and --max-lag to the correlogram: give one method's";
                return Err(Error::InvalidSetting(clash.to_owned()));
            }
        };
        super::require_listable(&setting.replace('_', "-"), length.min(series.values.len()))?;
        let compute = |values: &[f64]| match method {
            SpectrumMethod::Welch => Welch::new(length).sample_rate(rate).compute(values),
            SpectrumMethod::Correlogram => {
                Correlogram::new(length).sample_rate(rate).compute(values)
            }
        };
        let spectrum = compute(&series.values)?;
        let (frequencies, power, estimates) =
            (spectrum.frequencies(), spectrum.power(), spectrum.estimates());

        // Taking out the mean lowers the first two frequencies.
        let slow = 2.min(power.len() - 1);
        let ratio_of = |spectrum: &volspec::Spectrum| {
            spectrum.estimates()[slow]
                .scaled(stats::mean(&spectrum.power()[power.len() / 2..]).recip())
        };
        let ratio = ratio_of(&spectrum);
        let hangs = Headline::number("the ratio of slow to fast power", ratio.value()).check(
            &series.values,
            &series.dates,
            |values| Some(ratio_of(&compute(values).ok()?)),
        );
        let unit = series.unit().0;
        let finding = format!(
            "In {name}, swings that last {} {unit} have {} times the power of the fastest ones; independent values would give 1.",
            significant(frequencies[slow].recip(), 3),
            words::with_interval(ratio)
        );
        let result = json!({
            "series": name,
            "frequencies": frequencies,
            "power": power,
            "low": estimates.iter().map(Estimate::low).collect::<Vec<_>>(),
            "high": estimates.iter().map(Estimate::high).collect::<Vec<_>>(),
            "dof": spectrum.dof(),
            "values_per_day": series.per_day,
        });
        let cycles = format!("cycles a {}", unit.trim_end_matches('s'));
        let table =
            Table::new(format!("The spectrum of {name}, by {cycles}"), ["frequency", "power"])
                .with_rows(
                    frequencies
                        .iter()
                        .zip(&estimates)
                        .map(|(f, power)| [(*f).into(), (*power).into()]),
                );
        let (x, drawn): (Vec<f64>, Vec<Estimate>) = drawn_places(power.len() - 1)
            .into_iter()
            .map(|k| (frequencies[k], estimates[k]))
            .unzip();
        let panel = Panel::new(Axis::log(format!("frequency ({cycles})")), Axis::log("power"))
            .series(plots::band("spectrum, with its 95% confidence band", x, &drawn, 1.0))
            .horizontal("independent values", 2.0 * stats::variance(&series.values) / rate);
        let caption =
            format!("The one-sided spectral density of {name}. Its integral is the variance.");
        Ok(Section::new("Spectrum", finding, result)
            .with_setting("of", json!(series.of))
            .with_setting("method", json!(method))
            .with_setting(setting, length)
            .with_table(table)
            .with_figure(Figure::new("Spectrum").caption(caption).panel(panel))
            .with_warnings(series.warnings)
            .with_warnings(hangs))
    }
}
