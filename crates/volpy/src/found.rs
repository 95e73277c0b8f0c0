//! A section on its way to Python's `Result`.

use numpy::IntoPyArray;
use numpy::datetime::{Datetime, units::Days};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use serde_json::{Map, Value};
use volanalysis::{Error, Section, Table, Values, plots};
use volio::Source;

/// The fields of Python's `Result` as JSON, and each table's columns by name.
#[derive(IntoPyObject)]
pub struct Found(String, Vec<Vec<(String, Column)>>);

/// The results of several symbols as one, and each failure's symbol and message.
pub type FoundBySymbol = (Found, Vec<(String, String)>);

#[derive(serde::Serialize)]
struct Fields<'a> {
    title: &'a str,
    finding: &'a str,
    result: &'a Value,
    settings: &'a Map<String, Value>,
    warnings: &'a [String],
    input: Option<&'a Source>,
    svg: Option<String>,
    _text: String,
    _tables: Vec<(&'a str, String)>,
    _names: Vec<Option<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    _saved: Option<String>,
}

impl Found {
    /// `saved` is the text of the file that the result's `save` writes.
    pub fn new(section: &Section, input: Option<&Source>, saved: Option<String>) -> Self {
        let fields = Fields {
            title: section.title(),
            finding: section.finding(),
            result: section.result(),
            settings: section.settings(),
            warnings: section.warnings(),
            input,
            svg: section.picture().map(|picture| picture.to_svg()),
            _text: volstudy::cli::section_text(section),
            _tables: section.tables().iter().map(|table| (table.title(), table.to_csv())).collect(),
            _names: section.tables().iter().map(Table::name).collect(),
            _saved: saved,
        };
        let columns = section.tables().iter().map(|table| {
            table.values().into_iter().map(|(name, values)| (name, Column(values))).collect()
        });
        Self(serde_json::to_string(&fields).expect("every key is text"), columns.collect())
    }

    /// The results of `symbols` as one.
    ///
    /// # Errors
    /// The first failure, if there is no result.
    pub fn of_symbols(
        symbols: &[String],
        mut results: Vec<Result<(Section, Source), Error>>,
    ) -> Result<FoundBySymbol, Error> {
        if results.iter().all(Result::is_err) {
            drop(results.swap_remove(0)?);
        }
        let (mut parts, mut errors) = (Vec::new(), Vec::new());
        for (symbol, result) in symbols.iter().zip(&results) {
            match result {
                Ok((section, _)) => parts.push((vec![symbol.as_str()], section)),
                Err(error) => errors.push((symbol.clone(), error.to_string())),
            }
        }
        let warnings: Vec<_> = errors.iter().map(|(_, message)| message.clone()).collect();
        let mut shared = parts[0].1.settings().clone();
        shared.retain(|name, value| {
            parts.iter().all(|(_, part)| part.settings().get(name) == Some(value))
        });
        let section = volstudy::cli::stacked(&["symbol"], &parts);
        let source = results.iter().flatten().map(|(_, source)| source).next();
        Ok((
            Self::new(&section.with_settings(&shared).with_warnings(warnings), source, None),
            errors,
        ))
    }
}

/// A NumPy array where one can hold the values, and otherwise a list with `None` in its gaps.
struct Column(Values);

impl<'py> IntoPyObject<'py> for Column {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        fn array<T: numpy::Element>(
            py: Python<'_>,
            values: impl Iterator<Item = T>,
        ) -> Bound<'_, PyAny> {
            values.collect::<Vec<T>>().into_pyarray(py).into_any()
        }
        Ok(match self.0 {
            Values::Numbers(numbers) => array(py, numbers.iter().map(|x| x.unwrap_or(f64::NAN))),
            Values::Counts(counts) if counts.contains(&None) => {
                array(py, counts.iter().map(|count| count.map_or(f64::NAN, |count| count as f64)))
            }
            Values::Counts(counts) => array(py, counts.iter().flatten().map(|count| *count as i64)),
            Values::Dates(dates) => {
                const NOT_A_TIME: i64 = i64::MIN;
                let day = |date| plots::day_numbers(&[date]).sum::<f64>() as i64;
                array(
                    py,
                    dates.iter().map(|date| Datetime::<Days>::from(date.map_or(NOT_A_TIME, day))),
                )
            }
            Values::Flags(flags) if flags.contains(&None) => flags.into_bound_py_any(py)?,
            Values::Flags(flags) => array(py, flags.into_iter().flatten()),
            Values::Text(texts) => texts.into_bound_py_any(py)?,
            _ => {
                return Err(pyo3::exceptions::PyTypeError::new_err("a column has an unknown type"));
            }
        })
    }
}
