//! Which row is the header, and which heading belongs to which column.

use std::collections::{HashMap, HashSet};

use super::text::Dialect;
use crate::cells::cell::Cell;
use crate::cells::date_format::DateFormat;
use crate::cells::headings::{Role, meaning};
use crate::grid::Grid;

/// How far down a header may lie.
const HEADER_ROWS: usize = 200;
/// How many rows below a header show what its columns hold.
const SAMPLE_ROWS: usize = 50;

fn role(cell: &str) -> Option<Role> {
    meaning(cell).map(|meaning| meaning.role)
}

fn is_full_of_values(grid: &Grid, row: usize) -> bool {
    2 * grid.row(row).filter(|cell| cell.is_value()).count() > grid.filled_width(row)
}

/// Whether the first row is 0, 1, 2 or 1, 2, 3, as a data frame names columns that have no names.
pub(super) fn counts_columns(grid: &Grid) -> bool {
    let blank = usize::from(grid.cell(0, 0).is_empty());
    let columns = blank..grid.filled_width(0);
    let whole = |row: usize, column: usize| {
        grid.cell(row, column).any_number().filter(|number| number.fract() == 0.0)
    };
    let Some(start @ (0.0 | 1.0)) = whole(0, blank) else { return false };
    let is_small = |column: usize| whole(1, column).is_some_and(|number| number.abs() < 1e4);
    // A table of small whole numbers, or one that counts its rows, may begin so by chance.
    grid.len() > 1
        && columns.len() > 1
        && columns.clone().all(|column| whole(0, column) == Some(start + (column - blank) as f64))
        && !columns.clone().all(is_small)
        && whole(1, blank) != Some(start + 1.0)
}

/// The row above the data with the most known headings. Among equals, the widest and then the lowest.
pub(super) fn named(grid: &Grid) -> Option<usize> {
    let usual_width = grid.filled_width(grid.len() / 2);
    let score = |row: usize| {
        if grid.row(row).any(Cell::is_value) {
            return None;
        }
        let known = grid.row(row).filter(|cell| role(cell.text()).is_some()).count();
        let filled = grid.row(row).filter(|cell| !cell.is_missing()).count();
        let wide =
            known > 2 || (2 * filled > usual_width && grid.filled_width(row) + 1 >= usual_width);
        (known > 0 && wide).then_some((known, filled, row))
    };
    let mut rows = 0..grid.len().min(HEADER_ROWS);
    while let Some(next) = below_summary(grid, rows.clone(), |row| score(row).is_some()) {
        rows.start = next;
    }
    let end = rows
        .clone()
        .find(|&row| (row..grid.len().min(row + 3)).all(|row| is_full_of_values(grid, row)))
        .unwrap_or(rows.end);
    // Equal rows are a header that was repeated, and the data starts below the first.
    let best = (rows.start..end).filter_map(score).max()?.2;
    (rows.start..=best).find(|&row| grid.row(row).eq(grid.row(best)))
}

/// The next header, if the first values in `rows` are only a summary: the table under that header
/// has another shape, and is either much longer or the first to have dates.
fn below_summary(
    grid: &Grid,
    rows: std::ops::Range<usize>,
    is_header: impl Fn(usize) -> bool,
) -> Option<usize> {
    let summary = rows.clone().find(|&row| is_full_of_values(grid, row))?;
    let header = (summary + 1..rows.end).find(|&row| is_header(row))?;
    let body = (header.midpoint(grid.len())..grid.len())
        .take(SAMPLE_ROWS)
        .find(|&row| is_full_of_values(grid, row))?;
    let shape = |row: usize| (grid.filled_width(row), grid.row(row).position(Cell::is_date));
    let is_repeated = (rows.start..summary).any(|row| grid.row(row).eq(grid.row(header)));
    let is_longer = grid.len() - header > 3 * (header - summary);
    let has_stamps = |row: usize| shape(row).1.is_some() || holds_stamps(grid, row..row + 3, 0);
    let brings_dates = !has_stamps(summary) && shape(body).1 == Some(0);
    (!is_repeated && shape(summary) != shape(body) && (is_longer || brings_dates)).then_some(header)
}

/// Whether a column holds dates in these rows, spelled out or as bare numbers.
fn holds_stamps(grid: &Grid, rows: std::ops::Range<usize>, column: usize) -> bool {
    let cells = (rows.start..rows.end.min(grid.len())).map(|row| grid.cell(row, column));
    grid.cell(rows.start, column).is_date() || DateFormat::of_numbers(cells, false).is_some()
}

