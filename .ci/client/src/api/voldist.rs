//! The documented items of voldist 0.1.

use crate::pins::*;

fn dependence() {
    use voldist::Dependence as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
    let _: [T; 2] = [T::Serial, T::Independent];
}

fn empirical() {
    use voldist::Empirical as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&[f64]) -> Result<T, voldist::Error> = T::new;
    let _: fn(&T, f64) -> f64 = T::cdf;
    let _: fn(&T, &voldist::Law) -> Vec<(f64, f64)> = T::qq_points;
    let _: fn(&T) -> Vec<(f64, f64)> = T::tail_points;
    let _: fn(&T, &voldist::Law) -> f64 = T::distance_to;
}

fn error() {
    use voldist::Error as T;
    implements!(T: Clone + Debug + PartialEq + std::error::Error + Display + AutoTraits);
    let _: fn(&'static str, f64, &'static str) -> T = |name, value, expected| T::InvalidSetting { name, value, expected };
    let _: fn(&'static str, usize, usize) -> T = |method, needed, found| T::TooShort { method, needed, found };
    let _: fn(usize, f64) -> T = |index, value| T::NotFinite { index, value };
    let _: fn(&'static str, usize, f64) -> T = |method, index, value| T::NotPositive { method, index, value };
    let _: fn(&'static str, usize) -> T = |method, needed| T::Constant { method, needed };
    let _: fn(f64) -> T = |threshold| T::FlatTail { threshold };
    let _: fn(&'static str) -> T = T::NoMaximum;
    let _: fn(usize, usize) -> T = T::DifferentSamples;
}

fn family() {
    use voldist::Family as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Display + AutoTraits);
    let _: [T; 6] = [T::Normal, T::LogNormal, T::Stable, T::LogStable, T::StudentT, T::InverseGamma];
    const _: &[T] = T::ALL;
    let _: fn(T) -> &'static str = T::name;
    let _: fn(T) -> bool = T::is_positive;
}

fn law_fit() {
    use voldist::LawFit as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> voldist::Family = T::family;
    let _: fn(&T) -> &voldist::Law = T::law;
    let _: fn(&T) -> &[voldist::Parameter] = T::parameters;
    let _: for<'s> fn(&'s T, &str) -> Option<&'s voldist::Parameter> = T::parameter;
    let _: fn(&T) -> usize = T::fitted_parameters;
    let _: fn(&T) -> &[f64] = T::log_densities;
    let _: fn(&T) -> f64 = T::log_likelihood;
    let _: fn(&T) -> f64 = T::aic;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> bool = T::at_bound;
    let _: fn(&T, &T) -> Result<volnum::Estimate, voldist::Error> = T::aic_advantage;
}

fn maximum_likelihood() {
    use voldist::MaximumLikelihood as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    const _: usize = T::FEWEST;
    let _: fn(voldist::Family) -> T = T::new;
    let _: fn(T, f64) -> T = T::beta;
    let _: fn(T, voldist::Parameterization) -> T = T::parameterization;
    let _: fn(T, voldist::Dependence) -> T = T::dependence;
    let _: fn(&T, &[f64]) -> Result<voldist::LawFit, voldist::Error> = T::fit;
}

fn parameter() {
    use voldist::Parameter as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(&T) -> &'static str = T::name;
    let _: fn(&T) -> f64 = T::value;
    let _: fn(&T) -> Option<volnum::Estimate> = T::estimate;
    let _: fn(&T) -> bool = T::at_bound;
}

fn hill() {
    use voldist::Hill as T;
    implements!(T: Clone + Copy + Debug + Default + AutoTraits);
    let _: fn(T, usize) -> T = T::tail_size;
    let _: fn(T, voldist::Dependence) -> T = T::dependence;
    let _: fn(&T, &[f64]) -> Result<voldist::TailFit, voldist::Error> = T::fit;
}

fn tail_fit() {
    use voldist::TailFit as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(&T) -> volnum::Estimate = T::exponent;
    let _: fn(&T) -> f64 = T::threshold;
    let _: fn(&T) -> usize = T::tail_size;
}

fn chi_square() {
    use voldist::ChiSquare as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(&T) -> f64 = T::statistic;
    let _: fn(&T) -> usize = T::dof;
    let _: fn(&T) -> f64 = T::p_value;
}

fn histogram() {
    use voldist::Histogram as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&[f64], usize) -> Result<T, voldist::Error> = T::new;
    let _: fn(&[f64], usize, f64, f64) -> Result<T, voldist::Error> = T::between;
    let _: fn(&T) -> &[usize] = T::counts;
    let _: fn(&T) -> f64 = T::width;
    let _: fn(&T) -> Vec<f64> = T::centres;
    let _: fn(&T) -> Vec<f64> = T::densities;
    let _: fn(&T, &voldist::Law, usize, f64) -> Result<voldist::ChiSquare, voldist::Error> = T::chi_square;
}

fn law() {
    use voldist::Law as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(f64, f64) -> Result<T, voldist::Error> = T::normal;
    let _: fn(f64, f64) -> Result<T, voldist::Error> = T::log_normal;
    let _: fn(f64, f64, f64) -> Result<T, voldist::Error> = T::student_t;
    let _: fn(f64, f64) -> Result<T, voldist::Error> = T::inverse_gamma;
    let _: fn(&T, f64) -> f64 = T::log_pdf;
    let _: fn(&T, f64) -> f64 = T::pdf;
    let _: fn(&T, f64) -> f64 = T::cdf;
    let _: fn(&T, f64) -> f64 = T::sf;
    let _: fn(&T, f64) -> Result<f64, voldist::Error> = T::quantile;
    fn sample<R: rand::Rng + ?Sized>(this: &T, count: usize, rng: &mut R) -> Vec<f64> { T::sample(this, count, rng) }
}

fn parameterization() {
    use voldist::Parameterization as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 2] = [T::S0, T::S1];
}

fn stable() {
    use voldist::Stable as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(f64, f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::scale;
    let _: fn(T, f64) -> T = T::location;
    let _: fn(T, voldist::Parameterization) -> T = T::parameterization;
    let _: fn(&T) -> Result<voldist::Law, voldist::Error> = T::law;
    let _: fn(&T) -> Result<voldist::Law, voldist::Error> = T::log_law;
}

fn reexports() {
    let _: fn(voldist::Estimate) -> volnum::Estimate = |same| same;
    let _: fn(voldist::Stream) -> volnum::Stream = |same| same;
    use voldist::stream as _;
}
