//! The crate's one error type.

use std::fmt;

/// Why a file could not be read, written or fetched. Each variant names the file, and the line
/// where there is one. [`help`](Self::help) gives the way out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused to read or write.
    #[error("{0}")]
    Io(Problem),
    /// The file is damaged, cut off, or not a table.
    #[error("{0}")]
    Malformed(Problem),
    /// The file does not hold what was asked for.
    #[error("{0}")]
    Missing(Problem),
    /// The file can be read in more than one way, and a setting must choose.
    #[error("{0}")]
    Ambiguous(Problem),
    /// A cell cannot be used.
    #[error("{0}")]
    InvalidValue(Problem),
    /// Rows share a date or stamp, and disagree.
    #[error("{0}")]
    Conflict(Problem),
    /// The file exceeds a stated limit.
    #[error("{0}")]
    Limit(Problem),
    /// A setting is invalid, whatever the file holds.
    #[error("{0}")]
    InvalidSetting(Problem),
    /// A download failed, was cut off, or has the wrong checksum.
    #[error("{0}")]
    Download(Problem),
}

impl Error {
    /// The file, line and cause.
    pub fn problem(&self) -> &Problem {
        match self {
            Self::Io(problem)
            | Self::Malformed(problem)
            | Self::Missing(problem)
            | Self::Ambiguous(problem)
            | Self::InvalidValue(problem)
            | Self::Conflict(problem)
            | Self::Limit(problem)
            | Self::InvalidSetting(problem)
            | Self::Download(problem) => problem,
        }
    }

    /// What the user can do about it, in terms of the `volkit` command's flags.
    pub fn help(&self) -> Option<&str> {
        self.problem().help.as_deref()
    }

    pub(crate) fn io(file: impl fmt::Display, action: &str, error: &std::io::Error) -> Self {
        Self::Io(Problem::new(file, format!("cannot {action}: {error}")))
    }
}

/// The place and cause of an [`Error`]. It prints as `prices.csv, line 14: the cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    file: String,
    line: Option<usize>,
    cause: String,
    help: Option<String>,
}

impl Problem {
    pub(crate) fn new(file: impl fmt::Display, cause: impl Into<String>) -> Self {
        Self { file: file.to_string(), line: None, cause: cause.into(), help: None }
    }

    pub(crate) fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The file's name, as it was given.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}, line {line}: {}", self.file, self.cause),
            None => write!(formatter, "{}: {}", self.file, self.cause),
        }
    }
}

/// A file's text made fit for a message: short, in quotes, and without control characters.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// The first few of `items`, in quotes.
pub(crate) fn listed<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(20).map(quoted).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
