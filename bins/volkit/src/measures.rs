//! The flags that `forecast` and `backtest` share, and the reading of a file of daily measures.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use volio::Dataset;
use volstudy::cli::Input;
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
        let reader = files.reader()?;
        files.output.prepare(others)?;
        files.each(command, &|path| {
            let (variances, returns) =
                (self.variance_column.as_deref(), self.return_column.as_deref());
            let input = if variances.or(returns).is_some() {
                rereadable(path)?
            } else {
                Input::Path(path.to_owned())
            };
            let (data, columns) = input.read_measures(&reader, variances, returns)?;
            let section = analyse(&data, columns)?
                .with_setting("variance_column", self.variance_column.clone())
                .with_setting("return_column", self.return_column.clone());
            Ok((data.source().clone(), section))
        })
    }
}

/// Standard input and pipes go into memory, since they cannot be read once for each column.
fn rereadable(path: &Path) -> Result<Input, Error> {
    let mut bytes = Vec::new();
    let (name, read) = match path.metadata() {
        _ if path.as_os_str() == "-" => {
            ("standard input".to_owned(), std::io::stdin().read_to_end(&mut bytes))
        }
        Ok(found) if !found.is_file() && !found.is_dir() => (
            path.display().to_string(),
            std::fs::File::open(path).and_then(|mut pipe| pipe.read_to_end(&mut bytes)),
        ),
        _ => return Ok(Input::Path(path.to_owned())),
    };
    read.map(|_| Input::Bytes(name, bytes))
        .map_err(|error| Error::unsuitable(format!("cannot be read: {error}")))
}
