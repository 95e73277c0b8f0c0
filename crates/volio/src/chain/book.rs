//! A book of option positions: a row for each contract, with its quantity.

use std::collections::BTreeSet;

use jiff::civil::Date;
use volprice::{Barrier, Payoff};

use super::columns::{DAYS, EXPIRY, RIGHT, STRIKE, YEARS};
use super::contract;
use super::symbol::Symbol;
use crate::cells::date_format::DateFormat;
use crate::error::{Error, listed, quoted};
use crate::table::{Table, is_total};
use crate::time::date_of;

const QUANTITY: &str =
    "quantity qty position pos holding holdings contracts size amount lots units netposition";
const SIDE: &str = "side direction buysell longshort";
const EXERCISE: &str = "exercise exercisestyle style";
const SYMBOL: &str = "symbol contractsymbol optionsymbol contract instrumentname instrument ticker";

/// When a contract expires.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(untagged, expecting = "an expiry in years, or a date such as 2024-06-21")]
pub enum Expiry {
    /// After this many years.
    Years(f64),
    /// On this date.
    Date(Date),
}

/// What one line of a book says of its contract.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    /// What it pays.
    pub payoff: Payoff,
    /// Its strike.
    pub strike: f64,
    /// When it expires.
    pub expiry: Expiry,
    /// Whether its symbol says that it settles at the open.
    pub at_open: bool,
    /// Its barrier.
    pub barrier: Option<Barrier>,
    /// Whether it is American, if the line says.
    pub american: Option<bool>,
    /// How many are held, if the book says. A short position is negative.
    pub quantity: Option<f64>,
}

/// One line of a book.
#[derive(Clone, Debug, PartialEq)]
pub struct BookLine {
    /// Its number in the file.
    pub line: usize,
    /// Its terms, or why they cannot be read.
    pub terms: Result<Terms, String>,
}

struct Columns<'a> {
    table: &'a Table,
    right: Option<usize>,
    strike: Option<usize>,
    /// The column, and how many of its numbers make a year.
    expiry: Option<(usize, f64)>,
    dates: Option<DateFormat>,
    quantity: Option<usize>,
    side: Option<usize>,
    barrier: Option<usize>,
    exercise: Option<usize>,
    symbol: Option<usize>,
}

impl Table {
    /// Each line of a book, in the file's order. A line that cannot be read keeps its place. Only a last
    /// row of totals is left out.
    ///
    /// # Errors
    /// If a column is lacking, the dates or the numbers can be read in two ways, or the symbols name several
    /// underlyings.
    #[doc(hidden)]
    pub fn book(&self) -> Result<Vec<BookLine>, Error> {
        let table = self.with_every_row();
        let columns = Columns::of(&table)?;
        let names: BTreeSet<&str> = (0..table.len())
            .filter_map(|row| Some(contract::underlying(columns.symbol(row)?.root)))
            .collect();
        if names.len() > 1 {
            let problem = self.problem(format!("the book holds options on {}", listed(names)));
            return Err(Error::Ambiguous(problem.help("give each underlying a book of its own")));
        }
        let count = table.len() - usize::from(is_total(table.cell(table.len() - 1, 0)));
        let line = |row: usize| {
            let line = table.line(row);
            BookLine {
                line,
                terms: self
                    .ragged(line)
                    .map_or_else(|| columns.terms(row), |cause| Err(cause.to_owned())),
            }
        };
        Ok((0..count).map(line).collect())
    }
}

impl<'a> Columns<'a> {
    fn of(table: &'a Table) -> Result<Self, Error> {
        let find = |names: &str| table.find(&names.split_whitespace().collect::<Vec<_>>());
        let in_years = find(EXPIRY).or(find(YEARS)).map(|column| (column, 1.0));
        let names_contracts =
            |column: &usize| table.texts(*column).any(|cell| Symbol::parse(cell).is_some());
        let mut columns = Self {
            table,
            right: find(RIGHT),
            strike: find(STRIKE),
            expiry: in_years.or(find(DAYS).map(|column| (column, 365.0))),
            dates: None,
            quantity: find(QUANTITY),
            side: find(SIDE).filter(|column| Some(*column) != find(RIGHT)),
            barrier: find("barrier"),
            exercise: find(EXERCISE),
            symbol: SYMBOL.split_whitespace().filter_map(find).find(names_contracts),
        };
        if !table.has_header() && (3..=4).contains(&table.names().len()) {
            (columns.right, columns.strike, columns.expiry) = (Some(0), Some(1), Some((2, 1.0)));
            columns.quantity = (table.names().len() == 4).then_some(3);
        }
        let needed = [
            ("type", columns.right),
            ("strike", columns.strike),
            ("expiry", columns.expiry.map(|found| found.0)),
        ];
        if let Some((name, _)) =
            needed.iter().find(|(_, column)| column.or(columns.symbol).is_none())
        {
            let problem = table.problem(format!("the book has no column for the {name}"));
            return Err(Error::Missing(
                problem.help("head its columns type, strike, expiry and, if you like, quantity"),
            ));
        }
        let numbers = [columns.strike, columns.quantity, columns.expiry.map(|found| found.0)];
        if let Some(column) =
            numbers.into_iter().flatten().find(|column| !table.decimal_mark(*column).1)
        {
            let problem = table.problem(format!(
                "in {}, a point or a comma may mark decimals or thousands",
                table.label(column)
            ));
            return Err(Error::Ambiguous(
                problem.help("add --decimal-mark point or --decimal-mark comma"),
            ));
        }
        columns.dates =
            columns.expiry.map(|(column, _)| table.unordered_date_format(column)).transpose()?;
        Ok(columns)
    }

