//! Fitting a GARCH process to returns, and forecasting with the fit.

use std::sync::OnceLock;

use ndarray::{Array1, Array2};
use rand::RngExt;
use rand_distr::StandardNormal;
use volnum::likelihood::Maximum;
use volnum::{Estimate, linalg, stats};

use super::intervals::simulated_intervals;
use super::process::GarchProcess;
use super::scores::{Form, Point, Recursion};
use crate::error::{require_days, require_horizon};
use crate::history::check_returns;
use crate::likelihood::{DailyLikelihood, names_at_bound};
use crate::model::{MEMORY, checked_forecast};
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
}

impl Default for Garch {
    /// GARCH(1,1) with normal shocks.
    fn default() -> Self {
        Self { form: Form::Plain, student: false }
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

    fn bounds(&self, mean: f64) -> [[f64; 2]; 6] {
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
        let mut recursion = Recursion::new(self.form, self.student, returns)?;
        let mean = stats::mean(&recursion.returns);
        let starts =
            [(0.04, 0.95), (0.1, 0.85), (0.15, 0.45)].map(|(alpha, beta)| match self.form {
                Form::Exponential => [mean, 0.0, 2.0 * alpha, 0.0, alpha + beta, 0.12],
                _ => [mean, 1.0 - alpha - beta, alpha, alpha, beta, 0.12],
            });
        let maximum = (recursion.maximize(starts, self.bounds(mean)))
            .ok_or(volnum::Error::NotFinite("GARCH's likelihood"))?;
        recursion.signs_at = Some(maximum.point()[0]);
        Ok(GarchFit { recursion, maximum, covariance: OnceLock::new(), effects: Vec::new() })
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
        Ok(Box::new(GarchFit { effects: fit.process().shock_effects(horizon), ..fit }))
    }
}

/// The result of [`Garch::fit_returns`]. Its [`Summary`] has `mu`, `omega`, `alpha`, `beta`, and
/// `gamma` and `dof` (the degrees of freedom) where the model has them.
#[derive(Clone, Debug)]
pub struct GarchFit {
    recursion: Recursion,
    maximum: Maximum,
    covariance: OnceLock<Option<Array2<f64>>>,
    /// Kept, since a backtest forecasts from many origins with the same parameters.
    effects: Vec<f64>,
}

impl GarchFit {
    /// The process with the fitted parameters.
    pub fn process(&self) -> GarchProcess {
        GarchProcess::at(&self.recursion, self.maximum.point())
    }

    fn covariance(&self) -> Option<&Array2<f64>> {
        self.covariance.get_or_init(|| self.recursion.covariance(&self.maximum)).as_ref()
    }

    /// Processes drawn from the parameters' sampling law, within their bounds.
    fn plausible_processes(&self, seed: u64) -> Vec<GarchProcess> {
        let (point, bounds) = (self.maximum.point(), self.maximum.bounds());
        let ridge = Array2::<f64>::eye(6) * 1e-30;
        let root = self.covariance().and_then(|matrix| linalg::cholesky(&(matrix + ridge)).ok());
        let Some(root) = root else { return vec![self.process()] };
        volnum::replicate(volnum::derive_seed(seed, "parameters"), 400, |_, stream| {
            let shift =
                root.dot(&Array1::from_shape_fn(6, |_| stream.sample::<f64, _>(StandardNormal)));
            let drawn: Point =
                std::array::from_fn(|i| (point[i] + shift[i]).clamp(bounds[i][0], bounds[i][1]));
            GarchProcess::at(&self.recursion, &drawn)
        })
    }
}

impl Fitted for GarchFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        let (process, returns) = (self.process(), history.need_returns("GARCH")?);
        require_horizon(horizon)?;
        // Where β forgets the start this fast, older days cannot change a digit.
        let skipped = if process.beta < 0.95 { returns.len().saturating_sub(MEMORY) } else { 0 };
        let returns = &returns[skipped..];
        match self.effects.get(..horizon - 1) {
            Some(effects) if returns.len() > 1 => {
                Ok(process.expected_path(process.filter(returns, |_| {}), effects))
            }
            _ => process.forecast(returns, horizon),
        }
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
        let expected = checked_forecast(self, history, horizon)?;
        let returns = history.need_returns("GARCH")?;
        let recent = &returns[returns.len().saturating_sub(MEMORY)..];
        let start = |process: GarchProcess| (process, process.filter(recent, |_| {}));
        let starts: Vec<_> = self.plausible_processes(seed).into_iter().map(start).collect();
        simulated_intervals(self.process(), &starts, returns, &expected, seed)
    }
}
