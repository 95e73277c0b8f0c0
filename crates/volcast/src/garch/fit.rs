//! Fitting a GARCH process to returns, and forecasting with the fit.

use std::sync::OnceLock;

use ndarray::Array2;
use volnum::likelihood::{Maximum, Search};
use volnum::{Estimate, stats};

use super::forecast::Forecaster;
use super::process::GarchProcess;
use super::scores::{Form, Recursion};
use crate::error::{require_days, require_horizon};
use crate::filter::{Filter, Recursive};
use crate::history::check_returns;
use crate::likelihood::{DailyLikelihood, names_at_bound};
use crate::saved::Parameters;
use crate::{Error, Fitted, History, Model, Summary, Target};

/// Fits a [`GarchProcess`] with a constant mean by maximum likelihood.
///
/// The returns may be in any unit. Stationarity is reported, not imposed. The standard errors are
/// Bollerslev and Wooldridge's (1992) sandwich, which holds when the shocks' law is wrong.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Garch {
    form: Form,
    student: bool,
    sample_start: bool,
}

impl Default for Garch {
    /// GARCH(1,1) with normal shocks.
    fn default() -> Self {
        Self { form: Form::Plain, student: false, sample_start: false }
    }
}

impl Garch {
    /// GJR, in which a fall adds more variance than a rise.
    pub fn gjr() -> Self {
        Self { form: Form::Gjr, ..Self::default() }
    }

    /// EGARCH, a recursion in the logarithm of variance.
    pub fn egarch() -> Self {
        Self { form: Form::Exponential, ..Self::default() }
    }

    /// Uses Student's law for the shocks, and fits its degrees of freedom, from 2.05 to 500.
    pub fn student(mut self) -> Self {
        self.student = true;
        self
    }

    /// Starts the recursion from the mean squared residual of the whole sample, as the benchmark of
    /// Fiorentini, Calzolari and Panattoni (1996) does, and searches to the digits that it gives.
    /// By default it starts from the first returns, as [`GarchProcess`] describes.
    pub fn sample_start(mut self) -> Self {
        self.sample_start = true;
        self
    }

    /// The model that `process` is a case of.
    pub(super) fn of(process: GarchProcess) -> Self {
        let GarchProcess { form, dof, sample_start, .. } = process;
        Self { form, student: dof.is_some(), sample_start }
    }

    pub(super) fn bounds(&self, mean: f64) -> [[f64; 2]; 6] {
        let [omega, alpha, asymmetry, beta] = match self.form {
            Form::Plain => [[1e-9, 10.0], [0.0, 1.0], [0.0, 0.0], [0.0, 1.0]],
            Form::Gjr => [[1e-9, 10.0], [0.0, 1.0], [0.0, 2.0], [0.0, 1.0]],
            Form::Exponential => [[-10.0, 10.0], [0.0, 2.0], [-2.0, 2.0], [0.0, 1.0]],
        };
        let inverse_dof = if self.student { [1.0 / 500.0, 1.0 / 2.05] } else { [0.0, 0.0] };
        [[mean - 5.0, mean + 5.0], omega, alpha, asymmetry, beta, inverse_dof]
    }

    /// Fits daily returns.
    ///
    /// # Errors
    /// If there are under 100, one is not finite, or they are constant.
    pub fn fit_returns(&self, returns: &[f64]) -> Result<GarchFit, Error> {
        require_days("GARCH", 100, returns.len())?;
        check_returns(returns)?;
        let mut recursion =
            Recursion::new(self.form, self.student, returns)?.sample_start(self.sample_start);
        let mean = stats::mean(&recursion.returns);
        let starts =
            [(0.04, 0.95), (0.1, 0.85), (0.15, 0.45)].map(|(alpha, beta)| match self.form {
                Form::Exponential => [mean, 0.0, 2.0 * alpha, 0.0, alpha + beta, 0.12],
                _ => [mean, 1.0 - alpha - beta, alpha, alpha, beta, 0.12],
            });
        let search = Search::within(self.bounds(mean));
        let search = match self.form {
            _ if self.sample_start => search.tolerance(1e-13),
            // Its likelihood has a kink wherever μ equals a return.
            Form::Exponential => search.smallest_gain(1e-5),
            _ => search,
        };
        let maximum = (recursion.climb(search, starts))
            .ok_or(volnum::Error::NotFinite("GARCH's likelihood"))?;
        recursion.signs_at = Some(maximum.point()[0]);
        let forecaster = Forecaster::new(GarchProcess::at(&recursion, maximum.point()), 1);
        Ok(GarchFit { recursion, maximum, covariance: OnceLock::new(), forecaster })
    }
}

