//! Sizes beyond which a file is refused. Each lies far above real use.

/// The longest line, in bytes: 1 MiB.
pub const LINE_BYTES: usize = 1 << 20;
/// The most columns in a row, as in a spreadsheet.
pub const COLUMNS: usize = 16_384;
/// The most bytes in one file once it is unpacked: 2 GiB, or about 35 million bars.
pub const UNPACKED_BYTES: u64 = 2 << 30;
/// The most that a packed file may grow, beyond its first 64 MiB. Price files grow 3 to 30 times.
pub const PACKING_RATIO: u64 = 100;

/// The most that `packed` bytes may unpack to.
pub(crate) fn unpacked(packed: u64) -> u64 {
    packed.saturating_mul(PACKING_RATIO).clamp(64 << 20, UNPACKED_BYTES)
}

pub(crate) fn too_large(file: &str) -> crate::Error {
    let cause = format!(
        "it unpacks to more than the limit of {} GiB, or {PACKING_RATIO} times its packed size",
        UNPACKED_BYTES >> 30
    );
    crate::Error::Limit(
        crate::Problem::new(file, cause).help("split it into several files, and give their folder"),
    )
}

pub(crate) fn too_wide(file: &str, line: usize) -> crate::Error {
    crate::Error::Limit(
        crate::Problem::new(file, format!("the row has more than the limit of {COLUMNS} columns"))
            .at(line),
    )
}

pub(crate) fn too_long(file: &str) -> crate::Problem {
    crate::Problem::new(
        file,
        format!("a line is longer than the limit of {} MiB", LINE_BYTES >> 20),
    )
}
