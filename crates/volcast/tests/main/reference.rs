//! The fits of the `arch` package, within the tolerances that their method allows.

use serde_json::Value;
use volcast::{Fitted, Garch, GarchProcess, History};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/../../fixtures/reference/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn returns(scale: f64) -> Vec<f64> {
    fixture("returns.csv")
        .lines()
        .skip(1)
        .map(|line| scale * line.parse::<f64>().unwrap())
        .collect()
}

fn cases() -> Vec<(String, Garch, Value)> {
    let all: Value = serde_json::from_str(&fixture("returns-expected.json")).unwrap();
    let forms = [("garch", Garch::default()), ("gjr", Garch::gjr()), ("egarch", Garch::egarch())];
    let both = |(form, model): (&str, Garch)| {
        [(format!("{form}_normal"), model), (format!("{form}_t"), model.student())]
    };
    let case = |(name, model): (String, Garch)| (name.clone(), model, all["fits"][&name].clone());
    forms.into_iter().flat_map(both).map(case).collect()
}

fn assert_close(what: &str, found: f64, expected: &Value, tolerance: f64) {
    let expected = expected.as_f64().unwrap();
    assert!((found / expected - 1.0).abs() < tolerance, "{what}: {found} for {expected}");
}

fn assert_forecast(name: &str, path: &[f64], expected: &Value, tolerance: f64) {
    for (index, day) in expected["forecast"]["days"].as_array().unwrap().iter().enumerate() {
        let days = &path[..day.as_u64().unwrap() as usize];
        assert_close(
            name,
            days[days.len() - 1],
            &expected["forecast"]["variance"][index],
            tolerance,
        );
        assert_close(
            name,
            days.iter().sum(),
            &expected["forecast"]["cumulative_variance"][index],
            tolerance,
        );
    }
    if let Some(means) = expected["simulated_forecast"]["mean"].as_array() {
        [0, 4, 21]
            .iter()
            .zip(means)
            .for_each(|(step, mean)| assert_close(name, path[*step], mean, 0.01));
    }
}

#[test]
fn the_listed_parameters_give_the_listed_values() {
    let returns = returns(100.0);
    for (name, _, expected) in cases() {
        let get = |parameter: &str| expected["parameters"][parameter].as_f64();
        let [mu, omega, alpha, beta] =
            ["mu", "omega", "alpha", "beta"].map(|name| get(name).unwrap());
        let plain = GarchProcess::new(omega, alpha, beta).mean(mu);
        let process = match get("gamma") {
            Some(gamma) if name.starts_with("egarch") => plain.egarch(gamma),
            Some(gamma) => plain.gjr(gamma),
            None => plain,
        };
        let process = get("nu").map_or(process, |dof| process.student(dof));
        assert_close(
            &name,
            process.log_likelihood(&returns).unwrap(),
            &expected["log_likelihood"],
            1e-10,
        );
        let variances = process.variances(&returns).unwrap();
        assert_close(&name, variances[0], &expected["first_variance"], 1e-10);
        assert_close(&name, variances[2999], &expected["last_variance"], 1e-10);
        assert_forecast(&name, &process.forecast(&returns, 22).unwrap(), &expected, 1e-10);
    }
}

#[test]
fn a_fresh_fit_finds_the_same_maximum_and_errors() {
    let returns = returns(100.0);
    for (name, model, expected) in cases() {
        let fit = model.fit_returns(&returns).unwrap();
        let summary = fit.summary();
        assert!(
            summary.converged() && summary.stationary() && summary.at_bound().is_empty(),
            "{name}"
        );
        assert_close(
            &name,
            summary.log_likelihood().unwrap(),
            &expected["log_likelihood"],
            1e-4 / 3400.0,
        );
        assert_eq!(summary.parameters().len(), expected["parameters"].as_object().unwrap().len());
        for (parameter, found) in summary.parameters() {
            let parameter = if parameter == "dof" { "nu" } else { parameter };
            let gap = found.value() - expected["parameters"][parameter].as_f64().unwrap();
            assert!(gap.abs() < 0.01 * found.std_error(), "{name}, {parameter}: {gap}");
            assert_close(
                &format!("{name}, {parameter}"),
                found.std_error(),
                &expected["robust_std_errors"][parameter],
                0.02,
            );
        }
        assert_forecast(
            &name,
            &fit.forecast(History::from_returns(&returns).unwrap(), 22).unwrap(),
            &expected,
            0.005,
        );
    }
}

#[test]
fn returns_in_any_unit_give_the_same_model() {
    for (name, model, _) in cases() {
        let [first, others @ ..] = [100.0, 1.0, 1e-12].map(|scale| {
            let returns = returns(scale);
            model.fit_returns(&returns).unwrap().process().forecast(&returns, 22).unwrap()[21]
                / (scale * scale)
        });
        assert!(others.iter().all(|other| (other / first - 1.0).abs() < 1e-6), "{name}");
    }
}

#[test]
fn bounds_and_explosions_are_reported() {
    // Sizes that alternate ask for a negative α.
    let size = |(t, r): (usize, &f64)| r * if t % 2 == 0 { 1.0 } else { 3.0 };
    let noise = GarchProcess::new(1.0, 0.0, 0.0).simulate(1000, &mut volnum::stream(2, 0)).unwrap();
    let alternating: Vec<f64> = noise.iter().enumerate().map(size).collect();
    let summary = Garch::default().fit_returns(&alternating).unwrap().summary();
    assert!(summary.at_bound().contains(&"alpha".to_owned()), "{summary:?}");
    assert!(summary.parameter("alpha").unwrap().std_error().is_nan());

    let growing: Vec<f64> = noise.iter().zip(0..).map(|(r, t)| r * 1.01_f64.powi(t)).collect();
    assert!(!Garch::default().fit_returns(&growing).unwrap().summary().stationary());
}
