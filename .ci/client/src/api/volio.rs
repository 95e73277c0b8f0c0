//! The documented items of volio 0.1.

use crate::pins::*;

fn chain_reader() {
    use volio::ChainReader as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    let _: fn(volio::Reader) -> T = T::new;
    fn date(this: T, x1: impl Into<Option<jiff::civil::Date>>) -> T { T::date(this, x1) }
    fn time(this: T, x1: impl Into<Option<jiff::civil::Time>>) -> T { T::time(this, x1) }
    fn expiry(this: T, date: impl Into<Option<jiff::civil::Date>>) -> T { T::expiry(this, date) }
    fn spot(this: T, x1: impl Into<Option<f64>>) -> T { T::spot(this, x1) }
    fn read(this: &T, path: impl AsRef<std::path::Path>) -> Result<volio::OptionChains, volio::Error> { T::read(this, path) }
    let _: fn(&T, &volio::Table) -> Result<volio::OptionChains, volio::Error> = T::read_table;
}

fn option_chains() {
    use volio::OptionChains as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&str, Vec<volprice::Chain>) -> Result<T, volio::Error> = T::from_chains;
    let _: fn(&T) -> &volio::Source = T::source;
    let _: fn(&T) -> &volio::Layout = T::layout;
    let _: fn(&T) -> &[volio::Snapshot] = T::snapshots;
    let _: fn(&T) -> bool = T::is_simulated;
    let _: fn(&T) -> &[String] = T::warnings;
}

fn quote_origin() {
    use volio::QuoteOrigin as T;
    implements!(T: Clone + Debug + PartialEq + Eq + AutoTraits);
    let _: fn(&T) -> &str = T::file;
    let _: fn(&T) -> usize = T::line;
    let _: fn(&T) -> Option<jiff::civil::Date> = T::expiry;
}

fn snapshot() {
    use volio::Snapshot as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> Option<jiff::civil::Date> = T::date;
    let _: fn(&T) -> &volprice::Chain = T::chain;
    let _: fn(&T, usize) -> Option<&volio::QuoteOrigin> = T::origin;
}

fn column() {
    use volio::Column as T;
    implements!(T: Clone + Debug + PartialEq + AutoTraits);
    fn new(name: impl Into<String>, dates: Option<Vec<jiff::civil::Date>>, values: Vec<f64>) -> Result<T, volcore::Error> { T::new(name, dates, values) }
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> Option<&[jiff::civil::Date]> = T::dates;
    let _: fn(&T) -> &[f64] = T::values;
}

fn content() {
    use volio::Content as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(volcore::DailySeries) -> T = T::Daily;
    let _: fn(volcore::IntradaySeries) -> T = T::Intraday;
    let _: fn(volio::Column) -> T = T::Returns;
    let _: fn(volio::Column) -> T = T::Variances;
    let _: fn(volio::Column) -> T = T::Raw;
}

fn dataset() {
    use volio::Dataset as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn new(name: impl Into<String>, content: volio::Content) -> T { T::new(name, content) }
    let _: fn(T, volcore::Session) -> T = T::with_session;
    let _: fn(T, volcore::PeriodsPerYear) -> T = T::with_periods_per_year;
    let _: fn(&T) -> &volio::Source = T::source;
    let _: fn(&T) -> &volio::Layout = T::layout;
    let _: fn(&T) -> &volio::Content = T::content;
    let _: fn(&T) -> Option<&volcore::IntradaySeries> = T::intraday;
    let _: fn(&T) -> Option<&volio::Column> = T::column;
    let _: fn(&T) -> Result<volcore::DailySeries, volio::Error> = T::daily;
    let _: fn(&T) -> Result<volcore::TradingDays<'_>, volio::Error> = T::trading_days;
    let _: fn(&T) -> Result<Vec<f64>, volio::Error> = T::returns;
    let _: fn(&T) -> Option<&volcore::Session> = T::session;
    let _: fn(&T) -> bool = T::session_is_inferred;
    let _: fn(&T) -> volcore::PeriodsPerYear = T::periods_per_year;
    let _: fn(&T) -> usize = T::rows;
    let _: fn(&T) -> usize = T::skipped;
    let _: fn(&T) -> Option<(&str, &str)> = T::first_and_last;
    let _: fn(&T) -> (f64, f64) = T::first_and_last_close;
    let _: fn(&T) -> bool = T::is_adjusted;
    let _: fn(&T) -> bool = T::is_simulated;
    let _: fn(&T) -> Vec<volio::Flaw> = T::flaws;
    let _: fn(&T, &[volio::Aspect]) -> Vec<String> = T::warnings;
    let _: fn(&T, &[volio::Aspect], jiff::civil::Date) -> Vec<String> = T::warnings_since;
}

