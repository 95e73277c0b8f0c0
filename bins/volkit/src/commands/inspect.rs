use std::process::ExitCode;

use volstudy::Error;
use volstudy::analysis::{Analysis, Inspect};

use crate::files::FileArgs;

/// Shows how a file was read, and its flaws by line
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  volkit inspect prices.csv\n  volkit inspect prices.csv --lines -o flaws.csv"
)]
pub struct Args {
    /// Lists every flawed stretch of lines
    #[arg(long)]
    lines: bool,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let (reader, inspect) = (args.files.reader()?, Inspect::default().lines(args.lines));
    args.files.each("inspect", |path| match reader.read(path) {
        Err(volio::Error::Missing(_)) if reader.is_option_chain(path) => {
            let (source, tables) = reader.tables(path)?;
            Ok((source, inspect.run_chain(&tables)?))
        }
        data => {
            let data = data?;
            Ok((data.source().clone(), inspect.run(&data)?))
        }
    })
}
