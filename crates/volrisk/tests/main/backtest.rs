//! The backtest's scores, and that it looks only back.

use ndarray::{Array2, s};
use volnum::stats;
use volrisk::{Backtest, BacktestRecord, Ewma, ModelRecord};

use crate::{MODELS, forecast, market, panel, ragged};

fn run(returns: &Array2<f64>, window: usize) -> BacktestRecord {
    Backtest::default()
        .window(window)
        .run(MODELS.map(|model| model()).into(), &panel(returns))
        .unwrap()
}

#[test]
fn a_days_scores_are_those_of_the_forecast_from_the_days_before() {
    let returns = market(150, 2, 0);
    let matrix = forecast(Box::new(Ewma::default()), &returns.slice(s![..149, ..]).to_owned(), 1);
    let ([a, b, c], [x, y]) =
        ([(0, 0), (0, 1), (1, 1)].map(|entry| matrix[entry]), [0, 1].map(|i| returns[(149, i)]));
    let determinant = a * c - b * b;
    let log_loss =
        (determinant.ln() + (c * x * x - 2.0 * b * x * y + a * y * y) / determinant) / 4.0;
    let least_variance = ((c - b) * x + (a - b) * y) / (a + c - 2.0 * b);

    let record = run(&returns, 100);
    let ewma = &record.models()[2];
    assert_eq!(record.dates().len(), 50);
    assert!((ewma.log_losses()[49] - log_loss).abs() < 1e-12);
    assert!((ewma.least_variance_returns()[49] - least_variance).abs() < 1e-12);
}

#[test]
fn no_forecast_sees_its_own_day_or_a_later_one() {
    // Days 200 and 450 are those of a fit. The portfolio of least variance has weights that add up to 1,
    // so it gains exactly what is added to every return, unless the forecast has moved.
    let returns = ragged(520);
    let plain = run(&returns, 200);
    for day in [200, 301, 450] {
        let mut changed = returns.clone();
        changed.slice_mut(s![day.., ..]).mapv_inplace(|value| value + 0.05);
        let (record, place) = (run(&changed, 200), day - 200);
        for (before, after) in plain.models().iter().zip(record.models()) {
            assert_eq!(before.log_losses()[..place], after.log_losses()[..place]);
            let gain =
                after.least_variance_returns()[place] - before.least_variance_returns()[place];
            assert!((gain - 0.05).abs() < 1e-12, "{} on day {day}", before.name());
        }
    }
}

#[test]
fn a_unit_adds_its_logarithm_to_the_loss() {
    let returns = ragged(400);
    let [fractions, percents] = [1.0, 100.0].map(|unit| run(&(&returns * unit), 200));
    for (one, other) in fractions.models().iter().zip(percents.models()) {
        let added = stats::mean(other.log_losses()) - stats::mean(one.log_losses());
        assert!((added - 100_f64.ln()).abs() < 1e-6, "{}", one.name());
    }
}

#[test]
fn the_true_model_wins_and_its_value_at_risk_holds() {
    let record = run(&market(3000, 5, 1), 1000);
    let compared = record.compare(ModelRecord::log_losses, 0).unwrap();
    let [multiscale, dcc, ewma, sample] = [0, 1, 2, 3].map(|model| &compared[model]);
    assert_eq!(dcc.mcs_p_value(), 1.0);
    assert!(ewma.mcs_p_value() < 0.01 && sample.against_best().p_value() < 0.01);
    let [close, far] = [multiscale, ewma].map(|model| model.against_best().difference().value());
    assert!(close < 0.5 * far);
    assert!(record.models()[1].risk().unwrap().kupiec_p_value() > 0.05);
}
