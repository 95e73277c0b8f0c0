//! Where the header and the data lie among titles, notes and totals.

use super::text::Dialect;
use crate::cells::cell::Cell;
use crate::cells::headings::{Role, meaning};
use crate::error::{Error, Problem, quoted};
use crate::grid::{ColumnStore, Grid};
use crate::sample::evenly_spaced;
use crate::source::cut_off;

/// How far down a header may lie.
const HEADER_ROWS: usize = 200;
const TOTALS: [&str; 6] = ["total", "totals", "sum", "summe", "average", "mean"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Extent {
    /// One for each column; empty where it has no heading.
    pub(crate) names: Vec<String>,
    pub(crate) header_line: Option<usize>,
    /// The grid's rows that hold data.
    pub(crate) rows: Vec<u32>,
    /// For each column, the first of `rows` in which it has a value, if there is one.
    pub(crate) first_filled: Vec<Option<usize>>,
    /// Lines among or below the data that hold none.
    pub(crate) ignored: Vec<usize>,
}

fn role(cell: &str) -> Option<Role> {
    meaning(cell).map(|meaning| meaning.role)
}

pub(crate) fn find(name: &str, grid: &Grid, dialect: Option<Dialect>) -> Result<Extent, Error> {
    let no_rows = |cause: &str| Error::Missing(Problem::new(name, cause));
    if grid.len() == 0 {
        return Err(no_rows("the file is empty"));
    }
    let named = named_header(grid);
    // The headings of typed columns are never data, even where they are numbers.
    let below =
        named.map_or(usize::from(matches!(grid, Grid::Columns { .. })), |header| header + 1);
    let candidates = evenly_spaced(grid.len() - below, 500).map(|row| row + below);
    let sample: Vec<usize> = candidates.filter(|&row| grid.row(row).any(Cell::is_value)).collect();
    let mut widths: Vec<usize> = sample.iter().map(|&row| grid.width(row)).collect();
    widths.sort_unstable();
    let Some(&usual_width) = widths.get(widths.len() / 2) else {
        let cause = if named.is_some() {
            "there is a header but no row of prices"
        } else {
            "no row holds a date or a number"
        };
        return Err(no_rows(cause));
    };
    let mostly = |column: usize, test: fn(Cell<'_>) -> bool| {
        2 * sample.iter().filter(|&&row| test(grid.cell(row, column))).count() > sample.len()
    };
    let values: Vec<usize> =
        (0..usual_width).filter(|&column| mostly(column, |cell| cell.is_value())).collect();
    let dated = values.iter().copied().find(|&column| mostly(column, |cell| cell.is_date()));
    let key = dated
        .or(values.first().copied())
        .ok_or_else(|| no_rows("no column holds dates or numbers"))?;
    let value_count =
        |row: usize| values.iter().filter(|&&column| grid.cell(row, column).is_value()).count();
    let is_data = |row: usize| match dated {
        Some(key) => grid.cell(row, key).is_date(),
        None => grid.cell(row, key).is_value(),
    };
    // A row whose key is damaged is still data, so that reading it names the damage.
    let looks_like_data = |row: usize| {
        let cell = grid.cell(row, key);
        let numbered = || cell.spelled().starts_with(|c: char| c.is_ascii_digit());
        is_data(row)
            || (numbered() && (value_count(row) > 0 || !cell.text().contains(char::is_alphabetic)))
    };
    let starts_data = |row: usize| {
        let no_text = || {
            values
                .iter()
                .map(|&column| grid.cell(row, column))
                .all(|cell| cell.is_value() || cell.is_missing())
        };
        looks_like_data(row)
            && (2 * value_count(row) > values.len()
                || named.is_some()
                || (no_text() && grid.width(row) == usual_width))
    };
    let first = (below..grid.len())
        .find(|&row| starts_data(row))
        .ok_or_else(|| no_rows("no row holds prices"))?;
    let is_footer = |row: usize| {
        let is_total = TOTALS
            .iter()
            .any(|word| grid.cell(row, 0).text().trim_end_matches(':').eq_ignore_ascii_case(word));
        let may_be_cut = row + 1 == grid.len() && dialect.is_some_and(|dialect| dialect.open_ended);
        is_total
            || !looks_like_data(row)
            || (!is_data(row) && 2 * grid.width(row) < usual_width && !may_be_cut)
    };
    let last = (first..grid.len()).rfind(|&row| !is_footer(row)).unwrap_or(first);
    let fits = |row: &usize| {
        grid.width(*row) + 1 >= usual_width
            && !grid.cell(*row, 0).text().starts_with("``")
            && !grid.row(*row).all(Cell::is_missing)
    };
    let headings = |row: &usize| grid.row(*row).filter(|cell| !cell.is_missing()).count();
    let header = named.or_else(|| {
        (first.saturating_sub(3)..first)
            .filter(fits)
            .filter(|row| 2 * headings(row) >= values.len())
            .max_by_key(headings)
    });

    let mut extent = Extent { header_line: header.map(|row| grid.line(row)), ..Extent::default() };
    if let Some(header) = header {
        extent.names = names(grid, header, first, dialect);
    }
    // A typed column holds no comment, so a row that has its stamp is data.
    let stamps = match (grid.typed(0), grid.typed(key)) {
        (Some(_), Some(ColumnStore::Stamps(stamps))) => &stamps[..],
        _ => &[],
    };
    for row in header.map_or(first, |header| header + 1)..grid.len() {
        if (first..=last).contains(&row)
            && stamps.get(row.wrapping_sub(1)).is_some_and(Option::is_some)
        {
            extent.rows.push(row as u32);
            continue;
        }
        let start = grid.cell(row, 0);
        let comment = start.text().starts_with('#') && !start.is_missing();
        let repeats_header = || header.is_some_and(|header| grid.row(header).eq(grid.row(row)));
        let holds_data = || {
            looks_like_data(row) || value_count(row) > 0 || (values.len() == 1 && !repeats_header())
        };
        if (first..=last).contains(&row) && !comment && holds_data() {
            extent.rows.push(row as u32);
        } else if row >= first || value_count(row) > 0 {
            extent.ignored.push(grid.line(row));
        }
    }
    if extent.rows.is_empty() {
        return Err(no_rows("no row holds prices"));
    }
    if let Some(dialect) = dialect {
        check_widths(name, grid, &extent, usual_width, dialect)?;
    }
    let width = extent.rows.iter().map(|&row| grid.width(row as usize)).max().unwrap_or(0);
    extent.names.resize(width.max(extent.names.len()), String::new());
    extent.first_filled = first_filled(grid, &extent.rows, width);
    Ok(extent)
}

/// Takes one pass through the cells that exist. A search down each column would also visit those
/// that short rows lack, which can be thousands of times as many.
fn first_filled(grid: &Grid, rows: &[u32], width: usize) -> Vec<Option<usize>> {
    let (mut firsts, mut unfilled) = (vec![None; width], width);
    for (index, &row) in rows.iter().enumerate() {
        for (column, first) in firsts[..grid.width(row as usize)].iter_mut().enumerate() {
            if first.is_none() && !grid.cell(row as usize, column).is_missing() {
                *first = Some(index);
                unfilled -= 1;
            }
        }
        if unfilled == 0 {
            break;
        }
    }
    firsts
}

/// The row above the data with the most known headings. Among equals, the widest and then the lowest.
fn named_header(grid: &Grid) -> Option<usize> {
    let is_full_of_values = |row: usize| {
        2 * grid.row(row).filter(|cell| cell.is_value()).count() > grid.filled_width(row)
    };
    let rows = 0..grid.len().min(HEADER_ROWS);
    let end = rows
        .clone()
        .find(|&row| (row..grid.len().min(row + 3)).all(is_full_of_values))
        .unwrap_or(rows.end);
    let usual_width = grid.filled_width(grid.len() / 2);
    let score = |row: usize| {
        let known = grid.row(row).filter(|cell| role(cell.text()).is_some()).count();
        let filled = grid.row(row).filter(|cell| !cell.is_missing()).count();
        let wide =
            known > 2 || (2 * filled > usual_width && grid.filled_width(row) + 1 >= usual_width);
        (known > 0 && wide && !grid.row(row).any(Cell::is_value)).then_some((known, filled, row))
    };
    // Equal rows are a header that was repeated, and the data starts below the first.
    let best = (0..end).filter_map(score).max()?.2;
    (0..=best).find(|&row| grid.row(row).eq(grid.row(best)))
}

/// The header's cells. A heading that repeats is told apart by the header's other rows, which may
/// also name the dates.
fn names(grid: &Grid, header: usize, first: usize, dialect: Option<Dialect>) -> Vec<String> {
    let mut names: Vec<String> = grid
        .row(header)
        .map(|name| name.spelled().trim_start_matches(['#', ' ']).to_owned())
        .collect();
    names.truncate(grid.filled_width(header));
    let others = || (header.saturating_sub(1)..first.min(header + 4)).filter(|&row| row != header);
    let mut counts = std::collections::HashMap::new();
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

/// Mends a header that is one cell short: R gives row names no heading, and spaces split a stamp.
fn align(names: &mut Vec<String>, grid: &Grid, first: usize, dialect: Option<Dialect>) {
    if grid.filled_width(first) != names.len() + 1 {
        return;
    }
    let holds_date = |column: usize| grid.cell(first, column).is_date();
    let named = names.iter().position(|name| matches!(role(name), Some(Role::Date | Role::Time)));
    let spaces = dialect.is_some_and(|dialect| dialect.separator == b' ');
    let date = named.unwrap_or(0);
    let unnamed_time = names.get(date + 1).is_none_or(|name| role(name) != Some(Role::Time));
    if spaces && holds_date(date) && grid.cell(first, date + 1).is_time() && unnamed_time {
        names.insert(date + 1, String::new());
    } else if named.map_or(
        matches!(grid.cell(first, 0), Cell::Text("1") | Cell::Integer(1))
            || (holds_date(0) && role(&names[0]).is_some()),
        |column| !holds_date(column) && holds_date(column + 1),
    ) {
        names.insert(0, String::new());
    }
}

/// A row with too few or too many cells has its values under the wrong headings.
fn check_widths(
    name: &str,
    grid: &Grid,
    extent: &Extent,
    usual: usize,
    dialect: Dialect,
) -> Result<(), Error> {
    // Where a comma or a space separates, an unquoted 1,234.5 or 1 234 adds a cell to every row.
    let splits_numbers = matches!(dialect.separator, b',' | b' ') && extent.header_line.is_some();
    let most = if splits_numbers { extent.names.len() } else { usual.max(extent.names.len()) };
    let least = if extent.header_line.is_some() { usual.min(extent.names.len()) } else { usual };
    for row in extent.rows.iter().map(|&row| row as usize) {
        let (width, line) = (grid.width(row), grid.line(row));
        let ends_file = row + 1 == grid.len() && dialect.open_ended;
        if ends_file && (width < least || grid.cell(row, width - 1).text().starts_with('"')) {
            return Err(Error::Malformed(cut_off(name, "its last row is not complete").at(line)));
        }
        let says_nothing = || grid.row(row).skip(1).all(|cell| !cell.is_value());
        let extra =
            (most..width).map(|column| grid.cell(row, column)).find(|cell| !cell.is_empty());
        let problem = match extra {
            Some(cell) if width != usual || (cell.is_value() && !cell.text().contains('.')) || has_split_number(grid, row) => {
                Problem::new(name, format!("the row has {width} cells, but the table has {most} columns; {} is left over", quoted(cell.text())))
                    .help("a number or a name that holds the separator must be in quotes")
            }
            _ if width < least && !says_nothing() => {
                Problem::new(name, format!("the row has {width} cells, but the others have {usual}")).help("complete the row or remove it")
            }
            _ => continue,
        };
        return Err(Error::Malformed(problem.at(line)));
    }
    Ok(())
}

/// Whether two neighbouring cells look like the halves of 1,234.5.
fn has_split_number(grid: &Grid, row: usize) -> bool {
    let digits = |text: &str, sizes: std::ops::RangeInclusive<usize>| {
        sizes.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
    };
    grid.row(row).zip(grid.row(row).skip(1)).any(|(first, second)| {
        digits(first.text().trim_start_matches('$'), 1..=3)
            && digits(second.text().split('.').next().unwrap_or_default(), 3..=3)
    })
}
