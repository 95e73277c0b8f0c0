//! The stable law with scale 1 and location 0 in S0, for one `(α, β)` with `α < 2`.

mod integral;
mod table;

use std::f64::consts::{FRAC_PI_2, PI};

use rand::Rng;
use rand_distr::{Distribution, Exp1, Open01};

use integral::{Half, Point, Rule};
use table::Table;

#[derive(Debug)]
pub(crate) struct StandardStable {
    alpha: f64,
    beta: f64,
    right: Half,
    left: Half,
    rule: Rule,
    log_density: Table,
    /// The logarithm of the chance beyond `x`, away from zero.
    log_tail: Table,
}

impl StandardStable {
    /// Good to about 1e-11.
    pub(crate) fn new(alpha: f64, beta: f64) -> Self {
        Self::with_accuracy(alpha, beta, Rule::FINE, 19, 2e-12)
    }

    /// Good to about 1e-7 and several times quicker to set up: for the search of a fit.
    pub(crate) fn coarse(alpha: f64, beta: f64) -> Self {
        Self::with_accuracy(alpha, beta, Rule::COARSE, 11, 2e-7)
    }

    fn with_accuracy(alpha: f64, beta: f64, rule: Rule, terms: usize, tolerance: f64) -> Self {
        Self {
            alpha,
            beta,
            right: Half::new(alpha, beta),
            left: Half::new(alpha, -beta),
            rule,
            log_density: Table::new(terms, tolerance),
            log_tail: Table::new(terms, tolerance),
        }
    }

    fn integrate(&self, x: f64, tails: bool) -> Point {
        if x >= self.right.zeta() {
            return self.right.at(x, self.rule, tails);
        }
        let mirrored = self.left.at(-x, self.rule, tails);
        Point { log_below: mirrored.log_above, log_above: mirrored.log_below, ..mirrored }
    }

    #[inline]
    pub(crate) fn log_pdf(&self, x: f64) -> f64 {
        self.log_density.get(x, |x| self.integrate(x, false).log_density)
    }

    /// `P(X ≤ x)` and `P(X > x)`, each to full relative precision.
    pub(crate) fn tails(&self, x: f64) -> (f64, f64) {
        // Zero lies in the body of every law in S0, so the complement is never small.
        if x < 0.0 {
            let below = self.log_tail.get(x, |x| self.integrate(x, true).log_below).exp();
            (below, 1.0 - below)
        } else {
            let above = self.log_tail.get(x, |x| self.integrate(x, true).log_above).exp();
            (1.0 - above, above)
        }
    }

    /// The ends of the support.
    pub(crate) fn support(&self) -> (f64, f64) {
        let end = |beta: f64| {
            if self.alpha < 1.0 && self.beta == beta { self.right.zeta() } else { -beta / 0.0 }
        };
        (end(1.0), end(-1.0))
    }

    /// One draw, by the method of Chambers, Mallows and Stuck (1976).
    pub(crate) fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let (alpha, beta) = (self.alpha, self.beta);
        let uniform: f64 = Open01.sample(rng);
        let angle = PI * (uniform - 0.5);
        let wait: f64 = Exp1.sample(rng);
        // Closer to 1 than this, the shift from S1 to S0 would lose more than the limit errs.
        if (alpha - 1.0).abs() < 1e-8 {
            let lever = FRAC_PI_2 + beta * angle;
            return (lever * angle.tan() - beta * (FRAC_PI_2 * wait * angle.cos() / lever).ln())
                / FRAC_PI_2;
        }
        let zeta = self.right.zeta();
        let (sine, cosine) = (alpha * angle).sin_cos();
        let (rest_sine, rest_cosine) = ((1.0 - alpha) * angle).sin_cos();
        let stretch = (rest_cosine - zeta * rest_sine) / (wait * angle.cos());
        (sine - zeta * cosine) / angle.cos() * stretch.max(0.0).powf((1.0 - alpha) / alpha) + zeta
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_agree_with_the_integral() {
        for (alpha, beta) in
            [(0.3, 0.2), (0.7, 1.0), (1.0, -0.4), (1.3, 0.999), (1.6, 0.3), (1.9999, -1.0)]
        {
            let (fine, coarse) =
                (StandardStable::new(alpha, beta), StandardStable::coarse(alpha, beta));
            for x in (-150..150).map(|step| (0.047 * f64::from(step)).sinh()) {
                let exact = fine.integrate(x, true);
                if exact.log_density < -200.0 {
                    continue;
                }
                let (below, above) = fine.tails(x);
                let gaps = [
                    fine.log_pdf(x) - exact.log_density,
                    below.ln() - exact.log_below,
                    above.ln() - exact.log_above,
                ];
                assert!(
                    gaps.iter().all(|gap| gap.abs() < 3e-11),
                    "({alpha}, {beta}) at {x}: {gaps:?}"
                );
                let gap = coarse.log_pdf(x) - exact.log_density;
                assert!(gap.abs() < 5e-6, "coarse ({alpha}, {beta}) at {x}: {gap}");
            }
        }
    }
}
