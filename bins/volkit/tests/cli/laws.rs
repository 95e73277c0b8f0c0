use serde_json::Value;

use crate::{json, real_prices, refusal, volkit};

fn laws(output: &Value) -> Vec<&str> {
    output["result"]["fits"]
        .as_array()
        .unwrap()
        .iter()
        .map(|fit| fit["law"].as_str().unwrap())
        .collect()
}

#[test]
fn stable_takes_negative_points() {
    // Cauchy's law, with scale 2 and location −1.
    let points = [-3.0, -1e-6, -0.5, 1e3];
    let output =
        json(&mut volkit("stable cdf -3 -1e-6 -0.5 1e3 --alpha 1 --scale 2 --location -1"));
    for (index, x) in points.into_iter().enumerate() {
        let expected = 0.5 + f64::atan((x + 1.0) / 2.0) / std::f64::consts::PI;
        assert!((output["result"]["values"][index].as_f64().unwrap() - expected).abs() < 1e-12);
    }
}

#[test]
fn stable_explains_an_endless_quantile_and_refuses_bad_parameters() {
    let output = json(&mut volkit("stable quantile 0.75 1 --alpha 1"));
    assert!((output["result"]["values"][0].as_f64().unwrap() - 1.0).abs() < 1e-10);
    assert!(
        output["result"]["values"][1].is_null()
            && output["warnings"].to_string().contains("infinite")
    );
    assert!(refusal(&mut volkit("stable pdf 0 --alpha 2.1"), 2).contains("alpha is 2.1"));
    for arguments in [
        "quantile 2 --alpha 1",
        "pdf nan --alpha 1",
        "pdf 0 --alpha 1 --scale 0",
        "mean 0 --alpha 1",
    ] {
        refusal(&mut volkit(&format!("stable {arguments}")), 2);
    }
}

#[test]
fn student_returns_choose_students_law_and_skip_the_positive_ones() {
    let output = json(&mut volkit(
        "distribution fixtures/reference/returns.csv --kind returns --of returns",
    ));
    assert_eq!(laws(&output), ["student-t", "stable", "normal"]);
    let best = &output["result"]["fits"][0];
    assert!(
        (best["aic"].as_f64().unwrap() + 2.0 * best["log_likelihood"].as_f64().unwrap() - 6.0)
            .abs()
            < 1e-9
    );
    assert!(best["parameters"]["dof"]["std_error"].as_f64().unwrap() > 0.0);
    assert!(output["result"]["hill"]["exponent"]["low"].as_f64().unwrap() > 1.0);
}

#[test]
fn prices_are_analysed_as_volatility() {
    let output = json(&mut volkit(
        "distribution fixtures/reference/bars.csv --law log-normal,log-stable --beta 0",
    ));
    assert_eq!((laws(&output).len(), &output["settings"]["of"]), (2, &"volatility".into()));
    assert_eq!(output["result"]["series"], "daily Parkinson volatility");
}

#[test]
fn zeros_are_counted_and_unusable_samples_refused() {
    let column = |count: u32| {
        (0..count).fold("x\n".to_owned(), |text, row| text + &format!("{}\n", row % 20))
    };
    let output = json(volkit("distribution - --raw").write_stdin(column(200)));
    assert!(
        output["warnings"].to_string().contains("10 of 200 values are zero")
            && laws(&output).len() == 6
    );
    assert!(
        refusal(volkit("distribution - --raw").write_stdin(column(12)), 1)
            .contains("need at least 30")
    );
    assert!(
        refusal(volkit("distribution - --raw").write_stdin(format!("x\n{}", "2\n".repeat(99))), 1)
            .contains("constant")
    );
    let signed = "distribution fixtures/reference/returns.csv --raw --law";
    assert!(refusal(&mut volkit(&format!("{signed} log-normal")), 1).contains("above zero"));
    refusal(&mut volkit(&format!("{signed} pareto")), 2);
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_volatility_is_far_from_normal() {
    let output = json(volkit("distribution").arg(real_prices("dax_daily_1987_2017.csv")));
    assert_eq!(laws(&output)[5], "normal");
    assert!(
        output["result"]["fits"].as_array().unwrap().iter().all(|fit| fit["converged"] == true)
    );
}