fn error() {
    use volio::Error as T;
    implements!(T: Clone + Debug + PartialEq + Eq + std::error::Error + Display + AutoTraits);
    let _: fn(volio::Problem) -> T = T::Io;
    let _: fn(volio::Problem) -> T = T::Malformed;
    let _: fn(volio::Problem) -> T = T::Missing;
    let _: fn(volio::Problem) -> T = T::Ambiguous;
    let _: fn(volio::Problem) -> T = T::InvalidValue;
    let _: fn(volio::Problem) -> T = T::Conflict;
    let _: fn(volio::Problem) -> T = T::Limit;
    let _: fn(volio::Problem) -> T = T::InvalidSetting;
    let _: fn(volio::Problem) -> T = T::Download;
    let _: fn(&T) -> &volio::Problem = T::problem;
    let _: fn(&T) -> Option<&str> = T::help;
}

fn problem() {
    use volio::Problem as T;
    implements!(T: Clone + Debug + PartialEq + Eq + Display + AutoTraits);
    let _: fn(&T) -> &str = T::file;
    let _: fn(&T) -> Option<usize> = T::line;
    let _: fn(&T) -> &str = T::cause;
}

fn aspect() {
    use volio::Aspect as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 4] = [T::Closes, T::Opens, T::Ranges, T::Clock];
}

fn flaw() {
    use volio::Flaw as T;
    implements!(T: Clone + Debug + PartialEq + Serialize + AutoTraits);
    let _: fn(&T) -> volio::FlawKind = T::kind;
    let _: fn(&T) -> usize = T::count;
    let _: fn(&T) -> &str = T::message;
    let _: fn(&T) -> &[volio::Place] = T::places;
}

fn flaw_kind() {
    use volio::FlawKind as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serialize + AutoTraits);
    let _: [T; 34] = [T::NoPrice, T::IgnoredLine, T::OutOfOrder, T::Duplicate, T::ConflictingDuplicate, T::Midpoint, T::MissingOpen, T::StaleOpen, T::OpenIsClose, T::OpenOutsideRange, T::CloseOnly, T::MissingRange, T::HighBelowLow, T::OutsideRange, T::RangeSpike, T::Spike, T::Split, T::UnitChange, T::Leap, T::StaleClose, T::Gap, T::MissingDay, T::HolidayRow, T::AbsentWeekday, T::ClockEarly, T::ClockLate, T::LateStart, T::EarlyClose, T::Pause, T::MissingBar, T::OutsideSession, T::ZeroReturn, T::SharedStamp, T::PriceStepChange];
    let _: fn(T, volio::Aspect) -> bool = T::touches;
}

fn place() {
    use volio::Place as T;
    implements!(T: Clone + Debug + PartialEq + Eq + Serialize + AutoTraits);
    let _: fn(&T) -> &str = T::file;
    let _: fn(&T) -> std::ops::RangeInclusive<usize> = T::lines;
    let _: fn(&T) -> Option<(jiff::civil::Date, jiff::civil::Date)> = T::dates;
}

fn layout() {
    use volio::Layout as T;
    implements!(T: Clone + Debug + Default + PartialEq + Eq + Serialize + AutoTraits);
    let _: for<'s> fn(&'s T, &str) -> Option<&'s str> = T::get;
    fn iter(this: &T) -> impl Iterator<Item = (&'static str, &str)> { T::iter(this) }
}

fn public_data() {
    use volio::PublicData as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + Serialize + AutoTraits);
    const _: &[T] = T::ALL;
    fn check_folder(folder: impl AsRef<std::path::Path>) -> Result<(), volio::Error> { T::check_folder(folder) }
    let _: fn(&T) -> &'static str = T::name;
    let _: fn(&T) -> &'static str = T::description;
    let _: fn(&T) -> &'static str = T::credit;
    let _: fn(&T) -> &'static str = T::licence;
    let _: fn(&T) -> String = T::source;
    let _: fn(&T) -> bool = T::used_by_studies;
    let _: fn(&T) -> Vec<&'static str> = T::files;
}

fn fetched() {
    use volio::Fetched as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 2] = [T::Present, T::Downloaded];
}

fn fetcher() {
    use volio::Fetcher as T;
    implements!(T: Clone + Debug + AutoTraits);
    fn new(folder: impl Into<std::path::PathBuf>) -> T { T::new(folder) }
    fn mirror(this: T, url: impl Into<String>) -> T { T::mirror(this, url) }
    fn fetch(this: &T, set: &volio::PublicData, progress: impl FnMut(&str, volio::Fetched)) -> Result<(), volio::Error> { T::fetch(this, set, progress) }
}

fn duplicates() {
    use volio::Duplicates as T;
    implements!(T: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
    let _: [T; 3] = [T::Refuse, T::First, T::Last];
}

fn kind() {
    use volio::Kind as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 4] = [T::Prices, T::Returns, T::Variance, T::Raw];
}

