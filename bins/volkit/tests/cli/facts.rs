//! facts.

use serde_json::Value;

use crate::{Desk, assert_inside_intervals, fixture, json, number, refusal, stdout, volkit, warns};

/// `volkit facts` with `flags` on the output of `volkit simulate`.
fn facts_of(simulation: &str, flags: &str) -> Value {
    let prices = stdout(&mut volkit(&format!("simulate {simulation}")));
    json(volkit(&format!("facts - {flags}")).write_stdin(prices))
}

fn named<'a>(found: &'a Value, list: &str, key: &str, name: &str) -> &'a Value {
    found["result"][list].as_array().unwrap().iter().find(|item| item[key] == name).unwrap()
}

fn verdict<'a>(found: &'a Value, model: &str) -> &'a Value {
    named(found, "models", "model", model)
}

fn fact<'a>(found: &'a Value, name: &str) -> &'a Value {
    named(found, "facts", "fact", name)
}

/// A column of returns that is made from the fixture's closes, with each return edited.
fn edited_returns(edit: impl Fn(usize, f64) -> f64) -> String {
    let text = fixture("daily.csv");
    let close = |line: &str| line.split(',').nth(4).unwrap().parse::<f64>().unwrap();
    let closes: Vec<f64> = text.lines().skip(1).map(close).collect();
    let row = |(day, pair): (usize, &[f64])| format!("{}\n", edit(day, (pair[1] / pair[0]).ln()));
    "return\n".to_owned() + &closes.windows(2).enumerate().map(row).collect::<String>()
}

#[test]
fn each_model_is_consistent_with_its_own_simulation_and_constant_volatility_is_not() {
    let daily = [
        "garch --days 2500 --alpha 0.02 --gamma 0.12 --student-t 6",
        "exp-ou --days 2500",
        "rough --days 2500 --rho -0.7",
    ];
    let intraday = ["garch", "exp-ou --envelope", "rough"]
        .map(|model| format!("{model} --days 200 --bars-per-day 26"));
    for simulation in daily.into_iter().chain(intraday.iter().map(String::as_str)) {
        let model = simulation.split(' ').next().unwrap();
        // At a level of 5%, the chance of three rejections in four runs is 1 in 2,000.
        let is_consistent = |seed: &u32| {
            let flags = format!("--model {model},constant --paths 99");
            let found = facts_of(&format!("{simulation} --seed {seed}"), &flags);
            assert_eq!(verdict(&found, "constant")["consistent"], false, "{simulation}");
            assert_inside_intervals(&found);
            let is_narrow = model == "garch" && simulation.contains("--bars-per-day");
            assert_eq!(warns(&found, "beta is somewhat too narrow"), is_narrow, "{simulation}");
            verdict(&found, model)["consistent"] == true
        };
        assert_eq!((1..=4).filter(is_consistent).take(2).count(), 2, "{simulation}");
    }
}

#[test]
fn noise_is_consistent_with_constant_volatility() {
    let is_consistent = |seed: &u32| {
        let found = facts_of(&format!("gbm --days 1500 --seed {seed}"), "--model constant");
        verdict(&found, "constant")["consistent"] == true
    };
    // Binomial(10, 0.95) is under 7 once in a thousand times.
    assert!((1..=10).filter(is_consistent).count() >= 7);
}

#[test]
fn a_long_history_of_garch_rejects_rough_volatility() {
    let is_rejected = |seed: &u32| {
        let simulation = "garch --days 10000 --alpha 0.02 --gamma 0.12 --student-t 6";
        let found = facts_of(&format!("{simulation} --seed {seed}"), "--model rough --paths 199");
        verdict(&found, "rough")["consistent"] == false
    };
    // The power here is about 70%, which gives three rejections in ten runs 998 times in 1,000.
    // A test without power would give them about once in a hundred.
    assert_eq!((1..=10).filter(is_rejected).take(3).count(), 3);
}

#[test]
fn the_parameters_of_rough_volatility_are_found() {
    let found = facts_of("rough --days 500 --bars-per-day 26 --rho -0.7", "--model rough");
    for (name, truth) in [("hurst", 0.1), ("vol_of_vol", 0.3), ("rho", -0.7)] {
        let estimate = &verdict(&found, "rough")["parameters"][name];
        let (value, error) = (number(&estimate["value"]), number(&estimate["std_error"]));
        assert!((value - truth).abs() < 3.0 * error && error < 0.15, "{name}: {estimate}");
    }
}

#[test]
fn the_observed_facts_are_those_of_the_other_commands() {
    let found = json(&mut volkit("facts fixtures/daily.csv --model constant"));
    let described = json(&mut volkit("describe fixtures/daily.csv"));
    let kurtosis = &described["result"]["excess_kurtosis"];
    let expected = number(kurtosis.get("value").unwrap_or(kurtosis));
    assert!((number(&fact(&found, "tails")["observed"]) - expected).abs() < 1e-9);
    // Only the subtraction of the mean return sets the two apart.
    let scaling = json(&mut volkit("scaling fixtures/daily.csv --of abs-returns"));
    let expected = number(&scaling["result"]["exponent"]["value"]);
    assert!((number(&fact(&found, "memory")["observed"]) - expected).abs() < 0.01);
}

#[test]
fn a_short_file_has_no_roughness_and_a_halt_is_left_out() {
    let halted = edited_returns(|day, r| if (300..340).contains(&day) { 0.0 } else { r });
    let found = json(volkit("facts - --kind returns --model garch,garch").write_stdin(halted));
    assert!(warns(&found, "left out 40 zero returns") && found["result"]["returns"] == 959);
    assert!(warns(&found, "roughness is not measured: it needs 1280 returns"));
    let roughness = fact(&found, "roughness");
    assert!(roughness["observed"].is_null() && roughness["models"][0]["reproduces"].is_null());
    let width = &fact(&found, "multifractal_width")["models"];
    assert!(width.as_array().unwrap().len() == 1 && width[0]["reproduces"].is_boolean());
}

#[test]
fn unsuitable_files_and_settings_are_refused() {
    let desk = Desk::new();
    desk.rows("short.csv", &fixture("daily.csv"), 0..200);
    desk.rows("week.csv", &fixture("intraday.csv"), 0..390);
    desk.write("stale.csv", &edited_returns(|day, r| if day % 3 == 0 { r } else { 0.0 }));
    for (arguments, cause) in [
        ("short.csv", "need 250 returns; found 199"),
        ("short.csv --every 5m", "needs intraday prices"),
        ("short.csv --kind variance --column true_volatility", "variances have no signs"),
        ("week.csv", "need 20 days"),
        ("stale.csv --kind returns", "666 of 999 returns are zero"),
    ] {
        let message = desk.refusal(&format!("facts {arguments}"));
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert!(refusal(&mut desk.volkit("facts short.csv --paths 10"), 2).contains("from 39"));
    assert!(refusal(&mut desk.volkit("facts short.csv --model heston"), 2).contains("exp-ou"));
}

#[test]
fn a_model_s_numbers_depend_on_the_seed_and_not_on_the_threads_or_the_other_models() {
    let run = |flags: &str| json(&mut volkit(&format!("facts fixtures/daily.csv {flags}")));
    let all = run("--threads 1");
    assert_eq!(all, run("--threads 3"));
    assert_eq!(verdict(&all, "rough"), verdict(&run("--model rough"), "rough"));
    assert_ne!(verdict(&all, "rough"), verdict(&run("--model rough --seed 1"), "rough"));
}
