use volnum::stats;

use crate::ScalingFit;
use crate::curve::tidy_scales;
use crate::detrend::Profile;
use crate::error::{Error, check_series, require};
use crate::resample::{Resampling, resampling_setters};

/// Fluctuation analysis without detrending (Raberto and others, 1999, equation 9).
///
/// `F(s)` is the standard deviation of the sums of `s` neighbouring values, over all overlapping
/// sums and divided by their number. Its exponent cannot pass 1, reads low as it nears 1, and
/// takes a trend for memory. [`Dfa`](crate::Dfa) has none of these faults.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct FluctuationAnalysis {
    scales: Option<Vec<usize>>,
    resampling: Resampling,
}

impl FluctuationAnalysis {
    /// Sets the lengths of the sums. The default is 20, even in the logarithm, from 1 to the
    /// square root of the length of the series.
    pub fn scales(mut self, scales: impl IntoIterator<Item = usize>) -> Self {
        self.scales = Some(scales.into_iter().collect());
        self
    }

    resampling_setters!();

    /// Measures `F(s)` and its exponent.
    ///
    /// # Errors
    /// If a setting is out of its range; if the series is constant, not finite, or shorter than
    /// twice its largest scale (with the default scales, than 64); or [`Error::NoFluctuation`].
    pub fn fit(&self, values: &[f64]) -> Result<ScalingFit, Error> {
        let scales = match &self.scales {
            Some(scales) => tidy_scales(scales)?,
            None => stats::log_spaced(1, values.len().isqrt().max(8), 20),
        };
        require(scales[0] >= 1, "the smallest scale", 0.0, "at least 1")?;
        let needed =
            if self.scales.is_some() { scales[scales.len() - 1].saturating_mul(2) } else { 64 };
        check_series("fluctuation analysis", needed, values)?;
        let curve = |series: &[f64]| curve(series, &scales);
        ScalingFit::measure(values, &scales, self.resampling, curve, || {
            self.resampling.shuffled(values, curve)
        })
    }
}

fn curve(values: &[f64], scales: &[usize]) -> Vec<f64> {
    let profile = Profile::new(values);
    let walk = profile.values();
    let mut sums = Vec::with_capacity(walk.len());
    let fluctuation = |&scale: &usize| {
        sums.clear();
        sums.push(walk[scale - 1]);
        sums.extend(walk[scale..].iter().zip(walk).map(|(end, start)| end - start));
        profile.above_rounding(stats::variance(&sums) * (1.0 - 1.0 / sums.len() as f64)).sqrt()
    };
    scales.iter().map(fluctuation).collect()
}
