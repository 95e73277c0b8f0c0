//! One table's quotes, before they are sorted into chains.

use std::sync::Arc;

use volprice::Payoff;

use super::columns::{Columns, Expiry, Prices, Sides};
use super::settings::ChainReader;
use super::symbol::{Symbol, Venue, strike_and_right};
use super::times::{Settlement, Times};
use super::title::Title;
use super::{coin, contract, underlying};
use crate::error::Error;
use crate::layout::Layout;
use crate::table::Table;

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
    pub venue: Venue,
    pub warnings: Vec<String>,
}

pub(super) fn read(table: &Table, reader: &ChainReader) -> Result<Rows, Error> {
    let columns = Columns::find(table)?;
    let symbols: Vec<Option<Symbol>> =
        (0..table.len()).map(|row| Symbol::parse(table.cell(row, columns.symbol?))).collect();
    let title = Title::of(table);
    let strikes = strikes(table, &columns, &symbols)?;
    let spots = match columns.spot {
        Some(column) => table.values(column, None)?,
        None => {
            // A title's price is of one moment, and is the underlying's only if it is near the strikes.
            let is_near = |spot: &f64| {
                strikes.iter().any(|(strike, _)| (0.8..1.25).contains(&(strike / spot)))
            };
            let spot = title.spot.filter(|_| columns.date.is_none()).filter(is_near);
            vec![spot.unwrap_or(f64::NAN); table.len()]
        }
    };
    let Times { stamps, settlements, expiry, mut venue, mut warnings } =
        Times::of(table, &columns, &symbols, &title, reader)?;
    let (kept, underlying) =
        underlying::rows_of_one(table, &columns, &symbols, reader.reader.symbol.as_deref())?;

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
    for &row in &kept {
        let (strike, named) = strikes[row];
        for (side, (bids, asks)) in &sides {
            let written =
                || right.map_or(named, |column| contract::payoff(table.cell(row, column)));
            let payoff = side.or_else(written).ok_or_else(|| {
                let column = right.or(columns.symbol).or(columns.strike).unwrap_or_default();
                let problem = table.cell_problem(row, column, "names neither a call nor a put");
                Error::InvalidValue(problem.help("write call, put, C or P"))
            })?;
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
    let names_coin = symbols.iter().flatten().any(|symbol| symbol.venue == Venue::Coins);
    if let Some(forwards) = coin::Forwards::of(&rows, names_coin) {
        let column = columns.forward.or(columns.spot);
        let prices = column.map(|column| table.values(column, Some(&kept))).transpose()?;
        for (index, row) in rows.iter_mut().enumerate() {
            let written = prices
                .as_ref()
                .map(|prices| prices[index / sides.len()])
                .filter(|price| *price > 0.0);
            let price = written.or_else(|| forwards.get(row)).or(reader.spot).ok_or_else(|| {
                let problem = table
                    .problem("the premiums are in the coin, and nothing gives the coin's price")
                    .at(row.line);
                Error::Missing(problem.help("use the heading underlying_price, or add --spot"))
            })?;
            (row.bid, row.ask) = (row.bid * price, row.ask * price);
        }
        venue = Venue::Coins;
        let factor = column.map_or("the coin's price".to_owned(), |column| table.label(column));
        warnings.push(format!("the premiums are in units of the underlying, as those on a coin are, and are multiplied by {factor}"));
    }
    let mut layout = describe(table, &Columns { expiry, ..columns }, &mut warnings);
    underlying.iter().for_each(|name| layout.set("symbol", name.replace(char::is_control, " ")));
    Ok(Rows { name: table.source().name().into(), rows, layout, underlying, venue, warnings })
}

/// Each row's strike, and the right if the strike or the symbol names it.
fn strikes(
    table: &Table,
    columns: &Columns,
    symbols: &[Option<Symbol>],
) -> Result<Vec<(f64, Option<Payoff>)>, Error> {
    let refused = |row: usize, column: usize, fault: &str, help: &str| {
        Error::InvalidValue(table.cell_problem(row, column, fault).help(help))
    };
    let named = |row: usize| symbols[row].map(|symbol| symbol.payoff);
    let rows = 0..table.len();
    match columns.strike {
        Some(column) if columns.strike_has_right => rows
            .map(|row| match strike_and_right(table.cell(row, column)) {
                Some((strike, payoff)) => Ok((strike, Some(payoff))),
                None => Err(refused(
                    row,
                    column,
                    "is not a strike with C or P",
                    "write it as the others are written",
                )),
            })
            .collect(),
        Some(column) => {
            let unit = if columns.is_optionmetrics { 1000.0 } else { 1.0 };
            Ok(table
                .values(column, None)?
                .into_iter()
                .zip(rows)
                .map(|(strike, row)| (strike / unit, named(row)))
                .collect())
        }
        None => rows
            .map(|row| match symbols[row].map(|symbol| symbol.strike) {
                Some(None) => Err(refused(
                    row,
                    columns.symbol.unwrap_or_default(),
                    "may or may not give the strike in thousandths",
                    "add a column with the heading strike",
                )),
                strike => Ok((strike.flatten().unwrap_or(f64::NAN), named(row))),
            })
            .collect(),
    }
}

fn describe(table: &Table, columns: &Columns, warnings: &mut Vec<String>) -> Layout {
    let mut layout = table.layout().clone();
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
    if columns.is_optionmetrics {
        warnings
            .push("the strikes are read in thousandths, as OptionMetrics writes them".to_owned());
    }
    if let [first, ..] = table.ignored_lines() {
        let (file, count) = (table.source().name(), table.ignored_lines().len());
        warnings.push(format!(
            "{file}: {count} line(s) hold no quote and are left out, the first at line {first}"
        ));
    }
    layout
}