fn reader() {
    use volio::Reader as T;
    implements!(T: Clone + Debug + Default + AutoTraits);
    fn column(this: T, name: impl Into<String>) -> T { T::column(this, name) }
    fn symbol(this: T, name: impl Into<String>) -> T { T::symbol(this, name) }
    fn date_column(this: T, name: impl Into<String>) -> T { T::date_column(this, name) }
    fn date_format(this: T, format: impl Into<String>) -> T { T::date_format(this, format) }
    let _: fn(T, volio::DecimalMark) -> T = T::decimal_mark;
    let _: fn(T, char) -> T = T::separator;
    fn encoding(this: T, label: impl Into<String>) -> T { T::encoding(this, label) }
    fn sheet(this: T, name: impl Into<String>) -> T { T::sheet(this, name) }
    let _: fn(T, jiff::tz::TimeZone) -> T = T::tz;
    let _: fn(T, volcore::Session) -> T = T::session;
    let _: fn(T, jiff::tz::TimeZone) -> T = T::session_tz;
    let _: fn(T, volcore::Stamp) -> T = T::stamp;
    let _: fn(T, jiff::SignedDuration) -> T = T::shift;
    let _: fn(T, jiff::civil::Date) -> T = T::from;
    let _: fn(T, jiff::civil::Date) -> T = T::to;
    let _: fn(T, volio::Kind) -> T = T::kind;
    let _: fn(T, volio::Duplicates) -> T = T::duplicates;
    let _: fn(T, volcore::PeriodsPerYear) -> T = T::periods_per_year;
    let _: fn(T, bool) -> T = T::checksum;
    let _: fn(T, bool) -> T = T::ranges;
    fn read(this: &T, path: impl AsRef<std::path::Path>) -> Result<volio::Dataset, volio::Error> { T::read(this, path) }
    let _: fn(&T, &str, &[u8]) -> Result<volio::Dataset, volio::Error> = T::read_bytes;
    fn table(this: &T, path: impl AsRef<std::path::Path>) -> Result<volio::Table, volio::Error> { T::table(this, path) }
    let _: fn(&T, &str, &[u8]) -> Result<volio::Table, volio::Error> = T::table_from_bytes;
    fn tables(this: &T, path: impl AsRef<std::path::Path>) -> Result<(volio::Source, Vec<volio::Table>), volio::Error> { T::tables(this, path) }
    fn is_option_chain(this: &T, path: impl AsRef<std::path::Path>) -> bool { T::is_option_chain(this, path) }
}

fn source() {
    use volio::Source as T;
    implements!(T: Clone + Debug + PartialEq + Eq + Serialize + AutoTraits);
    let _: fn(&T) -> &str = T::name;
    let _: fn(&T) -> Option<&str> = T::sha256;
}

fn table() {
    use volio::Table as T;
    implements!(T: Clone + Debug + AutoTraits);
    let _: fn(&T) -> &volio::Source = T::source;
    let _: fn(&T) -> &volio::Layout = T::layout;
    let _: fn(&T) -> &[String] = T::names;
    let _: fn(&T) -> usize = T::len;
    let _: fn(&T, usize) -> usize = T::line;
    let _: fn(&T, usize, usize) -> &str = T::cell;
    let _: fn(&T, &[&str]) -> Option<usize> = T::find;
    let _: fn(&T, &str) -> Result<usize, volio::Error> = T::column;
    let _: fn(&T, usize) -> Result<Vec<Option<f64>>, volio::Error> = T::numbers;
    let _: fn(&T, usize) -> Result<Vec<Option<jiff::civil::Date>>, volio::Error> = T::dates;
    let _: fn(&T) -> Result<Vec<jiff::civil::Date>, volio::Error> = T::row_dates;
    let _: fn(&T) -> bool = T::is_option_chain;
}

fn decimal_mark() {
    use volio::DecimalMark as T;
    implements!(T: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
    let _: [T; 2] = [T::Point, T::Comma];
}

fn limits_functions() {
    const _: usize = volio::limits::LINE_BYTES;
    const _: usize = volio::limits::COLUMNS;
    const _: u64 = volio::limits::UNPACKED_BYTES;
    const _: u64 = volio::limits::PACKING_RATIO;
}

fn functions() {
    fn read_calibration(path: impl AsRef<std::path::Path>) -> Result<volprice::Calibration, volio::Error> { volio::read_calibration(path) }
    fn check_output(path: impl AsRef<std::path::Path>, inputs: &[impl AsRef<std::path::Path>]) -> Result<(), volio::Error> { volio::check_output(path, inputs) }
    let _: fn(&str) -> std::borrow::Cow<'_, str> = volio::csv_cell;
    fn write_file(path: impl AsRef<std::path::Path>, bytes: &[u8], inputs: &[impl AsRef<std::path::Path>]) -> Result<(), volio::Error> { volio::write_file(path, bytes, inputs) }
}
