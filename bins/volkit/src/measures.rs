//! The flags that `forecast` and `backtest` share, and the reading of a file of daily measures.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use volio::{Dataset, Kind, Reader};
use volstudy::analysis::{Measure, Shocks};
use volstudy::{Error, Section, cli};

use crate::files::FileArgs;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct MeasureArgs {
    /// The law of the shocks in garch, gjr and egarch: normal or t
    #[arg(long, value_name = "LAW", default_value = "normal", value_parser = cli::choice::<Shocks>)]
    pub errors: Shocks,
    /// A day's variance from prices: session or whole-day (realized), range, or returns alone
    /// [default: the first that the prices allow]
    #[arg(long, value_parser = cli::choice::<Measure>, conflicts_with = "variance_column")]
    pub measure: Option<Measure>,
    /// The column of daily variances, not annualised
    #[arg(long, value_name = "NAME", conflicts_with_all = ["column", "kind", "raw"])]
    variance_column: Option<String>,
    /// The column of daily log returns [default: from the file's closes, if it has them]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["column", "kind", "raw"])]
    return_column: Option<String>,
}

impl MeasureArgs {
    /// Runs `analyse` on each file's main series and the columns that go with it. `others` are
    /// further inputs, which the output must not replace.
    pub fn analyse(
        &self,
        command: &str,
        files: &FileArgs,
        others: &[PathBuf],
        analyse: impl Fn(&Dataset, Vec<Dataset>) -> Result<Section, Error> + Sync,
    ) -> Result<ExitCode, Error> {
        let reader = files.reader()?;
        files.output.prepare(others)?;
        files.output.each(command, &files.files, |path| {
            let mut columns = self.read(&reader, path)?;
            let data = columns.remove(0);
            let section = analyse(&data, columns)?
                .with_setting("variance_column", self.variance_column.clone())
                .with_setting("return_column", self.return_column.clone());
            Ok((data.source().clone(), section))
        })
    }

    /// The file's prices; or the columns that were named, and then its closes.
    fn read(&self, reader: &Reader, path: &Path) -> Result<Vec<Dataset>, Error> {
        let named = [(&self.variance_column, Kind::Variance), (&self.return_column, Kind::Returns)];
        let mut columns: Vec<(String, Kind)> =
            named.into_iter().filter_map(|(name, kind)| Some((name.clone()?, kind))).collect();
        if columns.is_empty() {
            return Ok(vec![reader.read(path)?]);
        }
        let (name, bytes) = (path.to_string_lossy(), once_only(path)?);
        let name = if name == "-" { "standard input" } else { &name };
        let tables = match &bytes {
            Some(bytes) => vec![reader.table_from_bytes(name, bytes)?],
            None => reader.tables(path)?.1,
        };
        let closes = tables.first().filter(|table| table.row_dates().is_ok()).and_then(|table| {
            let column = table.find(&["adj close", "adjusted close", "close", "close price"])?;
            Some((table.names()[column].clone(), Kind::Prices))
        });
        columns.extend(closes);
        let read = |(column, kind): (String, Kind)| {
            let reader = reader.clone().column(column).kind(kind);
            Ok(bytes
                .as_ref()
                .map_or_else(|| reader.read(path), |bytes| reader.read_bytes(name, bytes))?)
        };
        columns.into_iter().map(read).collect()
    }
}

/// The contents of standard input or a pipe, which cannot be read once for each column.
fn once_only(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    let mut bytes = Vec::new();
    let read = match path.metadata() {
        _ if path.as_os_str() == "-" => std::io::stdin().read_to_end(&mut bytes),
        Ok(found) if !found.is_file() && !found.is_dir() => {
            std::fs::File::open(path).and_then(|mut pipe| pipe.read_to_end(&mut bytes))
        }
        _ => return Ok(None),
    };
    read.map(|_| Some(bytes)).map_err(|error| Error::unsuitable(format!("cannot be read: {error}")))
}
