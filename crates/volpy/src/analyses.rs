//! The analyses, each from JSON settings to a section as JSON.

use pyo3::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use volio::{Dataset, OptionChains, Source};
use volstudy::analysis::{self, Analysis, Backtest, Calibrate, Forecast, Implied};
use volstudy::cli::{self, ChainArgs, PriceArgs, SimulateArgs, Simulated};
use volstudy::report::Reporter;
use volstudy::{Error, Section};

use crate::data::{Input, Series, reader};
use crate::runtime::{detached, parse};

/// The fields of Python's `Result`.
fn fields(section: &Section, source: Option<&Source>) -> Value {
    json!({
        "title": section.title(),
        "finding": section.finding(),
        "result": section.result(),
        "settings": section.settings(),
        "warnings": section.warnings(),
        "input": source,
        "svg": section.picture().map(|picture| picture.to_svg()),
        "_text": cli::section_text(section),
        "_tables": section.tables().iter().map(|table| json!([table.title(), table.to_csv()])).collect::<Value>(),
    })
}

fn of_series(analysis: &impl Analysis, data: &Dataset) -> Result<String, Error> {
    Ok(fields(&analysis.run(data)?, Some(data.source())).to_string())
}

fn by_settings<A: Analysis + DeserializeOwned>(
    data: &Dataset,
    settings: &str,
) -> Result<String, Error> {
    of_series(&parse::<A>(settings)?, data)
}

/// Runs the analysis of one series that has this name.
#[pyfunction]
pub fn analyse(py: Python<'_>, name: &str, series: &Series, settings: &str) -> PyResult<String> {
    detached(py, || {
        let run = match name {
            "inspect" => by_settings::<analysis::Inspect>,
            "describe" => by_settings::<analysis::Describe>,
            "estimate" => by_settings::<analysis::Estimates>,
            "realized" => by_settings::<analysis::Realized>,
            "signature" => by_settings::<analysis::Signature>,
            "jumps" => by_settings::<analysis::Jumps>,
            "profile" => by_settings::<analysis::Profile>,
            "variogram" => by_settings::<analysis::Variogram>,
            "spectrum" => by_settings::<analysis::Spectrum>,
            "timescale" => by_settings::<analysis::Timescale>,
            "scaling" => by_settings::<analysis::Scaling>,
            "distribution" => by_settings::<analysis::Distribution>,
            _ => return Err(Error::InvalidSetting(format!("there is no analysis called {name}"))),
        };
        run(&series.0, settings)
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
) -> PyResult<String> {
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
pub fn calibrate(py: Python<'_>, input: &Input, quotes: &str, settings: &str) -> PyResult<String> {
    detached(py, || {
        let (chains, flags) = chains(input, quotes)?;
        let fits = parse::<Calibrate>(settings)?.filter(flags.filter()).fit(&chains)?;
        let mut all = fields(&flags.recorded_in(fits.section()), Some(chains.source()));
        all["_saved"] = fits.latest()?.to_json().into();
        Ok(all.to_string())
    })
}

/// Each quote's implied volatility and status.
#[pyfunction]
pub fn implied(py: Python<'_>, input: &Input, quotes: &str) -> PyResult<String> {
    detached(py, || {
        let (chains, flags) = chains(input, quotes)?;
        let section =
            Implied::default().filter(flags.filter()).quotes_in_result(false).run(&chains)?;
        Ok(fields(&flags.recorded_in(section), Some(chains.source())).to_string())
    })
}

/// One option's price.
#[pyfunction]
pub fn price(py: Python<'_>, settings: &str, seed: u64) -> PyResult<String> {
    detached(py, || Ok(fields(&parse::<PriceArgs>(settings)?.run(seed)?, None).to_string()))
}

/// Simulated bars or option chains, as the CSV that the command writes.
#[pyfunction]
pub fn simulate(py: Python<'_>, settings: &str, seed: u64) -> PyResult<String> {
    detached(py, || match parse::<SimulateArgs>(settings)?.simulate(seed)? {
        Simulated::Bars(bars) => Ok(bars.to_csv()),
        Simulated::Chains(chains) => chains.to_csv(),
    })
}

/// The report's summary, with its page.
#[pyfunction]
pub fn report(py: Python<'_>, input: &Input, reading: &str, seed: u64) -> PyResult<String> {
    detached(py, || {
        let report = input.0.report(&reader(reading)?, &Reporter::default().seed(seed))?;
        let mut all = fields(&report.summary(), Some(report.source()));
        all["_saved"] = report.to_html().into();
        Ok(all.to_string())
    })
}
