//! Rerunning a paper.
//!
//! A [`Study`] is a function from a [`Context`] to an [`Outcome`]. Its binary calls
//! [`Study::main`], which reads the flags, runs it and writes its folder.

mod claim;
mod context;
mod files;
mod index;
mod outcome;
mod saved;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

pub use claim::{Claim, Verdict};
pub use context::{Context, DataFile, Input, Origin};
#[doc(hidden)]
pub use files::{publish, staging_folder};
pub use outcome::Outcome;

use crate::Error;
use crate::cli::{self, ReadingArgs, StudyArgs};

/// A paper, and the function that reruns it.
#[derive(Clone, Copy, Debug)]
pub struct Study {
    name: &'static str,
    title: &'static str,
    citation: &'static str,
    rerun: fn(&Context) -> Result<Outcome, Error>,
}

#[derive(clap::Parser)]
#[command(version)]
struct Arguments {
    /// Your own price file, in place of the study's main data
    file: Option<PathBuf>,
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
        Self { name, title, citation, rerun }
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
        let example = format!("Example:\n  {} prices.csv --out results", self.name);
        let matches =
            Arguments::command().name(self.name).about(about).after_help(example).get_matches();
        let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        self.run_and_write(arguments)
            .map_or_else(|error| cli::report(&error), |()| ExitCode::SUCCESS)
    }

    fn run_and_write(&self, Arguments { file, study, reading }: Arguments) -> Result<(), Error> {
        study.run.start_threads()?;
        let mut context = Context::default().with_seed(study.run.seed);
        if let Some(folder) = study.data_folder() {
            context = context.with_data(folder);
        }
        if let Some(file) = file {
            context = context.with_file(file, reading.reader()?);
        }
        context.progress = Some(cli::spinner(self.name));
        let outcome = self.run(&context)?;
        context.step("drawing");
        files::write(self, &outcome, context.run_seed(), &reading, &study.out)?;
        drop(context);
        let table = cli::table_text(&outcome.claims_table());
        cli::print(&format!("{}: {}\n{table}\n", self.name, self.title))?;
        if !study.quiet_path {
            cli::print(&format!(
                "wrote {}\n",
                study.out.join(self.name).join("index.html").display()
            ))?;
        }
        Ok(())
    }
}
