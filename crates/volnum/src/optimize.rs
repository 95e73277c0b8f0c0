//! Minima and roots, on argmin.
//!
//! Parameters are unbounded: transform a bounded one first. Scale them, and the objective, to
//! about 1 (a *mean* negative log-likelihood, for instance). An objective may return NaN or
//! infinity where it is undefined.

use std::cell::RefCell;

use argmin::core::{CostFunction, Executor, Gradient, State};
use argmin::solver::brent::{BrentOpt, BrentRoot};
use argmin::solver::linesearch::MoreThuenteLineSearch;
use argmin::solver::quasinewton::LBFGS;
use ndarray::Array2;

use crate::{Error, stats};

/// Where a search ended.
#[derive(Clone, Debug)]
pub struct Minimum {
    point: Vec<f64>,
    value: f64,
    gradient: Vec<f64>,
    converged: bool,
}

impl Minimum {
    /// The best parameters found.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// The objective there.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Whether the gradient there is within the tolerance. The solver's own word is not used.
    pub fn converged(&self) -> bool {
        self.converged
    }
}

/// Settings of a quasi-Newton (L-BFGS) search that restarts from its answer until the gradient
/// vanishes or the objective stops falling.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Minimizer {
    tolerance: f64,
    max_iterations: u64,
}

impl Default for Minimizer {
    fn default() -> Self {
        Self { tolerance: 1e-6, max_iterations: 200 }
    }
}

impl Minimizer {
    const RESTARTS: usize = 4;

    /// The largest partial derivative that counts as zero (default 1e-6), relative to the
    /// objective where that exceeds 1.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// The most iterations between restarts (default 200).
    pub fn max_iterations(mut self, iterations: u64) -> Self {
        self.max_iterations = iterations;
        self
    }

    /// Minimises `objective`, with gradients from central differences.
    ///
    /// # Errors
    /// [`Error::NotFinite`] if the objective is not finite at `start`.
    pub fn minimize(
        &self,
        objective: impl Fn(&[f64]) -> f64,
        start: &[f64],
    ) -> Result<Minimum, Error> {
        let both = |point: &[f64], slopes: &mut [f64]| {
            slopes.copy_from_slice(&gradient(&objective, point));
            objective(point)
        };
        self.minimize_with_gradient(both, start)
    }

    /// Minimises an objective that returns its value and writes its gradient.
    ///
    /// # Errors
    /// [`Error::NotFinite`] if the value or the gradient is not finite at `start`.
    pub fn minimize_with_gradient(
        &self,
        objective: impl Fn(&[f64], &mut [f64]) -> f64,
        start: &[f64],
    ) -> Result<Minimum, Error> {
        self.search(&objective, start)
    }

    fn search(&self, objective: Objective<'_>, start: &[f64]) -> Result<Minimum, Error> {
        let mut best = self
            .evaluate(objective, start)
            .ok_or(Error::NotFinite("the objective at the start"))?;
        for _ in 0..=Self::RESTARTS {
            if best.converged {
                break;
            }
            let before = best.value;
            best = self.descend(objective, best);
            if best.value >= before {
                break;
            }
        }
        Ok(best)
    }

    fn evaluate(&self, objective: Objective<'_>, point: &[f64]) -> Option<Minimum> {
        let mut gradient = vec![0.0; point.len()];
        let value = objective(point, &mut gradient);
        let limit = self.tolerance * value.abs().max(1.0);
        let converged = gradient.iter().all(|slope| slope.abs() <= limit);
        (value.is_finite() && gradient.iter().all(|slope| slope.is_finite())).then(|| Minimum {
            point: point.to_vec(),
            value,
            gradient,
            converged,
        })
    }

    fn descend(&self, objective: Objective<'_>, from: Minimum) -> Minimum {
        let start = from.point.clone();
        let descent = Descent {
            settings: *self,
            objective,
            scale: stats::dot(&from.gradient, &from.gradient).sqrt().max(1.0).recip(),
            evaluations: RefCell::new(0),
            last: RefCell::new(from.clone()),
            best: RefCell::new(from),
        };
        // However the solver stops, the best point that it visited is the answer.
        let _ = LBFGS::new(MoreThuenteLineSearch::new(), 20).with_tolerance_grad(0.0).and_then(
            |solver| {
                Executor::new(&descent, solver)
                    .configure(|state| state.param(start).max_iters(self.max_iterations))
                    .run()
            },
        );
        descent.best.into_inner()
    }
}

