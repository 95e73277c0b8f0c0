use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Mutex;

use volanalysis::Error;
use volanalysis::calibrate::Calibrate;
use volstudy::cli::{self, ChainArgs};

use crate::output::OutputArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Calibrate>())]
pub struct Args {
    /// Chains to fit, each alone. A folder's files are joined; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    analysis: Calibrate,
    /// Saves the last fitted date, for `volkit price --calibration`
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    chain: ChainArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    if let Some(path) = &args.save {
        if args.files.len() > 1 || args.save == args.output.output || args.save == args.output.plot
        {
            return Err(Error::InvalidSetting(
                "--save takes one input, and a name that no other output has".to_owned(),
            ));
        }
        volio::check_output(path, &args.files)?;
    }
    let analysis = args.analysis.filter(args.chain.filter());
    let reader = args.chain.reader()?;
    // An input with no fit at all still gets its table of statuses, and then its error.
    let unfitted = Mutex::new(Vec::new());
    let status = args.output.each("calibrate", &args.files, &|path| {
        let chains = reader.read(path)?;
        let calibrations = analysis.fit(&chains)?;
        let mut section = args.chain.recorded_in(calibrations.section());
        match (calibrations.latest(), &args.save) {
            (Ok(latest), Some(target)) => {
                volio::write_file(target, latest.to_json().as_bytes(), &args.files)?;
                section = section.with_note(format!(
                    "The fit of {} is saved in {}.",
                    latest.date().unwrap_or("the chain"),
                    target.display()
                ));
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
