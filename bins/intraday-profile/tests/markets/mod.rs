//! Several files, and years, as markets.

use std::fs;
use std::path::Path;

use serde_json::Value;
use volsim::{Envelope, ExpOu, Grid, Model};

use crate::{field_names, run};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/formats/markets-v1.json");

/// Writes half-hour prices that start in October 2021, without the label of a simulation.
fn write(path: &Path, shape: &[f64], days: usize, clock: &[usize], seed: u64) {
    let model = ExpOu::default().envelope(Envelope::slots(shape));
    let path_of_prices =
        model.simulate(Grid::days(days, shape.len()), &mut volnum::stream(seed, 0)).unwrap();
    let mut returns = path_of_prices.log_returns().iter();
    let (mut text, mut price) = ("datetime,price\n".to_owned(), 100.0);
    for date in volcore::weekdays("2021-10-01".parse().unwrap(), days) {
        for (place, minute) in clock.iter().enumerate() {
            let trades = place > 0 && minute - clock[place - 1] == 30;
            price *= if trades { returns.next().unwrap().exp() } else { 1.0 };
            text += &format!("{date} {:02}:{:02},{price}\n", minute / 60, minute % 60);
        }
    }
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

const U_SHAPE: [f64; 8] = [2.0, 1.2, 1.0, 1.0, 1.0, 1.0, 1.2, 2.0];
const UNBROKEN: [usize; 9] = [600, 630, 660, 690, 720, 750, 780, 810, 840];
const WITH_LUNCH: [usize; 10] = [570, 600, 630, 660, 690, 780, 810, 840, 870, 900];

fn saved(folder: &Path, arguments: &[&str]) -> (Value, String) {
    let output = run(folder, arguments);
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{warnings}");
    let all: Value =
        serde_json::from_slice(&fs::read(folder.join("out/markets.json")).unwrap()).unwrap();
    let mut studies = all["studies"].as_array().unwrap().iter();
    (studies.find(|study| study["study"] == "intraday-profile").unwrap().clone(), warnings)
}

#[test]
fn each_market_has_its_claims_and_all_have_one_finding() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write(&folder.join("a/prices.csv"), &U_SHAPE, 200, &UNBROKEN, 1);
    write(&folder.join("b/prices.csv"), &U_SHAPE, 200, &WITH_LUNCH, 2);
    write(&folder.join("gold & oil.csv"), &U_SHAPE, 200, &UNBROKEN, 3);
    write(&folder.join("humped.csv"), &U_SHAPE.map(f64::recip), 200, &UNBROKEN, 4);
    write(
        &folder.join("never.csv"),
        &[1.0; 47],
        200,
        &Vec::from_iter((0..48).map(|slot| 30 * slot)),
        5,
    );
    let files = ["a/prices.csv", "b/prices.csv", "gold & oil.csv", "never.csv", "humped.csv"];

    let (all, _) = saved(folder, &files);
    assert_eq!(all["claims"][0]["finding"], "particular");
    assert_eq!(all["claims"][0]["results"][3]["reason"], "not_applicable");
    let page = fs::read_to_string(folder.join("out/markets.html")).unwrap();
    assert!(page.contains("differs firmly in humped") && !page.contains("gold & oil"));
    assert!(saved(folder, &[&files[..], &["--threads=1"]].concat()).0 == all);

    let markets = folder.join("out/markets/intraday-profile");
    fs::write(markets.join("never/notes.txt"), "mine").unwrap();
    let (three, _) = saved(folder, &files[..3]);
    let claim = &three["claims"][0];
    let [low, high] = ["low", "high"].map(|end| claim["pooled"][end].as_f64().unwrap());
    assert!(claim["finding"] == "universal" && low < 2.0 && 2.0 < high, "{claim}");
    let claims = fs::read_to_string(markets.join("b-prices-csv/claims.json")).unwrap();
    assert!(claims.contains("\"holds\"") && !claims.contains("simulated"), "{claims}");
    assert!(!markets.join("humped").exists() && !markets.join("never/claims.json").exists());
    assert_eq!(fs::read_to_string(markets.join("never/notes.txt")).unwrap(), "mine");
}

#[test]
fn a_year_that_is_too_short_is_named_and_a_file_that_cannot_be_read_stops_the_run() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    write(&folder.join("index.csv"), &U_SHAPE, 340, &UNBROKEN, 1);
    let (all, warnings) = saved(folder, &["index.csv", "--by-year"]);
    let results = all["claims"][0]["results"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(results.iter().map(|each| &each["sample"])),
        ["index 2021", "index 2022"]
    );
    assert!(warnings.contains("left out index 2023: too short"), "{warnings}");
    let (later, _) =
        saved(folder, &["index.csv", "--by-year", "--from=2022-06-01", "--to=2022-12-31"]);
    assert!(
        later["samples"][1].is_null()
            && later["claims"][0]["results"][0]["ours"] != results[1]["ours"]
    );

    let before = fs::read(folder.join("out/markets.json")).unwrap();
    for (arguments, status, cause) in [
        (&["index.csv", "missing.csv"][..], 1, "missing.csv"),
        (&["index.csv", "./index.csv"], 2, "given twice"),
        (&["index.csv", "--by-year", "--from=2023-01-01"], 1, "none of these markets"),
        (&["--by-year"], 2, "FILE"),
        (&["--markets"], 2, "needs real prices"),
    ] {
        let output = run(folder, arguments);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && message.contains(cause), "{message}");
    }
    assert!(fs::read(folder.join("out/markets.json")).unwrap() == before);
}

#[test]
fn markets_of_version_1_stay_on_the_page_and_keep_their_fields() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, stored) = (folder.path(), fs::read_to_string(STORED).unwrap());
    write(&folder.join("index.csv"), &U_SHAPE, 200, &UNBROKEN, 1);
    let earlier = folder.join("out/markets/sp500-distribution/markets.json");
    fs::create_dir_all(earlier.parent().unwrap()).unwrap();
    fs::write(&earlier, stored.replace("\"format_version\": 1", "\"format_version\": 2")).unwrap();
    let message = String::from_utf8(run(folder, &["index.csv", "--by-year"]).stderr).unwrap();
    assert!(
        message.contains("markets.json") && message.contains("format_version is 2"),
        "{message}"
    );

    fs::write(&earlier, &stored).unwrap();
    saved(folder, &["index.csv", "--by-year"]);
    let read = |name: &str| fs::read_to_string(folder.join("out").join(name)).unwrap();
    let [was, is] =
        [&stored, &read("markets.json")].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!(is["studies"][1], was["studies"][0]);
    assert!(read("markets.html").contains("id=\"sp500-distribution-memory-is-real\""));
    assert!(
        field_names(&read("markets/intraday-profile/markets.json"))
            .is_superset(&field_names(&stored))
    );
}