/// The header's cells. A heading that repeats is told apart by the header's other rows, which may
/// also name the dates.
pub(super) fn names(
    grid: &Grid,
    header: usize,
    first: usize,
    dialect: Option<Dialect>,
) -> Vec<String> {
    let mut names: Vec<String> = grid
        .row(header)
        .map(|name| name.spelled().trim_start_matches(['#', ' ']).to_owned())
        .collect();
    names.truncate(grid.filled_width(header));
    let top =
        header.checked_sub(1).filter(|&above| !is_title(grid, above, &names)).unwrap_or(header);
    let others = || (top..first.min(header + 4)).filter(|&row| row != header);
    let mut counts = HashMap::new();
    grid.row(header).for_each(|name| *counts.entry(name.spelled()).or_insert(0) += 1);
    for (column, name) in names.iter_mut().enumerate() {
        if !name.is_empty() && counts[&grid.cell(header, column).spelled()] > 1 {
            name.extend(
                others()
                    .map(|row| grid.cell(row, column))
                    .filter(|cell| !cell.is_empty())
                    .map(|cell| format!(" {cell}")),
            );
        }
    }
    align(&mut names, grid, first, dialect);
    let dates = others().find(|&row| {
        row > header
            && grid.filled_width(row) == 1
            && role(grid.cell(row, 0).text()) == Some(Role::Date)
    });
    if let (Some(row), Some(name)) = (dates, names.first_mut()) {
        grid.cell(row, 0).text().clone_into(name);
    }
    names
}

/// Whether the row above the header is no part of it: it ends before any heading repeats, or it
/// states facts, as `Bid: 99` and `Bid,99` do.
fn is_title(grid: &Grid, row: usize, names: &[String]) -> bool {
    let mut seen = HashSet::new();
    let repeat = names.iter().position(|name| !name.is_empty() && !seen.insert(name));
    let states_fact = |column: usize| {
        let text = grid.cell(row, column).text();
        let is_label =
            text.ends_with(':') || matches!(role(text), Some(Role::Bid | Role::Ask | Role::Last));
        text.split_once(": ").is_some_and(|(_, value)| value.contains(|c: char| c.is_ascii_digit()))
            || (is_label && grid.cell(row, column + 1).is_value())
    };
    let width = grid.filled_width(row);
    repeat.is_none_or(|column| width <= column) || (0..width).any(states_fact)
}

/// Mends a header that is one cell short: R gives row names no heading, and spaces split a stamp.
fn align(names: &mut Vec<String>, grid: &Grid, first: usize, dialect: Option<Dialect>) {
    let rows = first..grid.len().min(first + SAMPLE_ROWS);
    let width = names.len() + 1;
    // The last column may start with empty cells.
    let is_short = grid.filled_width(first) == width
        || (grid.width(first) == width
            && 2 * rows.clone().filter(|&row| grid.filled_width(row) == width).count()
                > rows.len());
    if !is_short || names.is_empty() {
        return;
    }
    let holds_date = |column: usize| holds_stamps(grid, rows.clone(), column);
    let is_stamp_name = |name: &String| matches!(role(name), Some(Role::Date | Role::Time));
    // A heading such as T is a ticker unless it stands over the dates, or next to them.
    let named = (0..names.len()).find(|&column| {
        is_stamp_name(&names[column])
            && (names[column].len() > 2 || holds_date(column) || holds_date(column + 1))
    });
    let separator = dialect.map(|dialect| dialect.separator);
    let date = named.unwrap_or(0);
    let unnamed_time = names.get(date + 1).is_none_or(|name| role(name) != Some(Role::Time));
    if separator == Some(b' ')
        && holds_date(date)
        && grid.cell(first, date + 1).is_time()
        && unnamed_time
    {
        return names.insert(date + 1, String::new());
    }
    let counts_rows = || {
        let number = |row: usize| grid.cell(row, 0).integer();
        number(first) == Some(1)
            || (rows.len() > 2
                && rows
                    .clone()
                    .skip(1)
                    .all(|row| number(row).is_some_and(|n| n.checked_sub(1) == number(row - 1))))
    };
    // An unknown first heading may mean "date", where a price's heading follows it or where a
    // comma in a number accounts for the extra cell.
    let may_head_dates = || {
        let is_price = |name: &String| {
            name.len() > 3
                && matches!(role(name), Some(Role::Open | Role::Close | Role::Last | Role::Price))
        };
        let splits_number = |row: usize| {
            has_split_number(grid, row)
                || (width - 2..width).all(|column| grid.cell(row, column).integer().is_some())
        };
        role(&names[0]).is_none()
            && (names.iter().any(is_price)
                || (separator == Some(b',') && rows.clone().all(splits_number)))
    };
    let has_row_names = match named {
        Some(column) => !holds_date(column) && holds_date(column + 1),
        None if holds_date(0) => !may_head_dates(),
        None => counts_rows(),
    };
    if has_row_names {
        names.insert(0, String::new());
    }
}

/// Whether two neighbouring cells look like the halves of 1,234.5.
pub(super) fn has_split_number(grid: &Grid, row: usize) -> bool {
    let digits = |text: &str, sizes: std::ops::RangeInclusive<usize>| {
        sizes.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
    };
    grid.row(row).zip(grid.row(row).skip(1)).any(|(first, second)| {
        digits(first.text().trim_start_matches('$'), 1..=3)
            && digits(second.text().split('.').next().unwrap_or_default(), 3..=3)
    })
}