impl Model for Garch {
    fn name(&self) -> String {
        let form = match self.form {
            Form::Plain => "garch",
            Form::Gjr => "gjr",
            Form::Exponential => "egarch",
        };
        format!("{form}{}", if self.student { "-t" } else { "" })
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        require_horizon(horizon)?;
        let fit = self.fit_returns(history.need_returns("GARCH")?)?;
        Ok(Box::new(GarchFit { forecaster: Forecaster::new(fit.process(), horizon), ..fit }))
    }
}

/// The result of [`Garch::fit_returns`]. Its [`Summary`] has `mu`, `omega`, `alpha`, `beta`, and
/// `gamma` and `dof` (the degrees of freedom) where the model has them.
#[derive(Clone, Debug)]
pub struct GarchFit {
    recursion: Recursion,
    maximum: Maximum,
    covariance: OnceLock<Option<Array2<f64>>>,
    forecaster: Forecaster,
}

impl GarchFit {
    /// The process with the fitted parameters.
    pub fn process(&self) -> GarchProcess {
        self.forecaster.process
    }

    fn covariance(&self) -> Option<&Array2<f64>> {
        self.covariance.get_or_init(|| self.recursion.covariance(&self.maximum)).as_ref()
    }

    /// The forecaster with the parameters' errors, which a backtest has no use for.
    fn uncertain(&self) -> Forecaster {
        self.forecaster.clone().with_errors(self.recursion.scale, self.covariance().cloned())
    }
}

impl Recursive for GarchFit {
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error> {
        self.forecaster.filter(history, horizon)
    }

    fn parameters(&self, history: History<'_>) -> Parameters {
        self.uncertain().parameters(history)
    }

    fn warm_up(&self) -> usize {
        self.forecaster.warm_up()
    }

    fn memory(&self) -> usize {
        self.forecaster.memory()
    }

    fn mean(&self) -> f64 {
        self.forecaster.mean()
    }
}

impl Fitted for GarchFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        self.forecaster.forecast(history, horizon)
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(self)
    }

    fn target(&self) -> Target {
        Target::Returns
    }

    fn summary(&self) -> Summary {
        let (maximum, recursion) = (&self.maximum, &self.recursion);
        let estimate = |field: fn(GarchProcess) -> f64| {
            maximum.estimate(self.covariance(), &|point| field(GarchProcess::at(recursion, point)))
        };
        let mut omega = estimate(|process| process.omega);
        if recursion.form != Form::Exponential {
            omega = Estimate::log_normal(omega.value(), omega.std_error());
        }
        let mut summary = Summary::default()
            .with_parameter("mu", estimate(|process| process.mu))
            .with_parameter("omega", omega)
            .with_parameter("alpha", estimate(|process| process.alpha));
        if recursion.form != Form::Plain {
            summary = summary.with_parameter("gamma", estimate(|process| process.gamma));
        }
        summary = summary.with_parameter("beta", estimate(|process| process.beta));
        if recursion.student {
            let [least, most] = maximum.bounds()[5];
            let inverse = maximum.estimate(self.covariance(), &|point| point[5]);
            summary = summary.with_parameter("dof", inverse.map(|x| x.clamp(least, most).recip()));
        }
        let asymmetry = if recursion.form == Form::Gjr { "alpha + gamma" } else { "gamma" };
        let names = ["mu", "omega", "alpha", asymmetry, "beta", "dof"];
        Summary {
            log_likelihood: Some(recursion.in_own_units(maximum.value())),
            persistence: Some(self.process().persistence()),
            at_bound: names_at_bound(maximum, &names),
            converged: maximum.converged(),
            ..summary
        }
    }

    /// The interval holds the day's conditional variance, allowing for the parameters' errors and
    /// for the shocks before that day.
    fn intervals(
        &self,
        history: History<'_>,
        horizon: usize,
        seed: u64,
    ) -> Result<Vec<Estimate>, Error> {
        self.uncertain().intervals(history, horizon, seed)
    }
}
