//! The checkout, its binaries and its generated docs.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// The checkout's top folder.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

/// The exit status of a chore, after any error is printed.
pub fn finish(done: Result<ExitCode>) -> ExitCode {
    done.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

/// Runs `command`, and fails if it does.
pub fn run(command: &mut Command) -> Result<()> {
    let name =
        Path::new(command.get_program()).file_name().unwrap_or_default().display().to_string();
    let status = command.status().with_context(|| format!("cannot start {name}"))?;
    ensure!(status.success(), "{name} failed");
    Ok(())
}

/// The folder of the profile that xtask itself was built in, such as `target/release`.
pub fn binaries() -> Result<PathBuf> {
    Ok(env::current_exe()?.parent().context("xtask has no folder")?.to_owned())
}

/// Builds the packages' binaries beside xtask's own, and returns their paths.
pub fn build(packages: &[&str]) -> Result<Vec<PathBuf>> {
    build_with(packages, &[])
}

/// The same for studies. A data folder holds only CSV, so they are spared the other formats' crates.
pub fn build_studies(studies: &[&str]) -> Result<Vec<PathBuf>> {
    build_with(studies, &["--no-default-features"])
}

fn build_with(packages: &[&str], flags: &[&str]) -> Result<Vec<PathBuf>> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.arg("build").arg("--manifest-path").arg(root().join("Cargo.toml"));
    if !cfg!(debug_assertions) {
        cargo.arg("--release");
    }
    // With xtask among them, they get the features that the libraries are already built with.
    cargo.args(["--package", "xtask"]).args(flags);
    run(cargo.args(packages.iter().flat_map(|package| ["--package", package])))?;
    let folder = binaries()?;
    Ok(packages
        .iter()
        .map(|name| folder.join(format!("{name}{}", env::consts::EXE_SUFFIX)))
        .collect())
}

/// Puts `table` between the two lines of a page that read `<!-- name -->`.
pub fn write_table(page: &str, name: &str, table: &str) -> Result<()> {
    let mark = format!("<!-- {name} -->\n");
    let path = root().join(page);
    let text = fs::read_to_string(&path).with_context(|| format!("cannot read {page}"))?;
    let parts: Vec<&str> = text.split(&mark).collect();
    ensure!(parts.len() == 3, "{page} must have two lines that read {}", mark.trim());
    let text = [parts[0], &format!("\n{table}\n"), parts[2]].join(&mark);
    Ok(volio::write_file(&path, text.as_bytes(), &[] as &[&Path])?)
}
