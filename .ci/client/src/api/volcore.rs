//! The documented items of volcore 0.1.

use crate::pins::*;

fn bar() {
    use volcore::Bar as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(f64, f64, f64, f64) -> Result<T, volcore::Error> = T::new;
    let _: fn(&T) -> f64 = T::open;
    let _: fn(&T) -> f64 = T::high;
    let _: fn(&T) -> f64 = T::low;
    let _: fn(&T) -> f64 = T::close;
}

fn daily_series() {
    use volcore::DailySeries as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(Vec<jiff::civil::Date>, Vec<f64>) -> Result<T, volcore::Error> = T::from_closes;
    let _: fn(Vec<jiff::civil::Date>, &[volcore::Bar]) -> Result<T, volcore::Error> = T::from_bars;
    let _: fn(T, Vec<f64>, Vec<f64>, Vec<f64>) -> Result<T, volcore::Error> = T::with_open_high_low;
    let _: fn(&T) -> usize = T::len;
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> &[f64] = T::closes;
    let _: fn(&T, usize) -> Option<f64> = T::open;
    let _: fn(&T, usize) -> Option<(f64, f64)> = T::high_low;
    let _: fn(&T, usize) -> Option<volcore::Bar> = T::bar;
    let _: fn(&T) -> Vec<volcore::Bar> = T::bars;
    let _: fn(&T) -> Vec<f64> = T::log_returns;
    let _: fn(&T, Option<jiff::civil::Date>, Option<jiff::civil::Date>) -> Result<T, volcore::Error> = T::between;
    let _: fn(&T, usize) -> Result<T, volcore::Error> = T::last;
    let _: fn(&T, std::ops::Range<usize>) -> Result<T, volcore::Error> = T::slice;
}

fn envelope_fit() {
    use volcore::EnvelopeFit as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&[f64]) -> Result<T, volcore::Error> = T::fit;
    let _: fn(&T) -> volcore::EnvelopeHalf = T::morning;
    let _: fn(&T) -> volcore::EnvelopeHalf = T::afternoon;
    let _: fn(&T, f64) -> f64 = T::at;
}

fn envelope_half() {
    use volcore::EnvelopeHalf as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> volnum::Estimate = T::floor;
    let _: fn(&T) -> volnum::Estimate = T::height;
    let _: fn(&T) -> volnum::Estimate = T::decay;
    let _: fn(&T) -> bool = T::at_bound;
}

fn error() {
    use volcore::Error as T;
    implements!(T: Clone + Debug + PartialEq + std::error::Error + Display + AutoTraits);
    let _: fn(&'static str, usize, usize) -> T = |method, needed, found| T::TooShort { method, needed, found };
    let _: fn(usize, f64) -> T = |index, value| T::NotPositive { index, value };
    let _: fn(usize, f64) -> T = |index, value| T::NotFinite { index, value };
    let _: fn(&'static str) -> T = |method| T::Constant { method };
    let _: fn(&'static str, usize, usize) -> T = |what, expected, found| T::LengthMismatch { what, expected, found };
    let _: fn(usize) -> T = |index| T::Unordered { index };
    let _: fn(f64, f64, f64, f64) -> T = |open, high, low, close| T::InvalidBar { open, high, low, close };
    let _: fn(&'static str, String, &'static str) -> T = |name, value, expected| T::InvalidSetting { name, value, expected };
    let _: fn(String) -> T = |session| T::EmptySession { session };
    let _: fn(volcore::Interval, volcore::Interval) -> T = |interval, resolution| T::IntervalMismatch { interval, resolution };
    let _: fn(volcore::Interval, u64, u64) -> T = |interval, cells, limit| T::GridTooLarge { interval, cells, limit };
}

fn interval() {
    use volcore::Interval as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + std::str::FromStr<Err = volcore::Error> + Display + Serialize + DeserializeOwned + AutoTraits);
    const _: T = T::MINUTE;
    const _: T = T::FIVE_MINUTES;
    let _: fn(u32) -> Result<T, volcore::Error> = T::from_minutes;
    let _: fn(f64) -> Result<T, volcore::Error> = T::from_seconds;
    let _: fn(T) -> f64 = T::seconds;
    let _: fn(T) -> f64 = T::minutes;
    let _: fn(T) -> i64 = T::nanoseconds;
}

fn intraday_series() {
    use volcore::IntradaySeries as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(Vec<i64>, Vec<f64>) -> Result<T, volcore::Error> = T::from_ticks;
    let _: fn(Vec<i64>, Vec<f64>, volcore::Interval, volcore::Stamp) -> Result<T, volcore::Error> = T::from_closes;
    let _: fn(Vec<i64>, &[volcore::Bar], volcore::Interval, volcore::Stamp) -> Result<T, volcore::Error> = T::from_bars;
    let _: fn(T, Vec<f64>, Vec<f64>, Vec<f64>) -> Result<T, volcore::Error> = T::with_open_high_low;
    let _: fn(T, jiff::tz::TimeZone) -> T = T::in_zone;
    let _: fn(T, volcore::Stamp) -> T = T::stamped_at;
    let _: fn(&T) -> usize = T::len;
    let _: fn(&T) -> &[i64] = T::times;
    let _: fn(&T, usize) -> Option<jiff::civil::DateTime> = T::datetime;
    let _: fn(&T) -> &[f64] = T::closes;
    let _: fn(&T, usize) -> Option<f64> = T::open;
    let _: fn(&T, usize) -> Option<(f64, f64)> = T::high_low;
    let _: fn(&T, usize) -> Option<volcore::Bar> = T::bar;
    let _: fn(&T) -> Option<volcore::Interval> = T::bar_length;
    let _: fn(&T) -> Option<volcore::Stamp> = T::stamp;
    let _: fn(&T) -> &jiff::tz::TimeZone = T::zone;
    let _: fn(&T) -> Option<volcore::Interval> = T::resolution;
}

fn stamp() {
    use volcore::Stamp as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + std::str::FromStr<Err = volcore::Error> + Display + AutoTraits);
    let _: [T; 2] = [T::Start, T::End];
    let _ = |this: T| match this { T::Start { .. } | T::End { .. } => {} };
    let _: fn(&volcore::IntradaySeries) -> T = T::infer;
}

fn jump_test() {
    use volcore::JumpTest as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&[f64]) -> Result<T, volcore::Error> = T::of;
    let _: fn(&T) -> f64 = T::statistic;
    let _: fn(&T) -> f64 = T::p_value;
    let _: fn(&T) -> f64 = T::jump_variance;
}

