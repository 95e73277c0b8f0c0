//! The signatures that volspec gained in 0.2.

fn distinct_scale() {
    use volspec::DistinctScale as T;
    let _: fn(&T) -> volnum::Estimate = T::variance;
    let _: fn(&T) -> f64 = T::p_value;
    let _: fn(&T) -> f64 = T::look_alikes;
    let _: fn(&T) -> bool = T::converged;
}

fn model_fit() {
    use volspec::ModelFit as T;
    let _: fn(&T) -> Option<usize> = T::factors;
    let _: fn(&T) -> f64 = T::aic;
    let _: fn(&T) -> f64 = T::misfit_p_value;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> &[f64] = T::fitted_power;
}

fn models() {
    use volspec::Models as T;
    let _: fn(&T) -> &[volspec::ModelFit] = T::fits;
    let _: fn(&T) -> usize = T::supported_factors;
    let _: fn(&T) -> volspec::Structure = T::structure;
    let _: fn(&T, usize) -> Result<Vec<volspec::FactorFit>, volspec::Error> = T::factors;
    let _: fn(&T) -> volnum::Estimate = T::hurst;
    let _: fn(&T) -> volnum::Estimate = T::longest_days;
    let _: fn(&T) -> bool = T::power_law_at_bound;
}

fn time_scales() {
    use volspec::TimeScales as T;
    let _: fn(&T, f64, u64) -> Result<volspec::DistinctScale, volspec::Error> = T::distinct_scale;
    let _: fn(&T) -> volspec::Models = T::models;
}

fn whittle() {
    use volspec::Whittle as T;
    let _: fn(&T, ndarray::ArrayView2<'_, f64>, &[jiff::civil::Date]) -> Result<volspec::TimeScales, volspec::Error> = T::fit_dated;
    let _: fn(&T, &[f64], &[jiff::civil::Date]) -> Result<volspec::TimeScales, volspec::Error> = T::fit_dated_variance;
}
