//! Trading hours, and the meaning of stamps, worked out from when prices occur.

use jiff::tz::TimeZone;
use volnum::search;

use crate::clock::{DAY, MINUTE, WallClock};
use crate::{IntradaySeries, Session, Stamp};

const MINUTES: usize = 1440;
/// A pause shorter than this many minutes is quiet trading, unless no day has a price in it.
const SHORTEST_BREAK: usize = 30;
/// One zone for each of the great daylight-saving calendars.
const SEASONAL_ZONES: [&str; 3] = ["America/New_York", "Europe/Berlin", "Australia/Sydney"];

impl Session {
    /// The hours in which `series` has prices on at least half as many days as at its busiest
    /// minute.
    ///
    /// A regular pause of 30 minutes or more is a break, and so is one of 15 in which none of five or
    /// more days has a price. The longest is the night. A market
    /// with no pause that rests at weekends starts its days at the hour at which its week opens.
    /// Where stamps are in UTC and the hours move with the seasons, the session is put in New York,
    /// Berlin or Sydney time, whichever holds them still.
    ///
    /// These are the hours of the feed. If it quotes outside the exchange's hours, so does this.
    pub fn infer(series: &IntradaySeries) -> Self {
        let mut clocks = vec![None];
        if series.zone().to_fixed_offset().is_ok() {
            clocks.extend(SEASONAL_ZONES.map(|name| TimeZone::get(name).ok()));
        }
        Self::steadiest(series, clocks)
    }

    /// The same, on the clock of `zone`.
    pub fn infer_in(series: &IntradaySeries, zone: TimeZone) -> Self {
        Self::steadiest(series, vec![Some(zone)])
    }

    /// The session on whichever clock keeps it steadiest. `None` is the series' own.
    fn steadiest(series: &IntradaySeries, clocks: Vec<Option<TimeZone>>) -> Self {
        let own_days = days_by_minute(series, series.zone());
        let never_pauses = open_spans(&own_days).is_empty();
        let week_opens = if never_pauses { week_opens(series) } else { Vec::new() };
        let mut best: Option<(f64, Self)> = None;
        for clock in clocks {
            let zone = clock.as_ref().unwrap_or(series.zone());
            let (steadiness, spans) = if never_pauses {
                weekly_open(&week_opens, zone)
            } else {
                let days = days_by_minute(series, zone);
                (
                    days.iter().map(|&count| f64::from(count).powi(2)).sum(),
                    trim(series, open_spans(&days)),
                )
            };
            if best.as_ref().is_none_or(|(record, _)| steadiness > 1.002 * record) {
                let session = Self::from_times_of_day(&spans).unwrap_or_else(Self::all_day);
                best = Some((steadiness, clock.into_iter().fold(session, Self::in_zone)));
            }
        }
        best.map_or_else(Self::all_day, |(_, session)| session)
    }
}

impl Stamp {
    /// [`Stamp::End`] if the bars of `series` fill round hours only when read so, as bars stamped
    /// 09:31 to 16:00 do. Otherwise [`Stamp::Start`], which most vendors use.
    pub fn infer(series: &IntradaySeries) -> Self {
        let Some(length) = series.bar_length().filter(|length| length.0 % MINUTE == 0) else {
            return Self::Start;
        };
        let spans = open_spans(&days_by_minute(series, series.zone()));
        let (Some(first), Some(last)) = (spans.first(), spans.last()) else { return Self::Start };
        let (open, close) = (first.0 + series.reach().0, last.1 + series.reach().0);
        let round = |time: i64| time % (15 * MINUTE) == 0;
        let fits = |shift: i64| round(open - shift) && round(close - shift);
        if fits(length.0) && !fits(0) { Self::End } else { Self::Start }
    }
}

