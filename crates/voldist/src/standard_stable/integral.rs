//! Zolotarev's integral for the standard stable law in S0, arranged so that nothing cancels.
//!
//! For `x > ζ` the density is `α / (π |α − 1| (x − ζ)) ∫ g e^(−g) dθ` (Nolan, 1997), where `g` is
//! monotone in `θ`. It is made of the sines of three angles that sum to `π`. Each angle is kept to
//! full relative precision, so the integrand stays accurate at both ends of the range and as
//! `α → 1`. The range is mapped to the real line by the logistic function, where the trapezoid
//! rule converges geometrically.

use std::f64::consts::{EULER_GAMMA, FRAC_PI_2, PI};

/// Beyond this slope of `ln g` the integrand is a spike. Treating it as a point mass errs by
/// `slope⁻²`, which is then less than the rounding error of summing over it.
const SPIKE_SLOPE: f64 = 3e5;
/// The logistic coordinate stays within this bound, so that its square's exponential is finite.
const REACH: f64 = 340.0;
const MOST_HALVINGS: usize = 8;

/// How finely the integral is summed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rule {
    /// The first step, in units of `ln g`.
    step: f64,
    /// The share of the integral that may be left out at each end.
    truncation: f64,
    /// How far the sums with one step and with twice that step may differ. The error of the finer
    /// sum is about the square of this.
    agreement: f64,
}

impl Rule {
    pub(super) const FINE: Self = Self { step: 0.22, truncation: 1e-14, agreement: 1e-7 };
    pub(super) const COARSE: Self = Self { step: 0.4, truncation: 1e-10, agreement: 1e-3 };
}

/// The law at one point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point {
    pub(super) log_density: f64,
    pub(super) log_below: f64,
    pub(super) log_above: f64,
}

/// The half `x ≥ ζ` of a standard stable law. The other half is that of `−β`, mirrored.
#[derive(Clone, Debug)]
pub(super) struct Half {
    alpha: f64,
    /// `α / (α − 1)`.
    power: f64,
    zeta: f64,
    /// `1 / √(1 + ζ²)`.
    shrink: f64,
    /// `1 + ζ / √(1 + ζ²)`.
    versine: f64,
    /// The length of the range of `θ`.
    width: f64,
    /// The third angle at the start and at the end of the range. A zero marks a light tail.
    gaps: (f64, f64),
    /// `P(X > x) x^α` as `x → ∞`.
    tail_weight: f64,
}

/// The integrand at one place. `before` and `after` are the shares of the range on either side.
#[derive(Clone, Copy)]
struct Node {
    before: f64,
    after: f64,
    log_g: f64,
    /// `|d ln g / ds|` in the logistic coordinate `s`.
    slope: f64,
}

/// Trapezoid sums for the density, and for the two shares of the range at the place where `g`
/// equals a standard exponential variate. All are scaled by `e^floor`.
#[derive(Clone, Copy, Default)]
struct Sums {
    density: f64,
    /// The share on the side where `g` is small.
    low: f64,
    high: f64,
}

impl Half {
    pub(super) fn new(alpha: f64, beta: f64) -> Self {
        // S0 is continuous in α and nothing below cancels, so the next float stands in for 1.
        let alpha = if alpha == 1.0 { alpha.next_up() } else { alpha };
        let sine = (FRAC_PI_2 * alpha.min(2.0 - alpha)).sin();
        let cosine = (FRAC_PI_2 * (1.0 - alpha)).sin();
        let zeta = -beta * sine / cosine;
        let shrink = 1.0 / zeta.hypot(1.0);
        let (plus, minus) = (sine * (1.0 + beta), sine * (1.0 - beta));
        Self {
            alpha,
            power: alpha / (alpha - 1.0),
            zeta,
            shrink,
            versine: 2.0 * (0.5 * 1f64.atan2(-zeta)).sin().powi(2),
            width: plus.atan2(cosine + sine * zeta) / alpha,
            gaps: (minus.atan2(cosine - sine * zeta) / alpha, plus.atan2(-cosine - sine * zeta)),
            tail_weight: plus * libm::tgamma(alpha) / PI,
        }
    }

    pub(super) fn zeta(&self) -> f64 {
        self.zeta
    }

