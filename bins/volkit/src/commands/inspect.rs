use std::process::ExitCode;

use volanalysis::inspect::Inspect;
use volanalysis::{Compute, Error};
use volstudy::cli::Input;

pub type Args = super::series::Args<Inspect>;

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let inspect = &args.analysis;
    args.files.each("inspect", &|input, reading| {
        let reader = args.files.reader(reading)?;
        match (input.read(&reader), input) {
            (Err(error), Input::Path(path))
                if !error.is_usage() && reader.is_option_chain(path) =>
            {
                let (source, tables) = reader.tables(path)?;
                Ok((source, inspect.run_chain(&tables)?))
            }
            (data, _) => {
                let data = data?;
                Ok((data.source().clone(), inspect.section(&data)?))
            }
        }
    })
}
