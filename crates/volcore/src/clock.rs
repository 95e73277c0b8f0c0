//! Instants as nanoseconds since 1970, and the wall clock of a time zone.

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};

pub(crate) const SECOND: i64 = 1_000_000_000;
pub(crate) const MINUTE: i64 = 60 * SECOND;
pub(crate) const DAY: i64 = 1440 * MINUTE;
/// Instants stay within about 285 years of 1970, which leaves room to add days to them.
pub(crate) const FARTHEST: i64 = 9_000_000_000 * SECOND;

pub(crate) fn timestamp(instant: i64) -> Timestamp {
    Timestamp::from_nanosecond(instant.into())
        .expect("a timestamp spans more than an i64 of nanoseconds")
}

/// The date and time that a wall clock shows, given in nanoseconds since it showed 1970.
pub(crate) fn civil(wall: i64) -> DateTime {
    Offset::UTC.to_datetime(timestamp(wall))
}

pub(crate) fn date_of_day(day: i64) -> Date {
    civil(day * DAY).date()
}

pub(crate) fn time_of_day(wall: i64) -> Time {
    civil(wall.rem_euclid(DAY)).time()
}

fn nanoseconds(offset: Offset) -> i64 {
    i64::from(offset.seconds()) * SECOND
}

/// The first instant at which the zone's clock shows `wall` or later.
pub(crate) fn instant_of(zone: &TimeZone, wall: i64) -> i64 {
    match zone.to_ambiguous_timestamp(civil(wall)).offset() {
        AmbiguousOffset::Unambiguous { offset } | AmbiguousOffset::Fold { before: offset, .. } => {
            wall - nanoseconds(offset)
        }
        AmbiguousOffset::Gap { after, .. } => next_change(zone, wall - nanoseconds(after)),
    }
}

fn next_change(zone: &TimeZone, instant: i64) -> i64 {
    let change = zone.following(timestamp(instant)).next();
    change.map_or(i64::MAX, |change| change.timestamp().as_second().saturating_mul(SECOND))
}

/// Reads a zone's wall clock quickly for instants that mostly rise.
pub(crate) struct WallClock<'a> {
    zone: &'a TimeZone,
    valid: std::ops::Range<i64>,
    offset: i64,
}

impl<'a> WallClock<'a> {
    pub(crate) fn new(zone: &'a TimeZone) -> Self {
        Self { zone, valid: 0..0, offset: 0 }
    }

    /// When the offset of the last reading ends.
    pub(crate) fn next_change(&self) -> i64 {
        self.valid.end
    }

    #[inline]
    pub(crate) fn at(&mut self, instant: i64) -> i64 {
        if !self.valid.contains(&instant) {
            self.offset = nanoseconds(self.zone.to_offset(timestamp(instant)));
            self.valid = instant..next_change(self.zone, instant);
        }
        instant + self.offset
    }
}