type Objective<'a> = &'a dyn Fn(&[f64], &mut [f64]) -> f64;

/// One run of the solver. It evaluates each point once, and remembers the best.
struct Descent<'a> {
    settings: Minimizer,
    objective: Objective<'a>,
    /// Keeps the first step, which is the gradient itself, no longer than 1.
    scale: f64,
    evaluations: RefCell<u64>,
    last: RefCell<Minimum>,
    best: RefCell<Minimum>,
}

impl Descent<'_> {
    fn visit(&self, point: &[f64]) -> Result<(), argmin::core::Error> {
        if self.last.borrow().point == point {
            return Ok(());
        }
        *self.evaluations.borrow_mut() += 1;
        let mut best = self.best.borrow_mut();
        if best.converged || *self.evaluations.borrow() / 4 > self.settings.max_iterations {
            return Err(argmin::core::Error::msg("done"));
        }
        // Where the objective is undefined the line search sees a bowl, and backs away.
        let visited = self.settings.evaluate(self.objective, point).unwrap_or_else(|| {
            let offset: Vec<f64> = point.iter().zip(&best.point).map(|(a, b)| a - b).collect();
            let height = 1.0 / self.scale + best.value.abs();
            let curvature = 2.0 * height / stats::dot(&offset, &offset);
            let gradient = offset.iter().map(|x| curvature * x).collect();
            Minimum {
                point: point.to_vec(),
                value: best.value + height,
                gradient,
                converged: false,
            }
        });
        let rounding = 1e-13 * best.value.abs();
        if visited.value < best.value
            || (visited.converged && visited.value <= best.value + rounding)
        {
            best.clone_from(&visited);
        }
        *self.last.borrow_mut() = visited;
        Ok(())
    }
}

impl CostFunction for &Descent<'_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, argmin::core::Error> {
        self.visit(point)?;
        Ok(self.last.borrow().value * self.scale)
    }
}

impl Gradient for &Descent<'_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, point: &Vec<f64>) -> Result<Vec<f64>, argmin::core::Error> {
        self.visit(point)?;
        Ok(self.last.borrow().gradient.iter().map(|slope| slope * self.scale).collect())
    }
}

struct Scalar<'a>(&'a dyn Fn(f64) -> f64);

impl CostFunction for Scalar<'_> {
    type Param = f64;
    type Output = f64;

    fn cost(&self, x: &f64) -> Result<f64, argmin::core::Error> {
        let value = self.0(*x);
        if value.is_nan() { Err(argmin::core::Error::msg("NaN")) } else { Ok(value) }
    }
}

/// The `x` in `[low, high]` that minimises `objective`: the best of 25 even points, refined by
/// Brent's method. An end of the range is returned exactly, so `x == low` tells a bound.
///
/// # Errors
/// [`Error::NotFinite`] if the objective is finite at none of those points.
pub fn minimize_scalar(objective: impl Fn(f64) -> f64, low: f64, high: f64) -> Result<f64, Error> {
    const STEPS: usize = 24;
    let grid =
        |i: usize| if i >= STEPS { high } else { low + (high - low) * i as f64 / STEPS as f64 };
    let (index, value) = (0..=STEPS)
        .map(|i| (i, objective(grid(i))))
        .filter(|(_, value)| value.is_finite())
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .ok_or(Error::NotFinite("the objective"))?;
    let solver = BrentOpt::new(grid(index.saturating_sub(1)), grid(index + 1))
        .set_tolerance(1e-9, 1e-10 * (high - low).abs());
    let refined = Executor::new(Scalar(&objective), solver)
        .configure(|state| state.max_iters(100))
        .run()
        .ok()
        .filter(|run| run.state().get_best_cost() < value)
        .and_then(|run| run.state().get_best_param().copied());
    Ok(refined.unwrap_or(grid(index)))
}

