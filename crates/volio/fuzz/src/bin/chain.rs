//! An option chain, from its bytes to a calibration that can be saved and loaded.
#![no_main]

use jiff::civil::date;
use volio::ChainReader;
use volio_fuzz::{file_name, price, reader, split_settings};
use volprice::{Calibration, Calibrator, QuoteFilter};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (settings, file) = split_settings(input);
    let has = |setting| settings.contains(&setting);
    let chain_reader = ChainReader::new(reader(settings))
        .date(has(b'D').then_some(date(2024, 1, 2)))
        .expiry(has(b'E').then_some(date(2024, 6, 21)))
        .spot(has(b'S').then_some(100.0));
    let table = reader(settings).table_from_bytes(file_name(settings), file);
    let chains = match table.and_then(|table| chain_reader.read_table(&table)) {
        Ok(chains) => chains,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let filter = QuoteFilter::default().rate(has(b'R').then_some(0.04)).calls_only(has(b'C'));
    let calibrator = Calibrator::default()
        .multiscale(has(b'T'))
        .match_prices(has(b'M'))
        .historical_volatility(has(b'H').then_some(0.2));
    for snapshot in chains.snapshots() {
        if let Ok(fit) = filter.apply(snapshot.chain()).and_then(|chain| calibrator.fit(&chain)) {
            assert_eq!(Calibration::from_json(&fit.to_json()).unwrap(), fit);
            price(&fit, false);
        }
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, limit: usize, seed: u32| {
    volio_fuzz::mutate_cell(data, size, limit, seed)
});
