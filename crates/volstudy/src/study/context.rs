//! What a study runs on.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use indicatif::ProgressBar;
use volanalysis::settings::flag_text;
use volio::{ChainReader, Dataset, OptionChains, Reader, Source};

use super::saved::SavedInput;
use crate::Error;

/// How close some data is to the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Origin {
    /// The paper's own instrument and period.
    Original,
    /// Other real prices.
    Market,
    /// A stand-in.
    Simulated,
}

/// A file in the data folder that a study reads.
#[derive(Clone, Debug)]
#[must_use]
pub struct DataFile {
    path: String,
    description: String,
    credit: String,
    origin: Origin,
}

impl DataFile {
    /// Real prices other than the paper's, at `path` within the data folder.
    pub fn new(
        path: impl Into<String>,
        description: impl Into<String>,
        credit: impl Into<String>,
    ) -> Self {
        Self {
            path: path.into(),
            description: description.into(),
            credit: credit.into(),
            origin: Origin::Market,
        }
    }

    /// Marks the file as the paper's own instrument and period.
    pub fn original(mut self) -> Self {
        self.origin = Origin::Original;
        self
    }
}

/// The name, origin and credit of data that a study used.
#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    name: String,
    sha256: Option<String>,
    origin: Origin,
    caption: String,
    own: bool,
    /// The trading hours of intraday prices, and the zone of their stamps.
    clock: Option<(String, Option<String>)>,
}

impl Input {
    /// A stand-in. `description` completes "Data: simulated …".
    pub fn simulated(description: &str) -> Self {
        let name = format!("simulated {description}");
        Self {
            caption: format!("Data: {name}."),
            name,
            sha256: None,
            origin: Origin::Simulated,
            own: false,
            clock: None,
        }
    }

    /// `file`, as it was read from `source`.
    pub fn listed(file: &DataFile, source: &Source) -> Self {
        Self {
            name: file.path.clone(),
            sha256: source.sha256().map(str::to_owned),
            origin: file.origin,
            caption: format!(
                "Data: {} ({}; credit: {}).",
                file.description, file.path, file.credit
            ),
            own: false,
            clock: None,
        }
    }

    fn own(data: &Dataset) -> Self {
        let name = data.source().name().to_owned();
        Self {
            caption: volanalysis::subject::caption(data),
            sha256: data.source().sha256().map(str::to_owned),
            origin: if data.is_simulated() { Origin::Simulated } else { Origin::Market },
            own: true,
            clock: clock(data),
            name,
        }
    }

    fn own_chains(chains: &OptionChains) -> Self {
        let name = chains.source().name().to_owned();
        Self {
            caption: format!("Data: {}.", volanalysis::subject::file_name(chains.source())),
            sha256: chains.source().sha256().map(str::to_owned),
            origin: if chains.is_simulated() { Origin::Simulated } else { Origin::Market },
            own: true,
            clock: None,
            name,
        }
    }

    /// The same, as a file of the data folder. `description` names it and gives its credit.
    pub(super) fn described(self, path: &str, description: &str) -> Self {
        Self { name: path.to_owned(), caption: format!("Data: {description}."), ..self }
    }

    /// The file's name, or what was simulated.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How close it is to the paper's data.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// Whether it is the user's own file.
    pub fn is_own(&self) -> bool {
        self.own
    }

    /// The sentence that names it under a figure.
    pub fn caption(&self) -> &str {
        &self.caption
    }

    /// Checks that there are enough days for the study.
    ///
    /// # Errors
    /// One that names the file, if `found` is less than `needed`.
    pub fn require_days(&self, found: usize, needed: usize) -> Result<(), Error> {
        if found >= needed {
            return Ok(());
        }
        let cause = format!(
            "too short for this study: it has {found} usable days, and {needed} are needed"
        );
        Err(Error::unsuitable(cause).in_file(&self.name))
    }

    pub(super) fn saved(&self) -> SavedInput {
        let (session, zone) = self.clock.clone().unzip();
        SavedInput {
            name: self.name.clone(),
            origin: flag_text(self.origin),
            sha256: self.sha256.clone(),
            caption: self.caption.clone(),
            session,
            tz: zone.flatten(),
        }
    }
}

fn clock(data: &Dataset) -> Option<(String, Option<String>)> {
    Some((data.session()?.to_string(), data.intraday()?.zone().iana_name().map(str::to_owned)))
}

/// What a file holds.
#[derive(Clone, Debug)]
pub(super) enum Held {
    Series(Box<Dataset>),
    Chains(Box<OptionChains>),
}

