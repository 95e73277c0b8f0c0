//! The documented items of volstudy 0.1.

use crate::pins::*;

fn analysis_calibrate() {
    use volstudy::analysis::Calibrate as T;
    implements!(T: Clone + Copy + Debug + Default + Serialize + DeserializeOwned + AutoTraits);
    let _: fn(T, volstudy::analysis::SkewModel) -> T = T::model;
    let _: fn(T, volprice::QuoteFilter) -> T = T::filter;
    fn vol(this: T, volatility: impl Into<Option<f64>>) -> T { T::vol(this, volatility) }
    let _: fn(T, bool) -> T = T::match_prices;
    fn min_quotes(this: T, quotes: impl Into<Option<usize>>) -> T { T::min_quotes(this, quotes) }
    fn fit<'a>(this: &T, chains: &'a volio::OptionChains) -> Result<volstudy::analysis::Calibrations<'a>, volstudy::Error> { T::fit(this, chains) }
    let _: fn(&T, &volio::OptionChains) -> Result<volstudy::Section, volstudy::Error> = T::run;
}

fn analysis_calibrations() {
    use volstudy::analysis::Calibrations as T;
    fn traits<'a>(this: T<'a>) -> impl Clone + Debug + AutoTraits { this }
    fn surface_figure(this: &T<'_>) -> Option<volplot::Figure> { T::surface_figure(this) }
    fn history_figure(this: &T<'_>) -> Option<volplot::Figure> { T::history_figure(this) }
    fn section(this: &T<'_>) -> volstudy::Section { T::section(this) }
    fn status_table(this: &T<'_>) -> volstudy::Table { T::status_table(this) }
    fn dates<'s>(this: &'s T<'_>) -> impl DoubleEndedIterator<Item = (&'s volprice::ImpliedChain, Result<&'s volprice::Calibration, &'s volprice::Error>)> { T::dates(this) }
    fn fitted<'s>(this: &'s T<'_>) -> impl DoubleEndedIterator<Item = (&'s volprice::ImpliedChain, &'s volprice::Calibration)> { T::fitted(this) }
    fn latest<'s>(this: &'s T<'_>) -> Result<&'s volprice::Calibration, volstudy::Error> { T::latest(this) }
}

fn analysis_skew_model() {
    use volstudy::analysis::SkewModel as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 2] = [T::Fast, T::Multiscale];
}

fn analysis_describe() {
    use volstudy::analysis::Describe as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    let _: fn(T, u64) -> T = T::seed;
}

fn analysis_distribution() {
    use volstudy::analysis::Distribution as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn law(this: T, laws: impl IntoIterator<Item = voldist::Family>) -> T { T::law(this, laws) }
    fn of(this: T, x1: impl Into<Option<volstudy::analysis::Of>>) -> T { T::of(this, x1) }
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    fn beta(this: T, x1: impl Into<Option<f64>>) -> T { T::beta(this, x1) }
    let _: fn(T, voldist::Parameterization) -> T = T::parameterization;
    let _: fn(T, bool) -> T = T::independent;
    fn tail_size(this: T, x1: impl Into<Option<usize>>) -> T { T::tail_size(this, x1) }
}

fn analysis_estimates() {
    use volstudy::analysis::Estimates as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn window(this: T, bars: impl Into<Option<usize>>) -> T { T::window(this, bars) }
    fn last(this: T, bars: impl Into<Option<usize>>) -> T { T::last(this, bars) }
}

fn analysis_backtest() {
    use volstudy::analysis::Backtest as T;
    implements!(T: Clone + Debug + Serialize + DeserializeOwned + Default + volstudy::analysis::Analysis + AutoTraits);
    let _: fn(T, &[volstudy::analysis::ForecastModel]) -> T = T::model;
    let _: fn(T, volstudy::analysis::Shocks) -> T = T::errors;
    let _: fn(T, &[usize]) -> T = T::horizon;
    fn measure(this: T, x1: impl Into<Option<volstudy::analysis::Measure>>) -> T { T::measure(this, x1) }
    fn last(this: T, days: impl Into<Option<usize>>) -> T { T::last(this, days) }
    fn window(this: T, days: impl Into<Option<usize>>) -> T { T::window(this, days) }
    let _: fn(T, bool) -> T = T::expanding;
    let _: fn(T, usize) -> T = T::refit_every;
    let _: fn(T, f64) -> T = T::level;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, volio::Dataset) -> T = T::beside;
    let _: fn(T, volio::Dataset) -> T = T::rival;
}

