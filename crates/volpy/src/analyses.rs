//! The analyses, each from its settings as JSON to a section.

use pyo3::prelude::*;
use volanalysis::backtest::Backtest;
use volanalysis::calibrate::Calibrate;
use volanalysis::forecast::Forecast;
use volanalysis::implied::Implied;
use volanalysis::price::PriceFlags;
use volanalysis::simulate::{SimulateFlags, Simulated};
use volanalysis::{Error, Settings};
use volio::{Dataset, OptionChains};
use volstudy::analysis::Analysis;
use volstudy::cli::ChainArgs;
use volstudy::report::Reporter;

use crate::data::{Input, Series, reader};
use crate::found::Found;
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
    entry::<Forecast>(),
    entry::<Backtest>(),
];

struct Entry {
    name: &'static str,
    defaults: fn() -> String,
    run: fn(&Dataset, &str) -> Result<Found, Error>,
}

const fn entry<A: Settings + Analysis>() -> Entry {
    Entry {
        name: A::NAME,
        defaults: defaults_of::<A>,
        run: |data, settings| of_series(&parse::<A>(settings)?, data),
    }
}

fn defaults_of<A: Settings>() -> String {
    serde_json::to_string(&A::default()).expect("every key is text")
}

fn of_series(analysis: &impl Analysis, data: &Dataset) -> Result<Found, Error> {
    Ok(Found::new(&analysis.run(data)?, Some(data.source()), None))
}

/// The name of each analysis, with its default settings as JSON.
#[pyfunction]
pub fn defaults() -> Vec<(&'static str, String)> {
    let others = [
        (Calibrate::NAME, defaults_of::<Calibrate>()),
        (PriceFlags::NAME, defaults_of::<PriceFlags>()),
    ];
    ANALYSES.iter().map(|entry| (entry.name, (entry.defaults)())).chain(others).collect()
}

/// Runs the analysis of one series that has this name.
#[pyfunction]
pub fn analyse(py: Python<'_>, name: &str, series: &Series, settings: &str) -> PyResult<Found> {
    detached(py, || match ANALYSES.iter().find(|entry| entry.name == name) {
        Some(entry) => (entry.run)(&series.0, settings),
        None => {
            let names: Vec<_> = ANALYSES.iter().map(|entry| entry.name).collect();
            Err(Error::InvalidSetting(format!(
                "the analysis is {name:?}, but must be one of {}",
                names.join(", ")
            )))
        }
    })
}

/// A forecast, or with a list of rivals (which may be empty) a backtest.
#[pyfunction]
pub fn forecast(
    py: Python<'_>,
    series: &Series,
    beside: Vec<PyRef<'_, Series>>,
    rivals: Option<Vec<PyRef<'_, Series>>>,
    settings: &str,
) -> PyResult<Found> {
    let owned = |list: Vec<PyRef<'_, Series>>| {
        list.iter().map(|series| series.0.clone()).collect::<Vec<_>>().into_iter()
    };
    let (beside, rivals) = (owned(beside), rivals.map(owned));
    detached(py, || match rivals {
        None => of_series(&beside.fold(parse(settings)?, Forecast::beside), &series.0),
        Some(rivals) => of_series(
            &rivals.fold(beside.fold(parse(settings)?, Backtest::beside), Backtest::rival),
            &series.0,
        ),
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
        let fits = parse::<Calibrate>(settings)?.filter(flags.filter()).fit(&chains)?;
        let saved = fits.latest()?.to_json();
        Ok(Found::new(&flags.recorded_in(fits.section()), Some(chains.source()), Some(saved)))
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

/// One option's price. `calibration` is the text of a calibration's file.
#[pyfunction]
pub fn price(py: Python<'_>, settings: &str, calibration: Option<&str>) -> PyResult<Found> {
    detached(py, || {
        let fitted = calibration.map(volprice::Calibration::from_json).transpose()?;
        Ok(Found::new(&parse::<PriceFlags>(settings)?.fitted(fitted).run()?, None, None))
    })
}

/// Simulated bars or option chains, as the CSV that the command writes.
#[pyfunction]
pub fn simulate(py: Python<'_>, settings: &str, seed: u64) -> PyResult<String> {
    detached(py, || match parse::<SimulateFlags>(settings)?.simulate(seed)? {
        Simulated::Bars(bars) => Ok(bars.to_csv()),
        Simulated::Chains(chains) => chains.to_csv(),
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
