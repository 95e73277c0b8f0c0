use ndarray::Array2;
use volcore::RealizedMethod::*;
use volcore::{
    EnvelopeFit, Interval, IntradayProfile, IntradaySeries, JumpTest, PeriodsPerYear,
    ProfileMethod, Realized, ReturnPanel, TradingDays, realized_quarticity, u_shape_ratio,
};
use volnum::{Bootstrap, Stream, replicate, stats, stream};
use volsim::{Frictions, GeometricBrownian, Grid, Model};

use crate::{assert_close, assert_coverage};

const DAY_VARIANCE: f64 = 0.2 * 0.2 / 252.0;

fn returns(days: usize, steps: usize, frictions: Frictions, rng: &mut Stream) -> Vec<f64> {
    let path = GeometricBrownian::new(0.2).simulate(Grid::days(days, steps), rng).unwrap();
    frictions.apply(path, rng).unwrap().log_returns().to_vec()
}

#[test]
fn each_measure_is_unbiased_and_covers_without_frictions() {
    let days = replicate(1, 1000, |_, rng| returns(1, 390, Frictions::default(), rng));
    for method in
        [Plain, Subsampled, TwoScale, Kernel, PreAveraging, Bipower, MedRv, Downside, Upside]
    {
        let truth =
            if matches!(method, Downside | Upside) { 0.5 * DAY_VARIANCE } else { DAY_VARIANCE };
        let found: Vec<_> = days.iter().map(|day| method.variance(day, 5).unwrap()).collect();
        // One day is good to 20% at worst, so the mean of 1000 is good to 0.6%; allow three times that.
        assert_close(found.iter().map(|day| day.value()).sum::<f64>() / 1000.0, truth, 0.02);
        assert_coverage(method, found.iter().map(|day| day.covers(truth)));
    }
    let quarticities: Vec<f64> = days.iter().map(|day| realized_quarticity(day).unwrap()).collect();
    assert_close(stats::mean(&quarticities), DAY_VARIANCE.powi(2), 0.02);
}

#[test]
fn robust_measures_see_through_noise() {
    let noise = 3e-4;
    let days = replicate(2, 200, |_, rng| returns(1, 4680, Frictions::default().noise(noise), rng));
    let mean = |method: volcore::RealizedMethod| {
        days.iter().map(|day| method.variance(day, 60).unwrap().value()).sum::<f64>() / 200.0
    };
    assert_close(mean(Plain), DAY_VARIANCE + 2.0 * 4680.0 * noise * noise, 0.01);
    for method in [TwoScale, Kernel, PreAveraging] {
        assert_close(mean(method), DAY_VARIANCE, 0.04);
    }
}

#[test]
fn subsampling_and_two_scales_equal_their_definitions() {
    let day = returns(1, 103, Frictions::default(), &mut stream(3, 0));
    let grid = |offset: usize| {
        let blocks = std::iter::once(&day[..offset]).chain(day[offset..].chunks(5));
        blocks.map(|block| block.iter().sum::<f64>().powi(2)).sum::<f64>()
    };
    let subsampled = (0..5).map(grid).sum::<f64>() / 5.0;
    assert_close(Subsampled.variance(&day, 5).unwrap().value(), subsampled, 1e-12);
    let two_scale = (subsampled - stats::dot(&day, &day) / 5.0) / 0.8;
    assert_close(TwoScale.variance(&day, 5).unwrap().value(), two_scale, 1e-12);
}

#[test]
fn a_jump_is_found_and_left_out() {
    let mut days = replicate(4, 1000, |_, rng| returns(1, 390, Frictions::default(), rng));
    let alarms = |days: &[Vec<f64>]| {
        days.iter().filter(|day| JumpTest::of(day).unwrap().p_value() < 0.05).count()
    };
    assert!((30..=75).contains(&alarms(&days)), "{}", alarms(&days));
    days.iter_mut().for_each(|day| day[100] += DAY_VARIANCE.sqrt());
    assert_eq!(alarms(&days), 1000);
    let medrv: Vec<f64> = days.iter().map(|day| MedRv.variance(day, 1).unwrap().value()).collect();
    assert_close(stats::mean(&medrv), DAY_VARIANCE, 0.025);
}

#[test]
fn a_flat_day_has_no_variance_and_no_nan() {
    for method in [Plain, Subsampled, TwoScale, Kernel, PreAveraging, Bipower, MedRv] {
        assert_eq!(
            method.variance(&[0.0; 4], 9).unwrap(),
            volnum::Estimate::exact(0.0),
            "{method}"
        );
    }
    assert!(JumpTest::of(&[0.0; 20]).is_err());
}

#[test]
fn the_night_counts_only_when_asked_for() {
    let minutes = [600, 605, 610, 2040, 2045, 2050].map(|minute: i64| minute * 60_000_000_000);
    let prices = [0.0, 0.01, 0.03, 0.13, 0.10, 0.14].map(f64::exp);
    let series = IntradaySeries::from_ticks(minutes.to_vec(), prices.to_vec()).unwrap();
    let days = TradingDays::new(&series, &"10:00-10:10".parse().unwrap()).unwrap();
    let within = Realized::default().compute(&days).unwrap().values();
    assert_close(within[0], 5e-4, 1e-10);
    assert_close(within[1], 25e-4, 1e-10);
    let whole = Realized::default().overnight(true).compute(&days).unwrap();
    assert_eq!(whole.dates(), &days.dates()[1..]);
    assert_close(whole.values()[0], 125e-4, 1e-10);
    assert_close(
        Realized::default().overnight(true).method(Downside).compute(&days).unwrap().values()[0],
        9e-4,
        1e-10,
    );
}

