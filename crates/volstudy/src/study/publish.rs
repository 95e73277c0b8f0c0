//! How a run's folders are put in place, once all of it has succeeded.

use std::ffi::OsString;
use std::path::Path;
use std::{fs, io};

use super::files::{CLAIMS_TABLE, Files};
use super::index::{self, PREVIEW};
use super::markets::{self, MARKETS, MARKETS_JSON};
use super::saved::CLAIMS;
use crate::Error;

/// A new temporary folder inside `out`, from which [`publish`] can move studies in one step.
///
/// # Errors
/// If `out` cannot be created or written to.
pub fn staging_folder(out: &Path) -> Result<tempfile::TempDir, Error> {
    fs::create_dir_all(out)
        .and_then(|()| tempfile::Builder::new().prefix(".staging").tempdir_in(out))
        .map_err(|error| Error::output(out, format!("cannot write there: {error}")))
}

/// Writes `files` to the new `folder`. An error names the place `shown`, where they are to go.
pub(super) fn write_folder(folder: &Path, files: &Files, shown: &Path) -> Result<(), Error> {
    fs::create_dir_all(folder)
        .and_then(|()| {
            files.iter().try_for_each(|(name, bytes)| fs::write(folder.join(name), bytes))
        })
        .map_err(|error| Error::output(shown, error))
}

/// Whether a study writes a file of this name.
fn is_ours(name: &str) -> bool {
    let (stem, ending) = name.rsplit_once('.').unwrap_or_default();
    let numbered = |prefix, endings: &[&str]| {
        endings.contains(&ending)
            && stem.strip_prefix(prefix).is_some_and(|number: &str| number.parse::<u32>().is_ok())
    };
    ["index.html", "digest.txt", CLAIMS, CLAIMS_TABLE, PREVIEW, MARKETS_JSON].contains(&name)
        || numbered("figure-", &["svg", "csv", "pdf"])
        || numbered("table-", &["svg", "csv", "tex"])
}

/// Moves what the named studies left in `stage` into `out`, and redraws the pages over all the studies
/// there. Files in an earlier folder that no study wrote are kept.
///
/// # Errors
/// If a folder cannot be moved, another study's saved file is damaged or of a later version, or a
/// page cannot be written.
pub fn publish(stage: &Path, studies: &[&str], out: &Path) -> Result<(), Error> {
    let (staged_markets, all_markets) = (stage.join(MARKETS), out.join(MARKETS));
    let within = |folder: &Path| -> Vec<&str> {
        studies.iter().copied().filter(|name| folder.join(name).is_dir()).collect()
    };
    let (single, across) = (within(stage), within(&staged_markets));
    let mut targets = single
        .iter()
        .map(|name| out.join(name))
        .chain(across.iter().flat_map(|name| [all_markets.clone(), all_markets.join(name)]));
    if let Some(blocked) = targets.find(|path| path.exists() && !path.is_dir()) {
        return Err(Error::output(&blocked, "a file is in the way of the study's folder"));
    }
    // What stays is read first, so that a damaged file stops the run before any move.
    let mut summaries = index::summaries(out, |name| !single.contains(&name))?;
    summaries.extend(index::summaries(stage, |name| single.contains(&name))?);
    let mut tables = markets::read(&all_markets, |name| !across.contains(&name))?;
    tables.extend(markets::read(&staged_markets, |name| across.contains(&name))?);
    let mut pages = Vec::new();
    if !summaries.is_empty() {
        pages.push(("index.html", index::page(summaries, !tables.is_empty())));
    }
    if !across.is_empty() {
        pages.extend(markets::pages(tables));
    }

    let aside = |name: &str| stage.join(format!("{name}.earlier"));
    for name in single {
        let target = out.join(name);
        replace_folder(&stage.join(name), &target, &aside(name))
            .map_err(|error| Error::output(&target, error))?;
    }
    for name in across {
        let (target, earlier) =
            (all_markets.join(name), markets::read(&all_markets, |known| known == name));
        let folders: Vec<String> =
            earlier.into_iter().flatten().flat_map(|study| study.folders()).collect();
        replace_markets(&staged_markets.join(name), &target, &folders)
            .map_err(|error| Error::output(&target, error))?;
    }
    pages.iter().try_for_each(|(name, text)| {
        Ok(volio::write_file(out.join(name), text.as_bytes(), &[] as &[&Path])?)
    })
}

fn names_in(folder: &Path) -> io::Result<Vec<OsString>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
}

fn replace_folder(fresh: &Path, target: &Path, aside: &Path) -> io::Result<()> {
    if !target.exists() {
        return fs::rename(fresh, target);
    }
    if names_in(target)?.iter().all(|name| is_ours(&name.to_string_lossy())) {
        fs::rename(target, aside)?;
        return fs::rename(fresh, target)
            .or_else(|error| fs::rename(aside, target).and(Err(error)));
    }
    replace_files(fresh, target)
}

/// Replaces our files one by one, in a folder that may hold someone else's too.
fn replace_files(fresh: &Path, target: &Path) -> io::Result<()> {
    fs::create_dir_all(target)?;
    for name in names_in(target)? {
        if is_ours(&name.to_string_lossy()) && !fresh.join(&name).exists() {
            fs::remove_file(target.join(name))?;
        }
    }
    // An earlier market that this run lacks has no fresh folder.
    for name in names_in(fresh).unwrap_or_default() {
        let (from, to) = (fresh.join(&name), target.join(&name));
        if from.is_dir() { replace_files(&from, &to)? } else { fs::rename(from, to)? }
    }
    Ok(())
}

/// Replaces a study's markets, and clears those of the `earlier` ones that are no longer among them.
fn replace_markets(fresh: &Path, target: &Path, earlier: &[String]) -> io::Result<()> {
    replace_files(fresh, target)?;
    for name in names_in(target)? {
        if earlier.iter().any(|known| *name == **known) && !fresh.join(&name).exists() {
            let folder = target.join(&name);
            replace_files(&fresh.join(&name), &folder)?;
            if names_in(&folder)?.is_empty() {
                fs::remove_dir(folder)?;
            }
        }
    }
    Ok(())
}