fn analysis_forecast() {
    use volstudy::analysis::Forecast as T;
    implements!(T: Clone + Debug + Serialize + DeserializeOwned + Default + volstudy::analysis::Analysis + AutoTraits);
    fn model(this: T, x1: impl Into<Option<volstudy::analysis::ForecastModel>>) -> T { T::model(this, x1) }
    let _: fn(T, volstudy::analysis::Shocks) -> T = T::errors;
    let _: fn(T, usize) -> T = T::horizon;
    fn measure(this: T, x1: impl Into<Option<volstudy::analysis::Measure>>) -> T { T::measure(this, x1) }
    fn last(this: T, days: impl Into<Option<usize>>) -> T { T::last(this, days) }
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, volio::Dataset) -> T = T::beside;
}

fn analysis_forecast_model() {
    use volstudy::analysis::ForecastModel as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 10] = [T::Blend, T::Ewma, T::Garch, T::Gjr, T::Egarch, T::Har, T::LogHar, T::LeverageHar, T::Harq, T::Multiscale];
}

fn analysis_measure() {
    use volstudy::analysis::Measure as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 4] = [T::Session, T::WholeDay, T::Range, T::Returns];
}

fn analysis_shocks() {
    use volstudy::analysis::Shocks as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 2] = [T::Normal, T::T];
}

fn analysis_implied() {
    use volstudy::analysis::Implied as T;
    implements!(T: Clone + Copy + Debug + Serialize + DeserializeOwned + Default + AutoTraits);
    const _: usize = T::MAX_IN_RESULT;
    let _: fn(T, volprice::QuoteFilter) -> T = T::filter;
    let _: fn(T, bool) -> T = T::quotes_in_result;
    let _: fn(T, bool) -> T = T::quotes_in_table;
    let _: fn(&volprice::Contract, &volprice::Market, f64) -> Result<volstudy::Section, volstudy::Error> = T::of_price;
    let _: fn(&T, &volio::OptionChains) -> Result<volstudy::Section, volstudy::Error> = T::run;
}

fn analysis_inspect() {
    use volstudy::analysis::Inspect as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    let _: fn(T, bool) -> T = T::lines;
    let _: fn(&T, &[volio::Table]) -> Result<volstudy::Section, volstudy::Error> = T::run_chain;
}

fn analysis_jumps() {
    use volstudy::analysis::Jumps as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    let _: fn(T, u64) -> T = T::seed;
}

fn analysis_price() {
    use volstudy::analysis::Price as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(volprice::Contract, volprice::Market, volprice::Asymptotic) -> T = T::new;
    let _: fn(volprice::Contract, volprice::Market, &volprice::Calibration) -> T = T::calibrated;
    let _: fn(&T) -> Result<volstudy::Section, volstudy::Error> = T::run;
}

fn analysis_profile() {
    use volstudy::analysis::Profile as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    let _: fn(T, volcore::ProfileMethod) -> T = T::method;
}

fn analysis_realized() {
    use volstudy::analysis::Realized as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    let _: fn(T, volcore::RealizedMethod) -> T = T::method;
    let _: fn(T, bool) -> T = T::overnight;
}

