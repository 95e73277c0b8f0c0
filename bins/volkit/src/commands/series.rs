use std::process::ExitCode;

use volanalysis::{Error, Settings};
use volio::Reader;
use volstudy::analysis::Analysis;

use crate::files::FileArgs;

#[derive(clap::Args)]
#[command(about = super::about::<A>())]
pub struct Args<A: clap::Args> {
    #[command(flatten)]
    pub analysis: A,
    #[command(flatten)]
    pub files: FileArgs,
}

pub fn run<A: clap::Args + Settings + Analysis + Sync>(args: &Args<A>) -> Result<ExitCode, Error> {
    run_by(|reader| reader, args)
}

/// [`run`] with a reader that the command has adjusted.
pub fn run_by<A: clap::Args + Settings + Analysis + Sync>(
    adjust: fn(Reader) -> Reader,
    args: &Args<A>,
) -> Result<ExitCode, Error> {
    let analysis = args.analysis.clone().seeded(args.files.output.run.seed);
    args.files.each(A::NAME, &|input, reading| {
        let data = input.read(&adjust(args.files.reader(reading)?))?;
        Ok((data.source().clone(), analysis.run(&data)?))
    })
}
