//! One table's quotes, before they are sorted into chains.

use std::collections::BTreeSet;
use std::sync::Arc;

use volprice::Payoff;

use super::columns::{Columns, Expiry, Prices, Sides, missing};
use super::contract::{self, Symbol};
use super::settings::ChainReader;
use crate::cells::cell::Cell;
use crate::cells::date_format::date_in_name;
use crate::error::{Error, listed};
use crate::layout::Layout;
use crate::source::file_name;
use crate::table::Table;
use crate::time::{DAY, MINUTE, midnight};

/// The opening and closing bells of US index options, from midnight.
const OPEN: i64 = (9 * 60 + 30) * MINUTE;
pub(super) const CLOSE: i64 = 16 * 60 * MINUTE;

/// When a contract settles. Instants are wall-clock nanoseconds since 1970.
#[derive(Clone, Copy, Debug)]
pub(super) enum Settlement {
    At(i64),
    /// After this many years; NaN if the file does not say.
    After(f64),
}

/// One quote. A number that the file leaves empty is NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub line: usize,
    /// When it was quoted; at midnight if the file gives only the date.
    pub stamp: Option<i64>,
    pub settlement: Settlement,
    pub payoff: Payoff,
    pub strike: f64,
    pub bid: f64,
    pub ask: f64,
    pub spot: f64,
}

pub(super) struct Rows {
    pub name: Arc<str>,
    pub rows: Vec<Row>,
    pub layout: Layout,
    pub underlying: Option<String>,
    pub warnings: Vec<String>,
}

pub(super) fn read(table: &Table, reader: &ChainReader) -> Result<Rows, Error> {
    let columns = Columns::find(table)?;
    let symbols: Vec<Option<Symbol>> =
        (0..table.len()).map(|row| Symbol::parse(table.cell(row, columns.symbol?))).collect();
    let numbers = |column: Option<usize>| {
        column.map_or_else(|| Ok(vec![f64::NAN; table.len()]), |column| table.values(column, None))
    };
    let (strikes, spots) = (numbers(columns.strike)?, numbers(columns.spot)?);
    let settlements = settlements(table, &columns, &symbols, reader)?;
    let stamps = stamps(table, &columns, reader)?;
    let (kept, underlying) = of_one_underlying(table, &columns, &symbols, reader)?;

    let market = |prices: Prices| {
        Ok::<_, Error>((table.values(prices.bid, None)?, table.values(prices.ask, None)?))
    };
    let (sides, right) = match columns.sides {
        Sides::Long { right, prices } => (vec![(None, market(prices)?)], right),
        Sides::Wide { call, put } => {
            (vec![(Some(Payoff::Call), market(call)?), (Some(Payoff::Put), market(put)?)], None)
        }
    };
    let mut rows = Vec::with_capacity(kept.len() * sides.len());
    for row in kept {
        let symbol = symbols[row];
        for (side, (bids, asks)) in &sides {
            let written = || {
                right.map_or(symbol.map(|symbol| symbol.payoff), |column| {
                    contract::payoff(table.cell(row, column))
                })
            };
            let payoff = side.or_else(written).ok_or_else(|| {
                let column = right.or(columns.symbol).unwrap_or_default();
                let problem = table.cell_problem(row, column, "names neither a call nor a put");
                Error::InvalidValue(problem.help("write call, put, C or P"))
            })?;
            let strike = match (columns.strike, symbol) {
                (None, Some(symbol)) => symbol.strike,
                _ => strikes[row] / columns.strike_unit,
            };
            // An ask beside an empty bid is how many vendors write that nobody bids.
            let bid = if bids[row].is_nan() && !asks[row].is_nan() { 0.0 } else { bids[row] };
            let (line, stamp, settlement) = (table.line(row), stamps[row], settlements[row]);
            rows.push(Row {
                line,
                stamp,
                settlement,
                payoff,
                strike,
                bid,
                ask: asks[row],
                spot: spots[row],
            });
        }
    }
    let (mut layout, warnings) = describe(table, &columns);
    underlying.iter().for_each(|name| layout.set("symbol", name.replace(char::is_control, " ")));
    Ok(Rows { name: table.source().name().into(), rows, layout, underlying, warnings })
}

fn walls(table: &Table, column: usize) -> Result<Vec<Option<i64>>, Error> {
    let moments = table.moments(column, &table.date_format(column)?)?;
    Ok(moments.into_iter().map(|moment| Some(moment?.wall)).collect())
}

