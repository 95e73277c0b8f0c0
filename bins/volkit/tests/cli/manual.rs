//! Runs the `volkit` commands that the README and the manual show.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use crate::{real_prices, root};

/// The lines of the pages' `sh` blocks.
fn lines() -> Vec<String> {
    let paths = |folder: &str| {
        fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path())
    };
    let mut pages: Vec<_> =
        paths("docs").chain(paths("crates").map(|folder| folder.join("README.md"))).collect();
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|ending| ending == "md"));
    pages.push(root().join("README.md"));
    let text: String =
        pages.iter().map(|page| fs::read_to_string(page).unwrap().replace("\\\n", "")).collect();
    let blocks = text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    blocks.flat_map(str::lines).filter(|line| !line.is_empty()).map(str::to_owned).collect()
}

/// The `volkit` commands among them, but for downloads.
fn commands() -> Vec<String> {
    lines()
        .into_iter()
        .filter(|line| line.starts_with("volkit ") && !line.contains("data fetch"))
        .collect()
}

/// The walk-through marks its book on a surface that it has fitted to real quotes.
fn needs_real_prices(command: &str) -> bool {
    command.contains("volkit-data") || command.contains("spx-book")
}

#[test]
fn the_other_commands_are_cargos_and_name_only_files_that_exist() {
    for line in lines().iter().filter(|line| !line.starts_with("volkit ")) {
        assert!(line.starts_with("cargo "), "{line}");
        let words = line.split('#').next().unwrap().split_whitespace();
        for word in words.filter(|word| {
            word.contains(['/', '.']) || word.chars().all(|c| c.is_ascii_uppercase())
        }) {
            assert!(root().join(word).exists(), "{word} in {line}");
        }
    }
}

/// Runs `commands` in a folder that holds `fixtures`, and the files of `data` that `volkit data fetch` gives.
fn run(commands: &[String], data: Option<&Path>) {
    assert!(commands.len() > 3);
    let folder = tempfile::tempdir().unwrap();
    symlink(root().join("fixtures"), folder.path().join("fixtures")).unwrap();
    if let Some(data) = data {
        for file in volio::PublicData::ALL.iter().flat_map(volio::PublicData::files) {
            let link = folder.path().join("volkit-data").join(file);
            fs::create_dir_all(link.parent().unwrap()).unwrap();
            symlink(data.join(file), link).unwrap();
        }
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_volkit")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    for command in commands {
        let output = Command::new("/bin/sh")
            .args(["-c", command])
            .env("PATH", &path)
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(output.status.success(), "{command}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn the_examples_on_fixtures_run() {
    run(
        &commands().into_iter().filter(|command| !needs_real_prices(command)).collect::<Vec<_>>(),
        None,
    );
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_examples_on_real_prices_run() {
    run(
        &commands().into_iter().filter(|command| needs_real_prices(command)).collect::<Vec<_>>(),
        Some(&real_prices("")),
    );
}
