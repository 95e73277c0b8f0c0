//! The signatures that volanalysis gained in 0.2.

fn backtest_horizon_ranking() {
    use volanalysis::backtest::HorizonRanking as T;
    let _: fn(&T) -> usize = T::horizon;
    let _: fn(&T) -> &[volanalysis::backtest::ModelScore] = T::models;
}

fn backtest_model_score() {
    use volanalysis::backtest::ModelScore as T;
    let _: fn(&T) -> &str = T::model;
    let _: fn(&T) -> f64 = T::qlike;
    let _: fn(&T) -> f64 = T::mse;
    let _: fn(&T) -> f64 = T::overshoot;
    let _: fn(&T) -> f64 = T::qlike_change;
    let _: fn(&T) -> volnum::Estimate = T::qlike_difference;
    let _: fn(&T) -> f64 = T::dm_p_value;
    let _: fn(&T) -> f64 = T::mcs_p_value;
    let _: fn(&T) -> bool = T::in_confidence_set;
    let _: fn(&T) -> f64 = T::rescaling;
    let _: fn(&T) -> usize = T::fits;
    let _: fn(&T) -> usize = T::failed;
    let _: fn(&T) -> usize = T::not_converged;
    let _: fn(&T) -> usize = T::at_bound;
    let _: fn(&T) -> usize = T::not_stationary;
}

fn backtest_ranking() {
    use volanalysis::backtest::Ranking as T;
    let _: fn(&T) -> &[volanalysis::backtest::ModelScore] = T::models;
    let _: fn(&T) -> &str = T::benchmark;
    let _: fn(&T) -> &str = T::first;
    let _: fn(&T) -> &str = T::last;
    let _: fn(&T) -> usize = T::forecasts;
    let _: fn(&T) -> &[volanalysis::backtest::HorizonRanking] = T::horizons;
    let _: fn(&T) -> &[volanalysis::backtest::RiskTest] = T::risk;
    let _: fn(&T) -> &[volanalysis::RegressorUse] = T::regressors;
    let _: fn(&T) -> &[String] = T::with_regressors;
    let _: fn(&T) -> &[volanalysis::backtest::PastForecast] = T::history;
}

fn backtest_risk_test() {
    use volanalysis::backtest::RiskTest as T;
    let _: fn(&T) -> &str = T::model;
    let _: fn(&T) -> usize = T::days;
    let _: fn(&T) -> usize = T::breaches;
    let _: fn(&T) -> f64 = T::kupiec_p_value;
    let _: fn(&T) -> f64 = T::independence_p_value;
    let _: fn(&T) -> f64 = T::christoffersen_p_value;
    let _: fn(&T) -> Option<volnum::Estimate> = T::shortfall_ratio;
    let _: fn(&T) -> Option<volcast::TrafficLight> = T::traffic_light;
    let _: fn(&T) -> Option<usize> = T::recent_breaches;
}

fn backtest_past_forecast() {
    use volanalysis::backtest::PastForecast as T;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::date;
    let _: fn(&T) -> &str = T::model;
    let _: fn(&T) -> usize = T::horizon;
    let _: fn(&T) -> f64 = T::forecast;
    let _: fn(&T) -> f64 = T::outcome;
    let _: fn(&T) -> Option<f64> = T::value_at_risk;
    let _: fn(&T) -> Option<f64> = T::expected_shortfall;
    let _: fn(&T) -> Option<f64> = T::loss;
    let _: fn(&T) -> Option<bool> = T::breach;
    let _: fn(&T) -> usize = T::row;
}

fn backtest_backtest() {
    use volanalysis::backtest::Backtest as T;
    let _: fn(T, &[volanalysis::ForecastModel]) -> T = T::model;
    let _: fn(T, volanalysis::Shocks) -> T = T::errors;
    let _: fn(T, &[usize]) -> T = T::horizon;
    fn measure(this: T, value: impl Into<Option<volanalysis::Measure>>) { let _: T = T::measure(this, value); }
    fn last(this: T, value: impl Into<Option<usize>>) { let _: T = T::last(this, value); }
    fn window(this: T, value: impl Into<Option<usize>>) { let _: T = T::window(this, value); }
    let _: fn(T, bool) -> T = T::expanding;
    let _: fn(T, usize) -> T = T::refit_every;
    let _: fn(T, f64) -> T = T::level;
    let _: fn(T, bool) -> T = T::history;
    let _: fn(T, volanalysis::GarchStart) -> T = T::start;
    fn panel(this: T, value: impl Into<Option<volanalysis::PanelUse>>) { let _: T = T::panel(this, value); }
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, volio::Dataset) -> T = T::beside;
    let _: fn(T, volio::Dataset) -> T = T::rival;
    let _: fn(T, volanalysis::With) -> T = T::with;
    fn among(this: T, members: impl IntoIterator<Item = volio::Dataset>) { let _: T = T::among(this, members); }
}

fn calibrate_calibrations() {
    use volanalysis::calibrate::Calibrations as T;
    fn dates<'a>(this: &T<'a>) { let _ = T::dates(this); }
    fn fitted<'a>(this: &T<'a>) { let _ = T::fitted(this); }
    fn latest<'a>(this: &T<'a>) { let _: Result<&volprice::Calibration, volanalysis::Error> = T::latest(this); }
    fn surface_figure<'a>(this: &T<'a>) { let _: Option<volplot::Figure> = T::surface_figure(this); }
    fn history_figure<'a>(this: &T<'a>) { let _: Option<volplot::Figure> = T::history_figure(this); }
    fn section<'a>(this: &T<'a>) { let _: volanalysis::Section = T::section(this); }
    fn status_table<'a>(this: &T<'a>) { let _: volanalysis::Table = T::status_table(this); }
}

fn calibrate_model_fits() {
    use volanalysis::calibrate::ModelFits as T;
    fn dates<'a>(this: &T<'a>) { let _ = T::dates(this); }
    fn latest<'a>(this: &T<'a>) { let _: Result<&volprice::Fitted, volanalysis::Error> = T::latest(this); }
    fn section<'a>(this: &T<'a>) { let _: volanalysis::Section = T::section(this); }
}

fn calibrate_calibrate() {
    use volanalysis::calibrate::Calibrate as T;
    fn fit<'a>(this: &T, chains: &'a volio::OptionChains) { let _: Result<volanalysis::calibrate::Calibrations<'a>, volanalysis::Error> = T::fit(this, chains); }
    let _: fn(&T, &volio::OptionChains) -> Result<volanalysis::Section, volanalysis::Error> = T::run;
    fn fit_model<'a>(this: &T, chains: &'a volio::OptionChains) { let _: Result<volanalysis::calibrate::ModelFits<'a>, volanalysis::Error> = T::fit_model(this, chains); }
    let _: fn(T, volanalysis::calibrate::SkewModel) -> T = T::model;
    fn vol(this: T, value: impl Into<Option<f64>>) { let _: T = T::vol(this, value); }
    let _: fn(T, bool) -> T = T::match_prices;
    fn min_quotes(this: T, value: impl Into<Option<usize>>) { let _: T = T::min_quotes(this, value); }
    let _: fn(T, volprice::QuoteFilter) -> T = T::filter;
    let _: fn(T, bool) -> T = T::european;
    let _: fn(T, bool) -> T = T::used_only;
    let _: fn(T, u64) -> T = T::seed;
}

