//! Sampling intervals and shifts of the clock: parsed, and then used.
#![no_main]

use volcore::Interval;
use volio::Reader;
use volio_fuzz::sample;

/// Two seconds of ticks, so that the finest grid stays small.
const FILE: &[u8] = b"time,price\n2024-01-02 09:30:00.001,100\n2024-01-02 09:30:00.5,101\n\
    2024-01-02 09:30:01.237,99\n2024-01-02 09:30:01.9,100\n";

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(interval) = text.parse::<Interval>() {
        assert_eq!(interval.to_string().parse::<Interval>().unwrap(), interval);
        let reader = Reader::default().session("09:30-09:30:02".parse().unwrap());
        sample(&reader.read_bytes("ticks.csv", FILE).unwrap().trading_days().unwrap(), interval);
    }
    if let Ok(shift) = text.parse()
        && let Ok(data) = Reader::default().shift(shift).read_bytes("ticks.csv", FILE)
        && let Ok(days) = data.trading_days()
    {
        sample(&days, Interval::FIVE_MINUTES);
    }
});
