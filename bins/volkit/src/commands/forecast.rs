use std::path::{Path, PathBuf};
use std::process::ExitCode;

use volanalysis::forecast::{Forecast, read_model};
use volanalysis::{Compute, Error, Section};
use volio::Dataset;

use crate::files::FileArgs;
use crate::measures::MeasureArgs;
use crate::regressors::WithArgs;

#[derive(clap::Args)]
#[command(about = super::about::<Forecast>())]
pub struct Args {
    #[command(flatten)]
    forecast: Forecast,
    /// Saves the model with its last days. For several symbols it is a folder, with a file for each
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Goes on from a saved model without refitting it. The data are the new days, and may repeat
    /// old ones
    #[arg(long, value_name = "FILE")]
    fitted: Option<PathBuf>,
    #[command(flatten)]
    measures: MeasureArgs,
    #[command(flatten)]
    regressors: WithArgs,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    args.check_paths()?;
    let forecast = args.forecast.clone().seed(args.files.output.run.seed);
    let forecast = args.regressors.read()?.into_iter().fold(forecast, Forecast::with);
    let others = Vec::from_iter(args.regressors.with.iter().chain(&args.fitted).cloned());
    let among = |all: &mut dyn Iterator<Item = Dataset>| forecast.clone().among(all);
    args.measures.analyse("forecast", &args.files, &others, among, |forecast, data, beside| {
        args.one(beside.into_iter().fold(forecast.clone(), Forecast::beside), data)
    })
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

impl Args {
    /// What a saved model must not replace. It may replace the one that it goes on from.
    fn inputs(&self) -> Vec<PathBuf> {
        [&self.files.files[..], &self.regressors.with].concat()
    }

    fn check_paths(&self) -> Result<(), Error> {
        let FileArgs { files, output, .. } = &self.files;
        let refuse = |cause: &str| Err(Error::InvalidSetting(cause.to_owned()));
        if files.len() > 1 && (self.save.is_some() || self.fitted.is_some()) {
            return refuse("--save and --fitted take one input, which may hold several symbols");
        }
        let Some(path) = &self.save else { return Ok(()) };
        let is_it =
            |other: &PathBuf| std::path::absolute(other).ok() == std::path::absolute(path).ok();
        if path.as_os_str() == "-" || output.output.iter().chain(&output.plot).any(is_it) {
            return refuse("--save needs a file's name that no other output has");
        }
        Ok(volio::check_output(path, &self.inputs())?)
    }

    /// The model's file: `path`, or for one of several symbols its own file in that folder.
    fn model_file(&self, path: &Path, data: &Dataset) -> PathBuf {
        match data.source().symbol() {
            Some(symbol) if self.files.has_several_symbols() || path.is_dir() => {
                path.join(file_of(symbol))
            }
            _ => path.to_owned(),
        }
    }

    fn one(&self, mut forecast: Forecast, data: &Dataset) -> Result<Section, Error> {
        let in_file = |error: Error| error.in_file(data.source().name());
        if let Some(path) = &self.fitted {
            forecast = forecast.fitted(read_model(self.model_file(path, data))?);
        }
        let result = forecast.compute(data).map_err(in_file)?;
        let mut section =
            self.regressors.recorded_in(forecast.section_of(&result, data).map_err(in_file)?);
        if let Some(path) = &self.save {
            let text = result.to_saved().map_err(in_file)?.to_json();
            if self.files.has_several_symbols() {
                std::fs::create_dir_all(path).map_err(|cause| Error::output(path, cause))?;
            }
            volio::write_file(self.model_file(path, data), text.as_bytes(), &self.inputs())?;
            section = section.with_note(format!("The model is saved in {}.", path.display()));
        }
        let given = [("save", &self.save), ("fitted", &self.fitted)].into_iter();
        let given =
            given.filter_map(|(name, path)| Some((name, path.as_ref()?.display().to_string())));
        Ok(given.fold(section, |section, (name, path)| section.with_setting(name, path)))
    }
}
