use std::process::ExitCode;

use volanalysis::inspect::Inspect;
use volanalysis::{Compute, Error};

pub type Args = super::series::Args<Inspect>;

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let (reader, inspect) = (args.files.reader()?, &args.analysis);
    args.files.each("inspect", &|path| match reader.read(path) {
        Err(volio::Error::Missing(_)) if reader.is_option_chain(path) => {
            let (source, tables) = reader.tables(path)?;
            Ok((source, inspect.run_chain(&tables)?))
        }
        data => {
            let data = data?;
            Ok((data.source().clone(), inspect.section(&data)?))
        }
    })
}
