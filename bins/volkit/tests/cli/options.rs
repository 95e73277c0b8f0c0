//! `price`, `implied` and `calibrate`.

use serde_json::Value;

use crate::{json, real_prices, refusal, root, stdout, volkit};

const CALL: &str = "price --type call --spot 100 --strike 100 --expiry 0.5 --rate 0.05";

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!(
        (found.as_f64().unwrap() - expected).abs() <= tolerance,
        "found {found}, expected {expected}"
    );
}

fn warns(output: &Value, words: &str) -> bool {
    output["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .any(|warning| warning.as_str().unwrap().contains(words))
}

#[test]
fn prices_match_the_reference_tables() {
    let cases = [
        (
            "--vol 0.2 --v2 -0.00134 --v3 0.00024",
            6.888_728_577_680_62,
            0.273_586_585_652_209,
            1e-12,
        ),
        (
            "--vol 0.2 --dividend 0.02 --v2 0.0003 --v3 0.0002 --barrier down-out:85",
            6.253_345_596_341_97,
            0.016_296_927_941_656,
            1e-9,
        ),
    ];
    for (flags, black_scholes, correction, tolerance) in cases {
        let result = &json(&mut volkit(&format!("{CALL} {flags}")))["result"];
        assert_near(&result["black_scholes"], black_scholes, tolerance);
        assert_near(&result["correction"], correction, tolerance);
        assert_eq!(result["status"], "ok");
    }
    let put = CALL.replace("call", "put") + " --american --vol 0.2 --v2 0.0006 --v3 0.0004";
    assert_near(&json(&mut volkit(&put))["result"]["price"], 4.847_487, 5e-4);
}

#[test]
fn a_failed_expansion_is_not_clamped_but_flagged() {
    let output = json(&mut volkit(
        "price --spot 100 --strike 135 --expiry 0.25 --vol 0.2 --v2 0.0008 --v3 0.0004",
    ));
    assert_eq!(output["result"]["status"], "out_of_bounds");
    assert!(output["result"]["price"].as_f64().unwrap() < 0.0 && warns(&output, "no usable price"));
}

#[test]
fn a_time_scale_prices_beside_its_simulation() {
    let flags = "price --spot 100 --strike 110 --expiry 0.5 --rate 0.05 --vol 0.2 --fast-days 5.04 --fast-nu 0.26 --rho -0.6 --paths 5000";
    let [one, two] =
        [1, 2].map(|threads| json(&mut volkit(&format!("{flags} --threads {threads}"))));
    assert_eq!(one, two);
    assert_near(&one["result"]["price"], 2.772_852_248_984_13, 1e-12);
    assert_near(&one["result"]["monte_carlo"]["value"], 2.755_546, 0.01);
}

#[test]
fn wrong_terms_are_usage_errors() {
    for (flags, cause) in [
        ("--vol -0.2", "the volatility is -0.2"),
        ("--vol nan", "not a finite number"),
        ("--vol 0.2 --american --barrier up-out:120", "cannot be used with"),
        ("--vol 0.2 --barrier out:90", "down-out:90"),
        ("--vol 0.2 --v1 0.01 --barrier up-out:120", "fast factor alone"),
    ] {
        assert!(refusal(&mut volkit(&format!("{CALL} {flags}")), 2).contains(cause), "{flags}");
    }
    assert!(
        refusal(&mut volkit(&format!("{CALL} --calibration fixtures/daily.csv")), 1)
            .contains("daily.csv: not a usable calibration")
    );
}

#[test]
fn one_price_inverts_or_names_its_bound() {
    let terms = "implied --type call --spot 100 --strike 100 --expiry 1 --rate 0.05 --price";
    assert_near(
        &json(&mut volkit(&format!("{terms} 10.4505835721856")))["result"]["volatility"],
        0.2,
        1e-12,
    );
    assert!(refusal(&mut volkit(&format!("{terms} 4")), 1).contains("lower bound 4.877"));
    assert!(refusal(&mut volkit(&format!("{terms} 100")), 1).contains("upper bound 100"));
}

#[test]
fn every_row_of_a_flawed_chain_keeps_a_status() {
    let flawed = "\
2024-01-02,2024-02-16,call,100.5,2.10,2.00,100,simulated
2024-01-02,2024-02-16,call,101.5,0,2.00,100,simulated
2024-01-02,2023-12-15,call,101.5,1.90,2.00,100,simulated
2024-01-02,2024-02-16,call,102.5,1.50,1.55,100,simulated
2024-01-02,2024-02-16,call,102.5,1.50,1.55,100,simulated
2024-01-08,2024-02-16,call,102.5,1.50,1.55,100,simulated
";
    let text = std::fs::read_to_string(root().join("fixtures/chain.csv")).unwrap() + flawed;
    let output = json(volkit("implied -").write_stdin(text.clone()));
    let quotes = output["result"]["quotes"].as_array().unwrap();
    let lines = text.lines().count();
    assert_eq!(quotes.len(), lines - 1);
    let status = |line: usize| {
        quotes.iter().find(|quote| quote["line"] == line).unwrap()["status"].as_str().unwrap()
    };
    let found: Vec<&str> = (lines - 5..=lines).map(status).collect();
    assert_eq!(found, ["crossed", "no_bid", "invalid_input", "ok", "duplicate", "no_forward"]);
    assert!(warns(&output, &format!("line {}", lines - 5)) && warns(&output, "simulated"));

    let output = json(volkit("calibrate -").write_stdin(text));
    let thin = &output["result"]["dates"][3];
    assert_eq!(
        (&thin["status"], &thin["a"], &thin["excluded"]),
        (&"too_few_quotes".into(), &Value::Null, &1.into())
    );
    assert!(warns(&output, "2024-01-08 has no fit"));
    assert!(
        refusal(&mut volkit("calibrate fixtures/chain.csv --min-quotes 9999"), 1)
            .contains("too_few_quotes")
    );
}

#[test]
fn a_saved_calibration_prices_as_the_model_that_made_the_quotes() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("fit.json");
    let model =
        "--rate 0.04 --dividend 0.01 --vol 0.25 --v2 0.0004 --v3 0.0002 --v0 0.01 --v1 -0.002";
    let chain = stdout(&mut volkit(&format!("simulate chain --spot 9000 --noise 0 {model}")));
    let output =
        json(volkit("calibrate - --model multiscale --save").arg(&saved).write_stdin(chain));
    for (name, truth) in
        [("sigma_star", 0.25), ("v2", 0.0004), ("v3", 0.0002), ("v0", 0.01), ("v1", -0.002)]
    {
        assert_near(&output["result"]["dates"][0][name], truth, 0.01 * f64::abs(truth));
    }
    let binary = "price --type binary-put --strike 8500 --expiry 0.4";
    let exact = json(&mut volkit(&format!("{binary} --spot 9000 {model}")))["result"]["price"]
        .as_f64()
        .unwrap();
    assert_near(
        &json(volkit(binary).arg("--calibration").arg(&saved))["result"]["price"],
        exact,
        1e-4,
    );
    assert!(warns(
        &json(volkit("price --strike 9000 --expiry 3 --calibration").arg(&saved)),
        "extrapolation"
    ));

    assert!(
        refusal(volkit("calibrate").arg(&saved).arg("--save").arg(&saved), 2)
            .contains("overwrite an input")
    );
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn real_chains_fit_better_with_two_scales() {
    let file = real_prices("spx_options_2019/SPX_20190603.csv.gz");
    let [fast, multiscale] =
        ["fast", "multiscale"].map(|model| json(volkit("calibrate --model").arg(model).arg(&file)));
    let number = |output: &Value, name: &str| output["result"]["dates"][0][name].as_f64().unwrap();
    assert!(number(&fast, "a") < 0.0 && number(&fast, "used") > 2000.0);
    assert!(number(&multiscale, "rmse") < 0.6 * number(&fast, "rmse"));
    assert!(!warns(&fast, "parity fails"));
}

#[test]
fn the_implied_volatilities_can_be_read_back_as_a_chain() {
    let day = "--from 2024-01-02 --to 2024-01-02";
    let listed = stdout(&mut volkit(&format!("implied fixtures/chain.csv {day} --format csv")));
    let original = json(&mut volkit(&format!("calibrate fixtures/chain.csv {day}")));
    let again = json(volkit("calibrate - --spot 100").write_stdin(listed));
    let [before, after] = [original, again].map(|output| output["result"]["dates"][0]["a"].clone());
    assert!(before.is_number() && before == after, "{before}, {after}");
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn calibrate_counts_negative_prices_and_the_fitted_price_stays_above_zero() {
    let folder = tempfile::tempdir().unwrap();
    let (chain, saved) = (
        crate::real_prices("spx_options_2019/SPX_20190603.csv.gz"),
        folder.path().join("fit.json"),
    );
    let found = json(volkit("calibrate --model multiscale --save").arg(&saved).arg(chain));
    let day = &found["result"]["dates"][0];
    assert!(day["used"] == 3212 && day["negative_prices"] == 353, "{day}");
    assert!(found["finding"].as_str().unwrap().contains("353 of those prices are negative"));

    let found =
        json(volkit("price --type call --strike 3050 --expiry 0.15 --calibration").arg(&saved));
    let field = |part: &str, name: &str| crate::number(&found[part][name]);
    assert!(field("result", "price") < 0.0 && field("result", "fitted_price") > 0.0, "{found}");
    let market = ["spot", "rate", "dividend"]
        .map(|name| format!("--{name}={}", field("settings", name)))
        .join(" ");
    let inverse = format!(
        "implied --strike 3050 --expiry 0.15 {market} --price {}",
        field("result", "fitted_price")
    );
    let implied = crate::number(&json(&mut volkit(&inverse))["result"]["volatility"]);
    assert!((implied - field("result", "fitted_volatility")).abs() < 1e-9);
}

/// Quotes on a spot of 50 at no interest, with strikes a tenth apart and premiums times `unit`.
fn coarse_chain(unit: f64) -> String {
    let sides = [(40, 10.4, 0.4), (45, 6.3, 1.3), (50, 3.2, 3.2), (55, 1.4, 6.4), (60, 0.5, 10.5)];
    let rows =
        sides.map(|(strike, call, put)| format!("90,{strike},{},{},50\n", unit * call, unit * put));
    format!("days,strike,call,put,spot\n{}", rows.concat())
}

#[test]
fn parity_takes_the_nearest_strikes_where_they_are_coarse() {
    let output = json(volkit("implied -").write_stdin(coarse_chain(1.0)));
    assert_near(&output["result"]["quotes"][0]["forward"], 50.0, 1e-9);
    assert!(
        !["discount factor", "as a fraction", "lower bound"]
            .iter()
            .any(|words| warns(&output, words))
    );
}

#[test]
fn what_cannot_be_right_in_a_chain_is_said() {
    for (flags, text, words) in [
        ("--rate 0.02 --dividend 1.5", coarse_chain(1.0), "dividend yield of 1.5"),
        ("--rate 0", coarse_chain(100.0), "discount factor of 100"),
        (
            "--rate 0 --dividend 0",
            coarse_chain(1.0).replace("10.5", "9"),
            "lower bound for 1 quote",
        ),
    ] {
        let output = json(volkit(&format!("implied - {flags}")).write_stdin(text));
        assert!(warns(&output, words), "{flags}: {}", output["warnings"]);
    }
}
