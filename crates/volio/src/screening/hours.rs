//! Days whose hours differ from the others.

use jiff::civil::{Date, Time};
use volcore::{IntradaySeries, Stamp, TradingDays};
use volnum::search;

use super::scan::Scan;
use crate::flaws::FlawKind;
use crate::time::{DAY, MINUTE, date_of, wall_of};

const QUARTER_HOUR: i64 = 15 * MINUTE;
const QUARTERS: u32 = 96;

/// A calendar day, its first row, and one bit for each quarter of an hour that has a row.
struct Hours {
    date: Date,
    row: usize,
    quarters: u128,
}

/// The quarters that at least half of the days have.
fn usual(days: &[u128]) -> u128 {
    let is_usual = |&quarter: &u32| {
        2 * days.iter().filter(|&day| day >> quarter & 1 == 1).count() >= days.len()
    };
    (0..QUARTERS).filter(is_usual).fold(0, |quarters, quarter| quarters | 1 << quarter)
}

impl Scan<'_> {
    /// Finds runs of days whose trading hours match the usual ones only when moved by an hour.
    pub(super) fn clock_shifts(&mut self, series: &IntradaySeries) {
        let zone =
            self.dataset.session().and_then(|session| session.zone()).unwrap_or(series.zone());
        let length = series.resolution().map_or(1, |length| length.nanoseconds());
        let lead = if series.stamp() == Some(Stamp::End) { length } else { 0 };
        let (times, mut row) = (series.times(), 0);
        let (mut days, mut today) = (Vec::<Hours>::new(), None);
        while let Some(&time) = times.get(row) {
            let wall = wall_of(zone, time - lead);
            if today.replace(wall.div_euclid(DAY)) != today {
                days.push(Hours { date: date_of(wall), row, quarters: 0 });
            }
            let first = wall.rem_euclid(DAY) / QUARTER_HOUR;
            let quarters = (1_u128 << (length / QUARTER_HOUR).max(1)) - 1;
            days.last_mut().into_iter().for_each(|day| day.quarters |= quarters << first);
            let next_quarter = time + QUARTER_HOUR - wall.rem_euclid(QUARTER_HOUR);
            row += times[row..].iter().take_while(|&&time| time < next_quarter).count();
        }
        let mut weekdays: [Vec<u128>; 7] = Default::default();
        for day in &days {
            weekdays[day.date.weekday().to_monday_zero_offset() as usize].push(day.quarters);
        }
        let overall = usual(&weekdays.concat());
        let by_weekday = weekdays.map(|days| if days.len() >= 5 { usual(&days) } else { overall });
        // The first and last hour of the calendar day are left out, since a shift moves them across midnight.
        let inner = (1_u128 << (QUARTERS - 4)) - (1 << 4);
        let shift = |day: &Hours| {
            let misfit = |quarters: u128| {
                ((quarters ^ by_weekday[day.date.weekday().to_monday_zero_offset() as usize])
                    & inner)
                    .count_ones()
            };
            let moved = [
                (FlawKind::ClockEarly, day.quarters << 4),
                (FlawKind::ClockLate, day.quarters >> 4),
            ];
            let fits = |&(_, quarters): &(FlawKind, u128)| {
                misfit(day.quarters) >= 3 + 2 * misfit(quarters)
            };
            moved.into_iter().find(fits).map(|(kind, _)| kind)
        };
        let shifts: Vec<(Option<FlawKind>, &Hours)> =
            days.iter().map(|day| (shift(day), day)).collect();
        for run in shifts.chunk_by(|one, next| one.0 == next.0).filter(|run| run.len() >= 3) {
            for (kind, day) in run {
                kind.iter().for_each(|&kind| self.record_on(kind, day.row, Some(day.date)));
            }
        }
    }

    /// Finds late starts, early closes, pauses, and days with few bars in the last quarter of the session.
    pub(super) fn short_days(&mut self, days: &TradingDays<'_>) {
        let (series, spans) = (days.series(), days.session().spans());
        let zone = days.session().zone().unwrap_or(series.zone());
        let length = series.resolution().map_or(0, |length| length.nanoseconds());
        let since_midnight = |time: Time| time.duration_since(Time::MIN).as_nanos() as i64;
        let (open, close) = (since_midnight(spans[0].0), since_midnight(spans[spans.len() - 1].1));
        let whole_day = (close - open - 1).rem_euclid(DAY) + 1;
        let (times, mut closing) = (series.times(), Vec::new());
        for day in days.iter() {
            let (Some(first), Some(last)) = (day.rows().next(), day.rows().next_back()) else {
                continue;
            };
            let start = (wall_of(zone, times[first.start]) - open).rem_euclid(DAY);
            let end =
                start + (wall_of(zone, times[last.end - 1]) - wall_of(zone, times[first.start]));
            if start > QUARTER_HOUR + if series.stamp() == Some(Stamp::Start) { 0 } else { length }
            {
                self.record_on(FlawKind::LateStart, first.start, Some(day.date()));
            }
            if whole_day - end > QUARTER_HOUR + length {
                self.record_on(FlawKind::EarlyClose, last.end - 1, Some(day.date()));
            } else if series.bar_length().is_some() {
                let from = times[last.end - 1] - whole_day / 4;
                let late = times[last.clone()].partition_point(|time| *time < from);
                closing.push((last.len() - late, last.start + late, day.date()));
            }
            for rows in day.rows() {
                let (mut row, longest) = (rows.start, 2 * QUARTER_HOUR + length);
                let is_pause = |time: i64, next: i64| next - time > longest;
                while let Some(before) = search::first_pair(&times[row..rows.end], is_pause) {
                    row += before + 1;
                    self.record(FlawKind::Pause, row);
                }
            }
        }
        let usual =
            volnum::stats::median(&closing.iter().map(|day| day.0 as f64).collect::<Vec<_>>());
        for (_, row, date) in
            closing.into_iter().filter(|day| usual >= 10.0 && 2.0 * (day.0 as f64) < usual)
        {
            self.record_on(FlawKind::ThinClose, row, Some(date));
        }
    }

    /// Counts missing bars, unchanged prices, shared stamps and rows outside the session.
    pub(super) fn sparse_rows(&mut self, days: &TradingDays<'_>) {
        let series = days.series();
        let (times, closes) = (series.times(), series.closes());
        let mut next = 0;
        for rows in days.iter().flat_map(|day| day.rows()) {
            (next..rows.start).for_each(|row| self.record(FlawKind::OutsideSession, row));
            next = rows.end;
            for row in rows.skip(1) {
                let step = times[row] - times[row - 1];
                // Longer holes are pauses.
                let missing =
                    series.bar_length().map_or(0, |length| step / length.nanoseconds() - 1);
                if missing <= 30 {
                    (0..missing).for_each(|_| self.record(FlawKind::MissingBar, row));
                }
                if step == 0 {
                    self.record(FlawKind::SharedStamp, row);
                }
                if series.bar_length().is_some() && closes[row] == closes[row - 1] {
                    self.record(FlawKind::ZeroReturn, row);
                }
            }
        }
        (next..series.len()).for_each(|row| self.record(FlawKind::OutsideSession, row));
    }
}
