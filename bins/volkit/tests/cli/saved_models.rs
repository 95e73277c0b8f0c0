//! `forecast --save` and `--fitted`.

use serde_json::Value;
use volcast::{Blend, Fitted, History, Model, SavedModel};
use volcore::DailyMeasures;

use crate::forecast::measures;
use crate::{
    Desk, assert_same, fixture, json, number, numbers, real_prices, refusal, root, volkit, warns,
};

fn variances(found: &Value) -> Vec<f64> {
    numbers(&found["result"]["forecasts"], "variance")
}

#[test]
fn a_day_at_a_time_for_250_days_gives_one_run_with_those_parameters() {
    let (desk, text) = (Desk::new(), fixture("daily.csv"));
    let prices = volio::Reader::default().read(root().join("fixtures/daily.csv")).unwrap();
    let ranges =
        |rows| DailyMeasures::from_ranges(&prices.daily().unwrap().slice(0..rows).unwrap());
    let (mut first, all) = (ranges(750).unwrap(), ranges(1000).unwrap());
    let factor = first.scale_to_returns().unwrap().0;
    let fit = Blend::default().fit(History::from_measures(&first).unwrap(), 5).unwrap();
    let scaled: Vec<f64> = all.variances().iter().map(|variance| factor * variance).collect();
    let history = History::from_variances(&scaled).unwrap().with_returns(all.returns()).unwrap();

    desk.rows("old.csv", &text, 0..750);
    desk.json("forecast old.csv --horizon 5 --save model.json");
    for row in 750..1000 {
        // Most nights bring one row, and some repeat a few.
        desk.rows("new.csv", &text, row - [0, 0, 1, 0, 4][row % 5]..row + 1);
        let found = desk.json(
            "forecast new.csv --horizon 5 --no-intervals --fitted model.json --save model.json",
        );
        assert_same(&variances(&found), &fit.forecast(history.slice(0..row), 5).unwrap());
        assert_eq!(found["result"]["days_since_fit"], row - 749);
        assert_eq!(found["result"]["fitted_to"], first.dates()[748].to_string());
    }
    // A night that is run twice changes nothing.
    let before = desk.read("model.json");
    let again = desk.json("forecast new.csv --horizon 5 --fitted model.json --save model.json");
    assert!(again["finding"].as_str().unwrap().contains("250 days old"));
    assert_eq!(desk.read("model.json"), before);
}

#[test]
fn every_model_goes_on_from_its_own_days_as_it_was_fitted() {
    let desk = Desk::new();
    desk.write("all.csv", &fixture("daily.csv"));
    for model in [
        "ewma",
        "garch --start sample",
        "gjr --errors t",
        "egarch",
        "har",
        "leverage-har",
        "multiscale",
        "blend --measure returns",
    ] {
        let fitted = desk.json(&format!("forecast all.csv --model {model} --save model.json"));
        let loaded = desk.json("forecast all.csv --fitted model.json");
        assert_eq!(loaded["result"], fitted["result"], "{model}");
    }
}

#[test]
fn columns_go_on_with_or_without_dates() {
    let (desk, text) = (Desk::new(), measures(400));
    let flags = "--variance-column rv --return-column open_to_close";
    for (name, rows) in [("old.csv", 0..399), ("new.csv", 399..400), ("all.csv", 0..400)] {
        desk.rows(name, &text, rows);
    }
    desk.json(&format!("forecast old.csv {flags} --save model.json"));
    let [new, all] = ["new", "all"]
        .map(|file| desk.json(&format!("forecast {file}.csv {flags} --fitted model.json")));
    assert_eq!((&new["result"], &new["result"]["days_since_fit"]), (&all["result"], &1.into()));
    for other in [
        "--variance-column oracle --return-column open_to_close",
        "--variance-column rv",
        "--column close",
    ] {
        assert!(
            desk.refusal(&format!("forecast new.csv {other} --fitted model.json"))
                .contains("another measure")
        );
    }

    // EWMA has nothing to fit, so a fresh run is the one run.
    let text = fixture("reference/returns.csv");
    for (name, rows) in [("old.csv", 0..2900), ("new.csv", 2890..3000), ("all.csv", 0..3000)] {
        desk.rows(name, &text, rows);
    }
    desk.json("forecast old.csv --kind returns --model ewma --save model.json");
    let expected = variances(&desk.json("forecast all.csv --kind returns --model ewma"));
    for file in ["new.csv", "all.csv"] {
        let found = desk.json(&format!("forecast {file} --kind returns --fitted model.json"));
        assert_same(&variances(&found), &expected);
        assert_eq!(found["result"]["days_since_fit"], 100);
    }
}

