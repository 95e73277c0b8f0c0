//! From a file to its tables, whatever it is packed in.

#[cfg(feature = "zip")]
pub(crate) mod archive;
#[cfg(feature = "parquet")]
pub(crate) mod columnar;
#[cfg(feature = "xlsx")]
mod workbook;

use std::io::Read;

use crate::error::{Error, Problem};
use crate::source::Input;
use crate::{Layout, Reader, Source, Table};

/// How much of a text file is enough to see its header and the look of its rows.
pub(crate) const HEAD_BYTES: usize = 1 << 16;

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

pub(crate) fn packed_in(container: Option<&str>) -> Layout {
    let mut layout = Layout::default();
    if let Some(container) = container {
        layout.set("container", container);
    }
    layout
}

/// The tables of one file: one, or several if it is an archive.
pub(crate) fn tables(input: &Input<'_>, reader: &Reader) -> Result<(Source, Vec<Table>), Error> {
    let ((bytes, gzip), source) = input.load(!reader.skip_checksum)?;
    let unsupported = |what: &str| {
        let problem = Problem::new(&input.name, format!("it is {what}, which cannot be read"));
        Err(Error::Malformed(problem.help("unpack it, or save it as CSV")))
    };
    let tables = match Container::of(&bytes) {
        Container::Text => vec![Table::from_text(
            source.clone(),
            packed_in(gzip.then_some("gzip")),
            &bytes,
            reader,
        )?],
        #[cfg(feature = "zip")]
        Container::Zip => match archive::Archive::open(&input.name, &bytes)? {
            mut archive if !archive.is_workbook() => archive.tables(&source, reader)?,
            #[cfg(feature = "xlsx")]
            mut archive => {
                vec![archive.check_size().and_then(|()| workbook::table(&source, &bytes, reader))?]
            }
            #[cfg(not(feature = "xlsx"))]
            _ => return unsupported("a workbook (without the cargo feature xlsx)"),
        },
        #[cfg(not(feature = "zip"))]
        Container::Zip => {
            return unsupported(
                "a zip archive or a workbook (without the cargo features zip and xlsx)",
            );
        }
        #[cfg(feature = "parquet")]
        Container::Parquet => {
            let grid = columnar::grid(&input.name, bytes)?;
            vec![Table::new(source.clone(), packed_in(Some("Parquet")), grid, None, reader)?]
        }
        #[cfg(not(feature = "parquet"))]
        Container::Parquet => {
            return unsupported("a Parquet file (without the cargo feature parquet)");
        }
        Container::Unsupported(what) => return unsupported(what),
    };
    Ok((source, tables))
}

/// A table of at least the file's first rows.
pub(crate) fn first_rows(input: &Input<'_>, reader: &Reader) -> Result<Table, Error> {
    let (mut head, source) = input.stream(false, |bytes, _| {
        let mut head = Vec::new();
        let read = bytes.take(HEAD_BYTES as u64).read_to_end(&mut head);
        read.map(|_| head).map_err(|error| Error::io(&input.name, "read it", &error))
    })?;
    if Container::of(&head) != Container::Text {
        return Ok(tables(input, reader)?.1.swap_remove(0));
    }
    if let Some(end) = memchr::memrchr2(b'\n', b'\r', &head).filter(|_| head.len() == HEAD_BYTES) {
        // In UTF-16LE a zero byte completes the line end.
        head.truncate(end + 1 + usize::from(end % 2 == 0 && head.get(end + 1) == Some(&0)));
    }
    Table::from_text(source, Layout::default(), &head, reader)
}
