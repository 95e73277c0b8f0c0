//! Histories, losses as they are reported, other periods than days, and the published benchmarks.

use serde_json::Value;

use crate::{
    Desk, assert_same, fixture, json, number, numbers, real_prices, refusal, stdout, volkit, warns,
};

fn p_value(found: &Value, test: &str) -> f64 {
    let tests = found["result"]["diagnostics"].as_array().unwrap();
    number(&tests.iter().find(|each| each["test"] == test).unwrap()["p_value"])
}

#[test]
fn a_history_follows_the_models_recursion_and_its_tests_find_what_is_missed() {
    let run = |model: &str| {
        json(&mut volkit(&format!(
            "forecast fixtures/reference/returns.csv --kind returns --history --model {model}"
        )))
    };
    let found = run("garch");
    let [mu, omega, alpha, beta] = ["mu", "omega", "alpha", "beta"]
        .map(|name| number(&found["result"]["parameters"][name]["value"]));
    let returns: Vec<f64> =
        fixture("reference/returns.csv").lines().skip(1).map(|r| r.parse().unwrap()).collect();
    let past = &found["result"]["history"];
    let variances: Vec<f64> =
        numbers(past, "volatility").iter().map(|annual| annual * annual / 252.0).collect();
    let days = || returns.iter().zip(&variances);
    let next: Vec<f64> = days().map(|(r, h)| omega + alpha * (r - mu).powi(2) + beta * h).collect();
    assert_same(&variances[1..], &next[..2999]);
    assert_same(&numbers(&found["result"]["forecasts"], "variance")[..1], &next[2999..]);
    assert_same(
        &numbers(past, "residual"),
        &Vec::from_iter(days().map(|(r, h)| (r - mu) / h.sqrt())),
    );

    let desk = Desk::new();
    let truth = volcast::GarchProcess::new(4e-6, 0.0, 0.7).gjr(0.5);
    let drawn = truth.simulate(5000, &mut volnum::stream(1, 0)).unwrap();
    desk.write(
        "r.csv",
        &("return\n".to_owned() + &String::from_iter(drawn.iter().map(|r| format!("{r}\n")))),
    );
    let [right, slow] = ["gjr", "ewma"].map(|model| {
        desk.json(&format!("forecast r.csv --kind returns --history --model {model}"))
    });
    for test in ["clustering", "leverage", "normality"] {
        assert!(p_value(&right, test) > 0.001 && p_value(&slow, test) < 0.001, "{test}");
    }
    let csv = stdout(&mut volkit("forecast fixtures/daily.csv --history --format csv"));
    assert!(
        csv.starts_with("date,volatility,residual,")
            && csv.lines().last().unwrap().starts_with("2023-11-01,")
    );
}

#[test]
fn a_backtests_history_gives_back_its_scores_and_is_dated_by_origin() {
    let found = json(&mut volkit(
        "backtest fixtures/daily.csv --model ewma --measure returns --horizon 1,5 --history --level 0.9",
    ));
    let (result, all) = (&found["result"], found["result"]["history"].as_array().unwrap());
    let at = |horizon: usize| Vec::from_iter(all.iter().filter(|row| row["horizon"] == horizon));
    for (index, rows) in [at(1), at(5)].iter().enumerate() {
        let errors =
            rows.iter().map(|row| (number(&row["outcome"]) - number(&row["forecast"])).powi(2));
        let mse = number(&result["horizons"][index]["models"][0]["mse"]);
        assert_same(&[errors.sum::<f64>() / rows.len() as f64], &[mse]);
    }
    let breaches = |rows: &[&Value]| {
        rows.iter().filter(|row| number(&row["loss"]) > number(&row["value_at_risk"])).count()
    };
    let (days, risk) = (at(1), &result["risk"][0]);
    assert_eq!(risk["breaches"], breaches(&days));
    assert_eq!(risk["breaches"], days.iter().filter(|row| row["breach"] == true).count());
    assert_eq!(risk["recent_breaches"], breaches(&days[days.len() - 250..]));
    assert!(risk["traffic_light"].is_string());
    let (row, origin) = (days[100], days[100]["date"].as_str().unwrap());
    let then =
        json(&mut volkit(&format!("forecast fixtures/daily.csv --model ewma --to {origin}")));
    assert_same(
        &[number(&row["forecast"])],
        &numbers(&then["result"]["forecasts"], "variance")[..1],
    );
}

#[test]
fn without_intervals_the_numbers_are_the_same() {
    for model in ["blend", "egarch"] {
        let [with, without] = ["", "--no-intervals"].map(|flag| json(&mut volkit(&format!("forecast fixtures/daily.csv --model {model} {flag}")))["result"].clone());
        for (list, field) in [("forecasts", "volatility"), ("risk", "expected_shortfall")] {
            assert_same(&numbers(&without[list], field), &numbers(&with[list], field));
        }
        assert!(
            without["forecasts"][0]["low"].is_null()
                && without["risk"][0]["long"]["value_at_risk"]["low"].is_null()
        );
    }
}

