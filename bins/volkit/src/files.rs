//! Running one analysis on many files.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use rayon::prelude::*;
use volio::{Reader, Source};
use volstudy::cli::{self, ReadingArgs};
use volstudy::{Error, Section};

use crate::output::{Format, OutputArgs};

/// What a command does with one file.
pub type Job<'a> = dyn Fn(&Path) -> Result<(Source, Section), Error> + Sync + 'a;

/// The flags of every command that reads files.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct FileArgs {
    /// Files to analyse, each alone. A folder's files are joined; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

impl FileArgs {
    /// The reader that the flags ask for. Only JSON shows a checksum, so only JSON pays for one.
    pub fn reader(&self) -> Result<Reader, Error> {
        Ok(self.reading.reader()?.checksum(self.output.format() == Format::Json))
    }

    /// Runs `job` on each file, and writes the results with the reading flags among their settings.
    pub fn each(&self, command: &str, job: &Job<'_>) -> Result<ExitCode, Error> {
        self.output.each(command, &self.files, &|path| {
            job(path).map(|(source, section)| (source, cli::with_given(section, &self.reading)))
        })
    }
}

/// Runs `job` on each file, on all cores, and reports the failures in order. One bad file does not
/// stop the rest, but makes the exit status other than 0.
pub fn for_each<T: Send>(
    command: &str,
    files: &[PathBuf],
    job: impl Fn(&Path) -> Result<T, Error> + Sync,
) -> Result<(Vec<Result<T, Error>>, ExitCode), Error> {
    if files.iter().filter(|file| file.as_os_str() == "-").count() > 1 {
        return Err(Error::InvalidSetting("standard input can be read only once".to_owned()));
    }
    let progress = if files.len() > 1 {
        cli::progress_bar(command, files.len())
    } else {
        cli::spinner(command)
    };
    let tracked = |file: &PathBuf| {
        let name =
            if file.as_os_str() == "-" { "standard input".into() } else { file.to_string_lossy() };
        let result = job(file).map_err(|error| error.in_file(&name));
        progress.inc(1);
        result
    };
    let mut results: Vec<_> = files.par_iter().with_max_len(1).map(tracked).collect();
    drop(progress);
    if results.iter().all(|result| result.as_ref().is_err_and(Error::is_usage)) {
        results.truncate(1);
    }
    let failures = results.iter().filter_map(|result| result.as_ref().err());
    let status = failures.fold(ExitCode::SUCCESS, |_, error| cli::report(error));
    Ok((results, status))
}

/// A name for each file that is safe as part of a file's name, and unlike the others.
pub fn distinct_stems<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = std::collections::HashSet::new();
    let stem = |name: &str| {
        let file = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let stem = file.trim_end_matches(".gz").rsplit_once('.').map_or(&*file, |(stem, _)| stem);
        let safe: String = stem
            .chars()
            .take(60)
            .map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' })
            .collect();
        let candidates = (1..).map(|n| if n == 1 { safe.clone() } else { format!("{safe}-{n}") });
        candidates
            .into_iter()
            .find(|candidate| taken.insert(candidate.to_lowercase()))
            .unwrap_or_default()
    };
    names.map(stem).collect()
}

/// One file's result, or the result of a command that reads none.
pub struct Finished {
    pub source: Option<Source>,
    pub section: Section,
}

impl Finished {
    pub fn name(&self) -> &str {
        self.source.as_ref().map_or("", Source::name)
    }
}