#[test]
fn a_halt_is_left_out_a_day_at_a_time_as_it_is_in_one_run() {
    let desk = Desk::new();
    let dates = volcore::weekdays("2021-01-04".parse().unwrap(), 130);
    let close = |day: usize| {
        100.0 + (f64::from(day.clamp(0, 99) as u8).powi(2)).sin() + (day.max(124) - 124) as f64
    };
    let rows = dates.iter().enumerate().map(|(day, date)| format!("{date},{}\n", close(day)));
    let text = "date,close\n".to_owned() + &rows.collect::<String>();
    desk.rows("old.csv", &text, 0..105);
    desk.json("forecast old.csv --model ewma --save model.json");
    for row in 105..130 {
        desk.rows("new.csv", &text, row..row + 1);
        desk.rows("all.csv", &text, 0..row + 1);
        let [found, expected] =
            ["new.csv --fitted model.json --save model.json", "all.csv --model ewma"]
                .map(|run| desk.json(&format!("forecast {run} --no-intervals")));
        assert_same(&variances(&found), &variances(&expected));
    }
}

#[test]
fn a_last_half_day_counts_until_it_is_completed_or_followed() {
    let desk = Desk::new();
    desk.volkit("simulate exp-ou --days 152 --bars-per-day 78 -o bars.csv").assert().success();
    let (text, day) = (desk.read("bars.csv"), |count: usize| 78 * count);
    let night = |rows, flags: &str| {
        desk.rows("new.csv", &text, rows);
        desk.json(&format!("forecast new.csv --measure whole-day {flags}"))
    };
    let before = night(0..day(150), "--save old.json");
    let half = night(day(150)..day(150) + 39, "--fitted old.json --save half.json");
    assert_eq!(half["result"]["origin"], before["result"]["forecasts"][0]["date"]);
    assert_eq!(night(0..day(150) + 39, "")["result"]["origin"], half["result"]["origin"]);
    assert_same(&variances(&night(0..day(150) + 39, "--fitted old.json")), &variances(&half));
    // Its variance is twice the sum of its squared returns, since the simulated night is still.
    let closes = text
        .lines()
        .skip(day(150))
        .take(40)
        .map(|row| row.split(',').nth(4).unwrap().parse::<f64>().unwrap().ln());
    let squares: f64 =
        Vec::from_iter(closes).windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
    let saved = SavedModel::from_json(&desk.read("half.json")).unwrap();
    assert_same(&saved.days().variances()[149..], &[2.0 * squares]);

    let whole = night(0..day(151), "--fitted old.json");
    assert_same(&variances(&night(day(150)..day(151), "--fitted half.json")), &variances(&whole));
    desk.rows("rest.csv", &text, day(150) + 39..day(151));
    assert!(desk.refusal("forecast rest.csv --fitted half.json").contains("only the rest of it"));
    let next = night(day(151)..day(152), "--fitted half.json");
    let rows: Vec<&str> = text.lines().collect();
    desk.write("new.csv", &[&rows[..=day(150) + 39], &rows[day(151) + 1..]].concat().join("\n"));
    assert_same(&variances(&next), &variances(&desk.json("forecast new.csv --fitted old.json")));
}

