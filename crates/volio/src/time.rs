//! Times as counts of nanoseconds since 1970.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::{Offset, TimeZone};

pub(crate) const SECOND: i64 = 1_000_000_000;
pub(crate) const MINUTE: i64 = 60 * SECOND;
pub(crate) const DAY: i64 = 86_400 * SECOND;
const EPOCH: Date = Date::constant(1970, 1, 1);
/// Stamps lie within this many days of 1970: from 1688 to 2251.
const FARTHEST_DAY: i64 = 103_000;

/// What a wall clock showed, in nanoseconds since it showed 1970, and its offset in seconds if stated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) wall: i64,
    pub(crate) offset: Option<i32>,
}

impl Moment {
    /// An instant on a clock with this offset, or in UTC on a clock that states none. One that is too
    /// far off to hold stays out of range.
    #[inline]
    pub(crate) fn at(instant: i128, offset: Option<Offset>) -> Self {
        let wall = instant + i128::from(offset.map_or(0, offset_nanoseconds));
        let wall = wall.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Self { wall, offset: offset.map(Offset::seconds) }
    }

    pub(crate) fn civil(datetime: DateTime) -> Self {
        Self::at(datetime.duration_since(EPOCH.into()).as_nanos(), None)
    }
}

pub(crate) fn midnight(date: Date) -> Option<i64> {
    let day = date.duration_since(EPOCH).as_secs() / 86_400;
    (day.abs() < FARTHEST_DAY).then(|| day * DAY)
}

#[inline]
pub(crate) fn within_range(wall: i128) -> Option<i64> {
    i64::try_from(wall).ok().filter(|wall| wall.unsigned_abs() < (FARTHEST_DAY * DAY) as u64)
}

pub(crate) fn date_of(wall: i64) -> Date {
    EPOCH.saturating_add(jiff::SignedDuration::from_hours(wall.div_euclid(DAY) * 24))
}

pub(crate) fn timestamp(instant: i64) -> Timestamp {
    Timestamp::from_nanosecond(instant.into()).unwrap_or_default()
}

#[inline]
pub(crate) fn offset_nanoseconds(offset: Offset) -> i64 {
    i64::from(offset.seconds()) * SECOND
}

pub(crate) fn wall_of(zone: &TimeZone, instant: i64) -> i64 {
    instant + offset_nanoseconds(zone.to_offset(timestamp(instant)))
}

/// Nanoseconds since midnight, if a clock can show this time. 24:00 ends the day.
pub(crate) fn clock_time(hour: i64, minute: i64, second: i64, nanoseconds: i64) -> Option<i64> {
    (hour <= 24 && minute < 60 && second < 60)
        .then(|| (hour * 60 + minute) * MINUTE + second * SECOND + nanoseconds)
        .filter(|&time| time <= DAY)
}

/// The same for a time that is packed into one number, as 93000 is 09:30:00.
pub(crate) fn packed_time(hhmmss: i64, nanoseconds: i64) -> Option<i64> {
    clock_time(hhmmss / 10_000, hhmmss / 100 % 100, hhmmss % 100, nanoseconds)
}
