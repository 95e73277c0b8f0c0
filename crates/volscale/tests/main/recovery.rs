use volnum::{replicate, stats, stream};
use volscale::{Dfa, FluctuationAnalysis, LocalWhittle, Roughness};

use crate::noise;

fn running_sum(values: &[f64]) -> Vec<f64> {
    let add = |sum: &mut f64, value: &f64| {
        *sum += value;
        Some(*sum)
    };
    values.iter().scan(0.0, add).collect()
}

#[test]
fn exponents_recover_fractional_noise() {
    for hurst in [0.3, 0.7, 0.9] {
        let runs = replicate(1, 60, |_, rng| {
            let series = noise(hurst, 4096, rng);
            let dfa = Dfa::default().resamples(0).fit(&series).unwrap();
            [
                dfa.exponent().value(),
                LocalWhittle::default().resamples(0).fit(&series).unwrap().exponent().value(),
            ]
        });
        for method in 0..2 {
            let mean = stats::mean(&runs.iter().map(|run| run[method]).collect::<Vec<_>>());
            assert!((mean - hurst).abs() < 0.03, "method {method} read {mean} for {hurst}");
        }
    }
}

#[test]
fn the_interval_covers_and_the_null_band_errs_one_time_in_twenty() {
    let runs = replicate(2, 400, |index, rng| {
        let dfa = Dfa::default().resamples(39).seed(index as u64);
        let (persistent, white) = (noise(0.8, 512, rng), noise(0.5, 512, rng));
        let plain = FluctuationAnalysis::default()
            .resamples(39)
            .seed(index as u64)
            .fit(&persistent)
            .unwrap();
        [
            dfa.fit(&persistent).unwrap().exponent().estimate().unwrap().covers(0.8),
            plain.exponent().estimate().unwrap().covers(0.8),
            dfa.fit(&white).unwrap().exponent().differs_from_null() == Some(false),
        ]
    });
    for check in 0..3 {
        let hits = runs.iter().filter(|run| run[check]).count();
        assert!(
            (360..=392).contains(&hits),
            "check {check} passed {hits} of 400, outside 90% to 98%"
        );
    }
}

#[test]
fn a_random_walk_reads_three_halves() {
    let walk = running_sum(&noise(0.5, 8192, &mut stream(3, 0)));
    let estimate = Dfa::default().fit(&walk).unwrap().exponent().estimate().unwrap();
    assert!(
        (estimate.value() - 1.5).abs() < 3.0 * estimate.std_error() && estimate.std_error() < 0.06,
        "{estimate}"
    );
}

#[test]
fn only_a_null_shuffled_before_the_filter_sees_through_a_moving_mean() {
    let white = noise(0.5, 8192, &mut stream(4, 0));
    let smooth = |values: &[f64]| values.windows(20).map(stats::mean).collect::<Vec<_>>();
    let dfa = Dfa::default().scales(stats::log_spaced(4, 1000, 20));
    let (naive, honest) =
        (dfa.fit(&smooth(&white)).unwrap(), dfa.fit_filtered(&white, smooth).unwrap());
    assert_eq!(naive.fluctuations(), honest.fluctuations());
    assert_eq!(
        (naive.exponent().differs_from_null(), honest.exponent().differs_from_null()),
        (Some(true), Some(false))
    );
    assert!(honest.crossover(100).unwrap().estimate().unwrap().high() < 0.0);
    assert!((honest.exponent_over(200..).unwrap().value() - 0.5).abs() < 0.2);
}

#[test]
fn roughness_sees_through_noise_and_averaging() {
    for hurst in [0.15, 0.5] {
        let runs = replicate(5, 30, |_, rng| {
            let path = running_sum(&noise(hurst, 64 * 3000, rng));
            let (unit, errors) = (0.3 / 64f64.powf(hurst), noise(0.5, 3000, rng));
            let daily: Vec<f64> = path
                .chunks(64)
                .zip(errors)
                .map(|(day, error)| unit * stats::mean(day) + 0.3 * error)
                .collect();
            let fit = Roughness::default().resamples(0).fit(&daily).unwrap();
            assert!((fit.fitted_fluctuations()[2] / fit.fluctuations()[2] - 1.0).abs() < 0.03);
            [fit.exponent().value(), fit.noise_std_dev(), fit.uncorrected()]
        });
        let [corrected, noise, plain] = [0, 1, 2]
            .map(|index| stats::mean(&runs.iter().map(|run| run[index]).collect::<Vec<_>>()));
        assert!(
            (corrected - hurst).abs() < 0.025 && (noise - 0.3).abs() < 0.01,
            "{corrected} for {hurst}, noise {noise}"
        );
        assert!(plain < 0.85 * hurst, "the plain slope read {plain} for {hurst}");
    }
}

#[test]
fn a_path_smoother_than_any_fractional_one_stops_at_the_bound() {
    let path = running_sum(&running_sum(&noise(0.5, 1024, &mut stream(1, 0))));
    let fit = Roughness::default().resamples(0).fit(&path).unwrap();
    assert!(fit.at_bound() && (fit.exponent().value() - 0.99).abs() < 1e-12);
    assert_eq!((fit.scales()[0], fit.scales().len()), (1, fit.fluctuations().len()));
}

#[test]
fn each_fit_reports_where_it_was_made() {
    let series = noise(0.7, 1000, &mut stream(1, 0));
    let whittle = LocalWhittle::default().bandwidth(50).resamples(0).fit(&series).unwrap();
    assert_eq!((whittle.frequencies().len(), whittle.frequencies()[49]), (50, 0.05));
    let ratios = whittle.power().iter().zip(whittle.fitted_power()).map(|(power, fit)| power / fit);
    assert!((ratios.sum::<f64>() - 50.0).abs() < 1e-9 && !whittle.at_bound());

    let settings = volscale::MultifractalDfa::new(Dfa::default().resamples(0)).moments([3.0, -1.0]);
    let fit = settings.fit(&series).unwrap();
    let [high, low] = [0, 1].map(|moment| fit.fits()[moment].exponent().value());
    assert_eq!((fit.moments(), fit.flat_windows()), (&[3.0, -1.0][..], 0));
    assert!((fit.width().value() - (low - high)).abs() < 1e-12);
}
