use std::f64::consts::PI;

use voldist::{Empirical, Law, Stable};

use crate::assert_close;

fn laws() -> Vec<Law> {
    let stable = [(0.4, 1.0), (0.8, -0.5), (1.0, 0.7), (1.0 + 1e-7, -1.0), (1.6, 0.3), (2.0, 0.0)];
    let others = [
        Law::normal(1.0, 2.0),
        Law::log_normal(-2.0, 0.4),
        Law::student_t(3.0, 1.0, 0.5),
        Law::inverse_gamma(4.0, 0.6),
        Law::inverse_gamma(400.0, 60.0),
        Stable::new(1.7, 0.2).scale(0.03).location(-2.0).log_law(),
    ];
    stable
        .map(|(alpha, beta)| Stable::new(alpha, beta).law())
        .into_iter()
        .chain(others)
        .map(Result::unwrap)
        .collect()
}

#[test]
fn meet_their_closed_forms() {
    let student = Law::student_t(2.0, 0.0, 1.0).unwrap();
    assert_close(student.pdf(1.0), 3f64.powf(-1.5), 1e-13, "t density");
    assert_close(student.sf(1.0), 0.5 - 0.5 / 3f64.sqrt(), 1e-12, "t tail");
    let inverse_gamma = Law::inverse_gamma(2.0, 3.0).unwrap();
    assert_close(
        inverse_gamma.pdf(1.5),
        9.0 / 1.5f64.powi(3) * (-2f64).exp(),
        1e-13,
        "inverse gamma density",
    );
    assert_close(inverse_gamma.cdf(1.5), 3.0 * (-2f64).exp(), 1e-12, "inverse gamma distribution");
    let log_normal = Law::log_normal(0.0, 1.0).unwrap();
    assert_close(
        log_normal.pdf(1f64.exp()),
        (-1.5f64).exp() / (2.0 * PI).sqrt(),
        1e-14,
        "log-normal density",
    );
    assert_eq!((log_normal.pdf(-1.0), log_normal.cdf(0.0), log_normal.sf(-1.0)), (0.0, 0.0, 1.0));
}

#[test]
fn quantiles_invert_the_distribution_and_its_slope_is_the_density() {
    for (index, law) in laws().iter().enumerate() {
        for probability in [1e-4, 0.02, 0.4, 0.5, 0.9, 1.0 - 1e-4] {
            let (x, what) =
                (law.quantile(probability).unwrap(), format!("law {index} at {probability}"));
            assert_close(law.cdf(x), probability, 1e-9, &what);
            assert_close(law.sf(x), 1.0 - probability, 1e-9, &what);
            let step = 1e-4 * probability.min(1.0 - probability) / law.pdf(x);
            assert_close(
                (law.cdf(x + step) - law.cdf(x - step)) / (2.0 * step),
                law.pdf(x),
                1e-5,
                &what,
            );
        }
    }
}

#[test]
fn draws_follow_the_distribution() {
    for (index, law) in laws().iter().enumerate() {
        let draws = law.sample(40_000, &mut volnum::stream(3, index as u64));
        // Kolmogorov's 0.1% point is 1.95 / √n.
        let distance = Empirical::new(&draws).unwrap().distance_to(law);
        assert!(distance < 1.95 / 200.0, "law {index}: distance {distance}");
    }
}
