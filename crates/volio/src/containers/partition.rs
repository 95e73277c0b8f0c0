//! Folders named `key=value`, in which Hive, Spark and Arrow keep a column that their files leave out.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::cells::headings::{Role, meaning};
use crate::error::{Error, Problem, listed, quoted};

/// The keys and values of the folders above `file`, the nearest first.
pub(crate) fn partitions(file: &Path) -> impl Iterator<Item = (String, String)> {
    file.iter().rev().skip(1).filter_map(|folder| {
        let (key, value) = folder.to_str()?.split_once('=')?;
        let value = if value == "__HIVE_DEFAULT_PARTITION__" { "" } else { value };
        Some((unescaped(key), unescaped(value)))
    })
}

/// The text that escapes such as `%5E` stand for.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend("%".bytes().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The instrument that a folder above `file` names.
pub(crate) fn symbol_of(file: &Path) -> Option<String> {
    let is_symbol = |key: &str| meaning(key).is_some_and(|meaning| meaning.role == Role::Symbol);
    partitions(file).find(|(key, _)| is_symbol(key)).map(|(_, value)| value)
}

/// Leaves out the files whose folders name another instrument than `wanted`. Each file that stays
/// comes with whether its folder names that instrument, so that its rows need not.
pub(crate) fn choose_files(
    folder: &Path,
    files: Vec<PathBuf>,
    wanted: Option<&str>,
) -> Result<Vec<(PathBuf, bool)>, Error> {
    let symbols: BTreeSet<String> = files.iter().filter_map(|file| symbol_of(file)).collect();
    let chosen = wanted.and_then(|wanted| {
        symbols.get(wanted).or_else(|| symbols.iter().find(|it| it.eq_ignore_ascii_case(wanted)))
    });
    if chosen.is_none() && symbols.len() > 1 {
        let (count, names) = (symbols.len(), listed(symbols.iter().map(String::as_str)));
        let problem = |cause: String| {
            Problem::new(folder.display(), cause).help(format!("choose one with --symbol: {names}"))
        };
        return Err(match wanted {
            Some(wanted) => {
                Error::Missing(problem(format!("no subfolder has the symbol {}", quoted(wanted))))
            }
            None => Error::Ambiguous(problem(format!(
                "its subfolders hold {count} instruments, {names}, which are not one series"
            ))),
        });
    }
    let keep = |file: PathBuf| match chosen.zip(symbol_of(&file)) {
        Some((chosen, symbol)) => (*chosen == symbol).then_some((file, true)),
        None => Some((file, false)),
    };
    Ok(files.into_iter().filter_map(keep).collect())
}
