//! The analyses, each from its settings as JSON to a section.

use pyo3::prelude::*;
use volanalysis::backtest::Backtest;
use volanalysis::calibrate::Calibrate;
use volanalysis::covariance::Covariance;
use volanalysis::forecast::Forecast;
use volanalysis::implied::Implied;
use volanalysis::portfolio::Portfolio;
use volanalysis::price::PriceFlags;
use volanalysis::simulate::{SimulateFlags, Simulated};
use volanalysis::surface::FitSurface;
use volanalysis::{Error, Section, Settings};
use volio::{Dataset, OptionChains};
use volstudy::analysis::Analysis;
use volstudy::cli::{BySymbol, ChainArgs, ReadingArgs};
use volstudy::report::Reporter;

use crate::data::{Input, Series, reader};
use crate::found::{Found, FoundBySymbol};
use crate::runtime::{detached, parse};

/// What `volkit.analyse` can run on one series.
const ANALYSES: &[Entry] = &[
    entry::<volanalysis::inspect::Inspect>(),
    entry::<volanalysis::describe::Describe>(),
    entry::<volanalysis::estimate::Estimates>(),
    entry::<volanalysis::realized::Realized>(),
    entry::<volanalysis::signature::Signature>(),
    entry::<volanalysis::jumps::Jumps>(),
    entry::<volanalysis::profile::Profile>(),
    entry::<volanalysis::variogram::Variogram>(),
    entry::<volanalysis::spectrum::Spectrum>(),
    entry::<volanalysis::timescale::Timescale>(),
    entry::<volanalysis::scaling::Scaling>(),
    entry::<volanalysis::distribution::Distribution>(),
    entry::<volanalysis::facts::Facts>(),
    entry::<Forecast>(),
    entry::<Backtest>(),
];

struct Entry {
    name: &'static str,
    defaults: fn() -> String,
    run: fn(&Dataset, &str) -> Result<Section, Error>,
}

const fn entry<A: Settings + Analysis>() -> Entry {
    Entry {
        name: A::NAME,
        defaults: defaults_of::<A>,
        run: |data, settings| parse::<A>(settings)?.run(data),
    }
}

fn defaults_of<A: Settings>() -> String {
    serde_json::to_string(&A::default()).expect("every key is text")
}

fn named(name: &str) -> Result<&'static Entry, Error> {
    ANALYSES.iter().find(|entry| entry.name == name).ok_or_else(|| {
        let names: Vec<_> = ANALYSES.iter().map(|entry| entry.name).collect();
        let names = names.join(", ");
        Error::InvalidSetting(format!("the analysis is {name:?}, but must be one of {names}"))
    })
}

/// The name of each analysis, with its default settings as JSON.
#[pyfunction]
pub fn defaults() -> Vec<(&'static str, String)> {
    let others = [
        (Calibrate::NAME, defaults_of::<Calibrate>()),
        (FitSurface::NAME, defaults_of::<FitSurface>()),
        (Covariance::NAME, defaults_of::<Covariance>()),
        (Portfolio::NAME, defaults_of::<Portfolio>()),
        (PriceFlags::NAME, defaults_of::<PriceFlags>()),
    ];
    ANALYSES.iter().map(|entry| (entry.name, (entry.defaults)())).chain(others).collect()
}

/// Runs the analysis of one series that has this name.
#[pyfunction]
pub fn analyse(py: Python<'_>, name: &str, series: &Series, settings: &str) -> PyResult<Found> {
    detached(py, || {
        Ok(Found::new(&(named(name)?.run)(&series.0, settings)?, Some(series.0.source()), None))
    })
}

/// Runs that analysis on each of `symbols`, or on all if there are none.
#[pyfunction]
pub fn analyse_symbols(
    py: Python<'_>,
    name: &str,
    input: &Input,
    reading: &str,
    symbols: Vec<String>,
    settings: &str,
) -> PyResult<FoundBySymbol> {
    detached(py, || {
        let (entry, reading) = (named(name)?, parse::<ReadingArgs>(reading)?);
        let all = BySymbol::new(&input.0, &reading.reader()?, &symbols)?;
        let results = all.each(&reading, |input, reading| {
            let data = input.read(&reading.reader()?)?;
            Ok(((entry.run)(&data, settings)?, data.source().clone()))
        })?;
        Found::of_symbols(all.symbols(), results)
    })
}

/// The option chains in `input`, and the flags that choose among their quotes.
fn chains(input: &Input, settings: &str) -> Result<(OptionChains, ChainArgs), Error> {
    let flags: ChainArgs = parse(settings)?;
    Ok((input.0.read_chains(&flags.table_reader()?, &flags.reader()?)?, flags))
}

/// The fit of each date, with the last fitted one as a calibration file's text.
#[pyfunction]
pub fn calibrate(py: Python<'_>, input: &Input, quotes: &str, settings: &str) -> PyResult<Found> {
    detached(py, || {
        let (chains, flags) = chains(input, quotes)?;
        let (section, latest) = flags.calibrating(parse(settings)?).section_and_fit(&chains)?;
        Ok(Found::new(&flags.recorded_in(section), Some(chains.source()), Some(latest?.to_json())))
    })
}

/// The surface of each date, with the last fitted one as a file's text.
#[pyfunction]
pub fn surface(py: Python<'_>, input: &Input, quotes: &str, settings: &str) -> PyResult<Found> {
    detached(py, || {
        let (chains, flags) = chains(input, quotes)?;
        let (section, latest) =
            flags.fitting(parse(settings)?).only_in_table(true).section_and_fit(&chains)?;
        Ok(Found::new(&flags.recorded_in(section), Some(chains.source()), Some(latest?.to_json())))
    })
}

/// Each quote's implied volatility and status.
#[pyfunction]
pub fn implied(py: Python<'_>, input: &Input, quotes: &str) -> PyResult<Found> {
    detached(py, || {
        let (chains, flags) = chains(input, quotes)?;
        let section =
            Implied::default().filter(flags.filter()).quotes_in_result(false).run(&chains)?;
        Ok(Found::new(&flags.recorded_in(section), Some(chains.source()), None))
    })
}

/// Simulated bars or option chains, as the CSV that the command writes.
#[pyfunction]
pub fn simulate(py: Python<'_>, settings: &str, seed: u64) -> PyResult<String> {
    detached(py, || match parse::<SimulateFlags>(settings)?.simulate(seed)? {
        Simulated::Bars(bars) => Ok(bars.to_csv()),
        Simulated::Chains(chains) => chains.to_csv(),
        Simulated::Scenarios(paths) => Ok(paths.to_csv()),
    })
}

/// The report's summary, with its page.
#[pyfunction]
pub fn report(py: Python<'_>, input: &Input, reading: &str, seed: u64) -> PyResult<Found> {
    detached(py, || {
        let report = input.0.report(&reader(reading)?, &Reporter::default().seed(seed))?;
        Ok(Found::new(&report.summary(), Some(report.source()), Some(report.to_html())))
    })
}
