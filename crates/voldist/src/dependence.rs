use std::f64::consts::PI;

use volnum::{Estimate, stats};

/// The number of cosines that measure a long-run variance. More would give steadier error bars,
/// but allow for less persistence.
const COSINES: usize = 12;

/// What an error bar assumes about the order of the values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dependence {
    /// The values are a time series, and the law may be only an approximation.
    ///
    /// The error is a sandwich whose long-run variance comes from the 12 slowest cosines of the
    /// scores, with Student's interval (Lazarus, Lewis, Stock and Watson, 2018). It holds when
    /// correlation dies out within about a twentieth of the sample, and is too small under long
    /// memory. On independent values the interval is about a tenth wider than it need be.
    #[default]
    Serial,
    /// The values are independent draws from the fitted law: the classical error.
    Independent,
}

impl Dependence {
    /// The estimate of a statistic whose error is the sum of `influence`, one term a value.
    /// `std_error` is its error for independent values.
    pub(crate) fn estimate(self, value: f64, std_error: f64, influence: &[f64]) -> Estimate {
        if self == Self::Independent {
            return Estimate::new(value, std_error);
        }
        let mean = stats::mean(influence);
        let mut sums = [0.0; COSINES];
        for (index, term) in influence.iter().enumerate() {
            let slowest = (PI * (index as f64 + 0.5) / influence.len() as f64).cos();
            let (mut previous, mut cosine) = (1.0, slowest);
            for sum in &mut sums {
                *sum += cosine * (term - mean);
                (previous, cosine) = (cosine, 2.0 * slowest * cosine - previous);
            }
        }
        Estimate::student(
            value,
            (2.0 * stats::dot(&sums, &sums) / COSINES as f64).sqrt(),
            COSINES as f64,
        )
    }
}
