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
