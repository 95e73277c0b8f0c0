//! The estimators against reference values, their definitions, and simulated truths.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod daily;
mod daily_measures;
mod definitions;
mod filters;
mod intraday;
mod recorded;

fn reference(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/../../fixtures/reference/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn expected(name: &str) -> serde_json::Value {
    serde_json::from_str(&reference(name)).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() <= tolerance, "found {found}, expected {expected}");
}

/// A 95% interval should cover 90% to 98% of the runs.
#[track_caller]
fn assert_coverage(what: impl std::fmt::Display, hits: impl IntoIterator<Item = bool>) {
    let hits: Vec<f64> = hits.into_iter().map(f64::from).collect();
    let share = volnum::stats::mean(&hits);
    assert!((0.90..=0.98).contains(&share), "{what} covered {share} of {} runs", hits.len());
}