fn analysis_scaling() {
    use volstudy::analysis::Scaling as T;
    implements!(T: volstudy::analysis::Analysis + Clone + Debug + Serialize + DeserializeOwned + Default + AutoTraits);
    let _: fn(T, volstudy::analysis::ScalingMethod) -> T = T::method;
    fn of(this: T, x1: impl Into<Option<volstudy::analysis::Of>>) -> T { T::of(this, x1) }
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    let _: fn(T, usize) -> T = T::order;
    fn scales(this: T, x1: impl Into<Option<Vec<usize>>>) -> T { T::scales(this, x1) }
    fn moments(this: T, x1: impl Into<Option<Vec<f64>>>) -> T { T::moments(this, x1) }
    let _: fn(T, bool) -> T = T::forward_only;
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, u64) -> T = T::seed;
}

fn analysis_scaling_method() {
    use volstudy::analysis::ScalingMethod as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 5] = [T::Dfa, T::Fa, T::Mfdfa, T::Roughness, T::Whittle];
}

fn analysis_of() {
    use volstudy::analysis::Of as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 4] = [T::Returns, T::AbsReturns, T::Volatility, T::LogVolatility];
}

fn analysis_signature() {
    use volstudy::analysis::Signature as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
}

fn analysis_simulated_bars() {
    use volstudy::analysis::SimulatedBars as T;
    implements!(T: Clone + Debug + AutoTraits);
    const _: usize = T::MAX_LISTED;
    let _: fn(T) -> volio::Dataset = T::into_dataset;
    let _: fn(&T) -> &[f64] = T::true_volatility;
    let _: fn(&T) -> String = T::to_csv;
    let _: fn(&T) -> volplot::Figure = T::figure;
    let _: fn(&T) -> Result<volstudy::Section, volstudy::Error> = T::section;
}

fn analysis_simulation() {
    use volstudy::analysis::Simulation as T;
    implements!(T: Clone + Debug + AutoTraits);
    const _: usize = T::MAX_BARS;
    const _: usize = T::MAX_STEPS;
    const _: usize = T::MAX_DAYS;
    let _: fn(usize) -> T = T::new;
    let _: fn(T, usize) -> T = T::bars_per_day;
    let _: fn(T, usize) -> T = T::steps_per_bar;
    let _: fn(T, jiff::civil::Date) -> T = T::start_date;
    let _: fn(T, f64) -> T = T::start_price;
    let _: fn(T, f64) -> T = T::periods_per_year;
    let _: fn(T, jiff::civil::Time, volcore::Interval) -> T = T::hours;
    let _: fn(T, volsim::Frictions) -> T = T::frictions;
    let _: fn(T, u64) -> T = T::seed;
    fn simulate(this: &T, model: &impl volsim::Model) -> Result<volstudy::analysis::SimulatedBars, volstudy::Error> { T::simulate(this, model) }
}

fn analysis_chain_simulation() {
    use volstudy::analysis::ChainSimulation as T;
    implements!(T: Clone + Debug + AutoTraits);
    const _: usize = T::MAX_DAYS;
    let _: fn(volprice::Asymptotic, volprice::Market) -> T = T::new;
    let _: fn(T, usize) -> T = T::days;
    let _: fn(T, jiff::civil::Date) -> T = T::start_date;
    let _: fn(T, f64) -> T = T::noise;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T) -> Result<volio::OptionChains, volstudy::Error> = T::simulate;
    let _: fn(&T) -> Result<String, volstudy::Error> = T::to_csv;
}

fn analysis_spectrum() {
    use volstudy::analysis::Spectrum as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn of(this: T, x1: impl Into<Option<volstudy::analysis::Of>>) -> T { T::of(this, x1) }
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    fn method(this: T, x1: impl Into<Option<volstudy::analysis::SpectrumMethod>>) -> T { T::method(this, x1) }
    fn segment(this: T, values: impl Into<Option<usize>>) -> T { T::segment(this, values) }
    fn max_lag(this: T, lag: impl Into<Option<usize>>) -> T { T::max_lag(this, lag) }
}

fn analysis_spectrum_method() {
    use volstudy::analysis::SpectrumMethod as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 2] = [T::Welch, T::Correlogram];
}

