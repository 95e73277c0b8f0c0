//! Zip archives.

use std::io::Cursor;

use zip::ZipArchive;

use super::signature::Container;
use crate::error::{Error, Problem, listed, quoted};
use crate::layout::Layout;
use crate::limits;
use crate::settings::Reader;
use crate::source::{Source, cut_off, file_name, is_data_file, read_limited};
use crate::table::Table;

pub(crate) struct Archive<'a> {
    name: &'a str,
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// How many more bytes may be unpacked.
    allowance: u64,
}

impl<'a> Archive<'a> {
    pub(crate) fn open(name: &'a str, bytes: &'a [u8]) -> Result<Self, Error> {
        let zip = ZipArchive::new(Cursor::new(bytes));
        let zip = zip.map_err(|_| {
            Error::Malformed(cut_off(
                name,
                "the list of contents at the end of the zip archive is missing or damaged",
            ))
        })?;
        Ok(Self { name, zip, allowance: limits::held(bytes.len() as u64) })
    }

    fn names(&self) -> Vec<String> {
        self.zip.file_names().flatten().map(String::from).collect()
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.names().iter().any(|name| name == "xl/workbook.xml")
    }

    fn damaged(&self, error: impl std::fmt::Display) -> Error {
        Error::Malformed(
            Problem::new(self.name, format!("the zip archive cannot be unpacked: {error}"))
                .help("unpack it yourself"),
        )
    }

    /// The files to read: the one asked for; or the CSV files, if there are any beside notes.
    pub(crate) fn members(&self, wanted: Option<&str>) -> Result<Vec<String>, Error> {
        let mut names = self.names();
        let is_csv = |name: &String| name.to_lowercase().ends_with(".csv");
        let lone = names.len() == 1;
        names.retain(|name| {
            wanted.map_or(lone || is_data_file(name), |wanted| {
                name == wanted || file_name(name) == wanted
            })
        });
        if names.iter().any(is_csv) {
            names.retain(is_csv);
        }
        names.sort();
        if names.is_empty() {
            let cause =
                format!("the archive holds no {}", wanted.map_or("data file".to_owned(), quoted));
            let help = format!(
                "choose one with --sheet: {}",
                listed(self.names().iter().map(String::as_str))
            );
            return Err(Error::Missing(Problem::new(self.name, cause).help(help)));
        }
        Ok(names)
    }

    pub(crate) fn unpack(&mut self, member: &str) -> Result<Vec<u8>, Error> {
        let (name, allowance) = (self.name, self.allowance);
        let unpacked = self.zip.by_name(member).map(|file| read_limited(name, file, allowance));
        let bytes = unpacked.map_err(|error| self.damaged(error))??;
        self.allowance -= bytes.len() as u64;
        Ok(bytes)
    }

    /// Unpacks everything into nothing, since the sizes that an archive states may be false.
    #[cfg(feature = "xlsx")]
    pub(super) fn check_size(&mut self) -> Result<(), Error> {
        use std::io::{Read, copy, sink};
        for index in 0..self.zip.len() {
            let allowance = self.allowance;
            let size = self
                .zip
                .by_index(index)
                .and_then(|file| Ok(copy(&mut file.take(allowance + 1), &mut sink())?));
            let size = size.map_err(|error| self.damaged(error))?;
            self.allowance =
                allowance.checked_sub(size).ok_or_else(|| limits::too_large(self.name))?;
        }
        Ok(())
    }

    pub(super) fn tables(&mut self, source: &Source, reader: &Reader) -> Result<Vec<Table>, Error> {
        let members = self.members(reader.sheet.as_deref())?;
        let table = |member: &String| {
            let bytes = self.unpack(member)?;
            let source = Source {
                name: format!("{}/{}", source.name, member.replace(char::is_control, " ")),
                ..source.clone()
            };
            if Container::of(&bytes) != Container::Text {
                return Err(Error::Malformed(
                    Problem::new(source.name, "only text can be read from within an archive")
                        .help("unpack it"),
                ));
            }
            Table::from_text(source, Layout::packed_in(Some("zip")), &bytes, reader)
        };
        members.iter().map(table).collect()
    }
}
