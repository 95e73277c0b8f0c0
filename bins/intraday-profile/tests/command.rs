//! What every study's binary does with files. They share one runner, and this study is the quickest.

mod markets;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/formats/claims-v1.json");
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
    assert!(
        claims.contains("Prices move faster") && claims.contains("Data: intraday.csv (simulated)")
    );
    assert!(fs::read(study.join("figure-3.pdf")).unwrap().starts_with(b"%PDF"));
    assert!(fs::read_to_string(study.join("table-1.tex")).unwrap().contains("\\toprule"));
    assert!(fs::read_to_string(study.join("figure-3.svg")).unwrap().contains("simulated"));
    assert_eq!(fs::read_to_string(study.join("notes.txt")).unwrap(), "mine");
}

/// The names of an object's fields, and of those in its lists, as pretty JSON has them.
fn field_names(json: &str) -> BTreeSet<&str> {
    json.lines().filter_map(|line| Some(line.split_once("\": ")?.0)).collect()
}

#[test]
fn claims_of_version_1_stay_in_the_index_and_keep_their_fields() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, stored) = (folder.path(), fs::read_to_string(STORED).unwrap());
    let earlier = folder.join("out/earlier/claims.json");
    fs::create_dir_all(folder.join("out/earlier")).unwrap();

    let later = stored.replace("\"format_version\": 1", "\"format_version\": 2");
    for (contents, cause) in [(later.as_str(), "format_version is 2"), (&stored[..200], "line")] {
        fs::write(&earlier, contents).unwrap();
        let message = String::from_utf8(run(folder, &[]).stderr).unwrap();
        assert!(message.contains("claims.json") && message.contains(cause), "{message}");
        assert_eq!(fs::read_dir(folder.join("out")).unwrap().count(), 1);
    }

    fs::write(&earlier, &stored).unwrap();
    assert!(run(folder, &[]).status.success());
    let read = |name: &str| fs::read_to_string(folder.join("out").join(name)).unwrap();
    let links = read("index.html").replace("&#x2f;", "/").matches("earlier/index.html#").count();
    assert!(links > 0 && links == stored.matches("\"verdict\"").count(), "{links}");
    let fresh = read("intraday-profile/claims.json");
    assert!(field_names(&fresh).is_superset(&field_names(&stored)));
}

/// This snapshot may gain lines. It may never lose one.
#[test]
fn flags() {
    let help = String::from_utf8(run(Path::new("."), &["-h"]).stdout).unwrap();
    let declared = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
    let flags: BTreeSet<String> = declared
        .flat_map(|line| line.split("  ").next())
        .map(|flag| format!("  {flag}\n"))
        .collect();
    insta::assert_snapshot!("contract_flags", format!("a study\n{}", String::from_iter(flags)));
}
