use volnum::stream;
use volsim::{Error, Garch, Grid, Model, Path, Rough};

use crate::{assert_mean, total};

#[test]
fn garch_starts_stationary_with_the_exact_moments() {
    let (alpha, beta, daily) = (0.08, 0.8, 0.09 / 252.0);
    let paths = Garch::new(0.3, alpha, beta).simulate_many(Grid::days(4, 3), 1, 200_000).unwrap();
    let square = |path: &Path, day: usize| {
        path.log_returns()[3 * day..][..3].iter().sum::<f64>().powi(2) / daily
    };
    // Bollerslev (1986, 1988): the kurtosis, and the autocorrelation of squares.
    let persistence: f64 = alpha + beta;
    let kurtosis =
        3.0 * (1.0 - persistence.powi(2)) / (1.0 - persistence.powi(2) - 2.0 * alpha * alpha);
    let first = alpha * (1.0 - beta * persistence) / (1.0 - 2.0 * alpha * beta - beta * beta);
    assert_mean("variance", paths.iter().map(|path| square(path, 0)), 1.0);
    assert_mean("kurtosis", paths.iter().map(|path| square(path, 0).powi(2)), kurtosis);
    for lag in [1, 3] {
        let products = paths.iter().map(|path| (square(path, 0) - 1.0) * (square(path, lag) - 1.0));
        assert_mean(
            "covariance",
            products,
            (kurtosis - 1.0) * first * persistence.powi(lag as i32 - 1),
        );
    }
}

#[test]
fn garch_with_fat_tails_feels_a_fall_more_than_a_rise() {
    let model = Garch::new(0.2, 0.02, 0.8).gamma(0.1).student_t(8.0);
    let paths = model.simulate_many(Grid::days(2, 1), 2, 50_000).unwrap();
    assert_mean("variance", paths.iter().map(|path| total(path).powi(2)), 2.0 * 0.04 / 252.0);
    for path in &paths[..50] {
        let ([change, _], [before, after]) = (path.log_returns(), path.volatility()) else {
            panic!()
        };
        let weight = if *change < 0.0 { 0.12 } else { 0.02 };
        let expected = 0.04 * 0.13 + weight * 252.0 * change * change + 0.8 * before * before;
        assert!((after * after / expected - 1.0).abs() < 1e-12);
    }
    let explosive = Garch::new(0.2, 0.1, 0.9).simulate(Grid::days(2, 1), &mut stream(0, 0));
    assert!(matches!(explosive, Err(Error::InvalidSetting { .. })));
}

#[test]
fn rough_volatility_has_its_level_and_its_power_law() {
    for (hurst, nu) in [(0.1, 0.3), (0.3, 0.15)] {
        let model = Rough::default().volatility(0.25).hurst(hurst).nu(nu).time_scale(400.0);
        let paths = model.simulate_many(Grid::days(9, 2), 3, 6000).unwrap();
        assert_mean("variance", paths.iter().map(|path| path.volatility()[0].powi(2)), 0.0625);
        for steps in [1, 2, 16] {
            let change =
                |path: &Path| (path.volatility()[steps] / path.volatility()[0]).ln().powi(2);
            let exact = nu * nu * (steps as f64 / 2.0).powf(2.0 * hurst);
            assert_mean(&format!("{steps} steps at {hurst}"), paths.iter().map(change), exact);
        }
    }
}

#[test]
fn rough_volatility_follows_a_fall_and_does_not_foresee_it() {
    let model = Rough::default().hurst(0.5).nu(0.1).time_scale(50.0).rho(-0.7).drift(0.5);
    let paths = model.simulate_many(Grid::days(3, 1), 4, 40_000).unwrap();
    assert_mean("price", paths.iter().map(|path| total(path).exp()), (1.5_f64 / 252.0).exp());
    let shock = |path: &Path| {
        let sigma = path.volatility()[1];
        (path.log_returns()[1] - (0.5 - 0.5 * sigma * sigma) / 252.0) * 252_f64.sqrt() / sigma
    };
    let change =
        |path: &Path, step: usize| (path.volatility()[step + 1] / path.volatility()[step]).ln();
    assert_mean("before", paths.iter().map(|path| shock(path) * change(path, 0)), 0.0);
    // With H = ½ this is an Ornstein–Uhlenbeck process.
    let covariance = -0.7 * 0.1 * 50.0 * (1.0 - (-0.02_f64).exp());
    assert_mean("after", paths.iter().map(|path| shock(path) * change(path, 1)), covariance);
}

#[test]
fn step_means_of_rough_volatility_change_as_those_of_fractional_brownian_motion() {
    let (hurst, nu, lag) = (0.3, 0.15, 8.0_f64);
    let model = Rough::default().hurst(hurst).nu(nu).time_scale(400.0).step_means();
    let paths = model.simulate_many(Grid::days(9, 1), 5, 6000).unwrap();
    assert_mean("variance", paths.iter().map(|path| path.volatility()[0].powi(2)), 0.04);
    // The double integral of |s − t|^2H over two days that are `lag` apart, less that over one day.
    let power = 2.0 * hurst + 2.0;
    let apart = (lag + 1.0).powf(power) - 2.0 * lag.powf(power) + (lag - 1.0).powf(power);
    let exact = nu * nu * (apart - 2.0) / (power * (power - 1.0));
    let change = |path: &Path| (path.volatility()[8] / path.volatility()[0]).ln().powi(2);
    assert_mean("change", paths.iter().map(change), exact);
}
