use rand::RngExt;
use volcast::{Blend, Error, Har, History, Model, Multiscale, Risk};

use crate::{Columns, every_model, market};

#[test]
fn har_recovers_its_own_coefficients() {
    let mut stream = volnum::stream(3, 0);
    let mut variances = vec![1.0; 22];
    for _ in 0..20_000 {
        let mean = |span: usize| volnum::stats::mean(&variances[variances.len() - span..]);
        let expected = 0.1 + 0.4 * mean(1) + 0.3 * mean(5) + 0.2 * mean(22);
        variances.push(expected * stream.random_range(0.5..1.5));
    }
    let summary =
        Har::default().fit(History::from_variances(&variances).unwrap(), 1).unwrap().summary();
    for ((name, found), truth) in summary.parameters().iter().zip([0.1, 0.4, 0.3, 0.2]) {
        assert!(
            (found.value() - truth).abs() < 3.0 * found.std_error().min(0.02),
            "{name}: {found}"
        );
    }
}

#[test]
fn the_filter_finds_both_scales_and_a_fall_raises_its_forecast() {
    let (mut returns, variances) = market(5000, 0);
    let measure = History::from_variances(&variances).unwrap();
    let fit = Multiscale::default().fit(measure.with_returns(&returns).unwrap(), 1).unwrap();
    let summary = fit.summary();
    let found = |name: &str| summary.parameter(name).unwrap();
    assert!(summary.converged(), "{summary:?}");
    assert!((2.5..6.0).contains(&found("fast_days").value()), "{summary:?}");
    assert!(found("slow_days").covers(80.0) && found("fast_rho").high() < -0.2, "{summary:?}");
    let [after_fall, after_rise] = [-0.02, 0.02].map(|last| {
        returns[4999] = last;
        fit.forecast(measure.with_returns(&returns).unwrap(), 1).unwrap()[0]
    });
    assert!(after_fall > 1.1 * after_rise);
}

#[test]
fn every_model_is_blind_to_the_unit() {
    let (returns, variances) = market(600, 1);
    let times = |values: &[f64], factor: f64| values.iter().map(|x| x * factor).collect();
    let per_cent = Columns::new(times(&returns, 1e2), times(&variances, 1e4));
    let fractions = Columns::new(returns, variances);
    for model in every_model() {
        let [a, b] = [&per_cent, &fractions].map(|columns| {
            model.fit(columns.history(), 5).unwrap().forecast(columns.history(), 5).unwrap()[4]
        });
        assert!((a / b / 1e4 - 1.0).abs() < 1e-4, "{}: {a} and {b}", model.name());
    }
}

#[test]
fn value_at_risk_covers_the_night_that_the_measure_misses() {
    let (returns, variances) = market(1000, 2);
    let quarter: Vec<f64> = variances.iter().map(|v| v / 4.0).collect();
    let [whole, part] = [&variances, &quarter].map(|measure| {
        let history = History::from_variances(measure).unwrap().with_returns(&returns).unwrap();
        let fit = Blend::default().fit(history, 1).unwrap();
        (
            Risk::forecast(&*fit, history, 1, 0.05).unwrap(),
            fit.forecast(history, 1).unwrap()[0].sqrt(),
        )
    });
    assert!((part.0.value_at_risk() / whole.0.value_at_risk() - 1.0).abs() < 1e-4);
    assert!((whole.0.value_at_risk() / whole.1 - 1.645).abs() < 0.2);
    assert!((whole.0.expected_shortfall() / whole.1 - 2.063).abs() < 0.3);
}

#[test]
fn unusable_histories_are_refused_by_cause() {
    let (returns, variances) = market(300, 3);
    let (good, flat) =
        (Columns::new(returns, variances), Columns::new(vec![0.01; 300], vec![1e-4; 300]));
    for model in every_model() {
        let error = |history, horizon| model.fit(history, horizon).err().unwrap();
        assert!(matches!(error(flat.history(), 1), Error::Constant { .. }), "{}", model.name());
        for days in [0, 10] {
            assert!(matches!(error(good.history().slice(0..days), 1), Error::TooShort { .. }));
        }
        for horizon in [0, usize::MAX] {
            assert!(matches!(error(good.history(), horizon), Error::InvalidSetting { .. }));
        }
        assert!(
            model.fit(good.history(), 1).unwrap().forecast(good.history().slice(0..0), 1).is_err()
        );
    }
    assert!(matches!(
        History::from_returns(&[0.0, f64::NAN]),
        Err(Error::InvalidValue { index: 1, .. })
    ));
    assert!(matches!(
        History::from_variances(&[1.0, 0.0]),
        Err(Error::InvalidValue { index: 1, .. })
    ));
    assert!(matches!(good.history().with_returns(&[0.0]), Err(Error::LengthMismatch { .. })));
    let returns_alone = History::from_returns(&good.0[0]).unwrap();
    assert!(matches!(Har::log().fit(returns_alone, 1), Err(Error::Missing { .. })));
}

