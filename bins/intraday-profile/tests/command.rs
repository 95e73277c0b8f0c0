//! What every study's binary does with files. They share one runner, and this study is the quickest.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const INTRADAY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/intraday.csv");

fn run(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_intraday-profile"));
    command.current_dir(folder).env_remove("VOLKIT_DATA").args(arguments).output().unwrap()
}

fn written(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = ["out", "out/intraday-profile"]
        .into_iter()
        .flat_map(|part| fs::read_dir(folder.join(part)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.map(|path| (path.display().to_string(), fs::read(path).unwrap_or_default())).collect()
}

#[test]
fn bad_data_is_named_and_leaves_the_earlier_output_whole() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    assert!(run(folder, &["--threads=1"]).status.success());
    let before = written(folder);

    let text = fs::read_to_string(INTRADAY).unwrap();
    let week: String = text.split_inclusive('\n').take(400).collect();
    fs::create_dir(folder.join("data")).unwrap();
    for contents in [None, Some(""), Some(&text[..text.len() - 40]), Some(&week)] {
        contents.inspect(|text| fs::write(folder.join("data/spx_1min_2018.csv.gz"), text).unwrap());
        let output = run(folder, &["--data", "data"]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains("spx_1min_2018.csv.gz"),
            "{message}"
        );
        assert!(written(folder) == before);
    }

    assert!(run(folder, &["--threads=3"]).status.success());
    assert!(written(folder) == before, "the threads changed the output");
}

#[test]
fn simulated_prices_confirm_nothing_and_the_users_files_stay() {
    let folder = tempfile::tempdir().unwrap();
    let study = folder.path().join("out/intraday-profile");
    fs::create_dir_all(&study).unwrap();
    fs::write(study.join("notes.txt"), "mine").unwrap();
    let output = run(folder.path(), &[INTRADAY]);
    let claims = String::from_utf8(output.stdout).unwrap();
    assert!(
        claims.lines().any(|line| line.contains("u-shape") && line.ends_with("untested")),
        "{claims}"
    );
    assert!(fs::read_to_string(study.join("figure-3.svg")).unwrap().contains("simulated"));
    assert_eq!(fs::read_to_string(study.join("notes.txt")).unwrap(), "mine");
}
