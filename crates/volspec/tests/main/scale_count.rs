//! Short runs; `cargo xtask validate scale-count` measures the same things on more simulations.

use ndarray::Array2;
use volcore::jiff::civil::date;
use volnum::{Stream, replicate};
use volsim::{ExpOu, Grid, Model, Rough};
use volspec::{Structure, TimeScales, Whittle};

const PER_DAY: usize = 78;

/// Days by slots of `model`, with a further factor of these days and ν.
fn panel(model: &impl Model, [scale, nu]: [f64; 2], days: usize, rng: &mut Stream) -> Array2<f64> {
    let grid = Grid::days(days, PER_DAY);
    let path = model.simulate(grid, rng).unwrap();
    let factor = ExpOu::default().fast(scale, nu).simulate(grid, rng).unwrap();
    let returns = path.log_returns().iter().zip(factor.volatility()).map(|(a, b)| a * b);
    Array2::from_shape_vec((days, PER_DAY), returns.collect()).unwrap()
}

fn fits<T: Send>(
    model: &impl Model,
    extra: [f64; 2],
    days: usize,
    task: impl Fn(TimeScales) -> T + Sync,
) -> Vec<T> {
    replicate(3, 20, |_, rng| {
        task(Whittle::default().fit(panel(model, extra, days, rng).view()).unwrap())
    })
}

fn count<T>(runs: &[T], holds: impl Fn(&T) -> bool) -> usize {
    runs.iter().filter(|run| holds(run)).count()
}

#[test]
fn three_scales_are_recovered_from_eight_years() {
    let model = ExpOu::default().fast(0.15, 0.25).slow(40.0, 0.3);
    let found = fits(&model, [2.0, 0.25], 2016, |fit| {
        let models = fit.models();
        (models.supported_factors(), models.factors(3).unwrap())
    });
    assert!(count(&found, |run| run.0 == 3) >= 18);
    for (place, days) in [0.15, 2.0, 40.0].into_iter().enumerate() {
        // Of 20 runs 19 should cover, and under 16 do so once in 400 times.
        assert!(count(&found, |run| run.1[place].days().covers(days)) >= 16, "{days}");
        assert!(count(&found, |run| run.1[place].days().high() < 10.0 * days) >= 18, "{days}");
    }
}

#[test]
fn a_continuum_has_no_distinct_scale_until_one_is_added() {
    let ask = |nu| {
        fits(&Rough::default(), [1.5, nu], 1000, |fit| {
            (fit.models(), fit.distinct_scale(1.5, 0).unwrap())
        })
    };
    let alone = ask(0.0);
    assert!(count(&alone, |run| run.0.structure() == Structure::Distinct) <= 4);
    assert!(count(&alone, |run| run.0.hurst().covers(0.1)) >= 16);
    assert!(count(&alone, |run| run.1.p_value() <= 0.05) <= 4);
    assert!(count(&alone, |run| run.1.look_alikes() > 0.3) >= 16);
    let with = ask(0.26);
    assert!(count(&with, |run| run.1.p_value() <= 0.05) >= 18);
    assert!(count(&with, |run| run.1.variance().covers(0.26 * 0.26)) >= 16);
}

#[test]
fn a_weekly_pattern_changes_nothing_once_the_days_have_dates() {
    let plain = panel(&ExpOu::default(), [1.0, 0.0], 250, &mut volnum::stream(3, 0));
    let weekly = Array2::from_shape_fn(plain.dim(), |(day, slot)| {
        plain[[day, slot]] * [0.6, 1.0, 1.0, 1.2, 1.5][day % 5]
    });
    let dates = volcore::weekdays(date(2021, 1, 4), 250);
    let [before, after] =
        [&plain, &weekly].map(|panel| Whittle::default().fit_dated(panel.view(), &dates).unwrap());
    assert!((after.fast().days().value() / before.fast().days().value() - 1.0).abs() < 1e-6);
    assert!(after.misfit_p_value() > 0.01);
    assert!(Whittle::default().fit(weekly.view()).unwrap().misfit_p_value() < 0.01);
    assert!(Whittle::default().fit_dated(plain.view(), &dates[1..]).is_err());
    assert!([0.01, 13.0, f64::NAN].iter().all(|days| after.distinct_scale(*days, 0).is_err()));
}
