//! From stamps as they are spelled to dates or instants.

use jiff::civil::Weekday;
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

use super::rows::{Clock, Rows};
use crate::error::Error;
use crate::flaws::Files;
use crate::sample::evenly_spaced;
use crate::settings::Reader;
use crate::time::{DAY, MINUTE, SECOND, date_of, offset_nanoseconds, timestamp, wall_of};

/// Zones to try first when offsets change with the seasons, so that the name is a familiar one.
const COMMON_ZONES: [&str; 6] = [
    "America/New_York",
    "America/Chicago",
    "America/Los_Angeles",
    "Europe/London",
    "Europe/Berlin",
    "Australia/Sydney",
];

/// Whether most distinct stamps lie about a day or more apart. Two that are close do not make a file
/// of daily prices an intraday one.
pub(crate) fn is_daily(times: &[i64]) -> bool {
    let gaps = evenly_spaced(times.len().saturating_sub(1), 20_000)
        .map(|row| times[row].abs_diff(times[row + 1]))
        .filter(|&gap| gap > 0);
    let (long, all) = gaps.fold((0, 0), |(long, all), gap| {
        (long + usize::from(gap >= 20 * 60 * MINUTE as u64), all + 1)
    });
    let one_time_of_day = || times.iter().all(|time| time.abs_diff(times[0]) % DAY as u64 == 0);
    3 * long > 2 * all || one_time_of_day()
}

/// Leaves the midnight of each row's date: as spelled, or for epochs in the given zone or UTC.
pub(crate) fn to_dates(rows: &mut Rows, reader: &Reader) {
    let zone = reader.tz.as_ref().filter(|_| rows.metadata.clock == Clock::Epoch);
    let late_on = |weekday: Weekday| {
        let late = rows.times.iter().filter(|time| time.rem_euclid(DAY) >= DAY / 2);
        late.filter(|time| date_of(**time).weekday() == weekday).count()
    };
    if rows.metadata.clock == Clock::Epoch
        && zone.is_none()
        && late_on(Weekday::Sunday) > 1
        && late_on(Weekday::Friday) == 0
    {
        rows.metadata.assumptions.push("in UTC rows fall late on Sunday and never late on Friday, so their dates are probably a day early; name the exchange's time zone with --tz".into());
    }
    for time in &mut rows.times {
        *time = zone.map_or(*time, |zone| wall_of(zone, *time)).div_euclid(DAY) * DAY;
    }
    rows.offsets = Vec::new();
}

/// Leaves each row's instant, and gives the zone in which to show it, if one is known.
pub(crate) fn to_instants(
    rows: &mut Rows,
    files: &Files,
    reader: &Reader,
) -> Result<Option<TimeZone>, Error> {
    match rows.metadata.clock {
        Clock::Epoch => Ok(Some(reader.tz.clone().unwrap_or(TimeZone::UTC))),
        Clock::Offsets => {
            let offsets = std::mem::take(&mut rows.offsets);
            rows.times
                .iter_mut()
                .zip(&offsets)
                .for_each(|(time, &offset)| *time -= i64::from(offset) * SECOND);
            Ok(Some(reader.tz.clone().unwrap_or_else(|| zone_with(&rows.times, &offsets))))
        }
        Clock::Unnamed | Clock::Undated => {
            let session_zone = reader
                .session_tz
                .as_ref()
                .or(reader.session.as_ref().and_then(|session| session.zone()));
            let zone = reader.tz.as_ref().or(session_zone);
            zone.map(|zone| localize(rows, zone, files).map(|()| zone.clone())).transpose()
        }
    }
}

/// A zone that has the stated offsets at these instants, or else UTC.
fn zone_with(instants: &[i64], offsets: &[i32]) -> TimeZone {
    let changes = (1..offsets.len()).filter(|&row| offsets[row] != offsets[row - 1]);
    let edges: Vec<usize> = changes.flat_map(|row| [row - 1, row]).take(400).collect();
    if edges.is_empty() {
        return Offset::from_seconds(offsets[0]).map_or(TimeZone::UTC, TimeZone::fixed);
    }
    let fits = |zone: &TimeZone| {
        edges
            .iter()
            .copied()
            .chain(evenly_spaced(offsets.len(), 400))
            .all(|row| zone.to_offset(timestamp(instants[row])).seconds() == offsets[row])
    };
    let mut others: Vec<String> = jiff::tz::db().available().map(|name| name.to_string()).collect();
    others.sort();
    let names = COMMON_ZONES.into_iter().chain(others.iter().map(String::as_str));
    names.filter_map(|name| TimeZone::get(name).ok()).find(fits).unwrap_or(TimeZone::UTC)
}

/// Reads wall-clock stamps in `zone`. In the hour that repeats in autumn, the rows' order tells
/// the first pass from the second.
fn localize(rows: &mut Rows, zone: &TimeZone, files: &Files) -> Result<(), Error> {
    let offset_at =
        |wall: i64| zone.to_ambiguous_timestamp(Offset::UTC.to_datetime(timestamp(wall))).offset();
    let (mut steady, mut steady_offset) = (0..0, 0);
    let (mut previous_wall, mut second_pass) = (i64::MIN, false);
    let hourly = rows.metadata.closes_bars;
    for (time, &line) in rows.times.iter_mut().zip(&rows.lines) {
        let wall = *time;
        if !steady.contains(&wall) {
            let in_fold = matches!(offset_at(wall), AmbiguousOffset::Fold { .. });
            second_pass = in_fold
                && (second_pass || wall < previous_wall || (hourly && wall == previous_wall));
            steady = 0..0;
            steady_offset = match offset_at(wall) {
                AmbiguousOffset::Unambiguous { offset } => {
                    if offset_at(wall + DAY) == (AmbiguousOffset::Unambiguous { offset }) {
                        steady = wall..wall + DAY;
                    }
                    offset_nanoseconds(offset)
                }
                AmbiguousOffset::Fold { before, after } => {
                    offset_nanoseconds(if second_pass { after } else { before })
                }
                AmbiguousOffset::Gap { .. } => {
                    let (shown, name) = (
                        Offset::UTC.to_datetime(timestamp(wall)),
                        zone.iana_name().unwrap_or("the zone"),
                    );
                    let problem = files.problem(
                        line,
                        format!("{shown} does not exist in {name}, whose clocks went forward then"),
                    );
                    return Err(Error::InvalidValue(problem.help(
                        "the stamps are on another clock: give it with --tz, such as UTC or UTC-5",
                    )));
                }
            };
        }
        *time = wall - steady_offset;
        previous_wall = wall;
    }
    Ok(())
}
