//! DCC-GARCH, against a known truth and against the `pymgarch` package.

use ndarray::Array2;
use serde_json::Value;
use volrisk::{Dcc, Estimate, Fitted};

use crate::{distance, market, panel};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/../../fixtures/reference/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn fit(returns: &Array2<f64>) -> (Fitted, [Estimate; 2]) {
    let fitted = Fitted::new(Box::new(Dcc::default()), panel(returns)).unwrap();
    let parameters = [0, 1].map(|place| fitted.summary().parameters()[place].1);
    (fitted, parameters)
}

#[test]
fn simulated_parameters_are_recovered() {
    // Forty assets take the composite likelihood.
    for assets in [3, 10, 40] {
        let fits = [0, 1, 2, 3].map(|run| fit(&market(2500, assets, run)).1);
        let [a, b] =
            [0, 1].map(|place| fits.iter().map(|fit| fit[place].value()).sum::<f64>() / 4.0);
        assert!((a - 0.04).abs() < 0.006 && (b - 0.93).abs() < 0.012, "{assets}: {a} {b}");
    }
}

#[test]
fn the_fit_and_its_forecasts_are_those_of_pymgarch() {
    let expected: Value = serde_json::from_str(&fixture("dcc-expected.json")).unwrap();
    let cells = fixture("dcc.csv");
    let cells =
        cells.lines().skip(1).flat_map(|row| row.split(',')).map(|cell| cell.parse().unwrap());
    let (fitted, parameters) = fit(&Array2::from_shape_vec((2000, 4), cells.collect()).unwrap());
    for (name, found) in ["a", "b"].into_iter().zip(parameters) {
        let [value, std_error] =
            [name, &format!("{name}_std_error")].map(|key| expected[key].as_f64().unwrap());
        assert!((found.value() - value).abs() < 0.05 * std_error, "{name}: {found:?}");
        assert!((found.std_error() / std_error - 1.0).abs() < 0.1, "{name}: {found:?}");
    }
    for (key, horizon) in [("next_day", 1), ("mean_of_10_days", 10)] {
        let matrix =
            Array2::from_shape_fn((4, 4), |(i, j)| expected[key][4 * i + j].as_f64().unwrap());
        let error = distance(fitted.forecast(horizon).unwrap().matrix(), &matrix);
        assert!(error < 2e-3, "{key} is {error} off");
    }
}
