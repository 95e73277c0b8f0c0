//! The instruments of a table, which names one in each row or heads a column with each.

use std::collections::HashSet;

use crate::cells::cell::Cell;
use crate::cells::headings::{Role, simplified};
use crate::cells::number::is_missing;
use crate::cells::tickers::{is_close, parts, spelled};
use crate::error::{Error, listed, quoted};
use crate::table::Table;

fn is_word(cell: Cell<'_>) -> bool {
    cell.text().len() > 1 && cell.text().starts_with(char::is_alphabetic) && !cell.is_number()
}

/// A column of prices may be headed "stock", and a file without a header may start with its ticker.
fn holds_symbols(table: &Table, column: usize) -> bool {
    let is_price = |cell: Cell<'_>| {
        matches!(cell, Cell::Float(_)) || (cell.is_number() && cell.text().contains(['.', ',']))
    };
    match table.role(column) {
        Some(Role::Symbol) => table.share(column, &is_price) < 0.5,
        _ => {
            !table.has_header()
                && column == 0
                && table.share(column, &|cell| is_word(cell) && !cell.text().contains(' ')) > 0.5
        }
    }
}

/// The column that names each row's instrument.
fn symbol_column(table: &Table) -> Option<usize> {
    let rank = |&column: &usize| match table.simple_names[column].as_str() {
        "permno" => 0,
        "symbol" | "ticker" => 1,
        "name" => 3,
        _ => 2,
    };
    (0..table.names().len())
        .filter(|&column| holds_symbols(table, column) && table.filled(column).next().is_some())
        .min_by_key(rank)
}

/// The column of symbols and the one to read. `None` if no column holds `wanted`, or any symbols.
pub(super) fn choose_symbol(
    table: &Table,
    wanted: Option<&str>,
) -> Result<Option<(usize, String)>, Error> {
    let named = symbol_column(table);
    let symbols = |column: usize| {
        table.groups(column).keys().map(String::as_str).filter(|text| !is_missing(text))
    };
    let help = |column: usize| format!("choose one with --symbol: {}", listed(symbols(column)));
    let Some(wanted) = wanted else {
        return match named.map(|column| (column, symbols(column).count())) {
            Some((column, count @ 2..)) => {
                let cause = format!(
                    "{} holds {count} instruments, {}, which are not one series",
                    table.label(column),
                    listed(symbols(column))
                );
                let help = help(column) + "; or take each in turn with --all-symbols";
                Err(Error::Ambiguous(table.problem(cause).help(help)))
            }
            _ => Ok(named.and_then(|column| Some((column, symbols(column).next()?.to_owned())))),
        };
    };
    if let (Some(rows), "") = (named.and_then(|column| table.groups(column).get("")), wanted) {
        let cause = format!("{} of the rows have no symbol, and this is the first", rows.len());
        let problem = table.problem(cause).at(table.line(rows[0]));
        return Err(Error::InvalidValue(problem.help("give them one, or remove them")));
    }
    let holds = |column: usize| {
        let groups = table.groups(column);
        let exact = groups.get_key_value(wanted).map(|(symbol, _)| symbol);
        let symbol = exact.or_else(|| groups.keys().find(|text| text.eq_ignore_ascii_case(wanted)));
        Some((column, symbol?.clone()))
    };
    let others = (0..table.names().len()).filter(|&column| {
        holds_symbols(table, column)
            || (!table.is_numeric(column) && table.share(column, &is_word) > 0.5)
    });
    match (named.into_iter().chain(others).find_map(holds), named) {
        (None, Some(column)) => Err(Error::Missing(
            table.problem(format!("no row has the symbol {}", quoted(wanted))).help(help(column)),
        )),
        (found, _) => Ok(found),
    }
}

pub(super) fn qualifier(table: &Table, column: usize) -> &str {
    table.meanings[column].as_ref().map_or("", |meaning| &meaning.qualifier)
}

/// A test of whether a column's heading names `symbol`.
pub(super) fn names_symbol<'a>(table: &'a Table, symbol: &'a str) -> impl Fn(usize) -> bool + 'a {
    let simple = simplified(symbol);
    move |column| {
        let name = &table.names()[column];
        let alike = qualifier(table, column) == simple || table.simple_names[column] == simple;
        (alike && !simple.is_empty()) || name.split([' ', '_']).any(|word| word == symbol)
    }
}

/// The instruments that a table names: those of its rows in alphabetical order, or else those of
/// its headings from left to right. Rows without a symbol give an empty one.
pub(crate) fn symbols(table: &Table) -> Result<Vec<String>, Error> {
    if let Some(column) = symbol_column(table) {
        return Ok(table.groups(column).keys().cloned().collect());
    }
    let stamps = table.stamp_columns()?;
    let columns: Vec<usize> = (0..table.names().len())
        .filter(|&column| table.has_header() && !table.names()[column].is_empty())
        .filter(|&column| stamps.as_ref().is_none_or(|stamps| !stamps.include(column)))
        .filter(|&column| table.is_numeric(column) || table.filled(column).next().is_none())
        .filter(|&column| !table.counts_rows(column))
        .collect();
    let closes = |column: &usize| table.role(*column).is_some_and(is_close);
    let with_bars: HashSet<&str> =
        columns.iter().copied().filter(closes).map(|column| qualifier(table, column)).collect();
    if with_bars.contains("") {
        return Ok(Vec::new());
    }
    let symbol = |&column: &usize| {
        let (name, qualifier) = (table.names()[column].as_str(), qualifier(table, column));
        let belongs_to_bar = with_bars.contains(qualifier)
            || parts(name).any(|part| with_bars.contains(&*simplified(part)));
        if closes(&column) {
            Some(spelled(name, qualifier))
        } else {
            (!belongs_to_bar).then_some(name)
        }
    };
    let mut seen = HashSet::new();
    Ok(columns
        .iter()
        .filter_map(symbol)
        .filter(|name| seen.insert(*name))
        .map(str::to_owned)
        .collect())
}
