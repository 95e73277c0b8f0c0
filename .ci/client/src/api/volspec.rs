//! The documented items of volspec 0.1.

use crate::pins::*;

fn error() {
    use volspec::Error as T;
    implements!(T: Debug + std::error::Error + Display + AutoTraits);
    implements!(T: From<volcore::Error>);
    implements!(T: From<volnum::Error>);
    let _: fn(&'static str, &'static str, usize, usize) -> T = |method, unit, needed, found| T::TooShort { method, unit, needed, found };
    let _: fn(usize, f64, &'static str) -> T = |index, value, expected| T::InvalidValue { index, value, expected };
    let _: fn(&'static str) -> T = |method| T::Constant { method };
    let _: fn(&'static str, f64, &'static str) -> T = |name, value, expected| T::InvalidSetting { name, value, expected };
    let _: fn(f64, f64) -> T = |floor, plateau| T::NoRise { floor, plateau };
    let _: fn(volcore::Error) -> T = T::Filter;
    let _: fn(volnum::Error) -> T = T::Numerical;
}

fn log_sizes() {
    use volspec::LogSizes as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(&[f64]) -> Result<T, volspec::Error> = T::new;
    let _: fn(&T) -> &[f64] = T::values;
    let _: fn(&T) -> usize = T::zero_returns;
    let _: fn(&T) -> usize = T::missing;
}

fn ljung_box() {
    use volspec::LjungBox as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> f64 = T::statistic;
    let _: fn(&T) -> f64 = T::p_value;
}

fn lorentzian_fit() {
    use volspec::LorentzianFit as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> volspec::FactorFit = T::factor;
    let _: fn(&T) -> &volspec::Spectrum = T::spectrum;
    let _: fn(&T, f64) -> f64 = T::at;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> usize = T::zero_returns;
}

fn recipe() {
    use volspec::Recipe as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(usize) -> T = T::new;
    let _: fn(T, usize) -> T = T::median_window;
    let _: fn(T, usize) -> T = T::max_lag_days;
    let _: fn(T, usize) -> T = T::segment_days;
    let _: fn(&T, &[f64]) -> Result<volspec::VariogramFit, volspec::Error> = T::fit_variogram;
    let _: fn(&T, &[f64]) -> Result<volspec::LorentzianFit, volspec::Error> = T::fit_spectrum;
}

fn variogram_fit() {
    use volspec::VariogramFit as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> volspec::FactorFit = T::factor;
    let _: fn(&T) -> &[f64] = T::values;
    let _: fn(&T, f64) -> f64 = T::at;
    let _: fn(&T) -> usize = T::zero_returns;
}

fn correlogram() {
    use volspec::Correlogram as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(usize) -> T = T::new;
    let _: fn(T, f64) -> T = T::sample_rate;
    let _: fn(&T, &[f64]) -> Result<volspec::Spectrum, volspec::Error> = T::compute;
}

fn spectrum() {
    use volspec::Spectrum as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> &[f64] = T::frequencies;
    let _: fn(&T) -> &[f64] = T::power;
    let _: fn(&T) -> f64 = T::dof;
    let _: fn(&T) -> Vec<volnum::Estimate> = T::estimates;
}

fn welch() {
    use volspec::Welch as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(usize) -> T = T::new;
    let _: fn(T, usize) -> T = T::overlap;
    let _: fn(T, f64) -> T = T::sample_rate;
    let _: fn(&T, &[f64]) -> Result<volspec::Spectrum, volspec::Error> = T::compute;
}

fn evidence() {
    use volspec::Evidence as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 4] = [T::NoClustering, T::OneFactor, T::Undecided, T::TwoFactors];
}

fn factor_fit() {
    use volspec::FactorFit as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> volnum::Estimate = T::days;
    let _: fn(&T) -> volnum::Estimate = T::nu;
    let _: fn(&T) -> bool = T::at_bound;
}

fn time_scales() {
    use volspec::TimeScales as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> volspec::FactorFit = T::fast;
    let _: fn(&T) -> Option<volspec::FactorFit> = T::slow;
    let _: fn(&T) -> Option<volnum::Estimate> = T::rho;
    let _: fn(&T) -> volspec::Evidence = T::evidence;
    let _: fn(&T) -> f64 = T::likelihood_ratio;
    let _: fn(&T) -> f64 = T::misfit_p_value;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> usize = T::blocks_per_day;
    let _: fn(&T) -> usize = T::flat_blocks;
    let _: fn(&T) -> usize = T::missing_blocks;
    let _: fn(&T) -> &[f64] = T::frequencies;
    let _: fn(&T) -> &[f64] = T::power;
    let _: fn(&T) -> &[f64] = T::fitted_power;
}

fn whittle() {
    use volspec::Whittle as T;
    implements!(T: Clone + Copy + Debug + Default + AutoTraits);
    let _: fn(T, usize) -> T = T::factors;
    let _: fn(T, usize) -> T = T::blocks_per_day;
    let _: fn(&T, ndarray::ArrayView2<'_, f64>) -> Result<volspec::TimeScales, volspec::Error> = T::fit;
    let _: fn(&T, &[f64]) -> Result<volspec::TimeScales, volspec::Error> = T::fit_daily_variance;
}

fn functions() {
    let _: fn(&[f64], f64) -> Result<Vec<f64>, volspec::Error> = volspec::normalised_fluctuations;
    let _: fn(&[f64], usize) -> Result<Vec<f64>, volspec::Error> = volspec::autocorrelation;
    let _: fn(&[f64], usize) -> Result<volspec::LjungBox, volspec::Error> = volspec::ljung_box;
    let _: fn(&[f64], usize) -> Result<Vec<f64>, volspec::Error> = volspec::variogram;
}

fn reexports() {
    use volspec::ndarray as _;
    let _: fn(volspec::Estimate) -> volnum::Estimate = |same| same;
}
