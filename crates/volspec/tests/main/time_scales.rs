//! Short runs; `cargo xtask validate` measures the same things on more simulations.

use ndarray::{Array2, s};
use volnum::{Estimate, replicate, stats};
use volsim::{Envelope, ExpOu, Grid, Model};
use volspec::{Evidence, Recipe, TimeScales, Whittle};

fn paper() -> ExpOu {
    ExpOu::default().fast(1.0, 0.26).envelope(Envelope::sp500_1994())
}

fn on_panels<T: Send>(
    model: &ExpOu,
    days: usize,
    runs: usize,
    task: impl Fn(Array2<f64>) -> T + Sync,
) -> Vec<T> {
    replicate(7, runs, |_, stream| {
        let path = model.simulate(Grid::days(days, 72), stream).unwrap();
        task(Array2::from_shape_vec((days, 72), path.log_returns().to_vec()).unwrap())
    })
}

fn whittle(panel: Array2<f64>) -> TimeScales {
    Whittle::default().fit(panel.view()).unwrap()
}

/// Of 100 runs, 95 should cover, with a deviation of 2.2; three are allowed.
fn assert_covers(estimates: impl Iterator<Item = Estimate>, truth: f64) {
    let estimates: Vec<Estimate> = estimates.collect();
    let hits = estimates.iter().filter(|e| e.covers(truth)).count();
    assert!(hits >= 88, "{hits} of {} cover {truth}", estimates.len());
    let spread = stats::std_dev(&estimates.iter().map(Estimate::value).collect::<Vec<_>>());
    let stated = stats::median(&estimates.iter().map(Estimate::std_error).collect::<Vec<_>>());
    assert!(stated < 1.5 * spread, "an error of {stated} for a spread of {spread}");
}

#[test]
fn one_factor_and_rho_are_recovered() {
    let fits = on_panels(&paper().rho(-0.5), 251, 100, whittle);
    assert!(fits.iter().all(|fit| fit.converged() && !fit.fast().at_bound()));
    assert!(fits.iter().filter(|fit| fit.slow().is_some()).count() <= 3);
    assert_covers(fits.iter().map(|fit| fit.fast().days()), 1.0);
    assert_covers(fits.iter().map(|fit| fit.fast().nu()), 0.26);
    assert_covers(fits.iter().map(|fit| fit.rho().unwrap()), -0.5);
}

#[test]
fn halts_half_days_and_missing_bars_are_counted_and_do_no_harm() {
    let fits = on_panels(&paper(), 250, 100, |mut panel| {
        panel.slice_mut(s![..;10, 36..]).fill(f64::NAN);
        panel.slice_mut(s![3..;10, 12..24]).fill(0.0);
        panel.slice_mut(s![5..;10, ..;7]).fill(f64::NAN);
        whittle(panel)
    });
    assert!(fits.iter().all(|fit| (fit.missing_blocks(), fit.flat_blocks()) == (150, 50)));
    assert_covers(fits.iter().map(|fit| fit.fast().days()), 1.0);
    assert_covers(fits.iter().map(|fit| fit.fast().nu()), 0.26);
}

#[test]
fn a_slow_factor_is_found_and_leaves_the_fast_one_alone() {
    let fits = on_panels(&paper().fast(1.5, 0.26).slow(60.0, 0.3), 1000, 30, whittle);
    assert!(fits.iter().all(|fit| fit.evidence() == Evidence::TwoFactors));
    let fast: Vec<f64> = fits.iter().map(|fit| fit.fast().days().value()).collect();
    assert!((stats::median(&fast) / 1.5 - 1.0).abs() < 0.1, "{fast:?}");
    assert!(fits.iter().filter(|fit| fit.slow().unwrap().days().covers(60.0)).count() >= 25);
}

#[test]
fn constant_volatility_shows_no_clustering() {
    let found = on_panels(&paper().fast(1.0, 0.0), 100, 40, |panel| whittle(panel).evidence());
    assert!(found.iter().filter(|evidence| **evidence == Evidence::NoClustering).count() >= 38);
}

#[test]
fn the_unit_of_returns_does_not_matter() {
    let pairs = on_panels(&paper(), 100, 1, |panel| [whittle(&panel * 100.0), whittle(panel)]);
    let [per_cent, fraction] = pairs[0].each_ref().map(|fit| fit.fast().days().value());
    assert!((per_cent / fraction - 1.0).abs() < 1e-6);
}

#[test]
fn the_variogram_recipe_has_its_known_bias_and_an_honest_spread() {
    let fits = on_panels(&paper(), 251, 100, |panel| {
        Recipe::new(72).fit_variogram(panel.as_slice().unwrap()).unwrap().factor()
    });
    // An independent prototype of the same recipe read 1.26 for a true 1, with deviation 0.27.
    let mean = stats::mean(&fits.iter().map(|fit| fit.days().value()).collect::<Vec<_>>());
    assert!((mean - 1.26).abs() < 0.1, "{mean}");
    assert_covers(fits.iter().map(|fit| fit.days()), mean);
}

#[test]
fn the_lorentzian_recovers_the_factor() {
    let fits = on_panels(&paper(), 251, 100, |panel| {
        Recipe::new(72).fit_spectrum(panel.as_slice().unwrap()).unwrap().factor()
    });
    assert_covers(fits.iter().map(|fit| fit.days()), 1.0);
    assert_covers(fits.iter().map(|fit| fit.nu()), 0.26);
}

#[test]
fn the_fitted_curves_have_the_fitted_scale_and_size() {
    let fits = on_panels(&paper(), 251, 1, |panel| {
        let (recipe, values) = (Recipe::new(72), panel.as_slice().unwrap());
        (recipe.fit_variogram(values).unwrap(), recipe.fit_spectrum(values).unwrap())
    });
    let (variogram, lorentzian) = &fits[0];
    let parameters = |fit: volspec::FactorFit| (fit.days().value(), fit.nu().value().powi(2));

    let (days, variance) = parameters(variogram.factor());
    let rise = variogram.at(days) - variogram.at(0.0);
    assert!((rise / (2.0 * variance) - 1.0 + (-1.0_f64).exp()).abs() < 1e-12);
    assert!((variogram.at(0.0) - stats::mean(&variogram.values()[1..=72])).abs() < 1e-12);

    // A Lorentzian is at half its height at the frequency 1/(2π days).
    let (days, variance) = parameters(lorentzian.factor());
    let height =
        |frequency| (lorentzian.at(frequency) - lorentzian.at(1e12)) / (4.0 * variance * days);
    assert!((height(0.0) - 1.0).abs() < 1e-12);
    assert!((height(1.0 / (std::f64::consts::TAU * days)) - 0.5).abs() < 1e-12);
    assert!(lorentzian.converged() && lorentzian.zero_returns() + variogram.zero_returns() == 0);
}