fn analysis_law_function() {
    use volstudy::analysis::LawFunction as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 4] = [T::Pdf, T::Cdf, T::Sf, T::Quantile];
    let _: fn(T, &voldist::Law, f64) -> Result<f64, volstudy::Error> = T::at;
}

fn analysis_stable_law() {
    use volstudy::analysis::StableLaw as T;
    implements!(T: Clone + Debug + Serialize + DeserializeOwned + Default + AutoTraits);
    let _: fn(f64, f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::scale;
    let _: fn(T, f64) -> T = T::location;
    let _: fn(T, voldist::Parameterization) -> T = T::parameterization;
    let _: fn(&T, volstudy::analysis::LawFunction, &[f64]) -> Result<volstudy::Section, volstudy::Error> = T::run;
}

fn analysis_timescale() {
    use volstudy::analysis::Timescale as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    let _: fn(T, volstudy::analysis::TimescaleMethod) -> T = T::method;
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    fn factors(this: T, count: impl Into<Option<usize>>) -> T { T::factors(this, count) }
    fn max_lag_days(this: T, days: impl Into<Option<usize>>) -> T { T::max_lag_days(this, days) }
}

fn analysis_timescale_method() {
    use volstudy::analysis::TimescaleMethod as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 3] = [T::Whittle, T::Variogram, T::Spectrum];
}

fn analysis_variogram() {
    use volstudy::analysis::Variogram as T;
    implements!(T: Clone + Debug + Default + Serialize + DeserializeOwned + volstudy::analysis::Analysis + AutoTraits);
    fn of(this: T, x1: impl Into<Option<volstudy::analysis::Of>>) -> T { T::of(this, x1) }
    fn every(this: T, interval: impl Into<Option<volcore::Interval>>) -> T { T::every(this, interval) }
    fn max_lag(this: T, lag: impl Into<Option<usize>>) -> T { T::max_lag(this, lag) }
}

fn analysis_analysis() {
    use volstudy::analysis::Analysis as T;
    fn supertraits(this: impl T) -> impl Serialize { this }
    fn analyse<S: T>(this: &S, data: &volio::Dataset) -> Result<volstudy::Section, volstudy::Error> { T::analyse(this, data) }
    fn run<S: T>(this: &S, data: &volio::Dataset) -> Result<volstudy::Section, volstudy::Error> { T::run(this, data) }
    #[derive(Serialize)] struct Own;
    impl T for Own {
        fn analyse(&self, _: &volio::Dataset) -> Result<volstudy::Section, volstudy::Error> { unimplemented!() }
    }
}

fn report_comparison() {
    use volstudy::report::Comparison as T;
    implements!(T: Clone + Debug + Default + std::iter::FromIterator<T> + AutoTraits);
    let _: fn(&volstudy::report::Report, &str) -> T = T::of;
    let _: fn(&volstudy::Error) -> T = T::of_failure;
    let _: fn(&T) -> volstudy::Table = T::table;
    let _: fn(&T) -> String = T::to_html;
}

fn report_reporter() {
    use volstudy::report::Reporter as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    let _: fn(T, u64) -> T = T::seed;
    fn command(this: T, x1: impl Into<String>) -> T { T::command(this, x1) }
    let _: fn(&T, &volio::Dataset) -> volstudy::report::Report = T::run;
    let _: fn(&T, &volio::OptionChains) -> volstudy::report::Report = T::run_chains;
}

fn report_report() {
    use volstudy::report::Report as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &volio::Source = T::source;
    fn sections(this: &T) -> impl Iterator<Item = (&str, Result<&volstudy::Section, &str>)> { T::sections(this) }
    let _: fn(&T) -> volstudy::Section = T::summary;
    let _: fn(&T) -> String = T::to_html;
}

