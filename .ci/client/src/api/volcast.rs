//! The documented items of volcast 0.1.

use crate::pins::*;

fn backtest() {
    use volcast::Backtest as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    let _: fn(T, &[usize]) -> T = T::horizons;
    let _: fn(T, usize) -> T = T::window;
    let _: fn(T, bool) -> T = T::expanding;
    let _: fn(T, usize) -> T = T::refit_every;
    let _: fn(T, f64) -> T = T::probability;
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T, volcast::History<'_>, &[&dyn volcast::Model]) -> Result<volcast::BacktestRecord, volcast::Error> = T::run;
}

fn backtest_record() {
    use volcast::BacktestRecord as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> usize = T::first_day;
    let _: fn(&T) -> &[Vec<f64>] = T::outcomes;
    let _: fn(&T) -> &[volcast::ModelRecord] = T::models;
}

fn comparison() {
    use volcast::Comparison as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> volnum::Estimate = T::difference;
    let _: fn(&T) -> f64 = T::statistic;
    let _: fn(&T) -> f64 = T::p_value;
}

fn fit_counts() {
    use volcast::FitCounts as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
    let _: fn(T) -> usize = |this| this.fits;
    let _: fn(T) -> usize = |this| this.failed;
    let _: fn(T) -> usize = |this| this.not_converged;
    let _: fn(T) -> usize = |this| this.at_bound;
    let _: fn(T) -> usize = |this| this.not_stationary;
}

fn model_record() {
    use volcast::ModelRecord as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> &[volcast::Score] = T::scores;
    let _: fn(&T) -> Option<&volcast::RiskRecord> = T::risk;
    let _: fn(&T) -> volcast::FitCounts = T::fit_counts;
}

fn score() {
    use volcast::Score as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &[f64] = T::forecasts;
    let _: fn(&T) -> &[f64] = T::losses;
    let _: fn(&T) -> f64 = T::qlike;
    let _: fn(&T) -> f64 = T::mse;
    let _: fn(&T) -> f64 = T::rescaling;
    let _: fn(&T) -> f64 = T::mcs_p_value;
}

fn blend() {
    use volcast::Blend as T;
    implements!(T: Clone + Copy + Debug + Default + volcast::Model + AutoTraits);
}

fn error() {
    use volcast::Error as T;
    implements!(T: Send + Sync + Unpin + Debug + std::error::Error + Display);
    implements!(T: From<volnum::Error>);
    let _: fn(&'static str, usize, usize) -> T = |method, needed, found| T::TooShort { method, needed, found };
    let _: fn(&'static str, usize, f64, &'static str) -> T = |series, index, value, expected| T::InvalidValue { series, index, value, expected };
    let _: fn(&'static str, usize, usize) -> T = |series, found, days| T::LengthMismatch { series, found, days };
    let _: fn(&'static str, &'static str) -> T = |method, series| T::Missing { method, series };
    let _: fn(&'static str) -> T = |method| T::Constant { method };
    let _: fn(&'static str, f64, &'static str) -> T = |name, value, expected| T::InvalidSetting { name, value, expected };
    let _: fn(usize) -> T = |days| T::BadForecast { days };
    let _: fn(String, Box<T>) -> T = |model, cause| T::Model { model, cause };
    let _: fn(Box<dyn std::error::Error + Send + Sync>) -> T = T::Other;
    let _: fn(volnum::Error) -> T = T::Numerical;
}

fn ewma() {
    use volcast::Ewma as T;
    implements!(T: Clone + Copy + Debug + Default + volcast::Model + AutoTraits);
    let _: fn(T, f64) -> T = T::decay;
}

fn garch() {
    use volcast::Garch as T;
    implements!(T: Clone + Copy + Debug + Default + volcast::Model + AutoTraits);
    let _: fn() -> T = T::gjr;
    let _: fn() -> T = T::egarch;
    let _: fn(T) -> T = T::student;
    let _: fn(&T, &[f64]) -> Result<volcast::GarchFit, volcast::Error> = T::fit_returns;
}

fn garch_fit() {
    use volcast::GarchFit as T;
    implements!(T: Clone + Debug + volcast::Fitted + AutoTraits);
    let _: fn(&T) -> volcast::GarchProcess = T::process;
}

fn garch_process() {
    use volcast::GarchProcess as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(f64, f64, f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::gjr;
    let _: fn(T, f64) -> T = T::egarch;
    let _: fn(T, f64) -> T = T::mean;
    let _: fn(T, f64) -> T = T::student;
    let _: fn(&T) -> f64 = T::persistence;
    let _: fn(&T, &[f64]) -> Result<Vec<f64>, volcast::Error> = T::variances;
    let _: fn(&T, &[f64]) -> Result<f64, volcast::Error> = T::log_likelihood;
    let _: fn(&T, &[f64], usize) -> Result<Vec<f64>, volcast::Error> = T::forecast;
    fn simulate(this: &T, days: usize, rng: &mut impl rand::Rng) -> Result<Vec<f64>, volcast::Error> { T::simulate(this, days, rng) }
}

fn har() {
    use volcast::Har as T;
    implements!(T: Clone + Copy + Debug + Default + volcast::Model + AutoTraits);
    let _: fn() -> T = T::log;
    let _: fn() -> T = T::leverage;
    let _: fn() -> T = T::quarticity;
}

fn history() {
    use volcast::History as T;
    fn traits<'a>(this: T<'a>) -> impl Clone + Copy + Debug + AutoTraits { this }
    fn from_returns<'a>(returns: &'a [f64]) -> Result<T<'a>, volcast::Error> { T::from_returns(returns) }
    fn from_variances<'a>(variances: &'a [f64]) -> Result<T<'a>, volcast::Error> { T::from_variances(variances) }
    fn with_returns<'a>(this: T<'a>, returns: &'a [f64]) -> Result<T<'a>, volcast::Error> { T::with_returns(this, returns) }
    fn with_whole_day_returns<'a>(this: T<'a>, returns: &'a [f64]) -> Result<T<'a>, volcast::Error> { T::with_whole_day_returns(this, returns) }
    fn with_quarticities<'a>(this: T<'a>, quarticities: &'a [f64]) -> Result<T<'a>, volcast::Error> { T::with_quarticities(this, quarticities) }
    fn days<'a>(this: &T<'a>) -> usize { T::days(this) }
    fn start<'a>(this: &T<'a>) -> usize { T::start(this) }
    fn returns<'a>(this: &T<'a>) -> Option<&'a [f64]> { T::returns(this) }
    fn variances<'a>(this: &T<'a>) -> Option<&'a [f64]> { T::variances(this) }
    fn quarticities<'a>(this: &T<'a>) -> Option<&'a [f64]> { T::quarticities(this) }
    fn slice<'a>(this: &T<'a>, range: std::ops::Range<usize>) -> T<'a> { T::slice(this, range) }
}

