//! The format version of a data folder. A change to a file's place or contents needs a new one.

use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Problem};

const MARKER: &str = "format.json";
const FORMAT: &str = "volkit-data";
const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Marker {
    format: String,
    format_version: u64,
}

/// Checks that this release can read the data folder. One without a marker is of version 1.
pub(super) fn check(folder: &Path) -> Result<(), Error> {
    let path = folder.join(MARKER);
    let bytes = match std::fs::read(&path) {
        Ok(bytes) => bytes,
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(());
        }
        Err(error) => return Err(Error::io(path.display(), "read it", &error)),
    };
    let refused = |cause: String, help: &str| {
        Error::Malformed(Problem::new(path.display(), cause).help(help))
    };
    let foreign = |cause: String| {
        let cause = format!("this is not the marker of a data folder: {cause}");
        refused(cause, "move or delete it, or name another folder with --data")
    };
    let marker: Marker =
        serde_json::from_slice(&bytes).map_err(|error| foreign(error.to_string()))?;
    if marker.format != FORMAT {
        Err(foreign(format!("its format is not {FORMAT:?}")))
    } else if marker.format_version != FORMAT_VERSION {
        let found = marker.format_version;
        Err(refused(
            format!(
                "its format_version is {found}, but this release reads only version {FORMAT_VERSION}"
            ),
            "upgrade volkit, or name another folder with --data",
        ))
    } else {
        Ok(())
    }
}

/// Gives the folder its marker, unless it has one.
#[cfg(feature = "fetch")]
pub(super) fn mark(folder: &Path) -> Result<(), Error> {
    let path = folder.join(MARKER);
    if path.exists() {
        return Ok(());
    }
    let marker = Marker { format: FORMAT.to_owned(), format_version: FORMAT_VERSION };
    let text = format!("{:#}\n", serde_json::json!(marker));
    crate::output::write_file(path, text.as_bytes(), &[] as &[&Path])
}

#[cfg(test)]
mod tests {
    use super::*;

    const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/formats/data-v1");

    #[test]
    fn a_folder_of_version_1_opens_and_its_files_are_still_the_pinned_ones() {
        let stored = Path::new(STORED);
        assert!(stored.join(MARKER).is_file());
        assert_eq!(check(stored), Ok(()));
        let pinned: Vec<String> = (super::super::FILES.lines())
            .map(|line| line.split('\t').collect::<Vec<_>>())
            .map(|fields| format!("{}  {}", fields[fields.len() - 1], fields[1]))
            .collect();
        let listed = std::fs::read_to_string(stored.join("tables.sha256")).unwrap();
        assert_eq!(listed.lines().count(), 76);
        for line in listed.lines() {
            assert!(pinned.iter().any(|pin| pin == line), "{line}");
        }
    }

    #[test]
    fn a_later_version_or_a_foreign_marker_is_refused_by_name() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(check(folder.path()), Ok(()));
        for (marker, cause) in [
            (r#"{"format": "volkit-data", "format_version": 2}"#, "format_version is 2"),
            (r#"{"format": "other", "format_version": 1}"#, "not the marker"),
            (r#"{"format": "volkit-da"#, "line 1"),
        ] {
            std::fs::write(folder.path().join(MARKER), marker).unwrap();
            let error = check(folder.path()).unwrap_err().to_string();
            assert!(error.contains(MARKER) && error.contains(cause), "{error}");
        }
    }
}
