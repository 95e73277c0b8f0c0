//! The documented items of volprice 0.1.

use crate::pins::*;

fn asymptotic() {
    use volprice::Asymptotic as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(f64) -> T = T::new;
    let _: fn(T, f64, f64) -> T = T::with_fast;
    let _: fn(T, f64, f64) -> T = T::with_slow;
    let _: fn(f64, f64, f64, &volprice::Market) -> T = T::from_skew;
    let _: fn(f64, f64, f64, f64) -> Result<T, volprice::Error> = T::from_exp_ou;
    let _: fn(&T) -> Result<T, volprice::Error> = T::reduced;
    let _: fn(&T) -> f64 = T::volatility;
    let _: fn(&T) -> f64 = T::v0;
    let _: fn(&T) -> f64 = T::v1;
    let _: fn(&T) -> f64 = T::v2;
    let _: fn(&T) -> f64 = T::v3;
    let _: fn(&T, f64, f64) -> f64 = T::skew;
    let _: fn(&T, &volprice::Contract, &volprice::Market) -> Result<volprice::Valuation, volprice::Error> = T::price;
}

fn greeks() {
    use volprice::Greeks as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> f64 = T::price;
    let _: fn(&T) -> f64 = T::delta;
    let _: fn(&T) -> f64 = T::gamma;
    let _: fn(&T) -> f64 = T::speed;
    let _: fn(&T) -> f64 = T::vega;
    let _: fn(&T) -> f64 = T::theta;
    let _: fn(&T) -> f64 = T::rho;
}

fn calibration() {
    use volprice::Calibration as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> String = T::to_json;
    let _: fn(&str) -> Result<T, volprice::Error> = T::from_json;
    let _: fn(&T) -> volprice::Asymptotic = T::model;
    let _: fn(&T, f64) -> Result<volprice::Market, volprice::Error> = T::market;
    let _: fn(&T) -> Option<&str> = T::date;
    let _: fn(&T) -> f64 = T::spot;
    let _: fn(&T) -> Option<f64> = T::historical_volatility;
    let _: fn(&T) -> volnum::Estimate = T::a;
    let _: fn(&T) -> volnum::Estimate = T::b;
    let _: fn(&T) -> volnum::Estimate = T::sigma_star;
    let _: fn(&T) -> volnum::Estimate = T::v2;
    let _: fn(&T) -> volnum::Estimate = T::v3;
    let _: fn(&T) -> Option<volnum::Estimate> = T::a_delta;
    let _: fn(&T) -> Option<volnum::Estimate> = T::b_delta;
    let _: fn(&T) -> Option<volnum::Estimate> = T::v0;
    let _: fn(&T) -> Option<volnum::Estimate> = T::v1;
    let _: fn(&T) -> f64 = T::rmse;
    let _: fn(&T) -> usize = T::used;
    let _: fn(&T) -> bool = T::errors_by_expiry;
    let _: fn(&T) -> &[volprice::Forward] = T::forwards;
}

fn calibrator() {
    use volprice::Calibrator as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Default + AutoTraits);
    let _: fn(T, bool) -> T = T::multiscale;
    fn historical_volatility(this: T, volatility: impl Into<Option<f64>>) -> T { T::historical_volatility(this, volatility) }
    let _: fn(T, bool) -> T = T::match_prices;
    let _: fn(T, usize) -> T = T::min_quotes;
    let _: fn(&T, &volprice::ImpliedChain) -> Result<volprice::Calibration, volprice::Error> = T::fit;
}

fn barrier() {
    use volprice::Barrier as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(f64) -> T = T::DownOut;
    let _: fn(f64) -> T = T::DownIn;
    let _: fn(f64) -> T = T::UpOut;
    let _: fn(f64) -> T = T::UpIn;
    let _: fn(T) -> f64 = T::level;
    let _: fn(T) -> &'static str = T::name;
}

fn contract() {
    use volprice::Contract as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(volprice::Payoff, f64, f64) -> T = T::new;
    let _: fn(T, volprice::Barrier) -> T = T::with_barrier;
    let _: fn(T) -> T = T::american;
    let _: fn(&T) -> volprice::Payoff = T::payoff;
    let _: fn(&T) -> f64 = T::strike;
    let _: fn(&T) -> f64 = T::expiry;
    let _: fn(&T) -> Option<volprice::Barrier> = T::barrier;
    let _: fn(&T) -> bool = T::is_american;
}

