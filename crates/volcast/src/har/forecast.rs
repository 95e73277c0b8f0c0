//! Forecasting with a fitted HAR.

use std::sync::Arc;

use volnum::stats;

use super::Har;
use super::terms::{MONTH, Terms};
use crate::error::{require_days, require_fitted, require_saved};
use crate::filter::{Day, Filter, Recursive, filtered};
use crate::saved::{HarParameters, Parameters};
use crate::{Error, Fitted, History, Model, Summary, Target};

pub(super) struct Regressions {
    pub(super) model: Har,
    pub(super) typical: f64,
    pub(super) terms: Vec<usize>,
    /// The least that each term counts for.
    pub(super) floors: Vec<f64>,
    /// The coefficients of `terms`, for each day ahead.
    pub(super) steps: Vec<Vec<f64>>,
    pub(super) least: f64,
    pub(super) mean: f64,
}

pub(super) struct HarFit {
    pub(super) regressions: Arc<Regressions>,
    pub(super) summary: Summary,
}

#[derive(Clone)]
struct HarFilter(Arc<Regressions>, Terms);

impl Filter for HarFilter {
    fn observe(&mut self, day: Day) {
        self.1.observe(day);
    }

    fn forecast(&self, horizon: usize) -> Vec<f64> {
        let (fit, all) = (&self.0, self.1.row());
        let row: Vec<f64> =
            fit.terms.iter().zip(&fit.floors).map(|(term, floor)| all[*term].max(*floor)).collect();
        let day = |coefficients: &Vec<f64>| match stats::dot(coefficients, &row) {
            log if fit.model.in_logs() => log.exp(),
            level if level < fit.least => fit.mean,
            level => level,
        };
        fit.steps[..horizon].iter().map(day).collect()
    }

    fn fork(&self) -> Box<dyn Filter> {
        Box::new(self.clone())
    }
}

impl Fitted for HarFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        let filter = filtered(self, history, horizon)?;
        require_days("HAR", MONTH, history.days())?;
        Ok(filter.forecast(horizon))
    }

    fn target(&self) -> Target {
        Target::Measure
    }

    fn summary(&self) -> Summary {
        self.summary.clone()
    }

    fn recursive(&self) -> Option<&dyn Recursive> {
        Some(self)
    }
}

impl Recursive for HarFit {
    fn filter(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Filter>, Error> {
        let fit = &self.regressions;
        require_fitted(horizon, fit.steps.len())?;
        fit.model.check(history)?;
        Ok(Box::new(HarFilter(fit.clone(), Terms::new(fit.model, fit.typical))))
    }

    fn parameters(&self, _: History<'_>) -> Parameters {
        let (fit, names) = (&self.regressions, self.regressions.model.terms());
        Parameters::Har(HarParameters {
            form: fit.model.name(),
            typical: fit.typical,
            terms: fit.terms.iter().map(|term| names[*term].to_owned()).collect(),
            floors: fit.floors.iter().map(|floor| (*floor > f64::MIN).then_some(*floor)).collect(),
            steps: fit.steps.clone(),
            least: fit.least,
            mean: fit.mean,
        })
    }
}

pub(crate) fn restore(saved: &HarParameters) -> Result<Box<dyn Fitted>, Error> {
    let forms = [Har::default(), Har::quarticity(), Har::log(), Har::leverage(), Har::scaled()];
    let model = forms.into_iter().find(|model| model.name() == saved.form);
    let model = model.ok_or(Error::InvalidModel(format!("{:?} is no form of HAR", saved.form)))?;
    let place = |name: &String| model.terms().iter().position(|term| term == name);
    let terms: Vec<usize> = saved.terms.iter().filter_map(place).collect();
    let mut lengths = saved.steps.iter().map(Vec::len).chain([saved.floors.len(), terms.len()]);
    let matched = lengths.all(|length| length == saved.terms.len());
    require_saved(matched, "HAR's coefficients do not match its terms")?;
    let regressions = Regressions {
        model,
        typical: saved.typical,
        terms,
        floors: saved.floors.iter().map(|floor| floor.unwrap_or(f64::MIN)).collect(),
        steps: saved.steps.clone(),
        least: saved.least,
        mean: saved.mean,
    };
    Ok(Box::new(HarFit { regressions: Arc::new(regressions), summary: Summary::default() }))
}
