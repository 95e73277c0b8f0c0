//! A data frame as CSV text, so that the one reader decides what its columns mean.

use std::fmt::Write;

use jiff::Timestamp;
use jiff::civil::Time;
use jiff::tz::Offset;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

/// NumPy's "not a time".
const NO_TIME: i64 = i64::MIN;

/// A column as Python hands it over.
#[derive(FromPyObject)]
pub enum Given<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Whole(PyReadonlyArray1<'py, i64>),
    /// Microseconds since 1970 on the wall clock, and in UTC if there is a time zone.
    Stamps(PyReadonlyArray1<'py, i64>, Option<PyReadonlyArray1<'py, i64>>),
    Text(Vec<Option<String>>),
}

pub enum Column<'a> {
    Numbers(&'a [f64]),
    Whole(&'a [i64]),
    Stamps(&'a [i64], Option<&'a [i64]>),
    Text(&'a [Option<String>]),
}

impl Given<'_> {
    pub fn borrow(&self) -> PyResult<Column<'_>> {
        Ok(match self {
            Self::Numbers(values) => Column::Numbers(values.as_slice()?),
            Self::Whole(values) => Column::Whole(values.as_slice()?),
            Self::Stamps(wall, utc) => Column::Stamps(
                wall.as_slice()?,
                utc.as_ref().map(|utc| utc.as_slice()).transpose()?,
            ),
            Self::Text(texts) => Column::Text(texts),
        })
    }
}

impl Column<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Whole(values) | Self::Stamps(values, _) => values.len(),
            Self::Text(texts) => texts.len(),
        }
    }

    /// Writes one cell. A missing value is `NA`, and a number has every digit.
    fn write(&self, row: usize, dates_only: bool, text: &mut String) -> Option<()> {
        match self {
            Self::Numbers(values) => {
                write!(text, "{:?}", values.get(row).filter(|value| !value.is_nan())?).ok()
            }
            Self::Whole(values) => write!(text, "{}", values.get(row)?).ok(),
            Self::Text(texts) => write!(text, "{}", quoted(texts.get(row)?.as_ref()?)).ok(),
            Self::Stamps(wall, utc) => {
                let micros = *wall.get(row).filter(|micros| **micros != NO_TIME)?;
                let moment = Offset::UTC.to_datetime(Timestamp::from_microsecond(micros).ok()?);
                if dates_only {
                    return write!(text, "{}", moment.date()).ok();
                }
                write!(text, "{moment}").ok()?;
                let Some(instant) = utc.and_then(|utc| utc.get(row)) else { return Some(()) };
                let minutes = micros.saturating_sub(*instant) / 60_000_000;
                write!(
                    text,
                    "{}{:02}:{:02}",
                    if minutes < 0 { '-' } else { '+' },
                    minutes.abs() / 60,
                    minutes.abs() % 60
                )
                .ok()
            }
        }
    }

    fn holds_dates_only(&self) -> bool {
        let midnight = |micros: &i64| {
            Timestamp::from_microsecond(*micros)
                .map_or(true, |stamp| Offset::UTC.to_datetime(stamp).time() == Time::midnight())
        };
        matches!(self, Self::Stamps(wall, _) if wall.iter().all(midnight))
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " "))
}

pub fn to_csv(names: &[String], columns: &[Column<'_>]) -> Vec<u8> {
    let mut text = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(",");
    let dates_only: Vec<bool> = columns.iter().map(Column::holds_dates_only).collect();
    for row in 0..columns.iter().map(Column::len).max().unwrap_or(0) {
        for (index, column) in columns.iter().enumerate() {
            text.push(if index == 0 { '\n' } else { ',' });
            if column.write(row, dates_only[index], &mut text).is_none() {
                text.push_str("NA");
            }
        }
    }
    text.push('\n');
    text.into_bytes()
}