fn market() {
    use volprice::Market as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::with_rate;
    let _: fn(T, f64) -> T = T::with_dividend;
    let _: fn(&T) -> f64 = T::spot;
    let _: fn(&T) -> f64 = T::rate;
    let _: fn(&T) -> f64 = T::dividend;
    let _: fn(&T, f64) -> f64 = T::forward;
    let _: fn(&T, f64) -> f64 = T::discount;
}

fn payoff() {
    use volprice::Payoff as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + AutoTraits);
    let _: [T; 4] = [T::Call, T::Put, T::BinaryCall, T::BinaryPut];
    let _: fn(T) -> &'static str = T::name;
}

fn error() {
    use volprice::Error as T;
    implements!(T: Debug + Clone + PartialEq + std::error::Error + Display + AutoTraits);
    implements!(T: From<volsim::Error>);
    let _: fn(&'static str, f64, &'static str) -> T = |name, value, expected| T::InvalidSetting { name, value, expected };
    let _: fn(f64, f64) -> T = |price, bound| T::BelowIntrinsic { price, bound };
    let _: fn(f64) -> T = |bound| T::NoTimeValue { bound };
    let _: fn(f64, f64) -> T = |price, bound| T::AboveMaximum { price, bound };
    let _: fn(&'static str) -> T = T::Unsupported;
    let _: fn(&'static str) -> T = T::Overflow;
    let _: fn(usize, usize) -> T = |found, needed| T::TooFewQuotes { found, needed };
    let _: fn(&'static str) -> T = T::NoSolution;
    let _: fn(String) -> T = T::InvalidCalibration;
    let _: fn(volsim::Error) -> T = T::Simulation;
    let _: [T; 1] = [T::TooFewExpiries];
    let _: fn(&T) -> &'static str = T::status;
}

fn monte_carlo() {
    use volprice::MonteCarlo as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Default + AutoTraits);
    let _: fn(T, usize) -> T = T::paths;
    let _: fn(T, u64) -> T = T::seed;
    let _: fn(T, f64) -> T = T::decay_per_step;
    let _: fn(&T, &volsim::RiskNeutral, &volprice::Contract, &volprice::Market) -> Result<volnum::Estimate, volprice::Error> = T::price;
    let _: fn(&T, &volsim::RiskNeutral, &[volprice::Contract], &volprice::Market) -> Result<Vec<volnum::Estimate>, volprice::Error> = T::prices;
}

fn chain() {
    use volprice::Chain as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(Vec<volprice::Quote>) -> T = T::new;
    let _: fn(T, f64) -> T = T::with_spot;
    fn with_date(this: T, date: impl Into<String>) -> T { T::with_date(this, date) }
    let _: fn(&T) -> Option<&str> = T::date;
    let _: fn(&T) -> Option<f64> = T::spot;
    let _: fn(&T) -> &[volprice::Quote] = T::quotes;
}

fn chain_simulator() {
    use volprice::ChainSimulator as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(volprice::Asymptotic, volprice::Market) -> T = T::new;
    let _: fn(T, &[f64]) -> T = T::expiries;
    let _: fn(T, f64) -> T = T::strike_step;
    let _: fn(T, f64) -> T = T::quote_noise;
    let _: fn(T, f64) -> T = T::expiry_noise;
    let _: fn(T, f64) -> T = T::spread;
    let _: fn(T, f64) -> T = T::tick;
    fn simulate(this: &T, rng: &mut impl rand::Rng) -> Result<volprice::Chain, volprice::Error> { T::simulate(this, rng) }
}

fn forward() {
    use volprice::Forward as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> f64 = T::expiry;
    let _: fn(&T) -> f64 = T::price;
    let _: fn(&T) -> f64 = T::discount;
}

fn implied_chain() {
    use volprice::ImpliedChain as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> Option<&str> = T::date;
    let _: fn(&T) -> Option<f64> = T::spot;
    let _: fn(&T) -> &[volprice::ImpliedQuote] = T::quotes;
    fn used(this: &T) -> impl Iterator<Item = &volprice::ImpliedQuote> { T::used(this) }
    let _: fn(&T) -> std::collections::BTreeMap<volprice::QuoteStatus, usize> = T::counts;
    let _: fn(&T) -> &[volprice::Forward] = T::forwards;
    let _: fn(&T) -> &[f64] = T::parity_failures;
}

fn implied_quote() {
    use volprice::ImpliedQuote as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> volprice::Quote = T::quote;
    let _: fn(&T) -> volprice::QuoteStatus = T::status;
    let _: fn(&T) -> Option<volprice::Forward> = T::forward;
    let _: fn(&T) -> Option<f64> = T::log_moneyness;
    let _: fn(&T) -> Option<f64> = T::volatility;
    let _: fn(&T) -> Option<f64> = T::bid_volatility;
    let _: fn(&T) -> Option<f64> = T::ask_volatility;
}

fn quote() {
    use volprice::Quote as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(volprice::Contract, f64, f64) -> T = T::new;
    let _: fn(&T) -> volprice::Contract = T::contract;
    let _: fn(&T) -> f64 = T::bid;
    let _: fn(&T) -> f64 = T::ask;
    let _: fn(&T) -> f64 = T::mid;
}

fn quote_filter() {
    use volprice::QuoteFilter as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Serialize + DeserializeOwned + Default + AutoTraits);
    fn rate(this: T, x1: impl Into<Option<f64>>) -> T { T::rate(this, x1) }
    fn dividend(this: T, x1: impl Into<Option<f64>>) -> T { T::dividend(this, x1) }
    let _: fn(T, f64) -> T = T::parity_band;
    let _: fn(T, usize) -> T = T::parity_strikes;
    let _: fn(T, f64) -> T = T::max_spread;
    let _: fn(T, f64) -> T = T::min_expiry;
    let _: fn(T, f64) -> T = T::max_wing;
    fn max_moneyness(this: T, fraction: impl Into<Option<f64>>) -> T { T::max_moneyness(this, fraction) }
    let _: fn(T, bool) -> T = T::calls_only;
    let _: fn(&T, &volprice::Chain) -> Result<volprice::ImpliedChain, volprice::Error> = T::apply;
}

fn quote_status() {
    use volprice::QuoteStatus as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + AutoTraits);
    let _: [T; 14] = [T::InvalidInput, T::Duplicate, T::Crossed, T::NoBid, T::NoForward, T::NotSelected, T::InTheMoney, T::BelowIntrinsic, T::NoTimeValue, T::AboveMaximum, T::WideSpread, T::ShortExpiry, T::FarWing, T::Ok];
    let _: fn(T) -> &'static str = T::name;
    let _: fn(T) -> &'static str = T::meaning;
}

