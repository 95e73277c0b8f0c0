//! The flags that `forecast` and `backtest` share, and the reading of a file of daily measures.

use std::path::PathBuf;
use std::process::ExitCode;

use volio::Dataset;
use volstudy::{Error, Section};

use crate::files::FileArgs;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct MeasureArgs {
    /// The column of daily variances, not annualised
    #[arg(long, value_name = "NAME", conflicts_with_all = ["column", "kind", "raw", "measure"])]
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
        files.output.prepare(others)?;
        files.each(command, &|input, reading| {
            let (variances, returns) =
                (self.variance_column.as_deref(), self.return_column.as_deref());
            let read = |reading| input.read_measures(&files.reader(reading)?, variances, returns);
            let (data, columns) = match read(reading) {
                // Prices have no unit, so one that is given beside them is that of the other inputs.
                Err(error) if error.is_usage() && !others.is_empty() => {
                    read(&reading.without_unit())?
                }
                measures => measures?,
            };
            let section = analyse(&data, columns)?
                .with_setting("variance_column", self.variance_column.clone())
                .with_setting("return_column", self.return_column.clone());
            Ok((data.source().clone(), section))
        })
    }
}
