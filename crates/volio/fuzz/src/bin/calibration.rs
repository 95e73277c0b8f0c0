//! A saved calibration, from its text to prices.
#![no_main]

use volprice::Calibration;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(calibration) = Calibration::from_json(&String::from_utf8_lossy(input)) {
        assert_eq!(Calibration::from_json(&calibration.to_json()).unwrap(), calibration);
        // An American price takes far longer than the rest, so only some inputs get one.
        volio_fuzz::price(&calibration, input.len().is_multiple_of(16));
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, limit: usize, seed: u32| {
    volio_fuzz::mutate_cell(data, size, limit, seed)
});
