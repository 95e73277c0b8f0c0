//! The laws against reference values and closed forms, and the fits against known truths.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod fits;
mod goodness;
mod laws;
mod recorded;
mod stable;

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64, what: &str) {
    assert!(
        found == expected || (found / expected - 1.0).abs() <= tolerance,
        "{what}: found {found:e}, expected {expected:e}"
    );
}
