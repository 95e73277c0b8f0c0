//! Which rows are options on the chosen underlying.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::contract;
use super::symbol::Symbol;
use crate::error::{Error, listed, quoted};
use crate::table::Table;

/// The rows of the `wanted` underlying, or of the only one, and its name.
pub(super) fn rows_of_one(
    table: &Table,
    columns: &Columns,
    symbols: &[Option<Symbol>],
    wanted: Option<&str>,
) -> Result<(Vec<usize>, Option<String>), Error> {
    let names_of = |row: usize| {
        let written = columns.underlying.or(columns.root).map(|column| table.cell(row, column));
        let start = columns.contract_name.and_then(|column| {
            table
                .cell(row, column)
                .split(|c: char| !c.is_alphabetic())
                .find(|word| !word.is_empty())
        });
        [written, symbols[row].map(|symbol| symbol.root), start]
            .into_iter()
            .flatten()
            .map(contract::underlying)
            .filter(|name| !name.is_empty())
    };
    let names_in = |rows: &mut dyn Iterator<Item = usize>| {
        rows.filter_map(|row| names_of(row).next()).map(str::to_uppercase).collect::<BTreeSet<_>>()
    };
    let is_kept = |row: &usize| {
        wanted.map(contract::underlying).is_none_or(|wanted| {
            names_of(*row).next().is_none()
                || names_of(*row).any(|name| wanted.eq_ignore_ascii_case(name))
        })
    };
    let kept: Vec<usize> = (0..table.len()).filter(is_kept).collect();
    let mut names = names_in(&mut kept.iter().copied());
    let holds = || {
        let all = names_in(&mut (0..table.len()));
        (!all.is_empty()).then(|| {
            format!("the file holds options on {}", listed(all.iter().map(String::as_str)))
        })
    };
    let choose = |cause: String| table.problem(cause).help("choose one of them with --symbol");
    match wanted {
        _ if names.len() > 1 => Err(Error::Ambiguous(choose(holds().unwrap_or_default()))),
        Some(wanted) if names.is_empty() => Err(Error::Missing(holds().map_or_else(
            || {
                let cause = format!(
                    "no column names the underlying, so {} selects nothing",
                    quoted(wanted)
                );
                table.problem(cause).help("leave out --symbol, or use the heading underlying")
            },
            choose,
        ))),
        _ => Ok((kept, names.pop_first())),
    }
}