fn shape(slot: usize) -> f64 {
    1.0 + 2.0 * (-(slot as f64) / 6.0).exp()
}

fn shaped_panel(frictions: Frictions, rng: &mut Stream) -> ReturnPanel {
    let flat = returns(250, 78, frictions, rng);
    let values =
        Array2::from_shape_fn((250, 78), |(day, slot)| flat[day * 78 + slot] * shape(slot));
    ReturnPanel::from_array(values, Interval::FIVE_MINUTES).unwrap()
}

#[test]
fn profile_intervals_cover_the_true_shape() {
    let panels = replicate(5, 12, |_, rng| shaped_panel(Frictions::default(), rng));
    let by = |method| IntradayProfile::default().method(method);
    for (settings, factor) in [
        (by(ProfileMethod::Robust), 1.0),
        (by(ProfileMethod::StdDev), 1.0),
        (by(ProfileMethod::RootMeanSquare), 1.0),
        (by(ProfileMethod::RootMeanSquare).bootstrap(Bootstrap::default().resamples(60)), 1.0),
        (by(ProfileMethod::MeanAbsolute), (2.0 / std::f64::consts::PI).sqrt()),
    ] {
        let hits = panels.iter().flat_map(|panel| {
            let found = settings.compute(panel).unwrap().annualised(PeriodsPerYear::TRADING_DAYS);
            (0..78).map(move |slot| found[slot].covers(0.2 * shape(slot) * factor))
        });
        assert_coverage(format!("{settings:?}"), hits);
    }
}

#[test]
fn jumps_distort_the_plain_profile_but_not_the_robust_one() {
    let panel = shaped_panel(Frictions::default().jumps(0.3, 0.02), &mut stream(6, 0));
    let worst = |method| {
        let profile = IntradayProfile::default().method(method).compute(&panel).unwrap();
        let found = profile.annualised(PeriodsPerYear::TRADING_DAYS);
        (0..78)
            .map(|slot| (found[slot].value() / (0.2 * shape(slot)) - 1.0).abs())
            .fold(0.0, f64::max)
    };
    // A slot's sampling error is 4.5%, so the worst of 78 is expected under 18%.
    assert!(worst(ProfileMethod::Robust) < 0.18 && worst(ProfileMethod::StdDev) > 0.5);
}

#[test]
fn a_normalised_panel_has_slots_of_size_one() {
    let panel = shaped_panel(Frictions::default(), &mut stream(7, 0));
    let profile = IntradayProfile::default().method(ProfileMethod::StdDev).compute(&panel).unwrap();
    assert_close(stats::std_dev(&profile.normalise(&panel).unwrap().slot(3)), 1.0, 1e-12);
}

#[test]
fn the_envelope_is_recovered_with_honest_errors() {
    let truth =
        volsim::Envelope::exponentials([0.7, 1.9, 0.1], [0.6, 0.5, 0.1]).values(78).unwrap();
    let exact = EnvelopeFit::fit(&truth).unwrap();
    assert_close(exact.morning().decay().value(), 0.1, 1e-5);
    assert_close(exact.afternoon().height().value(), 0.5, 1e-5);
    assert_close(exact.at(77.5 / 78.0), truth[77], 1e-6);
    let fits = replicate(8, 400, |_, rng| {
        let noise = returns(1, 78, Frictions::default(), rng);
        EnvelopeFit::fit(
            &truth.iter().zip(noise).map(|(size, e)| size * (1.0 + 20.0 * e)).collect::<Vec<_>>(),
        )
        .unwrap()
    });
    assert_coverage("floor", fits.iter().map(|fit| fit.afternoon().floor().covers(0.6)));
    assert_coverage("height", fits.iter().map(|fit| fit.morning().height().covers(1.9)));
    assert_coverage("decay", fits.iter().map(|fit| fit.morning().decay().covers(0.1)));
    let straight: Vec<f64> = (0..20).map(|slot| 3.0 - 0.1 * f64::from(slot)).collect();
    assert!(EnvelopeFit::fit(&straight).unwrap().morning().at_bound());
}

#[test]
fn the_kernel_sees_through_dependent_noise() {
    const TICKS: usize = 117_000;
    let ratios = replicate(1, 8, |_, rng| {
        let [moves, shocks] = [(); 2].map(|()| returns(1, TICKS, Frictions::default(), rng));
        // AR(1) noise of 0.9, whose variance is 23 times a tick's.
        let mut noise = 0.0;
        let noisy = |(change, shock): (&f64, &f64)| {
            let before = noise;
            noise = 0.9 * noise + 2.1 * shock;
            change + noise - before
        };
        let seen: Vec<f64> = moves.iter().zip(&shocks).map(noisy).collect();
        Kernel.variance(&seen, 1).unwrap().value() / stats::dot(&moves, &moves)
    });
    assert_close(stats::mean(&ratios), 1.0, 0.12);
}

#[test]
fn the_u_shape_ratio_sets_the_calmer_end_against_midday() {
    let levels = [9.0, 7.0, 1.0, 3.0, 4.0, 8.0];
    assert_eq!(u_shape_ratio(&levels, 2), Ok(6.0 / 2.0));
    // No single slot is central, so midday is the mean of the third and the fourth.
    assert_eq!(u_shape_ratio(&levels, 1), Ok(8.0 / 2.0));
    assert_eq!(u_shape_ratio(&[1.0, 4.0, 2.0], 1), Ok(0.25));
    assert!(u_shape_ratio(&levels, 0).is_err() && u_shape_ratio(&levels, 3).is_err());
    for levels in [[1.0, 0.0, 1.0], [f64::NAN, 1.0, 1.0]] {
        assert!(u_shape_ratio(&levels, 1).is_err());
    }
}
