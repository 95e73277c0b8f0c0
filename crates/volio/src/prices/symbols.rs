//! Which instrument to read from a table that names one in each row.

use std::collections::BTreeSet;

use crate::cells::cell::Cell;
use crate::cells::headings::{Role, simplified};
use crate::cells::number::is_missing;
use crate::error::{Error, listed, quoted};
use crate::table::Table;

/// The column of symbols and the one to read. `None` if no column holds `wanted`, or any symbols.
pub(super) fn choose_symbol(
    table: &Table,
    wanted: Option<&str>,
) -> Result<Option<(usize, String)>, Error> {
    let columns = 0..table.names().len();
    let is_word = |cell: Cell<'_>| {
        cell.text().len() > 1 && cell.text().starts_with(char::is_alphabetic) && !cell.is_number()
    };
    // A column of prices may be headed "stock", and a file without a header may start with its ticker.
    let holds_symbols = |&column: &usize| match table.role(column) {
        Some(Role::Symbol) => {
            table.share(column, &|cell| {
                matches!(cell, Cell::Float(_))
                    || (cell.is_number() && cell.text().contains(['.', ',']))
            }) < 0.5
        }
        _ => {
            !table.has_header()
                && column == 0
                && table.share(column, &|cell| is_word(cell) && !cell.text().contains(' ')) > 0.5
        }
    };
    let rank = |&column: &usize| match simplified(&table.names()[column]).as_str() {
        "permno" => 0,
        "symbol" | "ticker" => 1,
        "name" => 3,
        _ => 2,
    };
    let named = columns
        .clone()
        .filter(holds_symbols)
        .filter(|&column| table.filled(column).next().is_some())
        .min_by_key(rank);
    let symbols = |column: usize| {
        let mut symbols = BTreeSet::new();
        symbols.extend(table.texts(column).filter(|text| !is_missing(text)));
        symbols
    };
    let help = |column: usize| format!("choose one with --symbol: {}", listed(symbols(column)));
    let Some(wanted) = wanted else {
        return match named.map(|column| (column, symbols(column))) {
            Some((column, symbols)) if symbols.len() > 1 => {
                let cause = format!(
                    "{} holds {} instruments, {}, which are not one series",
                    table.label(column),
                    symbols.len(),
                    listed(symbols)
                );
                Err(Error::Ambiguous(table.problem(cause).help(help(column))))
            }
            found => {
                Ok(found
                    .and_then(|(column, symbols)| Some((column, (*symbols.first()?).to_owned()))))
            }
        };
    };
    let holds = |column: usize| {
        let exact = table.texts(column).find(|cell| *cell == wanted);
        Some((
            column,
            exact
                .or_else(|| table.texts(column).find(|cell| cell.eq_ignore_ascii_case(wanted)))?
                .to_owned(),
        ))
    };
    match (
        named
            .into_iter()
            .chain(
                columns
                    .filter(|column| holds_symbols(column) || table.share(*column, &is_word) > 0.5),
            )
            .find_map(holds),
        named,
    ) {
        (None, Some(column)) => Err(Error::Missing(
            table.problem(format!("no row has the symbol {}", quoted(wanted))).help(help(column)),
        )),
        (found, _) => Ok(found),
    }
}
