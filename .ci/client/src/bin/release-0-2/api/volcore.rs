//! The signatures that volcore gained in 0.2.

fn asset_series() {
    use volcore::AssetSeries as T;
    fn from_prices(symbol: impl Into<String>, prices: &volcore::DailySeries) { let _: T = T::from_prices(symbol, prices); }
    fn from_returns(symbol: impl Into<String>, dates: Vec<jiff::civil::Date>, returns: Vec<f64>) { let _: Result<T, volcore::Error> = T::from_returns(symbol, dates, returns); }
    let _: fn(&T) -> &str = T::symbol;
    let _: fn(&T) -> jiff::civil::Date = T::first_date;
    let _: fn(&T) -> jiff::civil::Date = T::last_date;
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> &[f64] = T::returns;
    let _: fn(&T) -> Option<f64> = T::last_close;
}

fn asset_panel() {
    use volcore::AssetPanel as T;
    let _: fn(Vec<volcore::AssetSeries>) -> Result<T, volcore::Error> = T::new;
    let _: fn(ndarray::ArrayView2<'_, f64>) -> Result<T, volcore::Error> = T::from_array;
    let _: fn(&T) -> &[volcore::AssetSeries] = T::assets;
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> ndarray::ArrayView2<'_, f64> = T::returns;
    let _: fn(&T) -> &[usize] = T::carried;
    let _: fn(&T) -> &[usize] = T::left_over;
}

fn cone_slice() {
    use volcore::ConeSlice as T;
    let _: fn(&T) -> usize = T::window;
    let _: fn(&T) -> f64 = T::now;
    let _: fn(&T) -> f64 = T::rank;
    let _: fn(&T) -> [f64; 7] = T::quantiles;
}

fn daily_column() {
    use volcore::DailyColumn as T;
    let _: fn(Option<&[jiff::civil::Date]>, Vec<f64>) -> Result<T, volcore::Error> = T::new;
    let _: fn(&volcore::DailySeries) -> T = T::returns_of;
}

fn daily_measures() {
    use volcore::DailyMeasures as T;
    let _: fn(&volcore::DailyColumn, Option<&volcore::DailyColumn>) -> T = T::from_returns;
    let _: fn(&volcore::DailyColumn, Option<&volcore::DailyColumn>, Option<&volcore::DailyColumn>) -> T = T::from_variances;
    let _: fn(&volcore::TradingDays<'_>, volcore::Interval, bool) -> Result<T, volcore::Error> = T::from_sessions;
    let _: fn(&volcore::DailySeries) -> Option<T> = T::from_ranges;
    let _: fn(&mut T) -> Option<(f64, usize)> = T::scale_to_returns;
    let _: fn(&mut T, std::ops::Range<usize>) = T::keep;
    let _: fn(&T) -> usize = T::len;
    let _: fn(&T) -> bool = T::is_empty;
    let _: fn(&T) -> &[jiff::civil::Date] = T::dates;
    let _: fn(&T) -> &[f64] = T::returns;
    let _: fn(&T) -> &[f64] = T::whole_day_returns;
    let _: fn(&T) -> &[f64] = T::variances;
    let _: fn(&T) -> &[f64] = T::quarticities;
    let _: fn(&T) -> &[Option<jiff::civil::Date>] = T::left_out;
    let _: fn(&T) -> Option<f64> = T::short_last_day;
    let _: fn(&T) -> usize = T::skipped;
}

fn moments() {
    use volcore::Moments as T;
    let _: fn(&T) -> f64 = T::kurtosis;
}

fn return_panel() {
    use volcore::ReturnPanel as T;
    let _: fn(&T, usize) -> Vec<f64> = T::block_volatilities;
    let _: fn(&T, usize) -> Vec<jiff::civil::Date> = T::block_dates;
}

fn profile() {
    use volcore::Profile as T;
    let _: fn(&T) -> bool = T::intervals_too_narrow;
}

fn daily_volatility() {
    use volcore::DailyVolatility as T;
    let _: fn(&T, &volcore::DailySeries, &[usize]) -> Result<Vec<volcore::ConeSlice>, volcore::Error> = T::cone;
}

fn volatility_estimate() {
    use volcore::VolatilityEstimate as T;
    let _: fn(&T) -> volnum::Estimate = T::of_these_days;
}

fn periods_per_year() {
    use volcore::PeriodsPerYear as T;
    let _: fn(T, volnum::Estimate) -> volnum::Estimate = T::volatility;
}

fn functions() {
    let _: fn(f64, &[f64]) -> Vec<f64> = volcore::compound;
    let _: fn(&[f64]) -> bool = volcore::prices_bounce;
    let _: fn(&[f64], usize) -> Result<f64, volcore::Error> = volcore::u_shape_ratio;
}
