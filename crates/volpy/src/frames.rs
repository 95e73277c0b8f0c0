//! A data frame's arrays as typed columns.

use jiff::Timestamp;
use jiff::tz::Offset;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use volio::Columns;

/// NumPy's "not a time".
const NO_TIME: i64 = i64::MIN;
const MICROSECONDS_A_DAY: i64 = 86_400_000_000;

/// A column as Python hands it over.
#[derive(FromPyObject)]
pub enum Given<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Integers(PyReadonlyArray1<'py, i64>),
    Flags(PyReadonlyArray1<'py, bool>),
    /// Microseconds since 1970 on the wall clock, and in UTC if there is a time zone.
    Stamps(PyReadonlyArray1<'py, i64>, Option<PyReadonlyArray1<'py, i64>>),
    Text(Vec<Option<String>>),
}

impl Given<'_> {
    /// Copies the values, so that a later change to the frame cannot reach them.
    pub fn add_to(&self, columns: Columns, heading: &str) -> PyResult<Columns> {
        Ok(match self {
            Self::Numbers(values) => {
                let values = values.as_slice()?;
                let mut copy = volnum::large_buffer(values.len());
                copy.extend_from_slice(values);
                columns.numbers(heading, copy)
            }
            Self::Integers(values) => {
                columns.integers(heading, values.as_slice()?.iter().copied().map(Some))
            }
            Self::Flags(values) => {
                columns.flags(heading, values.as_slice()?.iter().copied().map(Some))
            }
            Self::Stamps(wall, utc) => {
                let utc = utc.as_ref().map(|utc| utc.as_slice()).transpose()?;
                add_stamps(columns, heading, wall.as_slice()?, utc)
            }
            Self::Text(texts) => columns.text(heading, texts.iter().map(Option::as_deref)),
        })
    }
}

/// A column of local midnights holds dates, whatever its zone.
fn add_stamps(columns: Columns, heading: &str, wall: &[i64], utc: Option<&[i64]>) -> Columns {
    let has_time = |&micros: &i64| micros != NO_TIME && micros % MICROSECONDS_A_DAY != 0;
    let Some(utc) = utc.filter(|_| wall.iter().any(has_time)) else {
        let datetime = |&wall: &i64| Some(Offset::UTC.to_datetime(timestamp(wall)?));
        return columns.datetimes(heading, wall.iter().map(datetime));
    };
    let instant = |(&wall, &utc): (&i64, &i64)| {
        let seconds = i32::try_from(wall.checked_sub(utc)? / 1_000_000).ok()?;
        Some((timestamp(utc)?, Offset::from_seconds(seconds).ok()?))
    };
    columns.instants(heading, wall.iter().zip(utc).map(instant))
}

/// A time that is too far off to hold becomes the latest one, which the reader refuses.
fn timestamp(micros: i64) -> Option<Timestamp> {
    (micros != NO_TIME).then(|| Timestamp::from_microsecond(micros).unwrap_or(Timestamp::MAX))
}
