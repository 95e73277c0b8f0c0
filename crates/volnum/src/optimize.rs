//! Minima and roots in one variable, on argmin, and gradients by differences.

use argmin::core::{CostFunction, Executor, State};
use argmin::solver::brent::{BrentOpt, BrentRoot};

use crate::Error;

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

/// The gradient by central differences, for parameters of order 1.
pub fn gradient(function: impl Fn(&[f64]) -> f64, point: &[f64]) -> Vec<f64> {
    let moved = |index: usize, step: f64| {
        let mut point = point.to_vec();
        point[index] += step;
        function(&point)
    };
    let slope = |index: usize| {
        let step = 6e-6 * point[index].abs().max(1.0);
        (moved(index, step) - moved(index, -step)) / (2.0 * step)
    };
    (0..point.len()).map(slope).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn differences_give_the_gradient() {
        let slopes = gradient(|p| p[0].sin() * p[1].powi(3), &[0.0, -20.0]);
        assert!((slopes[0] + 8000.0).abs() < 1e-6 && slopes[1] == 0.0, "{slopes:?}");
    }

    #[test]
    fn scalar_searches_find_known_answers_and_bounds() {
        assert!((root(|x| x * x - 2.0, 0.0, 5.0).unwrap() - 2.0_f64.sqrt()).abs() < 1e-15);
        assert_eq!(root(f64::exp, 0.0, 1.0), Err(Error::NoBracket(0.0, 1.0)));
        assert!((minimize_scalar(f64::cos, 0.0, 6.0).unwrap() - std::f64::consts::PI).abs() < 1e-7);
        assert_eq!(minimize_scalar(f64::exp, -1.0, 6.0), Ok(-1.0));
    }

    #[test]
    fn a_root_at_either_end_is_returned_and_nan_is_an_error() {
        assert_eq!((root(|x| x - 1.0, 1.0, 3.0), root(|x| x - 3.0, 1.0, 3.0)), (Ok(1.0), Ok(3.0)));
        assert!(matches!(root(f64::ln, -1.0, 2.0), Err(Error::NotFinite(_))));
        assert_eq!(minimize_scalar(|x| -x, 0.1, 0.7), Ok(0.7));
    }
}
