//! Values and errors against their formulas written out, on samples small enough that a wrong
//! finite-sample factor shows.

use std::f64::consts::{LN_2, PI};

use volcore::RealizedMethod::*;
use volcore::jiff::civil::date;
use volcore::ndarray::{Array2, array};
use volcore::{
    Bar, DailySeries, DailyVolatility, Error, Estimator, Interval, IntradayProfile, JumpTest,
    PeriodsPerYear, ProfileMethod, ReturnPanel, weekdays,
};
use volnum::special::{ln_gamma, normal_cdf};

use crate::assert_close;

/// Twelve returns, whose second half is far more volatile than the first.
const DAY: [f64; 12] = [0.1, -0.2, 0.1, 0.3, -0.1, 0.2, 2.0, 3.0, -2.5, 1.5, 0.2, -0.1];
const N: f64 = 12.0;

fn over_windows(width: usize, term: impl Fn(&[f64]) -> f64) -> f64 {
    DAY.windows(width).map(term).sum()
}

fn gamma(returns: &[f64], lag: usize) -> f64 {
    returns.iter().zip(&returns[lag..]).map(|(a, b)| a * b).sum()
}

#[test]
fn sums_of_squares() {
    for (method, sign, factor) in
        [(Plain, 0.0, 2.0 / 3.0), (Upside, 1.0, 5.0 / 6.0), (Downside, -1.0, 5.0 / 6.0)]
    {
        let sum =
            |power| DAY.iter().filter(|r| *r * sign >= 0.0).map(|r| r.powi(power)).sum::<f64>();
        let found = method.variance(&DAY, 1).unwrap();
        assert_close(found.value(), sum(2), 1e-14);
        assert_close(found.std_error(), (factor * sum(4)).sqrt(), 1e-14);
    }
}

#[test]
fn bipower_variation_and_the_jump_test() {
    let bipower = PI / 2.0 * N / (N - 1.0) * over_windows(2, |r| (r[0] * r[1]).abs());
    let moment = 2.0_f64.powf(2.0 / 3.0) * (ln_gamma(7.0 / 6.0) - ln_gamma(0.5)).exp();
    let products = over_windows(3, |r| (r[0] * r[1] * r[2]).abs().powf(4.0 / 3.0));
    let tripower = N * N / (N - 2.0) * products / moment.powi(3);
    assert!(tripower > bipower * bipower);
    let theta = PI * PI / 4.0 + PI - 5.0;
    let found = Bipower.variance(&DAY, 1).unwrap();
    assert_close(found.value(), bipower, 1e-14);
    assert_close(found.std_error(), ((theta + 2.0) * tripower / N).sqrt(), 1e-9);

    let test = JumpTest::of(&DAY).unwrap();
    let z = (1.0 - bipower / gamma(&DAY, 0)) / (theta * tripower / bipower.powi(2) / N).sqrt();
    assert_close(test.statistic(), z, 1e-9);
    assert_close(test.p_value(), normal_cdf(-z), 1e-9);
    assert_eq!(test.jump_variance(), 0.0);
    let mut jump = [0.0; 12];
    (jump[3], jump[4]) = (3.0, 1.0);
    let smooth = PI / 2.0 * N / (N - 1.0) * 3.0;
    assert_close(JumpTest::of(&jump).unwrap().jump_variance(), 10.0 - smooth, 1e-14);
}

#[test]
fn median_realized_variance() {
    let medians = |power: i32| {
        let median = |r: &[f64]| volnum::stats::median(&[r[0].abs(), r[1].abs(), r[2].abs()]);
        N / (N - 2.0) * over_windows(3, |r| median(r).powi(power))
    };
    let found = MedRv.variance(&DAY, 1).unwrap();
    // The constants of Andersen, Dobrev and Schaumburg, to six digits.
    assert_close(found.value(), 1.419_358 * medians(2), 1e-6);
    assert_close(found.std_error(), (2.96 * 0.923_302 * medians(4)).sqrt(), 1e-6);
}

#[test]
fn the_kernel_has_parzens_weights_and_the_papers_bandwidth() {
    let day: Vec<f64> = (0..200).map(|t| f64::from(t * t % 23 - 11 + t % 2 * 8 - 4)).collect();
    let noise = gamma(&day, 0) / 400.0 / Subsampled.variance(&day, 10).unwrap().value();
    let bandwidth = (3.5134 * noise.powf(0.4) * 200.0_f64.powf(0.6)).ceil();
    assert!((4.0..50.0).contains(&bandwidth), "{bandwidth}");
    let weight = |x: f64| match x <= 0.5 {
        true => 1.0 - 6.0 * x.powi(2) + 6.0 * x.powi(3),
        false => 2.0 * (1.0 - x).powi(3),
    };
    let term = |lag: usize| 2.0 * weight(lag as f64 / (bandwidth + 1.0)) * gamma(&day, lag);
    let kernel = gamma(&day, 0) + (1..=bandwidth as usize).map(term).sum::<f64>();
    assert_close(Kernel.variance(&day, 10).unwrap().value(), kernel, 1e-10);
}

