//! Forecasting with a fitted multiscale model.

use std::sync::Arc;

use super::kalman::Kalman;
use super::{METHOD, Standardiser, log_median};
use crate::error::{require_days, require_fitted, require_saved};
use crate::filter::{Day, Filter, Recursive, filtered};
use crate::robust::RecentVariance;
use crate::saved::{MultiscaleParameters, Parameters};
use crate::{Error, Fitted, History, Target};

pub(super) struct Forecaster {
    pub(super) point: [f64; 9],
    pub(super) standardiser: Option<Standardiser>,
    /// For each day ahead, the mean ratio of outcome to median forecast.
    pub(super) smearing_factors: Vec<f64>,
}

/// `steps` holds each day's smearing factor and [`log_median`].
struct MultiscaleFilter<Median> {
    kalman: Kalman<0>,
    standardiser: Option<Standardiser>,
    recent: RecentVariance,
    steps: Arc<[(f64, Median)]>,
}

impl<Median: Fn(&[f64; 2]) -> f64 + Send + Sync + 'static> Filter for MultiscaleFilter<Median> {
    fn observe(&mut self, day: Day) {
        let [shock, size] = self.standardiser.map_or([0.0; 2], |s| s.apply(self.recent.scale(day)));
        self.kalman.observe([day.variance.ln(), shock, size]);
    }

    fn forecast(&self, horizon: usize) -> Vec<f64> {
        let factors = self.kalman.factors();
        self.steps[..horizon]
            .iter()
            .map(|(factor, median)| factor * median(&factors).exp())
            .collect()
    }

    fn fork(&self) -> Box<dyn Filter> {
        Box::new(Self { kalman: self.kalman.clone(), steps: self.steps.clone(), ..*self })
    }
}

impl Fitted for Forecaster {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        let filter = filtered(self, history, horizon)?;
        require_days(METHOD, 1, history.days())?;
        Ok(filter.forecast(horizon))
    }

    fn target(&self) -> Target {
        Target::Measure
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(self)
    }
}

impl Recursive for Forecaster {
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error> {
        require_fitted(horizon, self.smearing_factors.len())?;
        history.need_variances(METHOD)?;
        if self.standardiser.is_some() {
            history.need_returns(METHOD)?;
        }
        let step = |step: usize| (self.smearing_factors[step], log_median(&self.point, step));
        Ok(Box::new(MultiscaleFilter {
            kalman: Kalman::at(&self.point),
            standardiser: self.standardiser,
            recent: RecentVariance::default(),
            steps: (0..horizon).map(step).collect(),
        }))
    }

    fn parameters(&self, _: History<'_>) -> Parameters {
        let point = self.point;
        Parameters::Multiscale(MultiscaleParameters {
            level: point[0],
            fast: [point[1], point[2], point[3]],
            slow: [point[4], point[5], point[6]],
            size: point[7],
            noise: point[8],
            shocks: self.standardiser.map(|Standardiser { shock, size }| [shock, size]),
            smearing: self.smearing_factors.clone(),
        })
    }
}

pub(crate) fn restore(saved: &MultiscaleParameters) -> Result<Box<dyn Fitted>, Error> {
    let MultiscaleParameters { level, fast, slow, size, noise, shocks, .. } = *saved;
    let deviations = shocks.into_iter().flatten().map(|[_, std_dev]| std_dev);
    let positive = deviations.chain([fast[1], slow[1], noise]).all(|value| value > 0.0);
    require_saved(positive, "a variance of the multiscale model is not above zero")?;
    Ok(Box::new(Forecaster {
        point: [level, fast[0], fast[1], fast[2], slow[0], slow[1], slow[2], size, noise],
        standardiser: shocks.map(|[shock, size]| Standardiser { shock, size }),
        smearing_factors: saved.smearing.clone(),
    }))
}
