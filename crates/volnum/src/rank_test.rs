//! One Monte Carlo test of several statistics at once.

use crate::stats;

/// The chance that a simulated sample is as extreme as the observed one, in its most extreme statistic.
///
/// Each statistic is ranked from its nearer end, among the observed sample and the simulated ones
/// together. A sample is as extreme as its lowest rank, and of two with the same rank, the one further
/// from the mean in standard deviations is the more extreme. The samples are all treated alike, so
/// the test is exact if they share one law, however skewed or correlated the statistics are.
///
/// Each row of `simulated` must be as long as `observed`.
pub fn joint_p_value(observed: &[f64], simulated: &[Vec<f64>]) -> f64 {
    let samples: Vec<&[f64]> =
        std::iter::once(observed).chain(simulated.iter().map(Vec::as_slice)).collect();
    // For each sample, its lowest rank and minus the distance there: less is more extreme.
    let mut depths = vec![(usize::MAX, 0.0); samples.len()];
    for statistic in 0..observed.len() {
        let mut sorted: Vec<f64> = samples.iter().map(|sample| sample[statistic]).collect();
        sorted.sort_by(f64::total_cmp);
        let (mean, std_dev) = (stats::mean(&sorted), stats::std_dev(&sorted));
        for (depth, sample) in depths.iter_mut().zip(&samples) {
            let value = sample[statistic];
            let at_most = sorted.partition_point(|other| *other <= value);
            let at_least = sorted.len() - sorted.partition_point(|other| *other < value);
            let distance = if std_dev > 0.0 { (value - mean).abs() / std_dev } else { 0.0 };
            let here = (at_most.min(at_least), -distance);
            if here < *depth {
                *depth = here;
            }
        }
    }
    depths.iter().filter(|depth| **depth <= depths[0]).count() as f64 / samples.len() as f64
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::replicate;

    /// Samples of a skewed statistic, one that is tied to it, and one that piles up at zero.
    fn samples() -> Vec<Vec<f64>> {
        replicate(1, 100, |_, stream| {
            let [a, b, c]: [f64; 3] = stream.random();
            vec![a.recip(), a + b, (c - 0.5).max(0.0)]
        })
    }

    #[test]
    fn five_samples_in_a_hundred_of_one_law_are_rejected_at_five_per_cent() {
        let samples = samples();
        let rejected = (0..100).filter(|&index| {
            let others = [&samples[..index], &samples[index + 1..]].concat();
            joint_p_value(&samples[index], &others) <= 0.05
        });
        assert_eq!(rejected.count(), 5);
    }

    #[test]
    fn one_statistic_beyond_every_simulation_is_enough_and_a_shared_bound_is_not() {
        assert!(joint_p_value(&[2.0, -3.0, 0.1], &samples()) < 0.03);
        assert!(joint_p_value(&[2.0, 1.0, 0.0], &samples()) > 0.5);
    }
}
