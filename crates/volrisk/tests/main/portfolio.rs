//! A portfolio's risk, against the normal law's.

use ndarray::{Array2, array};
use volrisk::{Fitted, Portfolio, PortfolioRisk, Sample, Side};

use crate::{MODELS, normals, panel, ragged};

fn weighted(weights: &[(&str, f64)]) -> Result<Portfolio, volrisk::Error> {
    Portfolio::new(weights.iter().map(|(symbol, weight)| (symbol.to_string(), *weight)).collect())
}

/// Volatilities of 0.1% and 0.2%, with a correlation of 0.6.
fn normal_pair() -> Array2<f64> {
    normals((4000, 2), 20).dot(&array![[0.001, 0.0012], [0.0, 0.0016]])
}

fn risk_of(weights: [f64; 2], returns: &Array2<f64>) -> PortfolioRisk {
    let mut fitted = Fitted::new(Box::new(Sample::default()), panel(returns)).unwrap();
    weighted(&[("0", weights[0]), ("1", weights[1])]).unwrap().risk(&mut fitted, 4).unwrap()
}

#[test]
fn normal_returns_have_the_normal_laws_losses() {
    for [x, y] in [[0.5, 0.5], [2.0, -1.0]] {
        let (risk, variance) = (risk_of([x, y], &normal_pair()), x * x + 2.4 * x * y + 4.0 * y * y);
        let truth = 0.001 * f64::sqrt(variance);
        assert!((risk.volatility() / truth - 1.0).abs() < 0.04);
        let first = risk.contributions()[0].volatility() / risk.volatility();
        assert!((first - x * (x + 1.2 * y) / variance).abs() < 0.04);
        for days in [1, 4] {
            let losses = risk.losses(days, Side::Long, 0.05).unwrap();
            let unit = truth * (days as f64).sqrt() / risk.gross_exposure();
            assert!((losses.value_at_risk() / unit / 1.645 - 1.0).abs() < 0.1);
            assert!((losses.expected_shortfall() / unit / 2.063 - 1.0).abs() < 0.1);
        }
    }
}

#[test]
fn contributions_add_up_and_the_model_stays_where_it_was() {
    for model in MODELS {
        let mut fitted = Fitted::new(model(), panel(&ragged(400))).unwrap();
        let before = fitted.forecast(3).unwrap();
        let risk = Portfolio::equal().risk(&mut fitted, 3).unwrap();
        let sum: f64 = risk.contributions().iter().map(|part| part.volatility()).sum();
        assert!((sum / risk.volatility() - 1.0).abs() < 1e-12);
        assert!((before.matrix().sum().sqrt() / 5.0 / sum - 1.0).abs() < 1e-12);
        assert!(crate::distance(fitted.forecast(3).unwrap().matrix(), before.matrix()) < 1e-12);
    }
}

#[test]
fn the_worst_day_is_that_of_these_weights() {
    let mut returns = normals((300, 3), 21) * 0.001;
    (returns[(100, 0)], returns[(100, 1)]) = (0.5_f64.ln(), f64::NAN);
    returns[(200, 1)] = 3_f64.ln();
    let [long, short] = [0.4, -0.4].map(|other| risk_of([0.6, other], &returns).worst_days(1));
    assert_eq!((long[0].worst_asset(), short[0].worst_asset()), ("0", "1"));
    assert!((long[0].loss() - 0.3).abs() < 1e-12 && (long[0].covered() - 0.6).abs() < 1e-12);
    assert!((short[0].loss() - 0.8).abs() < 0.01);
}

#[test]
fn weights_that_cannot_be_held_are_refused() {
    let refusal = |weights: &[(&str, f64)]| {
        let mut fitted = Fitted::new(Box::new(Sample::default()), panel(&ragged(200))).unwrap();
        weighted(weights).and_then(|held| held.risk(&mut fitted, 1)).unwrap_err().to_string()
    };
    assert!(refusal(&[("X", 1.0)]).contains("no asset has that symbol"));
    assert!(refusal(&[("2", 1.0)]).contains("2 has a weight but no forecast"));
    assert!(refusal(&[("0", 0.5), ("0", 0.5)]).contains("twice"));
    assert!(refusal(&[("0", f64::NAN)]).contains("finite"));
    assert!(refusal(&[("0", 0.0)]).contains("zero"));
}
