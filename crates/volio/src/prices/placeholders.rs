//! Rows that only hold the place of a day without a value.

use volnum::search;

use super::rows::Rows;
use crate::error::{Error, Problem};
use crate::flaws::{Findings, FlawKind, Location};
use crate::settings::Kind;
use crate::time::date_of;

/// What data libraries write for a missing value.
const CODES: [f64; 7] = [-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0];
/// CRSP's further codes. In per cent they could be real returns.
const FRACTION_CODES: [f64; 5] = [-44.0, -55.0, -66.0, -77.0, -88.0];

/// Leaves out the rows that hold a code for a missing value, a suspended day's zeros, or a filled-in
/// day of rest. The rows must be in order.
pub(super) fn leave_out(
    rows: &mut Rows,
    daily: bool,
    findings: &mut Findings,
    mark: &dyn Fn(&Rows, usize) -> Location,
) -> Result<usize, Error> {
    let (metadata, before) = (&rows.metadata, rows.len());
    if metadata.kind == Kind::Raw {
        return Ok(0);
    }
    let filled = if daily { filled_days(rows) } else { Vec::new() };
    let bar = [&rows.opens, &rows.highs, &rows.lows];
    let kind_of = |row: usize| match rows.closes[row] {
        _ if filled.binary_search(&row).is_ok() => Some(FlawKind::FilledDay),
        value if value > 0.0 => None,
        0.0 => {
            let mut others = bar.iter().filter_map(|column| column.get(row)).peekable();
            let suspended =
                others.peek().is_some() && others.all(|price| *price == 0.0 || price.is_nan());
            suspended.then_some(FlawKind::Suspended)
        }
        value => {
            let crsp = metadata.kind == Kind::Returns
                && !metadata.in_percent
                && FRACTION_CODES.contains(&value);
            (crsp || (CODES.contains(&value) && !metadata.signed_midpoints))
                .then_some(FlawKind::MissingCode)
        }
    };
    let is_usual =
        filled.is_empty() && search::par_first(&rows.closes, |close| close <= 0.0).is_none();
    if is_usual || (0..before).all(|row| kind_of(row).is_none()) {
        return Ok(0);
    }
    let mut kept = Vec::with_capacity(before);
    for row in 0..before {
        match kind_of(row) {
            Some(kind) => findings.extend(kind, [mark(rows, row)]),
            None => kept.push(row),
        }
    }
    if kept.is_empty() {
        let cause = "every row holds zeros, or a code for a missing value";
        return Err(Error::Missing(Problem::new(&metadata.file, cause)));
    }
    rows.select(&kept);
    Ok(before - kept.len())
}

/// The rows of each day of the week on which the price never moves, in a file where it mostly does.
fn filled_days(rows: &Rows) -> Vec<usize> {
    let unmoved = |row: &usize| match rows.metadata.kind {
        Kind::Prices => rows.closes[*row] == rows.closes[row - 1],
        _ => rows.closes[*row] == 0.0,
    };
    let weekday = |row: usize| date_of(rows.times[row]).weekday().to_monday_zero_offset() as usize;
    let (mut all, mut still) = ([0; 7], [0; 7]);
    for row in 1..rows.times.len() {
        all[weekday(row)] += 1;
        still[weekday(row)] += usize::from(unmoved(&row));
    }
    let rests: [bool; 7] = std::array::from_fn(|day| all[day] >= 4 && still[day] == all[day]);
    let working = |counts: [usize; 7]| {
        (0..7).filter(|day| !rests[*day]).map(|day| counts[day]).sum::<usize>()
    };
    if 2 * working(still) >= working(all) {
        return Vec::new();
    }
    (1..rows.times.len()).filter(|row| rests[weekday(*row)]).collect()
}