#[test]
fn a_short_position_is_a_long_one_in_the_inverse_price() {
    let (desk, text) = (Desk::new(), fixture("reference/returns.csv"));
    let negated = text.lines().skip(1).map(|r| format!("{}\n", -r.parse::<f64>().unwrap()));
    desk.write("up.csv", &text);
    desk.write("down.csv", &("return\n".to_owned() + &negated.collect::<String>()));
    let [own, inverse] = ["up", "down"].map(|file| {
        desk.json(&format!("forecast {file}.csv --kind returns --model ewma --horizon 1 --level 0.975,0.9995 --value 2e6"))
    });
    let (loss, mirrored) = (&own["result"]["risk"][0], &inverse["result"]["risk"][0]);
    let value = |side: &str, field: &str| number(&loss[side][field]["value"]);
    assert_eq!(numbers(&own["result"]["risk"], "level"), [0.975, 0.9995]);
    assert_same(
        &[
            value("long", "value_at_risk"),
            value("short", "value_at_risk"),
            value("short", "expected_shortfall_amount"),
        ],
        &[
            1.0 - (-number(&loss["value_at_risk"])).exp(),
            number(&mirrored["value_at_risk"]).exp() - 1.0,
            2e6 * value("short", "expected_shortfall"),
        ],
    );
    assert!(warns(
        &json(&mut volkit("forecast fixtures/daily.csv --level 0.975,0.9995")),
        "no value at risk at 99.95% over 1 day"
    ));
    for flags in ["--level 97.5", "--level 0.9999", "--value -5", "--start sample"] {
        refusal(&mut volkit(&format!("forecast fixtures/daily.csv {flags}")), 2);
    }
}

#[test]
fn weeks_and_markets_that_never_close_are_told_in_their_own_terms() {
    let (desk, text) = (Desk::new(), fixture("daily.csv"));
    let redated = |step: usize| {
        let first = volcore::weekdays("2001-01-05".parse().unwrap(), 1)[0];
        let dates = std::iter::successors(Some(first), |date| date.tomorrow().ok()).step_by(step);
        let rows =
            text.lines().skip(1).zip(dates).map(|(row, date)| format!("{date}{}\n", &row[10..]));
        desk.write(
            "redated.csv",
            &(format!("{}\n", text.lines().next().unwrap()) + &rows.collect::<String>()),
        );
        let told = |command: &str| {
            stdout(&mut desk.volkit(&format!("{command} redated.csv --horizon 2 --model log-har")))
        };
        let all = told("forecast") + &told("backtest");
        // The columns keep their names.
        let prose: String = all.lines().filter(|line| !line.starts_with("  ")).collect();
        (prose, desk.json("forecast redated.csv")["result"]["forecasts"][1]["date"].clone())
    };
    let (weeks, second) = redated(7);
    assert!(
        weeks.contains("the next week's volatility") && weeks.contains("One-week value at risk")
    );
    assert!(
        !weeks.contains("night") && !weeks.contains("days") && !weeks.contains("daily"),
        "{weeks}"
    );
    assert_eq!(second, "2020-03-13");
    let (coin, second) = redated(1);
    assert!(coin.contains("all 24 hours") && !coin.contains("night"), "{coin}");
    assert_eq!(second, "2003-10-03");
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn garch_and_har_meet_their_published_benchmarks() {
    let check = |file: &str, flags: &str, published: [(&str, f64, f64); 4]| {
        // The files are in per cent, and so are the published values.
        let found =
            json(volkit("forecast --unit fraction").args(flags.split(' ')).arg(real_prices(file)));
        for (name, value, tolerance) in published {
            let own = number(&found["result"]["parameters"][name]["value"]);
            assert!((own - value).abs() < tolerance, "{name}: {own} for {value}");
        }
    };
    // Fiorentini, Calzolari and Panattoni (1996), to half a unit in the fifth digit.
    let garch = [
        ("mu", -0.00619041, 5e-8),
        ("omega", 0.0107613, 5e-7),
        ("alpha", 0.153134, 5e-6),
        ("beta", 0.805974, 5e-6),
    ];
    check(
        "dem_gbp_1984_1991.csv.gz",
        "--column return --kind returns --model garch --start sample",
        garch,
    );
    // Bollerslev, Patton and Quaedvlieg (2016), to the four decimals that they print.
    let har = [("constant", 0.1123), ("day", 0.2273), ("week", 0.4903), ("month", 0.1864)];
    check(
        "sp500_realized_1997_2013.csv.gz",
        "--variance-column RV --model har",
        har.map(|(name, value)| (name, value, 5e-5)),
    );
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn a_long_position_in_a_dying_stock_cannot_lose_more_than_it_has() {
    let mut command = volkit("forecast --symbol AIG --to 2008-09-15 --horizon 10 --level 0.99");
    let found = json(command.arg(real_prices("us50_ohlc_2000_2015.csv.gz")));
    let loss = &found["result"]["risk"][1];
    assert!(
        number(&loss["value_at_risk"]) > 1.0
            && number(&loss["short"]["value_at_risk"]["value"]) > 1.0
    );
    assert!(number(&loss["long"]["expected_shortfall"]["high"]) < 1.0);
}
