//! Running one analysis on the instruments of all the files together.

use std::path::PathBuf;
use std::process::ExitCode;

use volanalysis::Assets;
use volstudy::cli::{self, Input, PanelFiles, ReadingArgs};
use volstudy::{Error, Section};

use crate::files::{self, Finished};
use crate::output::{Format, OutputArgs};

/// The flags of every command that reads a panel.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct AssetArgs {
    /// A wide or a long file, or a file for each asset. Repeat --symbol to take only some
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    pub models: PanelFiles,
    /// Takes every instrument, as is done without --symbol
    #[arg(long, conflicts_with = "symbol")]
    all_symbols: bool,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    reading: ReadingArgs,
}

impl AssetArgs {
    /// Runs `job` on the assets, and writes its result. The job also gets every file that is read,
    /// among them the `others`.
    pub fn run(
        &self,
        command: &str,
        others: &[PathBuf],
        job: impl FnOnce(&Assets, &[PathBuf]) -> Result<Section, Error>,
    ) -> Result<ExitCode, Error> {
        let read = [&self.files, others].concat();
        let kept = [&read, self.models.fitted.as_slice()].concat();
        files::check_standard_input(&read)?;
        self.output.prepare(&kept)?;
        self.models.save.iter().try_for_each(|path| self.output.check_save(path, &read))?;
        let progress = cli::spinner(command);
        let inputs: Vec<Input> = self.files.iter().cloned().map(Input::Path).collect();
        let inputs: Vec<_> = inputs.iter().map(|input| (input, self.reading.clone())).collect();
        let assets = cli::read_assets(
            &inputs,
            self.reading.symbols(),
            self.output.format() == Format::Json,
        )?;
        let mut section = cli::with_given(job(&assets, &read)?, &self.reading.for_symbol(None));
        if !self.reading.symbols().is_empty() {
            section = section.with_setting("symbol", self.reading.symbols());
        }
        drop(progress);
        self.output.finish(
            command,
            Finished { source: Some(assets.source().clone()), section },
            &kept,
        )
    }
}
