//! Saved models, and the paths that are drawn from them.

use volcast::{Blend, Fitted, Garch, GarchProcess, History, InSample, Risk, SavedModel};
use volcore::DailyMeasures;
use volnum::{Estimate, stats};

use crate::{Columns, every_model, market};

fn measures([returns, variances, quarticities]: [&[f64]; 3]) -> DailyMeasures {
    let columns = [returns, &[], variances, quarticities].map(<[f64]>::to_vec);
    DailyMeasures::from_columns(Vec::new(), columns, Vec::new())
}

fn days_of(history: History<'_>) -> DailyMeasures {
    let series = [history.returns(), history.variances(), history.quarticities()];
    measures(series.map(Option::unwrap_or_default))
}

fn reloaded(fit: &dyn Fitted, horizon: usize, days: &DailyMeasures) -> SavedModel {
    let text = SavedModel::new("model", fit, horizon, days, &[]).unwrap().to_json();
    SavedModel::from_json(&text).unwrap()
}

#[track_caller]
fn assert_same(name: &str, found: &[f64], expected: &[f64]) {
    let close = found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 1e-10);
    assert!(close && found.len() == expected.len(), "{name}: {found:?} for {expected:?}");
}

#[test]
fn saving_and_updating_for_250_days_gives_the_forecasts_of_one_run() {
    let (returns, variances) = market(3250, 0);
    let columns = Columns::new(returns, variances);
    let of_returns = History::from_returns(&columns.0[0]).unwrap();
    let cases = every_model().into_iter().map(|model| (model, columns.history()));
    for (model, all) in cases.chain([(Box::new(Blend::default()) as _, of_returns)]) {
        let (name, fit) = (model.name(), model.fit(all.slice(0..3000), 5).unwrap());
        let mut saved = reloaded(&*fit, 5, &days_of(all.slice(0..3000)));
        for day in 3000..3250 {
            let (old, new) = (saved.days(), days_of(all.slice(day..day + 1)));
            let joined = std::array::from_fn(|i| [old.columns()[i], new.columns()[i]].concat());
            let days = DailyMeasures::from_columns(Vec::new(), joined, Vec::new());
            saved = match day % 50 {
                0 => reloaded(&saved, 5, &days),
                _ => SavedModel::new("model", &saved, 5, &days, &[]).unwrap(),
            };
            let expected = fit.forecast(all.slice(0..day + 1), 5).unwrap();
            assert_same(&name, &saved.forecast(saved.history(), 5).unwrap(), &expected);
        }
        assert!(saved.days().len() < 3000, "{name} keeps {} days", saved.days().len());
        let risk = |fit, history| Risk::forecast(fit, history, 5, 0.01).unwrap().value_at_risk();
        assert_same(&name, &[risk(&saved, saved.history())], &[risk(&*fit, all)]);
        assert_eq!(format!("{:?}", saved.summary()), format!("{:?}", fit.summary()));
    }
}

#[test]
fn each_day_in_sample_is_the_forecast_from_the_day_before() {
    let (returns, variances) = market(900, 1);
    let columns = Columns::new(returns, variances);
    for model in every_model() {
        let fit = model.fit(columns.history(), 1).unwrap();
        let past = InSample::of(&*fit, columns.history()).unwrap();
        for day in [600, 749, 899] {
            let expected = fit.forecast(columns.history().slice(0..day), 1).unwrap()[0];
            let found = past.variances()[day - past.first_day()];
            assert!((found / expected - 1.0).abs() < 1e-7, "{}: {day}", model.name());
        }
    }
}

#[test]
fn a_changed_or_later_file_is_refused_and_a_reformatted_one_is_not() {
    let returns = market(300, 2).0;
    let fit = Garch::default().fit_returns(&returns).unwrap();
    let text = reloaded(&fit, 1, &measures([&returns, &[], &[]])).to_json();
    let refusal = |text: &str| SavedModel::from_json(text).unwrap_err().to_string();
    assert!(refusal(&text.replace("\"alpha\":0.", "\"alpha\":0.1")).contains("edited"));
    assert!(refusal(&text.replace("_version\": 1", "_version\": 2")).contains("version is 2"));
    assert!(refusal(&text[..text.len() / 2]).contains("EOF"));
    assert!(refusal("[]").contains("volkit-model"));
    let value: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(SavedModel::from_json(&format!("{value:#}")).unwrap().to_json(), text);
}

#[test]
fn garch_paths_follow_the_recursion_and_average_to_its_closed_form() {
    let truth = GarchProcess::new(0.02, 0.08, 0.9);
    let mut returns = truth.simulate(2000, &mut volcast::stream(3, 0)).unwrap();
    returns.push(-6.0);
    let fit = Garch::default().fit_returns(&returns).unwrap();
    let paths = reloaded(&fit, 1, &measures([&returns, &[], &[]])).simulate(30, 4000, 1).unwrap();
    let longer = [&returns, paths[0].returns()].concat();
    let roots = fit.process().variances(&longer).unwrap().into_iter().map(f64::sqrt);
    assert_same("garch", paths[0].volatilities(), &Vec::from_iter(roots.skip(2001)));
    let last: Vec<f64> = paths.iter().map(|path| path.volatilities()[29].powi(2)).collect();
    let (found, expected) =
        (Estimate::of_mean(&last), fit.process().forecast(&returns, 30).unwrap());
    assert!((found.value() - expected[29]).abs() < 3.0 * found.std_error(), "{found}");
}

#[test]
fn every_models_paths_agree_with_its_forecast_and_repeat_by_seed() {
    let (returns, variances) = market(2500, 3);
    let columns = Columns::new(returns, variances);
    for model in every_model() {
        let fit = model.fit(columns.history(), 10).unwrap();
        let saved = reloaded(&*fit, 10, &days_of(columns.history()));
        let paths = saved.simulate(10, 2000, 7).unwrap();
        let squares: Vec<f64> =
            paths.iter().map(|p| stats::dot(p.returns(), p.returns())).collect();
        let expected: f64 = fit.forecast(columns.history(), 10).unwrap().iter().sum();
        // Iterating one day's regression is not the same as a regression for each day ahead.
        let ratio = stats::mean(&squares) / expected;
        assert!((0.8..1.25).contains(&ratio), "{}: {ratio}", model.name());
        assert_eq!(saved.simulate(4, 2, 7).unwrap()[1].returns(), &paths[1].returns()[..4]);
    }
}
