//! Paths of the two-factor model with a forward-variance curve `ξ`, many side by side.
//!
//! Variance is `ξ(t) exp(a₁X₁ + a₂X₂ − ½ Var)`, where the `X` are independent Ornstein–Uhlenbeck
//! processes of unit stationary variance that start at zero. The factors take exact steps. As in
//! [`RiskNeutral::conditional_law`](crate::RiskNeutral::conditional_law), the price's share of their
//! joint noise comes from Itô's formula, so the error is of second order in the step.

use multiversion::multiversion;
use rand::Rng;

use crate::kernels::{exp_in_place, fill_normal};
use crate::ornstein::Transition;

/// The paths in one [`Bundle`]. The second half takes the shocks of the first, with their signs turned.
pub const PATHS: usize = 256;

/// One value for each path.
pub type Lanes = [f64; PATHS];

/// One factor of log variance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VarianceFactor {
    /// The time scale, in years.
    pub years: f64,
    /// `a`, the stationary deviation of its part of log variance. It is above zero.
    pub size: f64,
    /// Its correlation with the price. The two squares sum to under 1.
    pub rho: f64,
}

/// The constants of one step.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    transitions: [Transition; 2],
    /// `Δt` over each time scale.
    decays: [f64; 2],
    /// The mean drift of `e^Y` over the step, as a share of it, where `Y = (a₁X₁ + a₂X₂)/2`.
    drift: f64,
    /// What turns the martingale part of `e^Y`, and each factor's shock, into the price's.
    on_joint: f64,
    on_shocks: [f64; 2],
    /// Half the covariance of those shocks with `Y`, which the step's mean volatility would add as a drift.
    overlap: f64,
    /// `ρ²` of the joint noise, and of the factors' other direction.
    shares: [f64; 2],
    /// `σ²Δt` over `e^(2Y)`, at the start and at the end.
    variances: [f64; 2],
}

impl Step {
    /// The step of `length` years from `start`, over which `ξ` is `forward_variance`.
    pub fn new(
        factors: &[VarianceFactor; 2],
        start: f64,
        length: f64,
        forward_variance: f64,
    ) -> Self {
        let [first, second] = factors.map(|factor| factor.size / (2.0 * factor.years).sqrt());
        let noise = first.hypot(second);
        let joint = (factors[0].rho * first + factors[1].rho * second) / noise;
        let other = (factors[1].rho * first - factors[0].rho * second) / noise;
        let variances = [start, start + length].map(|time| {
            let variance = |f: &VarianceFactor| -f.size.powi(2) * (-2.0 * time / f.years).exp_m1();
            forward_variance * length * (-0.5 * factors.iter().map(variance).sum::<f64>()).exp()
        });
        let level = ((variances[0] + variances[1]) / (2.0 * length)).sqrt();
        let transitions = factors.map(|f| Transition::new(length / f.years, 0.5 * f.size));
        let decays = factors.map(|factor| length / factor.years);
        let on_shocks =
            [-second / first, first / second].map(|ratio| level * other * ratio / noise);
        let overlap =
            |at: usize| on_shocks[at] * (1.0 + 0.5 * decays[at]) * transitions[at].std_dev.powi(2);
        Self {
            transitions,
            decays,
            drift: 0.5 * noise * noise * length,
            on_joint: level * joint / noise,
            on_shocks,
            overlap: 0.5 * (overlap(0) + overlap(1)),
            shares: [joint * joint, other * other],
            variances,
        }
    }
}

/// [`PATHS`] paths of the factors. Given its own, the logarithm of a path's forward price over
/// today's is normal, with the mean `log_forward − residual_variance/2` and that variance.
#[derive(Clone, Debug)]
pub struct Bundle {
    factors: [Lanes; 2],
    /// `e^Y`.
    levels: Lanes,
    /// The logarithm of the price's mean, given the factors.
    pub log_forward: Lanes,
    /// The variance that the factors' shocks do not explain.
    pub residual_variance: Lanes,
    /// `∫σ² dt`.
    pub variance: Lanes,
}

impl Default for Bundle {
    fn default() -> Self {
        let zeros = [0.0; PATHS];
        Self {
            factors: [zeros; 2],
            levels: [1.0; PATHS],
            log_forward: zeros,
            residual_variance: zeros,
            variance: zeros,
        }
    }
}

impl Bundle {
    /// Takes one step.
    pub fn advance(&mut self, step: &Step, rng: &mut impl Rng) {
        let mut shocks = [0.0; PATHS];
        fill_normal(rng, &mut shocks);
        advance(self, *step, &shocks);
    }
}

/// A standard normal value for each path, in opposite pairs.
pub fn shocks(rng: &mut impl Rng) -> Lanes {
    let mut drawn = [0.0; PATHS / 2];
    fill_normal(rng, &mut drawn);
    paired(&drawn)
}

#[inline(always)]
fn paired(drawn: &[f64]) -> Lanes {
    let mut all = [0.0; PATHS];
    let (first, second) = all.split_at_mut(PATHS / 2);
    first.copy_from_slice(drawn);
    second.iter_mut().zip(drawn).for_each(|(twin, shock)| *twin = -shock);
    all
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn advance(bundle: &mut Bundle, step: Step, drawn: &Lanes) {
    let Step { transitions: [fast, slow], decays, on_shocks, shares, variances, .. } = step;
    let (mut first, mut second) = (paired(&drawn[..PATHS / 2]), paired(&drawn[PATHS / 2..]));
    let mut levels = [0.0; PATHS];
    for path in 0..PATHS {
        first[path] = fast.decay * bundle.factors[0][path] + fast.std_dev * first[path];
        second[path] = slow.decay * bundle.factors[1][path] + slow.std_dev * second[path];
        levels[path] = first[path] + second[path];
    }
    exp_in_place(&mut levels);
    for path in 0..PATHS {
        let (x, y) =
            ([bundle.factors[0][path], first[path]], [bundle.factors[1][path], second[path]]);
        let level = [bundle.levels[path], levels[path]];
        let drift =
            |end: usize| level[end] * (step.drift - decays[0] * x[end] - decays[1] * y[end]);
        let shock = |z: [f64; 2], decay: f64| z[1] - z[0] + 0.5 * decay * (z[0] + z[1]);
        let middle = 0.5 * (level[0] + level[1]);
        let joint = step.on_joint * (level[1] - level[0] - 0.5 * (drift(0) + drift(1)));
        let other = middle
            * (on_shocks[0] * shock(x, decays[0]) + on_shocks[1] * shock(y, decays[1]))
            - step.overlap * level[1];
        let variance =
            0.5 * (variances[0] * level[0] * level[0] + variances[1] * level[1] * level[1]);
        let explained = (shares[0] * variance
            + shares[1] * middle * middle * 0.5 * (variances[0] + variances[1]))
            .min(variance);
        bundle.log_forward[path] += joint + other - 0.5 * explained;
        bundle.residual_variance[path] += variance - explained;
        bundle.variance[path] += variance;
    }
    (bundle.factors, bundle.levels) = ([first, second], levels);
}
