//! A price file, from its bytes to a panel of returns.
#![no_main]

use std::hint::black_box;

use volcore::Interval;
use volio::{Aspect, Reader};
use volio_fuzz::{file_name, reader, sample, split_settings};

/// The reader settles a large file's layout from this many bytes, and has a fast parser for the rest.
const HEAD_BYTES: usize = 1 << 16;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (settings, file) = split_settings(input);
    // A line of spaces on top leaves the second half of the file to the fast parser.
    let padding =
        if settings.contains(&b'L') { HEAD_BYTES.saturating_sub(file.len() / 2) } else { 0 };
    let mut padded = vec![b' '; padding];
    padded.extend((padding > 0).then_some(b'\n'));
    padded.extend(file);
    if settings.contains(&b'A')
        && let Ok(table) = reader(settings).table_from_bytes("panel.csv", file)
    {
        let tables = [table];
        for symbol in Reader::symbols(&tables).unwrap_or_default() {
            black_box(
                reader(settings).symbol(symbol).read_tables(tables[0].source(), &tables).ok(),
            );
        }
    }
    let data = match reader(settings).read_bytes(file_name(settings), &padded) {
        Ok(data) => data,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    black_box(data.flaws());
    black_box(data.warnings(&[Aspect::Closes, Aspect::Opens, Aspect::Ranges, Aspect::Clock]));
    black_box((data.session().map(ToString::to_string), data.periods_per_year()));
    if let Ok(returns) = data.returns() {
        assert!(returns.into_iter().all(f64::is_finite));
    }
    if let Ok(days) = data.trading_days() {
        sample(&days, Interval::FIVE_MINUTES);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, limit: usize, seed: u32| {
    volio_fuzz::mutate_cell(data, size, limit, seed)
});
