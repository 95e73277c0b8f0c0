//! Files, frames and the series read from them.

use std::path::PathBuf;

use jiff::civil::Date;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use volio::{Column, Columns, Content, Dataset, Reader};
use volstudy::cli::{self, ReadingArgs};
use volstudy::{Error, plots};

use crate::frames::Given;
use crate::runtime::{detached, parse};

pub fn reader(reading: &str) -> Result<Reader, Error> {
    parse::<ReadingArgs>(reading)?.reader()
}

/// Something to read: a path, a file's contents, or a frame's columns.
#[pyclass(frozen, module = "volkit._native")]
pub struct Input(pub cli::Input);

#[pymethods]
impl Input {
    #[staticmethod]
    fn from_path(path: PathBuf) -> Self {
        Self(cli::Input::Path(path))
    }

    #[staticmethod]
    fn from_bytes(name: String, contents: &[u8]) -> Self {
        Self(cli::Input::Bytes(name, contents.to_vec()))
    }

    #[staticmethod]
    fn from_columns(
        name: String,
        headings: Vec<String>,
        columns: Vec<Given<'_>>,
    ) -> PyResult<Self> {
        let mut table = Columns::new(name);
        for (heading, column) in headings.iter().zip(&columns) {
            table = column.add_to(table, heading)?;
        }
        Ok(Self(cli::Input::Columns(table)))
    }

    fn read(&self, py: Python<'_>, reading: &str) -> PyResult<Series> {
        detached(py, || self.0.read(&reader(reading)?).map(Series))
    }

    fn read_measures(
        &self,
        py: Python<'_>,
        reading: &str,
        variance_column: Option<&str>,
        return_column: Option<&str>,
    ) -> PyResult<(Series, Vec<Series>)> {
        let (main, beside) = detached(py, || {
            self.0.read_measures(&reader(reading)?, variance_column, return_column)
        })?;
        Ok((Series(main), beside.into_iter().map(Series).collect()))
    }
}

/// A series that has been read.
#[pyclass(frozen, module = "volkit._native")]
pub struct Series(pub Dataset);

/// Microseconds since 1970, the time zone's name, and the columns of numbers.
type Arrays<'py> =
    (Option<Bound<'py, PyArray1<i64>>>, Option<String>, Vec<(String, Bound<'py, PyArray1<f64>>)>);

fn midnights(dates: &[Date]) -> Vec<i64> {
    plots::day_numbers(dates).map(|day| day as i64 * 86_400_000_000).collect()
}

fn bars(
    closes: &[f64],
    open: impl Fn(usize) -> Option<f64>,
    range: impl Fn(usize) -> Option<(f64, f64)>,
) -> Vec<(String, Vec<f64>)> {
    let column = |price: &dyn Fn(usize) -> Option<f64>| {
        (0..closes.len()).map(|row| price(row).unwrap_or(f64::NAN)).collect::<Vec<_>>()
    };
    let all = [
        ("open", column(&open)),
        ("high", column(&|row| Some(range(row)?.0))),
        ("low", column(&|row| Some(range(row)?.1))),
        ("close", closes.to_vec()),
    ];
    all.into_iter()
        .filter(|(_, values)| values.iter().any(|value| !value.is_nan()))
        .map(|(name, values)| (name.to_owned(), values))
        .collect()
}

#[pymethods]
impl Series {
    /// A raw column, which needs no reading.
    #[staticmethod]
    fn from_raw(py: Python<'_>, name: &str, values: PyReadonlyArray1<'_, f64>) -> PyResult<Self> {
        let values = values.as_slice()?;
        detached(py, || {
            Ok(Self(Dataset::new(name, Content::Raw(Column::new("value", None, values.to_vec())?))))
        })
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.source().name()
    }

    #[getter]
    fn rows(&self) -> usize {
        self.0.rows()
    }

    fn arrays<'py>(&self, py: Python<'py>) -> Arrays<'py> {
        let (times, zone, columns) = match (self.0.content(), self.0.column()) {
            (Content::Daily(days), _) => (
                Some(midnights(days.dates())),
                None,
                bars(days.closes(), |i| days.open(i), |i| days.high_low(i)),
            ),
            (Content::Intraday(series), _) => {
                let prices = bars(series.closes(), |i| series.open(i), |i| series.high_low(i));
                // Stamps without a named zone are given on the file's own clock.
                match series.zone().iana_name().filter(|name| *name != "UTC") {
                    Some(zone) => (
                        Some(series.times().iter().map(|time| time.div_euclid(1000)).collect()),
                        Some(zone.to_owned()),
                        prices,
                    ),
                    None => {
                        let wall = |row| {
                            series
                                .datetime(row)
                                .unwrap_or_default()
                                .duration_since(Date::constant(1970, 1, 1).into())
                                .as_micros() as i64
                        };
                        (Some((0..series.len()).map(wall).collect()), None, prices)
                    }
                }
            }
            (_, column) => {
                let values =
                    column.map(|column| (column.name().to_owned(), column.values().to_vec()));
                (column.and_then(Column::dates).map(midnights), None, values.into_iter().collect())
            }
        };
        let columns = columns.into_iter().map(|(name, values)| (name, values.into_pyarray(py)));
        (times.map(|times: Vec<i64>| times.into_pyarray(py)), zone, columns.collect())
    }
}