fn covariance_covariance_forecast() {
    use volanalysis::covariance::CovarianceForecast as T;
    let _: fn(&T) -> &[String] = T::symbols;
    let _: fn(&T) -> &ndarray::Array2<f64> = T::covariance;
    let _: fn(&T) -> &ndarray::Array2<f64> = T::correlation;
    let _: fn(&T) -> &[f64] = T::volatilities;
    let _: fn(&T) -> &volanalysis::PanelFit = T::fit;
}

fn covariance_covariances() {
    use volanalysis::covariance::Covariances as T;
    let _: fn(&T) -> Option<&volanalysis::PanelFit> = T::fit;
}

fn covariance_covariance() {
    use volanalysis::covariance::Covariance as T;
    let _: fn(T, &[volanalysis::CovarianceModel]) -> T = T::model;
    fn half_life(this: T, value: impl Into<Option<f64>>) { let _: T = T::half_life(this, value); }
    let _: fn(T, usize) -> T = T::horizon;
    let _: fn(T, bool) -> T = T::realized;
    let _: fn(T, bool) -> T = T::backtest;
    fn window(this: T, value: impl Into<Option<usize>>) { let _: T = T::window(this, value); }
    let _: fn(T, bool) -> T = T::simple_returns;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, volrisk::SavedModel) -> T = T::fitted;
}

fn describe_description() {
    use volanalysis::describe::Description as T;
    let _: fn(&T) -> &str = T::series;
    let _: fn(&T) -> usize = T::observations;
    let _: fn(&T) -> f64 = T::mean;
    let _: fn(&T) -> f64 = T::std_dev;
    let _: fn(&T) -> f64 = T::skewness;
    let _: fn(&T) -> f64 = T::excess_kurtosis;
    let _: fn(&T) -> f64 = T::min;
    let _: fn(&T) -> f64 = T::max;
    let _: fn(&T) -> usize = T::zero_returns;
    let _: fn(&T) -> f64 = T::jarque_bera;
    let _: fn(&T) -> f64 = T::jarque_bera_p_value;
    let _: fn(&T) -> volanalysis::describe::MomentEstimates = T::estimates;
}

fn describe_moment_estimates() {
    use volanalysis::describe::MomentEstimates as T;
    let _: fn(&T) -> volnum::Estimate = T::mean;
    let _: fn(&T) -> volnum::Estimate = T::std_dev;
    let _: fn(&T) -> volnum::Estimate = T::skewness;
    let _: fn(&T) -> volnum::Estimate = T::excess_kurtosis;
}

fn describe_describe() {
    use volanalysis::describe::Describe as T;
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    let _: fn(T, u64) -> T = T::seed;
}

fn distribution_law_ranking() {
    use volanalysis::distribution::LawRanking as T;
    let _: fn(&T) -> &[volanalysis::distribution::RankedLaw] = T::fits;
    let _: fn(&T) -> Option<volanalysis::distribution::TailExponent> = T::hill;
    let _: fn(&T) -> &str = T::series;
    let _: fn(&T) -> usize = T::observations;
}

