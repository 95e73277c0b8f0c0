//! From a panel of returns to log volatility in a few blocks a day.

use ndarray::ArrayView2;
use volnum::{special, stats};

/// A block is flat when its variance is under this share of the median block's.
pub(crate) const FLAT: f64 = 1e-4;
/// The same for a block of one return, which is often that small by chance.
const FLAT_RETURN: f64 = 1e-10;

/// One value for each block of each day, NaN where the block is left out.
pub(crate) struct Blocks {
    pub(crate) per_day: usize,
    /// Half the logarithm of the block's mean squared return, after the intraday profile.
    pub(crate) log_volatility: Vec<f64>,
    /// The block's return over its own volatility, scaled so that a regression on it gives the
    /// response to one standard normal price shock. Empty where signs are not known.
    pub(crate) shocks: Vec<f64>,
    pub(crate) flat: usize,
    pub(crate) missing: usize,
}

/// About six returns a block: fewer make the logarithm noisy, more blur the fastest scale.
pub(crate) fn default_per_day(slots: usize) -> usize {
    (slots / 6).clamp((slots / 3).clamp(1, 4), 13)
}

/// Each slot's typical size, with every day weighted alike so that a crisis does not set it.
fn profile(returns: ArrayView2<'_, f64>) -> Vec<f64> {
    let mut sums = vec![[0.0; 2]; returns.ncols()];
    for day in returns.rows() {
        let present = || day.iter().filter(|r| !r.is_nan());
        let level = present().map(|r| r.abs()).sum::<f64>() / present().count() as f64;
        for ([sum, count], r) in
            sums.iter_mut().zip(day).filter(|(_, r)| !r.is_nan() && level > 0.0)
        {
            *sum += r.abs() / level;
            *count += 1.0;
        }
    }
    sums.iter().map(|[sum, count]| if *sum > 0.0 { sum / count } else { 1.0 }).collect()
}

impl Blocks {
    pub(crate) fn of_returns(returns: ArrayView2<'_, f64>, per_day: usize) -> Self {
        let (slots, profile) = (returns.ncols(), profile(returns));
        // For m normal returns: the mean of ½ ln(χ²/m), and that of √(χ²/m).
        let moments = |count: usize| {
            let half = 0.5 * count.max(1) as f64;
            let mean_root = (special::ln_gamma(half + 0.5) - special::ln_gamma(half)).exp();
            [0.5 * (special::digamma(half) - half.ln()), mean_root / half.sqrt()]
        };
        let moments: Vec<[f64; 2]> = (0..=slots.div_ceil(per_day)).map(moments).collect();
        let (mut variances, mut shocks) = (Vec::new(), Vec::new());
        for day in returns.rows() {
            for block in 0..per_day {
                let range = block * slots / per_day..(block + 1) * slots / per_day;
                let present = range.clone().map(|j| day[j] / profile[j]).filter(|z| !z.is_nan());
                let (count, sum, squares) =
                    present.fold((0, 0.0, 0.0), |(n, s, q), z| (n + 1, s + z, q + z * z));
                let [log_bias, mean_root] = moments[count];
                let variance = squares / count as f64 * (-2.0 * log_bias).exp();
                variances.push(if 2 * count >= range.len() { variance } else { f64::NAN });
                shocks.push(mean_root * sum / squares.sqrt());
            }
        }
        let flat = if slots < 2 * per_day { FLAT_RETURN } else { FLAT };
        Self { shocks, ..Self::of_variances(&variances, per_day, flat) }
    }

    pub(crate) fn of_variances(variances: &[f64], per_day: usize, flat: f64) -> Self {
        let moving: Vec<f64> = variances.iter().copied().filter(|v| *v > 0.0).collect();
        let floor = if moving.is_empty() { 0.0 } else { flat * stats::median(&moving) };
        let logarithm = |v: &f64| if *v > floor { 0.5 * v.ln() } else { f64::NAN };
        Self {
            per_day,
            log_volatility: variances.iter().map(logarithm).collect(),
            shocks: Vec::new(),
            flat: variances.iter().filter(|v| **v <= floor).count(),
            missing: variances.iter().filter(|v| v.is_nan()).count(),
        }
    }

    pub(crate) fn used(&self) -> usize {
        self.log_volatility.len() - self.flat - self.missing
    }

    /// Takes from each block the mean at its time of day over the days of its kind, such as all
    /// Mondays. That removes the harmonics of the day and of the week.
    pub(crate) fn centre(&mut self, kinds: &[Vec<usize>]) {
        for (days, block) in kinds.iter().flat_map(|days| (0..self.per_day).map(move |b| (days, b)))
        {
            let places = days.iter().map(|day| day * self.per_day + block);
            let column = places.clone().map(|place| self.log_volatility[place]);
            let mean = stats::mean(&column.filter(|y| !y.is_nan()).collect::<Vec<_>>());
            places.for_each(|place| self.log_volatility[place] -= mean);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{EULER_GAMMA, PI};

    use ndarray::array;

    use super::*;

    #[test]
    fn blocks_of_two_returns_have_the_corrections_of_the_exponential_law() {
        let nan = f64::NAN;
        let returns = array![[3.0, 3.0, -3.0, 3.0], [0.0, 0.0, 0.0, 0.0], [nan, nan, -1.0, -1.0]];
        let mut blocks = Blocks::of_returns(returns.view(), 2);
        // E ln(χ²₂/2) = −γ, and E √(χ²₂/2) = √π/2.
        assert!((blocks.log_volatility[0] - 3.0_f64.ln() - 0.5 * EULER_GAMMA).abs() < 1e-12);
        assert!((blocks.shocks[0] - (0.5 * PI).sqrt()).abs() < 1e-12);
        assert!(blocks.shocks[1] == 0.0 && (blocks.shocks[5] + blocks.shocks[0]).abs() < 1e-12);
        assert_eq!((blocks.used(), blocks.flat, blocks.missing), (3, 2, 1));
        blocks.centre(&[vec![0, 1, 2]]);
        assert_eq!(blocks.log_volatility[0], 0.0);
        assert!((blocks.log_volatility[1] - 0.5 * 3.0_f64.ln()).abs() < 1e-12);
    }

    #[test]
    fn the_profile_weighs_days_alike_and_a_block_holds_about_six_returns() {
        assert_eq!(profile(array![[3.0, -1.0], [100.0, 100.0]].view()), [1.25, 0.75]);
        assert_eq!([1, 7, 13, 48, 390].map(default_per_day), [1, 2, 4, 8, 13]);
    }
}
