//! The entry points of reading.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::chain::holds_quotes;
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
        self.assemble(source, files.into_iter().flat_map(|(_, parts)| parts).collect())
    }

    /// Reads the contents of a file, which messages call `name`.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_bytes(&self, name: &str, bytes: &[u8]) -> Result<Dataset, Error> {
        self.check(name)?;
        let (source, parts) = self.rows(&Input::from_bytes(name, bytes))?;
        self.assemble(source, parts)
    }

    /// Reads what [`tables`](Self::tables) has parsed, which saves parsing a file again for each of its
    /// symbols or columns.
    ///
    /// ```
    /// # use volio::Reader;
    /// let text = b"Date,BAC,C\n2024-01-02,33.9,53.0\n2024-01-03,33.5,53.6\n";
    /// let tables = [Reader::default().table_from_bytes("banks.csv", text)?];
    /// for symbol in Reader::symbols(&tables)? {
    ///     let data = Reader::default().symbol(symbol).read_tables(tables[0].source(), &tables)?;
    ///     assert_eq!(data.rows(), 2);
    /// }
    /// # Ok::<(), volio::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_tables(&self, source: &Source, tables: &[Table]) -> Result<Dataset, Error> {
        self.check(source.name())?;
        self.assemble(source.clone(), self.parts(tables)?)
    }

    /// The instruments that `tables` name in their rows or in their headings, each once. An empty one
    /// stands for rows without a symbol, and reading it gives an error that names the first.
    ///
    /// # Errors
    /// [`Error::Missing`] if a table names none.
    pub fn symbols(tables: &[Table]) -> Result<Vec<String>, Error> {
        let (mut all, mut seen) = (Vec::new(), HashSet::new());
        for table in tables {
            let symbols = prices::symbols(table)?;
            if symbols.is_empty() {
                let problem = table.problem("neither its rows nor its headings name symbols");
                return Err(Error::Missing(problem.help(
                    "leave out --all-symbols; where each file is an instrument, name all the files",
                )));
            }
            all.extend(symbols.into_iter().filter(|symbol| seen.insert(symbol.clone())));
        }
        Ok(all)
    }

    /// The instruments of a folder whose files all lie in subfolders named like `symbol=SPY`.
    #[doc(hidden)]
    pub fn folder_symbols(path: &Path) -> Option<Vec<String>> {
        let files = files_of(path).ok().filter(|_| path.is_dir())?;
        let symbols: Option<BTreeSet<_>> =
            files.iter().map(|file| partition::symbol_of(file)).collect();
        Some(symbols?.into_iter().collect())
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

    /// Whether a file, or a folder's first file, holds an option chain. Of a text file only the
    /// start is read. Standard input and pipes, which can be read only once, and files that cannot
    /// be read give `false`.
    pub fn is_option_chain(&self, path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        (path.is_file() || path.is_dir())
            && self.first_table(path).is_ok_and(|table| self.takes_for_chain(&table))
    }

    /// At least the first rows of a file, or of a folder's first file.
    #[doc(hidden)]
    pub fn first_table(&self, path: &Path) -> Result<Table, Error> {
        containers::first_rows(&Input::from_path(&files_of(path)?[0])?, self)
    }

    /// Whether `table` has strikes, or else quotes of which no one contract has been chosen.
    #[doc(hidden)]
    pub fn takes_for_chain(&self, table: &Table) -> bool {
        let has_chosen = || {
            prices::symbols(table)
                .is_ok_and(|all| all.iter().any(|symbol| Some(symbol) == self.symbol.as_ref()))
        };
        table.is_option_chain() || (holds_quotes(table) && !has_chosen())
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

    fn rows(&self, input: &Input<'_>) -> Result<(Source, Vec<Part>), Error> {
        if let Some((rows, source)) = prices::stream(input, self) {
            return Ok((source, vec![Ok(rows)]));
        }
        let (source, tables) = containers::tables(input, self)?;
        Ok((source, self.parts(&tables)?))
    }

    fn parts(&self, tables: &[Table]) -> Result<Vec<Part>, Error> {
        let names_only_others = |table: &Table| {
            let (Some(wanted), Ok(all)) = (&self.symbol, prices::symbols(table)) else {
                return false;
            };
            !all.is_empty() && all.iter().all(|symbol| !symbol.eq_ignore_ascii_case(wanted))
        };
        let part = |table| match Rows::of(table, self) {
            Err(absent @ Error::Missing(_)) if names_only_others(table) => Ok(Err(absent)),
            rows => rows.map(Ok),
        };
        tables.iter().map(part).collect()
    }

    /// An instrument that starts late or ends early is absent from some of a folder's files.
    fn assemble(&self, source: Source, parts: Vec<Part>) -> Result<Dataset, Error> {
        match parts.first() {
            Some(Err(absent)) if parts.iter().all(Result::is_err) => Err(absent.clone()),
            _ => prices::assemble(source, parts.into_iter().flatten().collect(), self),
        }
    }
}

/// A table's rows of the symbol, or the error that says that it holds only others.
type Part = Result<Rows, Error>;

fn only_table(name: &str, tables: Vec<Table>) -> Result<Table, Error> {
    <[Table; 1]>::try_from(tables).map(|[table]| table).map_err(|tables| {
        Error::Ambiguous(
            Problem::new(name, format!("it holds {} tables", tables.len())).help("give one file"),
        )
    })
}
