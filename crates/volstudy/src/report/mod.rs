//! Everything about a price file, an option chain or a panel of assets, on one page.

mod advice;
mod comparison;
mod glance;
mod html;
mod smiles;
mod topics;

use jiff::civil::Date;
use rayon::prelude::*;
use serde_json::{Map, Value};
use volanalysis::portfolio::Portfolio;
use volanalysis::{Assets, subject};
use volio::{Dataset, OptionChains, Source};

pub use comparison::Comparison;

use self::glance::Glance;
use crate::{Error, Section, words};

/// Runs every analysis that a file supports.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reporter {
    seed: u64,
    command: Option<String>,
    facts: bool,
    comparison: Option<String>,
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

    /// Adds the test of which models reproduce a series' stylised facts, which takes some seconds.
    pub fn facts(mut self, facts: bool) -> Self {
        self.facts = facts;
        self
    }

    /// Links the page back to a [`Comparison`], which is the file called `page` beside it.
    pub fn compared_in(mut self, page: impl Into<String>) -> Self {
        self.comparison = Some(page.into());
        self
    }

    /// The report on a series. An analysis that cannot run leaves its reason, and stops no other.
    pub fn run(&self, data: &Dataset) -> Report {
        let mut report =
            self.report(data.source(), data.is_simulated(), topics::for_series(data, self));
        report.symbol = data.layout().get("symbol").map(str::to_owned);
        (report.span, report.last) = (subject::span(data), ends(data).map(|[_, last]| last));
        report.kind = comparison::kind_of(data);
        report
    }

    /// The report on option chains: the surface with every smile, the skew on one and two time scales,
    /// and their histories.
    pub fn run_chains(&self, chains: &OptionChains) -> Report {
        let report =
            self.report(chains.source(), chains.is_simulated(), topics::for_chains(chains));
        let dates = chains.snapshots().iter().filter_map(|snapshot| snapshot.date());
        Report { kind: "Option chains".to_owned(), ..report.over(dates.collect()) }
    }

    /// The report on a panel: the risk of `portfolio`, and the assets' volatilities and correlations.
    pub fn run_assets(&self, assets: &Assets, portfolio: Portfolio) -> Report {
        let jobs = topics::for_assets(assets, portfolio, self.seed);
        let mut report = self.report(assets.source(), assets.is_simulated(), jobs);
        report.symbol = Some(words::count(assets.members().len(), "asset"));
        report.over(assets.members().iter().filter_map(|(_, data)| ends(data)).flatten().collect())
    }

    fn report(&self, source: &Source, simulated: bool, jobs: Vec<topics::Job<'_>>) -> Report {
        let part = |(topic, run): topics::Job<'_>| Part {
            topic,
            found: run().map_err(|error| cause(&error)),
        };
        Report {
            settings: self.clone(),
            source: source.clone(),
            symbol: None,
            span: None,
            last: None,
            kind: String::new(),
            simulated,
            parts: jobs.into_par_iter().with_max_len(1).map(part).collect(),
        }
    }
}

/// The first and the last day.
fn ends(data: &Dataset) -> Option<[Date; 2]> {
    let [first, last] =
        <[&str; 2]>::from(data.first_and_last()?).map(|stamp| stamp.get(..10)?.parse().ok());
    Some([first?, last?])
}

#[derive(Clone, Debug)]
struct Part {
    topic: topics::Topic,
    /// What the analysis found, or why it could not run.
    found: Result<Found, String>,
}

#[derive(Clone, Debug)]
struct Found {
    section: Section,
    glance: Glance,
    /// Those of its warnings that are about the data.
    flaws: Vec<String>,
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
    last: Option<Date>,
    /// What was measured, in words. Only reports of one kind can be compared.
    kind: String,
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
        self.parts.iter().map(|part| {
            (
                part.topic.name,
                part.found.as_ref().map(|found| &found.section).map_err(String::as_str),
            )
        })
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
        let main =
            || self.parts.iter().filter(|part| part.topic.is_main).flat_map(|part| &part.found);
        let findings: Vec<&str> = main().map(|found| found.section.finding()).collect();
        let warnings = self.parts.iter().flat_map(|Part { topic, found }| {
            let texts = match found {
                Ok(found) => found.section.warnings().to_vec(),
                Err(reason) => vec![format!("no {} section: {reason}", topic.name)],
            };
            texts.into_iter().map(|text| advice::for_report(&text, topic.command()))
        });
        let figures = main().next().map(|found| found.section.figures().to_vec());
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

    /// The same, with the span of these dates.
    fn over(self, dates: Vec<Date>) -> Self {
        let (first, last) = (dates.iter().min(), dates.iter().max().copied());
        let span = first.zip(last).map(|(first, last)| {
            if *first == last { first.to_string() } else { format!("{first} to {last}") }
        });
        Self { span, last, ..self }
    }

    fn glances(&self) -> impl Iterator<Item = &Glance> {
        self.parts.iter().flat_map(|part| &part.found).map(|found| &found.glance)
    }

    fn title(&self) -> String {
        self.title_with(&subject::file_name(&self.source))
    }

    fn title_with(&self, file: &str) -> String {
        self.symbol.as_ref().map_or_else(|| file.to_owned(), |symbol| format!("{symbol} ({file})"))
    }
}
