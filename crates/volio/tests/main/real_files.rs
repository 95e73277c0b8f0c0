//! Vendors' layouts and real prices, from the folder that `VOLKIT_SHARED` names.

use std::path::PathBuf;

use serde_json::{Value, json};
use volio::{FlawKind, Reader};

fn shared(folder: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("VOLKIT_SHARED").expect("VOLKIT_SHARED is set")).join(folder)
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn vendors_layouts_give_their_expected_reading() {
    let folder = shared("inputs");
    let expected: Value =
        serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let outcome = Reader::default().read(folder.join(name));
        assert_eq!(outcome.is_err(), expected["refuse"] == true, "{name}");
        let Ok(dataset) = outcome else { continue };
        let ((first, last), closes) =
            (dataset.first_and_last().unwrap(), dataset.first_and_last_close());
        let found = json!([
            dataset.rows(),
            dataset.skipped(),
            &first[..10],
            &last[..10],
            closes.0,
            closes.1
        ]);
        assert_eq!(
            found,
            json!(
                ["rows", "skipped", "first", "last", "first_close", "last_close"]
                    .map(|key| &expected[key])
            ),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_documented_flaws_of_real_files_are_found() {
    use FlawKind::*;
    let folder = shared("data");
    let documented: [(&str, &[(FlawKind, usize)]); 7] = [
        ("dax_daily_1987_2017.csv", &[(NoPrice, 165)]),
        ("sp500_daily_1927_2023.csv.gz", &[(MissingOpen, 5075)]),
        ("vix_daily_1990_2026.csv", &[(OpenOutsideRange, 47), (MissingDay, 4)]),
        ("oxfordman_spx_2000_2019.csv.gz", &[(MissingDay, 14)]),
        ("oxfordman_rv5_spx_2011_2022.csv", &[(MissingDay, 13)]),
        ("spy_5min_2018_2020.csv.gz", &[(LateStart, 55), (EarlyClose, 8)]),
        // 10 to 29 March and 27 October to 1 November, without their Saturdays.
        ("spx_1min_2019.csv.gz", &[(Duplicate, 56), (ClockEarly, 24)]),
    ];
    for (name, counts) in documented {
        let flaws = Reader::default().read(folder.join(name)).unwrap().flaws();
        for &(kind, count) in counts {
            assert_eq!(
                flaws.iter().find(|flaw| flaw.kind() == kind).map(|flaw| flaw.count()),
                Some(count),
                "{name}: {kind:?}"
            );
        }
    }
}
