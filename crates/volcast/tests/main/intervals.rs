use volcast::{Error, Ewma, Fitted, History, Model, Target};

/// A fit that gives the same path after any history.
struct Fixed(Vec<f64>);

impl Fitted for Fixed {
    fn forecast(&self, _: History<'_>, _: usize) -> Result<Vec<f64>, Error> {
        Ok(self.0.clone())
    }

    fn target(&self) -> Target {
        Target::Measure
    }
}

/// Each of the numbers from 1 to 200, ten times.
fn uniform() -> Vec<f64> {
    (0..2000).map(|day| f64::from(1 + day * 37 % 200)).collect()
}

#[test]
fn a_constant_forecast_gets_the_quantiles_of_the_outcomes() {
    let variances = uniform();
    let history = History::from_variances(&variances).unwrap();
    for interval in Fixed(vec![90.0, 110.0]).intervals(history, 2, 0).unwrap() {
        assert!((interval.low() - 5.5).abs() <= 1.0 && (interval.high() - 195.5).abs() <= 1.0);
    }
}

#[test]
fn a_forecast_of_the_wrong_length_or_sign_is_refused() {
    let variances = uniform();
    let history = History::from_variances(&variances).unwrap();
    for path in [vec![1.0], vec![1.0, -1.0], vec![1.0, f64::NAN]] {
        let found = Fixed(path).intervals(history, 2, 0);
        assert!(matches!(found, Err(Error::BadForecast { .. })), "{found:?}");
    }
}

#[test]
fn ewma_has_the_interval_of_a_mean_of_squared_normals() {
    let (returns, _) = crate::market(300, 4);
    let history = History::from_returns(&returns).unwrap();
    // This decay is worth 30 days, and χ² on 30 degrees lies from 16.791 to 46.979.
    let fit = Ewma::default().decay(29.0 / 31.0).fit(history, 1).unwrap();
    let found = fit.intervals(history, 1, 0).unwrap()[0];
    for (end, quantile) in [(found.low(), 46.979), (found.high(), 16.791)] {
        assert!((end / found.value() * quantile / 30.0 - 1.0).abs() < 0.03, "{found}");
    }
}
