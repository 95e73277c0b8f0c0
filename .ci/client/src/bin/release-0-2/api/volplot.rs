//! The signatures that volplot gained in 0.2.

fn panel() {
    use volplot::Panel as T;
    fn heatmap(label: &str, names: &[&str], value: impl Fn(usize, usize) -> f64) { let _: T = T::heatmap(label, names, value); }
    let _: fn(&[&str], volplot::Axis) -> T = T::forest;
}
