use volio::Dataset;
use volnum::{Estimate, stats};
use volspec::{Correlogram, Welch};

use super::{Spectrum, SpectrumMethod};
use crate::influence::{Headline, Influence};
use crate::result::{Name, result};
use crate::selection::Selected;
use crate::settings::require_listable;
use crate::{Compute, Error, Of};

result! {
    /// The one-sided power spectrum of a series.
    pub struct PowerSpectrum {
        /// What the series is.
        series: String,
        /// The frequencies, in cycles a trading day, or a step for a raw column.
        frequencies: Vec<f64>,
        /// The spectral density at each.
        power: Vec<f64>,
        /// The lower ends of its 95% intervals.
        low: Vec<f64>,
        /// The upper ends.
        high: Vec<f64>,
        /// The degrees of freedom behind each.
        dof: f64,
        /// The values in a trading day, if they are days or parts of one.
        values_per_day: Option<f64>,
    } and {
        selected: Selected,
        method: SpectrumMethod,
        /// The method's own setting, and its value.
        length: (Name, usize),
        estimates: Vec<Estimate>,
        /// The lowest frequency that is unbiased, and its power over that of the fastest half.
        slowest: (f64, Estimate),
        /// The power of independent values.
        white: f64,
        influence: Option<Influence>,
    }
}

impl Compute<&Dataset> for Spectrum {
    type Output = PowerSpectrum;

    fn compute(&self, data: &Dataset) -> Result<PowerSpectrum, Error> {
        let series = Selected::new(data, self.of, Of::LogVolatility, self.every)?;
        let rate = series.per_day.unwrap_or(1.0);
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
        require_listable(&setting.replace('_', "-"), length.min(series.values.len()))?;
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
        let influence = Headline::number("the ratio of slow to fast power", ratio.value()).check(
            &series.values,
            &series.dates,
            |values| Some(ratio_of(&compute(values).ok()?)),
        );
        Ok(PowerSpectrum {
            series: series.name.clone(),
            frequencies: frequencies.to_vec(),
            power: power.to_vec(),
            low: estimates.iter().map(Estimate::low).collect(),
            high: estimates.iter().map(Estimate::high).collect(),
            dof: spectrum.dof(),
            values_per_day: series.per_day,
            method,
            length: (setting, length),
            estimates,
            slowest: (frequencies[slow], ratio),
            white: 2.0 * stats::variance(&series.values) / rate,
            influence,
            selected: series,
        })
    }
}
