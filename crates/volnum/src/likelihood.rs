//! The search for the maximum of a log-likelihood within bounds.
//!
//! It is a projected Newton method with a backtracking line search, so a parameter can rest exactly
//! on its bound. Progress is measured by the *Newton decrement* `gᵀ I⁻¹ g`, where `g` is the
//! gradient and `I` the information of the parameters that no bound holds. That is the squared
//! distance to the maximum in standard errors, whatever the parameters' units.

use ndarray::{Array1, Array2, Axis};

use crate::{Estimate, interrupt, linalg, optimize};

/// A search has converged if its decrement is under this: a tenth of a standard error, squared. A
/// stricter limit would fail a maximum on a kink, or one whose gradient comes from differences.
const CONVERGED: f64 = 1e-2;
/// The share of the gain that the slope predicts which a step must achieve (Armijo's condition).
const SUFFICIENT_GAIN: f64 = 1e-4;

/// A log-likelihood to maximise.
pub trait Likelihood {
    /// The value at `point`, which is −∞ or NaN where the model is not defined.
    ///
    /// A likelihood that gets its gradient from the same work returns that too. The search then
    /// updates the information by BFGS, and seldom asks for [`derivatives`](Self::derivatives).
    fn evaluate(&mut self, point: &[f64]) -> (f64, Option<Array1<f64>>);

    /// The gradient and the information at `point`.
    fn derivatives(&mut self, point: &[f64]) -> Derivatives;
}

/// The slope and the curvature of a log-likelihood at one point.
#[derive(Clone, Debug)]
pub struct Derivatives {
    gradient: Array1<f64>,
    information: Array2<f64>,
    observed_information: Option<Array2<f64>>,
}

impl Derivatives {
    /// `information` must not be indefinite. Fisher's is not, nor are the scores' outer products.
    pub fn new(gradient: Array1<f64>, information: Array2<f64>) -> Self {
        Self { gradient, information, observed_information: None }
    }

    /// Adds minus the Hessian, which takes the information's place where it is positive definite.
    #[must_use]
    pub fn with_observed_information(self, matrix: Array2<f64>) -> Self {
        Self { observed_information: Some(matrix), ..self }
    }

    /// The inverse of the information about the `free` parameters, with zeros for the others.
    /// `None` if it is singular.
    pub fn covariance(&self, free: &[bool]) -> Option<Array2<f64>> {
        self.inverse(free, 0.0)
    }

    fn inverse(&self, free: &[bool], ridge: f64) -> Option<Array2<f64>> {
        let mut candidates = self.observed_information.iter().chain([&self.information]);
        candidates.find_map(|matrix| {
            let kept = |(i, j): (usize, usize)| match (free[i] && free[j], i == j) {
                (true, true) => matrix[[i, i]] * (1.0 + ridge) + ridge,
                (true, false) => matrix[[i, j]],
                (false, diagonal) => f64::from(diagonal),
            };
            let kept = Array2::from_shape_fn(matrix.dim(), kept);
            let mut inverse = linalg::inverse_positive_definite(&kept).ok()?;
            (0..free.len()).filter(|i| !free[*i]).for_each(|i| inverse[[i, i]] = 0.0);
            Some(inverse)
        })
    }

    /// Newton's step from `point`. A parameter on a bound stays there if the gradient or the step
    /// would take it outside.
    fn newton_step(&self, point: &[f64], bounds: &[[f64; 2]]) -> Option<Array1<f64>> {
        let blocked = |i: usize, change: f64| point[i] == bounds[i][usize::from(change > 0.0)];
        let mut free: Vec<bool> = (0..point.len()).map(|i| !blocked(i, self.gradient[i])).collect();
        loop {
            // The ridge lets the search go on where a parameter has no effect.
            let step = self.inverse(&free, 1e-10)?.dot(&self.gradient);
            match (0..point.len()).find(|&i| free[i] && blocked(i, step[i])) {
                Some(i) => free[i] = false,
                None => return Some(step),
            }
        }
    }

    /// The BFGS update after a `step` that ended on this `gradient`. `None` if the likelihood
    /// curved too little along the step to learn from.
    fn updated(self, step: Array1<f64>, gradient: Array1<f64>) -> Option<Self> {
        let (change, predicted_change) = (&self.gradient - &gradient, self.information.dot(&step));
        let (curvature, predicted_curvature) = (change.dot(&step), predicted_change.dot(&step));
        let outer = |x: &Array1<f64>| x * &x.view().insert_axis(Axis(1));
        (curvature > 1e-3 * predicted_curvature).then(|| {
            let update =
                outer(&change) / curvature - outer(&predicted_change) / predicted_curvature;
            Self::new(gradient, self.information + update)
        })
    }
}

/// A point with what [`Likelihood::evaluate`] found there.
struct Trial {
    point: Vec<f64>,
    value: f64,
    gradient: Option<Array1<f64>>,
}

/// The bounds of a search, and how it steps. No setting changes what counts as converged.
#[derive(Clone, Debug)]
#[must_use]
pub struct Search {
    bounds: Vec<[f64; 2]>,
    tolerance: f64,
    last_step_below: f64,
    smallest_gain: f64,
    longest_step: f64,
    max_iterations: usize,
}

impl Search {
    /// Takes the lowest and the highest value of each parameter. Equal bounds fix a parameter.
    pub fn within(bounds: impl Into<Vec<[f64; 2]>>) -> Self {
        Self {
            bounds: bounds.into(),
            tolerance: 1e-7,
            last_step_below: 0.0,
            smallest_gain: 0.0,
            longest_step: f64::INFINITY,
            max_iterations: 300,
        }
    }

