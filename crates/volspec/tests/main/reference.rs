use std::f64::consts::TAU;

use serde_json::Value;
use volnum::stats;
use volspec::{Correlogram, LogSizes, Welch};

fn fixture(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/reference");
    std::fs::read_to_string(format!("{folder}/{name}")).unwrap()
}

fn series() -> Vec<f64> {
    fixture("series.csv").lines().skip(1).map(|line| line.parse().unwrap()).collect()
}

fn expected(method: &str, field: &str) -> Vec<f64> {
    let all: Value = serde_json::from_str(&fixture("series-expected.json")).unwrap();
    serde_json::from_value(all[method][field].clone()).unwrap()
}

fn assert_close(found: &[f64], method: &str, field: &str, tolerance: f64) {
    let expected = expected(method, field);
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} for {expected}");
    }
}

fn at_lags<T>(method: &str, value: impl Fn(usize) -> T) -> Vec<T> {
    expected(method, "lags").iter().map(|lag| value(*lag as usize)).collect()
}

#[test]
fn autocorrelation_matches_statsmodels() {
    let all = volspec::autocorrelation(&series(), 4095).unwrap();
    let found = at_lags("autocorrelation", |lag| all[lag]);
    assert!(
        found.iter().zip(expected("autocorrelation", "values")).all(|(a, b)| (a - b).abs() < 1e-12)
    );
}

#[test]
fn the_variogram_matches_direct_sums_at_any_level() {
    for level in [0.0, 1e4] {
        let raised: Vec<f64> = series().iter().map(|x| x + level).collect();
        let found = at_lags("variogram", |lag| volspec::variogram(&raised, lag).unwrap()[lag]);
        assert_close(&found, "variogram", "values", 1e-10);
    }
}

#[test]
fn ljung_box_matches_statsmodels() {
    let thinned: Vec<f64> = series().into_iter().step_by(64).collect();
    for (method, values) in [("ljung_box", &series()), ("ljung_box_every_64th", &thinned)] {
        let found = at_lags(method, |lags| volspec::ljung_box(values, lags).unwrap().statistic());
        assert_close(&found, method, "statistic", 1e-10);
    }
    let method = "ljung_box_every_64th";
    let found = at_lags(method, |lags| volspec::ljung_box(&thinned, lags).unwrap().p_value());
    assert_close(&found, method, "p_value", 1e-10);
}

#[test]
fn welch_matches_scipy() {
    let spectrum = Welch::new(512).compute(&series()).unwrap();
    assert_close(spectrum.frequencies(), "welch", "frequency", 0.0);
    assert_close(spectrum.power(), "welch", "psd", 1e-10);
}

#[test]
fn welch_equals_direct_sums_for_odd_lengths_and_counts() {
    let (values, length) = (&series()[..60], 15);
    let window = |t: usize| (0.5 * TAU * t as f64 / 15.0).sin().powi(2);
    let spectrum = Welch::new(length).overlap(4).compute(values).unwrap();
    for (k, found) in spectrum.power().iter().enumerate() {
        let power = |segment: &[f64]| -> f64 {
            let term = |t: usize, wave: fn(f64) -> f64| {
                (segment[t] - stats::mean(segment)) * window(t) * wave(TAU * (k * t) as f64 / 15.0)
            };
            [f64::cos, f64::sin]
                .iter()
                .map(|wave| (0..length).map(|t| term(t, *wave)).sum::<f64>().powi(2))
                .sum()
        };
        // Five segments, and a window whose squares sum to 3/8 of its length.
        let mean =
            values.windows(length).step_by(11).map(power).sum::<f64>() / 5.0 / (0.375 * 15.0);
        assert!((found / mean - if k == 0 { 1.0 } else { 2.0 }).abs() < 1e-12, "frequency {k}");
    }
}

#[test]
fn the_correlogram_integrates_to_the_variance_and_finds_a_period() {
    let wave = |(t, x): (usize, &f64)| x + 2.0 * (TAU * t as f64 / 7.0).cos();
    let values: Vec<f64> = series().iter().enumerate().map(wave).collect();
    let spectrum = Correlogram::new(140).sample_rate(7.0).compute(&values).unwrap();
    let integral = spectrum.power().iter().sum::<f64>() * spectrum.frequencies()[1];
    assert!((integral / stats::variance(&values) - 4095.0 / 4096.0).abs() < 1e-12);
    assert_eq!(spectrum.frequencies()[40], 1.0);
    assert!(spectrum.power().iter().all(|power| *power <= spectrum.power()[40]));
}

#[test]
fn spectral_intervals_cover_white_noise() {
    let white = volsim::FractionalNoise::new(0.5, 60_000).unwrap();
    let noise = white.simulate(&mut volnum::stream(1, 0));
    for spectrum in [Welch::new(8192).compute(&noise), Correlogram::new(8192).compute(&noise)] {
        let estimates = spectrum.unwrap().estimates();
        let share =
            estimates.iter().filter(|e| e.covers(2.0)).count() as f64 / estimates.len() as f64;
        assert!((0.93..0.97).contains(&share), "{share}");
    }
}

#[test]
fn fluctuations_follow_their_definition_and_zeros_are_counted() {
    let found =
        volspec::normalised_fluctuations(&[99.0, 101.0, 101.0, f64::NAN, 5.0], 4.0).unwrap();
    assert_eq!(found[..2], [0.04, 0.0]);
    let sizes = LogSizes::new(&found).unwrap();
    assert_eq!((sizes.zero_returns(), sizes.missing()), (1, 2));
    assert_eq!(sizes.values(), [0.04_f64.ln(), 0.02_f64.ln()]);
}

#[test]
fn overlapping_segments_count_for_less() {
    let values = &series()[..640];
    assert!((Welch::new(64).overlap(0).compute(values).unwrap().dof() - 20.0).abs() < 1e-12);
    // Hann's windows at half overlap have a correlation of 1/6 (Welch, 1967).
    let spectrum = Welch::new(64).compute(values).unwrap();
    let dof = 38.0 / (1.0 + 2.0 * (18.0 / 19.0) / 36.0);
    assert!((spectrum.dof() - dof).abs() < 1e-3, "{}", spectrum.dof());
    let band = spectrum.estimates()[5];
    let tail = volnum::special::chi_square_sf(dof * band.value() / band.low(), dof);
    assert!((tail - 0.025).abs() < 1e-4 && band.value() == spectrum.power()[5]);
    assert!((band.std_error() / band.value() - (2.0 / dof).sqrt()).abs() < 1e-4);
}
