//! How fluctuations grow with the time scale: the settings.

mod measure;

use serde::{Deserialize, Serialize};
use volcore::Interval;

pub(super) use measure::flat_warning;

use super::Of;

/// A way to measure a scaling exponent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ScalingMethod {
    /// Detrended fluctuation analysis: [`volscale::Dfa`].
    #[default]
    Dfa,
    /// Fluctuation analysis without detrending: [`volscale::FluctuationAnalysis`].
    Fa,
    /// Multifractal DFA: [`volscale::MultifractalDfa`]. The main exponent is `h(2)`.
    Mfdfa,
    /// The roughness of log volatility: [`volscale::Roughness`].
    Roughness,
    /// Long memory from the low frequencies: [`volscale::LocalWhittle`].
    Whittle,
}

/// A scaling exponent, with its interval and the band that shuffled series give.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[must_use]
pub struct Scaling {
    method: ScalingMethod,
    of: Option<Of>,
    every: Option<Interval>,
    order: usize,
    scales: Option<Vec<usize>>,
    moments: Option<Vec<f64>>,
    forward_only: bool,
    resamples: usize,
    seed: u64,
}

impl Default for Scaling {
    fn default() -> Self {
        Self {
            method: ScalingMethod::Dfa,
            of: None,
            every: None,
            order: 1,
            scales: None,
            moments: None,
            forward_only: false,
            resamples: 200,
            seed: 0,
        }
    }
}

impl Scaling {
    /// Sets the method (default DFA).
    pub fn method(mut self, method: ScalingMethod) -> Self {
        self.method = method;
        self
    }

    /// Sets the series (default: volatility, or its logarithm for roughness).
    pub fn of(mut self, of: impl Into<Option<Of>>) -> Self {
        self.of = of.into();
        self
    }

    /// Sets the spacing of the series, on intraday prices.
    pub fn every(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.every = interval.into();
        self
    }

    /// Sets the degree of the trend that DFA removes (default 1).
    pub fn order(mut self, order: usize) -> Self {
        self.order = order;
        self
    }

    /// Sets the scales, in steps of the series. Local Whittle fits the cycles that are no shorter
    /// than the smallest.
    pub fn scales(mut self, scales: impl Into<Option<Vec<usize>>>) -> Self {
        self.scales = scales.into();
        self
    }

    /// Sets the moments of multifractal DFA (default −4 to 4). The second is always among them.
    pub fn moments(mut self, moments: impl Into<Option<Vec<f64>>>) -> Self {
        self.moments = moments.into();
        self
    }

    /// Lays DFA's windows from the start only, not from both ends.
    pub fn forward_only(mut self, forward_only: bool) -> Self {
        self.forward_only = forward_only;
        self
    }

    /// Sets the number of series behind the interval and the null band (default 200; 0 for neither).
    pub fn resamples(mut self, resamples: usize) -> Self {
        self.resamples = resamples;
        self
    }

    /// Sets the seed of the resamples.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }
}