    fn symbol(&self, row: usize) -> Option<Symbol<'a>> {
        Symbol::parse(self.table.cell(row, self.symbol?))
    }

    /// A cell by `parse`, or `None` if it is empty or has no column.
    fn read<T>(
        &self,
        row: usize,
        column: Option<usize>,
        expected: &str,
        parse: impl Fn(usize, &str) -> Option<T>,
    ) -> Result<Option<T>, String> {
        let filled = column.filter(|column| !self.table.get(row, *column).is_missing());
        let value = |column: usize| {
            let text = self.table.cell(row, column);
            parse(column, text).ok_or_else(|| format!("{} is not {expected}", quoted(text)))
        };
        filled.map(value).transpose()
    }

    fn terms(&self, row: usize) -> Result<Terms, String> {
        let (table, symbol) = (self.table, self.symbol(row));
        let number =
            |column: usize, _: &str| table.get(row, column).number(table.decimal_mark(column).0);
        let lacks = |name: &str| format!("the {name} is missing");
        let one_of = |yes: &'static str, no: &'static str| {
            move |_: usize, text: &str| {
                [no, yes]
                    .iter()
                    .position(|words| words.split(' ').any(|word| word.eq_ignore_ascii_case(text)))
                    .map(|at| at == 1)
            }
        };
        let payoff =
            self.read(row, self.right, "call, put, binary-call or binary-put", |_, text| {
                contract::payoff(text).or(Payoff::named(text))
            })?;
        let strike = self.read(row, self.strike, "a strike", number)?;
        let expiry = self.read(
            row,
            self.expiry.map(|found| found.0),
            "a valid date, or a time to expiry",
            |column, text| {
                let cell = table.get(row, column);
                let packed = (text.len() == 8 && cell.integer().is_some())
                    .then(|| text.parse().ok())
                    .flatten();
                let spelled = || Some(date_of(self.dates.as_ref()?.parse(cell)?.wall));
                let years = || Some(Expiry::Years(number(column, text)? / self.expiry?.1));
                packed.or_else(spelled).map(Expiry::Date).or_else(years)
            },
        )?;
        let quantity = self.read(row, self.quantity, "a quantity", number)?;
        let quantity =
            quantity.or(self.quantity.is_none().then_some(1.0)).ok_or_else(|| lacks("quantity"))?;
        let is_long = self.read(
            row,
            self.side,
            "long, short, buy or sell",
            one_of("long buy b bought", "short sell s sold"),
        )?;
        if is_long == Some(true) && quantity < 0.0 {
            return Err("the position is long, but its quantity is negative".to_owned());
        }
        Ok(Terms {
            payoff: payoff.or(symbol.map(|symbol| symbol.payoff)).ok_or_else(|| lacks("type"))?,
            strike: strike
                .or(symbol.and_then(|symbol| symbol.strike))
                .ok_or_else(|| lacks("strike"))?,
            expiry: expiry
                .or(symbol.map(|symbol| Expiry::Date(symbol.expiry)))
                .ok_or_else(|| lacks("expiry"))?,
            at_open: symbol.is_some_and(|symbol| contract::settles_at_open(symbol.root)),
            barrier: self.read(row, self.barrier, "a barrier such as down-out:90", |_, text| {
                Barrier::named(text)
            })?,
            american: self.read(
                row,
                self.exercise,
                "american or european",
                one_of("american a", "european e"),
            )?,
            quantity: self
                .quantity
                .or(self.side)
                .map(|_| if is_long == Some(false) { -quantity.abs() } else { quantity }),
        })
    }
}
