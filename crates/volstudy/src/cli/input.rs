//! A file on disk or in memory or a data frame, and the columns of a file of daily measures.

use std::path::PathBuf;

use volio::{ChainReader, Columns, Dataset, Kind, OptionChains, Reader, Table};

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
}

impl Input {
    /// The series.
    pub fn read(&self, reader: &Reader) -> Result<Dataset, Error> {
        Ok(match self {
            Self::Path(path) => reader.read(path)?,
            Self::Bytes(name, bytes) => reader.read_bytes(name, bytes)?,
            Self::Columns(columns) => reader.read_columns(columns)?,
        })
    }

    /// The report on its option quotes, or else on its series.
    pub fn report(&self, reader: &Reader, reporter: &Reporter) -> Result<Report, Error> {
        Ok(if self.is_option_chain(reader) {
            reporter.run_chains(&self.read_chains(reader, &ChainReader::new(reader.clone()))?)
        } else {
            reporter.run(&self.read(reader)?)
        })
    }

    fn is_option_chain(&self, reader: &Reader) -> bool {
        match self {
            Self::Path(path) => reader.is_option_chain(path),
            Self::Bytes(..) | Self::Columns(_) => {
                self.tables(reader).is_ok_and(|tables| tables.iter().any(Table::is_option_chain))
            }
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
            Self::Bytes(name, bytes) => {
                chains.read_table(&reader.table_from_bytes(name, bytes)?)?
            }
            Self::Columns(columns) => chains.read_table(&reader.table_from_columns(columns)?)?,
        })
    }

    fn tables(&self, reader: &Reader) -> Result<Vec<Table>, Error> {
        Ok(match self {
            Self::Path(path) => reader.tables(path)?.1,
            Self::Bytes(name, bytes) => vec![reader.table_from_bytes(name, bytes)?],
            Self::Columns(columns) => vec![reader.table_from_columns(columns)?],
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
        let column = |name: &str, kind| self.read(&reader.clone().column(name).kind(kind));
        let named = [(variance_column, Kind::Variance), (return_column, Kind::Returns)];
        let mut named = named.into_iter().filter_map(|(name, kind)| Some(column(name?, kind)));
        let Some(main) = named.next().transpose()? else {
            return Ok((self.read(reader)?, Vec::new()));
        };
        let tables = self.tables(reader)?;
        let closes = tables.first().filter(|table| table.row_dates().is_ok()).and_then(|table| {
            let position = table.find(&["adj close", "adjusted close", "close", "close price"])?;
            Some(column(&table.names()[position], Kind::Prices))
        });
        Ok((main, named.chain(closes).collect::<Result<_, _>>()?))
    }
}