fn price_status() {
    use volprice::PriceStatus as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Hash + AutoTraits);
    let _: [T; 3] = [T::Ok, T::LargeCorrection, T::OutOfBounds];
    let _: fn(T) -> &'static str = T::name;
}

fn valuation() {
    use volprice::Valuation as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> f64 = T::price;
    let _: fn(&T) -> f64 = T::black_scholes;
    let _: fn(&T) -> f64 = T::correction;
    let _: fn(&T) -> f64 = T::delta;
    let _: fn(&T) -> f64 = T::gamma;
    let _: fn(&T) -> f64 = T::vega;
    let _: fn(&T) -> volprice::PriceStatus = T::status;
}

fn functions() {
    let _: fn(&volprice::Contract, &volprice::Market, f64) -> Result<volprice::Greeks, volprice::Error> = volprice::black_scholes;
    let _: fn(&volprice::Contract, f64, f64, f64) -> Result<f64, volprice::Error> = volprice::implied_black_volatility;
    let _: fn(&volprice::Contract, &volprice::Market, f64) -> Result<f64, volprice::Error> = volprice::implied_volatility;
}

fn reexports() {
    let _: fn(volprice::Estimate) -> volnum::Estimate = |same| same;
    let _: fn(volprice::Stream) -> volnum::Stream = |same| same;
    use volprice::stream as _;
    let _: fn(volprice::Factor) -> volsim::Factor = |same| same;
    let _: fn(volprice::RiskNeutral) -> volsim::RiskNeutral = |same| same;
}
