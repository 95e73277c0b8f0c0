//! Running one analysis on many files.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use rayon::prelude::*;
use volio::{Reader, Source};
use volstudy::cli::{self, BySymbol, Input, ReadingArgs};
use volstudy::{Error, Section};

use crate::output::{Format, OutputArgs};

/// What a command does with one series.
pub type Job<'a> = dyn Fn(&Input, &ReadingArgs) -> Result<(Source, Section), Error> + Sync + 'a;

/// The results of one file: one, or one for each of its symbols.
pub type Results<T> = Result<Vec<Result<T, Error>>, Error>;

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
    /// Analyses each instrument of a wide or a long file. Repeat --symbol to take only some
    #[arg(long, conflicts_with = "symbol")]
    all_symbols: bool,
}

impl FileArgs {
    /// The reader for `reading`. Only JSON shows a checksum, so only JSON pays for one.
    pub fn reader(&self, reading: &ReadingArgs) -> Result<Reader, Error> {
        Ok(reading.reader()?.checksum(self.output.format() == Format::Json))
    }

    pub fn has_several_symbols(&self) -> bool {
        self.all_symbols || self.reading.symbols().len() > 1
    }

    /// The instruments of the file at `path`, if several are asked for.
    pub fn by_symbol(&self, path: &Path) -> Result<Option<BySymbol>, Error> {
        let reader = self.reader(&self.reading.for_symbol(None))?;
        let parse =
            || BySymbol::new(&Input::Path(path.to_owned()), &reader, self.reading.symbols());
        self.has_several_symbols().then(parse).transpose()
    }

    /// Runs `job` on each series, and writes the results with the reading flags among their settings.
    pub fn each(&self, command: &str, job: &Job<'_>) -> Result<ExitCode, Error> {
        let job = |input: &Input, reading: &ReadingArgs| {
            job(input, reading).map(|(source, section)| (source, cli::with_given(section, reading)))
        };
        let of_file = |path: &Path| match self.by_symbol(path)? {
            Some(symbols) => symbols.each(&self.reading, job),
            None => Ok(vec![Ok(job(&Input::Path(path.to_owned()), &self.reading)?)]),
        };
        self.output.each_of(command, &self.files, self.has_several_symbols(), &of_file)
    }
}

/// Refuses `files` that name standard input twice.
pub fn check_standard_input(files: &[PathBuf]) -> Result<(), Error> {
    if files.iter().filter(|file| file.as_os_str() == "-").count() > 1 {
        return Err(Error::InvalidSetting("standard input can be read only once".to_owned()));
    }
    Ok(())
}

/// Runs `job` on each file, on all cores, and reports the failures in order. One bad file or symbol
/// does not stop the rest, but makes the exit status other than 0.
pub fn for_each<T: Send>(
    command: &str,
    files: &[PathBuf],
    job: impl Fn(&Path) -> Results<T> + Sync,
) -> Result<(Vec<Result<T, Error>>, ExitCode), Error> {
    check_standard_input(files)?;
    let progress = if files.len() > 1 {
        cli::progress_bar(command, files.len())
    } else {
        cli::spinner(command)
    };
    let tracked = |file: &PathBuf| {
        let name =
            if file.as_os_str() == "-" { "standard input".into() } else { file.to_string_lossy() };
        let results = job(file).unwrap_or_else(|error| vec![Err(error.in_file(&name))]);
        progress.inc(1);
        results
    };
    let mut results: Vec<_> = files.par_iter().with_max_len(1).flat_map_iter(tracked).collect();
    drop(progress);
    if results.iter().all(|result| result.as_ref().is_err_and(Error::is_usage)) {
        results.truncate(1);
    }
    let failures = results.iter().filter_map(|result| result.as_ref().err());
    let status = failures.fold(ExitCode::SUCCESS, |_, error| cli::report(error));
    Ok((results, status))
}

/// `text` as it may stand in a file's name.
pub fn safe_name(text: &str) -> String {
    text.chars().take(60).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}

/// A file's name without its folder and ending, made safe.
pub fn stem(name: &str) -> String {
    let file = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
    safe_name(file.trim_end_matches(".gz").rsplit_once('.').map_or(&*file, |(stem, _)| stem))
}

/// Numbers the `names` that repeat, in any letter case.
pub fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = std::collections::HashSet::new();
    let numbered = |name: String| {
        let mut candidates =
            (1..).map(|n| if n == 1 { name.clone() } else { format!("{name}-{n}") });
        candidates.find(|candidate| taken.insert(candidate.to_lowercase())).unwrap_or_default()
    };
    names.map(numbered).collect()
}

/// One file's result, or the result of a command that reads none.
pub struct Finished {
    pub source: Option<Source>,
    pub section: Section,
}

/// What tells a run's results apart.
#[derive(Clone, Copy, Default)]
pub struct Several {
    pub files: bool,
    pub symbols: bool,
}

impl Several {
    pub fn any(self) -> bool {
        self.files || self.symbols
    }

    fn pick<T>(self, file: T, symbol: T) -> Vec<T> {
        [self.files.then_some(file), self.symbols.then_some(symbol)].into_iter().flatten().collect()
    }

    /// The headings of the labels.
    pub fn keys(self) -> Vec<&'static str> {
        self.pick("file", "symbol")
    }

    pub fn labels(self, result: &Finished) -> Vec<&str> {
        let source = result.source.as_ref();
        self.pick(source.map_or("", Source::name), source.and_then(Source::symbol).unwrap_or(""))
    }

    /// The labels as part of a file's name.
    pub fn stem(self, result: &Finished) -> String {
        let labels = Self { files: true, symbols: true }.labels(result);
        self.pick(stem(labels[0]), safe_name(labels[1])).join("-")
    }
}
