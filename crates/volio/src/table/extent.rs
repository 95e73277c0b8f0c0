//! Where the header and the data lie among titles, notes and totals.

use super::header::{self, names};
use super::text::Dialect;
use crate::cells::cell::Cell;
use crate::error::{Error, Problem, quoted};
use crate::grid::{ColumnStore, Grid};
use crate::sample::evenly_spaced;
use crate::source::cut_off;

/// Whether a row that starts with `text` sums up the others.
pub(crate) fn is_total(text: &str) -> bool {
    let words = ["total", "totals", "sum", "summe", "average", "mean"];
    words.iter().any(|word| text.trim_end_matches(':').eq_ignore_ascii_case(word))
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Extent {
    /// One for each column; empty where it has no heading.
    pub(crate) names: Vec<String>,
    pub(crate) header_line: Option<usize>,
    /// Whether the header only counts the columns, and so says nothing about them.
    pub(crate) is_numbered: bool,
    /// How many of the grid's rows lie above the header.
    pub(crate) titles: usize,
    /// The grid's rows that hold data.
    pub(crate) rows: Vec<u32>,
    /// For each column, the first of `rows` in which it has a value, if there is one.
    pub(crate) first_filled: Vec<Option<usize>>,
    /// Lines among or below the data that hold none.
    pub(crate) ignored: Vec<usize>,
    /// The lines with too few or too many cells, each with that cause, if the reader keeps such rows.
    pub(crate) ragged: Vec<(usize, String)>,
}

pub(crate) fn find(
    name: &str,
    grid: &Grid,
    dialect: Option<Dialect>,
    keeps_ragged: bool,
) -> Result<Extent, Error> {
    let no_rows = |cause: &str| Error::Missing(Problem::new(name, cause));
    if grid.len() == 0 {
        return Err(no_rows("the file is empty"));
    }
    let is_numbered = header::counts_columns(grid);
    let named = if is_numbered { Some(0) } else { header::named(grid) };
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
        let may_be_cut = row + 1 == grid.len() && dialect.is_some_and(|dialect| dialect.open_ended);
        is_total(grid.cell(row, 0).text())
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

    let mut extent = Extent {
        header_line: header.map(|row| grid.line(row)),
        is_numbered,
        titles: header.unwrap_or(0),
        ..Extent::default()
    };
    // A table of dated numbers above the header may be more than a summary.
    let is_dated_row =
        |row: &usize| dated.is_some() && is_data(*row) && 2 * value_count(*row) > values.len();
    extent.ignored.extend((0..extent.titles).filter(is_dated_row).map(|row| grid.line(row)));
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
        extent.ragged = check_widths(name, grid, &extent, usual_width, dialect, keeps_ragged)?;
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

/// A row with too few or too many cells has its values under the wrong headings.
fn check_widths(
    name: &str,
    grid: &Grid,
    extent: &Extent,
    usual: usize,
    dialect: Dialect,
    keeps_ragged: bool,
) -> Result<Vec<(usize, String)>, Error> {
    let mut ragged = Vec::new();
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
        let (cause, help) = match extra {
            Some(cell)
                if width != usual
                    || (cell.is_value() && !cell.text().contains('.'))
                    || header::has_split_number(grid, row) =>
            {
                (
                    format!(
                        "the row has {width} cells, but the table has {most} columns; {} is left over",
                        quoted(cell.text())
                    ),
                    "a number or a name that holds the separator must be in quotes",
                )
            }
            _ if width < least && !says_nothing() => (
                format!("the row has {width} cells, but the others have {usual}"),
                "complete the row or remove it",
            ),
            _ => continue,
        };
        if !keeps_ragged {
            return Err(Error::Malformed(Problem::new(name, cause).help(help).at(line)));
        }
        ragged.push((line, cause));
    }
    Ok(ragged)
}
