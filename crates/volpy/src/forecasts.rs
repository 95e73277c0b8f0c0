//! Forecasts and backtests, which read more than one series.

use std::path::PathBuf;

use pyo3::prelude::*;
use volanalysis::backtest::Backtest;
use volanalysis::forecast::Forecast;
use volanalysis::settings::choice;
use volanalysis::{Compute, Error, Section, With};
use volio::Dataset;
use volstudy::cli::{self, BySymbol, ModelFiles, ReadingArgs};

use crate::data::{Input, Series, reader};
use crate::found::{Found, FoundBySymbol};
use crate::runtime::{detached, parse};

/// A regressor that has been read.
#[pyclass(frozen, module = "volkit._native")]
pub struct Regressor(With);

#[pymethods]
impl Regressor {
    #[staticmethod]
    fn read(
        py: Python<'_>,
        input: &Input,
        reading: &str,
        kind: Option<&str>,
        lag: Option<usize>,
        name: Option<&str>,
    ) -> PyResult<Self> {
        detached(py, || {
            let reader = reader(reading)?;
            let kind = kind.map(choice).transpose();
            let kind = kind.map_err(|cause| Error::InvalidSetting(format!("kind: {cause}")))?;
            let with = With::read_by(&|| input.0.read(&reader), &|| input.0.table(&reader), kind)?;
            Ok(Self(name.into_iter().fold(with.lag(lag), With::named)))
        })
    }
}

/// A forecast or a backtest with all its settings, ready for a series.
#[pyclass(frozen, module = "volkit._native")]
pub struct Forecaster(Task);

#[derive(Clone)]
enum Task {
    Forecast(Box<Forecast>, ModelFiles),
    Backtest(Box<Backtest>),
}

impl Task {
    fn among(&self, members: impl Iterator<Item = Dataset>) -> Self {
        match self.clone() {
            Self::Forecast(task, files) => Self::Forecast(Box::new(task.among(members)), files),
            Self::Backtest(task) => Self::Backtest(Box::new(task.among(members))),
        }
    }

    fn run(&self, data: &Dataset, beside: Vec<Dataset>, several: bool) -> Result<Section, Error> {
        match self.clone() {
            Self::Forecast(task, files) => {
                let task = beside.into_iter().fold(*task, Forecast::beside);
                files.forecast(task, data, several, &[data.source().name().into()])
            }
            Self::Backtest(task) => {
                let section = beside.into_iter().fold(*task, Backtest::beside).section(data);
                section.map_err(|error| error.in_file(data.source().name()))
            }
        }
    }
}

fn regressors(list: &[PyRef<'_, Regressor>]) -> Vec<With> {
    list.iter().map(|regressor| regressor.0.clone()).collect()
}

fn datasets(list: &[PyRef<'_, Series>]) -> Vec<Dataset> {
    list.iter().map(|series| series.0.clone()).collect()
}

#[pymethods]
impl Forecaster {
    #[staticmethod]
    fn forecast(
        py: Python<'_>,
        settings: &str,
        with_: Vec<PyRef<'_, Regressor>>,
        save: Option<PathBuf>,
        fitted: Option<PathBuf>,
    ) -> PyResult<Self> {
        let with = regressors(&with_);
        detached(py, || {
            let task = with.into_iter().fold(parse(settings)?, Forecast::with);
            Ok(Self(Task::Forecast(Box::new(task), ModelFiles { save, fitted })))
        })
    }

    #[staticmethod]
    fn backtest(
        py: Python<'_>,
        settings: &str,
        with_: Vec<PyRef<'_, Regressor>>,
        rivals: Vec<PyRef<'_, Series>>,
    ) -> PyResult<Self> {
        let (with, rivals) = (regressors(&with_), datasets(&rivals));
        detached(py, || {
            let task = with.into_iter().fold(parse(settings)?, Backtest::with);
            Ok(Self(Task::Backtest(Box::new(rivals.into_iter().fold(task, Backtest::rival)))))
        })
    }

    /// Runs on `series`, and the returns or closes that go `beside` it.
    fn run(
        &self,
        py: Python<'_>,
        series: &Series,
        beside: Vec<PyRef<'_, Series>>,
    ) -> PyResult<Found> {
        let beside = datasets(&beside);
        detached(py, || {
            Ok(Found::new(&self.0.run(&series.0, beside, false)?, Some(series.0.source()), None))
        })
    }

    /// Runs on each of `symbols`. If there are none it runs on all, which then form a panel.
    fn run_symbols(
        &self,
        py: Python<'_>,
        input: &Input,
        reading: &str,
        symbols: Vec<String>,
        variance_column: Option<&str>,
        return_column: Option<&str>,
    ) -> PyResult<FoundBySymbol> {
        let read = |input: &cli::Input, reading: &ReadingArgs| {
            input.read_measures(&reading.reader()?, variance_column, return_column)
        };
        detached(py, || {
            let reading = parse::<ReadingArgs>(reading)?;
            let all = BySymbol::new(&input.0, &reading.reader()?, &symbols)?;
            let task =
                self.0.among(all.panel(&reading, |input, reading| Ok(read(input, reading)?.0)));
            let results = all.each(&reading, |input, reading| {
                let (data, beside) = read(input, reading)?;
                Ok((task.run(&data, beside, true)?, data.source().clone()))
            })?;
            Found::of_symbols(all.symbols(), results)
        })
    }
}
