//! Regressors.

use volcast::{
    Backtest, Blend, Fitted, Garch, GarchProcess, Har, History, Informed, Model, Regressor,
    SavedModel,
};
use volcore::DailyMeasures;
use volsim::FractionalNoise;

use crate::market;

fn normals(days: usize, index: u64) -> Vec<f64> {
    FractionalNoise::new(0.5, days).unwrap().simulate(&mut volcast::stream(9, index))
}

#[track_caller]
fn assert_recovers(fit: &dyn Fitted, name: &str, truth: f64, largest_error: f64) {
    let found = fit.summary().parameter(name).unwrap();
    assert!((found.value() - truth).abs() < 3.0 * found.std_error(), "{name}: {found}");
    assert!(found.std_error() < largest_error, "{name}: {found}");
}

#[test]
fn a_leading_market_and_a_calendar_are_recovered() {
    // A day's log variance holds 0.6 of the other market's on the day before, and 1 for an event.
    let (other, noise) = (normals(3000, 0), normals(3000, 1));
    let events: Vec<bool> = (0..3010).map(|day| day % 31 == 26).collect();
    let log = |t: usize| 0.6 * other[t.max(1) - 1] + f64::from(events[t]) + 0.4 * noise[t];
    let variances: Vec<f64> = (0..3000).map(|t| log(t).exp()).collect();
    let regressors = [
        Regressor::variances("other", other.iter().map(|x| x.exp()).collect()).unwrap(),
        Regressor::events("meeting", &events),
    ];
    let history =
        History::from_variances(&variances).unwrap().with_regressors(&regressors).unwrap();
    let fit = Informed::new(Box::new(Har::log())).fit(history, 5).unwrap();
    assert_recovers(&*fit, "other.day", 0.6, 0.02);
    assert_recovers(&*fit, "meeting.event", 1.0, 0.06);
    // The day 3002 is the third ahead.
    let path = fit.forecast(history, 5).unwrap();
    assert!((0.7..1.3).contains(&(path[2] / path[3]).ln()), "{path:?}");
}

#[test]
fn an_index_that_knows_the_variance_takes_all_the_weight_from_a_model_of_returns() {
    let (truth, shocks) = (market(4001, 0).1, normals(4000, 2));
    let returns: Vec<f64> = shocks.iter().zip(&truth).map(|(z, v)| z * v.sqrt()).collect();
    let index =
        [Regressor::implied("index", truth[1..].iter().map(|v| 1e4 * v).collect()).unwrap()];
    let history = History::from_returns(&returns).unwrap().with_regressors(&index).unwrap();
    let fit = Informed::new(Box::new(Garch::default())).fit(history, 1).unwrap();
    assert_recovers(&*fit, "index.day", 1.0, 0.15);
    assert!((fit.forecast(history, 1).unwrap()[0] / truth[4000] - 1.0).abs() < 0.2);
}

#[test]
fn no_forecast_moves_when_a_regressor_changes_after_its_origin() {
    let ((returns, variances), other) = (market(500, 1), market(500, 2).1);
    let forecasts = |other: &[f64]| {
        let regressors = [
            Regressor::implied("index", other.iter().map(|v| v.sqrt()).collect()).unwrap(),
            Regressor::variances("other", other.iter().map(|v| v + 1e-4).collect()).unwrap(),
        ];
        let history = History::from_variances(&variances).unwrap().with_returns(&returns).unwrap();
        let backtest = Backtest::default().horizons(&[5]).window(300).refit_every(50);
        let model = Informed::new(Box::new(Blend::default()));
        let record =
            backtest.run(history.with_regressors(&regressors).unwrap(), &[&model]).unwrap();
        record.models()[0].scores()[0].forecasts().to_vec()
    };
    let mut changed = other.clone();
    changed[400..].iter_mut().for_each(|variance| *variance *= 9.0);
    let (before, after) = (forecasts(&other), forecasts(&changed));
    // The forecast at the place 100 is that of the day 400, from the close of the day before.
    assert_eq!(before[..=100], after[..=100]);
    assert_ne!(before[101], after[101]);
}

#[test]
fn a_saved_model_keeps_its_regressors_and_its_paths_start_from_their_forecast() {
    let returns =
        GarchProcess::new(0.02, 0.08, 0.85).simulate(3000, &mut volcast::stream(4, 0)).unwrap();
    let events: Vec<bool> = (0..3005).map(|day| day % 20 == 1).collect();
    let wider = |(r, event): (&f64, &bool)| if *event { 2.0 * r } else { *r };
    let columns = [returns.iter().zip(&events).map(wider).collect(), vec![], vec![], vec![]];
    let days = DailyMeasures::from_columns(Vec::new(), columns, Vec::new());
    let calendar = [Regressor::events("report", &events)];
    let history = History::from_measures(&days).unwrap().with_regressors(&calendar).unwrap();
    let fit = Informed::new(Box::new(Garch::default())).fit(history, 5).unwrap();
    let text = SavedModel::new("garch", &*fit, 5, &days, &calendar).unwrap().to_json();
    let saved = SavedModel::from_json(&text).unwrap();
    let path = saved.forecast(saved.history(), 5).unwrap();
    assert_eq!(path, fit.forecast(history, 5).unwrap());
    assert!((3.0..5.0).contains(&(path[1] / path[0])), "{path:?}");
    let drawn = saved.simulate(2, 1, 0).unwrap();
    assert!((drawn[0].volatilities()[0].powi(2) / path[0] - 1.0).abs() < 1e-12);
    assert!(drawn[0].volatilities()[1] > 1.5 * drawn[0].volatilities()[0]);
    assert!(fit.forecast(History::from_measures(&days).unwrap(), 5).is_err());
}
