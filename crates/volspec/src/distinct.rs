//! Whether one time scale stands out from a continuum.

use volnum::{Estimate, replicate, stats};

use crate::bands::{Bands, Mixture};
use crate::error::{require_count, require_setting};
use crate::{Error, TimeScales};

const SIMULATIONS: usize = 199;
/// The continuum reaches at least this many times the scale in question, or it could be that scale.
const REACH: f64 = 10.0;

/// The answer of [`TimeScales::distinct_scale`].
#[derive(Clone, Copy, Debug)]
pub struct DistinctScale {
    variance: Estimate,
    p_value: f64,
    look_alikes: f64,
    converged: bool,
}

impl TimeScales {
    /// Asks whether volatility has a distinct time scale near `days`, or whether a continuum of
    /// scales would look the same.
    ///
    /// It fits a power law that reaches to at least ten times `days`, and then adds a factor at
    /// `days`. The same is done to 199 periodograms simulated from that power law alone.
    ///
    /// # Errors
    /// If `days` is shorter than a block, or the sample is under twenty times as long.
    pub fn distinct_scale(&self, days: f64, seed: u64) -> Result<DistinctScale, Error> {
        let per_day = self.blocks_per_day() as f64;
        let valid = (1.0..f64::INFINITY).contains(&(days * per_day));
        require_setting(valid, "the time scale to test", days, "at least one block of the day")?;
        let (scale, length) = ((days * per_day).ln(), self.bands.scales()[1].exp() / per_day);
        let needed = (2.0 * REACH * days).ceil() as usize;
        require_count(
            "the test of a distinct time scale",
            "days",
            needed,
            length.round() as usize,
        )?;

        let shortest = scale + REACH.ln();
        let continuum = self.bands.for_power_law(shortest, None);
        let alone = continuum.power_law();
        let (expected, start) = (continuum.model(&alone), [&alone.logs[..], &[0.0]].concat());
        let with_factor = self.bands.for_power_law(shortest, Some(scale));
        let best = with_factor.fit_from(&start, None);

        let three =
            |bands: &Bands| (0..3).fold(bands.noise_alone(), |fit, _| bands.add_factor(&fit));
        let mut smooth = self.bands.clone();
        smooth.power.clone_from(&expected);
        let typical = three(&smooth);
        let is_near = |fit: Mixture| {
            fit.factors().iter().any(|[_, found]| (found.ln() - scale).abs() <= 2.0_f64.ln())
        };
        let runs = replicate(seed, SIMULATIONS, |_, stream| {
            let sample = self.bands.simulated(&expected, stream);
            let extra = sample.for_power_law(shortest, Some(scale)).fit_from(&start, None).logs[4];
            (extra, f64::from(is_near(sample.fit_from(&typical.logs, None))))
        });
        let (extras, near): (Vec<f64>, Vec<f64>) = runs.into_iter().unzip();
        let larger = extras.iter().filter(|extra| **extra >= best.logs[4]).count();
        Ok(DistinctScale {
            variance: with_factor.profile(&best, 4).scaled(self.bands.level()),
            p_value: (1 + larger) as f64 / (1 + SIMULATIONS) as f64,
            look_alikes: stats::mean(&near),
            converged: alone.converged && best.converged,
        })
    }
}

impl DistinctScale {
    /// The variance `ν²` of log volatility at that scale, beyond the continuum's. It is negative where
    /// the spectrum lies below the power law.
    pub fn variance(&self) -> Estimate {
        self.variance
    }

    /// The chance that a continuum alone shows as much.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// The share of the simulated continua in which a fit of three factors puts one within a factor
    /// of two of that scale, though there is none.
    pub fn look_alikes(&self) -> f64 {
        self.look_alikes
    }

    /// Whether both fits to the data converged.
    pub fn converged(&self) -> bool {
        self.converged
    }
}
