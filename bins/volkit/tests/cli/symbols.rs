//! Several instruments from one file.

use serde_json::Value;

use crate::{json, refusal, root, stdout, volkit};

/// The daily fixture's closes as three instruments, of which `BAD` has a price below zero.
fn panel(is_long: bool) -> String {
    let text = std::fs::read_to_string(root().join("fixtures/daily.csv")).unwrap();
    let mut lines = text.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let close =
        lines.next().unwrap().iter().position(|name| name.eq_ignore_ascii_case("close")).unwrap();
    let line = |(row, cells): (usize, Vec<&str>)| {
        let (day, one) = (cells[0], cells[close].parse::<f64>().unwrap());
        let (bad, two) = (if row == 40 { -1.0 } else { one }, one * one / 100.0);
        if is_long {
            format!("{day},ONE,{one}\n{day},BAD,{bad}\n{day},TWO,{two}\n")
        } else {
            format!("{day},{bad},{one},{two}\n")
        }
    };
    let header = if is_long { "date,symbol,close\n" } else { "date,BAD,ONE,TWO\n" };
    header.to_owned() + &lines.enumerate().map(line).collect::<String>()
}

#[test]
fn each_symbol_gets_the_result_of_its_own_run_and_a_bad_one_stops_no_other() {
    for (command, is_long) in [("estimate", true), ("describe", false), ("forecast", true)] {
        let mut all = volkit(&format!("{command} - --all-symbols --format json"));
        let output = all.write_stdin(panel(is_long)).assert().code(1).get_output().clone();
        let complaints = String::from_utf8(output.stderr).unwrap();
        assert!(complaints.starts_with("error: BAD: standard input, line "), "{complaints}");
        let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        let alone = ["ONE", "TWO"].map(|symbol| {
            let found =
                json(volkit(&format!("{command} - --symbol {symbol}")).write_stdin(panel(is_long)));
            assert_eq!(found["input"]["symbol"], symbol);
            found
        });
        assert_eq!(lines.map(Result::unwrap).collect::<Vec<_>>(), alone);
    }
}

#[test]
fn several_symbols_give_one_table() {
    let run = |flags: &str| {
        stdout(
            volkit(&format!("estimate - --symbol TWO --symbol ONE {flags}"))
                .write_stdin(panel(false)),
        )
    };
    let csv = run("--format csv");
    let lines =
        csv.lines().filter(|line| line.starts_with("symbol") || line.contains("close_to_close"));
    let cells: Vec<Vec<&str>> = lines.map(|line| line.split(',').collect()).collect();
    assert_eq!([cells[0][0], cells[1][0], cells[2][0]], ["symbol", "TWO", "ONE"]);
    // Squaring a price doubles its volatility.
    let volatility = |row: usize| cells[row][2].parse::<f64>().unwrap();
    assert!((volatility(1) / volatility(2) - 2.0).abs() < 1e-9, "{csv}");
    assert_eq!(run("").matches("\n  symbol ").count(), 1);
    assert_eq!(run("--threads 1"), run("--threads 3"));
}

#[test]
fn each_symbol_gets_its_own_page_and_picture() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("panel.csv"), panel(true)).unwrap();
    for command in ["report -o all.html", "describe --plot all.svg"] {
        stdout(
            volkit(&format!("{command} panel.csv --symbol ONE --symbol TWO")).current_dir(&folder),
        );
    }
    let text = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(text("all.html").contains("all-panel-TWO.html"));
    assert!(text("all-panel-TWO.html").contains("--symbol=TWO"));
    assert_ne!(text("all-ONE.svg"), text("all-TWO.svg"));
}

#[test]
fn a_choice_of_symbols_that_cannot_be_met_is_refused() {
    let refused = |flags: &str, status| {
        refusal(volkit(&format!("describe - {flags}")).write_stdin(panel(true)), status)
    };
    assert!(refused("--symbol ONE --symbol ONE", 2).contains("given twice"));
    assert!(refused("--symbol ONE --symbol SIX", 1).contains("no row has the symbol \"SIX\""));
    assert_eq!(refused("--all-symbols --column open", 1).matches("error: ").count(), 1);
}
