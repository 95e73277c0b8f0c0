//! Which columns of a table hold the prices.

use super::symbols::{choose_symbol, names_symbol, qualifier};
use crate::cells::cell::Cell;
use crate::cells::headings::Role;
use crate::cells::tickers::is_close;
use crate::error::{Error, listed, quoted};
use crate::sample::evenly_spaced;
use crate::settings::{Kind, Reader};
use crate::table::Table;
use crate::table::stamps::StampColumns;

/// The roles that can give the price, best first.
const CLOSES: [Role; 5] =
    [Role::Close, Role::Settlement, Role::Last, Role::Price, Role::AdjustedClose];

/// Vendors' cumulative adjustment factors. CRSP's and Compustat's divide a price, and Tushare's multiplies it.
const FACTORS: [(&str, i32); 5] =
    [("cfacpr", -1), ("dlycumfacpr", -1), ("ajexdi", -1), ("ajex", -1), ("adjfactor", 1)];

#[derive(Clone, Debug)]
pub(crate) struct Schema {
    pub(crate) stamps: Option<StampColumns>,
    pub(crate) prices: Prices,
    /// The column of symbols, and the one symbol that is read.
    pub(crate) symbol: Option<(usize, String)>,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Prices {
    pub(crate) close: usize,
    pub(crate) open: Option<usize>,
    pub(crate) high_low: Option<(usize, usize)>,
    pub(crate) adjusted: Option<usize>,
    /// Where there is no adjusted close: a cumulative factor, and the power of it that adjusts a price.
    pub(crate) factor: Option<(usize, i32)>,
    /// Where `close` is a bid: the ask, for their midpoint.
    pub(crate) ask: Option<usize>,
}

impl Schema {
    pub(crate) fn of(table: &Table, reader: &Reader) -> Result<Self, Error> {
        if table.is_option_chain() && reader.column.is_none() {
            let problem = table.problem("this is an option chain, not a history of prices");
            return Err(Error::Missing(
                problem.help("volkit implied and volkit calibrate read chains"),
            ));
        }
        let of_symbol = |name: &str| {
            let symbol = reader.symbol.as_ref()?;
            table.find(&[&format!("{name} {symbol}"), &format!("{symbol} {name}")])
        };
        let column = |name| of_symbol(name).map_or_else(|| table.column(name), Ok);
        let mut chosen = reader.column.as_deref().map(column).transpose()?;
        let stamps = match table.stamp_columns() {
            Err(Error::Ambiguous(_)) if reader.kind == Some(Kind::Raw) => None,
            stamps => stamps?
                .filter(|stamps| Some(stamps.date) != chosen || !table.is_numeric(stamps.date)),
        };
        let symbol = choose_symbol(table, reader.symbol.as_deref())?;
        let is_stamp = |column: usize| stamps.as_ref().is_some_and(|stamps| stamps.include(column));
        let numeric = (0..table.names().len())
            .filter(|&column| {
                !is_stamp(column) && symbol.as_ref().is_none_or(|symbol| symbol.0 != column)
            })
            .filter(|&column| table.is_numeric(column));
        let mut selector =
            Selector { table, numeric: numeric.collect(), stamps: stamps.as_ref(), symbol: None };
        if let (Some(wanted), None) = (&reader.symbol, &symbol) {
            chosen = selector.keep_symbol(wanted, chosen)?;
        }
        let mut prices = match (chosen, reader.kind) {
            (Some(column), _) => selector.around(column),
            (None, Some(Kind::Returns)) => selector.measure(Role::Returns)?,
            (None, Some(Kind::Variance)) => selector.measure(Role::Variance)?,
            (None, _) => selector.prices()?,
        };
        if reader.skip_ranges && prices.open.is_some() {
            prices.high_low = None;
        }
        let kind = reader.kind.unwrap_or(match table.role(prices.close) {
            Some(Role::Returns) => Kind::Returns,
            Some(Role::Variance) => Kind::Variance,
            _ => Kind::Prices,
        });
        if reader.unit.is_some() && reader.kind.is_none() && kind == Kind::Prices {
            let problem = table.problem(format!(
                "--unit is for returns and variances, but {} is read as prices",
                table.label(prices.close)
            ));
            return Err(Error::InvalidSetting(
                problem.help("add --kind returns or --kind variance"),
            ));
        }
        let alone = Prices { close: chosen.unwrap_or(prices.close), ..Prices::default() };
        Ok(Self { prices: if kind == Kind::Prices { prices } else { alone }, stamps, symbol, kind })
    }
}

struct Selector<'a> {
    table: &'a Table,
    /// The columns of numbers that are neither stamps nor symbols.
    numeric: Vec<usize>,
    stamps: Option<&'a StampColumns>,
    /// The instrument whose columns are kept.
    symbol: Option<&'a str>,
}