fn realized_method() {
    use volcore::RealizedMethod as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Display + AutoTraits);
    let _: [T; 9] = [T::Plain, T::Subsampled, T::TwoScale, T::Kernel, T::PreAveraging, T::Bipower, T::MedRv, T::Downside, T::Upside];
    let _: fn(T) -> bool = T::uses_every_price;
    let _: fn(T, &[f64], usize) -> Result<volnum::Estimate, volcore::Error> = T::variance;
}

fn moments() {
    use volcore::Moments as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&[f64]) -> Result<T, volcore::Error> = T::of;
    let _: fn(&T) -> usize = T::count;
    let _: fn(&T) -> f64 = T::mean;
    let _: fn(&T) -> f64 = T::variance;
    let _: fn(&T) -> f64 = T::std_dev;
    let _: fn(&T) -> f64 = T::skewness;
    let _: fn(&T) -> f64 = T::excess_kurtosis;
    let _: fn(&T) -> f64 = T::adjusted_skewness;
    let _: fn(&T) -> f64 = T::adjusted_excess_kurtosis;
    let _: fn(&T) -> f64 = T::min;
    let _: fn(&T) -> f64 = T::max;
    let _: fn(&T) -> f64 = T::jarque_bera;
    let _: fn(&T) -> f64 = T::jarque_bera_p_value;
}

fn return_panel() {
    use volcore::ReturnPanel as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(Vec<jiff::civil::Date>, jiff::civil::Time, volcore::Interval, ndarray::Array2<f64>) -> Result<T, volcore::Error> = T::new;
    let _: fn(ndarray::Array2<f64>, volcore::Interval) -> Result<T, volcore::Error> = T::from_array;
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> &[volcore::Slot] = T::slots;
    let _: fn(&T) -> volcore::Interval = T::interval;
    let _: fn(&T) -> ndarray::ArrayView2<'_, f64> = T::values;
    let _: fn(&T, usize, usize) -> Option<f64> = T::get;
    let _: fn(&T, usize) -> Vec<f64> = T::day;
    let _: fn(&T, usize) -> Vec<f64> = T::slot;
    let _: fn(&T) -> Vec<f64> = T::observed;
    let _: fn(&T, usize) -> bool = T::is_complete;
    let _: fn(&T) -> Result<(T, usize), volcore::Error> = T::complete_days;
    let _: fn(T) -> T = T::without_short_slots;
}

fn slot() {
    use volcore::Slot as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: fn(&T) -> jiff::civil::Time = T::start;
    let _: fn(&T) -> jiff::civil::Time = T::end;
    let _: fn(&T) -> volcore::Interval = T::length;
}

