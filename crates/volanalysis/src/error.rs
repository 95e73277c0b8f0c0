/// Why an analysis, a report or a study could not be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] volio::Error),
    /// The data is not of a kind, or a length, that the analysis can use.
    #[error("{cause}")]
    #[non_exhaustive]
    Unsuitable {
        /// What is missing.
        cause: String,
        /// The way out.
        help: Option<String>,
    },
    /// A setting is invalid, whatever the data.
    #[error("{0}")]
    InvalidSetting(String),
    /// The output could not be put in place. What was there before is unchanged.
    #[error("{path}: {cause}")]
    #[non_exhaustive]
    Output {
        /// The file or folder.
        path: String,
        /// What went wrong.
        cause: String,
    },
    /// Another error, with the name of the file whose analysis it stopped.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    InFile {
        /// The file's name.
        file: String,
        /// What went wrong.
        cause: Box<Error>,
    },
    /// From `volnum`.
    #[error(transparent)]
    Numerical(#[from] volnum::Error),
    /// From `volcore`.
    #[error(transparent)]
    Estimator(#[from] volcore::Error),
    /// From `volsim`.
    #[error(transparent)]
    Simulation(#[from] volsim::Error),
    /// From `volspec`.
    #[error(transparent)]
    SecondOrder(#[from] volspec::Error),
    /// From `volscale`.
    #[error(transparent)]
    Scaling(#[from] volscale::Error),
    /// From `voldist`.
    #[error(transparent)]
    Distribution(#[from] voldist::Error),
    /// From `volcast`.
    #[error(transparent)]
    Forecast(#[from] volcast::Error),
    /// From `volrisk`.
    #[error(transparent)]
    Risk(#[from] volrisk::Error),
    /// From `volprice`.
    #[error(transparent)]
    Pricing(#[from] volprice::Error),
    /// From `volplot`.
    #[error(transparent)]
    Plot(#[from] volplot::Error),
}

impl Error {
    /// The data cannot support an analysis, for this reason.
    pub fn unsuitable(cause: impl Into<String>) -> Self {
        Self::Unsuitable { cause: cause.into(), help: None }
    }

    /// [`Error::unsuitable`], with the way out.
    pub fn unsuitable_with_help(cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Unsuitable { cause: cause.into(), help: Some(help.into()) }
    }

    #[doc(hidden)]
    pub fn output(path: &std::path::Path, cause: impl ToString) -> Self {
        Self::Output { path: path.display().to_string(), cause: cause.to_string() }
    }

    /// Names `file`, unless the error names one already or is about a setting.
    #[must_use]
    pub fn in_file(self, file: &str) -> Self {
        if self.is_usage()
            || matches!(self, Self::File(_) | Self::InFile { .. } | Self::Output { .. })
        {
            return self;
        }
        Self::InFile { file: file.to_owned(), cause: Box::new(self) }
    }

    /// Names the one of several instruments whose analysis the error stopped.
    #[doc(hidden)]
    #[must_use]
    pub fn of_symbol(self, symbol: &str) -> Self {
        if symbol.is_empty() {
            self
        } else {
            Self::InFile { file: symbol.to_owned(), cause: Box::new(self) }
        }
    }

    /// What the user can do about it, in terms of the `volkit` command's flags.
    pub fn help(&self) -> Option<&str> {
        match self {
            Self::File(error) => error.help(),
            Self::Unsuitable { help, .. } => help.as_deref(),
            Self::InFile { cause, .. } => cause.help(),
            _ => None,
        }
    }

    /// Whether a setting is at fault, and not the data.
    pub fn is_usage(&self) -> bool {
        matches!(
            self,
            Self::InvalidSetting(_)
                | Self::File(volio::Error::InvalidSetting(_))
                | Self::Estimator(volcore::Error::InvalidSetting { .. })
                | Self::Simulation(volsim::Error::InvalidSetting { .. })
                | Self::Simulation(volsim::Error::TooLarge { .. } | volsim::Error::Overflow { .. })
                | Self::Pricing(
                    volprice::Error::InvalidSetting { .. }
                        | volprice::Error::Unsupported(_)
                        | volprice::Error::Overflow(_)
                        | volprice::Error::Simulation(_)
                )
                | Self::Distribution(voldist::Error::InvalidSetting { .. })
                | Self::Scaling(volscale::Error::InvalidSetting { .. })
                | Self::Scaling(volscale::Error::TooFewScales(_))
                | Self::SecondOrder(volspec::Error::InvalidSetting { .. })
                | Self::Forecast(volcast::Error::InvalidSetting { .. })
                | Self::Risk(volrisk::Error::InvalidSetting { .. })
        )
    }
}