impl<'a> Selector<'a> {
    fn with_role(&self, role: Role) -> Vec<usize> {
        self.numeric
            .iter()
            .copied()
            .filter(|&column| self.table.role(column) == Some(role))
            .collect()
    }

    fn qualifier(&self, column: usize) -> &str {
        qualifier(self.table, column)
    }

    /// Keeps the columns whose heading names the symbol. Gives the one to analyse, where the user has
    /// `chosen` it or the symbol is its whole heading.
    fn keep_symbol(
        &mut self,
        wanted: &'a str,
        chosen: Option<usize>,
    ) -> Result<Option<usize>, Error> {
        let (table, names_it) = (self.table, names_symbol(self.table, wanted));
        self.symbol = Some(wanted);
        self.numeric.retain(|&column| names_it(column));
        let columns = || {
            (0..table.names().len())
                .filter(|&column| self.stamps.is_none_or(|stamps| !stamps.include(column)))
        };
        let headed = |is_like: fn(&str, &str) -> bool| -> Vec<usize> {
            columns().filter(|&column| is_like(&table.names()[column], wanted)).collect()
        };
        let whole = Some(headed(str::eq)).filter(|exact| !exact.is_empty());
        let whole = whole.unwrap_or_else(|| headed(str::eq_ignore_ascii_case));
        let has_bar = self.numeric.iter().any(|&column| table.role(column).is_some_and(is_close));
        match (chosen, &whole[..]) {
            _ if !columns().any(&names_it) => {
                let cause = format!("no row or column has the symbol {}", quoted(wanted));
                let help = match &super::symbols(table)?[..] {
                    [] | [_] => "leave out --symbol if the file holds one instrument".to_owned(),
                    all => format!(
                        "choose one with --symbol: {}",
                        listed(all.iter().map(String::as_str))
                    ),
                };
                Err(Error::Missing(table.problem(cause).help(help)))
            }
            (Some(column), _) if !names_it(column) => {
                let cause =
                    format!("{} is not a column of {}", table.label(column), quoted(wanted));
                let help = "where each column is an instrument, --symbol chooses it, and --kind says what it holds";
                Err(Error::InvalidSetting(table.problem(cause).help(help)))
            }
            (None, &[column]) if !has_bar => Ok(Some(column)),
            _ => Ok(chosen),
        }
    }

    /// The column with `role` that belongs to the same instrument as `close`.
    fn companion(&self, close: usize, role: Role) -> Option<usize> {
        let columns = self.with_role(role);
        let alone = self.table.role(close).is_none_or(|role| self.with_role(role).len() == 1);
        let only = columns.first().copied().filter(|_| columns.len() == 1 && alone);
        columns.into_iter().find(|&column| self.qualifier(column) == self.qualifier(close)).or(only)
    }

    fn with_companions(&self, close: usize) -> Prices {
        let high_low = self.companion(close, Role::High).zip(self.companion(close, Role::Low));
        Prices { close, open: self.companion(close, Role::Open), high_low, ..Prices::default() }
    }

    /// The column that the user chose, with the rest of its bar if it is a close.
    fn around(&self, column: usize) -> Prices {
        let alone = Prices { close: column, ..Prices::default() };
        match self.table.role(column) {
            Some(Role::AdjustedClose) => match self.companion(column, Role::Close) {
                Some(close) => Prices { adjusted: Some(column), ..self.with_companions(close) },
                None => alone,
            },
            Some(role) if CLOSES.contains(&role) => self.with_companions(column),
            _ => self.by_shape().filter(|prices| prices.close == column).unwrap_or(alone),
        }
    }

    fn factor(&self) -> Option<(usize, i32)> {
        FACTORS.into_iter().find_map(|(name, power)| {
            let named = |column: &&usize| self.table.simple_names[**column] == name;
            Some((*self.numeric.iter().find(named)?, power))
        })
    }

    /// The column of returns or of variances.
    fn measure(&self, role: Role) -> Result<Prices, Error> {
        let named = self.with_role(role);
        self.only(if named.is_empty() { self.unexplained() } else { named })
    }