fn settlements(
    table: &Table,
    columns: &Columns,
    symbols: &[Option<Symbol>],
    reader: &ChainReader,
) -> Result<Vec<Settlement>, Error> {
    let dates = match (columns.expiry, reader.expiry) {
        (Expiry::Time(column, per_year), _) => {
            return Ok(table
                .values(column, None)?
                .into_iter()
                .map(|time| Settlement::After(time / per_year))
                .collect());
        }
        (Expiry::Date(column), _) => walls(table, column)?,
        _ if columns.symbol.is_some() => {
            symbols.iter().map(|symbol| midnight((*symbol)?.expiry)).collect()
        }
        (_, Some(date)) => vec![midnight(date); table.len()],
        (_, None) => {
            return Err(missing(
                table,
                "the expiry",
                "expiration, or add --expiry-date YYYY-MM-DD",
            ));
        }
    };
    // A ticker column tells the two series apart only if it holds both.
    let has_second_series = |column: &usize| {
        table
            .texts(*column)
            .any(|cell| contract::underlying(cell) != cell.trim_start_matches(['^', '$']))
    };
    let roots = columns
        .root
        .or(columns.underlying.filter(has_second_series).filter(|_| columns.symbol.is_none()));
    let at_open = |row: usize| match (columns.settles_at_open, roots) {
        (Some(column), _) => matches!(
            table.get(row, column),
            Cell::Text("1") | Cell::Integer(1) | Cell::Float(1.0) | Cell::Flag(true)
        ),
        (_, Some(column)) => contract::settles_at_open(table.cell(row, column)),
        _ => symbols[row].is_some_and(|symbol| contract::settles_at_open(symbol.root)),
    };
    let settlement = |(row, date): (usize, Option<i64>)| match date {
        Some(wall) if wall % DAY != 0 => Settlement::At(wall),
        Some(wall) => Settlement::At(wall + if at_open(row) { OPEN } else { CLOSE }),
        None => Settlement::After(f64::NAN),
    };
    Ok(dates.into_iter().enumerate().map(settlement).collect())
}

fn stamps(
    table: &Table,
    columns: &Columns,
    reader: &ChainReader,
) -> Result<Vec<Option<i64>>, Error> {
    if let Some(column) = columns.date {
        let stamps = walls(table, column)?;
        return stamps
            .iter()
            .position(Option::is_none)
            .map_or(Ok(stamps), |row| Err(table.undated(row)));
    }
    let stamp =
        reader.date.and_then(midnight).or_else(|| date_in_name(file_name(table.source().name())));
    if stamp.is_none() && !matches!(columns.expiry, Expiry::Time(..)) {
        return Err(missing(
            table,
            "the date of the quotes",
            "quote_date, or add --date YYYY-MM-DD",
        ));
    }
    Ok(vec![stamp; table.len()])
}

/// The rows of the chosen underlying, or of the only one, and its name.
fn of_one_underlying(
    table: &Table,
    columns: &Columns,
    symbols: &[Option<Symbol>],
    reader: &ChainReader,
) -> Result<(Vec<usize>, Option<String>), Error> {
    let name = |row: usize| {
        let written = columns.underlying.or(columns.root).map(|column| table.cell(row, column));
        written
            .or(symbols[row].map(|symbol| symbol.root))
            .map(contract::underlying)
            .filter(|name| !name.is_empty())
    };
    let wanted = reader.reader.symbol.as_deref().map(contract::underlying);
    let is_kept = |row: &usize| {
        wanted.zip(name(*row)).is_none_or(|(wanted, name)| wanted.eq_ignore_ascii_case(name))
    };
    let kept: Vec<usize> = (0..table.len()).filter(is_kept).collect();
    let names_in = |rows: &mut dyn Iterator<Item = usize>| {
        rows.filter_map(name).map(str::to_uppercase).collect::<BTreeSet<_>>()
    };
    let mut names = names_in(&mut kept.iter().copied());
    if kept.is_empty() || names.len() > 1 {
        let all = names_in(&mut (0..table.len()));
        let problem = table.problem(format!(
            "the file holds options on {}",
            listed(all.iter().map(String::as_str))
        ));
        let problem = problem.help("choose one of them with --symbol");
        return Err(if kept.is_empty() {
            Error::Missing(problem)
        } else {
            Error::Ambiguous(problem)
        });
    }
    Ok((kept, names.pop_first()))
}

fn describe(table: &Table, columns: &Columns) -> (Layout, Vec<String>) {
    let (mut layout, mut warnings) = (table.layout().clone(), Vec::new());
    let (shape, prices) = match columns.sides {
        Sides::Long { prices, .. } => ("long", prices),
        Sides::Wide { call, .. } => ("wide", call),
    };
    let expiry = match columns.expiry {
        Expiry::Date(column) | Expiry::Time(column, _) => Some(column),
        Expiry::Absent => columns.symbol,
    };
    layout.set("shape", shape);
    if table
        .find(&["source"])
        .is_some_and(|column| table.cell(0, column).eq_ignore_ascii_case("simulated"))
    {
        layout.set("origin", "simulated");
    }
    let roles = [
        ("date", columns.date),
        ("expiry", expiry),
        ("strike", columns.strike.or(columns.symbol)),
        ("bid", Some(prices.bid)),
        ("ask", Some(prices.ask)),
        ("spot", columns.spot),
    ];
    for (role, column) in roles {
        column.into_iter().for_each(|column| layout.set(role, table.label(column)));
    }
    if prices.bid == prices.ask {
        let column = table.label(prices.bid);
        warnings.push(format!("there is no bid and ask, so {column} stands for both; a stale price cannot be told from a fresh one"));
    }
    if columns.strike_unit != 1.0 {
        warnings
            .push("the strikes are read in thousandths, as OptionMetrics writes them".to_owned());
    }
    if let [first, ..] = table.ignored_lines() {
        let (file, count) = (table.source().name(), table.ignored_lines().len());
        warnings.push(format!(
            "{file}: {count} line(s) hold no quote and are left out, the first at line {first}"
        ));
    }
    (layout, warnings)
}
