//! The method of simulated moments, for a model that can be simulated but has no handy likelihood.
//!
//! Each round draws parameters around the current estimate, simulates the moments once at each draw,
//! and regresses them on the parameters. The slopes are the moments' Jacobian `G`, and the residuals
//! give their covariance `R`. A Gauss–Newton step then minimises `(m − m(θ))ᵀ R⁻¹ (m − m(θ))` within
//! the bounds. A weak pull towards the start holds a parameter that the moments say nothing about.
//!
//! The search runs in the unit cube, whose faces are the bounds.

use ndarray::{Array1, Array2, Axis};
use rand::RngExt;

use crate::quadratic::{LeastSquares, Row};
use crate::{Error, Estimate, Stream, derive_seed, linalg, optimize, regress, replicate};

/// The simulations of each round. The last gives the errors, so it has the most.
const ROUNDS: [usize; 5] = [48, 48, 48, 64, 128];
/// The deviation of the first round's draws.
const FIRST_SPREAD: f64 = 0.12;
/// Later draws spread over about this many standard errors.
const SPREAD_IN_ERRORS: f64 = 2.0;
/// The longest step of one parameter in one round.
const LONGEST_STEP: f64 = 0.25;
/// The weight of the pull towards the start: the inverse of the variance of a uniform law.
const PULL: f64 = 12.0;
/// A last step of under this many standard errors in every parameter counts as converged.
const SETTLED: f64 = 3.0;

/// One parameter of the search.
#[derive(Clone, Copy, Debug)]
pub struct Unknown {
    /// Where the search starts. A value beyond a bound stands for that bound.
    pub start: f64,
    /// The lowest and the highest value.
    pub bounds: [f64; 2],
}

impl Unknown {
    fn width(&self) -> f64 {
        self.bounds[1] - self.bounds[0]
    }
}

fn from_cube(unknowns: &[Unknown], shares: &Array1<f64>) -> Vec<f64> {
    let value = |(unknown, share): (&Unknown, &f64)| unknown.bounds[0] + share * unknown.width();
    unknowns.iter().zip(shares).map(value).collect()
}

/// The result of [`fit`].
#[derive(Clone, Debug)]
pub struct MomentFit {
    unknowns: Vec<Unknown>,
    shares: Array1<f64>,
    covariance: Array2<f64>,
    converged: bool,
}

impl MomentFit {
    /// The parameters.
    pub fn point(&self) -> Vec<f64> {
        from_cube(&self.unknowns, &self.shares)
    }

    /// Whether the last round moved every parameter by under three standard errors.
    pub fn converged(&self) -> bool {
        self.converged
    }

    /// Whether a parameter ended on a bound.
    pub fn at_bound(&self, index: usize) -> bool {
        !(1e-6..1.0 - 1e-6).contains(&self.shares[index])
    }

    /// A monotone function of one parameter. Its interval stops at the bounds.
    pub fn parameter(&self, index: usize, function: impl Fn(f64) -> f64) -> Estimate {
        let unknown = self.unknowns[index];
        let std_error = self.covariance[[index, index]].sqrt() * unknown.width();
        let [low, high] = unknown.bounds;
        Estimate::new(self.point()[index], std_error).map(|x| function(x.clamp(low, high)))
    }

    /// A function of all the parameters, with its error by the delta method.
    pub fn estimate(&self, function: impl Fn(&[f64]) -> f64) -> Estimate {
        let point = self.point();
        let slopes = optimize::gradient(&function, &point).into_iter().zip(&self.unknowns);
        let slopes: Array1<f64> = slopes.map(|(slope, unknown)| slope * unknown.width()).collect();
        Estimate::new(function(&point), slopes.dot(&self.covariance.dot(&slopes)).sqrt())
    }
}

/// The moments as a linear function of the parameters, in units that make their noise white.
struct Linearised {
    /// `L⁻¹ G`, where `R = L Lᵀ`.
    jacobian: Array2<f64>,
    /// `L⁻¹` times the observed moments less the regression's intercepts.
    targets: Array1<f64>,
}

impl Linearised {
    fn new(draws: &[(Array1<f64>, Vec<f64>)], observed: &[f64]) -> Result<Self, Error> {
        let (count, unknowns) = (draws.len(), draws[0].0.len());
        let column = |index: usize| draws.iter().map(|(shares, _)| shares[index]).collect();
        let columns: Vec<Vec<f64>> = (0..unknowns).map(column).chain([vec![1.0; count]]).collect();
        let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
        let mut jacobian = Array2::zeros((observed.len(), unknowns));
        let mut residuals = Array2::zeros((observed.len(), count));
        let mut targets = Array1::from(observed.to_vec());
        for moment in 0..observed.len() {
            let values: Vec<f64> = draws.iter().map(|(_, moments)| moments[moment]).collect();
            let line = regress::least_squares(&columns, &values)?;
            let (slopes, intercept) = line.coefficients().split_at(unknowns);
            jacobian.row_mut(moment).assign(&ndarray::aview1(slopes));
            residuals.row_mut(moment).assign(&ndarray::aview1(line.residuals()));
            targets[moment] -= intercept[0];
        }
        // With this divisor the inverse of the covariance is unbiased.
        let divisor = count.saturating_sub(unknowns + observed.len() + 2).max(1) as f64;
        let covariance = residuals.dot(&residuals.t()) / divisor;
        let whitener = linalg::inverse(&linalg::cholesky(&covariance)?)?;
        Ok(Self { jacobian: whitener.dot(&jacobian), targets: whitener.dot(&targets) })
    }

