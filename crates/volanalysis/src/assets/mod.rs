//! Several instruments as the subject of one analysis.

mod coverage;
mod fit;

pub use coverage::AssetCoverage;
pub(crate) use coverage::{listed, panel_warnings, period_note};
pub(crate) use fit::{Choice, refuse_if};
pub use fit::{CovarianceModel, PanelFit, read_covariance_model};
use volcore::{AssetPanel, AssetSeries, PeriodsPerYear};
use volio::{Aspect, Content, Dataset, Source};

use crate::WarningKind::{Data, LeftOut};
use crate::subject::file_name;
use crate::{Error, Section, Subject, Warning, words};

/// A result lists so many of the assets' own flaws.
const MOST_FLAWS: usize = 12;

/// Instruments with their symbols: prices, daily or intraday, or dated returns.
#[derive(Clone, Debug)]
pub struct Assets {
    members: Vec<(String, Dataset)>,
    source: Source,
    year: Option<PeriodsPerYear>,
    empty: Vec<String>,
}

impl Assets {
    /// Takes each instrument's symbol and series. Results keep their order.
    pub fn new(members: Vec<(String, Dataset)>) -> Self {
        let source = Source::of_all(members.iter().map(|(_, data)| data.source()));
        Self { members, source, year: None, empty: Vec::new() }
    }

    /// Sets the periods in a year, which otherwise come from the dates that the assets share.
    #[must_use]
    pub fn periods_per_year(self, year: impl Into<Option<PeriodsPerYear>>) -> Self {
        Self { year: year.into(), ..self }
    }

    /// Names the instruments that were passed over for having no rows, so that results can warn.
    #[doc(hidden)]
    #[must_use]
    pub fn without(self, empty: Vec<String>) -> Self {
        Self { empty, ..self }
    }

    /// The files' names, and one checksum for them all.
    pub fn source(&self) -> &Source {
        &self.source
    }

    #[doc(hidden)]
    pub fn members(&self) -> &[(String, Dataset)] {
        &self.members
    }

    #[doc(hidden)]
    pub fn is_simulated(&self) -> bool {
        self.members.iter().any(|(_, data)| data.is_simulated())
    }

    pub(crate) fn year(&self, dates: &[jiff::civil::Date]) -> PeriodsPerYear {
        self.year.unwrap_or_else(|| PeriodsPerYear::infer(dates))
    }

    /// Refuses a symbol that stands for two instruments.
    pub(crate) fn check_symbols(&self) -> Result<(), Error> {
        let mut seen = std::collections::HashMap::new();
        for (symbol, data) in &self.members {
            if let Some(first) = seen.insert(symbol, data.source().name()) {
                let cause = format!(
                    "the symbol {symbol:?} is repeated: it is in {first} and in {}",
                    data.source().name()
                );
                let help = "a file of one series gives it its name, so rename one, or give a folder to join its files";
                return Err(Error::unsuitable_with_help(cause, help));
            }
        }
        Ok(())
    }

    /// Each instrument's daily log returns. A column of returns holds `simple` ones, or log ones.
    pub(crate) fn series(&self, simple: bool) -> Result<Vec<AssetSeries>, Error> {
        self.check_symbols()?;
        let of = |(symbol, data): &(String, Dataset)| match data.content() {
            Content::Returns(column) => {
                of_returns(symbol, column, simple).map_err(|error| error.of_symbol(symbol))
            }
            Content::Daily(_) | Content::Intraday(_) if !simple => {
                Ok(AssetSeries::from_prices(symbol, &data.daily()?))
            }
            Content::Daily(_) | Content::Intraday(_) => Err(Error::unsuitable_with_help(
                format!("{symbol} is read as prices, but --simple-returns is given"),
                "add --kind returns, or leave out --simple-returns",
            )),
            _ => Err(Error::unsuitable(format!("{symbol} holds neither prices nor returns"))),
        };
        self.members.iter().map(of).collect()
    }

    pub(crate) fn panel(&self, simple: bool) -> Result<AssetPanel, Error> {
        Ok(AssetPanel::new(self.series(simple)?)?)
    }

    /// What is wrong with the instruments' own rows. A flaw that several share stands once.
    pub(crate) fn flaws(&self, uses: &[Aspect]) -> Vec<Warning> {
        let mut flaws: Vec<(String, Vec<&str>)> = Vec::new();
        for (symbol, data) in &self.members {
            for text in data.warnings(uses) {
                match flaws.iter_mut().find(|(known, _)| *known == text) {
                    Some((_, symbols)) => symbols.push(symbol),
                    None => flaws.push((text, vec![symbol])),
                }
            }
        }
        let told = flaws
            .iter()
            .take(MOST_FLAWS)
            .map(|(text, symbols)| format!("{}: {text}", listed(symbols)));
        let mut others: Vec<&str> =
            flaws.iter().skip(MOST_FLAWS).flat_map(|(_, symbols)| symbols).copied().collect();
        others.dedup();
        let more = words::count(flaws.len().saturating_sub(MOST_FLAWS), "more flaw");
        [
            Data.of(told),
            Data.when(
                !others.is_empty(),
                format!(
                    "{more}, in {}; `volkit inspect --all-symbols` lists them",
                    listed(&others)
                ),
            ),
            LeftOut.when(
                !self.empty.is_empty(),
                format!("left out for having no rows: {}", listed(&self.empty)),
            ),
        ]
        .concat()
    }
}

fn of_returns(symbol: &str, column: &volio::Column, simple: bool) -> Result<AssetSeries, Error> {
    let undated = || Error::unsuitable("the returns have no dates by which to line them up");
    let (dates, mut returns) = (column.dates().ok_or_else(undated)?, column.values().to_vec());
    if let Some(pair) = dates.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Error::unsuitable(format!(
            "{} has several returns, but a panel takes one a day",
            pair[0]
        )));
    }
    if simple {
        if let Some(day) = returns.iter().position(|value| *value <= -1.0) {
            let cause = format!(
                "the simple return on {} is {}, which leaves no price",
                dates[day],
                words::percent(returns[day])
            );
            return Err(Error::unsuitable_with_help(
                cause,
                "if the returns are in per cent, add --unit percent",
            ));
        }
        returns.iter_mut().for_each(|value| *value = value.ln_1p());
    }
    Ok(AssetSeries::from_returns(symbol, dates.to_vec(), returns)?)
}

impl Subject for &Assets {
    fn file(&self) -> Option<&str> {
        Some(self.source.name())
    }

    fn frame(self, section: Section) -> Section {
        let mut names: Vec<String> =
            self.members.iter().map(|(_, data)| file_name(data.source())).collect();
        names.dedup();
        let label = if self.is_simulated() { " (simulated)" } else { "" };
        let is_adjusted = self.members.iter().any(|(_, data)| data.is_adjusted());
        section
            .with_caption(&format!("Data: {}{label}.", listed(&names)))
            .with_notes(is_adjusted.then_some("Returns use the adjusted close where there is one."))
            .with_warnings(self.is_simulated().then_some(crate::subject::SIMULATED))
    }
}
