//! The signatures that volrisk gained in 0.2.

fn backtest() {
    use volrisk::Backtest as T;
    let _: fn(T, usize) -> T = T::window;
    let _: fn(T, f64) -> T = T::probability;
    let _: fn(T, volrisk::Portfolio) -> T = T::portfolio;
    let _: fn(&T, Vec<Box<dyn volrisk::Model>>, &volcore::AssetPanel) -> Result<volrisk::BacktestRecord, volrisk::Error> = T::run;
}

fn backtest_record() {
    use volrisk::BacktestRecord as T;
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> &[volrisk::ModelRecord] = T::models;
    let _: fn(&T, fn(&volrisk::ModelRecord) -> &[f64], u64) -> Result<Vec<volrisk::Standing>, volrisk::Error> = T::compare;
}

fn model_record() {
    use volrisk::ModelRecord as T;
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> &[f64] = T::log_losses;
    let _: fn(&T) -> &[f64] = T::least_variance_returns;
    let _: fn(&T) -> &[f64] = T::portfolio_losses;
    let _: fn(&T) -> Option<&volcast::RiskRecord> = T::risk;
    let _: fn(&T) -> usize = T::fits;
    let _: fn(&T) -> usize = T::doubtful_fits;
}

fn standing() {
    use volrisk::Standing as T;
    let _: fn(&T) -> volcast::Comparison = T::against_best;
    let _: fn(&T) -> f64 = T::mcs_p_value;
}

fn lead_lag() {
    use volrisk::LeadLag as T;
    let _: fn(&volcore::AssetPanel) -> Option<T> = T::strongest;
    let _: fn(&T) -> &str = T::leader;
    let _: fn(&T) -> &str = T::follower;
    let _: fn(&T) -> f64 = T::correlation;
}

fn covariance() {
    use volrisk::Covariance as T;
    let _: fn(&T) -> &[String] = T::symbols;
    let _: fn(&T) -> &ndarray::Array2<f64> = T::matrix;
}

fn fitted() {
    use volrisk::Fitted as T;
    let _: fn(Box<dyn volrisk::Model>, volcore::AssetPanel) -> Result<T, volrisk::Error> = T::new;
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> &volcore::AssetPanel = T::panel;
    let _: fn(&T) -> &volrisk::Summary = T::summary;
    let _: fn(&T) -> jiff::civil::Date = T::fitted_on;
    let _: fn(&T, usize) -> Result<volrisk::Covariance, volrisk::Error> = T::forecast;
}

fn summary() {
    use volrisk::Summary as T;
    let _: fn(&T) -> &[(String, volnum::Estimate)] = T::parameters;
    let _: fn(&T) -> &[String] = T::doubts;
}

fn ewma() {
    use volrisk::Ewma as T;
    let _: fn(T, f64) -> T = T::half_life;
}

fn contribution() {
    use volrisk::Contribution as T;
    let _: fn(&T) -> &str = T::symbol;
    let _: fn(&T) -> f64 = T::weight;
    let _: fn(&T) -> f64 = T::volatility;
}

fn past_day() {
    use volrisk::PastDay as T;
    let _: fn(&T) -> jiff::civil::Date = T::date;
    let _: fn(&T) -> f64 = T::loss;
    let _: fn(&T) -> f64 = T::covered;
    let _: fn(&T) -> &str = T::worst_asset;
}

fn portfolio() {
    use volrisk::Portfolio as T;
    let _: fn() -> T = T::equal;
    let _: fn(Vec<(String, f64)>) -> Result<T, volrisk::Error> = T::new;
    let _: fn(&T) -> &[(String, f64)] = T::weights;
    let _: fn(&T, &mut volrisk::Fitted, usize) -> Result<volrisk::PortfolioRisk, volrisk::Error> = T::risk;
}

fn portfolio_risk() {
    use volrisk::PortfolioRisk as T;
    let _: fn(&T) -> f64 = T::volatility;
    let _: fn(&T) -> &[volrisk::Contribution] = T::contributions;
    let _: fn(&T, usize) -> Vec<volrisk::PastDay> = T::worst_days;
    let _: fn(&T) -> f64 = T::gross_exposure;
    let _: fn(&T) -> bool = T::is_long;
    let _: fn(&T, usize, volcast::Side, f64) -> Result<volcast::Risk, volrisk::Error> = T::losses;
}

fn realized_covariance() {
    use volrisk::RealizedCovariance as T;
    let _: fn(&[volcore::TradingDays<'_>]) -> Result<T, volrisk::Error> = T::new;
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> &[ndarray::Array2<f64>] = T::daily;
    let _: fn(&T) -> ndarray::Array2<f64> = T::covariance;
    let _: fn(&T, usize, usize) -> volnum::Estimate = T::correlation;
    let _: fn(&T) -> &[(volcore::Interval, ndarray::Array2<f64>)] = T::signature;
    let _: fn(&T) -> f64 = T::common_hours;
    let _: fn(&T) -> f64 = T::returns_a_day;
}

fn saved_model() {
    use volrisk::SavedModel as T;
    let _: fn(&volrisk::Fitted) -> Result<T, volrisk::Error> = T::of;
    let _: fn(T, bool) -> T = T::simulated;
    let _: fn(&T) -> bool = T::is_simulated;
    let _: fn(&T) -> &[volcore::AssetSeries] = T::assets;
    let _: fn(&T) -> String = T::to_json;
    let _: fn(&str) -> Result<T, volrisk::Error> = T::from_json;
    let _: fn(&T, &[volcore::AssetSeries]) -> Result<volrisk::Fitted, volrisk::Error> = T::resume;
}

fn functions() {
    let _: fn(&ndarray::Array2<f64>) -> Vec<usize> = volrisk::clustered_order;
    let _: fn(&ndarray::Array2<f64>) -> ndarray::Array2<f64> = volrisk::correlation;
    let _: fn(&volcore::AssetPanel, usize) -> Vec<f64> = volrisk::mean_correlation;
    let _: fn(&volcore::AssetPanel) -> Vec<usize> = volrisk::stale_days;
}
