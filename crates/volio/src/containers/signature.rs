//! What a file is, by its first bytes.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Container {
    Text,
    /// A zip archive, or a workbook, which is one.
    Zip,
    Parquet,
    Unsupported(&'static str),
}

impl Container {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        match bytes {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            [b'P', b'A', b'R', b'1', ..] => Self::Parquet,
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Self::Unsupported("an old or encrypted Excel workbook"),
            [b'%', b'P', b'D', b'F', ..] => Self::Unsupported("a PDF document"),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Self::Unsupported("packed with bzip2"),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Self::Unsupported("packed with xz"),
            [0x28, 0xb5, 0x2f, 0xfd, ..] => Self::Unsupported("packed with zstd"),
            [0x1f, 0x8b, ..] => Self::Unsupported("packed twice"),
            _ => Self::Text,
        }
    }
}
