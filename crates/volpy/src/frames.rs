//! A data frame's arrays as typed columns.

use jiff::Timestamp;
use jiff::civil::Time;
use jiff::tz::Offset;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use volio::Columns;

use crate::runtime::DataError;

/// NumPy's "not a time".
const NO_TIME: i64 = i64::MIN;

/// A column as Python hands it over.
#[derive(FromPyObject)]
pub enum Given<'py> {
    Numbers(PyReadonlyArray1<'py, f64>),
    Integers(PyReadonlyArray1<'py, i64>),
    Flags(PyReadonlyArray1<'py, bool>),
    /// Microseconds since 1970: in UTC if there is a time zone, and otherwise on the wall clock.
    Stamps(PyReadonlyArray1<'py, i64>, Option<Zone<'py>>),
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
            Self::Stamps(micros, zone) => {
                let micros = micros.as_slice()?;
                let seconds = zone.as_ref().map(|zone| zone.offsets(micros)).transpose()?;
                add_stamps(columns, heading, micros, seconds.as_deref())
            }
            Self::Text(texts) => columns.text(heading, texts.iter().map(Option::as_deref)),
        })
    }
}

/// A time zone, by its IANA name or else by each row's offset in seconds.
#[derive(FromPyObject)]
pub enum Zone<'py> {
    Named(String),
    Offsets(PyReadonlyArray1<'py, i32>),
}

impl Zone<'_> {
    fn offsets(&self, micros: &[i64]) -> PyResult<Vec<i32>> {
        let zone = match self {
            Self::Offsets(seconds) => return Ok(seconds.as_slice()?.to_vec()),
            Self::Named(name) => {
                volcore::time_zone(name).map_err(|error| DataError::new_err(error.to_string()))?
            }
        };
        // An offset holds until the clocks next change.
        let (mut valid, mut seconds) = (0..0, 0);
        let offset = |micros: &i64| {
            if !valid.contains(micros)
                && let Some(instant) = timestamp(*micros)
            {
                let change = zone.following(instant).next();
                valid = *micros..change.map_or(i64::MAX, |next| next.timestamp().as_microsecond());
                seconds = zone.to_offset(instant).seconds();
            }
            seconds
        };
        Ok(micros.iter().map(offset).collect())
    }
}

fn add_stamps(columns: Columns, heading: &str, micros: &[i64], offsets: Option<&[i32]>) -> Columns {
    let Some(offsets) = offsets else {
        return columns.instants(heading, micros.iter().map(|&at| Some((timestamp(at)?, None))));
    };
    let offset = |seconds: i32| Offset::from_seconds(seconds).ok();
    let rows =
        || micros.iter().zip(offsets).map(|(&at, &seconds)| timestamp(at).zip(offset(seconds)));
    // A column of local midnights holds dates, whatever its zone.
    if rows().flatten().all(|(instant, offset)| offset.to_datetime(instant).time() == Time::MIN) {
        let date = |(instant, offset): (Timestamp, Offset)| offset.to_datetime(instant).date();
        return columns.dates(heading, rows().map(|row| row.map(date)));
    }
    columns
        .instants(heading, rows().map(|row| row.map(|(instant, offset)| (instant, Some(offset)))))
}

/// A time that is too far off to hold becomes the latest one, which the reader refuses.
#[inline]
fn timestamp(micros: i64) -> Option<Timestamp> {
    (micros != NO_TIME).then(|| Timestamp::from_microsecond(micros).unwrap_or(Timestamp::MAX))
}
