//! What the commands that fit option chains share.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;

use volanalysis::{Error, Section};
use volio::OptionChains;
use volprice::Fitted;
use volstudy::cli::{self, ChainArgs};

use crate::output::OutputArgs;

/// A section, with the fit of the last date that has one or else the reason why none has.
type Outcome = Result<(Section, Result<Fitted, Error>), Error>;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct FitArgs {
    /// Chains to fit, each alone. A folder's files are joined; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Saves the last fitted date, for `volkit price`
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    pub chain: ChainArgs,
    #[command(flatten)]
    pub output: OutputArgs,
}

impl FitArgs {
    /// Runs `fit` on each input, and writes the results.
    pub fn run(
        &self,
        command: &str,
        fit: &(dyn Fn(&OptionChains) -> Outcome + Sync),
    ) -> Result<ExitCode, Error> {
        if let Some(path) = &self.save {
            if self.files.len() > 1 {
                return Err(Error::InvalidSetting("--save takes one input".to_owned()));
            }
            self.output.check_save(path, &self.files)?;
        }
        let reader = self.chain.reader()?;
        // An input with no fit at all still gets its table of statuses, and then its error.
        let unfitted = Mutex::new(Vec::new());
        let status = self.output.each(command, &self.files, &|path| {
            let chains = reader.read(path)?;
            let (section, latest) = fit(&chains)?;
            let mut section = self.chain.recorded_in(section);
            match (latest, &self.save) {
                (Ok(latest), Some(target)) => {
                    volio::write_file(target, latest.to_json().as_bytes(), &self.files)?;
                    let date = latest.day().date().unwrap_or("the chain").to_owned();
                    section = section
                        .with_note(format!("The fit of {date} is saved in {}.", target.display()));
                }
                (Ok(_), None) => {}
                (Err(error), _) => {
                    unfitted.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push(error)
                }
            }
            Ok((chains.source().clone(), section))
        })?;
        let mut unfitted = unfitted.into_inner().unwrap_or_default();
        unfitted.sort_by_key(Error::to_string);
        Ok(unfitted.iter().fold(status, |_, error| cli::report(error)))
    }
}