    fn prices(&self) -> Result<Prices, Error> {
        for role in CLOSES {
            let mut columns = self.with_role(role);
            let preferred = ["", "mid", "bid"]
                .into_iter()
                .find(|word| columns.iter().any(|&column| self.qualifier(column) == *word));
            columns.retain(|&column| preferred.is_none_or(|word| self.qualifier(column) == word));
            if columns.is_empty() {
                continue;
            }
            // A "value" or a "rate" beside a column with an unknown name may well be a turnover or a yield.
            if columns
                .iter()
                .all(|&column| matches!(&*self.table.simple_names[column], "value" | "rate"))
            {
                columns = self.unexplained();
            }
            let close = self.only(columns)?.close;
            if role == Role::AdjustedClose {
                return Ok(Prices { close, ..Prices::default() });
            }
            let prices = self.with_companions(close);
            let shaped =
                self.by_shape().filter(|shaped| prices.high_low.is_none() && shaped.close == close);
            let adjusted = self.companion(close, Role::AdjustedClose);
            return Ok(Prices {
                adjusted,
                factor: self.factor().filter(|_| adjusted.is_none()),
                ..shaped.unwrap_or(prices)
            });
        }
        let is_own_close = |&column: &usize| {
            let is_other = |symbol| !names_symbol(self.table, symbol)(column);
            self.table.role(column) == Some(Role::Close) && !self.symbol.is_some_and(is_other)
        };
        if let Some(close) = (0..self.table.names().len())
            .find(is_own_close)
            .filter(|_| self.numeric.len() < self.table.names().len())
        {
            // Reading it names the cell that is no number, or finds it empty.
            return Ok(Prices { close, ..Prices::default() });
        }
        if let ([bid], [ask]) = (&self.with_role(Role::Bid)[..], &self.with_role(Role::Ask)[..]) {
            return Ok(Prices { close: *bid, ask: Some(*ask), ..Prices::default() });
        }
        if let Some(prices) = self.by_shape() {
            return Ok(prices);
        }
        let mut columns = self.unexplained();
        // Without headings, whole numbers after a price are sizes and codes. A price has decimals, or
        // else it creeps where a size leaps.
        let creeps = |column: usize| {
            let value = |row: usize| self.table.get(row, column).any_number().unwrap_or(f64::NAN);
            let rows: Vec<usize> = evenly_spaced(self.table.len() - 1, 300).collect();
            let near = |row: &&usize| (value(**row + 1) / value(**row) - 1.0).abs() < 0.1;
            rows.len() >= 20 && 20 * rows.iter().filter(near).count() >= 19 * rows.len()
        };
        let whole = |column: usize| {
            self.table.share(column, &|cell| match cell {
                Cell::Float(value) => value.fract() == 0.0,
                _ => !cell.text().trim_end_matches('0').trim_end_matches('.').contains(['.', ',']),
            }) == 1.0
        };
        if !self.table.has_header()
            && self.stamps.is_some()
            && columns.len() > 1
            && (!whole(columns[0])
                || columns.iter().all(|&column| creeps(column) == (column == columns[0])))
            && columns[1..].iter().all(|&column| whole(column))
        {
            columns.truncate(1);
        }
        self.only(columns)
    }

    /// The columns that could be the one to analyse: no volumes, parts of a bar, row numbers, constants or flags.
    fn unexplained(&self) -> Vec<usize> {
        let is_constant =
            |column: usize| self.table.cells(column).all(|cell| cell == self.table.get(0, column));
        let is_flag = |column: usize| {
            self.table.filled(column).all(|cell| matches!(cell.any_number(), Some(0.0 | 1.0)))
        };
        let explained = |column: usize| {
            matches!(
                self.table.role(column),
                Some(Role::Other | Role::Open | Role::High | Role::Low | Role::Date | Role::Time)
            ) || self.table.counts_rows(column)
                || (self.table.len() > 2 && (is_constant(column) || is_flag(column)))
        };
        let columns: Vec<usize> =
            self.numeric.iter().copied().filter(|&column| !explained(column)).collect();
        let lone = self.numeric.len() == 1
            && self.table.names().len() <= 2
            && !self.table.simple_names[self.numeric[0]].starts_with("volume");
        if lone { self.numeric.clone() } else { columns }
    }

