//! The signatures that volprice gained in 0.2.

fn mark() {
    use volprice::Mark as T;
    let _: fn(T) -> f64 = |this| this.price;
    let _: fn(T) -> Option<f64> = |this| this.std_error;
    let _: fn(T) -> Option<f64> = |this| this.volatility;
    let _: fn(T) -> f64 = |this| this.delta;
    let _: fn(T) -> f64 = |this| this.gamma;
    let _: fn(T) -> f64 = |this| this.vega;
    let _: fn(T) -> f64 = |this| this.theta;
    let _: fn(T) -> f64 = |this| this.rho;
    let _: fn(T) -> volprice::MarkStatus = |this| this.status;
}

fn mark_status() {
    use volprice::MarkStatus as T;
    let _: fn(T) -> &'static str = T::name;
}

fn marker() {
    use volprice::Marker as T;
    fn on<'a>(fitted: &'a volprice::Fitted) { let _: T<'a> = T::on(fitted); }
    fn under<'a>(model: volprice::Asymptotic, market: volprice::Market) { let _: T<'a> = T::under(model, market); }
    let _: fn() -> volprice::MonteCarlo = T::simulation;
    fn spot<'a>(this: T<'a>, spot: impl Into<Option<f64>>) { let _: T<'a> = T::spot(this, spot); }
    fn rate<'a>(this: T<'a>, rate: impl Into<Option<f64>>) { let _: T<'a> = T::rate(this, rate); }
    fn dividend<'a>(this: T<'a>, dividend: impl Into<Option<f64>>) { let _: T<'a> = T::dividend(this, dividend); }
    fn sticky<'a>(this: T<'a>, sticky: volprice::Sticky) { let _: T<'a> = T::sticky(this, sticky); }
    fn monte_carlo<'a>(this: T<'a>, monte_carlo: volprice::MonteCarlo) { let _: T<'a> = T::monte_carlo(this, monte_carlo); }
    fn check<'a>(this: &T<'a>) { let _: Result<(), volprice::Error> = T::check(this); }
    fn market_at<'a>(this: &T<'a>, expiry: f64) { let _: Result<volprice::Market, volprice::Error> = T::market_at(this, expiry); }
    fn mark<'a>(this: &T<'a>, contracts: &[volprice::Contract]) { let _: Vec<Result<volprice::Mark, volprice::Error>> = T::mark(this, contracts); }
    fn variance_swap<'a>(this: &T<'a>, expiry: f64) { let _: Result<volnum::Estimate, volprice::Error> = T::variance_swap(this, expiry); }
}

fn calendar() {
    use volprice::Calendar as T;
    let _: fn(T, f64) -> T = T::settlement;
    fn closed_days(this: T, days: impl IntoIterator<Item = u32>) { let _: T = T::closed_days(this, days); }
}

fn calibration() {
    use volprice::Calibration as T;
    let _: fn(&T, &volprice::Contract, &volprice::Market) -> f64 = T::fitted_volatility;
    let _: fn(&T, &volprice::Contract, &volprice::Market) -> Result<f64, volprice::Error> = T::fitted_price;
    let _: fn(&T, &volprice::ImpliedChain) -> volprice::PriceErrors = T::price_errors;
}

fn calibrator() {
    use volprice::Calibrator as T;
    let _: fn(&T, &volprice::ImpliedChain, &volprice::Calibration) -> bool = T::finds_slow_factor;
}

fn price_errors() {
    use volprice::PriceErrors as T;
    let _: fn(T) -> f64 = |this| this.corrected_rmse;
    let _: fn(T) -> f64 = |this| this.fitted_rmse;
    let _: fn(T) -> f64 = |this| this.corrected_volatility_rmse;
    let _: fn(T) -> usize = |this| this.negative;
}

fn barrier() {
    use volprice::Barrier as T;
    let _: fn(&str) -> Option<T> = T::named;
}

fn payoff() {
    use volprice::Payoff as T;
    let _: fn(&str) -> Option<T> = T::named;
    let _: fn(T) -> bool = T::is_binary;
}

fn day() {
    use volprice::Day as T;
    let _: fn(&T) -> Option<&str> = T::date;
    let _: fn(&T) -> f64 = T::spot;
    let _: fn(&T) -> bool = T::is_american;
    let _: fn(&T) -> &[volprice::Forward] = T::forwards;
    let _: fn(&T, f64) -> Result<volprice::Market, volprice::Error> = T::market;
    let _: fn(&T, i32) -> f64 = T::years;
    let _: fn(&T, f64, f64) -> bool = T::covers;
}

fn fitted() {
    use volprice::Fitted as T;
    let _: fn(&str) -> Result<T, volprice::Error> = T::from_json;
    let _: fn(&T) -> String = T::to_json;
    let _: fn(&T) -> volprice::Day = T::day;
}

fn monte_carlo() {
    use volprice::MonteCarlo as T;
    let _: fn(&T, &volprice::TwoFactorModel, &volprice::Contract, &volprice::Market) -> Result<volnum::Estimate, volprice::Error> = T::two_factor_price;
    let _: fn(&T, &volprice::TwoFactorModel, f64) -> Result<volnum::Estimate, volprice::Error> = T::variance_swap;
}

fn implied_chain() {
    use volprice::ImpliedChain as T;
    let _: fn(&T) -> &[volprice::Forward] = T::wild_forwards;
    let _: fn(&T) -> bool = T::is_american;
    let _: fn(&T) -> Vec<volprice::IndexTerm> = T::index_terms;
}

