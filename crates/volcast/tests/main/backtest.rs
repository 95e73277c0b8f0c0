use rand::RngExt;
use volcast::{Backtest, Garch, GarchProcess, Har, History, Model, Rival};
use volnum::{Bootstrap, replicate, stats};

use crate::{Columns, every_model, market};

#[test]
fn no_forecast_moves_when_later_data_change() {
    const ORIGIN: usize = 330;
    let (before, other) = (market(400, 4), market(400, 5));
    let splice = |old: &[f64], new: &[f64]| [&old[..ORIGIN], &new[ORIGIN..]].concat();
    let changed = Columns::new(splice(&before.0, &other.0), splice(&before.1, &other.1));
    let original = Columns::new(before.0, before.1);
    for expanding in [false, true] {
        let [a, b] = [&original, &changed].map(|columns| {
            let mut models = every_model();
            models.push(Box::new(Rival::new("rival", &columns.0[1]).unwrap()));
            let models: Vec<&dyn Model> = models.iter().map(|model| &**model).collect();
            let backtest = Backtest::default().horizons(&[1, 5]).window(300).refit_every(30);
            backtest.expanding(expanding).resamples(20).run(columns.history(), &models).unwrap()
        });
        // Forecast `i` has seen 300 + i days, so the last that has seen no change is number 30.
        let last = ORIGIN - 300;
        for (a, b) in a.models().iter().zip(b.models()) {
            for (a_score, b_score) in a.scores().iter().zip(b.scores()) {
                assert_eq!(
                    a_score.forecasts()[..=last],
                    b_score.forecasts()[..=last],
                    "{}",
                    a.name()
                );
                assert_ne!(
                    a_score.forecasts()[last + 1],
                    b_score.forecasts()[last + 1],
                    "{}",
                    a.name()
                );
            }
            assert_eq!(
                a.risk().unwrap().forecasts()[..=last],
                b.risk().unwrap().forecasts()[..=last]
            );
        }
    }
}

#[test]
fn a_rival_that_knows_tomorrow_has_no_loss_in_any_unit() {
    let (_, variances) = market(400, 6);
    let tomorrow: Vec<f64> = variances[1..].iter().map(|v| 50.0 * v).collect();
    let oracle = Rival::new("oracle", &tomorrow).unwrap();
    let history = History::from_variances(&variances).unwrap();
    let record = Backtest::default().run(history, &[&oracle, &Har::log()]).unwrap();
    let [oracle, har] = [0, 1].map(|model| &record.models()[model].scores()[0]);
    assert!(oracle.qlike().abs() < 1e-12 && (oracle.rescaling() - 0.02).abs() < 1e-12);
    assert_eq!((oracle.mcs_p_value(), har.mcs_p_value()), (1.0, 0.0));
    assert_eq!(record.outcomes()[0], variances[200..]);
}

#[test]
fn the_true_model_keeps_its_promise_of_risk() {
    let truth = GarchProcess::new(0.02, 0.08, 0.9).student(6.0);
    let mut returns = truth.simulate(9000, &mut volnum::stream(8, 0)).unwrap();
    returns[5000] = 0.0;
    let backtest =
        Backtest::default().window(1000).refit_every(500).probability(0.05).resamples(20);
    let record =
        backtest.run(History::from_returns(&returns).unwrap(), &[&Garch::default()]).unwrap();
    let risk = record.models()[0].risk().unwrap();
    // 400 breaches are expected, with a deviation of 19.5.
    assert!((341..=459).contains(&risk.breaches()), "{}", risk.breaches());
    assert!(risk.christoffersen_p_value() > 0.01 && risk.shortfall_ratio().unwrap().covers(1.0));
    assert!(record.models()[0].scores()[0].qlike().is_finite());
}

#[test]
fn equally_good_models_are_told_apart_as_often_as_promised() {
    let verdicts = replicate(9, 400, |index, stream| {
        let [a, b, c] = [(); 3].map(|()| {
            let noise: Vec<f64> = (0..504).map(|_| stream.random()).collect();
            noise.windows(5).map(stats::mean).collect::<Vec<f64>>()
        });
        let bootstrap = Bootstrap::default().resamples(100).block(20).seed(index as u64);
        let set = volcast::model_confidence_set(&[&a, &b, &c], &bootstrap).unwrap();
        [
            volcast::diebold_mariano(&a, &b, 5).unwrap().p_value() < 0.05,
            set.iter().any(|p| *p < 0.1),
        ]
    });
    let [pairwise, set] =
        [0, 1].map(|test| verdicts.iter().filter(|verdict| verdict[test]).count());
    assert!(
        (8..=36).contains(&pairwise) && (25..=75).contains(&set),
        "{pairwise} and {set} of 400"
    );
}

#[test]
fn absurd_settings_are_refused() {
    let (returns, _) = market(400, 7);
    let default = Backtest::default;
    for backtest in [
        default().horizons(&[]),
        default().horizons(&[0, 5]),
        default().horizons(&[usize::MAX]),
        default().horizons(&[150]),
        default().window(5),
        default().window(usize::MAX),
        default().refit_every(0),
        default().probability(f64::NAN),
        default().resamples(usize::MAX),
    ] {
        assert!(
            backtest.run(History::from_returns(&returns).unwrap(), &[&Garch::default()]).is_err()
        );
    }
}