fn distribution_ranked_law() {
    use volanalysis::distribution::RankedLaw as T;
    let _: fn(&T) -> voldist::Family = T::law;
    let _: fn(&T) -> &[(&'static str, volanalysis::PointEstimate)] = T::parameters;
    let _: fn(&T) -> f64 = T::log_likelihood;
    let _: fn(&T) -> f64 = T::aic;
    let _: fn(&T) -> volnum::Estimate = T::aic_above_best;
    let _: fn(&T) -> f64 = T::kolmogorov_distance;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> bool = T::at_bound;
}

fn distribution_tail_exponent() {
    use volanalysis::distribution::TailExponent as T;
    let _: fn(&T) -> volnum::Estimate = T::exponent;
    let _: fn(&T) -> usize = T::tail_size;
    let _: fn(&T) -> f64 = T::threshold;
}

fn distribution_distribution() {
    use volanalysis::distribution::Distribution as T;
    fn of(this: T, value: impl Into<Option<volanalysis::Of>>) { let _: T = T::of(this, value); }
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    fn beta(this: T, value: impl Into<Option<f64>>) { let _: T = T::beta(this, value); }
    let _: fn(T, voldist::Parameterization) -> T = T::parameterization;
    let _: fn(T, bool) -> T = T::independent;
    fn tail_size(this: T, value: impl Into<Option<usize>>) { let _: T = T::tail_size(this, value); }
    fn law(this: T, laws: impl IntoIterator<Item = voldist::Family>) { let _: T = T::law(this, laws); }
}

fn estimate_rolling_day() {
    use volanalysis::estimate::RollingDay as T;
    let _: fn(&T) -> jiff::civil::Date = T::date;
    let _: fn(&T) -> volanalysis::estimate::ByEstimator<f64> = T::volatility;
}

fn estimate_volatilities() {
    use volanalysis::estimate::Volatilities as T;
    let _: fn(&T) -> volanalysis::estimate::ByEstimator<volnum::Estimate> = T::long_run;
    let _: fn(&T) -> usize = T::bars;
    let _: fn(&T) -> &[volcore::ConeSlice] = T::cone;
    let _: fn(&T) -> Option<&Vec<volanalysis::estimate::RollingDay>> = T::rolling;
    let _: fn(&T) -> Option<volnum::Estimate> = T::now;
    let _: fn(&T) -> volanalysis::estimate::ByEstimator<volnum::Estimate> = T::of_these_days;
}

fn estimate_estimates() {
    use volanalysis::estimate::Estimates as T;
    fn window(this: T, value: impl Into<Option<usize>>) { let _: T = T::window(this, value); }
    fn last(this: T, value: impl Into<Option<usize>>) { let _: T = T::last(this, value); }
}

fn facts_fact_band() {
    use volanalysis::facts::FactBand as T;
    let _: fn(&T) -> volanalysis::facts::FactsModel = T::model;
    let _: fn(&T) -> Option<f64> = T::median;
    let _: fn(&T) -> Option<f64> = T::low;
    let _: fn(&T) -> Option<f64> = T::high;
    let _: fn(&T) -> Option<bool> = T::reproduces;
}

fn facts_fact_test() {
    use volanalysis::facts::FactTest as T;
    let _: fn(&T) -> volanalysis::facts::Fact = T::fact;
    let _: fn(&T) -> Option<f64> = T::observed;
    let _: fn(&T) -> &[volanalysis::facts::FactBand] = T::models;
}

fn facts_fact_tests() {
    use volanalysis::facts::FactTests as T;
    let _: fn(&T) -> &[volanalysis::facts::FactTest] = T::facts;
    let _: fn(&T) -> &[volanalysis::facts::ModelVerdict] = T::models;
    let _: fn(&T) -> usize = T::returns;
    let _: fn(&T) -> usize = T::block;
}

fn facts_model_verdict() {
    use volanalysis::facts::ModelVerdict as T;
    let _: fn(&T) -> volanalysis::facts::FactsModel = T::model;
    let _: fn(&T) -> Option<bool> = T::consistent;
    let _: fn(&T) -> Option<f64> = T::p_value;
    let _: fn(&T) -> &[(String, volanalysis::PointEstimate)] = T::parameters;
    let _: fn(&T) -> &[String] = T::at_bound;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> usize = T::paths;
}

fn facts_facts() {
    use volanalysis::facts::Facts as T;
    let _: fn(T, &[volanalysis::facts::FactsModel]) -> T = T::model;
    let _: fn(T, usize) -> T = T::paths;
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    let _: fn(T, u64) -> T = T::seed;
}

fn forecast_day_ahead() {
    use volanalysis::forecast::DayAhead as T;
    let _: fn(&T) -> usize = T::step;
    let _: fn(&T) -> f64 = T::volatility;
    let _: fn(&T) -> f64 = T::low;
    let _: fn(&T) -> f64 = T::high;
    let _: fn(&T) -> f64 = T::variance;
    let _: fn(&T) -> f64 = T::average_volatility;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::date;
}

fn forecast_volatility_forecast() {
    use volanalysis::forecast::VolatilityForecast as T;
    let _: fn(&T) -> &str = T::model;
    let _: fn(&T) -> &[(String, volnum::Estimate)] = T::parameters;
    let _: fn(&T) -> Option<f64> = T::log_likelihood;
    let _: fn(&T) -> volanalysis::forecast::Origin = T::origin;
    let _: fn(&T) -> bool = T::covers_night;
    let _: fn(&T) -> usize = T::observations;
    let _: fn(&T) -> Option<f64> = T::persistence;
    let _: fn(&T) -> bool = T::stationary;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> &[String] = T::at_bound;
    let _: fn(&T) -> bool = T::extrapolates;
    let _: fn(&T) -> &[volanalysis::forecast::DayAhead] = T::forecasts;
    let _: fn(&T) -> &[volanalysis::forecast::Loss] = T::risk;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::fitted_to;
    let _: fn(&T) -> usize = T::days_since_fit;
    let _: fn(&T) -> &[volanalysis::RegressorUse] = T::regressors;
    let _: fn(&T) -> &[volanalysis::forecast::PastDay] = T::history;
    let _: fn(&T) -> &[volanalysis::forecast::ResidualTest] = T::diagnostics;
    let _: fn(&T) -> Result<volcast::SavedModel, volanalysis::Error> = T::to_saved;
}

fn forecast_past_day() {
    use volanalysis::forecast::PastDay as T;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::date;
    let _: fn(&T) -> f64 = T::volatility;
    let _: fn(&T) -> Option<f64> = T::residual;
    let _: fn(&T) -> f64 = T::variance;
    let _: fn(&T) -> f64 = T::outcome;
}

fn forecast_residual_test() {
    use volanalysis::forecast::ResidualTest as T;
    let _: fn(&T) -> &'static str = T::test;
    let _: fn(&T) -> f64 = T::statistic;
    let _: fn(&T) -> f64 = T::p_value;
}

fn forecast_forecast() {
    use volanalysis::forecast::Forecast as T;
    fn model(this: T, value: impl Into<Option<volanalysis::ForecastModel>>) { let _: T = T::model(this, value); }
    let _: fn(T, volanalysis::Shocks) -> T = T::errors;
    let _: fn(T, usize) -> T = T::horizon;
    fn measure(this: T, value: impl Into<Option<volanalysis::Measure>>) { let _: T = T::measure(this, value); }
    fn last(this: T, value: impl Into<Option<usize>>) { let _: T = T::last(this, value); }
    let _: fn(T, &[f64]) -> T = T::level;
    fn value(this: T, value: impl Into<Option<f64>>) { let _: T = T::value(this, value); }
    let _: fn(T, bool) -> T = T::history;
    let _: fn(T, bool) -> T = T::no_intervals;
    let _: fn(T, volanalysis::GarchStart) -> T = T::start;
    fn panel(this: T, value: impl Into<Option<volanalysis::PanelUse>>) { let _: T = T::panel(this, value); }
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, volio::Dataset) -> T = T::beside;
    let _: fn(T, volanalysis::With) -> T = T::with;
    fn among(this: T, members: impl IntoIterator<Item = volio::Dataset>) { let _: T = T::among(this, members); }
    let _: fn(T, volcast::SavedModel) -> T = T::fitted;
}

fn forecast_loss() {
    use volanalysis::forecast::Loss as T;
    let _: fn(&T) -> usize = T::days;
    let _: fn(&T) -> f64 = T::level;
    let _: fn(&T) -> f64 = T::value_at_risk;
    let _: fn(&T) -> f64 = T::expected_shortfall;
    let _: fn(&T) -> volanalysis::forecast::LossEstimates = T::estimates;
    let _: fn(&T) -> volanalysis::forecast::PositionLoss = T::long;
    let _: fn(&T) -> volanalysis::forecast::PositionLoss = T::short;
}

fn forecast_loss_estimates() {
    use volanalysis::forecast::LossEstimates as T;
    let _: fn(&T) -> Option<volnum::Estimate> = T::value_at_risk;
    let _: fn(&T) -> Option<volnum::Estimate> = T::expected_shortfall;
}

fn forecast_position_loss() {
    use volanalysis::forecast::PositionLoss as T;
    let _: fn(&T) -> volanalysis::PointEstimate = T::value_at_risk;
    let _: fn(&T) -> volanalysis::PointEstimate = T::expected_shortfall;
    let _: fn(&T) -> Option<volanalysis::PointEstimate> = T::value_at_risk_amount;
    let _: fn(&T) -> Option<volanalysis::PointEstimate> = T::expected_shortfall_amount;
}

fn implied_implied_quotes() {
    use volanalysis::implied::ImpliedQuotes as T;
    fn days<'a>(this: &T<'a>) { let _: &[volprice::ImpliedChain] = T::days(this); }
    fn statuses<'a>(this: &T<'a>) { let _: &std::collections::BTreeMap<volprice::QuoteStatus, usize> = T::statuses(this); }
}

fn implied_implied_volatility() {
    use volanalysis::implied::ImpliedVolatility as T;
    let _: fn(&T) -> f64 = T::volatility;
    let _: fn(&T) -> f64 = T::forward;
    let _: fn(&T) -> &'static str = T::status;
    let _: fn(&volprice::Contract, &volprice::Market, f64) -> Result<T, volanalysis::Error> = T::of;
}

fn implied_implied() {
    use volanalysis::implied::Implied as T;
    let _: fn(&volprice::Contract, &volprice::Market, f64) -> Result<volanalysis::Section, volanalysis::Error> = T::of_price;
    let _: fn(&T, &volio::OptionChains) -> Result<volanalysis::Section, volanalysis::Error> = T::run;
    let _: fn(T, volprice::QuoteFilter) -> T = T::filter;
    let _: fn(T, bool) -> T = T::quotes_in_result;
    let _: fn(T, bool) -> T = T::quotes_in_table;
}

fn inspect_clock() {
    use volanalysis::inspect::Clock as T;
    let _: fn(&T) -> Option<volcore::Interval> = T::bar_length;
    let _: fn(&T) -> Option<volcore::Stamp> = T::stamp;
    let _: fn(&T) -> Option<&volcore::Session> = T::session;
    let _: fn(&T) -> usize = T::days;
}

