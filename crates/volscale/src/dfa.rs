use volnum::stats;

use crate::ScalingFit;
use crate::curve::tidy_scales;
use crate::detrend::Profile;
use crate::error::{Error, check_series, require};
use crate::resample::{Resampling, resampling_setters};

/// Detrended fluctuation analysis (Peng and others, 1994).
///
/// The series less its mean is summed, and cut into windows of `s` values. `F(s)` is the root mean
/// square of what is left after a polynomial is fitted to each window. A polynomial trend of one
/// degree less in the series itself has no effect.
#[derive(Clone, Debug)]
#[must_use]
pub struct Dfa {
    order: usize,
    scales: Option<Vec<usize>>,
    both_ends: bool,
    pub(crate) resampling: Resampling,
}

impl Default for Dfa {
    fn default() -> Self {
        Self { order: 1, scales: None, both_ends: true, resampling: Resampling::default() }
    }
}

impl Dfa {
    /// Sets the degree of the polynomial (default 1, from 0 to 20).
    pub fn order(mut self, order: usize) -> Self {
        self.order = order;
        self
    }

    /// Sets the lengths of the windows, each at least the order plus 2.
    ///
    /// The default is 20 lengths, even in the logarithm, from `8 (order + 1)` to an eighth of the
    /// series. Shorter windows bias the exponent, and longer ones are too few.
    pub fn scales(mut self, scales: impl IntoIterator<Item = usize>) -> Self {
        self.scales = Some(scales.into_iter().collect());
        self
    }

    /// Sets whether windows are also laid from the end, so that no value is left out (default yes).
    pub fn both_ends(mut self, both_ends: bool) -> Self {
        self.both_ends = both_ends;
        self
    }

    resampling_setters!();

    /// Measures `F(s)` and its exponent.
    ///
    /// # Errors
    /// If a setting is out of its range; if the series is constant, not finite, or shorter than
    /// its largest scale (with the default scales, than `128 (order + 1)`); or
    /// [`Error::NoFluctuation`].
    pub fn fit(&self, values: &[f64]) -> Result<ScalingFit, Error> {
        self.fit_with_null(values, values, |shuffled, scales| self.curve(shuffled, scales))
    }

    /// Measures `filter(values)`, with a null band from values that are shuffled **before** the
    /// filter. A moving mean, say, gives independent noise an exponent well above ½ at scales near
    /// its window, and only this band allows for that.
    ///
    /// # Errors
    /// As [`Dfa::fit`], for the filtered series.
    pub fn fit_filtered(
        &self,
        values: &[f64],
        filter: impl Fn(&[f64]) -> Vec<f64> + Sync,
    ) -> Result<ScalingFit, Error> {
        self.fit_with_null(&filter(values), values, |shuffled, scales| {
            self.curve(&filter(shuffled), scales)
        })
    }

    fn fit_with_null(
        &self,
        values: &[f64],
        source: &[f64],
        null_curve: impl Fn(&[f64], &[usize]) -> Vec<f64> + Sync,
    ) -> Result<ScalingFit, Error> {
        let scales = self.checked_scales(values)?;
        let shuffled =
            || self.resampling.shuffled(source, |shuffled| null_curve(shuffled, &scales));
        ScalingFit::measure(
            values,
            &scales,
            self.resampling,
            |series| self.curve(series, &scales),
            shuffled,
        )
    }

    pub(crate) fn checked_scales(&self, values: &[f64]) -> Result<Vec<usize>, Error> {
        require(self.order <= 20, "order", self.order as f64, "from 0 to 20")?;
        let Some(scales) = &self.scales else {
            let smallest = 8 * (self.order + 1);
            check_series("DFA", 16 * smallest, values)?;
            return Ok(stats::log_spaced(smallest, values.len() / 8, 20));
        };
        let scales = tidy_scales(scales)?;
        require(
            scales[0] >= self.order + 2,
            "the smallest scale",
            scales[0] as f64,
            "at least the order plus 2",
        )?;
        check_series("DFA on these scales", scales[scales.len() - 1], values)?;
        Ok(scales)
    }

    /// `summary` of the windows' variances, at each scale.
    pub(crate) fn per_scale<T>(
        &self,
        values: &[f64],
        scales: &[usize],
        mut summary: impl FnMut(&Profile, &mut Vec<f64>) -> T,
    ) -> Vec<T> {
        let profile = Profile::new(values);
        let mut variances = Vec::new();
        let summarize = |&scale: &usize| {
            profile.window_variances(scale, self.order, self.both_ends, &mut variances);
            summary(&profile, &mut variances)
        };
        scales.iter().map(summarize).collect()
    }

    fn curve(&self, values: &[f64], scales: &[usize]) -> Vec<f64> {
        self.per_scale(values, scales, |profile, variances| {
            profile.above_rounding(stats::mean(variances)).sqrt()
        })
    }
}