fn study_claim() {
    use volstudy::study::Claim as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn method(id: impl Into<String>, text: impl Into<String>) -> T { T::method(id, text) }
    fn market(id: impl Into<String>, text: impl Into<String>, input: &volstudy::study::Input) -> T { T::market(id, text, input) }
    let _: fn(T, f64, volnum::Estimate) -> T = T::number;
    let _: fn(T, f64, f64, volnum::Estimate) -> T = T::number_with_error;
    let _: fn(T, &str, volnum::Estimate, f64) -> T = T::above;
    let _: fn(T, &str, volnum::Estimate, f64) -> T = T::below;
    fn rule(this: T, ours: volnum::Estimate, test: impl Into<String>, passed: bool) -> T { T::rule(this, ours, test, passed) }
    let _: fn(T, f64) -> T = T::paper;
    fn untested(this: T, reason: impl Into<String>) -> T { T::untested(this, reason) }
    fn untested_if(this: T, condition: bool, reason: impl Into<String>) -> T { T::untested_if(this, condition, reason) }
    fn note(this: T, x1: impl Into<String>) -> T { T::note(this, x1) }
    let _: fn(&T) -> &str = T::id;
    let _: fn(&T) -> volstudy::study::Verdict = T::verdict;
}

fn study_verdict() {
    use volstudy::study::Verdict as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + DeserializeOwned + Display + AutoTraits);
    let _: [T; 3] = [T::Holds, T::Differs, T::Untested];
}

fn study_context() {
    use volstudy::study::Context as T;
    implements!(T: Debug + Default + AutoTraits);
    fn with_data(this: T, folder: impl Into<std::path::PathBuf>) -> T { T::with_data(this, folder) }
    fn with_file(this: T, file: impl Into<std::path::PathBuf>, reader: volio::Reader) -> T { T::with_file(this, file, reader) }
    let _: fn(T, u64) -> T = T::with_seed;
    let _: fn(&T, &str) -> u64 = T::seed;
    let _: fn(&T, &str) = T::step;
    let _: fn(&T, &volstudy::study::DataFile) -> Option<std::path::PathBuf> = T::path;
    let _: fn(&T) -> Result<Option<(volio::Dataset, volstudy::study::Input)>, volstudy::Error> = T::own_data;
    let _: fn(&T, &volstudy::study::DataFile, &volio::Reader) -> Result<Option<(volio::Dataset, volstudy::study::Input)>, volstudy::Error> = T::listed_data;
    let _: fn(&T, &volstudy::study::DataFile, &volio::Reader) -> Result<Option<(volio::Dataset, volstudy::study::Input)>, volstudy::Error> = T::main_data;
}

fn study_data_file() {
    use volstudy::study::DataFile as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn new(path: impl Into<String>, description: impl Into<String>, credit: impl Into<String>) -> T { T::new(path, description, credit) }
    let _: fn(T) -> T = T::original;
}

fn study_input() {
    use volstudy::study::Input as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(&str) -> T = T::simulated;
    let _: fn(&volstudy::study::DataFile, &volio::Source) -> T = T::listed;
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> volstudy::study::Origin = T::origin;
    let _: fn(&T) -> bool = T::is_own;
    let _: fn(&T) -> &str = T::caption;
    let _: fn(&T, usize, usize) -> Result<(), volstudy::Error> = T::require_days;
}

fn study_origin() {
    use volstudy::study::Origin as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + AutoTraits);
    let _: [T; 3] = [T::Original, T::Market, T::Simulated];
}

fn study_outcome() {
    use volstudy::study::Outcome as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    let _: fn(&mut T, u32, &[&volstudy::study::Input], volplot::Figure) = T::figure;
    let _: fn(&mut T, u32, &[&volstudy::study::Input], volstudy::Table) = T::table;
    let _: fn(&mut T, volstudy::study::Claim) = T::claim;
    let _: fn(&mut T, &volstudy::study::Input, volstudy::Section) = T::section;
    fn analysis(this: &mut T, input: &volstudy::study::Input, data: &volio::Dataset, x3: &impl volstudy::analysis::Analysis) -> Result<(), volstudy::Error> { T::analysis(this, input, data, x3) }
    fn note(this: &mut T, heading: &str, point: impl Into<String>) { T::note(this, heading, point) }
    fn warn(this: &mut T, warnings: impl IntoIterator<Item = impl Into<String>>) { T::warn(this, warnings) }
    let _: fn(&mut T, u32, usize) = T::preview;
    let _: fn(&T) -> &[volstudy::study::Claim] = T::claims;
    let _: fn(&T) -> String = T::digest;
}