fn inspect_inspection() {
    use volanalysis::inspect::Inspection as T;
    fn kind<'a>(this: &T<'a>) { let _: &str = T::kind(this); }
    fn rows<'a>(this: &T<'a>) { let _: usize = T::rows(this); }
    fn skipped<'a>(this: &T<'a>) { let _: usize = T::skipped(this); }
    fn first<'a>(this: &T<'a>) { let _: Option<&String> = T::first(this); }
    fn last<'a>(this: &T<'a>) { let _: Option<&String> = T::last(this); }
    fn first_close<'a>(this: &T<'a>) { let _: Option<f64> = T::first_close(this); }
    fn last_close<'a>(this: &T<'a>) { let _: Option<f64> = T::last_close(this); }
    fn adjusted<'a>(this: &T<'a>) { let _: Option<bool> = T::adjusted(this); }
    fn periods_per_year<'a>(this: &T<'a>) { let _: Option<volcore::PeriodsPerYear> = T::periods_per_year(this); }
    fn clock<'a>(this: &T<'a>) { let _: Option<&volanalysis::inspect::Clock> = T::clock(this); }
    fn columns<'a>(this: &T<'a>) { let _: Option<&String> = T::columns(this); }
    fn layout<'a>(this: &T<'a>) { let _: &volio::Layout = T::layout(this); }
    fn flaws<'a>(this: &T<'a>) { let _: &[volio::Flaw] = T::flaws(this); }
}

fn inspect_inspect() {
    use volanalysis::inspect::Inspect as T;
    let _: fn(&T, &[volio::Table]) -> Result<volanalysis::Section, volanalysis::Error> = T::run_chain;
    let _: fn(T, bool) -> T = T::lines;
}

fn jumps_jump_day() {
    use volanalysis::jumps::JumpDay as T;
    let _: fn(&T) -> jiff::civil::Date = T::date;
    let _: fn(&T) -> bool = T::jump;
    let _: fn(&T) -> f64 = T::statistic;
    let _: fn(&T) -> f64 = T::p_value;
    let _: fn(&T) -> f64 = T::jump_variance;
    let _: fn(&T) -> f64 = T::variance;
    let _: fn(&T) -> f64 = T::quarticity;
}

fn jumps_jump_tests() {
    use volanalysis::jumps::JumpTests as T;
    let _: fn(&T) -> &[volanalysis::jumps::JumpDay] = T::days;
    let _: fn(&T) -> usize = T::jump_days;
    let _: fn(&T) -> volnum::Estimate = T::jump_share;
}

fn jumps_jumps() {
    use volanalysis::jumps::Jumps as T;
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    let _: fn(T, u64) -> T = T::seed;
}

fn portfolio_contribution() {
    use volanalysis::portfolio::Contribution as T;
    let _: fn(&T) -> &str = T::symbol;
    let _: fn(&T) -> f64 = T::weight;
    let _: fn(&T) -> f64 = T::volatility;
    let _: fn(&T) -> f64 = T::share;
}

fn portfolio_portfolio_forecast() {
    use volanalysis::portfolio::PortfolioForecast as T;
    let _: fn(&T) -> f64 = T::volatility;
    let _: fn(&T) -> &[volanalysis::forecast::Loss] = T::risk;
    let _: fn(&T) -> &[volanalysis::portfolio::Contribution] = T::contributions;
    let _: fn(&T) -> &[volanalysis::portfolio::WorstDay] = T::worst_days;
    let _: fn(&T) -> f64 = T::net_exposure;
    let _: fn(&T) -> f64 = T::gross_exposure;
    let _: fn(&T) -> &volanalysis::PanelFit = T::fit;
}

fn portfolio_portfolio_result() {
    use volanalysis::portfolio::PortfolioResult as T;
    let _: fn(&T) -> Option<&volanalysis::PanelFit> = T::fit;
}

fn portfolio_worst_day() {
    use volanalysis::portfolio::WorstDay as T;
    let _: fn(&T) -> jiff::civil::Date = T::date;
    let _: fn(&T) -> f64 = T::loss;
    let _: fn(&T) -> Option<f64> = T::amount;
    let _: fn(&T) -> &str = T::worst_asset;
    let _: fn(&T) -> f64 = T::covered;
}

fn portfolio_portfolio() {
    use volanalysis::portfolio::Portfolio as T;
    let _: fn(T, &[volanalysis::CovarianceModel]) -> T = T::model;
    fn half_life(this: T, value: impl Into<Option<f64>>) { let _: T = T::half_life(this, value); }
    let _: fn(T, usize) -> T = T::horizon;
    let _: fn(T, &[f64]) -> T = T::level;
    fn value(this: T, value: impl Into<Option<f64>>) { let _: T = T::value(this, value); }
    let _: fn(T, bool) -> T = T::backtest;
    fn window(this: T, value: impl Into<Option<usize>>) { let _: T = T::window(this, value); }
    let _: fn(T, bool) -> T = T::simple_returns;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, volanalysis::portfolio::Weights) -> T = T::weights;
    let _: fn(T, volrisk::SavedModel) -> T = T::fitted;
}

fn portfolio_weights() {
    use volanalysis::portfolio::Weights as T;
    let _: fn(Vec<(String, f64)>) -> T = T::new;
    let _: fn(&volio::Table) -> Result<T, volanalysis::Error> = T::from_table;
}

fn price_black_scholes_greeks() {
    use volanalysis::price::BlackScholesGreeks as T;
    let _: fn(&T) -> f64 = T::delta;
    let _: fn(&T) -> f64 = T::gamma;
    let _: fn(&T) -> f64 = T::vega;
    let _: fn(&T) -> f64 = T::theta;
    let _: fn(&T) -> f64 = T::rho;
}

fn price_fitted_price() {
    use volanalysis::price::FittedPrice as T;
    let _: fn(&T) -> Option<f64> = T::fitted_price;
    let _: fn(&T) -> Option<f64> = T::fitted_volatility;
}

fn price_option_price() {
    use volanalysis::price::OptionPrice as T;
    let _: fn(&T) -> f64 = T::price;
    let _: fn(&T) -> f64 = T::black_scholes;
    let _: fn(&T) -> f64 = T::correction;
    let _: fn(&T) -> f64 = T::delta;
    let _: fn(&T) -> f64 = T::gamma;
    let _: fn(&T) -> f64 = T::vega;
    let _: fn(&T) -> volprice::PriceStatus = T::status;
    let _: fn(&T) -> Option<volanalysis::price::BlackScholesGreeks> = T::black_scholes_greeks;
    let _: fn(&T) -> Option<volnum::Estimate> = T::monte_carlo;
    let _: fn(&T) -> Option<volanalysis::price::FittedPrice> = T::fitted;
}

fn price_price() {
    use volanalysis::price::Price as T;
    let _: fn(&T) -> Result<volanalysis::Section, volanalysis::Error> = T::run;
    let _: fn(volprice::Contract, volprice::Market, volprice::Asymptotic) -> T = T::new;
    let _: fn(volprice::Contract, volprice::Market, &volprice::Calibration) -> T = T::calibrated;
}

fn profile_profile_slot() {
    use volanalysis::profile::ProfileSlot as T;
    let _: fn(&T) -> &str = T::time;
    let _: fn(&T) -> volnum::Estimate = T::volatility;
}

fn profile_time_of_day() {
    use volanalysis::profile::TimeOfDay as T;
    let _: fn(&T) -> &[volanalysis::profile::ProfileSlot] = T::slots;
    let _: fn(&T) -> usize = T::days;
}

fn profile_profile() {
    use volanalysis::profile::Profile as T;
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    let _: fn(T, volcore::ProfileMethod) -> T = T::method;
}

