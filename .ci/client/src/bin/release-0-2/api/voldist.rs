//! The signatures that voldist gained in 0.2.

fn dependence() {
    use voldist::Dependence as T;
    let _: fn(T, &[f64]) -> bool = T::suits;
}

fn tail_fit() {
    use voldist::TailFit as T;
    let _: fn(&T) -> bool = T::bends;
}
