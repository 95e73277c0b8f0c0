//! A file on disk or in memory or a data frame, and the columns of a file of daily measures.

use std::borrow::Cow;
use std::path::PathBuf;

use volio::{ChainReader, Columns, Dataset, Kind, OptionChains, Reader, Source, Table};

use crate::Error;
use crate::report::{Report, Reporter};

/// What to read.
#[derive(Clone, Debug)]
pub enum Input {
    /// A file or a folder.
    Path(PathBuf),
    /// A name, and a file's contents.
    Bytes(String, Vec<u8>),
    /// A data frame's typed columns.
    Columns(Columns),
    /// Any of those, already parsed.
    Tables(Source, Vec<Table>),
}

impl Input {
    /// The series.
    pub fn read(&self, reader: &Reader) -> Result<Dataset, Error> {
        Ok(match self {
            Self::Path(path) => reader.read(path)?,
            Self::Bytes(name, bytes) => reader.read_bytes(name, bytes)?,
            Self::Columns(columns) => reader.read_columns(columns)?,
            Self::Tables(source, tables) => reader.read_tables(source, tables)?,
        })
    }

    /// The input in a form that can be read many times at little cost. Standard input and pipes can
    /// be read only once without it.
    pub fn parsed(&self, reader: &Reader) -> Result<Cow<'_, Self>, Error> {
        let table = match self {
            Self::Tables(..) => return Ok(Cow::Borrowed(self)),
            // Each instrument of such a folder has files of its own.
            Self::Path(path) if Reader::folder_symbols(path).is_some() => {
                return Ok(Cow::Borrowed(self));
            }
            Self::Path(path) => {
                let (source, tables) = reader.tables(path)?;
                return Ok(Cow::Owned(Self::Tables(source, tables)));
            }
            Self::Bytes(name, bytes) => reader.table_from_bytes(name, bytes)?,
            Self::Columns(columns) => reader.table_from_columns(columns)?,
        };
        Ok(Cow::Owned(Self::Tables(table.source().clone(), vec![table])))
    }

    /// The report on its option quotes, or else on its series.
    pub fn report(&self, reader: &Reader, reporter: &Reporter) -> Result<Report, Error> {
        Ok(if self.is_option_chain(reader) {
            reporter.run_chains(&self.read_chains(reader, &ChainReader::new(reader.clone()))?)
        } else {
            reporter.run(&self.read(reader)?)
        })
    }

    /// Whether it holds an option chain, and not prices.
    pub fn is_option_chain(&self, reader: &Reader) -> bool {
        match self {
            Self::Path(path) => reader.is_option_chain(path),
            _ => self.first_table(reader).is_ok_and(|table| reader.takes_for_chain(&table)),
        }
    }

    /// The option chains. `chains` must have been made from `reader`.
    pub fn read_chains(
        &self,
        reader: &Reader,
        chains: &ChainReader,
    ) -> Result<OptionChains, Error> {
        Ok(match self {
            Self::Path(path) => chains.read(path)?,
            Self::Tables(source, tables) => chains.read_tables(source, tables)?,
            _ => chains.read_table(&*self.first_table(reader)?)?,
        })
    }

    /// Its only table.
    pub fn table(&self, reader: &Reader) -> Result<Table, Error> {
        match self {
            Self::Path(path) => Ok(reader.table(path)?),
            _ => self.first_table(reader).map(Cow::into_owned),
        }
    }

    fn first_table(&self, reader: &Reader) -> Result<Cow<'_, Table>, Error> {
        Ok(match self {
            Self::Path(path) => Cow::Owned(reader.first_table(path)?),
            Self::Bytes(name, bytes) => Cow::Owned(reader.table_from_bytes(name, bytes)?),
            Self::Columns(columns) => Cow::Owned(reader.table_from_columns(columns)?),
            Self::Tables(_, tables) => Cow::Borrowed(&tables[0]),
        })
    }

    /// The series to forecast, and those that go beside it: the prices alone, or else the named
    /// columns and any closes.
    pub fn read_measures(
        &self,
        reader: &Reader,
        variance_column: Option<&str>,
        return_column: Option<&str>,
    ) -> Result<(Dataset, Vec<Dataset>), Error> {
        let input = match variance_column.or(return_column) {
            Some(_) => self.parsed(reader)?,
            None => Cow::Borrowed(self),
        };
        let column = |name: &str, kind| input.read(&reader.clone().column(name).kind(kind));
        let named = [(variance_column, Kind::Variance), (return_column, Kind::Returns)];
        let mut named = named.into_iter().filter_map(|(name, kind)| Some(column(name?, kind)));
        let Some(main) = named.next().transpose()? else {
            return Ok((self.read(reader)?, Vec::new()));
        };
        let table = input.first_table(reader)?;
        let closes = table
            .find(&["adj close", "adjusted close", "close", "close price"])
            .filter(|_| main.column().is_some_and(|column| column.dates().is_some()))
            .map(|position| column(&table.names()[position], Kind::Prices));
        Ok((main, named.chain(closes).collect::<Result<_, _>>()?))
    }
}