fn implied_quote() {
    use volprice::ImpliedQuote as T;
    let _: fn(&T) -> f64 = T::early_exercise_premium;
}

fn quote_filter() {
    use volprice::QuoteFilter as T;
    let _: fn(&T, &volprice::Chain, bool) -> bool = T::finds_early_exercise;
    let _: fn(T, bool) -> T = T::smooth_rates;
    let _: fn(T, bool) -> T = T::american;
}

fn second_order() {
    use volprice::SecondOrder as T;
    let _: fn(&volprice::ImpliedChain, &volprice::Calendar) -> Result<T, volprice::Error> = T::fit;
    let _: fn(&T) -> &volprice::Day = T::day;
    let _: fn(&T) -> &[volnum::Estimate] = T::coefficients;
    let _: fn(&T) -> f64 = T::rmse;
    let _: fn(&T) -> usize = T::used;
    let _: fn(&T, f64, f64) -> f64 = T::volatility;
    let _: fn(&T) -> String = T::to_json;
}

fn skews() {
    use volprice::Skews as T;
    let _: fn(&volprice::ImpliedChain) -> T = T::of;
    let _: fn(&T) -> &[(f64, f64)] = T::points;
    let _: fn(&T, f64, f64) -> Option<volnum::Estimate> = T::power;
}

fn arbitrage() {
    use volprice::Arbitrage as T;
    let _: fn(T) -> &'static str = T::name;
}

fn residual() {
    use volprice::Residual as T;
    let _: fn(T) -> usize = |this| this.place;
    let _: fn(T) -> bool = |this| this.is_used;
    let _: fn(T) -> f64 = |this| this.price;
    let _: fn(T) -> f64 = |this| this.volatility_error;
    let _: fn(T) -> bool = |this| this.is_inside;
    let _: fn(T) -> Option<volprice::Arbitrage> = |this| this.arbitrage;
}

fn smile() {
    use volprice::Smile as T;
    let _: fn(&T) -> f64 = T::forward;
    let _: fn(&T) -> f64 = T::discount;
    let _: fn(&T, volprice::Payoff, f64) -> Result<f64, volprice::Error> = T::price;
    let _: fn(&T, f64) -> Result<f64, volprice::Error> = T::volatility;
    let _: fn(&T, f64) -> Result<f64, volprice::Error> = T::density;
    let _: fn(&T) -> f64 = T::variance_swap;
    let _: fn(&T, f64) -> Result<f64, volprice::Error> = T::strike_at_delta;
}

fn surface() {
    use volprice::Surface as T;
    let _: fn(&T) -> String = T::to_json;
    let _: fn(&str) -> Result<T, volprice::Error> = T::from_json;
    let _: fn(&T) -> &volprice::Day = T::day;
    let _: fn(&T, f64) -> Result<volprice::Smile, volprice::Error> = T::smile;
}

fn surface_fitter() {
    use volprice::SurfaceFitter as T;
    let _: fn() -> volprice::QuoteFilter = T::widest_guides;
    fn guides(this: T, guides: impl Into<Option<volprice::QuoteFilter>>) { let _: T = T::guides(this, guides); }
    let _: fn(T, volprice::Calendar) -> T = T::calendar;
    let _: fn(&T, &volprice::ImpliedChain) -> Result<volprice::Surface, volprice::Error> = T::fit;
    let _: fn(&T, &volprice::Surface, &volprice::ImpliedChain) -> Result<Vec<volprice::Residual>, volprice::Error> = T::residuals;
}

fn two_factor_fit() {
    use volprice::TwoFactorFit as T;
    let _: fn(&T) -> &volprice::Day = T::day;
    let _: fn(&T) -> volprice::TwoFactorModel = T::model;
    let _: fn(&T) -> &[f64] = T::values;
    let _: fn(&T) -> &[Option<volnum::Estimate>] = T::estimates;
    let _: fn(&T) -> f64 = T::rmse;
    let _: fn(&T) -> &[f64] = T::residuals;
    let _: fn(&T) -> usize = T::used;
    let _: fn(&T) -> bool = T::converged;
    let _: fn(&T) -> bool = T::at_bound;
    let _: fn(&T) -> bool = T::is_too_fast;
    let _: fn(&T) -> String = T::to_json;
}

fn two_factor_fitter() {
    use volprice::TwoFactorFitter as T;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, volprice::Calendar) -> T = T::calendar;
    let _: fn(T, bool) -> T = T::used_only;
    let _: fn(&T, &volprice::ImpliedChain) -> Result<volprice::TwoFactorFit, volprice::Error> = T::fit;
}

fn two_factor_model() {
    use volprice::TwoFactorModel as T;
    let _: fn(f64) -> T = T::new;
    let _: fn(T, f64, f64, f64) -> T = T::fast;
    let _: fn(T, f64, f64, f64) -> T = T::slow;
    let _: fn(&T, f64) -> f64 = T::total_variance;
}

fn index_term() {
    use volprice::IndexTerm as T;
    let _: fn(T) -> f64 = |this| this.expiry;
    let _: fn(T) -> f64 = |this| this.forward;
    let _: fn(T) -> usize = |this| this.strikes;
    let _: fn(T) -> f64 = |this| this.variance;
}

fn functions() {
    let _: fn(&volprice::Contract, &volprice::Market, f64) -> Result<f64, volprice::Error> = volprice::american_price;
    fn implied_volatilities(quotes: impl IntoIterator<Item = (volprice::Contract, volprice::Market, f64)>) { let _ = volprice::implied_volatilities(quotes); }
    let _: fn(&[volprice::IndexTerm], f64) -> Option<f64> = volprice::variance_index;
}
