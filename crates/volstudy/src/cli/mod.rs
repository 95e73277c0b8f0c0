//! Flags and terminal output that the workspace's own binaries share. Not part of the API.

mod assets;
mod chains;
mod input;
mod models;
mod reading;
mod symbols;
mod terminal;

use std::path::PathBuf;

pub use assets::{PanelFiles, read_assets};
pub use chains::{ChainArgs, Spelling};
pub use input::Input;
pub use models::ModelFiles;
pub use reading::ReadingArgs;
pub use symbols::{BySymbol, stacked};
pub use terminal::{
    print, printable, progress_bar, report, section_text, spinner, table_text, warn,
};
pub use volanalysis::settings::{choice, finite, given};

use crate::{Error, Section};

/// Where `volkit data fetch` puts the data sets, and where the studies look without `--data`.
pub const DATA_FOLDER: &str = "volkit-data";

/// The flags of anything that computes.
#[derive(Clone, Copy, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct RunArgs {
    /// Seed of every simulation and resample
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Threads to use; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl RunArgs {
    /// Sizes the global pool of threads, the first time that it is called.
    ///
    /// # Errors
    /// If the system will not start so many threads.
    pub fn start_threads(&self) -> Result<(), Error> {
        let Some(threads) = self.threads else { return Ok(()) };
        // More threads than cores only cost memory, and results are the same on any pool.
        let most = 4 * std::thread::available_parallelism().map_or(1, usize::from);
        match rayon::ThreadPoolBuilder::new().num_threads(most.min(threads.into())).build_global() {
            // Only the system's refusal has a source. The other error is that the pool has started.
            Err(error) if std::error::Error::source(&error).is_some() => {
                Err(Error::InvalidSetting(format!(
                    "{threads} threads cannot be started ({error}): give --threads fewer"
                )))
            }
            _ => Ok(()),
        }
    }
}

/// Records each of the [`given`] flags that `section` has not recorded itself.
pub fn with_given(section: Section, flags: &impl serde::Serialize) -> Section {
    section.with_settings(&given(flags))
}

/// The flags of a study.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None)]
pub struct StudyArgs {
    /// Folder of real prices [default: ./volkit-data if it exists, else simulated stand-ins]
    #[arg(long, value_name = "DIR", env = "VOLKIT_DATA")]
    pub data: Option<PathBuf>,
    /// Folder to write to
    #[arg(long, value_name = "DIR", default_value = "out")]
    pub out: PathBuf,
    /// Tests the claims on every market in the folder of real prices, and pools the results
    #[arg(long)]
    pub markets: bool,
    /// Leaves out the line that says where the page is
    #[arg(long, hide = true)]
    pub quiet_path: bool,
    /// Seed and threads.
    #[command(flatten)]
    pub run: RunArgs,
}

impl StudyArgs {
    /// The folder of real prices, if there is one.
    pub fn data_folder(&self) -> Option<PathBuf> {
        self.data
            .clone()
            .or_else(|| Some(PathBuf::from(DATA_FOLDER)).filter(|folder| folder.is_dir()))
    }
}
