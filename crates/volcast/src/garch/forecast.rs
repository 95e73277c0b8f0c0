//! Forecasting with a fitted GARCH process.

use std::sync::Arc;

use ndarray::{Array1, Array2};
use rand::RngExt;
use rand_distr::StandardNormal;
use volnum::{Estimate, linalg};

use super::fit::Garch;
use super::intervals::simulated_intervals;
use super::process::{GarchProcess, State};
use super::scores::{Form, Point};
use crate::error::{require_days, require_horizon, require_saved};
use crate::filter::{Day, Filter, Recursive, filtered};
use crate::model::{MEMORY, checked_forecast};
use crate::saved::{GarchForm, GarchParameters, Parameters};
use crate::{Error, Fitted, History, Target};

#[derive(Clone, Debug)]
pub(super) struct Forecaster {
    pub(super) process: GarchProcess,
    /// Kept, since a backtest forecasts from many origins with the same parameters.
    effects: Arc<[f64]>,
    /// What the returns were divided by for the search.
    scale: f64,
    /// That of the search's parameters.
    covariance: Option<Array2<f64>>,
}

#[derive(Clone)]
struct GarchFilter {
    state: State,
    effects: Arc<[f64]>,
}

impl Filter for GarchFilter {
    fn observe(&mut self, day: Day) {
        self.state.observe(day.log_return);
    }

    fn forecast(&self, horizon: usize) -> Vec<f64> {
        self.state.process.expected_path(self.state.variance(), &self.effects[..horizon - 1])
    }

    fn fork(&self) -> Box<dyn Filter> {
        Box::new(self.clone())
    }
}

impl Forecaster {
    pub(super) fn new(process: GarchProcess, horizon: usize) -> Self {
        let effects = process.shock_effects(horizon).into();
        Self { process, effects, scale: 1.0, covariance: None }
    }

    pub(super) fn with_errors(self, scale: f64, covariance: Option<Array2<f64>>) -> Self {
        Self { scale, covariance, ..self }
    }

    /// Processes drawn from the parameters' sampling law, within their bounds.
    fn plausible_processes(&self, seed: u64) -> Vec<GarchProcess> {
        let point = self.process.point(self.scale);
        let bounds = Garch::of(self.process).bounds(point[0]);
        let ridge = Array2::<f64>::eye(6) * 1e-30;
        let root =
            self.covariance.as_ref().and_then(|matrix| linalg::cholesky(&(matrix + ridge)).ok());
        let Some(root) = root else { return vec![self.process] };
        volnum::replicate(volnum::derive_seed(seed, "parameters"), 400, |_, stream| {
            let shift =
                root.dot(&Array1::from_shape_fn(6, |_| stream.sample::<f64, _>(StandardNormal)));
            let drawn: Point =
                std::array::from_fn(|i| (point[i] + shift[i]).max(bounds[i][0]).min(bounds[i][1]));
            self.process.moved_to(&drawn, self.scale)
        })
    }
}

impl Fitted for Forecaster {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        Ok(filtered(self, history, horizon)?.forecast(horizon))
    }

    fn target(&self) -> Target {
        Target::Returns
    }

    fn intervals(
        &self,
        history: History<'_>,
        horizon: usize,
        seed: u64,
    ) -> Result<Vec<Estimate>, Error> {
        let expected = checked_forecast(self, history, horizon)?;
        let returns = history.need_returns("GARCH")?;
        let recent = &returns[returns.len().saturating_sub(MEMORY)..];
        let start = |process: GarchProcess| (process, process.filter(recent, |_| {}));
        let starts: Vec<_> = self.plausible_processes(seed).into_iter().map(start).collect();
        simulated_intervals(self.process, &starts, returns, &expected, seed)
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(self)
    }
}

impl Recursive for Forecaster {
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error> {
        let returns = history.need_returns("GARCH")?;
        require_horizon(horizon)?;
        require_days("GARCH's variance", 2, returns.len())?;
        let effects = match horizon - 1 <= self.effects.len() {
            true => self.effects.clone(),
            false => self.process.shock_effects(horizon).into(),
        };
        Ok(Box::new(GarchFilter { state: self.process.start(returns), effects }))
    }

    fn parameters(&self, _: History<'_>) -> Parameters {
        let GarchProcess { form, mu, omega, alpha, gamma, beta, dof, sample_start } = self.process;
        let form = match form {
            Form::Plain => GarchForm::Garch,
            Form::Gjr => GarchForm::Gjr,
            Form::Exponential => GarchForm::Egarch,
        };
        let rows = |matrix: &Array2<f64>| {
            Box::new(std::array::from_fn(|i| std::array::from_fn(|j| matrix[[i, j]])))
        };
        let finite = |matrix: &&Array2<f64>| matrix.iter().all(|entry| entry.is_finite());
        Parameters::Garch(GarchParameters {
            form,
            mu,
            omega,
            alpha,
            gamma,
            beta,
            dof,
            sample_start,
            scale: self.scale,
            covariance: self.covariance.as_ref().filter(finite).map(rows),
        })
    }

    fn warm_up(&self) -> usize {
        0
    }

    /// The start fades as βⁿ, and is forgotten when that is under 10⁻¹⁶.
    fn memory(&self) -> usize {
        match self.process.beta {
            ..0.95 => MEMORY,
            beta @ ..1.0 => MEMORY.max((1e-16_f64.ln() / beta.ln()) as usize),
            _ => usize::MAX,
        }
    }

    fn mean(&self) -> f64 {
        self.process.mu
    }
}

pub(crate) fn restore(saved: &GarchParameters, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
    let GarchParameters { mu, omega, alpha, gamma, beta, dof, sample_start, scale, .. } = *saved;
    let form = match saved.form {
        GarchForm::Garch => Form::Plain,
        GarchForm::Gjr => Form::Gjr,
        GarchForm::Egarch => Form::Exponential,
    };
    let process = GarchProcess { form, mu, omega, alpha, gamma, beta, dof, sample_start };
    process.check()?;
    require_saved(scale > 0.0, "GARCH's scale is not above zero")?;
    let covariance = saved.covariance.as_ref().map(|rows| ndarray::arr2(&rows[..]));
    Ok(Box::new(Forecaster::new(process, horizon).with_errors(scale, covariance)))
}
