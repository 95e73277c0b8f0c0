//! Integrals over a finite range.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use crate::Error;

/// A Gauss–Legendre rule: `n` points integrate polynomials of degree `2n − 1` exactly.
#[derive(Clone, Debug)]
pub struct GaussLegendre {
    points: Vec<(f64, f64)>,
}

impl GaussLegendre {
    /// The rule with this many points (at least one).
    pub fn new(points: usize) -> Self {
        let rule =
            gauss_quad::GaussLegendre::new(NonZeroUsize::new(points).unwrap_or(NonZeroUsize::MIN));
        let mut points = rule.as_node_weight_pairs().to_vec();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { points }
    }

    /// The nodes in `[low, high]`, in order, each with its weight.
    pub fn points(&self, low: f64, high: f64) -> impl Iterator<Item = (f64, f64)> + '_ {
        let (middle, half) = (0.5 * (low + high), 0.5 * (high - low));
        self.points.iter().map(move |(node, weight)| (middle + half * node, half * weight))
    }

    /// The rule's value for `∫ integrand` from `low` to `high`.
    pub fn integrate(&self, integrand: impl Fn(f64) -> f64, low: f64, high: f64) -> f64 {
        self.points(low, high).map(|(x, weight)| weight * integrand(x)).sum()
    }
}

/// `∫ integrand` from `low` to `high`, halving the worst piece until the estimated error is under
/// `tolerance` times the sum of the pieces' sizes.
///
/// # Errors
/// If the integrand is not finite at a node, or 2000 pieces are not enough.
pub fn integrate(
    integrand: impl Fn(f64) -> f64,
    low: f64,
    high: f64,
    tolerance: f64,
) -> Result<f64, Error> {
    static RULES: LazyLock<[GaussLegendre; 2]> = LazyLock::new(|| [10, 15].map(GaussLegendre::new));
    struct Piece {
        low: f64,
        high: f64,
        value: f64,
        error: f64,
    }
    let piece = |low, high| {
        let [coarse, value] = RULES.each_ref().map(|rule| rule.integrate(&integrand, low, high));
        Piece { low, high, value, error: (value - coarse).abs() }
    };
    let mut pieces = vec![piece(low, high)];
    while pieces.len() < 2000 {
        let error: f64 = pieces.iter().map(|piece| piece.error).sum();
        if !error.is_finite() {
            return Err(Error::NotFinite("the integrand"));
        }
        if error <= tolerance * pieces.iter().map(|piece| piece.value.abs()).sum::<f64>() {
            return Ok(pieces.iter().map(|piece| piece.value).sum());
        }
        let worst = (0..pieces.len()).max_by(|a, b| pieces[*a].error.total_cmp(&pieces[*b].error));
        let Piece { low, high, .. } = pieces.swap_remove(worst.unwrap_or(0));
        let middle = 0.5 * (low + high);
        pieces.extend([piece(low, middle), piece(middle, high)]);
    }
    Err(Error::NotConverged("the integral"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integrals_match_closed_forms() {
        assert!(
            (GaussLegendre::new(3).integrate(|x| x.powi(5), 0.0, 2.0) - 32.0 / 3.0).abs() < 1e-13
        );
        assert!((integrate(f64::sqrt, 0.0, 1.0, 1e-12).unwrap() - 2.0 / 3.0).abs() < 1e-11);
        assert!((integrate(f64::cos, 0.0, 200.0, 1e-12).unwrap() - 200.0_f64.sin()).abs() < 1e-11);
        assert_eq!(integrate(f64::sqrt, -1.0, 1.0, 1e-9), Err(Error::NotFinite("the integrand")));
    }
}
