//! `--with`, and the common volatility of a panel.

use serde_json::Value;

use crate::forecast::measures;
use crate::{
    Desk, assert_same, fixture, json, number, numbers, real_prices, root, stdout, volkit, warns,
};

/// `text` with the number in one `column` multiplied by `factor` on the rows that `chosen` picks.
fn changed(text: &str, column: usize, factor: f64, chosen: impl Fn(&str) -> bool) -> String {
    let row = |(place, row): (usize, &str)| {
        let mut cells: Vec<String> = row.split(',').map(str::to_owned).collect();
        if place > 0 && chosen(row) {
            cells[column] = (factor * cells[column].parse::<f64>().unwrap()).to_string();
        }
        cells.join(",") + "\n"
    };
    text.lines().enumerate().map(row).collect()
}

/// The first origin whose forecast differs between two backtests.
fn first_moved(before: &Value, after: &Value) -> String {
    let [before, after] =
        [before, after].map(|found| found["result"]["history"].as_array().unwrap());
    let moved = before.iter().zip(after).find(|(a, b)| a["forecast"] != b["forecast"]);
    moved.unwrap().0["date"].as_str().unwrap().to_owned()
}

fn lines(desk: &Desk, arguments: &str) -> Vec<Value> {
    let text = stdout(desk.volkit(arguments).args(["--format", "json"]));
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn an_index_counts_on_its_own_date_and_a_market_on_the_next() {
    let (desk, text) = (Desk::new(), measures(400));
    desk.write("own.csv", &text);
    for (flags, expected) in [
        ("--with-column oracle", "2022-03-08"),
        ("--with-column oracle --with-kind market", "2022-03-09"),
        ("--with-column oracle --with-kind market --with-lag 0", "2022-03-08"),
        ("--with-column oracle --with-lag 2", "2022-03-10"),
    ] {
        let [before, after] = [1.0, 3.0].map(|factor| {
            desk.write("other.csv", &changed(&text, 4, factor, |row| row >= "2022-03-08"));
            desk.json(&format!("backtest own.csv --variance-column rv --model blend --history --with other.csv {flags}"))
        });
        assert_eq!(first_moved(&before, &after), expected, "{flags}");
    }
    // An index that knows tomorrow leaves hardly any loss, and the benchmark does not see it.
    let found = desk.json(
        "backtest own.csv --variance-column rv --model log-har --with own.csv --with-column oracle",
    );
    let (models, losses) =
        (&found["result"]["models"], numbers(&found["result"]["models"], "qlike"));
    assert!(models[0]["model"] == "log-har-x" && losses[0] < 0.01 * losses[1], "{models}");
}

#[test]
fn clocks_keep_a_later_close_out_of_an_earlier_markets_forecast() {
    let desk = Desk::new();
    let bars = |seed| {
        stdout(&mut volkit(&format!(
            "simulate exp-ou --days 260 --bars-per-day 13 --start 2024-01-02 --seed {seed}"
        )))
    };
    let closes = |text: String| {
        String::from_iter(
            text.lines().map(|row| [0, 4].map(|i| row.split(',').nth(i).unwrap()).join(",") + "\n"),
        )
    };
    let other = closes(bars(2));
    desk.write("own.csv", &closes(bars(1)));
    for (own, zone, expected) in [
        ("Asia/Tokyo", "America/New_York", "2024-10-09"),
        ("America/New_York", "Asia/Tokyo", "2024-10-08"),
    ] {
        let [before, after] = [1.0, 1.02].map(|factor| {
            desk.write("other.csv", &changed(&other, 1, factor, |row| row.starts_with("2024-10-08T12")));
            desk.json(&format!("backtest own.csv --tz {own} --model multiscale --history --with other.csv --with-tz {zone}"))
        });
        assert_eq!(first_moved(&before, &after), expected, "{own}");
    }
}

#[test]
fn an_index_that_moves_with_the_next_days_return_waits_a_day() {
    let (desk, text) = (Desk::new(), measures(400));
    let cell = |row: &str, column| row.split(',').nth(column).unwrap().parse::<f64>().unwrap();
    let rows: Vec<&str> = text.lines().skip(1).collect();
    let late = rows
        .windows(2)
        .map(|pair| format!("{},{}\n", &pair[0][..10], 2e5 / cell(pair[1], 3).powi(2)));
    desk.write("late.csv", &("date,index\n".to_owned() + &late.collect::<String>()));
    desk.write("own.csv", &text);
    let found = desk.json("forecast own.csv --variance-column rv --with late.csv");
    assert!(
        found["result"]["regressors"][0]["lag"] == 1 && warns(&found, "close after this market")
    );
}

#[test]
fn a_calendar_lifts_the_day_of_its_event_and_regressors_go_on_with_a_saved_model() {
    let (desk, plain) = (Desk::new(), measures(700));
    let dates: Vec<&str> = plain.lines().skip(1).map(|row| &row[..10]).collect();
    let events: Vec<&str> = dates.iter().copied().skip(2).step_by(30).collect();
    let text = changed(&plain, 1, 4.0, |row| events.contains(&&row[..10]));
    desk.write("events.csv", &format!("date,what\n{},meeting\n", events.join(",meeting\n")));
    let flags = |file: &str| {
        format!(
            "forecast {file} --variance-column rv --horizon 5 --with events.csv --with {file} --with-column auto --with-column close --with-kind auto --with-kind implied --with-lag 0"
        )
    };
    desk.rows("old.csv", &text, 0..660);
    let found = desk.json(&(flags("old.csv") + " --save model.json"));
    let (days, effect) =
        (&found["result"]["forecasts"], &found["result"]["parameters"]["events.event"]);
    assert!((number(&effect["value"]) - 4.0_f64.ln()).abs() < 3.0 * number(&effect["std_error"]));
    assert_eq!(days[2]["date"], dates[662]);
    assert!(number(&days[2]["variance"]) > 2.5 * number(&days[1]["variance"]));

    desk.write("first.json", &desk.read("model.json"));
    let mut last = Value::Null;
    for row in 660..670 {
        desk.rows("new.csv", &text, row..row + 1);
        last = desk.json(&(flags("new.csv") + " --fitted model.json --save model.json"));
    }
    desk.rows("all.csv", &text, 0..670);
    let whole = desk.json(&(flags("all.csv") + " --fitted first.json"));
    let [last, whole] = [last, whole].map(|found| numbers(&found["result"]["forecasts"], "high"));
    assert_same(&last, &whole);
    let error = desk.refusal("forecast all.csv --variance-column rv --fitted first.json");
    assert!(error.contains("reads a calendar of events, then an implied index"), "{error}");
    let other = flags("all.csv").replace("column close", "column oracle") + " --fitted first.json";
    assert!(desk.refusal(&other).contains("not the saved model's"));
}

#[test]
fn regressors_that_do_not_cover_the_days_say_so() {
    let (desk, text) = (Desk::new(), fixture("daily.csv"));
    desk.write("own.csv", &text);
    let run = |rows| {
        desk.rows("index.csv", &text, rows);
        "forecast own.csv --model gjr --with index.csv --with-column true_volatility"
    };
    assert!(warns(&desk.json(run(300..1000)), "left out 299 days outside the dates of index"));
    assert!(warns(&desk.json(run(0..998)), "stands for 2 days more"));
    assert!(desk.refusal(run(0..900)).contains("stands for 100 days more"));
    assert!(
        desk.refusal("forecast own.csv --to 2020-12-31 --with index.csv --with-lag 900")
            .contains("shares no dates")
    );
    assert!(warns(&desk.json("forecast own.csv --with own.csv"), "--with-kind market"));
}

#[test]
fn a_panel_informs_the_default_without_looking_ahead_and_is_saved_by_symbol() {
    let desk = Desk::new();
    let bars = |seed| {
        stdout(&mut volkit(&format!("simulate exp-ou --days 300 --start 2024-01-02 --seed {seed}")))
    };
    let rows = |(seed, symbol): (usize, &str)| {
        String::from_iter(bars(seed).lines().skip(1).map(|row| format!("{row},{symbol}\n")))
    };
    let heading = format!("{},symbol\n", bars(0).lines().next().unwrap());
    let text = heading + &String::from_iter(["A", "B/1", "C"].into_iter().enumerate().map(rows));
    for (flag, expected) in [("", "2024-10-09"), ("--panel same-date", "2024-10-08")] {
        let [before, after] = [1.0, 1.05].map(|factor| {
            desk.write(
                "panel.csv",
                &changed(&text, 2, factor, |row| row >= "2024-10-08" && row.ends_with('C')),
            );
            lines(
                &desk,
                &format!("backtest panel.csv --all-symbols --model blend --history {flag}"),
            )
            .remove(0)
        });
        assert_eq!(first_moved(&before, &after), expected, "{flag}");
    }
    desk.write("panel.csv", &text);
    let alone = desk.json("forecast panel.csv --symbol A");
    assert_eq!(
        lines(&desk, "forecast panel.csv --all-symbols --panel off")[0]["result"],
        alone["result"]
    );

    let first = lines(&desk, "forecast panel.csv --all-symbols --to 2024-12-31 --save models");
    assert!(
        first[1]["result"]["parameters"]["panel.day"].is_object()
            && desk.read("models/B%2F1.json").contains("B/1")
    );
    let later = lines(&desk, "forecast panel.csv --all-symbols --fitted models");
    assert_eq!(later[1]["result"]["parameters"], first[1]["result"]["parameters"]);
    assert_eq!(later[1]["result"]["origin"], alone["result"]["origin"]);
    assert!(
        desk.refusal("forecast panel.csv --all-symbols --fitted models --from 2024-12-01")
            .contains("same first date")
    );
    assert!(
        desk.refusal("forecast panel.csv --symbol C --fitted models/A.json")
            .contains("it is C, and the model is of A")
    );
}

fn change(found: &Value, model: &str, horizon: usize) -> f64 {
    let models = found["result"]["horizons"][horizon]["models"].as_array().unwrap();
    number(&models.iter().find(|each| each["model"] == model).unwrap()["qlike_change"])
}

/// Checks that the manual has a row with the mean changes in QLIKE of `model` over `all`.
#[track_caller]
fn assert_documented(label: &str, model: &str, all: &[Value]) {
    let [day, week, month] = [0, 1, 2].map(|horizon| {
        let total: f64 = all.iter().map(|found| change(found, model, horizon)).sum();
        format!("{:+.1}%", 100.0 * total / all.len() as f64).replace('-', "−")
    });
    let row = format!("| {label} | {day} | {week} | {month} |");
    let page = std::fs::read_to_string(root().join("docs/forecasting.md")).unwrap();
    assert!(page.contains(&row), "docs/forecasting.md should hold\n{row}");
}

const SCORED: &str = "--model blend,log-har --horizon 1,5,22 --refit-every 250";

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_vix_helps_as_documented() {
    let run =
        |flags: &str| {
            let mut command =
                volkit(&format!("backtest --variance-column rv5 {SCORED} {flags} --with"));
            [json(command.args(
                ["vix_daily_1990_2026.csv", "oxfordman_spx_2000_2019.csv.gz"].map(real_prices),
            ))]
        };
    let closes = run("");
    assert_documented("blend with the VIX", "blend", &closes);
    assert_documented("log-HAR with the VIX", "log-har-x", &closes);
    assert_documented(
        "blend with the VIX, on returns from the open",
        "blend",
        &run("--return-column open_to_close"),
    );
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_panel_helps_on_29_indices_as_documented() {
    let flags = format!(
        "backtest --all-symbols --variance-column rv --return-column r --unit percent --last 6000 {SCORED} --format json"
    );
    let text = stdout(volkit(&flags).arg(real_prices("oxfordman_r_rv5_31_2000_2021.csv.gz")));
    let mut all: Vec<Value> =
        text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    all.retain(|found| number(&found["settings"]["last"]) > 3000.0);
    assert_eq!(all.len(), 29);
    assert_documented("blend with the panel of the same date", "blend", &all);
}
