//! The checks within one row: what of its open, high and low can be used.

use volnum::search;

use super::rows::Rows;
use crate::error::Error;
use crate::flaws::{Files, Findings, FlawKind, Location};
use crate::settings::Kind;

/// Opens are called stale where over a quarter of this many neighbouring days have one.
const NEIGHBOURHOOD: usize = 61;

/// The relative error of a price that has been through single precision, with room to spare.
const ROUNDING: f64 = 2e-7;

pub(crate) struct Validator<'a> {
    pub(crate) files: &'a Files,
    pub(crate) findings: &'a mut Findings,
    pub(crate) mark: &'a dyn Fn(&Rows, usize) -> Location,
}

impl Validator<'_> {
    /// Refuses a value that its kind cannot have.
    pub(crate) fn closes(&mut self, rows: &mut Rows) -> Result<(), Error> {
        if rows.metadata.signed_midpoints {
            let signed = (0..rows.len()).filter(|&row| rows.closes[row] < 0.0);
            self.findings.extend(FlawKind::Midpoint, signed.map(|row| (self.mark)(rows, row)));
            rows.closes.iter_mut().for_each(|close| *close = close.abs());
        }
        let (least, rule, help) = match rows.metadata.kind {
            Kind::Prices => (
                f64::MIN_POSITIVE,
                "a price of zero or less has no log return",
                "empty that cell or delete the row, and the day is left out; if the column is no price, add --kind returns or --raw",
            ),
            Kind::Variance => (
                0.0,
                "a variance cannot be negative",
                "empty that cell or delete the row, and the day is left out; if the column is no variance, choose another with --column or add --raw",
            ),
            Kind::Returns | Kind::Raw => return Ok(()),
        };
        for (column, name) in [(&rows.closes, "value"), (&rows.adjusted, "adjusted close")] {
            if let Some(row) = search::par_first(column, |value| value < least) {
                let mark = (self.mark)(rows, row);
                let day = mark.date.map(|date| format!(" on {date}")).unwrap_or_default();
                let name =
                    if name == "value" && rows.metadata.closes_bars { "close" } else { name };
                let cause = format!("the {name}{day} is {:?}, and {rule}", column[row]);
                return Err(Error::InvalidValue(self.files.problem(mark.line, cause).help(help)));
            }
        }
        Ok(())
    }

    /// Blanks each open and range that cannot be right, and records it.
    pub(crate) fn opens_and_ranges(&mut self, rows: &mut Rows, daily: bool) {
        let (has_opens, has_ranges) = (!rows.opens.is_empty(), !rows.highs.is_empty());
        let is_odd = |open: f64| open.is_nan() | (open < f64::MIN_POSITIVE);
        let first = if has_ranges { Some(0) } else { search::par_first(&rows.opens, is_odd) };
        for row in first.unwrap_or(rows.len())..rows.len() {
            let close = rows.closes[row];
            let open = if has_opens { rows.opens[row] } else { close };
            let (high, low) = if has_ranges {
                (rows.highs[row], rows.lows[row])
            } else {
                (f64::MAX, f64::MIN_POSITIVE)
            };
            // A subnormal price has lost its digits, and counts as zero.
            let has_open = open >= f64::MIN_POSITIVE;
            let sound_range =
                (low > 0.0) & (low <= close) & (close <= high) & (!daily | (low < high));
            if sound_range & (low <= open) & (open <= high) {
                continue;
            }
            // Scaling a bar can leave its close a rounding error beyond its high or its low.
            let (top, bottom) = (high.max(open).max(close), low.min(open).min(close));
            if has_open
                && low < high
                && top <= high * (1.0 + ROUNDING)
                && bottom >= low * (1.0 - ROUNDING)
                && has_ranges
            {
                (rows.highs[row], rows.lows[row]) = (top, bottom);
                continue;
            }
            let range_flaw = match () {
                // Within the day the open stands and the range goes, so that returns never depend on ranges.
                () if sound_range && !daily && has_open => Some(FlawKind::OutsideRange),
                () if sound_range => None,
                () if !(low > 0.0 && high > 0.0) => Some(FlawKind::MissingRange),
                () if high < low => Some(FlawKind::HighBelowLow),
                () if high == close && low == close => Some(FlawKind::CloseOnly),
                () => Some(FlawKind::OutsideRange),
            };
            let open_flaw = match range_flaw {
                _ if !has_open => Some(FlawKind::MissingOpen),
                None => Some(FlawKind::OpenOutsideRange),
                Some(_) => None,
            };
            for kind in range_flaw.into_iter().chain(open_flaw) {
                self.findings.extend(kind, [(self.mark)(rows, row)]);
            }
            if range_flaw.is_some() {
                (rows.highs[row], rows.lows[row]) = (f64::NAN, f64::NAN);
            }
            if has_opens && (open_flaw.is_some() || range_flaw == Some(FlawKind::CloseOnly)) {
                rows.opens[row] = f64::NAN;
            }
        }
    }

    /// Records daily opens that were copied from a close. Now and then a real one equals it too, so
    /// only stretches in which it is common count.
    pub(crate) fn copied_opens(&mut self, rows: &Rows, trades_overnight: bool) {
        for (kind, lag) in [(FlawKind::StaleOpen, 1), (FlawKind::OpenIsClose, 0)] {
            let copied: Vec<usize> = (lag..rows.opens.len())
                .filter(|&row| rows.opens[row] == rows.closes[row - lag])
                .collect();
            let common = |&&row: &&usize| {
                let days = row.saturating_sub(NEIGHBOURHOOD / 2)
                    ..rows.len().min(row + NEIGHBOURHOOD / 2 + 1);
                let count = copied.partition_point(|&other| other < days.end)
                    - copied.partition_point(|&other| other < days.start);
                count > 4 && 4 * count > days.len()
            };
            if !(trades_overnight && kind == FlawKind::StaleOpen) {
                self.findings
                    .extend(kind, copied.iter().filter(common).map(|&row| (self.mark)(rows, row)));
            }
        }
    }
}

/// Scales each bar to its adjusted close.
pub(crate) fn adjust(rows: &mut Rows) {
    if rows.adjusted.is_empty() {
        return;
    }
    for column in [&mut rows.opens, &mut rows.highs, &mut rows.lows] {
        for ((price, close), adjusted) in column.iter_mut().zip(&rows.closes).zip(&rows.adjusted) {
            // Dividing first keeps equal prices equal, and the bar in order.
            *price = if adjusted == close { *price } else { *price / close * adjusted };
        }
    }
    rows.closes = std::mem::take(&mut rows.adjusted);
}
