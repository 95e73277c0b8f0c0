//! The flags that `forecast` and `backtest` share, and the reading of a file of daily measures.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use volio::Dataset;
use volstudy::cli::{self, Input, ReadingArgs};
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
    /// Runs `analyse` on each series and the columns that go with it, with the settings that `among`
    /// makes for its file. `among` is handed the file's instruments under `--all-symbols`, and
    /// otherwise none. `others` are further inputs, which the output must not replace.
    pub fn analyse<S: Sync>(
        &self,
        command: &str,
        files: &FileArgs,
        others: &[PathBuf],
        among: impl Fn(&mut dyn Iterator<Item = Dataset>) -> S + Sync,
        analyse: impl Fn(&S, &Dataset, Vec<Dataset>) -> Result<Section, Error> + Sync,
    ) -> Result<ExitCode, Error> {
        files.output.prepare(others)?;
        let read = |input: &Input, reading: &ReadingArgs| {
            let (variances, returns) =
                (self.variance_column.as_deref(), self.return_column.as_deref());
            let read = |reading| input.read_measures(&files.reader(reading)?, variances, returns);
            match read(reading) {
                // Prices have no unit, so one that is given beside them is that of the other inputs.
                Err(error) if error.is_usage() && !others.is_empty() => {
                    read(&reading.without_unit())
                }
                measures => measures,
            }
        };
        let job = |settings: &S, input: &Input, reading: &ReadingArgs| {
            let (data, columns) = read(input, reading)?;
            let section = analyse(settings, &data, columns)?
                .with_setting("variance_column", self.variance_column.clone())
                .with_setting("return_column", self.return_column.clone());
            Ok((data.source().clone(), cli::with_given(section, reading)))
        };
        let of_file = |path: &Path| {
            let Some(all) = files.by_symbol(path)? else {
                let alone = among(&mut std::iter::empty());
                return Ok(vec![Ok(job(&alone, &Input::Path(path.to_owned()), &files.reading)?)]);
            };
            let series = |input: &Input, reading: &ReadingArgs| Ok(read(input, reading)?.0);
            let settings = among(&mut all.panel(&files.reading, series));
            all.each(&files.reading, |input, reading| job(&settings, input, reading))
        };
        files.output.each_of(command, &files.files, files.has_several_symbols(), &of_file)
    }
}
