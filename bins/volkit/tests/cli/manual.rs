//! Runs the `volkit` commands that the README and the manual show.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

use crate::{real_prices, root};

/// The commands in the pages' `sh` blocks, but for downloads.
fn commands() -> Vec<String> {
    let mut pages: Vec<_> =
        fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path()).collect();
    pages.retain(|page| page.extension().is_some_and(|ending| ending == "md"));
    pages.push(root().join("README.md"));
    let text: String =
        pages.iter().map(|page| fs::read_to_string(page).unwrap().replace("\\\n", "")).collect();
    let lines =
        text.split("```sh\n").skip(1).flat_map(|block| block.split("```").next().unwrap().lines());
    lines
        .filter(|line| line.starts_with("volkit ") && !line.contains("data fetch"))
        .map(str::to_owned)
        .collect()
}

fn run(commands: &[String], data: Option<&Path>) {
    assert!(commands.len() > 3);
    let folder = tempfile::tempdir().unwrap();
    symlink(root().join("fixtures"), folder.path().join("fixtures")).unwrap();
    data.inspect(|data| symlink(data, folder.path().join("volkit-data")).unwrap());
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
        &commands()
            .into_iter()
            .filter(|command| !command.contains("volkit-data"))
            .collect::<Vec<_>>(),
        None,
    );
}

#[test]
#[ignore = "needs VOLKIT_SHARED"]
fn the_examples_on_real_prices_run() {
    run(
        &commands()
            .into_iter()
            .filter(|command| command.contains("volkit-data"))
            .collect::<Vec<_>>(),
        Some(&real_prices("")),
    );
}
