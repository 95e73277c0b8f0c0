use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use volio::PublicData;
use volstudy::{Error, cli};

const TERMS: &str = "Each licence is that of the repository that holds the copy. The vendors' own terms did not \
come with the files, and may allow personal use only.\n";

/// Lists and downloads the public data sets
#[derive(clap::Args)]
#[command(after_help = "Example:\n  volkit data fetch")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Lists the sets, with their credit, licence and source
    #[command(after_help = "Example:\n  volkit data list")]
    List,
    /// Downloads sets from their pinned commits, and checks their SHA-256
    #[command(
        after_help = "Examples:\n  volkit data fetch\n  volkit data fetch vix-daily sp500-daily"
    )]
    Fetch(Fetch),
}

#[derive(clap::Args)]
struct Fetch {
    /// The sets to fetch [default: those that the studies use]
    #[arg(value_name = "SET", value_parser = PossibleValuesParser::new(PublicData::ALL.iter().map(PublicData::name)))]
    sets: Vec<String>,
    /// Fetches every set
    #[arg(long, conflicts_with = "sets")]
    all: bool,
    /// Folder to fill, where the studies then look
    #[arg(long, value_name = "DIR", env = "VOLKIT_DATA", default_value = cli::DATA_FOLDER)]
    data: std::path::PathBuf,
    /// A server to use instead of GitHub, with its layout or that of a data folder
    #[arg(long, value_name = "URL")]
    mirror: Option<String>,
}

fn about(set: &PublicData) -> String {
    let (name, description, credit, licence) =
        (set.name(), set.description(), set.credit(), set.licence());
    format!(
        "{name}: {description}\n  credit: {credit}\n  licence: {licence}\n  source: {}\n",
        set.source()
    )
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    match &args.action {
        Action::List => {
            cli::print(&(PublicData::ALL.iter().map(about).collect::<String>() + TERMS))
                .map(|()| ExitCode::SUCCESS)
        }
        Action::Fetch(args) => fetch(args),
    }
}

/// One set that fails does not stop the rest.
#[cfg(feature = "fetch")]
fn fetch(args: &Fetch) -> Result<ExitCode, Error> {
    PublicData::check_folder(&args.data)?;
    let fetcher = args.mirror.iter().fold(volio::Fetcher::new(&args.data), volio::Fetcher::mirror);
    let wanted = |set: &&PublicData| {
        args.all
            || if args.sets.is_empty() {
                set.used_by_studies()
            } else {
                args.sets.iter().any(|name| name == set.name())
            }
    };
    let mut status = ExitCode::SUCCESS;
    for set in PublicData::ALL.iter().filter(wanted) {
        cli::print(&about(set))?;
        let (progress, mut downloaded) = (cli::progress_bar(set.name(), set.files().len()), 0);
        let outcome = fetcher.fetch(set, |_, fetched| {
            downloaded += usize::from(fetched == volio::Fetched::Downloaded);
            progress.inc(1);
        });
        drop(progress);
        let files = volstudy::words::count(set.files().len(), "file");
        match outcome.map_err(Error::from) {
            Ok(()) => cli::print(&format!(
                "  {files} checked in {} ({downloaded} downloaded)\n",
                args.data.display()
            ))?,
            Err(error) if error.is_usage() => return Err(error),
            Err(error) => status = cli::report(&error),
        }
    }
    cli::print(TERMS).map(|()| status)
}

#[cfg(not(feature = "fetch"))]
fn fetch(_: &Fetch) -> Result<ExitCode, Error> {
    Err(Error::InvalidSetting("this volkit was built without the cargo feature fetch".to_owned()))
}