fn realized_realized_day() {
    use volanalysis::realized::RealizedDay as T;
    let _: fn(&T) -> jiff::civil::Date = T::date;
    let _: fn(&T) -> f64 = T::variance;
    let _: fn(&T) -> f64 = T::std_error;
    let _: fn(&T) -> f64 = T::low;
    let _: fn(&T) -> f64 = T::high;
}

fn realized_realized_variances() {
    use volanalysis::realized::RealizedVariances as T;
    let _: fn(&T) -> &[volanalysis::realized::RealizedDay] = T::days;
    let _: fn(&T) -> volnum::Estimate = T::volatility;
}

fn realized_realized() {
    use volanalysis::realized::Realized as T;
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    let _: fn(T, volcore::RealizedMethod) -> T = T::method;
    let _: fn(T, bool) -> T = T::overnight;
}

fn realized_covariance_pair_correlation() {
    use volanalysis::realized_covariance::PairCorrelation as T;
    let _: fn(&T) -> &str = T::first;
    let _: fn(&T) -> &str = T::second;
    let _: fn(&T) -> volanalysis::PointEstimate = T::correlation;
}

fn realized_covariance_realized_covariances() {
    use volanalysis::realized_covariance::RealizedCovariances as T;
    let _: fn(&T) -> &[String] = T::symbols;
    let _: fn(&T) -> &ndarray::Array2<f64> = T::covariance;
    let _: fn(&T) -> &ndarray::Array2<f64> = T::correlation;
    let _: fn(&T) -> &[f64] = T::volatilities;
    let _: fn(&T) -> &[volanalysis::realized_covariance::PairCorrelation] = T::pairs;
    let _: fn(&T) -> &[volanalysis::realized_covariance::SampledCorrelation] = T::signature;
    let _: fn(&T) -> usize = T::days;
    let _: fn(&T) -> jiff::civil::Date = T::first;
    let _: fn(&T) -> jiff::civil::Date = T::last;
    let _: fn(&T) -> f64 = T::common_hours;
    let _: fn(&T) -> f64 = T::returns_a_day;
}

fn realized_covariance_sampled_correlation() {
    use volanalysis::realized_covariance::SampledCorrelation as T;
    let _: fn(&T) -> volcore::Interval = T::every;
    let _: fn(&T) -> f64 = T::minutes;
    let _: fn(&T) -> &ndarray::Array2<f64> = T::correlation;
}

fn risk_backtest_covariance_score() {
    use volanalysis::risk_backtest::CovarianceScore as T;
    let _: fn(&T) -> &str = T::model;
    let _: fn(&T) -> f64 = T::log_loss;
    let _: fn(&T) -> f64 = T::least_variance;
    let _: fn(&T) -> f64 = T::qlike;
    let _: fn(&T) -> Option<volnum::Estimate> = T::gap;
    let _: fn(&T) -> Option<f64> = T::dm_p_value;
    let _: fn(&T) -> f64 = T::mcs_p_value;
    let _: fn(&T) -> usize = T::fits;
    let _: fn(&T) -> usize = T::doubtful_fits;
}

fn risk_backtest_risk_ranking() {
    use volanalysis::risk_backtest::RiskRanking as T;
    let _: fn(&T) -> &[volanalysis::risk_backtest::CovarianceScore] = T::models;
    let _: fn(&T) -> &'static str = T::ranked_by;
    let _: fn(&T) -> jiff::civil::Date = T::first;
    let _: fn(&T) -> jiff::civil::Date = T::last;
    let _: fn(&T) -> usize = T::forecasts;
    let _: fn(&T) -> f64 = T::level;
    let _: fn(&T) -> &[volanalysis::backtest::RiskTest] = T::risk;
    let _: fn(&T) -> &[volanalysis::AssetCoverage] = T::assets;
}

fn scaling_flatness() {
    use volanalysis::scaling::Flatness as T;
    let _: fn(&T) -> usize = T::count;
    let _: fn(&T) -> usize = T::values;
    let _: fn(&T) -> usize = T::longest;
}

fn scaling_moment() {
    use volanalysis::scaling::Moment as T;
    let _: fn(&T) -> f64 = T::q;
    let _: fn(&T) -> &[f64] = T::fluctuations;
    let _: fn(&T) -> volanalysis::scaling::ScalingExponent = T::exponent;
}

fn scaling_multifractal() {
    use volanalysis::scaling::Multifractal as T;
    let _: fn(&T) -> &[volanalysis::scaling::Moment] = T::moments;
    let _: fn(&T) -> volanalysis::scaling::ScalingExponent = T::width;
    let _: fn(&T) -> usize = T::flat_windows;
}

fn scaling_path_roughness() {
    use volanalysis::scaling::PathRoughness as T;
    let _: fn(&T) -> f64 = T::uncorrected;
    let _: fn(&T) -> Option<f64> = T::sampling_noise_std_dev;
    let _: fn(&T) -> f64 = T::noise_std_dev;
    let _: fn(&T) -> bool = T::at_bound;
}

fn scaling_scaling_exponent() {
    use volanalysis::scaling::ScalingExponent as T;
    let _: fn(&T) -> volanalysis::PointEstimate = T::exponent;
    let _: fn(&T) -> Option<f64> = T::null_low;
    let _: fn(&T) -> Option<f64> = T::null_high;
}

fn scaling_scaling_law() {
    use volanalysis::scaling::ScalingLaw as T;
    let _: fn(&T) -> volanalysis::scaling::ScalingExponent = T::exponent;
    let _: fn(&T) -> Option<bool> = T::memory;
    let _: fn(&T) -> &volanalysis::scaling::Scales = T::scales;
    let _: fn(&T) -> &[f64] = T::fluctuations;
    let _: fn(&T) -> &str = T::series;
    let _: fn(&T) -> usize = T::observations;
    let _: fn(&T) -> volanalysis::scaling::Flatness = T::flat_stretches;
    let _: fn(&T) -> Option<&volanalysis::scaling::ScalingDetail> = T::detail;
}

fn scaling_spectral_memory() {
    use volanalysis::scaling::SpectralMemory as T;
    let _: fn(&T) -> f64 = T::d;
    let _: fn(&T) -> usize = T::bandwidth;
    let _: fn(&T) -> bool = T::at_bound;
}

fn scaling_scaling() {
    use volanalysis::scaling::Scaling as T;
    let _: fn(T, volanalysis::scaling::ScalingMethod) -> T = T::method;
    fn of(this: T, value: impl Into<Option<volanalysis::Of>>) { let _: T = T::of(this, value); }
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    let _: fn(T, usize) -> T = T::order;
    fn scales(this: T, value: impl Into<Option<Vec<usize>>>) { let _: T = T::scales(this, value); }
    fn moments(this: T, value: impl Into<Option<Vec<f64>>>) { let _: T = T::moments(this, value); }
    let _: fn(T, bool) -> T = T::forward_only;
    let _: fn(T, usize) -> T = T::resamples;
    let _: fn(T, u64) -> T = T::seed;
}

fn signature_signature_plot() {
    use volanalysis::signature::SignaturePlot as T;
    let _: fn(&T) -> &[volanalysis::signature::SignaturePoint] = T::intervals;
    let _: fn(&T) -> volnum::Estimate = T::kernel;
}

fn signature_signature_point() {
    use volanalysis::signature::SignaturePoint as T;
    let _: fn(&T) -> volcore::Interval = T::every;
    let _: fn(&T) -> volnum::Estimate = T::volatility;
}