fn fitted() {
    use volcast::Fitted as T;
    let _: Option<&dyn T> = None;
    fn supertraits(this: impl T) -> impl Send + Sync { this }
    fn forecast<S: T>(this: &S, history: volcast::History<'_>, horizon: usize) -> Result<Vec<f64>, volcast::Error> { T::forecast(this, history, horizon) }
    fn target<S: T>(this: &S) -> volcast::Target { T::target(this) }
    fn summary<S: T>(this: &S) -> volcast::Summary { T::summary(this) }
    fn intervals<S: T>(this: &S, history: volcast::History<'_>, horizon: usize, _seed: u64) -> Result<Vec<volnum::Estimate>, volcast::Error> { T::intervals(this, history, horizon, _seed) }
    struct Own;
    impl T for Own {
        fn forecast(&self, _: volcast::History<'_>, _: usize) -> Result<Vec<f64>, volcast::Error> { unimplemented!() }
        fn target(&self) -> volcast::Target { unimplemented!() }
    }
}

fn model() {
    use volcast::Model as T;
    let _: Option<&dyn T> = None;
    fn supertraits(this: impl T) -> impl Send + Sync { this }
    fn name<S: T>(this: &S) -> String { T::name(this) }
    fn fit<S: T>(this: &S, history: volcast::History<'_>, horizon: usize) -> Result<Box<dyn volcast::Fitted>, volcast::Error> { T::fit(this, history, horizon) }
    struct Own;
    impl T for Own {
        fn name(&self) -> String { unimplemented!() }
        fn fit(&self, _: volcast::History<'_>, _: usize) -> Result<Box<dyn volcast::Fitted>, volcast::Error> { unimplemented!() }
    }
}

fn summary() {
    use volcast::Summary as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    fn with_parameter(this: T, name: impl Into<String>, estimate: volnum::Estimate) -> T { T::with_parameter(this, name, estimate) }
    let _: fn(&T) -> &[(String, volnum::Estimate)] = T::parameters;
    let _: fn(&T, &str) -> Option<volnum::Estimate> = T::parameter;
    let _: fn(&T) -> Option<f64> = T::log_likelihood;
    let _: fn(&T) -> Option<f64> = T::persistence;
    let _: fn(&T) -> bool = T::stationary;
    let _: fn(&T) -> &[String] = T::at_bound;
    let _: fn(&T) -> bool = T::converged;
}

fn target() {
    use volcast::Target as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 3] = [T::Returns, T::Measure, T::Other];
}

fn multiscale() {
    use volcast::Multiscale as T;
    implements!(T: Clone + Copy + Debug + Default + volcast::Model + AutoTraits);
}

fn risk() {
    use volcast::Risk as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&dyn volcast::Fitted, volcast::History<'_>, usize, f64) -> Result<T, volcast::Error> = T::forecast;
    let _: fn(&T) -> f64 = T::value_at_risk;
    let _: fn(&T) -> f64 = T::expected_shortfall;
}

fn risk_record() {
    use volcast::RiskRecord as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &[volcast::Risk] = T::forecasts;
    let _: fn(&T) -> usize = T::breaches;
    let _: fn(&T) -> f64 = T::kupiec_p_value;
    let _: fn(&T) -> f64 = T::independence_p_value;
    let _: fn(&T) -> f64 = T::christoffersen_p_value;
    let _: fn(&T) -> Option<volnum::Estimate> = T::shortfall_ratio;
}

fn rival() {
    use volcast::Rival as T;
    implements!(T: Clone + Debug + volcast::Model + volcast::Fitted + AutoTraits);
    fn new(name: impl Into<String>, variances: &[f64]) -> Result<T, volcast::Error> { T::new(name, variances) }
}

fn functions() {
    let _: fn(&[f64], &[f64], usize) -> Result<volcast::Comparison, volcast::Error> = volcast::diebold_mariano;
    let _: fn(&[&[f64]], &volnum::Bootstrap) -> Result<Vec<f64>, volcast::Error> = volcast::model_confidence_set;
}

fn reexports() {
    let _: fn(volcast::Bootstrap) -> volnum::Bootstrap = |same| same;
    let _: fn(volcast::Estimate) -> volnum::Estimate = |same| same;
    let _: fn(volcast::Stream) -> volnum::Stream = |same| same;
    use volcast::stream as _;
}
