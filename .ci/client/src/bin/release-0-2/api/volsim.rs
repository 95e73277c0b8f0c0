//! The signatures that volsim gained in 0.2.

fn garch() {
    use volsim::Garch as T;
    let _: fn(f64, f64, f64) -> T = T::new;
    let _: fn(T, f64) -> T = T::gamma;
    let _: fn(T, f64) -> T = T::drift;
    let _: fn(T, f64) -> T = T::student_t;
}

fn rough() {
    use volsim::Rough as T;
    let _: fn(T, f64) -> T = T::volatility;
    let _: fn(T, f64) -> T = T::hurst;
    let _: fn(T, f64) -> T = T::nu;
    let _: fn(T, f64) -> T = T::time_scale;
    let _: fn(T, f64) -> T = T::rho;
    let _: fn(T, f64) -> T = T::drift;
}
