//! Maximum likelihood.

mod differences;
mod family;
mod model;
mod result;

use ndarray::Array1;
use volnum::Estimate;

use crate::error::{Error, check_sample, require};
use crate::{Dependence, Parameterization};
use differences::{Solution, maximize};
use model::{Coordinate, LARGEST_ALPHA, Link, Model};

pub use family::Family;
pub use result::{LawFit, Parameter};

/// Fits a [`Family`] by maximum likelihood. The fit is the same in any unit.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct MaximumLikelihood {
    family: Family,
    beta: Option<f64>,
    parameterization: Parameterization,
    dependence: Dependence,
}

impl MaximumLikelihood {
    /// The fewest values that can be fitted.
    pub const FEWEST: usize = 30;

    /// Starts from the family to fit.
    pub fn new(family: Family) -> Self {
        Self {
            family,
            beta: None,
            parameterization: Parameterization::S0,
            dependence: Dependence::Serial,
        }
    }

    /// Holds a stable or log-stable law's `β` at this value: 0 fits the symmetric law.
    pub fn beta(mut self, beta: f64) -> Self {
        self.beta = Some(beta);
        self
    }

    /// Sets the form in which a stable law's location is reported (default S0).
    pub fn parameterization(mut self, parameterization: Parameterization) -> Self {
        self.parameterization = parameterization;
        self
    }

    /// Sets what the error bars assume (default [`Dependence::Serial`]).
    pub fn dependence(mut self, dependence: Dependence) -> Self {
        self.dependence = dependence;
        self
    }

    /// Fits the law to `values`, given in the order of time.
    ///
    /// The search keeps `α` from 0.2 to 2 and Student's degrees of freedom from 0.2 to 1000.
    ///
    /// # Errors
    /// If there are under 30 values, one is not finite, or all are the same; if the family is
    /// positive and a value is not; if `β` is outside −1 to 1; or [`Error::NoMaximum`].
    pub fn fit(&self, values: &[f64]) -> Result<LawFit, Error> {
        check_sample("a fit of a law", Self::FEWEST, values)?;
        if let Some(beta) = self.beta {
            require((-1.0..=1.0).contains(&beta), "beta", beta, "from -1 to 1")?;
        }
        let method = self.family.name();
        if let Some(index) =
            values.iter().position(|&value| self.family.is_positive() && value <= 0.0)
        {
            return Err(Error::NotPositive { method, index, value: values[index] });
        }
        let heavy = matches!(self.family, Family::Stable | Family::LogStable | Family::StudentT);
        if heavy && has_atom(values) {
            return Err(Error::NoMaximum(method));
        }
        let mut model = Model::new(self.family, values);
        let (start, bounds) = model.start(self.beta);
        let mut solution = maximize(&mut model, &start, &bounds).ok_or(Error::NoMaximum(method))?;
        if matches!(self.family, Family::Stable | Family::LogStable)
            && solution.maximum.point()[2] == LARGEST_ALPHA
        {
            solution = self.normal_limit(&mut model, solution);
        }
        let law = model.law(solution.maximum.point())?;
        Ok(LawFit {
            family: self.family,
            parameters: self.parameters(&model, &solution, &bounds),
            log_densities: values.iter().map(|&value| law.log_pdf(value)).collect(),
            law,
            converged: solution.maximum.converged(),
            dependence: self.dependence,
        })
    }

    /// The stable law with `α = 2`, if it fits as well as `near`, which stopped just short of it.
    fn normal_limit(&self, model: &mut Model, near: Solution) -> Solution {
        let (beta, bounds) = (self.beta.unwrap_or(0.0), near.maximum.bounds());
        let bounds = [bounds[0], bounds[1], [2.0, 2.0], [beta, beta]];
        let limit = maximize(model, near.maximum.point(), &bounds);
        limit.filter(|limit| limit.maximum.value() >= near.maximum.value()).unwrap_or(near)
    }

    /// The reported parameters, with errors by the delta method.
    fn parameters(
        &self,
        model: &Model,
        Solution { maximum, covariance, scores }: &Solution,
        bounds: &[[f64; 2]],
    ) -> Vec<Parameter> {
        const STEP: f64 = 1e-4;
        let at = |point: &[f64]| model.coordinates(point, self.parameterization);
        let shifted = |index: usize, by: f64| {
            let mut point = maximum.point().to_vec();
            point[index] += by;
            at(&point)
        };
        let free = maximum.free();
        let neighbours: Vec<_> = (0..free.len())
            .map(|index| free[index].then(|| (shifted(index, STEP), shifted(index, -STEP))))
            .collect();
        let describe = |(row, coordinate): (usize, Coordinate)| {
            let slope = |(up, down): &(Vec<Coordinate>, Vec<Coordinate>)| {
                (up[row].value - down[row].value) / (2.0 * STEP)
            };
            let slopes: Array1<f64> =
                neighbours.iter().map(|pair| pair.as_ref().map_or(0.0, slope)).collect();
            let weights = covariance.dot(&slopes);
            let influence = scores.dot(&weights).to_vec();
            let mut linked =
                self.dependence.estimate(coordinate.value, slopes.dot(&weights).sqrt(), &influence);
            let [lowest, highest] = bounds[coordinate.index];
            if coordinate.index >= 2 {
                let highest = if highest == LARGEST_ALPHA { 2.0 } else { highest };
                linked = Estimate::with_interval(
                    linked.value(),
                    linked.std_error(),
                    linked.low().max(lowest),
                    linked.high().min(highest),
                );
            }
            let estimate = match coordinate.link {
                Link::Identity => linked,
                Link::Logarithm => linked.map(f64::exp),
                Link::Reciprocal => linked.map(f64::recip),
            };
            let (free, fixed) = (free[coordinate.index], lowest == highest);
            Parameter {
                name: coordinate.name,
                value: estimate.value(),
                estimate: (free && estimate.is_finite()).then_some(estimate),
                fixed,
                at_bound: !free && !fixed,
            }
        };
        at(maximum.point()).into_iter().enumerate().map(describe).collect()
    }
}

/// Whether one value makes up a quarter of the sample. A heavy-tailed law then gains without limit
/// by shrinking onto it.
fn has_atom(values: &[f64]) -> bool {
    let candidates = volnum::stats::quantiles(values, [0.2, 0.4, 0.6, 0.8]);
    candidates
        .iter()
        .any(|atom| 4 * values.iter().filter(|value| *value == atom).count() >= values.len())
}
