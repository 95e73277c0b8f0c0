use volnum::{Estimate, stats};

/// What an error bar assumes about the order of the values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dependence {
    /// The values are a time series, and the law may be only an approximation.
    ///
    /// The error is a sandwich whose long-run variance is that of [`volnum::long_run_mean`]. It
    /// holds when correlation dies out within about a twelfth of the sample, and is too small under
    /// strong long memory. On independent values the interval is about a tenth wider than it need be.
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
        let of_mean = volnum::long_run_mean(influence).std_error();
        Estimate::new(value, of_mean * influence.len() as f64)
    }

    /// Whether `values`, in the order of time, remember no longer than this assumption allows.
    ///
    /// Independent values lie on the same side of their median as their neighbour half the time.
    /// A time series must pin that side down as well as 50 independent values would.
    pub fn suits(self, values: &[f64]) -> bool {
        let median = stats::median(values);
        let sides: Vec<f64> = values.iter().map(|value| f64::from(*value > median)).collect();
        let count = sides.len() as f64;
        let remembers = match self {
            _ if sides.len() < 4 => false,
            Self::Independent => {
                stats::correlation(&sides[1..], &sides[..sides.len() - 1]) * count.sqrt() > 2.33
            }
            Self::Serial => {
                let error = volnum::long_run_mean(&sides).std_error();
                stats::variance(&sides) / (error * error) < f64::min(50.0, count / 4.0)
            }
        };
        !remembers
    }
}
