use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{special, stats};

/// The normal law's 97.5% quantile: a 95% interval is this many standard errors each side.
pub const Z_95: f64 = 1.959_963_984_540_054;

/// A number with its standard error and 95% interval.
///
/// It serializes as `{"value", "std_error", "low", "high"}`. The interval need not be symmetric.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    value: f64,
    std_error: f64,
    low: f64,
    high: f64,
}

impl Estimate {
    /// An estimate with a normal interval, `value ± 1.96 std_error`.
    pub fn new(value: f64, std_error: f64) -> Self {
        Self::with_interval(value, std_error, value - Z_95 * std_error, value + Z_95 * std_error)
    }

    /// A number without sampling error.
    pub fn exact(value: f64) -> Self {
        Self::new(value, 0.0)
    }

    /// An estimate whose interval was found some other way.
    pub fn with_interval(value: f64, std_error: f64, low: f64, high: f64) -> Self {
        Self { value, std_error, low, high }
    }

    /// An estimate with Student's interval on `dof` degrees of freedom.
    pub fn student(value: f64, std_error: f64, dof: f64) -> Self {
        let half_width = special::student_quantile(0.975, dof) * std_error;
        Self::with_interval(value, std_error, value - half_width, value + half_width)
    }

    /// A positive estimate whose interval is normal on the logarithmic scale.
    pub fn log_normal(value: f64, std_error: f64) -> Self {
        let factor = if std_error == 0.0 { 1.0 } else { (Z_95 * std_error / value).exp() };
        Self::with_interval(value, std_error, value / factor, value * factor)
    }

    /// `value`, with the deviation and the central 95% of `draws` as its error and interval. The
    /// interval is stretched to hold `value` where the draws leave it out.
    pub fn from_draws(value: f64, draws: &[f64]) -> Self {
        let [low, high] = stats::quantiles(draws, [0.025, 0.975]);
        let stretched = |end: f64, outside: bool| if outside { value } else { end };
        let (low, high) = (stretched(low, value < low), stretched(high, value > high));
        Self::with_interval(value, stats::std_dev(draws), low, high)
    }

    /// The mean of independent values, with Student's interval.
    pub fn of_mean(values: &[f64]) -> Self {
        let count = values.len() as f64;
        Self::student(stats::mean(values), stats::std_dev(values) / count.sqrt(), count - 1.0)
    }

    /// The best single number.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The standard error.
    pub fn std_error(&self) -> f64 {
        self.std_error
    }

    /// The lower end of the 95% interval.
    pub fn low(&self) -> f64 {
        self.low
    }

    /// The upper end of the 95% interval.
    pub fn high(&self) -> f64 {
        self.high
    }

    /// Whether the interval holds `truth`.
    pub fn covers(&self, truth: f64) -> bool {
        self.low <= truth && truth <= self.high
    }

    /// Whether all four numbers are finite.
    pub fn is_finite(&self) -> bool {
        [self.value, self.std_error, self.low, self.high].iter().all(|x| x.is_finite())
    }

    /// The same estimate in another unit.
    #[must_use]
    pub fn scaled(&self, factor: f64) -> Self {
        let (a, b) = (self.low * factor, self.high * factor);
        Self::with_interval(self.value * factor, self.std_error * factor.abs(), a.min(b), a.max(b))
    }

    /// The estimate of a monotone function: the interval's ends are mapped, and the standard
    /// error follows the function's slope at the value.
    #[must_use]
    pub fn map(&self, function: impl Fn(f64) -> f64) -> Self {
        let (a, b) = (function(self.low), function(self.high));
        let step = 1e-4 * self.std_error;
        let slope_error = (function(self.value + step) - function(self.value - step)).abs() / 2e-4;
        let std_error =
            if slope_error.is_finite() { slope_error } else { (b - a).abs() / (2.0 * Z_95) };
        Self::with_interval(function(self.value), std_error, a.min(b), a.max(b))
    }

    /// The difference from an independent estimate, with a normal interval.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        Self::new(self.value - other.value, self.std_error.hypot(other.std_error))
    }
}

/// Prints `value ± std_error`, to the second digit of the error unless a precision is given.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !(self.std_error > 0.0 && self.std_error.is_finite()) {
            return fmt::Display::fmt(&self.value, f);
        }
        let digits = f
            .precision()
            .unwrap_or_else(|| (1.0 - self.std_error.log10().floor()).clamp(0.0, 15.0) as usize);
        write!(f, "{:.digits$} ± {:.digits$}", self.value, self.std_error)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decreasing_map_swaps_the_ends_and_follows_the_slope() {
        let inverse = Estimate::new(2.0, 0.1).map(f64::recip);
        assert!((inverse.std_error() - 0.025).abs() < 1e-9);
        assert_eq!(inverse.low(), 1.0 / (2.0 + 0.1 * Z_95));
        assert_eq!(Estimate::new(2.0, 0.1).scaled(-1.0), Estimate::new(-2.0, 0.1));
    }

    #[test]
    fn the_mean_has_students_interval() {
        // t(0.975, 3) = 3.182446, from tables.
        let mean = Estimate::of_mean(&[1.0, 2.0, 3.0, 4.0]);
        assert!((mean.high() - 2.5 - 3.182_446 * (5.0_f64 / 12.0).sqrt()).abs() < 1e-5);
    }

    #[test]
    fn a_log_normal_interval_is_symmetric_in_ratio() {
        let estimate = Estimate::log_normal(2.0, 1.5);
        assert!((estimate.low() * estimate.high() - 4.0).abs() < 1e-12);
        assert!(estimate.covers(8.0) && !estimate.covers(9.0) && !estimate.covers(0.4));
    }

    #[test]
    fn printing_stops_at_the_second_digit_of_the_error() {
        assert_eq!(Estimate::new(1.23456, 0.0345).to_string(), "1.235 ± 0.035");
        assert_eq!(
            Estimate::new(5.0, 3.0).minus(&Estimate::new(1.0, 4.0)).to_string(),
            "4.0 ± 5.0"
        );
    }

    #[test]
    fn intervals_are_symmetric_and_include_their_ends() {
        let student = Estimate::student(5.0, 2.0, 3.0);
        assert!((student.low() + student.high() - 10.0).abs() < 1e-12);
        assert!(student.covers(student.low()) && student.covers(student.high()));
        assert!(student.is_finite() && !Estimate::new(1.0, f64::INFINITY).is_finite());
        let draws: Vec<f64> = (0..=40).map(f64::from).collect();
        let drawn = Estimate::from_draws(7.0, &draws);
        assert_eq!((drawn.value(), drawn.low(), drawn.high()), (7.0, 1.0, 39.0));
        assert!([-5.0, 50.0].iter().all(|x| Estimate::from_draws(*x, &draws).covers(*x)));
    }

    #[test]
    fn a_map_without_a_slope_takes_its_error_from_the_interval() {
        let root = Estimate::with_interval(1.0, 0.5, 2.0, 10.0).map(|x| (x - 1.0).sqrt());
        assert!((root.std_error() - 1.0 / Z_95).abs() < 1e-15);
    }
}
