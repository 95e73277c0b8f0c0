//! Rerunning a paper.
//!
//! A [`Study`] is a function from a [`Context`] to an [`Outcome`]. Its binary calls
//! [`Study::main`], which reads the flags, runs it and writes its folder.

mod claim;
mod context;
mod files;
mod index;
mod markets;
mod outcome;
mod premises;
mod publish;
mod rule;
mod saved;
mod terminal;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

pub use claim::{Claim, Reason, Verdict};
pub use context::{Context, DataFile, Input, Origin};
use files::Extent;
#[doc(hidden)]
pub use markets::{MARKET_SETS, Takes};
pub use outcome::Outcome;
#[doc(hidden)]
pub use premises::{CONSTANT_VOLATILITY, clusters, round_the_clock};
#[doc(hidden)]
pub use publish::{publish, staging_folder};

use crate::Error;
use crate::cli::{self, ReadingArgs, StudyArgs};

/// A paper, and the function that reruns it.
#[derive(Clone, Copy, Debug)]
pub struct Study {
    name: &'static str,
    title: &'static str,
    citation: &'static str,
    rerun: fn(&Context) -> Result<Outcome, Error>,
    takes: Takes,
}

#[derive(clap::Parser)]
#[command(version)]
struct Arguments {
    /// Your own price files, in place of the study's main data. Each of several is one market
    #[arg(value_name = "FILE", conflicts_with = "markets")]
    files: Vec<PathBuf>,
    /// Takes each calendar year of each file as one market
    #[arg(long, requires = "files")]
    by_year: bool,
    /// Writes no page for each of several markets
    #[arg(long, hide = true)]
    claims_only: bool,
    #[command(flatten)]
    study: StudyArgs,
    #[command(flatten)]
    reading: ReadingArgs,
}

impl Study {
    /// `name` is that of the binary and of its folder.
    pub const fn new(
        name: &'static str,
        title: &'static str,
        citation: &'static str,
        rerun: fn(&Context) -> Result<Outcome, Error>,
    ) -> Self {
        Self { name, title, citation, rerun, takes: Takes::Prices }
    }

    /// Says what the study can use besides intraday prices.
    #[doc(hidden)]
    #[must_use]
    pub const fn takes(self, takes: Takes) -> Self {
        Self { takes, ..self }
    }

    /// Runs the study, and writes nothing.
    ///
    /// # Errors
    /// If its data is missing, damaged or too short. The error names the file.
    pub fn run(&self, context: &Context) -> Result<Outcome, Error> {
        context.folder.iter().try_for_each(volio::PublicData::check_folder)?;
        (self.rerun)(context).map_err(|error| match context.last_read.lock().as_deref() {
            Ok(Some(file)) => error.in_file(file),
            _ => error,
        })
    }

    /// The whole of a study's binary.
    pub fn main(&self) -> ExitCode {
        volio::Writing::guard_signals();
        let about = format!("{}\n\nReruns: {}", self.title, self.citation);
        let example = format!(
            "Examples:\n  {0} prices.csv --out results\n  {0} gold.csv oil.csv --by-year",
            self.name
        );
        let matches =
            Arguments::command().name(self.name).about(about).after_help(example).get_matches();
        let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        self.run_and_write(arguments)
            .map_or_else(|error| cli::report(&error), |()| ExitCode::SUCCESS)
    }

    fn run_and_write(&self, arguments: Arguments) -> Result<(), Error> {
        let study = &arguments.study;
        study.run.start_threads()?;
        let (text, page) = if study.markets || arguments.by_year || arguments.files.len() > 1 {
            (markets::run(self, &arguments)?, study.out.join(markets::MARKETS_PAGE))
        } else {
            (self.run_once(&arguments)?, study.out.join(self.name).join("index.html"))
        };
        cli::print(&format!("{}: {}\n{text}\n", self.name, self.title))?;
        if !study.quiet_path {
            cli::print(&format!("wrote {}\n", page.display()))?;
        }
        Ok(())
    }

    /// Writes the study's folder, and returns what a terminal is to show.
    fn run_once(
        &self,
        Arguments { files, study, reading, .. }: &Arguments,
    ) -> Result<String, Error> {
        let mut context = Context::default().with_seed(study.run.seed);
        if let Some(folder) = study.data_folder() {
            context = context.with_data(folder);
        }
        if let Some(file) = files.first() {
            context = context.with_file(file, reading.reader()?);
        }
        context.progress = Some(cli::spinner(self.name));
        let outcome = self.run(&context)?;
        context.step("drawing");
        let files = files::contents(
            self,
            &outcome,
            context.run_seed(),
            cli::given(reading),
            Extent::Whole,
        )?;
        let _writing = volio::Writing::start();
        let stage = staging_folder(&study.out)?;
        publish::write_folder(&stage.path().join(self.name), &files, &study.out.join(self.name))?;
        publish(stage.path(), &[self.name], &study.out)?;
        Ok(terminal::claims_text(&outcome))
    }
}
