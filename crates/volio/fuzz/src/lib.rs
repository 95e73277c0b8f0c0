//! What the fuzz targets share.

mod mutation;

use std::hint::black_box;
use std::sync::LazyLock;

use jiff::SignedDuration;
use jiff::civil::date;
use volcore::{Interval, IntradaySeries, Stamp, TradingDays, time_zone};
use volio::{DecimalMark, Duplicates, Kind, Reader};
use volprice::{Barrier, Calibration, Contract, Payoff};

pub use mutation::mutate_cell;

/// Splits an input into its settings and a file. An input that starts with `!` has a first line of
/// settings, one a byte. Any other is a file as it stands, so every real file is a seed.
pub fn split_settings(input: &[u8]) -> (&[u8], &[u8]) {
    let split = || {
        let rest = input.strip_prefix(b"!")?;
        let end = rest.iter().position(|&byte| byte == b'\n')?;
        Some((&rest[..end.min(6)], &rest[end + 1..]))
    };
    split().unwrap_or((&[], input))
}

/// The reader that these settings choose.
pub fn reader(settings: &[u8]) -> Reader {
    let zone = |name| time_zone(name).unwrap();
    let set = |reader: Reader, setting: &u8| match setting {
        b'a' => reader.tz(zone("America/New_York")),
        b'b' => reader.tz(zone("Pacific/Apia")),
        b'c' => reader.session_tz(zone("Australia/Lord_Howe")),
        b'd' => reader.session("09:30-16:00".parse().unwrap()),
        b'e' => reader.session("18:00-02:30,03:00-17:00 America/Chicago".parse().unwrap()),
        b'f' => reader.session("24h".parse().unwrap()),
        b'g' => reader.stamp(Stamp::Start),
        b'h' => reader.stamp(Stamp::End),
        b'i' => reader.shift(SignedDuration::from_mins(-1)),
        b'j' => reader.shift(SignedDuration::from_hours(366 * 24)),
        b'k' => reader.duplicates(Duplicates::First),
        b'l' => reader.duplicates(Duplicates::Last),
        b'm' => reader.kind(Kind::Prices),
        b'n' => reader.kind(Kind::Returns),
        b'o' => reader.kind(Kind::Variance),
        b'p' => reader.kind(Kind::Raw),
        b'q' => reader.decimal_mark(DecimalMark::Comma),
        b'r' => reader.separator(';'),
        b's' => reader.separator(' '),
        b't' => reader.encoding("shift_jis"),
        b'u' => reader.column("2"),
        b'v' => reader.date_column("1"),
        b'w' => reader.symbol("SPX"),
        b'x' => reader.from(date(2024, 1, 3)),
        b'y' => reader.to(date(2024, 1, 3)),
        b'z' => reader.ranges(false),
        b'0' => reader.date_format("%d/%m/%Y"),
        b'1' => reader.date_format("%Y-%m-%d %H:%M:%S%z"),
        b'2' => reader.date_format("unix"),
        b'3' => reader.date_format("unix-ns"),
        b'4' => reader.date_format("excel"),
        b'5' => reader.date_format("s-of-day"),
        b'6' => reader.date_format("ms-of-day"),
        _ => reader,
    };
    settings.iter().fold(Reader::default().checksum(false), set)
}

/// A file's name, which may supply a date.
pub fn file_name(settings: &[u8]) -> &'static str {
    if settings.contains(&b'N') { "SPX_2024-01-02.csv" } else { "input.csv" }
}

/// Ticks 47 minutes apart, through the weekend on which New York's clocks go forward.
pub static TICKS: LazyLock<IntradaySeries> = LazyLock::new(|| {
    let row = |row| format!("{},{}\n", 1_709_942_400 + row * 47 * 60, 100 + row % 7);
    let text = format!("time,price\n{}", (0..100).map(row).collect::<String>());
    let reader = Reader::default().tz(time_zone("America/New_York").unwrap());
    reader.read_bytes("ticks.csv", text.as_bytes()).unwrap().intraday().unwrap().clone()
});

/// Takes daily bars and both kinds of panel, whose returns must be finite.
pub fn sample(days: &TradingDays<'_>, wanted: Interval) {
    black_box((days.daily(), days.overnight_returns(), days.rows_outside()));
    for day in days.iter() {
        assert!(day.log_returns().into_iter().chain(day.break_returns()).all(f64::is_finite));
    }
    let interval = days.fitting_interval(wanted);
    for panel in [days.returns(interval), days.averaged_returns(interval)].into_iter().flatten() {
        assert!(panel.observed().into_iter().all(f64::is_finite));
    }
}

/// Prices a few contracts. Each is refused, or has a finite price.
pub fn price(calibration: &Calibration, american: bool) {
    let spot = calibration.spot();
    let put = Contract::new(Payoff::Put, spot, 0.25);
    let contracts = [
        Contract::new(Payoff::Call, 100.0, 0.01),
        Contract::new(Payoff::BinaryPut, 1.1 * spot, 5.0),
        Contract::new(Payoff::Call, spot, 0.5).with_barrier(Barrier::DownOut(0.9 * spot)),
        if american { put.american() } else { put },
    ];
    for contract in contracts {
        let market = calibration.market(contract.expiry());
        if let Ok(value) = market.and_then(|market| calibration.model().price(&contract, &market)) {
            assert!(value.price().is_finite(), "{value:?}");
        }
    }
}