fn study_study() {
    use volstudy::study::Study as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    const fn new(name: &'static str, title: &'static str, citation: &'static str, rerun: fn(&volstudy::study::Context) -> Result<volstudy::study::Outcome, volstudy::Error>) -> T { T::new(name, title, citation, rerun) }
    let _: fn(&T, &volstudy::study::Context) -> Result<volstudy::study::Outcome, volstudy::Error> = T::run;
    let _: fn(&T) -> std::process::ExitCode = T::main;
}

fn error() {
    use volstudy::Error as T;
    implements!(T: Send + Sync + Unpin + Debug + std::error::Error + Display);
    implements!(T: From<volio::Error>);
    implements!(T: From<volnum::Error>);
    implements!(T: From<volcore::Error>);
    implements!(T: From<volsim::Error>);
    implements!(T: From<volspec::Error>);
    implements!(T: From<volscale::Error>);
    implements!(T: From<voldist::Error>);
    implements!(T: From<volcast::Error>);
    implements!(T: From<volprice::Error>);
    implements!(T: From<volplot::Error>);
    let _: fn(volio::Error) -> T = T::File;
    let _ = |this: T| if let T::Unsuitable { cause, help, .. } = this { let _: (String, Option<String>,) = (cause, help,); };
    let _: fn(String) -> T = T::InvalidSetting;
    let _ = |this: T| if let T::Output { path, cause, .. } = this { let _: (String, String,) = (path, cause,); };
    let _ = |this: T| if let T::InFile { file, cause, .. } = this { let _: (String, Box<T>,) = (file, cause,); };
    let _: fn(volnum::Error) -> T = T::Numerical;
    let _: fn(volcore::Error) -> T = T::Estimator;
    let _: fn(volsim::Error) -> T = T::Simulation;
    let _: fn(volspec::Error) -> T = T::SecondOrder;
    let _: fn(volscale::Error) -> T = T::Scaling;
    let _: fn(voldist::Error) -> T = T::Distribution;
    let _: fn(volcast::Error) -> T = T::Forecast;
    let _: fn(volprice::Error) -> T = T::Pricing;
    let _: fn(volplot::Error) -> T = T::Plot;
    fn unsuitable(cause: impl Into<String>) -> T { T::unsuitable(cause) }
    fn unsuitable_with_help(cause: impl Into<String>, help: impl Into<String>) -> T { T::unsuitable_with_help(cause, help) }
    let _: fn(T, &str) -> T = T::in_file;
    let _: fn(&T) -> Option<&str> = T::help;
    let _: fn(&T) -> bool = T::is_usage;
}

fn section() {
    use volstudy::Section as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn new(title: impl Into<String>, finding: impl Into<String>, result: serde_json::Value) -> T { T::new(title, finding, result) }
    fn with_setting(this: T, name: &str, value: impl Into<serde_json::Value>) -> T { T::with_setting(this, name, value) }
    let _: fn(T, volstudy::Table) -> T = T::with_table;
    let _: fn(T, volplot::Figure) -> T = T::with_figure;
    fn with_note(this: T, note: impl Into<String>) -> T { T::with_note(this, note) }
    fn with_warnings(this: T, warnings: impl IntoIterator<Item = impl Into<String>>) -> T { T::with_warnings(this, warnings) }
    let _: fn(T, &str) -> T = T::with_caption;
    let _: fn(&T) -> &str = T::title;
    let _: fn(&T) -> &str = T::finding;
    let _: fn(&T) -> &serde_json::Value = T::result;
    let _: fn(&T) -> &serde_json::Map<String, serde_json::Value> = T::settings;
    let _: fn(&T) -> &[volstudy::Table] = T::tables;
    let _: fn(&T) -> &[volplot::Figure] = T::figures;
    let _: fn(&T) -> &[String] = T::notes;
    let _: fn(&T) -> &[String] = T::warnings;
    let _: fn(&T) -> Option<volplot::Figure> = T::picture;
}

fn cell() {
    use volstudy::Cell as T;
    implements!(T: Clone + Debug + PartialEq + Display + AutoTraits);
    implements!(T: From<String>);
    implements!(T: for<'a> From<&'a str>);
    implements!(T: From<jiff::civil::Date>);
    implements!(T: From<bool>);
    implements!(T: From<usize>);
    implements!(T: From<f64>);
    implements!(T: From<volnum::Estimate>);
    fn conversion_8<U: Into<T>>(this: T) -> impl From<Option<U>> { this }
    let _: fn(String) -> T = T::Text;
    let _: fn(usize) -> T = T::Count;
    let _: fn(f64) -> T = T::Number;
    let _: fn(volnum::Estimate) -> T = T::Estimate;
    let _: fn(Box<T>) -> T = T::Percent;
    let _: [T; 1] = [T::Missing];
    fn percent(fraction: impl Into<T>) -> T { T::percent(fraction) }
}

fn table() {
    use volstudy::Table as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    fn new(title: impl Into<String>, columns: impl IntoIterator<Item = impl Into<String>>) -> T { T::new(title, columns) }
    fn push(this: &mut T, row: impl IntoIterator<Item = volstudy::Cell>) { T::push(this, row) }
    fn with_rows(this: T, rows: impl IntoIterator<Item = impl IntoIterator<Item = volstudy::Cell>>) -> T { T::with_rows(this, rows) }
    let _: fn(&T) -> &str = T::title;
    let _: fn(&T) -> &[String] = T::columns;
    let _: fn(&T) -> &[Vec<volstudy::Cell>] = T::rows;
    let _: fn(&T) -> Vec<String> = T::headings;
    let _: fn(&T, usize) -> bool = T::is_numeric;
    let _: fn(&T) -> String = T::to_csv;
}

fn plots_functions() {
    fn day_numbers(dates: &[jiff::civil::Date]) -> impl Iterator<Item = f64> + '_ { volstudy::plots::day_numbers(dates) }
    let _: fn(&[volcore::Slot]) -> Vec<f64> = volstudy::plots::clock_hours;
    fn band(name: impl Into<String>, x: impl IntoIterator<Item = f64>, estimates: &[volnum::Estimate], factor: f64) -> volplot::Series { volstudy::plots::band(name, x, estimates, factor) }
    fn error_bars(name: impl Into<String>, x: impl IntoIterator<Item = f64>, estimates: &[volnum::Estimate], factor: f64) -> volplot::Series { volstudy::plots::error_bars(name, x, estimates, factor) }
    let _: fn(&volscale::ScalingFit, f64) -> Vec<volplot::Series> = volstudy::plots::fluctuations;
    fn power_law(name: &str, fit: &volscale::ScalingFit, scales: impl std::ops::RangeBounds<usize> + Clone, step: f64) -> Result<volplot::Series, volstudy::Error> { volstudy::plots::power_law(name, fit, scales, step) }
    let _: fn(&volplot::Figure) -> volstudy::Table = volstudy::plots::figure_table;
}

fn words_functions() {
    let _: fn(f64) -> String = volstudy::words::number;
    let _: fn(f64) -> String = volstudy::words::percent;
    let _: fn(volnum::Estimate) -> String = volstudy::words::with_error;
    let _: fn(volnum::Estimate) -> String = volstudy::words::with_interval;
    let _: fn(volnum::Estimate) -> String = volstudy::words::percent_with_interval;
    let _: fn(usize, &str) -> String = volstudy::words::count;
}