/// For each minute of the zone's day, the number of days on which a row covers it.
fn days_by_minute(series: &IntradaySeries, zone: &TimeZone) -> Vec<u32> {
    let before = series.reach().0;
    let length = series.resolution().map_or(1, |length| length.0);
    let mut clock = WallClock::new(zone);
    let (mut days, mut whole_days) = (vec![0; MINUTES], 0);
    let (mut rest, mut counted) = (series.times(), i64::MIN);
    while let [time, later @ ..] = rest {
        // Rows that follow each other closely, with no change of clocks, cover one stretch of minutes.
        let (start, change) = (clock.at(*time) - before, clock.next_change());
        let step = length.max(MINUTE) as u64;
        let parts = |one: i64, next: i64| (next >= change) | (next.wrapping_sub(one) as u64 > step);
        // Sparse ticks part at once, and need no search that is built for long stretches.
        let soon = rest.windows(2).take(16).position(|pair| parts(pair[0], pair[1]));
        let count = soon.or_else(|| search::first_pair(rest, parts)).unwrap_or(later.len());
        let first = start.div_euclid(MINUTE).max(counted);
        counted = counted.max((start + (rest[count] - time) + length - 1).div_euclid(MINUTE) + 1);
        whole_days += ((counted - first) / MINUTES as i64) as u32;
        for minute in first..first + (counted - first) % MINUTES as i64 {
            days[minute.rem_euclid(MINUTES as i64) as usize] += 1;
        }
        rest = &later[count..];
    }
    days.iter().map(|count| count + whole_days).collect()
}

/// The spans between regular pauses, from the one after the longest. Empty if there is no pause.
fn open_spans(days: &[u32]) -> Vec<(i64, i64)> {
    let busiest = days.iter().copied().max().unwrap_or(0);
    let open: Vec<usize> = (0..MINUTES).filter(|&minute| 2 * days[minute] >= busiest).collect();
    let following = open.iter().copied().skip(1).chain(open.first().map(|first| first + MINUTES));
    let mut pauses: Vec<(usize, usize)> = open
        .iter()
        .zip(following)
        .map(|(minute, next)| (minute + 1, next))
        .filter(|&(start, end)| {
            let silent = (start..end).filter(|minute| days[minute % MINUTES] == 0).count();
            end - start >= SHORTEST_BREAK || (busiest >= 5 && silent >= SHORTEST_BREAK / 2)
        })
        .collect();
    let night = (0..pauses.len()).max_by_key(|&index| pauses[index].1 - pauses[index].0);
    pauses.rotate_left(night.unwrap_or(0));
    let closes = pauses.iter().cycle().skip(1);
    pauses
        .iter()
        .zip(closes)
        .map(|(before, after)| (before.1 as i64 * MINUTE, after.0 as i64 * MINUTE))
        .collect()
}

/// Takes a lone print at a round closing or opening time out of the hours: 09:30-16:01 is
/// 09:30-16:00 with a closing print.
fn trim(series: &IntradaySeries, mut spans: Vec<(i64, i64)>) -> Vec<(i64, i64)> {
    let step = series.resolution().map_or(MINUTE, |step| step.0.max(MINUTE));
    let round = |time: i64| time % (15 * MINUTE) == 0;
    for (open, close) in
        spans.iter_mut().filter(|(open, close)| (close - open).rem_euclid(DAY) > step)
    {
        let prices_at_instants = series.bar_length().is_none() && series.resolution().is_some();
        if series.stamp() == Some(Stamp::End) {
            if !round(*open) && round(*open + step) {
                *open += step;
            }
        } else if round(*close - step) && (prices_at_instants || !round(*close)) {
            *close -= step;
        }
    }
    spans
}

/// The instants at which trading starts after over a day without any.
fn week_opens(series: &IntradaySeries) -> Vec<i64> {
    let (mut rest, mut opens) = (series.times(), Vec::new());
    // Only a stretch that spans over a day can hold such a gap.
    while let [first, .., _] = rest {
        let within = rest.partition_point(|time| *time <= first + DAY);
        if within == 1 {
            opens.push(rest[1] - series.reach().0);
        }
        rest = &rest[(within - 1).max(1)..];
    }
    opens
}

/// The 24 hours from the time at which most weeks open, and how many weeks open then.
fn weekly_open(opens: &[i64], zone: &TimeZone) -> (f64, Vec<(i64, i64)>) {
    let mut clock = WallClock::new(zone);
    let mut weeks = [0_u32; 48];
    for &open in opens {
        weeks[(clock.at(open).rem_euclid(DAY) / (30 * MINUTE)) as usize] += 1;
    }
    let usual = (0..weeks.len()).rev().max_by_key(|&half_hour| weeks[half_hour]).unwrap_or(0);
    if weeks[usual] < 2 || 2 * weeks[usual] < weeks.iter().sum() {
        return (0.0, vec![(0, DAY)]);
    }
    let open = usual as i64 * 30 * MINUTE;
    (f64::from(weeks[usual]), vec![(open, open)])
}