    /// The best point that is within the cube and within one step of `centre`.
    fn step(&self, centre: &Array1<f64>, start: &Array1<f64>) -> Result<Array1<f64>, Error> {
        let mut squares = LeastSquares::new(centre.len());
        for (slopes, &target) in self.jacobian.axis_iter(Axis(0)).zip(&self.targets) {
            squares.add(&Row { first: 0, coefficients: slopes.to_vec(), target }, 1.0);
        }
        let mut limits = Vec::new();
        for (first, (centre, start)) in centre.iter().zip(start).enumerate() {
            let row = |sign: f64, value: f64| Row {
                first,
                coefficients: vec![sign],
                target: sign * value,
            };
            squares.add(&row(1.0, *start), PULL);
            limits.push(row(1.0, (centre - LONGEST_STEP).max(0.0)));
            limits.push(row(-1.0, (centre + LONGEST_STEP).min(1.0)));
        }
        Ok(squares.solve(&limits, 1e-9)?.into_iter().map(|share| share.clamp(0.0, 1.0)).collect())
    }
}

/// Finds the parameters at which `simulate` gives the `observed` moments, or comes nearest to them.
///
/// `simulate` returns the moments of one sample like the observed one, or `None` if it cannot.
///
/// # Errors
/// If over a quarter of a round's simulations fail, or a moment is constant or repeats the others.
pub fn fit(
    unknowns: &[Unknown],
    observed: &[f64],
    seed: u64,
    simulate: impl Fn(&[f64], &mut Stream) -> Option<Vec<f64>> + Sync,
) -> Result<MomentFit, Error> {
    let share = |unknown: &Unknown| (unknown.start - unknown.bounds[0]) / unknown.width();
    let start: Array1<f64> = unknowns.iter().map(|u| share(u).clamp(0.0, 1.0)).collect();
    let identity = Array2::<f64>::eye(unknowns.len());
    let (mut centre, mut last_step) = (start.clone(), Array1::zeros(unknowns.len()));
    let mut information = Array2::zeros(identity.dim());
    for (round, count) in ROUNDS.into_iter().enumerate() {
        let precision = &information / SPREAD_IN_ERRORS.powi(2) + &identity / FIRST_SPREAD.powi(2);
        let spread = linalg::cholesky(&linalg::inverse_positive_definite(&precision)?)?;
        let draw = |_, stream: &mut Stream| {
            // Uniform shocks of unit variance. A draw beyond a face is reflected in it.
            let shocks = centre.mapv(|_| 12_f64.sqrt() * (stream.random::<f64>() - 0.5));
            let shares = (&centre + &spread.dot(&shocks)).mapv(|x| 1.0 - (1.0 - x.abs()).abs());
            let moments = simulate(&from_cube(unknowns, &shares), stream)?;
            moments.iter().all(|moment| moment.is_finite()).then_some((shares, moments))
        };
        let draws = replicate(derive_seed(seed, &round.to_string()), count, draw);
        let draws: Vec<_> = draws.into_iter().flatten().collect();
        if 4 * draws.len() < 3 * count {
            return Err(Error::ResamplesFailed { failed: count - draws.len(), resamples: count });
        }
        let linearised = Linearised::new(&draws, observed)?;
        let next = linearised.step(&centre, &start)?;
        (last_step, centre) = (&next - &centre, next);
        information = linearised.jacobian.t().dot(&linearised.jacobian);
    }
    let covariance = linalg::inverse_positive_definite(&(information + identity * PULL))?;
    let is_short = |(step, variance): (&f64, &f64)| step.abs() < SETTLED * variance.sqrt();
    let converged = last_step.iter().zip(covariance.diag()).all(is_short);
    Ok(MomentFit { unknowns: unknowns.to_vec(), shares: centre, covariance, converged })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats;

    /// The mean and the deviation of 1,200 uniform values with a centre and a log width.
    fn uniform(point: &[f64], stream: &mut Stream) -> Option<Vec<f64>> {
        let value = |_| point[0] + point[1].exp() * (stream.random::<f64>() - 0.5);
        let values: Vec<f64> = (0..1200).map(value).collect();
        Some(vec![stats::mean(&values), stats::std_dev(&values)])
    }

    const UNKNOWNS: [Unknown; 2] =
        [Unknown { start: 0.0, bounds: [-3.0, 3.0] }, Unknown { start: -1.0, bounds: [-3.0, 3.0] }];

    #[test]
    fn exact_moments_give_back_the_parameters_and_the_error_of_a_mean() {
        let found = fit(&UNKNOWNS, &[1.0, 2.0 / 12_f64.sqrt()], 1, uniform).unwrap();
        let (centre, width) = (found.parameter(0, |x| x), found.parameter(1, f64::exp));
        assert!(centre.covers(1.0) && width.covers(2.0) && found.converged(), "{found:?}");
        // The mean's error is 2 / √(12 × 1200). 128 simulations give it to about 8%.
        assert!((centre.std_error() * 60.0 - 1.0).abs() < 0.25, "{centre:?}");
        assert!(
            (found.estimate(|x| x[1].exp()).std_error() / width.std_error() - 1.0).abs() < 0.01
        );
    }

    #[test]
    fn a_truth_beyond_a_bound_stops_there_and_failed_simulations_are_an_error() {
        let found = fit(&UNKNOWNS, &[3.1, 0.3], 1, uniform).unwrap();
        assert!(found.at_bound(0) && !found.at_bound(1), "{found:?}");
        let failed = fit(&UNKNOWNS, &[0.0, 0.3], 1, |_, _| None);
        assert!(matches!(failed, Err(Error::ResamplesFailed { .. })));
    }
}