    fn only(&self, columns: Vec<usize>) -> Result<Prices, Error> {
        let table = self.table;
        let name = |&column: &usize| {
            Some(table.names()[column].clone())
                .filter(|name| !name.is_empty())
                .unwrap_or((column + 1).to_string())
        };
        let names = |columns: &[usize]| {
            listed(columns.iter().map(name).collect::<Vec<_>>().iter().map(String::as_str))
        };
        match columns[..] {
            [close] => Ok(Prices { close, ..Prices::default() }),
            [] if self.numeric.is_empty() => {
                Err(Error::Missing(table.problem("no column holds prices")))
            }
            [] => Err(Error::Missing(
                table
                    .problem("no column holds closing prices")
                    .help(format!("choose one with --column: {}", names(&self.numeric))),
            )),
            _ => {
                let undated = if self.stamps.is_none() {
                    "; if a column counts time, add --date-format, such as ms-of-day"
                } else {
                    ""
                };
                let each = if table.has_header() { " or take each with --all-symbols" } else { "" };
                let help = format!(
                    "choose one with --column{each}, and add --kind returns or --kind variance if it is no price{undated}"
                );
                Err(Error::Ambiguous(
                    table
                        .problem(format!(
                            "any of the columns {} could be the one to analyse",
                            names(&columns)
                        ))
                        .help(help),
                ))
            }
        }
    }

    /// Finds a bar by what its numbers do: of four neighbouring columns, one is always highest and one
    /// lowest, and the open is the one that lies nearer the previous row's close.
    fn by_shape(&self) -> Option<Prices> {
        let table = self.table;
        self.numeric.windows(4).take(8).find_map(|columns| {
            let marks: Vec<_> =
                columns.iter().map(|&column| table.decimal_mark(column).0).collect();
            let bar = |row: usize| {
                let value = |at: usize| {
                    table.get(row, columns[at]).number(marks[at]).filter(|value| *value > 0.0)
                };
                Some([value(0)?, value(1)?, value(2)?, value(3)?])
            };
            let pairs: Vec<[[f64; 4]; 2]> = evenly_spaced(table.len() - 1, 2000)
                .filter_map(|row| Some([bar(row)?, bar(row + 1)?]))
                .collect();
            let always = |test: &dyn Fn(&[f64; 4]) -> bool| {
                !pairs.is_empty()
                    && 20 * pairs.iter().filter(|pair| test(&pair[1])).count() >= 19 * pairs.len()
            };
            let high = [1, 2, 3, 0]
                .into_iter()
                .find(|&at| always(&|bar| bar.iter().all(|&price| price <= bar[at])))?;
            let low = [2, 3, 1, 0].into_iter().find(|&at| {
                at != high
                    && always(&|bar| {
                        bar.iter().all(|&price| price >= bar[at] && bar[high] < 3.0 * price)
                    })
            })?;
            let mut ends = (0..4).filter(|&at| at != high && at != low);
            let (first, second) = (ends.next()?, ends.next()?);
            let (earlier, later) = if self.newest_first() { (1, 0) } else { (0, 1) };
            let gaps = |open: usize, close: usize| {
                pairs
                    .iter()
                    .map(|pair| (pair[later][open] / pair[earlier][close]).ln().abs())
                    .sum::<f64>()
            };
            // Four instruments side by side keep their ranks for ever; the prices of a bar do not.
            let mingle = pairs
                .iter()
                .any(|pair| pair[0][high].min(pair[1][high]) <= pair[0][first].max(pair[1][first]));
            let (open, close) = if gaps(second, first) < 0.8 * gaps(first, second) {
                (second, first)
            } else {
                (first, second)
            };
            let fits = |at: usize, roles: &[Role]| {
                table.role(columns[at]).is_none_or(|role| roles.contains(&role))
            };
            (mingle
                && fits(open, &[Role::Open])
                && fits(close, &CLOSES)
                && fits(high, &[Role::High])
                && fits(low, &[Role::Low]))
            .then(|| Prices {
                close: columns[close],
                open: Some(columns[open]),
                high_low: Some((columns[high], columns[low])),
                ..Prices::default()
            })
        })
    }

    fn newest_first(&self) -> bool {
        let Some(stamps) = self.stamps else { return false };
        let stamp = |row: usize| {
            let date = stamps.format.parse(self.table.get(row, stamps.date));
            let time = stamps.time.map_or(Cell::EMPTY, |column| self.table.get(row, column));
            (date.map(|moment| moment.wall), time.time_of_day(), time.any_number())
        };
        stamp(0) > stamp(self.table.len() - 1)
    }
}
