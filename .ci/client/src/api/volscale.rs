//! The documented items of volscale 0.1.

use crate::pins::*;

fn scaling_fit() {
    use volscale::ScalingFit as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &[usize] = T::scales;
    let _: fn(&T) -> &[f64] = T::fluctuations;
    let _: fn(&T) -> Option<Vec<volnum::Estimate>> = T::fluctuation_estimates;
    let _: fn(&T) -> Option<Vec<f64>> = T::null_fluctuations;
    let _: fn(&T) -> volscale::Exponent = T::exponent;
    fn exponent_over(this: &T, scales: impl std::ops::RangeBounds<usize>) -> Result<volscale::Exponent, volscale::Error> { T::exponent_over(this, scales) }
    let _: fn(&T, usize) -> Result<volscale::Exponent, volscale::Error> = T::crossover;
    fn power_law(this: &T, scales: impl std::ops::RangeBounds<usize>) -> Result<Vec<(f64, f64)>, volscale::Error> { T::power_law(this, scales) }
}

fn dfa() {
    use volscale::Dfa as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    let _: fn(T, usize) -> T = T::order;
    fn scales(this: T, x1: impl IntoIterator<Item = usize>) -> T { T::scales(this, x1) }
    let _: fn(T, bool) -> T = T::both_ends;
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T, &[f64]) -> Result<volscale::ScalingFit, volscale::Error> = T::fit;
    fn fit_filtered(this: &T, values: &[f64], filter: impl Fn(&[f64]) -> Vec<f64> + Sync) -> Result<volscale::ScalingFit, volscale::Error> { T::fit_filtered(this, values, filter) }
}

fn error() {
    use volscale::Error as T;
    implements!(T: Clone + Debug + PartialEq + std::error::Error + Display + AutoTraits);
    let _: fn(&'static str, usize, usize) -> T = |method, needed, found| T::TooShort { method, needed, found };
    let _: fn(&'static str, usize) -> T = |method, needed| T::Constant { method, needed };
    let _: fn(usize, f64) -> T = |index, value| T::NotFinite { index, value };
    let _: fn(&'static str, f64, &'static str) -> T = |name, value, expected| T::InvalidSetting { name, value, expected };
    let _: fn(usize) -> T = T::TooFewScales;
    let _: fn(usize) -> T = T::NoFluctuation;
}

fn exponent() {
    use volscale::Exponent as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> f64 = T::value;
    let _: fn(&T) -> Option<volnum::Estimate> = T::estimate;
    let _: fn(&T) -> Option<(f64, f64)> = T::null_band;
    let _: fn(&T) -> Option<bool> = T::differs_from_null;
}

fn flat_stretches() {
    use volscale::FlatStretches as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
    const _: usize = T::SHORTEST;
    let _: fn(&[f64]) -> T = T::of;
    let _: fn(&T) -> usize = T::count;
    let _: fn(&T) -> usize = T::values;
    let _: fn(&T) -> usize = T::longest;
}

fn fluctuation_analysis() {
    use volscale::FluctuationAnalysis as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    fn scales(this: T, x1: impl IntoIterator<Item = usize>) -> T { T::scales(this, x1) }
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T, &[f64]) -> Result<volscale::ScalingFit, volscale::Error> = T::fit;
}

fn multifractal_dfa() {
    use volscale::MultifractalDfa as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(volscale::Dfa) -> T = T::new;
    fn moments(this: T, x1: impl IntoIterator<Item = f64>) -> T { T::moments(this, x1) }
    let _: fn(&T, &[f64]) -> Result<volscale::MultifractalFit, volscale::Error> = T::fit;
}

fn multifractal_fit() {
    use volscale::MultifractalFit as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &[f64] = T::moments;
    let _: fn(&T) -> &[volscale::ScalingFit] = T::fits;
    let _: fn(&T) -> volscale::Exponent = T::width;
    let _: fn(&T) -> usize = T::flat_windows;
}

fn roughness() {
    use volscale::Roughness as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    fn scales(this: T, lags: impl IntoIterator<Item = usize>) -> T { T::scales(this, lags) }
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T, &[f64]) -> Result<volscale::RoughnessFit, volscale::Error> = T::fit;
}

fn roughness_fit() {
    use volscale::RoughnessFit as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> volscale::Exponent = T::exponent;
    let _: fn(&T) -> bool = T::at_bound;
    let _: fn(&T) -> f64 = T::uncorrected;
    let _: fn(&T) -> f64 = T::noise_std_dev;
    let _: fn(&T) -> &[usize] = T::scales;
    let _: fn(&T) -> &[f64] = T::fluctuations;
    let _: fn(&T) -> Vec<f64> = T::fitted_fluctuations;
}

fn local_whittle() {
    use volscale::LocalWhittle as T;
    implements!(T: Clone + Copy + Debug + Default + AutoTraits);
    let _: fn(T, usize) -> T = T::bandwidth;
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T, &[f64]) -> Result<volscale::LocalWhittleFit, volscale::Error> = T::fit;
}

fn local_whittle_fit() {
    use volscale::LocalWhittleFit as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> volscale::Exponent = T::exponent;
    let _: fn(&T) -> bool = T::at_bound;
    let _: fn(&T) -> &[f64] = T::frequencies;
    let _: fn(&T) -> &[f64] = T::power;
    let _: fn(&T) -> Vec<f64> = T::fitted_power;
}

fn reexports() {
    let _: fn(volscale::Estimate) -> volnum::Estimate = |same| same;
}