fn simulate_chain_simulation() {
    use volanalysis::simulate::ChainSimulation as T;
    let _: fn(volprice::Asymptotic, volprice::Market) -> T = T::new;
    let _: fn(T, usize) -> T = T::days;
    let _: fn(T, jiff::civil::Date) -> T = T::start_date;
    let _: fn(T, f64) -> T = T::noise;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(&T) -> Result<volio::OptionChains, volanalysis::Error> = T::simulate;
    let _: fn(&T) -> Result<String, volanalysis::Error> = T::to_csv;
}

fn simulate_simulated_bars() {
    use volanalysis::simulate::SimulatedBars as T;
    let _: fn(T) -> volio::Dataset = T::into_dataset;
    let _: fn(&T) -> &[f64] = T::true_volatility;
    let _: fn(&T) -> String = T::to_csv;
    let _: fn(&T) -> volplot::Figure = T::figure;
    let _: fn(&T) -> Result<volanalysis::Section, volanalysis::Error> = T::section;
}

fn simulate_scenario_day() {
    use volanalysis::simulate::ScenarioDay as T;
    let _: fn(&T) -> usize = T::path;
    let _: fn(&T) -> usize = T::step;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::date;
    let _: fn(&T) -> f64 = T::close;
    let _: fn(&T) -> f64 = T::log_return;
    let _: fn(&T) -> f64 = T::true_volatility;
}

fn simulate_scenarios() {
    use volanalysis::simulate::Scenarios as T;
    let _: fn(&T) -> bool = T::simulated;
    let _: fn(&T) -> &str = T::model;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::origin;
    let _: fn(&T) -> f64 = T::start_price;
    let _: fn(&T) -> &[volanalysis::simulate::ScenarioDay] = T::bars;
    let _: fn(&volcast::SavedModel, usize, usize, Option<f64>, u64) -> Result<T, volanalysis::Error> = T::draw;
    let _: fn(&T) -> String = T::to_csv;
    let _: fn(&T) -> volplot::Figure = T::figure;
}

fn simulate_simulation() {
    use volanalysis::simulate::Simulation as T;
    fn simulate(this: &T, model: &impl volsim::Model) { let _: Result<volanalysis::simulate::SimulatedBars, volanalysis::Error> = T::simulate(this, model); }
    let _: fn(usize) -> T = T::new;
    let _: fn(T, usize) -> T = T::bars_per_day;
    let _: fn(T, usize) -> T = T::steps_per_bar;
    let _: fn(T, jiff::civil::Date) -> T = T::start_date;
    let _: fn(T, f64) -> T = T::start_price;
    let _: fn(T, f64) -> T = T::periods_per_year;
    let _: fn(T, jiff::civil::Time, volcore::Interval) -> T = T::hours;
    let _: fn(T, volsim::Frictions) -> T = T::frictions;
    let _: fn(T, u64) -> T = T::seed;
}

fn spectrum_power_spectrum() {
    use volanalysis::spectrum::PowerSpectrum as T;
    let _: fn(&T) -> &str = T::series;
    let _: fn(&T) -> &[f64] = T::frequencies;
    let _: fn(&T) -> &[f64] = T::power;
    let _: fn(&T) -> &[f64] = T::low;
    let _: fn(&T) -> &[f64] = T::high;
    let _: fn(&T) -> f64 = T::dof;
    let _: fn(&T) -> Option<f64> = T::values_per_day;
}

fn spectrum_spectrum() {
    use volanalysis::spectrum::Spectrum as T;
    fn of(this: T, value: impl Into<Option<volanalysis::Of>>) { let _: T = T::of(this, value); }
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    fn method(this: T, value: impl Into<Option<volanalysis::spectrum::SpectrumMethod>>) { let _: T = T::method(this, value); }
    fn segment(this: T, value: impl Into<Option<usize>>) { let _: T = T::segment(this, value); }
    fn max_lag(this: T, value: impl Into<Option<usize>>) { let _: T = T::max_lag(this, value); }
}

fn stable_law_values() {
    use volanalysis::stable::LawValues as T;
    let _: fn(&T) -> &[f64] = T::values;
    let _: fn(&T) -> &[f64] = T::points;
}

fn stable_law_function() {
    use volanalysis::stable::LawFunction as T;
    let _: fn(T, &voldist::Law, f64) -> Result<f64, volanalysis::Error> = T::at;
}

fn stable_stable_law() {
    use volanalysis::stable::StableLaw as T;
    let _: fn(&T, volanalysis::stable::LawFunction, &[f64]) -> Result<volanalysis::Section, volanalysis::Error> = T::run;
    let _: fn(T, f64) -> T = T::scale;
    let _: fn(T, f64) -> T = T::location;
    let _: fn(T, voldist::Parameterization) -> T = T::parameterization;
    let _: fn(f64, f64) -> T = T::new;
}

fn surface_date_surface() {
    use volanalysis::surface::DateSurface as T;
    let _: fn(&T) -> Option<&String> = T::date;
    let _: fn(&T) -> &'static str = T::status;
    let _: fn(&T) -> Option<f64> = T::spot;
    let _: fn(&T) -> usize = T::used;
    let _: fn(&T) -> usize = T::excluded;
    let _: fn(&T) -> Option<f64> = T::inside_spread;
    let _: fn(&T) -> Option<f64> = T::rmse;
    let _: fn(&T) -> usize = T::guides;
    let _: fn(&T) -> Option<f64> = T::guides_inside_spread;
    let _: fn(&T) -> Option<f64> = T::variance_index;
    let _: fn(&T) -> &[volanalysis::surface::ExpiryFit] = T::expiries;
    let _: fn(&T) -> &[volanalysis::surface::Maturity] = T::maturities;
    let _: fn(&T) -> &[volanalysis::surface::QuoteFit] = T::arbitrage;
    let _: fn(&T) -> &[volanalysis::surface::QuoteFit] = T::quotes;
    let _: fn(&T) -> &std::collections::BTreeMap<volprice::QuoteStatus, usize> = T::statuses;
    let _: fn(&T) -> Result<&volprice::Surface, &volprice::Error> = T::surface;
}

fn surface_expiry_fit() {
    use volanalysis::surface::ExpiryFit as T;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::expiry_date;
    let _: fn(&T) -> f64 = T::years;
    let _: fn(&T) -> f64 = T::forward;
    let _: fn(&T) -> f64 = T::discount;
    let _: fn(&T) -> f64 = T::rate;
    let _: fn(&T) -> Option<f64> = T::at_the_money;
    let _: fn(&T) -> f64 = T::variance_swap;
    let _: fn(&T) -> usize = T::used;
    let _: fn(&T) -> Option<f64> = T::inside_spread;
    let _: fn(&T) -> Option<f64> = T::rmse;
    let _: fn(&T) -> &[[f64; 2]] = T::density;
}

fn surface_maturity() {
    use volanalysis::surface::Maturity as T;
    let _: fn(&T) -> f64 = T::days;
    let _: fn(&T) -> Option<f64> = T::at_the_money;
    let _: fn(&T) -> Option<f64> = T::risk_reversal;
    let _: fn(&T) -> Option<f64> = T::butterfly;
    let _: fn(&T) -> f64 = T::variance_swap;
    let _: fn(&T) -> bool = T::extrapolated;
}