fn intraday_profile() {
    use volcore::IntradayProfile as T;
    implements!(T: Clone + Copy + Debug + Default + AutoTraits);
    let _: fn(T, volcore::ProfileMethod) -> T = T::method;
    let _: fn(T, volnum::Bootstrap) -> T = T::bootstrap;
    let _: fn(&T, &volcore::ReturnPanel) -> Result<volcore::Profile, volcore::Error> = T::compute;
}

fn profile() {
    use volcore::Profile as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &[volcore::Slot] = T::slots;
    let _: fn(&T) -> &[volnum::Estimate] = T::sizes;
    let _: fn(&T, volcore::PeriodsPerYear) -> Vec<volnum::Estimate> = T::annualised;
    let _: fn(&T, &volcore::ReturnPanel) -> Result<volcore::ReturnPanel, volcore::Error> = T::normalise;
    let _: fn(&T, &volcore::ReturnPanel) -> Result<volcore::ReturnPanel, volcore::Error> = T::flatten;
}

fn profile_method() {
    use volcore::ProfileMethod as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + Serialize + DeserializeOwned + AutoTraits);
    let _: [T; 4] = [T::Robust, T::StdDev, T::RootMeanSquare, T::MeanAbsolute];
}

fn daily_volatility() {
    use volcore::DailyVolatility as T;
    implements!(T: Clone + Copy + Debug + AutoTraits);
    let _: fn(volcore::Estimator) -> T = T::new;
    let _: fn(T, usize) -> T = T::last;
    let _: fn(T, volcore::PeriodsPerYear) -> T = T::periods_per_year;
    let _: fn(&T, &volcore::DailySeries) -> Result<volcore::VolatilityEstimate, volcore::Error> = T::compute;
    let _: fn(&T, &volcore::DailySeries) -> Vec<Option<f64>> = T::each_day;
    let _: fn(&T, &volcore::DailySeries, usize) -> Result<Vec<Option<volcore::Volatility>>, volcore::Error> = T::rolling;
}

fn estimator() {
    use volcore::Estimator as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Hash + Serialize + DeserializeOwned + Display + AutoTraits);
    let _: [T; 6] = [T::CloseToClose, T::Parkinson, T::GarmanKlass, T::RogersSatchell, T::GarmanKlassOvernight, T::YangZhang];
    let _: fn(T) -> bool = T::covers_night;
}

fn volatility_estimate() {
    use volcore::VolatilityEstimate as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(&T) -> volnum::Estimate = T::per_period;
    let _: fn(&T) -> volnum::Estimate = T::annualised;
    let _: fn(&T) -> usize = T::observations;
}

fn realized() {
    use volcore::Realized as T;
    implements!(T: Clone + Copy + Debug + Default + AutoTraits);
    let _: fn(T, volcore::RealizedMethod) -> T = T::method;
    let _: fn(T, volcore::Interval) -> T = T::every;
    let _: fn(T, bool) -> T = T::overnight;
    let _: fn(&T, &volcore::TradingDays<'_>) -> Result<volcore::RealizedSeries, volcore::Error> = T::compute;
}

fn realized_series() {
    use volcore::RealizedSeries as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> &[volnum::Estimate] = T::estimates;
    let _: fn(&T) -> Vec<f64> = T::values;
    let _: fn(&T) -> &[jiff::civil::Date] = T::too_short;
    let _: fn(&T) -> volnum::Estimate = T::mean;
}

fn session() {
    use volcore::Session as T;
    implements!(T: Clone + Debug + PartialEq + std::str::FromStr<Err = volcore::Error> + Display + Serialize + AutoTraits);
    let _: fn() -> T = T::all_day;
    let _: fn(T, jiff::tz::TimeZone) -> T = T::in_zone;
    let _: fn(&T) -> Option<&jiff::tz::TimeZone> = T::zone;
    let _: fn(&T) -> Vec<(jiff::civil::Time, jiff::civil::Time)> = T::spans;
    let _: fn(&T) -> f64 = T::minutes;
    let _: fn(&T) -> bool = T::never_closes;
    let _: fn(&volcore::IntradaySeries) -> T = T::infer;
    let _: fn(&volcore::IntradaySeries, jiff::tz::TimeZone) -> T = T::infer_in;
}

fn trading_day() {
    use volcore::TradingDay as T;
    fn traits<'a>(this: T<'a>) -> impl Clone + Copy + Debug + AutoTraits { this }
    fn date<'a>(this: &T<'a>) -> jiff::civil::Date { T::date(this) }
    fn rows<'a>(this: &T<'a>) -> impl DoubleEndedIterator<Item = std::ops::Range<usize>> + use<'a> { T::rows(this) }
    fn open<'a>(this: &T<'a>) -> f64 { T::open(this) }
    fn close<'a>(this: &T<'a>) -> f64 { T::close(this) }
    fn bar<'a>(this: &T<'a>) -> volcore::Bar { T::bar(this) }
    fn log_returns<'a>(this: &T<'a>) -> Vec<f64> { T::log_returns(this) }
    fn break_returns<'a>(this: &T<'a>) -> Vec<f64> { T::break_returns(this) }
}

