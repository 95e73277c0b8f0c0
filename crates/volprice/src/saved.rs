//! What the saved forms of calibrations and surfaces share.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{Calendar, Day, Forward, error};

#[derive(Deserialize)]
struct Header {
    format: String,
    format_version: u64,
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|cause| cause.to_string())
}

/// The format that `text` says it has.
pub(crate) fn format(text: &str) -> Result<String, String> {
    parse(text).map(|header: Header| header.format)
}

/// Reads `text`, which must be of this format and version.
pub(crate) fn read<T: DeserializeOwned>(
    text: &str,
    format: &str,
    version: u64,
) -> Result<T, String> {
    let Header { format: found, format_version } = parse(text)?;
    if found != format {
        Err(format!("its format is {found:?}, not {format:?}"))
    } else if format_version != version {
        Err(format!(
            "its format_version is {format_version}, but this release reads only version {version}"
        ))
    } else {
        parse(text)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ForwardVersion1 {
    expiry: f64,
    forward: f64,
    discount: f64,
}

pub(crate) fn forwards(forwards: &[Forward]) -> Vec<ForwardVersion1> {
    let save =
        |&Forward { expiry, price, discount }| ForwardVersion1 { expiry, forward: price, discount };
    forwards.iter().map(save).collect()
}

pub(crate) fn checked(saved: &[ForwardVersion1]) -> Result<Vec<Forward>, String> {
    let forwards =
        saved.iter().map(|saved| Forward::new(saved.expiry, saved.forward, saved.discount));
    forwards
        .collect::<Option<Vec<_>>>()
        .filter(|forwards| {
            !forwards.is_empty() && forwards.is_sorted_by(|a, b| a.expiry < b.expiry)
        })
        .ok_or_else(|| "it needs forwards that are positive and in order of expiry".to_owned())
}

/// The moment and the market of a fit.
#[derive(Serialize, Deserialize)]
pub(crate) struct DayVersion1 {
    date: Option<String>,
    spot: f64,
    american: bool,
    settlement: f64,
    closed_days: Vec<u32>,
    forwards: Vec<ForwardVersion1>,
    quoted_ranges: Vec<[f64; 2]>,
}

impl From<&Day> for DayVersion1 {
    fn from(day: &Day) -> Self {
        Self {
            date: day.date.clone(),
            spot: day.spot,
            american: day.american,
            settlement: day.calendar.settlement,
            closed_days: day.calendar.closed_days.clone(),
            forwards: forwards(&day.forwards),
            quoted_ranges: day.ranges.clone(),
        }
    }
}

impl DayVersion1 {
    pub fn checked(self) -> Result<Day, String> {
        let calendar =
            Calendar::default().settlement(self.settlement).closed_days(self.closed_days);
        error::positive("the spot", self.spot)
            .and(calendar.check())
            .map_err(|cause| cause.to_string())?;
        let forwards = checked(&self.forwards)?;
        let Self { date, spot, american, quoted_ranges: ranges, .. } = self;
        if ranges.len() != forwards.len() {
            return Err("it needs one quoted range for each forward".to_owned());
        }
        Ok(Day { date, spot, american, calendar, forwards, ranges })
    }
}