/// A root of `function` between `low` and `high`, by Brent's method, to about machine precision.
///
/// # Errors
/// If the ends do not bracket a root, or the function is NaN on the way.
pub fn root(function: impl Fn(f64) -> f64, low: f64, high: f64) -> Result<f64, Error> {
    let (at_low, at_high) = (function(low), function(high));
    if at_low.is_nan() || at_high.is_nan() {
        return Err(Error::NotFinite("the function at an end of its bracket"));
    }
    if at_low == 0.0 || at_high == 0.0 {
        return Ok(if at_low == 0.0 { low } else { high });
    }
    if (at_low > 0.0) == (at_high > 0.0) {
        return Err(Error::NoBracket(low, high));
    }
    const ITERATIONS: u64 = 500;
    Executor::new(Scalar(&function), BrentRoot::new(low, high, 1e-17 * (high - low).abs().min(1.0)))
        .configure(|state| state.max_iters(ITERATIONS))
        .run()
        .ok()
        .filter(|run| run.state().get_iter() < ITERATIONS)
        .and_then(|run| run.state().get_param().copied())
        .ok_or(Error::NotConverged("the search for a root"))
}

/// `function` with the listed coordinates of `point` moved.
fn moved(function: impl Fn(&[f64]) -> f64, point: &[f64], moves: &[(usize, f64)]) -> f64 {
    let mut point = point.to_vec();
    moves.iter().for_each(|(index, step)| point[*index] += step);
    function(&point)
}

/// The gradient by central differences, for parameters of order 1.
pub fn gradient(function: impl Fn(&[f64]) -> f64, point: &[f64]) -> Vec<f64> {
    let slope = |i: usize| {
        let step = 6e-6 * point[i].abs().max(1.0);
        (moved(&function, point, &[(i, step)]) - moved(&function, point, &[(i, -step)]))
            / (2.0 * step)
    };
    (0..point.len()).map(slope).collect()
}

/// The Hessian by central differences, for parameters of order 1.
pub fn hessian(function: impl Fn(&[f64]) -> f64, point: &[f64]) -> Array2<f64> {
    let step = |i: usize| 1e-4 * point[i].abs().max(1.0);
    let mut hessian = Array2::zeros((point.len(), point.len()));
    for i in 0..point.len() {
        for j in 0..=i {
            let at =
                |a: f64, b: f64| moved(&function, point, &[(i, a * step(i)), (j, b * step(j))]);
            let sum = at(1.0, 1.0) - at(1.0, -1.0) - at(-1.0, 1.0) + at(-1.0, -1.0);
            hessian[[i, j]] = sum / (4.0 * step(i) * step(j));
            hessian[[j, i]] = hessian[[i, j]];
        }
    }
    hessian
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rosenbrock(p: &[f64]) -> f64 {
        (1.0 - p[0]).powi(2) + 100.0 * (p[1] - p[0] * p[0]).powi(2)
    }

    #[test]
    fn the_search_finds_rosenbrocks_minimum_and_its_curvature() {
        let minimum = Minimizer::default().minimize(rosenbrock, &[-1.2, 1.0]).unwrap();
        assert!(minimum.converged());
        assert!(minimum.point().iter().all(|x| (x - 1.0).abs() < 1e-5), "{minimum:?}");
        let gap =
            hessian(rosenbrock, &[1.0, 1.0]) - ndarray::array![[802.0, -400.0], [-400.0, 200.0]];
        assert!(gap.iter().all(|x| x.abs() < 1e-3));
    }

    #[test]
    fn the_search_backs_out_of_an_undefined_region() {
        let minimum = Minimizer::default().minimize(|p| 50.0 * p[0] - p[0].ln(), &[0.5]).unwrap();
        assert!(minimum.converged() && (minimum.point()[0] - 0.02).abs() < 1e-7, "{minimum:?}");
    }

    #[test]
    fn a_slope_without_a_minimum_does_not_converge() {
        let kink =
            Minimizer::default().minimize(|p| if p[0] < 0.0 { f64::NAN } else { p[0] }, &[1.0]);
        assert!(!kink.unwrap().converged());
        assert!(Minimizer::default().minimize(|_| f64::NAN, &[1.0]).is_err());
    }

    #[test]
    fn scalar_searches_find_known_answers_and_bounds() {
        assert!((root(|x| x * x - 2.0, 0.0, 5.0).unwrap() - 2.0_f64.sqrt()).abs() < 1e-15);
        assert_eq!(root(f64::exp, 0.0, 1.0), Err(Error::NoBracket(0.0, 1.0)));
        assert!((minimize_scalar(f64::cos, 0.0, 6.0).unwrap() - std::f64::consts::PI).abs() < 1e-7);
        assert_eq!(minimize_scalar(f64::exp, -1.0, 6.0), Ok(-1.0));
    }
}
