//! Trading hours and time zones: parsed, printed, parsed again, and used to cut a series.
#![no_main]

use volcore::{Interval, Session, TradingDays, time_zone};
use volio_fuzz::{TICKS, sample};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let in_zone = time_zone(text).map(|zone| Session::all_day().in_zone(zone));
    for session in [text.parse(), in_zone].into_iter().flatten() {
        let printed = session.to_string();
        let again: Session = printed.parse().unwrap();
        assert_eq!((again.spans(), again.to_string()), (session.spans(), printed));
        if let Ok(days) = TradingDays::new(&TICKS, &session) {
            sample(&days, Interval::from_minutes(30).unwrap());
        }
    }
});