#[test]
fn data_that_do_not_belong_are_refused_and_nothing_is_saved() {
    let (desk, text) = (Desk::new(), fixture("daily.csv"));
    desk.rows("old.csv", &text, 0..700);
    desk.json("forecast old.csv --horizon 5 --save model.json");
    let saved = desk.read("model.json");
    let refused = |text: &str, rows| {
        desk.rows("new.csv", text, rows);
        desk.refusal("forecast new.csv --fitted model.json --save model.json")
    };
    assert!(refused(&text, 701..705).contains("new.csv: there is a gap"));
    let lines: Vec<&str> = text.lines().collect();
    assert!(
        refused(&[&lines[..702], &lines[730..]].concat().join("\n"), 690..710).contains("a gap")
    );
    let other =
        crate::stdout(&mut volkit("simulate gbm --days 1000 --start 2020-01-02 --spot 900"));
    for rows in [600..720, 699..720, 700..720] {
        assert!(refused(&other, rows).contains("another instrument"));
    }
    let closes = |row: &str| {
        [0, 4].map(|column| row.split(',').nth(column).unwrap().to_owned()).join(",") + "\n"
    };
    assert!(
        refused(&text.lines().map(closes).collect::<String>(), 690..710)
            .contains("no highs and lows")
    );
    assert!(refused(&fixture("intraday.csv"), 0..200).contains("another measure"));
    assert_eq!(desk.read("model.json"), saved);

    desk.rows("new.csv", &text, 690..1000);
    assert!(
        desk.refusal("forecast new.csv --fitted model.json --measure returns")
            .contains("another measure")
    );
    for flags in ["--model gjr", "--last 200", "-o model.json", "--save new.csv", "--save a -o a"] {
        refusal(&mut desk.volkit(&format!("forecast new.csv --fitted model.json {flags}")), 2);
    }
    desk.write("edited.json", &saved.replace("\"horizon\": 5", "\"horizon\": 4"));
    for (file, cause) in
        [("edited.json", "edited"), ("none.json", "cannot be read"), ("old.csv", "not a usable")]
    {
        let error = desk.refusal(&format!("forecast new.csv --fitted {file}"));
        assert!(error.contains(&format!("error: {file}: ")) && error.contains(cause), "{error}");
    }
    let late = desk.json("forecast new.csv --fitted model.json");
    assert!(
        warns(&late, "stale") && warns(&late, "fitted for 5 days") && variances(&late).len() == 5
    );
    desk.rows("new.csv", &text, 600..650);
    assert!(warns(
        &desk.json("forecast new.csv --fitted model.json"),
        "before the saved model's last day"
    ));
}

#[test]
fn a_revised_day_replaces_the_saved_one() {
    let (desk, text) = (Desk::new(), fixture("reference/returns.csv"));
    let dates = volcore::weekdays("2021-01-04".parse().unwrap(), 300);
    let rows = dates.iter().zip(text.lines().skip(1)).map(|(date, r)| format!("{date},{r}\n"));
    let right = "date,return\n".to_owned() + &rows.collect::<String>();
    desk.rows("wrong.csv", &right.replace(text.lines().nth(298).unwrap(), "0.09"), 0..299);
    desk.json("forecast wrong.csv --kind returns --model ewma --save model.json");
    desk.rows("new.csv", &right, 290..300);
    desk.write("all.csv", &right);
    let found = desk.json("forecast new.csv --kind returns --fitted model.json");
    assert!(warns(&found, "revises 1 of 9"));
    assert_same(
        &variances(&found),
        &variances(&desk.json("forecast all.csv --kind returns --model ewma")),
    );
}

#[test]
fn the_samples_of_the_format_load_and_forecast_as_they_did() {
    for (file, expected) in [
        ("model-v1.json", [5.138040626771e-05, 1.076398872018e-04]),
        ("model-v1-regressors.json", [5.062413130461e-05, 1.953210229743e-04]),
    ] {
        let saved = SavedModel::from_json(&fixture(&format!("formats/{file}"))).unwrap();
        let found = saved.forecast(saved.history(), 5).unwrap();
        assert_same(&[found[0], found[4]], &expected);
        assert_eq!(saved.last_date().unwrap().to_string(), "2023-10-31");
    }
    let found =
        json(&mut volkit("forecast fixtures/daily.csv --fitted fixtures/formats/model-v1.json"));
    assert_eq!(found["result"]["origin"], "2023-11-01");
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_forecast_from_christmas_eve_2018_sees_that_days_fall() {
    let from = |day: &str| {
        json(volkit("forecast --to").arg(day).arg(real_prices("spy_5min_2018_2020.csv.gz")))
    };
    let (friday, monday) = (from("2018-12-21"), from("2018-12-24"));
    let next = |found: &Value| number(&found["result"]["forecasts"][0]["volatility"]);
    assert_eq!(monday["result"]["origin"], "2018-12-24");
    assert_eq!(monday["result"]["forecasts"][0]["date"], "2018-12-26");
    assert!(next(&monday) > next(&friday), "{} after {}", next(&monday), next(&friday));
}
