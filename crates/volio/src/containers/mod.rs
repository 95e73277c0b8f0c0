//! From a file to its tables, whatever it is packed in.

#[cfg(feature = "zip")]
pub(crate) mod archive;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
pub(crate) mod partition;
#[cfg(feature = "parquet")]
mod period;
mod signature;
#[cfg(feature = "xlsx")]
mod workbook;

use std::io::Read;

pub(crate) use self::signature::Container;
use crate::error::{Error, Problem};
use crate::layout::Layout;
use crate::settings::Reader;
use crate::source::{Input, Source};
use crate::table::Table;

/// How much of a text file is enough to see its header and the look of its rows.
pub(crate) const HEAD_BYTES: usize = 1 << 16;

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
            Layout::packed_in(gzip.then_some("gzip")),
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
            let partitions = input.path().into_iter().flat_map(partition::partitions);
            let grid = parquet::grid(&input.name, bytes, partitions.collect())?;
            vec![Table::new(
                source.clone(),
                Layout::packed_in(Some("Parquet")),
                grid,
                None,
                reader,
            )?]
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
