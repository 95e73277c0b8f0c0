//! What every command shares: formats, files, statuses and threads.

use std::fs;
use std::process::Stdio;

use crate::{json, refusal, root, stdout, volkit};

#[test]
fn json_names_the_input_and_its_checksum() {
    let found = json(volkit("describe - --raw").write_stdin("1\n2\n4\n8\n"));
    // From sha256sum.
    assert_eq!(
        found["input"]["sha256"],
        "3726e64f89d2ccc672049f8a8eead54f0d9ef868a1b27fb4438a1997aa1d9ac4"
    );
    assert_eq!(
        (found["command"].as_str(), found["result"]["mean"].as_f64()),
        (Some("describe"), Some(3.75))
    );
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let run = |format| {
        volkit(&format!(
            "estimate fixtures/daily.csv missing.csv fixtures/intraday.csv --format {format}"
        ))
        .assert()
        .code(1)
    };
    let lines = run("json");
    assert!(String::from_utf8_lossy(&lines.get_output().stderr).contains("error: missing.csv"));
    let names: Vec<String> = String::from_utf8_lossy(&lines.get_output().stdout)
        .lines()
        .map(|line| {
            serde_json::from_str::<serde_json::Value>(line).unwrap()["input"]["name"].to_string()
        })
        .collect();
    assert_eq!(names, ["\"fixtures/daily.csv\"", "\"fixtures/intraday.csv\""]);
    let csv = String::from_utf8(run("csv").get_output().stdout.clone()).unwrap();
    assert!(csv.starts_with("file,estimator,volatility,") && csv.lines().count() == 11, "{csv}");
}

#[test]
fn a_paper_gets_a_pdf_and_latex() {
    let folder = tempfile::tempdir().unwrap();
    let [figure, table] = ["figure.pdf", "table.tex"].map(|name| folder.path().join(name));
    volkit("timescale fixtures/intraday.csv --plot")
        .arg(&figure)
        .arg("-o")
        .arg(&table)
        .assert()
        .success();
    assert!(fs::read(figure).unwrap().starts_with(b"%PDF"));
    let latex = fs::read_to_string(table).unwrap();
    assert!(latex.matches("\\begin{tabular}").count() == 2 && latex.contains("$\\pm$"), "{latex}");
}

#[test]
fn wrong_usage_is_status_two() {
    for flags in [
        "--window 1",
        "--last 0",
        "--tz Mars/Olympus",
        "--threads 0",
        "--plot x.gif",
        "--periods-per-year nan",
    ] {
        assert!(
            refusal(&mut volkit(&format!("estimate fixtures/daily.csv {flags}")), 2)
                .contains("error: ")
        );
    }
}

#[test]
fn an_input_is_never_overwritten_and_a_failure_leaves_the_old_output() {
    let folder = tempfile::tempdir().unwrap();
    let prices = fs::read(root().join("fixtures/daily.csv")).unwrap();
    fs::write(folder.path().join("in.csv"), &prices).unwrap();
    fs::write(folder.path().join("old.txt"), "old").unwrap();
    for command in ["estimate in.csv -o ./in.csv", "report in.csv -o in.csv"] {
        assert!(refusal(volkit(command).current_dir(&folder), 2).contains("overwrite an input"));
    }
    refusal(volkit("realized in.csv -o old.txt").current_dir(&folder), 1);
    assert_eq!(fs::read(folder.path().join("in.csv")).unwrap(), prices);
    assert_eq!(fs::read_to_string(folder.path().join("old.txt")).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}

#[test]
#[cfg(unix)]
fn names_stay_text_in_csv_and_svg() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["=1+1", "<b>.csv"] {
        fs::copy(root().join("fixtures/daily.csv"), folder.path().join(name)).unwrap();
    }
    let csv =
        stdout(volkit("estimate =1+1 <b>.csv --format csv --plot v.svg").current_dir(&folder));
    assert!(csv.contains("\n'=1+1,") && !csv.contains("\n="), "{csv}");
    let svg = fs::read_to_string(folder.path().join("v-_b_.svg")).unwrap();
    assert!(svg.contains("&lt;b&gt;.csv") && !svg.contains("<b>"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = std::process::Command::new(env!("CARGO_BIN_EXE_volkit"))
        .current_dir(root())
        .args("estimate fixtures/reference/bars.csv --window 5".split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn a_negative_number_may_have_an_exponent() {
    let found = json(&mut volkit("stable cdf -1e0 --alpha 1 --beta 0"));
    assert!((found["result"]["values"][0].as_f64().unwrap() - 0.25).abs() < 1e-12);
}

#[test]
fn completions_know_the_commands() {
    assert!(stdout(&mut volkit("completions bash")).contains("--periods-per-year"));
}
