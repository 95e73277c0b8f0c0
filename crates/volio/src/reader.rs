//! The entry points of reading.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::columns::Columns;
use crate::containers::{self, partition};
use crate::dataset::Dataset;
use crate::error::{Error, Problem};

use crate::layout::Layout;
use crate::prices::{self, Rows};
use crate::settings::Reader;
use crate::source::{Input, Source, files_of};
use crate::table::Table;

impl Reader {
    /// Reads a file; or standard input, for `-`; or a folder, whose files are joined into one history.
    ///
    /// Subfolders are read too. One named like `symbol=SPY` says whose prices its files hold, and
    /// any `key=value` in the path of a Parquet file is a column of that file.
    ///
    /// # Errors
    /// If the input cannot be read, holds no series, can be read in two ways, or has a value that
    /// cannot be used. The error names the file, the line and the cause.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Dataset, Error> {
        let path = path.as_ref();
        self.check(&path.display().to_string())?;
        let files: Vec<_> = self
            .files(path)?
            .par_iter()
            .map(|(file, reader)| reader.rows(&Input::from_path(file)?))
            .collect();
        let files = files.into_iter().collect::<Result<Vec<_>, _>>()?;
        let source = match &files[..] {
            [(source, _)] if !path.is_dir() => source.clone(),
            files => Source::of_folder(
                path.display().to_string(),
                files.iter().map(|(source, _)| source),
            ),
        };
        prices::assemble(source, files.into_iter().flat_map(|(_, parts)| parts).collect(), self)
    }

    /// Reads the contents of a file, which messages call `name`.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_bytes(&self, name: &str, bytes: &[u8]) -> Result<Dataset, Error> {
        self.check(name)?;
        let (source, parts) = self.rows(&Input::from_bytes(name, bytes))?;
        prices::assemble(source, parts, self)
    }

    /// Reads typed columns, such as a data frame's.
    ///
    /// # Errors
    /// As [`read`](Self::read) and [`table_from_columns`](Self::table_from_columns).
    pub fn read_columns(&self, columns: &Columns) -> Result<Dataset, Error> {
        self.check(columns.name())?;
        let rows = || Rows::of(&self.clone().checksum(false).table_from_columns(columns)?, self);
        let (rows, source) = rayon::join(rows, || columns.source(!self.skip_checksum));
        prices::assemble(source, vec![rows?], self)
    }

    /// Reads one file as a table, without choosing a column.
    ///
    /// # Errors
    /// If the file cannot be read or holds no table; or if it is a folder or archive of several.
    pub fn table(&self, path: impl AsRef<Path>) -> Result<Table, Error> {
        only_table(&path.as_ref().display().to_string(), self.tables(&path)?.1)
    }

    /// Reads the contents of one file as a table.
    ///
    /// # Errors
    /// As [`table`](Self::table).
    pub fn table_from_bytes(&self, name: &str, bytes: &[u8]) -> Result<Table, Error> {
        only_table(name, containers::tables(&Input::from_bytes(name, bytes), self)?.1)
    }

    /// Reads typed columns as a table, which [`ChainReader`](crate::ChainReader) also takes.
    ///
    /// # Errors
    /// If the columns differ in length, exceed a limit, or hold no dates or numbers.
    pub fn table_from_columns(&self, columns: &Columns) -> Result<Table, Error> {
        let (source, grid) = (columns.source(!self.skip_checksum), columns.grid()?);
        Table::new(source, Layout::default(), grid, None, self)
    }

    /// Reads a file, or each file of a folder or archive, as a table. The source is that of the whole.
    ///
    /// # Errors
    /// If any file cannot be read or holds no table.
    pub fn tables(&self, path: impl AsRef<Path>) -> Result<(Source, Vec<Table>), Error> {
        let path = path.as_ref();
        let files: Vec<_> = files_of(path)?
            .par_iter()
            .map(|file| containers::tables(&Input::from_path(file)?, self))
            .collect();
        let (sources, tables): (Vec<_>, Vec<_>) =
            files.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().unzip();
        let source = if path.is_dir() {
            Source::of_folder(path.display().to_string(), &sources)
        } else {
            sources[0].clone()
        };
        Ok((source, tables.into_iter().flatten().collect()))
    }

    /// Whether a file, or a folder's first file, has a column of strikes. Of a text file only the
    /// start is read. Standard input and pipes, which can be read only once, and files that cannot
    /// be read give `false`.
    pub fn is_option_chain(&self, path: impl AsRef<Path>) -> bool {
        let files = files_of(path.as_ref()).unwrap_or_default();
        let first = files
            .first()
            .filter(|file| file.is_file())
            .and_then(|file| Input::from_path(file).ok());
        first
            .and_then(|input| containers::first_rows(&input, self).ok())
            .is_some_and(|table| table.is_option_chain())
    }

    /// The files of `path` that may hold the symbol, each with the settings to read it by.
    pub(crate) fn files(&self, path: &Path) -> Result<Vec<(PathBuf, Self)>, Error> {
        let files = partition::choose_files(path, files_of(path)?, self.symbol.as_deref())?;
        let settings = |(file, is_chosen): (PathBuf, bool)| {
            let mut reader = self.clone();
            reader.symbol.take_if(|_| is_chosen);
            (file, reader)
        };
        Ok(files.into_iter().map(settings).collect())
    }

    fn rows(&self, input: &Input<'_>) -> Result<(Source, Vec<Rows>), Error> {
        if let Some((rows, source)) = prices::stream(input, self) {
            return Ok((source, vec![rows]));
        }
        let (source, tables) = containers::tables(input, self)?;
        Ok((source, tables.iter().map(|table| Rows::of(table, self)).collect::<Result<_, _>>()?))
    }
}

fn only_table(name: &str, tables: Vec<Table>) -> Result<Table, Error> {
    <[Table; 1]>::try_from(tables).map(|[table]| table).map_err(|tables| {
        Error::Ambiguous(
            Problem::new(name, format!("it holds {} tables", tables.len())).help("give one file"),
        )
    })
}