    /// Evaluates the law at `x ≥ ζ`. Without `tails`, only the density can be relied on.
    pub(super) fn at(&self, x: f64, rule: Rule, tails: bool) -> Point {
        let distance = x - self.zeta;
        if self.width == 0.0 || x == f64::INFINITY {
            return Point {
                log_density: -f64::INFINITY,
                log_below: 0.0,
                log_above: -f64::INFINITY,
            };
        }
        if distance < 1e-60 {
            return self.at_zeta();
        }
        if self.tail_weight > 0.0 && self.alpha * distance.ln() > 100.0 {
            let log_above = self.tail_weight.ln() - self.alpha * x.ln();
            return Point {
                log_density: log_above + (self.alpha / x).ln(),
                log_below: 0.0,
                log_above,
            };
        }
        let excess = x * self.shrink - self.versine;
        let level = if excess.abs() < 0.5 { excess.ln_1p() } else { (distance * self.shrink).ln() };
        let (sums, floor) = self.integrate(level, rule, tails);

        let log_low = sums.low.ln() - floor;
        // The two shares sum to 1, so the larger comes from the smaller.
        let (log_low, log_high) = if log_low < -0.5 {
            (log_low, (-log_low.exp()).ln_1p())
        } else {
            let high = sums.high * (-floor).exp();
            ((-high).ln_1p(), high.ln())
        };
        let (log_before, log_after) =
            if self.alpha > 1.0 { (log_high, log_low) } else { (log_low, log_high) };
        let log_mass = (self.width / PI).ln();
        let log_below = match self.gaps.0 {
            0.0 => log_before,
            gap => ((gap + self.width * log_before.exp()) / PI).ln(),
        };
        Point {
            log_density: log_mass + (self.power.abs() / distance * sums.density).ln() - floor,
            log_below,
            log_above: log_mass + log_after,
        }
    }

    fn at_zeta(&self) -> Point {
        let height = libm::tgamma(1.0 + 1.0 / self.alpha) * self.width.min(self.gaps.0).sin() / PI;
        Point {
            log_density: height.ln() + self.shrink.ln() / self.alpha,
            log_below: (self.gaps.0 / PI).ln(),
            log_above: (self.width / PI).ln(),
        }
    }

    /// The direction of `s` in which `g` grows.
    fn uphill(&self) -> f64 {
        -self.power.signum()
    }

    #[inline(always)]
    fn node(&self, s: f64, level: f64) -> Node {
        let odds = s.exp();
        let after = 1.0 / (1.0 + odds);
        let before = odds * after;
        let first = self.width * after;
        let second = self.alpha * self.width * before;
        let gap = self.gaps.0 * after + self.gaps.1 * before;
        // The largest angle may be near π, so its sine and cosine come from the other two.
        let third = |a: (f64, f64), b: (f64, f64)| (a.0 * b.1 + a.1 * b.0, a.0 * b.0 - a.1 * b.1);
        let ((sin_first, cos_first), (sin_second, cos_second), (sin_gap, cos_gap)) =
            if gap >= first.max(second) {
                let (a, b) = (first.sin_cos(), second.sin_cos());
                (a, b, third(a, b))
            } else if first >= second {
                let (b, c) = (second.sin_cos(), gap.sin_cos());
                (third(b, c), b, c)
            } else {
                let (a, c) = (first.sin_cos(), gap.sin_cos());
                (a, third(a, c), c)
            };
        let ratio = sin_gap / sin_first;
        let log_sines = if ratio < 0.05 && cos_gap > 0.0 {
            (cos_first * ratio - sin_gap * sin_gap / (1.0 + cos_gap)).ln_1p()
        } else {
            (sin_second / sin_first).ln()
        };
        let derivative = cos_first / sin_first
            - (self.power * ratio + self.alpha * cos_second) / sin_second
            + (1.0 - self.alpha) * cos_gap / sin_gap;
        Node {
            before,
            after,
            log_g: self.power * (level - log_sines) + (ratio / self.shrink).ln(),
            slope: (self.width * before * after * derivative).abs(),
        }
    }

    /// The shares of the range on the side of a node where `g` is lower, and where it is higher.
    fn shares(&self, node: Node) -> (f64, f64) {
        if self.alpha > 1.0 { (node.after, node.before) } else { (node.before, node.after) }
    }

