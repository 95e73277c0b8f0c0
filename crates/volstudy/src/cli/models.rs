//! The files that a forecast goes on from, and that it saves its model to.

use std::path::{Path, PathBuf};

use volanalysis::Compute;
use volanalysis::forecast::{Forecast, read_model};
use volio::Dataset;

use crate::{Error, Section};

/// Where a forecast's models are kept, as flags or as Python's keyword arguments.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub struct ModelFiles {
    /// Saves the model with its last days. For several symbols it is a folder, with a file for each
    #[arg(long, value_name = "FILE")]
    pub save: Option<PathBuf>,
    /// Goes on from a saved model without refitting it. The data are the new days, and may repeat
    /// old ones
    #[arg(long, value_name = "FILE")]
    pub fitted: Option<PathBuf>,
}

/// A symbol as a file's name that no other symbol has: `BRK/B` gives `BRK%2FB.json`.
fn file_of(symbol: &str) -> String {
    let escaped = |(place, byte): (usize, u8)| match byte {
        b'-' | b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        b'.' if place > 0 => ".".to_owned(),
        _ => format!("%{byte:02X}"),
    };
    symbol.bytes().enumerate().map(escaped).collect::<String>() + ".json"
}

impl ModelFiles {
    /// Forecasts `data`, which may be one of `several` symbols. A saved model must not replace any
    /// of the `inputs`.
    pub fn forecast(
        &self,
        mut forecast: Forecast,
        data: &Dataset,
        several: bool,
        inputs: &[PathBuf],
    ) -> Result<Section, Error> {
        let in_file = |error: Error| error.in_file(data.source().name());
        let own_file = |path: &Path| match data.source().symbol() {
            Some(symbol) if several || path.is_dir() => path.join(file_of(symbol)),
            _ => path.to_owned(),
        };
        if let Some(path) = &self.fitted {
            forecast = forecast.fitted(read_model(own_file(path))?);
        }
        let result = forecast.compute(data).map_err(in_file)?;
        let mut section = forecast.section_of(&result, data).map_err(in_file)?;
        if let Some(path) = &self.save {
            let text = result.to_saved().map_err(in_file)?.to_json();
            if several {
                std::fs::create_dir_all(path).map_err(|cause| Error::output(path, cause))?;
            }
            volio::write_file(own_file(path), text.as_bytes(), inputs)?;
            section = section.with_note(format!("The model is saved in {}.", path.display()));
        }
        Ok(with_paths(section, [("save", &self.save), ("fitted", &self.fitted)]))
    }
}

/// Records among the settings each of the named `paths` that was given.
pub(super) fn with_paths(section: Section, paths: [(&str, &Option<PathBuf>); 2]) -> Section {
    let given = paths.into_iter().filter_map(|(name, path)| Some((name, path.as_ref()?)));
    given.fold(section, |section, (name, path)| {
        section.with_setting(name, path.display().to_string())
    })
}
