//! One estimate from many that are neither equal nor independent.
//!
//! It is the random-effects model of meta-analysis: each sample's true value is the common one plus
//! a departure of its own, and its estimate adds a sampling error. Both are correlated between
//! samples that moved together on the same days.

use std::collections::BTreeMap;

use jiff::civil::Date;
use volnum::{Estimate, optimize, stats};

/// The correlation to allow between two samples' estimates: that of their daily moves on the days
/// that they share, times the share of their days that these are. A variance's errors correlate only
/// as its square, so this leans to caution.
pub(super) fn tie(one: &BTreeMap<Date, f64>, other: &BTreeMap<Date, f64>) -> f64 {
    let (a, b): (Vec<f64>, Vec<f64>) =
        one.iter().filter_map(|(day, size)| Some((*size, *other.get(day)?))).unzip();
    if a.len() < 3 {
        return 0.0;
    }
    let correlation = Some(stats::correlation(&a, &b)).filter(|r| r.is_finite()).unwrap_or(1.0);
    correlation.max(0.0) * a.len() as f64 / ((one.len() * other.len()) as f64).sqrt()
}

pub(super) struct Pooled {
    pub(super) mean: Estimate,
    /// The standard deviation of the true values about that mean.
    pub(super) spread: f64,
    /// How many independent samples these are worth.
    pub(super) effective: f64,
}

impl Pooled {
    /// Where the true value of one more sample lies, 19 times in 20.
    pub(super) fn prediction(&self) -> Estimate {
        let (value, error) = (self.mean.value(), self.mean.std_error().hypot(self.spread));
        let reach = (self.mean.high() - value) * error / self.mean.std_error();
        Estimate::with_interval(value, error, value - reach, value + reach)
    }
}

/// Pools values with their standard errors. `tie` gives the correlation between two of them.
///
/// The spread is the one at which the weighted squares about the mean equal their expectation (Paule
/// and Mandel, 1982). A sample's weight is shared with those that it is tied to.
pub(super) fn pool(samples: &[Estimate], tie: impl Fn(usize, usize) -> f64) -> Pooled {
    let count = samples.len();
    if count == 1 {
        return Pooled { mean: samples[0], spread: 0.0, effective: 1.0 };
    }
    let row = |i| (0..count).map(|j| if i == j { 1.0 } else { tie(i, j) }).collect();
    let ties: Vec<Vec<f64>> = (0..count).map(row).collect();
    let shares: Vec<f64> = ties.iter().map(|row| row.iter().sum::<f64>().recip()).collect();
    let values: Vec<f64> = samples.iter().map(Estimate::value).collect();
    let widest = 100.0 * stats::std_dev(&values);
    let effective: f64 = shares.iter().sum();
    // The mean, its variance, and the excess of the squares over their expectation.
    let at = |spread: f64| {
        let deviation = |sample: &Estimate| sample.std_error().hypot(spread).max(1e-100);
        let deviations: Vec<f64> = samples.iter().map(deviation).collect();
        let weights: Vec<f64> =
            shares.iter().zip(&deviations).map(|(share, d)| share / (d * d)).collect();
        let total: f64 = weights.iter().sum();
        let mean = stats::dot(&weights, &values) / total;
        let loads: Vec<f64> = weights.iter().zip(&deviations).map(|(w, d)| w * d / total).collect();
        let variance: f64 =
            ties.iter().zip(&loads).map(|(row, load)| load * stats::dot(row, &loads)).sum();
        let squares: f64 = weights.iter().zip(&values).map(|(w, y)| w * (y - mean).powi(2)).sum();
        [mean, variance, squares - (effective - total * variance)]
    };
    let spread = match at(0.0)[2] > 0.0 {
        true => optimize::root(|spread| at(spread)[2], 0.0, widest).unwrap_or(0.01 * widest),
        false => 0.0,
    };
    let [mean, variance, _] = at(spread);
    Pooled { mean: Estimate::student(mean, variance.sqrt(), (count - 1) as f64), spread, effective }
}

#[cfg(test)]
mod tests {
    use volsim::{GeometricBrownian, Grid, Model};

    use super::*;

    #[test]
    fn independent_values_of_equal_precision_give_students_interval() {
        let values = [1.0, 4.0, 2.0, 9.0];
        let pooled = pool(&values.map(|value| Estimate::new(value, 1.0)), |_, _| 0.0);
        assert!((pooled.mean.high() - Estimate::of_mean(&values).high()).abs() < 1e-6);
        assert!((pooled.spread.powi(2) - (stats::variance(&values) - 1.0)).abs() < 1e-6);
    }

    #[test]
    fn the_interval_covers_where_markets_move_together_only_if_their_ties_are_known() {
        // The first eight of twelve markets have a correlation of 0.7.
        let tie = |i: usize, j: usize| if i < 8 && j < 8 { 0.7 } else { 0.0 };
        let covers = volnum::replicate(1, 1000, |_, stream| {
            let path = GeometricBrownian::new(1.0)
                .drift(0.5)
                .simulate(Grid::years(13.0, 13), stream)
                .unwrap();
            let shocks = path.log_returns();
            let market = |i: usize| {
                let (shared, error): (f64, f64) = (tie(i, i), 0.3 + 0.05 * i as f64);
                let shock = shared.sqrt() * shocks[12] + (1.0 - shared).sqrt() * shocks[i];
                Estimate::new(shock * error.hypot(1.0), error)
            };
            let markets: Vec<Estimate> = (0..12).map(market).collect();
            [pool(&markets, tie), pool(&markets, |_, _| 0.0)].map(|pooled| pooled.mean.covers(0.0))
        });
        let [tied, blind] = [0, 1].map(|way| covers.iter().filter(|run| run[way]).count());
        assert!((920..=980).contains(&tied) && blind < 750, "{tied} and {blind} of 1000");
    }

    #[test]
    fn a_tie_is_the_correlation_times_the_overlap() {
        let days = |first: i8, sign: f64| -> BTreeMap<Date, f64> {
            (first..first + 10)
                .map(|day| (jiff::civil::date(2020, 1, day), sign * f64::from(day)))
                .collect()
        };
        let found = [(1, 1.0), (6, 1.0), (11, 1.0), (1, -1.0)]
            .map(|(first, sign)| tie(&days(1, 1.0), &days(first, sign)));
        assert!(
            found.iter().zip([1.0, 0.5, 0.0, 0.0]).all(|(a, b)| (a - b).abs() < 1e-12),
            "{found:?}"
        );
    }
}