#[test]
fn subsampling_on_one_grid_has_the_plain_error_however_uneven_the_day() {
    let rising = DAY.map(|r| r.abs().powi(3));
    let [plain, subsampled] =
        [Plain, Subsampled].map(|method| method.variance(&rising, 1).unwrap());
    assert!(plain.std_error() > 1.05 * (2.0 / N).sqrt() * plain.value());
    assert_close(subsampled.std_error(), plain.std_error(), 1e-10);
}

#[test]
fn the_days_own_interval_comes_from_their_differences() {
    let variances = [3.0, 4.0, 3.0, 2.0, 3.0, 4.0, 3.0, 2.0, 3.0].map(|variance| variance * 1e-4);
    let bars = variances
        .map(|variance| Bar::new(1.0, (4.0 * LN_2 * variance).sqrt().exp(), 1.0, 1.0).unwrap());
    let series = DailySeries::from_bars(weekdays(date(2021, 1, 4), 9), &bars).unwrap();
    let settings = DailyVolatility::new(Estimator::Parkinson);
    assert_close(settings.each_day(&series)[1].unwrap(), 4e-4, 1e-10);
    let found = settings.compute(&series).unwrap().of_these_days();
    // Half the mean squared difference is ½, and t(0.975, 16/3) = 2.523002.
    let relative = 0.5 * (0.5_f64 / 9.0).sqrt() / 3.0;
    assert_close(found.value(), (252.0 * 3e-4_f64).sqrt(), 1e-10);
    assert_close(found.high(), found.value() * (2.523_002 * relative).exp(), 1e-6);
    assert_close(found.low() * found.high(), found.value().powi(2), 1e-12);
}

fn profile(method: ProfileMethod, returns: Array2<f64>) -> Result<volcore::Profile, Error> {
    let panel = ReturnPanel::from_array(returns, Interval::MINUTE).unwrap();
    IntradayProfile::default().method(method).compute(&panel)
}

#[test]
fn each_profile_is_its_statistic_of_a_slot() {
    let returns = array![[1.0, 1.0], [-2.0, 1.0], [4.0, 2.0]];
    for (method, size, error) in [
        (ProfileMethod::StdDev, 3.0, 1.5),
        (ProfileMethod::RootMeanSquare, 7.0_f64.sqrt(), 0.75_f64.sqrt()),
        (ProfileMethod::MeanAbsolute, 7.0 / 3.0, 7.0_f64.sqrt() / 3.0),
    ] {
        let profile = profile(method, returns.clone()).unwrap();
        assert_close(profile.sizes()[0].value(), size, 1e-14);
        assert_close(profile.sizes()[0].std_error(), error, 1e-14);
        let yearly = profile.annualised(PeriodsPerYear::new(50.0).unwrap());
        assert_close(yearly[0].value(), 10.0 * size, 1e-14);
    }
    let lone = array![[1.0, 1.0], [2.0, f64::NAN]];
    assert!(matches!(profile(ProfileMethod::StdDev, lone), Err(Error::TooShort { found: 1, .. })));
}

#[test]
fn the_robust_profile_finds_the_shape_whatever_each_days_level() {
    let shape = [3.0, 1.0, 1.5, 2.0];
    let days = Array2::from_shape_fn((30, 4), |(day, slot)| shape[slot] * (1 + day % 3) as f64);
    let [small, large] =
        [0.001, 10.0].map(|unit| profile(ProfileMethod::Robust, &days * unit).unwrap());
    for (slot, size) in small.sizes().iter().enumerate() {
        assert_close(size.value() / small.sizes()[1].value(), shape[slot], 1e-10);
        assert_close(large.sizes()[slot].value(), 1e4 * size.value(), 1e-10);
        assert!(size.std_error() < 1e-9 * size.value());
    }
}

#[test]
fn a_days_own_variance_weighs_its_night_its_body_and_its_range() {
    let bars = [[0.0, 0.0, 0.0, 0.0], [0.1, 0.5, 0.0, 0.3]].map(|logs| {
        let [open, high, low, close] = logs.map(f64::exp);
        Bar::new(open, high, low, close).unwrap()
    });
    let series = DailySeries::from_bars(weekdays(date(2021, 1, 4), 2), &bars).unwrap();
    let (rogers_satchell, k) = (0.4 * 0.2 + 0.1 * 0.3, 0.34 / (1.34 + 3.0));
    let days = DailyVolatility::new(Estimator::YangZhang).each_day(&series);
    assert_eq!(days[0], None);
    assert_close(days[1].unwrap(), 0.01 + k * 0.04 + (1.0 - k) * rogers_satchell, 1e-12);
}