    /// Sets the decrement under which no further step is taken (default 1e-7).
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Makes a step whose decrement is under this the last, which saves costly derivatives.
    pub fn last_step_below(self, last_step_below: f64) -> Self {
        Self { last_step_below, ..self }
    }

    /// Stops shortening a step once it could gain no more than this (default 0). A maximum that lies
    /// on a kink then costs a few evaluations, and not hundreds.
    pub fn smallest_gain(self, smallest_gain: f64) -> Self {
        Self { smallest_gain, ..self }
    }

    /// Limits how far one step moves any parameter (default: no limit).
    pub fn longest_step(self, longest_step: f64) -> Self {
        Self { longest_step, ..self }
    }

    /// Limits the number of steps (default 300).
    pub fn max_iterations(self, max_iterations: usize) -> Self {
        Self { max_iterations, ..self }
    }

    /// Climbs from the best of `starts`. `None` if the likelihood is finite at none of them.
    pub fn maximize(self, likelihood: &mut dyn Likelihood, starts: &[&[f64]]) -> Option<Maximum> {
        let mut best = (starts.iter().map(|start| self.trial(likelihood, start.to_vec())))
            .filter(|trial| trial.value.is_finite())
            .reduce(|best, other| if other.value > best.value { other } else { best })?;
        let (mut updated, mut decrement) = (None, f64::INFINITY);
        for _ in 0..self.max_iterations {
            interrupt::checkpoint();
            let is_fresh = updated.is_none();
            let local = updated.take().unwrap_or_else(|| likelihood.derivatives(&best.point));
            let step = local.newton_step(&best.point, &self.bounds);
            decrement = step.as_ref().map_or(f64::INFINITY, |step| step.dot(&local.gradient));
            match step.and_then(|step| self.line_search(likelihood, &best, &step, decrement)) {
                Some(mut trial) => {
                    let step = trial.point.iter().zip(&best.point).map(|(to, from)| to - from);
                    updated = trial.gradient.take().and_then(|g| local.updated(step.collect(), g));
                    best = trial;
                    if decrement < self.last_step_below {
                        break;
                    }
                }
                None if is_fresh => break,
                // What BFGS has learnt may be stale, so the verdict is left to fresh derivatives.
                None => {}
            }
        }
        let Trial { point, value, .. } = best;
        Some(Maximum { point, value, bounds: self.bounds, converged: decrement < CONVERGED })
    }

    /// Evaluates the point within the bounds that is nearest to `point`.
    fn trial(&self, likelihood: &mut dyn Likelihood, mut point: Vec<f64>) -> Trial {
        point.iter_mut().zip(&self.bounds).for_each(|(x, [low, high])| *x = x.max(*low).min(*high));
        let (value, gradient) = likelihood.evaluate(&point);
        Trial { point, value, gradient }
    }

    /// Shortens `step`, along which the likelihood has this `slope`, until it gains enough.
    fn line_search(
        &self,
        likelihood: &mut dyn Likelihood,
        from: &Trial,
        step: &Array1<f64>,
        slope: f64,
    ) -> Option<Trial> {
        let longest = step.fold(1.0, |length: f64, x| length.min(self.longest_step / x.abs()));
        let attempts = if slope < self.last_step_below { 1 } else { 25 };
        let lengths = (0..attempts).map(|attempt| longest * 0.4_f64.powi(attempt));
        let worthwhile = |length: &f64| *length == longest || length * slope > self.smallest_gain;
        lengths.take_while(|length| slope > self.tolerance && worthwhile(length)).find_map(
            |length| {
                let point =
                    from.point.iter().zip(step).map(|(x, step)| x + length * step).collect();
                let trial = self.trial(likelihood, point);
                let enough = from.value + SUFFICIENT_GAIN * length * slope;
                (trial.value > enough && trial.value.is_finite()).then_some(trial)
            },
        )
    }
}

/// Where a [`Search`] ended.
#[derive(Clone, Debug)]
pub struct Maximum {
    point: Vec<f64>,
    value: f64,
    bounds: Vec<[f64; 2]>,
    converged: bool,
}

impl Maximum {
    /// The parameters.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The log-likelihood there, which is finite.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The bounds that were searched.
    pub fn bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }

    /// Whether the gradient puts the maximum within the bounds under a tenth of a standard error
    /// from here.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// For each parameter, whether it is neither fixed nor on a bound.
    pub fn free(&self) -> Vec<bool> {
        self.point.iter().zip(&self.bounds).map(|(x, bounds)| !bounds.contains(x)).collect()
    }

    /// Whether a parameter that was not fixed ended on a bound.
    pub fn at_bound(&self, index: usize) -> bool {
        let [low, high] = self.bounds[index];
        low < high && [low, high].contains(&self.point[index])
    }

    /// A function of the parameters with its error by the delta method. The error is NaN if there
    /// is no covariance, or the function depends on no free parameter.
    pub fn estimate(
        &self,
        covariance: Option<&Array2<f64>>,
        function: &dyn Fn(&[f64]) -> f64,
    ) -> Estimate {
        let slopes = optimize::gradient(function, &self.point).into_iter().zip(self.free());
        let slopes: Array1<f64> = slopes.map(|(x, free)| if free { x } else { 0.0 }).collect();
        let variance = covariance.map(|matrix| slopes.dot(&matrix.dot(&slopes)));
        let std_error = variance.filter(|variance| *variance > 0.0).map_or(f64::NAN, f64::sqrt);
        Estimate::new(function(&self.point), std_error)
    }
}

#[cfg(test)]
mod tests;
