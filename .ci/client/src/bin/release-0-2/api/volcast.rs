//! The signatures that volcast gained in 0.2.

fn score() {
    use volcast::Score as T;
    let _: fn(&T) -> f64 = T::overshoot;
}

fn calendar() {
    use volcast::Calendar as T;
    let _: fn(&volcore::DailyMeasures) -> Option<T> = T::of;
    fn after(this: &T, date: jiff::civil::Date) { let _ = T::after(this, date); }
    fn missing(this: &T, from: jiff::civil::Date, to: jiff::civil::Date) { let _ = T::missing(this, from, to); }
}

fn garch() {
    use volcast::Garch as T;
    let _: fn(T) -> T = T::sample_start;
}

fn har() {
    use volcast::Har as T;
    let _: fn() -> T = T::scaled;
}

fn history() {
    use volcast::History as T;
    fn from_measures<'a>(days: &'a volcore::DailyMeasures) { let _: Result<T<'a>, volcast::Error> = T::from_measures(days); }
    fn with_regressors<'a>(this: T<'a>, regressors: &'a [volcast::Regressor]) { let _: Result<T<'a>, volcast::Error> = T::with_regressors(this, regressors); }
    fn largest_variance<'a>(this: &T<'a>) { let _: f64 = T::largest_variance(this); }
    fn returns_at_risk<'a>(this: &T<'a>) { let _: Option<&'a [f64]> = T::returns_at_risk(this); }
}

fn informed() {
    use volcast::Informed as T;
    let _: fn(Box<dyn volcast::Model>) -> T = T::new;
    fn named(this: T, name: impl Into<String>) { let _: T = T::named(this, name); }
}

fn in_sample() {
    use volcast::InSample as T;
    let _: fn(&dyn volcast::Fitted, volcast::History<'_>) -> Result<T, volcast::Error> = T::of;
    let _: fn(&T) -> usize = T::first_day;
    let _: fn(&T) -> &[f64] = T::variances;
    let _: fn(&T) -> &[f64] = T::residuals;
}

fn regressor() {
    use volcast::Regressor as T;
    fn implied(name: impl Into<String>, variances: Vec<f64>) { let _: Result<T, volcast::Error> = T::implied(name, variances); }
    fn variances(name: impl Into<String>, variances: Vec<f64>) { let _: Result<T, volcast::Error> = T::variances(name, variances); }
    fn events(name: impl Into<String>, days: &[bool]) { let _: T = T::events(name, days); }
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> bool = T::is_events;
    let _: fn(&T) -> &[f64] = T::values;
    let _: fn(&T, Vec<f64>) -> Result<T, volcast::Error> = T::with_values;
}

fn return_law() {
    use volcast::ReturnLaw as T;
    let _: fn(&dyn volcast::Fitted, volcast::History<'_>, usize) -> Result<[T; 2], volcast::Error> = T::day_and_span;
    let _: fn(T) -> T = T::without_intervals;
    let _: fn(&T, volcast::Side, f64) -> Result<volcast::Risk, volcast::Error> = T::risk;
}

fn risk() {
    use volcast::Risk as T;
    let _: fn(&T) -> T = T::as_share;
    let _: fn(&T) -> Option<volnum::Estimate> = T::value_at_risk_estimate;
    let _: fn(&T) -> Option<volnum::Estimate> = T::expected_shortfall_estimate;
}

fn risk_record() {
    use volcast::RiskRecord as T;
    let _: fn(&T) -> &[bool] = T::breached;
    let _: fn(&T) -> Option<(volcast::TrafficLight, usize)> = T::traffic_light;
}

fn saved_model() {
    use volcast::SavedModel as T;
    fn new(name: impl Into<String>, fit: &dyn volcast::Fitted, horizon: usize, days: &volcore::DailyMeasures, regressors: &[volcast::Regressor]) { let _: Result<T, volcast::Error> = T::new(name, fit, horizon, days, regressors); }
    let _: fn(&T) -> String = T::to_json;
    let _: fn(&str) -> Result<T, volcast::Error> = T::from_json;
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> usize = T::horizon;
    let _: fn(&T) -> &volcore::DailyMeasures = T::days;
    let _: fn(&T) -> &[volcast::Regressor] = T::regressors;
    let _: fn(&T) -> volcast::History<'_> = T::history;
    let _: fn(&T) -> Option<&str> = T::symbol;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::last_date;
    let _: fn(&T) -> Option<f64> = T::last_price;
    let _: fn(&T) -> Option<volcast::Calendar> = T::calendar;
    let _: fn(&T) -> volcore::PeriodsPerYear = T::periods_per_year;
    let _: fn(&T, usize, usize, u64) -> Result<Vec<volcast::Scenario>, volcast::Error> = T::simulate;
}

fn scenario() {
    use volcast::Scenario as T;
    let _: fn(&T) -> &[f64] = T::returns;
    let _: fn(&T) -> &[f64] = T::volatilities;
}
