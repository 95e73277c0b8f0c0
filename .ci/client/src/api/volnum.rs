//! The documented items of volnum 0.1.

use crate::pins::*;

fn regress_regression() {
    use volnum::regress::Regression as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &[f64] = T::coefficients;
    let _: fn(&T) -> Vec<volnum::Estimate> = T::estimates;
    let _: fn(&T) -> &ndarray::Array2<f64> = T::covariance;
    let _: fn(&T) -> &[f64] = T::residuals;
}

fn regress_line() {
    use volnum::regress::Line as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(&T) -> volnum::Estimate = T::intercept;
    let _: fn(&T) -> volnum::Estimate = T::slope;
    let _: fn(&T) -> f64 = T::covariance;
    let _: fn(&T, f64) -> f64 = T::at;
}

fn bootstrap() {
    use volnum::Bootstrap as T;
    implements!(T: Clone + Copy + Debug + Default + AutoTraits);
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, usize) -> T = T::block;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T, usize, &mut volnum::Stream) -> Vec<usize> = T::indices;
    fn draws<U: Clone + Sync, R: Send>(this: &T, items: &[U], statistic: impl Fn(&[U]) -> R + Sync) -> Vec<R> { T::draws(this, items, statistic) }
    fn estimate<U: Clone + Sync>(this: &T, items: &[U], statistic: impl Fn(&[U]) -> Option<f64> + Sync) -> Result<volnum::Estimate, volnum::Error> { T::estimate(this, items, statistic) }
}

fn error() {
    use volnum::Error as T;
    implements!(T: Clone + Debug + PartialEq + std::error::Error + Display + AutoTraits);
    let _: fn(&'static str, usize, usize) -> T = |method, needed, found| T::TooShort { method, needed, found };
    let _: fn(usize, usize) -> T = T::LengthMismatch;
    let _: fn(&'static str) -> T = T::NotFinite;
    let _: fn(f64, f64) -> T = T::NoBracket;
    let _: fn(&'static str) -> T = T::NotConverged;
    let _: fn(usize, usize) -> T = |failed, resamples| T::ResamplesFailed { failed, resamples };
    let _: [T; 1] = [T::Singular];
}

fn estimate() {
    use volnum::Estimate as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Display + AutoTraits);
    let _: fn(f64, f64) -> T = T::new;
    let _: fn(f64) -> T = T::exact;
    let _: fn(f64, f64, f64, f64) -> T = T::with_interval;
    let _: fn(f64, f64, f64) -> T = T::student;
    let _: fn(f64, f64) -> T = T::log_normal;
    let _: fn(f64, &[f64]) -> T = T::from_draws;
    let _: fn(&[f64]) -> T = T::of_mean;
    let _: fn(&T) -> f64 = T::value;
    let _: fn(&T) -> f64 = T::std_error;
    let _: fn(&T) -> f64 = T::low;
    let _: fn(&T) -> f64 = T::high;
    let _: fn(&T, f64) -> bool = T::covers;
    let _: fn(&T) -> bool = T::is_finite;
    let _: fn(&T, f64) -> T = T::scaled;
    fn map(this: &T, function: impl Fn(f64) -> f64) -> T { T::map(this, function) }
    let _: fn(&T, &T) -> T = T::minus;
}

fn stream() {
    use volnum::Stream as T;
    implements!(T: Clone + Debug + rand::TryRng<Error = std::convert::Infallible> + AutoTraits);
}

fn regress_functions() {
    let _: fn(&[&[f64]], &[f64]) -> Result<volnum::regress::Regression, volnum::Error> = volnum::regress::least_squares;
    let _: fn(&[&[f64]], &[f64], usize) -> Result<volnum::regress::Regression, volnum::Error> = volnum::regress::least_squares_hac;
    let _: fn(&[f64], &[f64]) -> Result<volnum::regress::Line, volnum::Error> = volnum::regress::line;
    let _: fn(&[f64], &[f64], &[f64]) -> Result<volnum::regress::Line, volnum::Error> = volnum::regress::weighted_line;
}

fn stats_functions() {
    let _: fn(&[f64], &[f64]) -> f64 = volnum::stats::dot;
    let _: fn(&[f64]) -> f64 = volnum::stats::mean;
    let _: fn(&[f64], &[f64]) -> f64 = volnum::stats::covariance;
    let _: fn(&[f64]) -> f64 = volnum::stats::variance;
    let _: fn(&[f64]) -> f64 = volnum::stats::std_dev;
    let _: fn(&[f64], &[f64]) -> f64 = volnum::stats::correlation;
    let _: fn(&[f64], f64) -> f64 = volnum::stats::quantile_of_sorted;
    fn quantiles<const N: usize>(values: &[f64], probabilities: [f64; N]) -> [f64; N] { volnum::stats::quantiles(values, probabilities) }
    let _: fn(&[f64], f64) -> f64 = volnum::stats::quantile;
    let _: fn(&[f64]) -> f64 = volnum::stats::median;
    let _: fn(&[f64], usize) -> f64 = volnum::stats::long_run_variance;
    let _: fn(&[f64]) -> usize = volnum::stats::automatic_lags;
    let _: fn(usize, usize, usize) -> Vec<usize> = volnum::stats::log_spaced;
}

fn functions() {
    const _: f64 = volnum::Z_95;
    let _: fn(u64, &str) -> u64 = volnum::derive_seed;
    fn replicate<U: Send>(seed: u64, count: usize, task: impl Fn(usize, &mut volnum::Stream) -> U + Sync) -> Vec<U> { volnum::replicate(seed, count, task) }
    let _: fn(u64, u64) -> volnum::Stream = volnum::stream;
}
