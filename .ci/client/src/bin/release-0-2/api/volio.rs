//! The signatures that volio gained in 0.2.

fn chain_reader() {
    use volio::ChainReader as T;
    let _: fn(&T, &volio::Source, &[volio::Table]) -> Result<volio::OptionChains, volio::Error> = T::read_tables;
}

fn option_chains() {
    use volio::OptionChains as T;
    let _: fn(&T) -> Option<bool> = T::named_american;
    let _: fn(&T, &volio::Snapshot) -> volprice::Calendar = T::calendar;
}

fn columns() {
    use volio::Columns as T;
    fn new(name: impl Into<String>) { let _: T = T::new(name); }
    fn numbers(this: T, heading: &str, values: impl Into<Vec<f64>>) { let _: T = T::numbers(this, heading, values); }
    fn integers(this: T, heading: &str, values: impl IntoIterator<Item = Option<i64>>) { let _: T = T::integers(this, heading, values); }
    fn flags(this: T, heading: &str, values: impl IntoIterator<Item = Option<bool>>) { let _: T = T::flags(this, heading, values); }
    fn dates(this: T, heading: &str, values: impl IntoIterator<Item = Option<jiff::civil::Date>>) { let _: T = T::dates(this, heading, values); }
    fn instants(this: T, heading: &str, values: impl IntoIterator<Item = Option<(jiff::Timestamp, Option<jiff::tz::Offset>)>>) { let _: T = T::instants(this, heading, values); }
    fn text<'a>(this: T, heading: &str, values: impl IntoIterator<Item = Option<&'a str>>) { let _: T = T::text(this, heading, values); }
}

fn reader() {
    use volio::Reader as T;
    let _: fn(&T, &volio::Source, &[volio::Table]) -> Result<volio::Dataset, volio::Error> = T::read_tables;
    let _: fn(&[volio::Table]) -> Result<Vec<String>, volio::Error> = T::symbols;
    let _: fn(&T, &volio::Columns) -> Result<volio::Dataset, volio::Error> = T::read_columns;
    let _: fn(&T, &volio::Columns) -> Result<volio::Table, volio::Error> = T::table_from_columns;
    let _: fn(T, volio::Unit) -> T = T::unit;
}

fn source() {
    use volio::Source as T;
    let _: fn(&T) -> Option<&str> = T::symbol;
}

fn table() {
    use volio::Table as T;
    let _: fn(&T) -> Result<Vec<jiff::civil::Date>, volio::Error> = T::quote_dates;
}

fn functions() {
    fn read_fitted(path: impl AsRef<std::path::Path>) { let _: Result<volprice::Fitted, volio::Error> = volio::read_fitted(path); }
    fn read_surface(path: impl AsRef<std::path::Path>) { let _: Result<volprice::Surface, volio::Error> = volio::read_surface(path); }
}
