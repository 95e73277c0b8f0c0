//! Moves of the price that a market is unlikely to have made.

use volcore::{DailySeries, TradingDays};

use super::scan::Scan;
use crate::dataset::Content;
use crate::flaws::FlawKind;

/// A move is suspect if it is this many times the recent mean size: about eight standard deviations.
const SUSPECT: f64 = 10.0;
/// The number of moves in the recent mean.
const MEMORY: usize = 32;
const SPLITS: [f64; 13] = [2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 15.0, 20.0, 25.0, 30.0, 50.0];

/// What counts as a spike.
#[derive(Clone, Copy)]
pub(super) struct Spikes {
    /// The smallest relative move.
    least: f64,
    /// The most rows before the price is back.
    rows: usize,
}

pub(super) const DAILY: Spikes = Spikes { least: 0.05, rows: 1 };
pub(super) const INTRADAY: Spikes = Spikes { least: 0.003, rows: 3 };

impl Scan<'_> {
    /// Finds splits and changes of unit, and spikes in the rows that are used.
    pub(super) fn jumps(
        &mut self,
        prices: &[f64],
        spikes: Spikes,
        is_used: impl Fn(usize) -> bool,
    ) {
        let size = |from: usize, to: usize| (prices[to] / prices[from]).ln().abs();
        let mut row = 1;
        let is_large = |before: f64, price: f64| (price - before).abs() > spikes.least * before;
        while let Some(quiet) = volnum::search::first_pair(&prices[row - 1..], is_large) {
            row += quiet;
            // The rows before it, or at the start of the file those after it; without the largest two moves.
            let around = if row > MEMORY / 2 {
                row.saturating_sub(MEMORY).max(1)..row
            } else {
                row + 2..prices.len().min(row + MEMORY)
            };
            let mut sizes: Vec<f64> = around.map(|other| size(other - 1, other)).collect();
            sizes.sort_by(f64::total_cmp);
            sizes.truncate(sizes.len().saturating_sub(2));
            let usual = if sizes.len() < 3 {
                0.02
            } else {
                1.15 * sizes.iter().sum::<f64>() / sizes.len() as f64
            };
            let leap = size(row - 1, row);
            // Even a wild stock seldom halves or doubles in a day, so such a move needs less to stand out.
            if leap > SUSPECT * usual || (leap > 0.55 && leap > 0.5 * SUSPECT * usual) {
                let ratio = leap.exp();
                // A split happens overnight, so the open shows it free of that day's own move.
                let open = match self.dataset.content() {
                    Content::Daily(series) => series.open(row),
                    _ => None,
                };
                let night = open.map_or(leap, |open| (open / prices[row - 1]).ln().abs());
                let near = |round: &f64| {
                    [leap, night]
                        .iter()
                        .any(|size| (size - round.ln()).abs() < (0.02 + 3.0 * usual).min(0.1))
                };
                let mut later = row + 1..prices.len().min(row + 1 + spikes.rows);
                if let Some(back) = later.find(|&back| size(row - 1, back) < 0.25 * leap) {
                    if is_used(row) {
                        self.record(FlawKind::Spike, row);
                    }
                    row = back;
                } else if [1e2, 1e3, 1e4, 1e6].iter().any(near) {
                    self.record(FlawKind::UnitChange, row);
                } else if !self.dataset.is_adjusted()
                    && (SPLITS.iter().any(near) || (prices[row] < prices[row - 1] && near(&1.5)))
                {
                    self.record(FlawKind::Split, row);
                } else if ratio > 3.0 {
                    self.record(FlawKind::Leap, row);
                }
            }
            row += 1;
        }
    }

    /// Records each of `values` that stands in a run of five equal ones.
    pub(super) fn runs(&mut self, kind: FlawKind, values: &[f64]) {
        let mut start = 0;
        for run in values.chunk_by(|one, next| one == next) {
            if run.len() >= 5 {
                (start..start + run.len()).for_each(|row| self.record(kind, row));
            }
            start += run.len();
        }
    }

    pub(super) fn frozen_days(&mut self, days: &TradingDays<'_>) {
        let closes = days.series().closes();
        for day in days.iter() {
            let mut rows = day.rows().flatten();
            if let (Some(first), Some(second)) = (rows.next(), rows.next())
                && rows.chain([second]).all(|row| closes[row] == closes[first])
            {
                self.record_on(FlawKind::FrozenDay, first, Some(day.date()));
            }
        }
    }

    /// Finds values over `factor` times the size of all but one of the others near them.
    pub(super) fn outliers(&mut self, values: &[f64], factor: f64) {
        if values.len() < MEMORY {
            return;
        }
        for (row, value) in values.iter().enumerate() {
            let around = &values[row.saturating_sub(MEMORY)..values.len().min(row + MEMORY)];
            // The value itself counts, and so may its undoing on the next row.
            let mut alike = around.iter().filter(|other| factor * other.abs() >= value.abs());
            if alike.nth(2).is_none()
                && 2 * around.iter().filter(|x| **x == 0.0).count() < around.len()
            {
                self.record(FlawKind::WildValue, row);
            }
        }
    }

    pub(super) fn range_spikes(&mut self, series: &DailySeries) {
        let range = |row: usize| series.high_low(row).map(|(high, low)| (high / low).ln());
        for (row, &close) in series.closes().iter().enumerate() {
            let Some((high, low)) = series.high_low(row) else { continue };
            let open = series.open(row).unwrap_or(series.closes()[row.saturating_sub(1)]);
            let wick = (high / open.max(close)).max(open.min(close) / low).ln();
            if wick > 2.0 * DAILY.least {
                let around = row.saturating_sub(MEMORY / 2)..row + MEMORY / 2;
                let ranges: Vec<f64> =
                    around.filter(|&other| other != row).filter_map(range).collect();
                if wick * ranges.len() as f64 > SUSPECT * ranges.iter().sum::<f64>() {
                    self.record(FlawKind::RangeSpike, row);
                }
            }
        }
    }

    /// Finds days from which the smallest step stays ten times finer or coarser than it was.
    pub(super) fn price_steps(&mut self, days: &TradingDays<'_>) {
        const DAYS: usize = 5;
        let closes = days.series().closes();
        let smallest = |rows: std::ops::Range<usize>| {
            let steps = closes[rows.clone()]
                .windows(2)
                .map(|pair| (pair[1] - pair[0]).abs())
                .filter(|&step| step > 0.0);
            (rows.len() >= 100).then_some((rows.start, steps.fold(f64::INFINITY, f64::min)))
        };
        let steps: Vec<(usize, f64)> =
            days.iter().filter_map(|day| smallest(day.rows().next()?)).collect();
        for window in steps.windows(2 * DAYS) {
            let (before, after) = window.split_at(DAYS);
            let coarser = |coarse: &[(usize, f64)], fine: &[(usize, f64)]| {
                coarse.iter().all(|step| {
                    (step.1 / coarse[0].1 - 1.0).abs() < 0.01
                        && fine.iter().all(|other| step.1 > 9.0 * other.1)
                })
            };
            if coarser(before, after) || coarser(after, before) {
                self.record(FlawKind::PriceStepChange, after[0].0);
            }
        }
    }
}