impl Held {
    pub(super) fn read(
        path: &Path,
        reader: &Reader,
        may_be_chains: bool,
    ) -> Result<(Self, Input), Error> {
        if may_be_chains && reader.is_option_chain(path) {
            let chains = ChainReader::new(reader.clone()).read(path)?;
            let input = Input::own_chains(&chains);
            return Ok((Self::Chains(Box::new(chains)), input));
        }
        let data = reader.read(path)?;
        let input = Input::own(&data);
        Ok((Self::Series(Box::new(data)), input))
    }
}

/// The data, seed and progress display of one run. The default has no data, and seed 0.
#[derive(Debug, Default)]
pub struct Context {
    pub(super) folder: Option<PathBuf>,
    own_file: Option<(PathBuf, Reader)>,
    /// The market at hand, in a run across many.
    pub(super) market: Option<(Held, Input)>,
    seed: u64,
    pub(super) progress: Option<ProgressBar>,
    /// The real file read last, which an error that names no file is about.
    pub(super) last_read: Mutex<Option<String>>,
}

impl Context {
    /// Reads real prices from `folder`.
    #[must_use]
    pub fn with_data(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// Puts the user's own file in the place of the study's main data.
    #[must_use]
    pub fn with_file(mut self, file: impl Into<PathBuf>, reader: Reader) -> Self {
        self.own_file = Some((file.into(), reader));
        self
    }

    /// Sets the run's seed.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    pub(super) fn run_seed(&self) -> u64 {
        self.seed
    }

    /// The seed for the part of the study with this name.
    pub fn seed(&self, part: &str) -> u64 {
        volnum::derive_seed(self.seed, part)
    }

    /// Tells a terminal what the study is doing now.
    pub fn step(&self, doing: &str) {
        if let Some(progress) = &self.progress {
            progress.set_message(doing.to_owned());
        }
    }

    /// Where `file` should be, if there is a data folder.
    pub fn path(&self, file: &DataFile) -> Option<PathBuf> {
        let path = self.folder.as_ref()?.join(&file.path);
        self.reading(&path);
        Some(path)
    }

    /// Whether this is one of many markets in a run. The study then tests only its claims about the
    /// market, and leaves out its simulations and today's estimators.
    pub fn is_one_of_many(&self) -> bool {
        self.market.is_some()
    }

    /// Whether the study runs on the user's data, beside which no stand-in may be put.
    pub fn has_own_data(&self) -> bool {
        self.own_file.is_some() || self.is_one_of_many()
    }

    /// The user's own file, if one was given and holds option chains.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn own_chains(&self) -> Result<Option<(OptionChains, Input)>, Error> {
        let held = match &self.own_file {
            Some((path, reader))
                if (path.is_file() || path.is_dir()) && reader.is_option_chain(path) =>
            {
                self.reading(path);
                Some(Held::read(path, reader, true)?)
            }
            _ => self.market.as_ref().filter(|(held, _)| matches!(held, Held::Chains(_))).cloned(),
        };
        Ok(if let Some((Held::Chains(chains), input)) = held {
            Some((*chains, input))
        } else {
            None
        })
    }

    /// The user's own file, if one was given.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn own_data(&self) -> Result<Option<(Dataset, Input)>, Error> {
        if let Some((Held::Series(data), input)) = &self.market {
            return Ok(Some((Dataset::clone(data), input.clone())));
        }
        let Some((path, reader)) = &self.own_file else { return Ok(None) };
        self.reading(path);
        let data = reader.read(path)?;
        let input = Input::own(&data);
        Ok(Some((data, input)))
    }

    /// `file` from the data folder, if there is a folder.
    ///
    /// # Errors
    /// If it is missing or cannot be read.
    pub fn listed_data(
        &self,
        file: &DataFile,
        reader: &Reader,
    ) -> Result<Option<(Dataset, Input)>, Error> {
        let Some(path) = self.path(file) else { return Ok(None) };
        let data = reader.read(&path)?;
        let input = Input { clock: clock(&data), ..Input::listed(file, data.source()) };
        Ok(Some((data, input)))
    }

    /// The study's main data: the user's own file, or else `file` from the data folder. With
    /// neither, the study makes a stand-in.
    ///
    /// # Errors
    /// If the file is missing or cannot be read.
    pub fn main_data(
        &self,
        file: &DataFile,
        reader: &Reader,
    ) -> Result<Option<(Dataset, Input)>, Error> {
        if self.has_own_data() { self.own_data() } else { self.listed_data(file, reader) }
    }

    fn reading(&self, path: &Path) {
        let name = path.display().to_string();
        self.step(&format!("reading {name}"));
        if let Ok(mut last) = self.last_read.lock() {
            *last = Some(name);
        }
    }
}
