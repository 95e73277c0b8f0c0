//! Writing results safely.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Problem};
use crate::signals::Writing;
use crate::source::files_of;

/// Checks that writing to `path` would leave all `inputs` alone. A folder among them protects the
/// data files in it.
///
/// # Errors
/// [`Error::InvalidSetting`] if `path` is an input, under any name or link.
pub fn check_output(path: impl AsRef<Path>, inputs: &[impl AsRef<Path>]) -> Result<(), Error> {
    let path = path.as_ref();
    let files = inputs.iter().flat_map(|input| files_of(input.as_ref()).unwrap_or_default());
    for input in files {
        if path.is_file() && is_same_file(path, &input) {
            let problem = Problem::new(path.display(), "writing here would overwrite an input");
            return Err(Error::InvalidSetting(problem.help("choose another name for the output")));
        }
    }
    Ok(())
}

fn is_same_file(path: &Path, input: &Path) -> bool {
    let input = if input == Path::new("-") {
        same_file::Handle::stdin()
    } else if input.is_file() {
        same_file::Handle::from_path(input)
    } else {
        return false;
    };
    matches!((same_file::Handle::from_path(path), input), (Ok(output), Ok(input)) if output == input)
}

/// Writes `bytes` to `path` whole or not at all: they go to a temporary file beside it, which then
/// takes its place. A link is followed, and a device or pipe is written to directly.
///
/// # Errors
/// As [`check_output`], and [`Error::Io`] if the system refuses. An earlier file then stays whole.
pub fn write_file(
    path: impl AsRef<Path>,
    bytes: &[u8],
    inputs: &[impl AsRef<Path>],
) -> Result<(), Error> {
    let path = path.as_ref();
    check_output(path, inputs)?;
    replace(path, bytes).map_err(|error| Error::io(path.display(), "write it", &error))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let earlier = path.metadata().ok();
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(path, bytes);
    }
    if earlier.as_ref().is_some_and(|earlier| earlier.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let target = if earlier.is_some() { path.canonicalize()? } else { std::path::absolute(path)? };
    let folder = target.parent().filter(|folder| folder.is_dir());
    let folder = folder
        .ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"))?;
    let _writing = Writing::start();
    // Opened as an ordinary file, so that it gets ordinary permissions.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(earlier) = earlier {
        file.as_file().set_permissions(earlier.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&target).map(drop).map_err(|error| error.error)
}

/// Text as one CSV cell that a spreadsheet shows as text.
///
/// It is quoted where needed. Text that would run as a formula, such as `=1+1`, gets a leading
/// apostrophe. A number such as `-0.5` is left alone.
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    let formula = (text.starts_with(['\t', '\r'])
        || text.trim_start().starts_with(['=', '+', '-', '@']))
        && !text.parse::<f64>().is_ok_and(f64::is_finite);
    let text = if formula { Cow::Owned(format!("'{text}")) } else { Cow::Borrowed(text) };
    if text.contains([',', ';', '"', '\t', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}
