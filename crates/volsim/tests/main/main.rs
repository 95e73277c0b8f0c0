//! Each simulator against the exact moments of its model.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod diffusions;
mod garch_and_rough;
mod others;
mod recorded;
mod volatility_factors;

use volnum::Estimate;

/// Demands that the mean of independent draws lies within four standard errors of `exact`.
#[track_caller]
fn assert_mean(what: &str, draws: impl IntoIterator<Item = f64>, exact: f64) {
    let mean = Estimate::of_mean(&draws.into_iter().collect::<Vec<_>>());
    assert!(
        (mean.value() - exact).abs() <= 4.0 * mean.std_error(),
        "{what}: found {mean}, expected {exact}"
    );
}

fn total(path: &volsim::Path) -> f64 {
    path.log_returns().iter().sum()
}
