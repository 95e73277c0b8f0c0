//! The likelihood on spectra without sampling noise, where its answers have closed forms.

use super::*;
use crate::shapes::averaged_covariance;

const BANDS: usize = 20;
const COUNT: f64 = 500.0;

/// The spectrum of a covariance, at frequencies evenly spaced in the logarithm.
fn spectrum(covariance: &[f64]) -> Vec<f64> {
    let at = |band: usize| {
        let frequency = 3.0 * 0.75_f64.powi(band as i32);
        let terms =
            covariance.iter().zip(0..).map(|(c, lag)| c * (frequency * f64::from(lag)).cos());
        2.0 * terms.sum::<f64>() - covariance[0]
    };
    (0..BANDS).map(at).collect()
}

fn bands(power: Vec<f64>) -> Bands {
    Bands::new(power, vec![COUNT; BANDS], 2000, spectrum)
}

fn of_one_factor(noise: f64, variance: f64, scale: f64) -> Bands {
    let factor = spectrum(&averaged_covariance(scale).collect::<Vec<_>>());
    bands(factor.iter().map(|power| noise + variance * power).collect())
}

#[test]
fn the_averaged_covariance_is_the_double_integral() {
    for (found, lag) in averaged_covariance(1.7).zip(0..4) {
        let term = |step: i32| {
            let offset = f64::from(step) / 1000.0;
            (1.0 - offset.abs()) * (-(f64::from(lag) + offset).abs() / 1.7).exp() / 1000.0
        };
        assert!((found - (-1000..1000).map(term).sum::<f64>()).abs() < 1e-6, "{lag}");
    }
}

#[test]
fn an_exact_spectrum_gives_back_its_parameters_and_no_misfit() {
    let bands = of_one_factor(0.3, 0.1, 12.0);
    let best = bands.add_factor(&bands.noise_alone());
    let [variance, scale] = best.factors()[0];
    assert!(best.converged && best.loss.abs() < 1e-3, "{best:?}");
    for (found, truth) in [(best.noise(), 0.3), (variance, 0.1), (scale, 12.0)] {
        assert!((found / truth - 1.0).abs() < 2e-3, "{found} for {truth}");
    }
    assert!((0..3).all(|index| !bands.at_bound(&best, index)));
    assert!(bands.model(&best).iter().zip(&bands.power).all(|(a, b)| (a / b - 1.0).abs() < 1e-3));
}

#[test]
fn the_slope_by_the_time_scale_is_the_derivative() {
    let bands = of_one_factor(0.3, 0.1, 12.0);
    let model = |log_scale| bands.curve(&[-1.0, -2.0, log_scale]).model;
    let (up, down, slopes) = (model(2.2001), model(2.1999), bands.curve(&[-1.0, -2.0, 2.2]).slopes);
    for band in 0..BANDS {
        assert!((slopes[2][band] - (up[band] - down[band]) / 2e-4).abs() < 1e-6, "{band}");
    }
}

#[test]
fn the_mixture_of_factors_is_the_power_law() {
    let shapes = Shapes::new(100_000, spectrum);
    for hurst in [-0.2, 0.1, 0.45] {
        let found = shapes.power_law(1.0, 30.0_f64.ln(), hurst);
        // A mean over each step filters the spectrum by sinc², and sampling folds it.
        let exact = |band: usize| {
            let folded = |alias: i32| {
                let frequency =
                    3.0 * 0.75_f64.powi(band as i32) + std::f64::consts::TAU * f64::from(alias);
                let sinc = (0.5 * frequency).sin() / (0.5 * frequency);
                sinc * sinc * (frequency * frequency + 1.0 / 900.0).powf(-hurst - 0.5)
            };
            (-2000..=2000).map(folded).sum::<f64>()
        };
        for band in 0..BANDS {
            let ratio = found[band] / found[10] * exact(10) / exact(band);
            assert!((ratio - 1.0).abs() < 5e-3, "H = {hurst}, band {band}: {ratio}");
        }
    }
}

#[test]
fn white_noise_has_the_likelihood_of_a_gamma_law() {
    let bands = bands((0..BANDS).map(|band| [1.9, 2.1][band % 2]).collect());
    let (best, total) = (bands.noise_alone(), COUNT * BANDS as f64);
    let loss = -0.5 * total * (0.95_f64 * 1.05).ln();
    assert!((best.noise() - 2.0).abs() < 1e-12 && (best.loss - loss).abs() < 1e-9);
    let p_value = volnum::special::chi_square_sf(2.0 * loss / (1.0 + 1.0 / 3000.0), 19.0);
    assert!((bands.misfit_p_value(&best) - p_value).abs() < 1e-9);

    let interval = bands.profile(&best, 0);
    for end in [interval.low(), interval.high()].map(|end| end - interval.value()) {
        let ratio = 2.0 * total * ((-end).exp_m1() + end);
        assert!((ratio.sqrt() - Z_95).abs() < 1e-3, "{ratio}");
    }
    assert!((interval.std_error() * total.sqrt() - 1.0).abs() < 1e-3);
}

#[test]
fn without_noise_rho_has_the_variance_of_a_slope_over_a_deviation() {
    let bands = of_one_factor(0.0, 0.1, 12.0);
    let logs = vec![-40.0, 0.1_f64.ln(), 12.0_f64.ln()];
    let found = bands.extra_variance_of_rho(&Mixture { logs, loss: 0.0, converged: true }, -0.6);
    // By the delta method, estimating the deviation adds ρ²/4N − ρ²(1 − ρ²)/N.
    let exact = 0.36 * (0.25 - 0.64) / (COUNT * BANDS as f64);
    assert!((found.unwrap() / exact - 1.0).abs() < 1e-4, "{found:?}");
}