    /// Finds where `ln g` equals `target`, by Newton's method inside a shrinking bracket.
    fn locate(&self, level: f64, target: f64, tolerance: f64) -> (f64, Node) {
        let (mut low, mut high, mut s, mut stride) = (-REACH, REACH, 0.0, 2.0);
        let mut node = self.node(s, level);
        for iteration in 0..200 {
            let residual = (node.log_g - target) * self.uphill();
            let spike = node.slope > SPIKE_SLOPE;
            if (!spike && residual.abs() < tolerance)
                || (spike && residual.abs() < 1e-14 * node.slope)
                || high - low < 1e-13
            {
                break;
            }
            *(if residual > 0.0 { &mut high } else { &mut low }) = s;
            let newton = s - (residual / node.slope).clamp(-stride, stride);
            let crawling = iteration > 8 && iteration % 2 == 0 && high - low < REACH;
            s = if newton > low && newton < high && !crawling {
                newton
            } else {
                0.5 * (low + high)
            };
            stride *= 2.0;
            node = self.node(s, level);
        }
        (s, node)
    }

    /// Returns the sums and their `floor`, the least value of `g`: zero but in a light tail.
    fn integrate(&self, level: f64, rule: Rule, tails: bool) -> (Sums, f64) {
        let low_gap = if self.alpha > 1.0 { self.gaps.1 } else { self.gaps.0 };
        let floor =
            if low_gap == 0.0 { self.node(-100.0 * self.uphill(), level).log_g.exp() } else { 0.0 };
        if floor > 1e11 {
            return (Sums { density: 1.0, low: 1.0, high: 1.0 }, floor);
        }
        // The mean of the logarithm of an exponential variate is minus Euler's constant.
        let target = (floor + (-EULER_GAMMA).exp()).ln();
        let (centre, peak) = self.locate(level, target, 0.3 / (1.0 + floor));
        if peak.slope > SPIKE_SLOPE {
            let (low, high) = self.shares(peak);
            return (Sums { density: low * high / peak.slope, low, high }, floor);
        }
        let mut step = rule.step / (peak.slope * (1.0 + floor)).max(2.0);
        let agreement = rule.agreement.max(1e-13 * floor);
        let mut sums = Sums::default();
        for _ in 0..MOST_HALVINGS {
            let [even, odd] = self.sweep(level, floor, centre, step, rule.truncation, tails);
            sums = Sums {
                density: step * (even.density + odd.density),
                low: step * (even.low + odd.low),
                high: step * (even.high + odd.high),
            };
            let agree = |a: f64, b: f64| (a - b).abs() <= agreement * (a + b);
            if agree(even.density, odd.density) && (!tails || agree(even.low, odd.low)) {
                break;
            }
            step *= 0.5;
        }
        (sums, floor)
    }

    /// Sums outward from `centre` until what is left is negligible, even and odd nodes apart.
    fn sweep(
        &self,
        level: f64,
        floor: f64,
        centre: f64,
        step: f64,
        truncation: f64,
        tails: bool,
    ) -> [Sums; 2] {
        let mut sums = [Sums::default(); 2];
        for (direction, first) in [(1.0, 0), (-1.0, 1)] {
            for index in first..1usize << 18 {
                let s = centre + direction * self.uphill() * index as f64 * step;
                let node = self.node(s, level);
                let g = node.log_g.min(700.0).exp();
                let kernel = g * (floor - g).exp();
                let (low, high) = self.shares(node);
                let sum = &mut sums[index % 2];
                sum.density += kernel * low * high;
                sum.low += kernel * node.slope * low;
                sum.high += kernel * node.slope * high;

                // The kernel only falls from here on, so it bounds what remains.
                let remaining = if direction > 0.0 { high } else { low };
                let allowed = 2.0 * truncation * step;
                let density_done =
                    kernel * remaining <= allowed * sum.density && (direction < 0.0 || g > 1.0);
                let tails_done =
                    !tails || direction > 0.0 || kernel * node.slope.min(1.0) <= allowed * sum.high;
                let light_end = direction < 0.0 && floor > 0.0 && low < 1e-9;
                if (density_done && (tails_done || light_end)) || s.abs() > REACH {
                    if direction < 0.0 {
                        // The chance of a variate below this g belongs to the end of the range.
                        sum.high -= (-g).exp_m1() * floor.exp() / step;
                    }
                    break;
                }
            }
        }
        sums
    }
}
