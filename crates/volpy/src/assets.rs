//! Covariance and portfolios, which read several instruments at once.

use std::path::PathBuf;

use jiff::civil::Date;
use numpy::{IntoPyArray, PyArray2, PyReadonlyArray2};
use pyo3::prelude::*;
use volanalysis::covariance::{Covariance, Covariances};
use volanalysis::portfolio::{Portfolio, Weights};
use volanalysis::{Compute, Error, Present};
use volio::{Column, Content, Dataset, Reader};
use volstudy::cli::{self, PanelFiles};

use crate::data::Input;
use crate::found::Found;
use crate::runtime::{detached, parse};

/// Weights by symbol, or a file of them.
#[derive(FromPyObject)]
enum GivenWeights<'py> {
    Pairs(Vec<(String, f64)>),
    Table(PyRef<'py, Input>),
}

/// Instruments that have been read, with the names of their files.
#[pyclass(frozen, module = "volkit._native")]
pub struct Assets(volanalysis::Assets, Vec<PathBuf>);

/// The assets that have a forecast, their matrix, and the warnings.
type Matrix<'py> = (Vec<String>, Bound<'py, PyArray2<f64>>, Vec<String>);

#[pymethods]
impl Assets {
    /// Reads the `symbols`, or all if there are none. Each input comes with its settings of reading.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        inputs: Vec<(PyRef<'_, Input>, String)>,
        symbols: Vec<String>,
    ) -> PyResult<Self> {
        let inputs: Vec<_> = inputs.iter().map(|(input, reading)| (&input.0, reading)).collect();
        let path = |(input, _): &(&cli::Input, _)| match input {
            cli::Input::Path(path) => Some(path.clone()),
            _ => None,
        };
        detached(py, || {
            let parsed = inputs.iter().map(|(input, reading)| Ok((*input, parse(reading)?)));
            let assets =
                cli::read_assets(&parsed.collect::<Result<Vec<_>, Error>>()?, &symbols, true)?;
            Ok(Self(assets, inputs.iter().filter_map(path).collect()))
        })
    }

    /// Takes returns, days by assets, with NaN for the missing. `days` count from 1970.
    #[staticmethod]
    fn from_returns(
        py: Python<'_>,
        symbols: Vec<String>,
        days: Vec<i32>,
        returns: PyReadonlyArray2<'_, f64>,
    ) -> PyResult<Self> {
        let returns = returns.as_array();
        detached(py, || {
            let date = |day: &i32| {
                Date::constant(1970, 1, 1)
                    .saturating_add(jiff::SignedDuration::from_hours(24 * i64::from(*day)))
            };
            let dates: Vec<Date> = days.iter().map(date).collect();
            let (mut members, mut empty) = (Vec::new(), Vec::new());
            for (symbol, column) in symbols.into_iter().zip(returns.columns()) {
                let (own, values): (Vec<Date>, Vec<f64>) =
                    dates.iter().zip(column).filter(|(_, value)| !value.is_nan()).unzip();
                if own.is_empty() {
                    empty.push(symbol);
                    continue;
                }
                let column = Column::new(&symbol, Some(own), values)
                    .map_err(|error| Error::from(error).of_symbol(&symbol))?;
                members.push((symbol, Dataset::new("array", Content::Returns(column))));
            }
            Ok(Self(volanalysis::Assets::new(members).without(empty), Vec::new()))
        })
    }

    fn covariance(
        &self,
        py: Python<'_>,
        settings: &str,
        save: Option<PathBuf>,
        fitted: Option<PathBuf>,
    ) -> PyResult<Found> {
        detached(py, || {
            let section =
                PanelFiles { save, fitted }.covariance(parse(settings)?, &self.0, &self.1)?;
            Ok(Found::new(&section, Some(self.0.source()), None))
        })
    }

    /// The forecast alone, without its tables and figures.
    fn matrix<'py>(&self, py: Python<'py>, settings: &str) -> PyResult<Matrix<'py>> {
        let result = detached(py, || parse::<Covariance>(settings)?.compute(&self.0))?;
        let warnings = result.warnings().iter().map(ToString::to_string).collect();
        let Covariances::Forecast(forecast) = result else {
            return Err(pyo3::exceptions::PyTypeError::new_err("the settings ask for no forecast"));
        };
        Ok((forecast.symbols().to_vec(), forecast.covariance().clone().into_pyarray(py), warnings))
    }

    fn portfolio(
        &self,
        py: Python<'_>,
        settings: &str,
        weights: Option<GivenWeights<'_>>,
        save: Option<PathBuf>,
        fitted: Option<PathBuf>,
    ) -> PyResult<Found> {
        let weights = match weights {
            Some(GivenWeights::Pairs(pairs)) => Some(Weights::new(pairs)),
            Some(GivenWeights::Table(input)) => {
                let input = &input.0;
                Some(detached(py, || Weights::from_table(&input.table(&Reader::default())?))?)
            }
            None => None,
        };
        detached(py, || {
            let analysis = weights.into_iter().fold(parse(settings)?, Portfolio::weights);
            let section = PanelFiles { save, fitted }.portfolio(analysis, &self.0, &self.1)?;
            Ok(Found::new(&section, Some(self.0.source()), None))
        })
    }
}
