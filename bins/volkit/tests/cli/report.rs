//! `volkit report`. The page's script and layout are tested in a browser, in `tests/browser`.

use std::fs;

use crate::{json, real_prices, refusal, root, stdout, volkit};

#[test]
fn a_report_holds_the_numbers_of_the_single_commands() {
    let report = json(&mut volkit("report fixtures/intraday.csv"));
    for command in ["estimate", "realized", "profile", "scaling", "timescale"] {
        let alone = json(&mut volkit(&format!("{command} fixtures/intraday.csv")));
        assert_eq!(report["result"][command], alone["result"], "{command}");
    }
}

#[test]
fn the_printed_command_remakes_the_page_on_any_number_of_threads() {
    let page =
        stdout(&mut volkit("report fixtures/daily.csv --from 2001-01-01 --seed 7 --threads 1"));
    let command = page
        .split_once("<pre>volkit ")
        .unwrap()
        .1
        .split_once(" -o ")
        .unwrap()
        .0
        .replace("&#x2f;", "/");
    assert!(page == stdout(volkit(&command).arg("--threads=3")), "{command}");
    assert!(page.contains(
        json(&mut volkit("inspect fixtures/daily.csv"))["input"]["sha256"].as_str().unwrap()
    ));
}

#[test]
fn a_section_that_cannot_run_says_why_and_stops_no_other() {
    let week = "Date,Close\n2024-03-04,100\n2024-03-05,102\n2024-03-06,101\n2024-03-07,104\n2024-03-08,103\n";
    let page = stdout(volkit("report -").write_stdin(week));
    assert!(
        page.contains("Close-to-close volatility is") && page.contains("Not measured: too few")
    );
    assert!(refusal(volkit("report -").write_stdin("Date,Close\n"), 1).contains("error: "));
}

#[test]
fn several_files_give_a_comparison_and_a_page_each() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = volkit("report fixtures/daily.csv fixtures/chain.csv missing.csv -o");
    refusal(command.arg(folder.path().join("all.html")), 1);
    let index = fs::read_to_string(folder.path().join("all.html")).unwrap();
    assert!(index.contains("href=\"all-daily.html\"") && index.contains("Not read: missing.csv"));
    assert!(
        fs::read_to_string(folder.path().join("all-chain.html"))
            .unwrap()
            .contains("The skew on two time scales")
    );
}

#[test]
fn a_panels_report_holds_the_portfolios_numbers_and_its_command_remakes_it() {
    let flags = "fixtures/panel.csv --weights fixtures/weights.csv";
    let [report, alone] =
        ["report", "portfolio"].map(|name| json(&mut volkit(&format!("{name} {flags}"))));
    assert_eq!(report["result"]["portfolio"], alone["result"]);
    let page = stdout(&mut volkit(&format!("report {flags}")));
    let command = page.split_once("<pre>volkit ").unwrap().1.split_once(" -o ").unwrap().0;
    assert!(page == stdout(&mut volkit(&command.replace("&#x2f;", "/"))), "{command}");
    let mut wrong = volkit("report fixtures/panel.csv --weights -");
    assert!(refusal(wrong.write_stdin("symbol,weight\nNOPE,1\n"), 1).contains("NOPE"));
}

#[test]
fn old_flaws_stand_at_the_end_and_recent_ones_in_their_section() {
    let text = fs::read_to_string(root().join("fixtures/daily.csv")).unwrap();
    let place = |row: usize| {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        lines[row] = format!("{},,,,,,simulated", &lines[row][..10]);
        let page = stdout(volkit("report -").write_stdin(lines.join("\n") + "\n"));
        let flaw = page.find("class=\"warning\">1 row without a value").unwrap();
        page.find("<h2>Old flaws").is_some_and(|end| flaw > end)
    };
    assert_eq!([100, 995].map(place), [true, false]);
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn a_bound_is_not_said_to_have_no_error_above_a_table_that_gives_one() {
    let found = json(volkit("forecast").arg(real_prices("spx_1min_2018.csv.gz")));
    assert!(found["result"]["parameters"]["multiscale.fast_nu"]["std_error"].is_number());
    assert!(found["warnings"].to_string().contains("multiscale.fast_nu, so any standard error"));
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn every_real_file_gives_a_page_under_three_megabytes() {
    let listed = |folder| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_prices = |name: &str| {
        name.contains(".csv") && !name.contains("returns") || name.ends_with("options_2019")
    };
    let data = listed(real_prices("")).chain(listed(real_prices("dax_1min")));
    let mut files: Vec<_> =
        data.filter(|path| is_prices(&path.file_name().unwrap().to_string_lossy())).collect();
    let inputs = root().join(real_prices("../inputs"));
    let expected: serde_json::Value =
        serde_json::from_str(&fs::read_to_string(inputs.join("expected.json")).unwrap()).unwrap();
    files.extend(
        expected
            .as_object()
            .unwrap()
            .iter()
            .filter(|(_, case)| case["refuse"].is_null())
            .map(|(name, _)| inputs.join(name)),
    );
    assert!(files.len() > 40);
    for file in files {
        let output = volkit("report").arg(&file).output().unwrap();
        let [page, message] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        // A panel, or a chain without its dates, must be refused with the flag that it needs.
        let asks = ["--column", "--symbol", "--date", "--expiry-date"]
            .iter()
            .any(|flag| message.contains(flag));
        assert!(output.status.success() || (asks && !file.starts_with(&inputs)), "{message}");
        assert!(page.len() < 3_000_000 && !page.contains("NaN"), "{}", file.display());
    }
}