fn surface_quote_fit() {
    use volanalysis::surface::QuoteFit as T;
    let _: fn(&T) -> Option<usize> = T::line;
    let _: fn(&T) -> &'static str = T::payoff;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::expiry_date;
    let _: fn(&T) -> f64 = T::expiry;
    let _: fn(&T) -> f64 = T::strike;
    let _: fn(&T) -> f64 = T::bid;
    let _: fn(&T) -> f64 = T::ask;
    let _: fn(&T) -> f64 = T::price;
    let _: fn(&T) -> Option<f64> = T::volatility;
    let _: fn(&T) -> f64 = T::residual;
    let _: fn(&T) -> bool = T::inside_spread;
    let _: fn(&T) -> &'static str = T::status;
    let _: fn(&T) -> Option<&'static str> = T::arbitrage;
}

fn surface_surfaces() {
    use volanalysis::surface::Surfaces as T;
    fn surface_figure<'a>(this: &T<'a>) { let _: Option<volplot::Figure> = T::surface_figure(this); }
    fn history_figure<'a>(this: &T<'a>) { let _: Option<volplot::Figure> = T::history_figure(this); }
    fn dates<'a>(this: &T<'a>) { let _: &[volanalysis::surface::DateSurface] = T::dates(this); }
    fn latest<'a>(this: &T<'a>) { let _: Result<&volprice::Surface, volanalysis::Error> = T::latest(this); }
}

fn surface_fit_surface() {
    use volanalysis::surface::FitSurface as T;
    let _: fn(T, volanalysis::surface::SurfaceTable) -> T = T::table;
    let _: fn(T, &[f64]) -> T = T::maturities;
    let _: fn(T, usize) -> T = T::min_quotes;
    let _: fn(T, volprice::QuoteFilter) -> T = T::filter;
    fn guides(this: T, value: impl Into<Option<volprice::QuoteFilter>>) { let _: T = T::guides(this, value); }
    let _: fn(T, bool) -> T = T::european;
    let _: fn(T, bool) -> T = T::only_in_table;
}

fn timescale_likelihood_fit() {
    use volanalysis::timescale::LikelihoodFit as T;
    let _: fn(&T) -> Option<volnum::Estimate> = T::rho;
    let _: fn(&T) -> volspec::Evidence = T::evidence;
    let _: fn(&T) -> f64 = T::likelihood_ratio;
    let _: fn(&T) -> f64 = T::misfit_p_value;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> usize = T::blocks_per_day;
    let _: fn(&T) -> usize = T::flat_blocks;
    let _: fn(&T) -> usize = T::missing_blocks;
    let _: fn(&T) -> &volanalysis::timescale::ScaleCount = T::count;
}

fn timescale_recipe_fit() {
    use volanalysis::timescale::RecipeFit as T;
    let _: fn(&T) -> usize = T::zero_returns;
    let _: fn(&T) -> bool = T::converged;
}

fn timescale_reversion() {
    use volanalysis::timescale::Reversion as T;
    let _: fn(&T) -> Option<volnum::Estimate> = T::fast_days;
    let _: fn(&T) -> Option<volnum::Estimate> = T::fast_nu;
    let _: fn(&T) -> Option<volnum::Estimate> = T::slow_days;
    let _: fn(&T) -> Option<volnum::Estimate> = T::slow_nu;
    let _: fn(&T) -> bool = T::at_bound;
    let _: fn(&T) -> &[volanalysis::timescale::ScaleFactor] = T::factors;
    let _: fn(&T) -> &volanalysis::timescale::ReversionFit = T::fit;
}

fn timescale_compared_model() {
    use volanalysis::timescale::ComparedModel as T;
    let _: fn(&T) -> &'static str = T::model;
    let _: fn(&T) -> f64 = T::aic;
    let _: fn(&T) -> f64 = T::misfit_p_value;
    let _: fn(&T) -> bool = T::converged;
}

fn timescale_near_scale() {
    use volanalysis::timescale::NearScale as T;
    let _: fn(&T) -> f64 = T::days;
    let _: fn(&T) -> volnum::Estimate = T::variance;
    let _: fn(&T) -> f64 = T::p_value;
    let _: fn(&T) -> f64 = T::look_alikes;
    let _: fn(&T) -> bool = T::converged;
}

fn timescale_scale_count() {
    use volanalysis::timescale::ScaleCount as T;
    let _: fn(&T) -> &[volanalysis::timescale::ComparedModel] = T::models;
    let _: fn(&T) -> volspec::Structure = T::structure;
    let _: fn(&T) -> Option<volnum::Estimate> = T::power_law_hurst;
    let _: fn(&T) -> Option<volnum::Estimate> = T::power_law_days;
    let _: fn(&T) -> bool = T::power_law_at_bound;
    let _: fn(&T) -> Option<&volanalysis::timescale::NearScale> = T::near;
}

fn timescale_scale_factor() {
    use volanalysis::timescale::ScaleFactor as T;
    let _: fn(&T) -> volnum::Estimate = T::days;
    let _: fn(&T) -> volnum::Estimate = T::nu;
    let _: fn(&T) -> bool = T::at_bound;
}

fn timescale_timescale() {
    use volanalysis::timescale::Timescale as T;
    let _: fn(T, volanalysis::timescale::TimescaleMethod) -> T = T::method;
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    fn factors(this: T, value: impl Into<Option<usize>>) { let _: T = T::factors(this, value); }
    fn max_lag_days(this: T, value: impl Into<Option<usize>>) { let _: T = T::max_lag_days(this, value); }
    fn near(this: T, value: impl Into<Option<f64>>) { let _: T = T::near(this, value); }
    let _: fn(T, u64) -> T = T::seed;
}

fn variogram_lag_test() {
    use volanalysis::variogram::LagTest as T;
    let _: fn(&T) -> usize = T::lags;
    let _: fn(&T) -> f64 = T::statistic;
    let _: fn(&T) -> f64 = T::p_value;
}

fn variogram_lags() {
    use volanalysis::variogram::Lags as T;
    let _: fn(&T) -> &str = T::series;
    let _: fn(&T) -> &[usize] = T::lags;
    let _: fn(&T) -> &[f64] = T::values;
    let _: fn(&T) -> &[f64] = T::autocorrelation;
    let _: fn(&T) -> volanalysis::variogram::LagTest = T::ljung_box;
    let _: fn(&T) -> usize = T::observations;
    let _: fn(&T) -> Option<f64> = T::values_per_day;
}

fn variogram_variogram() {
    use volanalysis::variogram::Variogram as T;
    fn of(this: T, value: impl Into<Option<volanalysis::Of>>) { let _: T = T::of(this, value); }
    fn every(this: T, value: impl Into<Option<volcore::Interval>>) { let _: T = T::every(this, value); }
    fn max_lag(this: T, value: impl Into<Option<usize>>) { let _: T = T::max_lag(this, value); }
}

fn asset_coverage() {
    use volanalysis::AssetCoverage as T;
    let _: fn(&T) -> &str = T::symbol;
    let _: fn(&T) -> jiff::civil::Date = T::first;
    let _: fn(&T) -> jiff::civil::Date = T::last;
    let _: fn(&T) -> usize = T::returns;
    let _: fn(&T) -> usize = T::missing;
    let _: fn(&T) -> usize = T::stale;
    let _: fn(&T) -> usize = T::carried;
    let _: fn(&T) -> usize = T::left_over;
}

