use volnum::{Estimate, special};

use super::forecast::Forecaster;
use super::intervals::simulated_intervals;
use super::process::GarchProcess;
use crate::error::{require_days, require_horizon, require_saved, require_setting, require_spread};
use crate::filter::{Filter, Recursive};
use crate::model::{WARM_UP, checked_forecast};
use crate::saved::Parameters;
use crate::{Error, Fitted, History, Model, Summary, Target};

/// The exponentially weighted mean of squared returns, `hₜ = (1 − λ) r²ₜ₋₁ + λ hₜ₋₁`.
///
/// Nothing is fitted, and there is no long-run level: the forecast is the same for every day ahead.
/// Tomorrow's interval is that of a mean of `(1 + λ) / (1 − λ)` squared normal returns.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Ewma {
    decay: f64,
}

impl Default for Ewma {
    fn default() -> Self {
        Self { decay: 0.94 }
    }
}

impl Ewma {
    /// Sets λ, between 0 and 1 (default 0.94, as in RiskMetrics).
    pub fn decay(mut self, decay: f64) -> Self {
        self.decay = decay;
        self
    }
}

impl Model for Ewma {
    fn name(&self) -> String {
        "ewma".to_owned()
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        require_horizon(horizon)?;
        require_setting(
            self.decay > 0.0 && self.decay < 1.0,
            "decay",
            self.decay,
            "between 0 and 1",
        )?;
        let returns = history.need_returns("EWMA")?;
        require_days("EWMA", WARM_UP, returns.len())?;
        // The tiny ω keeps the variance above zero through a long halt.
        let omega = 1e-16 * require_spread("EWMA", returns)?.powi(2);
        let process = GarchProcess::new(omega, 1.0 - self.decay, self.decay);
        Ok(Box::new(EwmaFit { process, log_likelihood: Some(process.log_likelihood(returns)?) }))
    }
}

struct EwmaFit {
    process: GarchProcess,
    log_likelihood: Option<f64>,
}

pub(crate) fn restore(decay: f64, omega: f64) -> Result<Box<dyn Fitted>, Error> {
    require_saved(decay > 0.0 && decay < 1.0 && omega >= 0.0, "EWMA's decay is out of range")?;
    let process = GarchProcess::new(omega, 1.0 - decay, decay);
    Ok(Box::new(EwmaFit { process, log_likelihood: None }))
}

impl Recursive for EwmaFit {
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error> {
        history.need_returns("EWMA")?;
        Forecaster::new(self.process, 1).filter(history, horizon)
    }

    fn parameters(&self, _: History<'_>) -> Parameters {
        Parameters::Ewma { decay: self.process.beta, omega: self.process.omega }
    }

    fn warm_up(&self) -> usize {
        0
    }

    fn memory(&self) -> usize {
        Forecaster::new(self.process, 1).memory()
    }
}

impl Fitted for EwmaFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        require_horizon(horizon)?;
        Ok(self.process.forecast(history.need_returns("EWMA")?, 1)?.repeat(horizon))
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(self)
    }

    fn target(&self) -> Target {
        Target::Returns
    }

    fn summary(&self) -> Summary {
        let summary =
            Summary::default().with_parameter("decay", Estimate::exact(self.process.beta));
        Summary { log_likelihood: self.log_likelihood, persistence: Some(1.0), ..summary }
    }

    fn intervals(
        &self,
        history: History<'_>,
        horizon: usize,
        seed: u64,
    ) -> Result<Vec<Estimate>, Error> {
        let expected = checked_forecast(self, history, horizon)?;
        let dof = (1.0 + self.process.beta) / (1.0 - self.process.beta);
        let start = |rank: u32| {
            let share = special::chi_square_quantile((f64::from(rank) + 0.5) / 200.0, dof) / dof;
            (self.process, expected[0] / share)
        };
        let starts: Vec<_> = (0..200).map(start).collect();
        simulated_intervals(self.process, &starts, history.need_returns("EWMA")?, &expected, seed)
    }
}