#[test]
fn hars_errors_allow_for_unequal_variances() {
    let (_, variances) = market(500, 5);
    let means = |span: usize| -> Vec<f64> {
        (22..500).map(|day| volnum::stats::mean(&variances[day - span..day])).collect()
    };
    let columns = [&[1.0; 478][..], &means(1), &means(5), &means(22)];
    let newey_west = volnum::regress::least_squares_hac(&columns, &variances[22..], 5).unwrap();
    let fit = Har::default().fit(History::from_variances(&variances).unwrap(), 2).unwrap();
    let summary = fit.summary();
    assert_eq!(summary.parameters().len(), 4);
    for ((name, found), expected) in summary.parameters().iter().zip(newey_west.estimates()) {
        assert!((found.std_error() / expected.std_error() - 1.0).abs() < 1e-9, "{name}");
    }
}

#[test]
fn the_filter_recovers_its_own_level_sizes_and_noise() {
    let mut stream = volnum::stream(7, 0);
    let mut normal = || stream.sample::<f64, _>(rand_distr::StandardNormal);
    let mut factors = [0.0; 2];
    let mut day = || {
        for (factor, (days, nu)) in factors.iter_mut().zip([(4.0_f64, 0.3), (80.0, 0.25)]) {
            let kept = (-1.0 / days).exp();
            *factor = kept * *factor + nu * (1.0 - kept * kept).sqrt() * normal();
        }
        (2.0 * (-4.5 + factors[0] + factors[1] + 0.2 * normal())).exp()
    };
    let variances: Vec<f64> = (0..20_000).map(|_| day()).collect();
    let fit = Multiscale::default().fit(History::from_variances(&variances).unwrap(), 1).unwrap();
    for (name, truth) in [("level", -4.5), ("fast_nu", 0.3), ("slow_nu", 0.25), ("noise", 0.2)] {
        let found = fit.summary().parameter(name).unwrap();
        assert!(
            (found.value() - truth).abs() < 3.0 * found.std_error().min(0.03),
            "{name}: {found}"
        );
    }
}

#[test]
fn one_wild_day_does_not_send_egarch_out_of_range() {
    let mut returns = [0.01, -0.01].repeat(200);
    returns[100] = 20.0;
    let process = volcast::GarchProcess::new(0.1 * 1e-4_f64.ln(), 0.2, 0.9).egarch(0.0);
    let variances = process.variances(&returns).unwrap();
    // The logarithm stops 30 above that of the mean square, and then comes back.
    let mean_square = volnum::stats::dot(&returns, &returns) / 400.0;
    assert!(((variances[101] / mean_square).ln() - 30.0).abs() < 1e-9);
    assert!((1e-4..2e-4).contains(&variances[399]), "{}", variances[399]);
}

#[test]
fn no_fall_makes_the_default_explode() {
    let (mut returns, mut variances) = market(1000, 3);
    let usual = volnum::stats::mean(&variances).sqrt();
    for fall in [10.0, 100.0, 1000.0] {
        // The measure misses most of a fall that happens overnight.
        (returns[999], variances[999]) = (-fall * usual, 9.0 * usual * usual);
        let closes = History::from_returns(&returns).unwrap();
        let both = History::from_variances(&variances).unwrap().with_returns(&returns).unwrap();
        let cases: [(&dyn Model, _); 3] =
            [(&Blend::default(), closes), (&Blend::default(), both), (&Har::scaled(), both)];
        for (model, history) in cases {
            let fit = model.fit(history.slice(0..999), 1).unwrap();
            let ratio = fit.forecast(history, 1).unwrap()[0] / history.largest_variance();
            assert!(ratio <= 2.0, "{} after a fall of {fall}: {ratio}", model.name());
        }
    }
}
