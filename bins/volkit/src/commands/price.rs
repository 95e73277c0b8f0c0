use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::price::PriceFlags;
use volstudy::cli::{self, ReadingArgs};

use crate::files::Finished;
use crate::output::OutputArgs;

#[derive(clap::Args)]
#[command(about = super::about::<PriceFlags>())]
pub struct Args {
    #[command(flatten)]
    option: PriceFlags,
    #[command(flatten)]
    spelling: cli::Spelling,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let (mut option, mut source, files) =
        (args.option.clone().seed(args.output.run.seed), None, args.option.files());
    args.output.prepare(&files)?;
    if let Some(path) = args.option.book_file() {
        let table = ReadingArgs::spelled(&args.spelling)?.reader()?.for_book().table(path)?;
        option = option.lines((table.source().name().to_owned(), table.book()?));
        source = Some(table.source().clone());
    }
    args.output.finish(
        "price",
        Finished { source, section: cli::with_given(option.run()?, &args.spelling) },
        &files,
    )
}
