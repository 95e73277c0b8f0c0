//! Sizes beyond which a file is refused. Within them, reading one file takes under 3 GB of memory.

use crate::error::{Error, Problem};

/// The longest line, in bytes: 1 MiB.
pub const LINE_BYTES: usize = 1 << 20;
/// The most columns in a row, as in a spreadsheet.
pub const COLUMNS: usize = 16_384;
/// The most bytes in one file once it is unpacked, if it can be read in one pass: 2 GiB.
pub const UNPACKED_BYTES: u64 = 2 << 30;
/// The same for a file that must be held whole: 500 MiB.
pub const HELD_BYTES: u64 = 500 << 20;
/// The most rows in a series that is read in one pass, or joined from a folder.
pub const ROWS: usize = 30_000_000;
/// The most rows in a file that is held whole.
pub const HELD_ROWS: usize = 16_000_000;
/// The most cells in a file that is held whole.
pub const HELD_CELLS: usize = 120_000_000;
/// The most that a packed file may grow, beyond its first 64 MiB. Price files grow 3 to 30 times.
pub const PACKING_RATIO: u64 = 100;

/// The most that `packed` bytes may unpack to.
pub(crate) fn unpacked(packed: u64) -> u64 {
    packed.saturating_mul(PACKING_RATIO).clamp(64 << 20, UNPACKED_BYTES)
}

/// The same, where they must be held whole.
pub(crate) fn held(packed: u64) -> u64 {
    unpacked(packed).min(HELD_BYTES)
}

/// Refuses a table with too many rows or cells to be held whole.
pub(crate) fn check_held(file: &str, rows: usize, cells: usize) -> Result<(), Error> {
    match (rows > HELD_ROWS, cells > HELD_CELLS) {
        (true, _) => Err(too_many(file, HELD_ROWS, "rows")),
        (_, true) => Err(too_many(file, HELD_CELLS, "cells")),
        _ => Ok(()),
    }
}

pub(crate) fn too_large(file: &str) -> Error {
    let cause = format!(
        "it unpacks to more than the limit of {} MiB, or {PACKING_RATIO} times its packed size; only a plain table of prices may reach {} GiB and {} million rows",
        HELD_BYTES >> 20,
        UNPACKED_BYTES >> 30,
        ROWS / 1_000_000
    );
    Error::Limit(
        Problem::new(file, cause).help("split it into several files, and give their folder"),
    )
}

pub(crate) fn too_many(file: &str, limit: usize, what: &str) -> Error {
    let cause = format!("it has more than the limit of {} million {what}", limit / 1_000_000);
    Error::Limit(Problem::new(file, cause).help("split it, and analyse each part"))
}

pub(crate) fn too_wide(file: &str, line: usize) -> Error {
    Error::Limit(
        Problem::new(file, format!("the row has more than the limit of {COLUMNS} columns"))
            .at(line),
    )
}

pub(crate) fn too_long(file: &str) -> Problem {
    Problem::new(file, format!("a line is longer than the limit of {} MiB", LINE_BYTES >> 20))
}
