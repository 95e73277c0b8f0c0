//! Everything about a price file or an option chain, on one page.

mod comparison;
mod html;
mod topics;

use rayon::prelude::*;
use serde_json::{Map, Value};
use volanalysis::{Compute, subject};
use volio::{Dataset, OptionChains, Source};

pub use comparison::Comparison;

use self::comparison::Headline;
use crate::analysis::{Calibrate, Implied, SkewModel};
use crate::{Cell, Error, Section};

/// Runs every analysis that a file supports.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reporter {
    seed: u64,
    command: Option<String>,
}

impl Reporter {
    /// Sets the seed of every simulation and resample (default 0).
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Sets the command that the page gives for remaking it.
    pub fn command(mut self, command: impl Into<String>) -> Self {
        self.command = Some(command.into());
        self
    }

    /// The report on a series. An analysis that cannot run leaves its reason, and stops no other.
    pub fn run(&self, data: &Dataset) -> Report {
        let parts = topics::for_series(data, self.seed)
            .into_par_iter()
            .with_max_len(1)
            .map(|(topic, analyse)| Part::new(topic, analyse()));
        let mut report = self.report(data.source(), data.is_simulated(), parts.collect());
        report.symbol = data.layout().get("symbol").map(str::to_owned);
        report.span = subject::span(data);
        report
    }

    /// The report on option chains: the skew, its fit on one and two time scales, and its history.
    pub fn run_chains(&self, chains: &OptionChains) -> Report {
        let calibrate = |model| {
            let fits = Calibrate::default().model(model).compute(chains)?;
            let last = fits.latest()?;
            let numbers = vec![
                (Headline::Level, Cell::percent(last.sigma_star())),
                (Headline::Skew, last.a().into()),
            ];
            Ok((fits.section(), numbers))
        };
        let quotes = Implied::default().quotes_in_result(false).quotes_in_table(false).run(chains);
        let parts = topics::CHAIN.into_iter().zip([
            calibrate(SkewModel::Fast),
            calibrate(SkewModel::Multiscale),
            quotes.map(|section| (section, Vec::new())),
        ]);
        let mut report = self.report(
            chains.source(),
            chains.is_simulated(),
            parts.map(|(topic, section)| Part::new(topic, section)).collect(),
        );
        let dates = || chains.snapshots().iter().filter_map(|snapshot| snapshot.date());
        report.span = dates().min().zip(dates().max()).map(|(first, last)| {
            if first == last { first.to_string() } else { format!("{first} to {last}") }
        });
        report
    }

    fn report(&self, source: &Source, simulated: bool, parts: Vec<Part>) -> Report {
        Report {
            settings: self.clone(),
            source: source.clone(),
            symbol: None,
            span: None,
            simulated,
            parts,
        }
    }
}

#[derive(Clone, Debug)]
struct Part {
    topic: topics::Topic,
    /// The section, or why there is none.
    section: Result<Section, String>,
    numbers: Numbers,
}

/// What an analysis adds to the row of headline numbers.
type Numbers = Vec<(Headline, Cell)>;

impl Part {
    fn new(topic: topics::Topic, found: Result<(Section, Numbers), Error>) -> Self {
        match found {
            Ok((section, numbers)) => Self { topic, section: Ok(section), numbers },
            Err(error) => Self { topic, section: Err(cause(&error)), numbers: Vec::new() },
        }
    }
}

/// An error without the file's name, which heads the page.
fn cause(error: &Error) -> String {
    match error {
        Error::InFile { cause, .. } => cause.to_string(),
        Error::File(error) => error.problem().cause().to_owned(),
        other => other.to_string(),
    }
}

/// The sections about one file.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    settings: Reporter,
    source: Source,
    symbol: Option<String>,
    span: Option<String>,
    simulated: bool,
    parts: Vec<Part>,
}

impl Report {
    /// The file that was analysed.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Each analysis by name, with its section or the reason why it could not run.
    pub fn sections(&self) -> impl Iterator<Item = (&str, Result<&Section, &str>)> {
        self.parts
            .iter()
            .map(|part| (part.topic.name, part.section.as_ref().map_err(String::as_str)))
    }

    /// The report in brief: the main findings, every section's result by name, and a row of
    /// headline numbers.
    pub fn summary(&self) -> Section {
        let results: Map<String, Value> = self
            .sections()
            .map(|(name, section)| {
                (name.to_owned(), section.map_or(Value::Null, |section| section.result().clone()))
            })
            .collect();
        let findings: Vec<&str> = self
            .headlines()
            .filter_map(|(_, part)| Some(part.section.as_ref().ok()?.finding()))
            .collect();
        let warnings = self.sections().flat_map(|(name, section)| match section {
            Ok(section) => section.warnings().to_vec(),
            Err(reason) => vec![format!("no {name} section: {reason}")],
        });
        let figures = self
            .sections()
            .find_map(|(_, section)| section.ok())
            .map(|section| section.figures().to_vec());
        let summary = Section::new(self.title(), findings.join(" "), results.into())
            .with_setting("seed", self.settings.seed)
            .with_table(Comparison::of(self, "").table())
            .with_warnings(warnings);
        figures.into_iter().flatten().fold(summary, Section::with_figure)
    }

    /// The page: one HTML file that needs nothing else.
    pub fn to_html(&self) -> String {
        html::page(self)
    }

    fn headlines(&self) -> impl Iterator<Item = (&'static str, &Part)> {
        self.parts.iter().filter_map(|part| Some((part.topic.headline?, part)))
    }

    fn title(&self) -> String {
        let file = subject::file_name(&self.source);
        self.symbol.as_ref().map_or_else(|| file.to_string(), |symbol| format!("{symbol} ({file})"))
    }
}
