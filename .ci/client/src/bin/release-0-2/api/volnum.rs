//! The signatures that volnum gained in 0.2.

fn functions() {
    let _: fn(&[f64]) -> f64 = volnum::stats::root_mean_square;
    fn column_means(rows: &[impl AsRef<[f64]>]) { let _: Vec<f64> = volnum::stats::column_means(rows); }
    let _: fn(&[f64]) -> volnum::Estimate = volnum::long_run_mean;
}