fn trading_days() {
    use volcore::TradingDays as T;
    fn traits<'a>(this: T<'a>) -> impl Clone + Debug + AutoTraits { this }
    fn returns(this: &T<'_>, interval: volcore::Interval) -> Result<volcore::ReturnPanel, volcore::Error> { T::returns(this, interval) }
    fn averaged_returns(this: &T<'_>, interval: volcore::Interval) -> Result<volcore::ReturnPanel, volcore::Error> { T::averaged_returns(this, interval) }
    fn new<'a>(series: &'a volcore::IntradaySeries, session: &volcore::Session) -> Result<T<'a>, volcore::Error> { T::new(series, session) }
    fn series<'a>(this: &T<'a>) -> &'a volcore::IntradaySeries { T::series(this) }
    fn session<'s, 'a>(this: &'s T<'a>) -> &'s volcore::Session { T::session(this) }
    fn len<'a>(this: &T<'a>) -> usize { T::len(this) }
    fn dates<'a>(this: &T<'a>) -> Vec<jiff::civil::Date> { T::dates(this) }
    fn iter<'s, 'a>(this: &'s T<'a>) -> impl ExactSizeIterator<Item = volcore::TradingDay<'s>> + DoubleEndedIterator { T::iter(this) }
    fn rows_outside<'a>(this: &T<'a>) -> usize { T::rows_outside(this) }
    fn between<'a>(this: T<'a>, from: Option<jiff::civil::Date>, to: Option<jiff::civil::Date>) -> Result<T<'a>, volcore::Error> { T::between(this, from, to) }
    fn daily<'a>(this: &T<'a>) -> volcore::DailySeries { T::daily(this) }
    fn overnight_returns<'a>(this: &T<'a>) -> Vec<f64> { T::overnight_returns(this) }
    fn fitting_interval<'a>(this: &T<'a>, wanted: volcore::Interval) -> volcore::Interval { T::fitting_interval(this, wanted) }
}

fn periods_per_year() {
    use volcore::PeriodsPerYear as T;
    implements!(T: Clone + Copy + Debug + PartialEq + PartialOrd + Serialize + Default + Display + AutoTraits);
    const _: T = T::TRADING_DAYS;
    const _: T = T::CALENDAR_DAYS;
    let _: fn(f64) -> Result<T, volcore::Error> = T::new;
    let _: fn(&[jiff::civil::Date]) -> T = T::infer;
    let _: fn(T, f64) -> Result<T, volcore::Error> = T::subdivided;
    let _: fn(T) -> f64 = T::get;
}

fn volatility() {
    use volcore::Volatility as T;
    implements!(T: Clone + Copy + Debug + PartialEq + AutoTraits);
    let _: fn(f64, volcore::PeriodsPerYear) -> Result<T, volcore::Error> = T::from_per_period;
    let _: fn(f64, volcore::PeriodsPerYear) -> Result<T, volcore::Error> = T::from_variance;
    let _: fn(f64, volcore::PeriodsPerYear) -> Result<T, volcore::Error> = T::from_annualised;
    let _: fn(T) -> f64 = T::per_period;
    let _: fn(T) -> f64 = T::annualised;
    let _: fn(T) -> volcore::PeriodsPerYear = T::periods_per_year;
}

fn functions() {
    let _: fn(jiff::civil::Date, usize) -> Vec<jiff::civil::Date> = volcore::weekdays;
    let _: fn(&[f64], usize) -> Result<Vec<f64>, volcore::Error> = volcore::running_mean;
    let _: fn(&[f64], usize) -> Result<Vec<f64>, volcore::Error> = volcore::windowed_std_dev;
    let _: fn(&[f64]) -> Result<f64, volcore::Error> = volcore::realized_quarticity;
    let _: fn(&[f64], usize) -> Result<Vec<f64>, volcore::Error> = volcore::running_median;
    let _: fn(&str) -> Result<jiff::tz::TimeZone, volcore::Error> = volcore::time_zone;
}

fn reexports() {
    let _: fn(volcore::Bootstrap) -> volnum::Bootstrap = |same| same;
    let _: fn(volcore::Estimate) -> volnum::Estimate = |same| same;
    use volcore::jiff as _;
    use volcore::ndarray as _;
}