fn assets() {
    use volanalysis::Assets as T;
    let _: fn(Vec<(String, volio::Dataset)>) -> T = T::new;
    fn periods_per_year(this: T, year: impl Into<Option<volcore::PeriodsPerYear>>) { let _: T = T::periods_per_year(this, year); }
    let _: fn(&T) -> &volio::Source = T::source;
}

fn panel_fit() {
    use volanalysis::PanelFit as T;
    let _: fn(&T) -> &str = T::model;
    let _: fn(&T) -> jiff::civil::Date = T::origin;
    let _: fn(&T) -> usize = T::horizon;
    let _: fn(&T) -> usize = T::days;
    let _: fn(&T) -> jiff::civil::Date = T::fitted_on;
    let _: fn(&T) -> &[(String, volanalysis::PointEstimate)] = T::parameters;
    let _: fn(&T) -> &[volanalysis::AssetCoverage] = T::assets;
    let _: fn(&T) -> &[String] = T::left_out;
    let _: fn(&T) -> &volrisk::SavedModel = T::saved;
}

fn error() {
    use volanalysis::Error as T;
    fn unsuitable(cause: impl Into<String>) { let _: T = T::unsuitable(cause); }
    fn unsuitable_with_help(cause: impl Into<String>, help: impl Into<String>) { let _: T = T::unsuitable_with_help(cause, help); }
    let _: fn(T, &str) -> T = T::in_file;
    let _: fn(&T) -> Option<&str> = T::help;
    let _: fn(&T) -> bool = T::is_usage;
}

fn regressor_use() {
    use volanalysis::RegressorUse as T;
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> volanalysis::WithKind = T::kind;
    let _: fn(&T) -> Option<usize> = T::lag;
    let _: fn(&T) -> bool = T::panel;
}

fn with() {
    use volanalysis::With as T;
    fn events(name: impl Into<String>, dates: &[jiff::civil::Date]) { let _: T = T::events(name, dates); }
    let _: fn(&volio::Dataset, Option<volanalysis::WithKind>) -> Result<T, volanalysis::Error> = T::new;
    fn read(reader: &volio::Reader, path: impl AsRef<std::path::Path>, kind: Option<volanalysis::WithKind>) { let _: Result<T, volanalysis::Error> = T::read(reader, path, kind); }
    fn lag(this: T, days: impl Into<Option<usize>>) { let _: T = T::lag(this, days); }
    fn named(this: T, name: impl Into<String>) { let _: T = T::named(this, name); }
}

fn point_estimate() {
    use volanalysis::PointEstimate as T;
    let _: fn(f64, Option<volnum::Estimate>) -> T = T::new;
    let _: fn(&T) -> f64 = T::value;
    let _: fn(&T) -> Option<volnum::Estimate> = T::estimate;
}

fn section() {
    use volanalysis::Section as T;
    fn new(title: impl Into<String>, finding: impl Into<String>, result: serde_json::Value) { let _: T = T::new(title, finding, result); }
    fn of(title: impl Into<String>, finding: impl Into<String>, result: &impl serde::Serialize) { let _: T = T::of(title, finding, result); }
    fn with_settings(this: T, settings: &(impl serde::Serialize + ?Sized)) { let _: T = T::with_settings(this, settings); }
    fn with_setting(this: T, name: &str, value: impl Into<serde_json::Value>) { let _: T = T::with_setting(this, name, value); }
    let _: fn(T, volanalysis::Table) -> T = T::with_table;
    let _: fn(T, volplot::Figure) -> T = T::with_figure;
    fn with_note(this: T, note: impl Into<String>) { let _: T = T::with_note(this, note); }
    fn with_warnings(this: T, warnings: impl IntoIterator<Item = impl Into<String>>) { let _: T = T::with_warnings(this, warnings); }
    let _: fn(T, &str) -> T = T::with_caption;
    let _: fn(&T) -> &str = T::title;
    let _: fn(&T) -> &str = T::finding;
    let _: fn(&T) -> &serde_json::Value = T::result;
    let _: fn(&T) -> &[volanalysis::Table] = T::tables;
    let _: fn(&T) -> &[volplot::Figure] = T::figures;
    let _: fn(&T) -> &[String] = T::notes;
    let _: fn(&T) -> &[String] = T::warnings;
    let _: fn(&T) -> Option<volplot::Figure> = T::picture;
}

fn cell() {
    use volanalysis::Cell as T;
    fn percent(fraction: impl Into<T>) { let _: T = T::percent(fraction); }
}

fn table() {
    use volanalysis::Table as T;
    let _: fn(&T) -> String = T::to_latex;
    fn new(title: impl Into<String>, columns: impl IntoIterator<Item = impl Into<String>>) { let _: T = T::new(title, columns); }
    let _: fn(&T) -> Option<&str> = T::name;
    fn push(this: &mut T, row: impl IntoIterator<Item = volanalysis::Cell>) { let _: () = T::push(this, row); }
    fn with_rows(this: T, rows: impl IntoIterator<Item = impl IntoIterator<Item = volanalysis::Cell>>) { let _: T = T::with_rows(this, rows); }
    let _: fn(&T) -> &str = T::title;
    let _: fn(&T) -> &[String] = T::columns;
    let _: fn(&T) -> &[Vec<volanalysis::Cell>] = T::rows;
    let _: fn(&T) -> Vec<String> = T::headings;
    let _: fn(&T, usize) -> bool = T::is_numeric;
    let _: fn(&T) -> Vec<(String, volanalysis::Values)> = T::values;
    let _: fn(&T) -> String = T::to_csv;
}

fn warning() {
    use volanalysis::Warning as T;
    let _: fn(&T) -> volanalysis::WarningKind = T::kind;
}

fn functions() {
    fn read_model(path: impl AsRef<std::path::Path>) { let _: Result<volcast::SavedModel, volanalysis::Error> = volanalysis::forecast::read_model(path); }
    fn day_numbers(dates: &[jiff::civil::Date]) { let _ = volanalysis::plots::day_numbers(dates); }
    let _: fn(&[volcore::Slot]) -> Vec<f64> = volanalysis::plots::clock_hours;
    fn band(name: impl Into<String>, x: impl IntoIterator<Item = f64>, estimates: &[volnum::Estimate], factor: f64) { let _: volplot::Series = volanalysis::plots::band(name, x, estimates, factor); }
    fn error_bars(name: impl Into<String>, x: impl IntoIterator<Item = f64>, estimates: &[volnum::Estimate], factor: f64) { let _: volplot::Series = volanalysis::plots::error_bars(name, x, estimates, factor); }
    let _: fn(&volscale::ScalingFit, f64) -> Vec<volplot::Series> = volanalysis::plots::fluctuations;
    let _: fn(&volplot::Figure) -> volanalysis::Table = volanalysis::plots::figure_table;
    let _: fn(f64) -> String = volanalysis::words::number;
    let _: fn(f64) -> String = volanalysis::words::percent;
    let _: fn(volnum::Estimate) -> String = volanalysis::words::with_error;
    let _: fn(volnum::Estimate) -> String = volanalysis::words::with_interval;
    let _: fn(volnum::Estimate) -> String = volanalysis::words::percent_with_interval;
    let _: fn(usize, &str) -> String = volanalysis::words::count;
    fn read_covariance_model(path: impl AsRef<std::path::Path>) { let _: Result<volrisk::SavedModel, volanalysis::Error> = volanalysis::read_covariance_model(path); }
}
