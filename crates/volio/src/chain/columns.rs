//! Which columns of a chain file hold what.

use super::contract::{is_coin, payoff};
use super::symbol::{Symbol, strike_and_right};
use crate::cells::cell::Cell;
use crate::cells::headings::simplified;
use crate::error::{Error, listed};
use crate::sample::evenly_spaced;
use crate::table::Table;

// Headings in lower case, without spaces or punctuation, the most telling first.
pub(super) const STRIKE: &str =
    "strike strikeprice strikepr strikes exerciseprice basispreis 行权价 k";
pub(super) const RIGHT: &str = "optiontype cpflag putcall callput right contracttype optiontyp opttype type cp pc kind side flag";
pub(super) const EXPIRY: &str = "expiration expirationdate expirydate expirydatetime expirationtimestamp expiredate expirydt exdate expdate expiry expires exp \
    maturitydate maturity verfall";
pub(super) const YEARS: &str =
    "tau years yearstoexpiry expiryyears timetoexpiry timetomaturity ttm tte t";
pub(super) const DAYS: &str = "dte days daystoexpiry daystoexpiration daystomaturity";
const MINUTES: &str = "minutes minutestoexpiry minutestoexpiration";
const DATE: &str = "quotedatetime quotereadtime quotedate tradedate datadate asofdate valuationdate date datetime \
    timestamp datum quotetime asof snapshottime snapshotdate creationtimestamp 日期 交易日期";
const SPOT: &str = "underlyinglast underlyingprice activeunderlyingprice underlyingclose underlyingvalue spot \
    spotprice stockprice indexprice undprice underlyingbid underlyingbid1545 underlying s";
const FORWARD: &str = "futuresprice forwardprice forward underlyingprice underlying";
const COIN: &str = "basecurrency currency coin";
const SETTLEMENT: &str = "settlementtype settlementtime settlementstyle settlement ampm";
const AM_SETTLEMENT: &str = "amsettlement amsettled amsettle amsetflag";
const UNDERLYING: &str = "underlyingsymbol underlying underlyingticker actsymbol ticker symbol secid instrumentname contractsymbol";
const ROOT: &str = "root optionroot";
const BID: &str = "bid bestbid bidprice bidpx bid1545 bideod geld";
const ASK: &str = "ask bestask bestoffer offer askprice askpx ask1545 askeod brief";
const PRICE: &str = "mid midprice mark markprice price optionprice premium settle settlement settlepr close \
    last lastprice lastsale ltp";

/// Where the prices of one side, or of the long layout's only side, are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub bid: usize,
    /// The same column as the bid, where the file has one price.
    pub ask: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Sides {
    /// A row for each contract. Without a column for the right, the contract's symbol tells it.
    Long { right: Option<usize>, prices: Prices },
    /// A row for each strike.
    Wide { call: Prices, put: Prices },
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Expiry {
    Date(usize),
    /// A column of times to expiry, and how many of its units make a year.
    Time(usize, f64),
    Absent,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Columns {
    pub sides: Sides,
    pub strike: Option<usize>,
    /// Whether the strikes carry the right, as in `60.00C`.
    pub strike_has_right: bool,
    /// OptionMetrics gives strikes in thousandths.
    pub is_optionmetrics: bool,
    pub expiry: Expiry,
    /// A column of days or minutes to expiry, and how many of them make a year.
    pub time_left: Option<(usize, f64)>,
    pub date: Option<usize>,
    pub spot: Option<usize>,
    /// The price by which a premium in the coin is multiplied.
    pub forward: Option<usize>,
    pub underlying: Option<usize>,
    pub root: Option<usize>,
    /// Symbols such as `SPXW190603C02750000`.
    pub symbol: Option<usize>,
    /// Names of contracts in no known form, which start with the underlying's.
    pub contract_name: Option<usize>,
    pub settles_at_open: Option<usize>,
}

/// A table's headings, simplified.
struct Headings(Vec<String>);

impl Headings {
    fn of(table: &Table) -> Self {
        Self(table.simple_names.clone())
    }

    fn all<'a>(&'a self, names: &'a str) -> impl Iterator<Item = usize> + 'a {
        names
            .split_whitespace()
            .filter_map(|name| self.0.iter().position(|heading| heading == name))
    }

    fn find(&self, names: &str) -> Option<usize> {
        self.all(names).next()
    }

    /// Headings such as `call_bid`, `C_BID` or `Bid (call)`. A bare `call` is a price.
    fn of_side(&self, side: &str, names: &str) -> Option<usize> {
        let tags = [side, &format!("{side}s"), &side[..1]].map(str::to_owned);
        let spellings = names
            .split_whitespace()
            .flat_map(|name| tags.iter().map(move |tag| format!("{tag}{name} {name}{tag} ")));
        let bare = if names == PRICE { format!("{side} {side}s") } else { String::new() };
        self.find(&(spellings.collect::<String>() + &bare))
    }

    /// The two columns of a heading that a file repeats, first for calls and then for puts.
    fn repeated(&self, table: &Table, names: &str) -> Option<[usize; 2]> {
        let describes_more = |heading: &str| {
            ["size", "qty", "sz", "iv", "vol", "exch", "time", "date"]
                .iter()
                .any(|word| heading.contains(word))
        };
        names.split_whitespace().find_map(|name| {
            // The table, or pandas before it, has added a word or a number to tell the two apart.
            let is_match = |column: &usize| {
                let start =
                    table.names()[*column].split([' ', '.', '_']).next().unwrap_or_default();
                (self.0[*column] == name || simplified(start) == name)
                    && !describes_more(&self.0[*column])
            };
            (0..self.0.len()).filter(is_match).collect::<Vec<_>>().try_into().ok()
        })
    }
}

/// A bid and an ask, or else one price.
fn prices(find: impl Fn(&str) -> Option<usize>) -> Option<Prices> {
    let (bid, ask) =
        find(BID).zip(find(ASK)).or_else(|| find(PRICE).map(|price| (price, price)))?;
    Some(Prices { bid, ask })
}

impl Columns {
    pub fn find(table: &Table) -> Result<Self, Error> {
        let headings = Headings::of(table);
        let mostly = |column: &usize, test: fn(Cell<'_>) -> bool| table.share(*column, &test) > 0.5;
        let numeric = |column: &usize| mostly(column, |cell| cell.is_number());
        let holds_symbols =
            |column: &usize| mostly(column, |cell| Symbol::parse(cell.text()).is_some());
        let symbol = (0..headings.0.len()).find(holds_symbols);
        let strike = headings
            .find(STRIKE)
            .or_else(|| headings.0.iter().position(|name| name.starts_with("strike")));
        if strike.is_none() && symbol.is_none() {
            return Err(missing(table, "the strike", "strike"));
        }

        let strike_has_right = strike
            .is_some_and(|column| mostly(&column, |cell| strike_and_right(cell.text()).is_some()));
        let right =
            headings.all(RIGHT).find(|column| mostly(column, |cell| payoff(cell.text()).is_some()));
        let named = ["call", "put"].map(|side| {
            prices(|names| headings.of_side(side, names).filter(|column| Some(*column) != symbol))
        });
        let mirrored =
            [0, 1].map(|side| prices(|names| Some(headings.repeated(table, names)?[side])));
        let long = prices(|names| headings.find(names));
        let sides = match (right, long, named, mirrored) {
            (Some(_), Some(prices), ..) => Sides::Long { right, prices },
            (None, _, [Some(call), Some(put)], _) | (None, _, _, [Some(call), Some(put)]) => {
                let puts_first = named[0].is_none() && headings.0[call.bid].contains("put");
                if puts_first {
                    Sides::Wide { call: put, put: call }
                } else {
                    Sides::Wide { call, put }
                }
            }
            (None, Some(prices), ..) if symbol.is_some() || strike_has_right => {
                Sides::Long { right, prices }
            }
            // A column with the right heading and the wrong words is refused at its first cell.
            (None, Some(prices), ..) => match headings.find(RIGHT) {
                right @ Some(_) => Sides::Long { right, prices },
                None => return Err(missing(table, "whether a row is a call or a put", "type")),
            },
            _ => {
                return Err(missing(
                    table,
                    "the prices",
                    "bid and ask, or price; or call_bid, call_ask, put_bid and put_ask",
                ));
            }
        };

        let is_optionmetrics =
            ["cpflag", "bestoffer", "strikeprice"].iter().all(|name| headings.find(name).is_some());
        let is_text = |column: &usize| !numeric(column) && !holds_symbols(column);
        let names_contracts =
            |column: &usize| strike.is_some_and(|strike| spells_strikes(table, *column, strike));
        let is_name = |column: &usize| match headings.0[*column].as_str() {
            "secid" => true,
            "symbol" if is_optionmetrics => false,
            "instrumentname" | "contractsymbol" => false,
            _ => is_text(column) && !names_contracts(column),
        };
        let coin = || {
            headings
                .all(COIN)
                .find(|column| mostly(column, |cell| is_coin(cell.text())))
                .filter(|_| symbol.is_none())
        };
        let says_half_of_day = |column: &usize| {
            mostly(column, |cell| matches!(&*cell.text().to_lowercase(), "am" | "pm" | "a" | "p"))
        };
        let time_left = [(MINUTES, 525_600.0), (DAYS, 365.0)]
            .into_iter()
            .find_map(|(names, per_year)| Some((headings.find(names)?, per_year)));
        Ok(Self {
            sides,
            strike,
            strike_has_right,
            is_optionmetrics,
            expiry: expiry(table, &headings, time_left)?,
            time_left,
            date: headings.find(DATE),
            spot: headings.all(SPOT).find(numeric),
            forward: headings.all(FORWARD).find(numeric),
            underlying: headings.all(UNDERLYING).find(is_name).or_else(coin),
            root: headings.all(ROOT).find(is_name),
            symbol,
            contract_name: headings
                .all(UNDERLYING)
                .chain(headings.all(ROOT))
                .filter(is_text)
                .find(names_contracts),
            settles_at_open: headings
                .find(AM_SETTLEMENT)
                .or_else(|| headings.all(SETTLEMENT).find(says_half_of_day)),
        })
    }
}

/// Whether a table holds the quotes of several options, under whatever headings.
pub(crate) fn holds_quotes(table: &Table) -> bool {
    let several = |columns: Columns| columns.symbol.is_none_or(|column| table.changes(column) > 0);
    Columns::find(table).is_ok_and(several)
}

/// The column that dates the quotes.
pub(super) fn date_column(table: &Table) -> Option<usize> {
    Headings::of(table).find(DATE)
}

/// What a cell in the column of settlements says.
pub(super) fn settles_at_open(cell: Cell<'_>) -> Option<bool> {
    match (cell.any_number(), &*cell.spelled().to_lowercase()) {
        (Some(1.0), _) | (_, "true" | "t" | "yes" | "y" | "am" | "a") => Some(true),
        (Some(0.0), _) | (_, "false" | "f" | "no" | "n" | "pm" | "p") => Some(false),
        _ => None,
    }
}

/// Whether the names in a column hold their rows' strikes, and so are those of contracts.
fn spells_strikes(table: &Table, column: usize, strike: usize) -> bool {
    let rows: Vec<usize> = evenly_spaced(table.len(), 50).collect();
    let spells = |row: &&usize| {
        let whole = table.get(**row, strike).any_number().map(|strike| strike.trunc().to_string());
        whole.is_some_and(|digits| table.get(**row, column).text().contains(&digits))
    };
    10 * rows.iter().filter(spells).count() > 9 * rows.len()
}

fn expiry(
    table: &Table,
    headings: &Headings,
    time_left: Option<(usize, f64)>,
) -> Result<Expiry, Error> {
    let is_small_number =
        |cell: Cell<'_>| cell.any_number().is_some_and(|value| value.abs() < 20_000.0);
    let named = headings.find(EXPIRY);
    if let Some(column) = named.filter(|column| table.share(*column, &is_small_number) <= 0.5) {
        return Ok(Expiry::Date(column));
    } else if let Some((column, per_year)) = time_left {
        return Ok(Expiry::Time(column, per_year));
    }
    let Some(column) = headings.find(YEARS).or(named) else { return Ok(Expiry::Absent) };
    let says_years = headings.0[column].contains("years");
    if !says_years && table.numbers(column)?.iter().flatten().any(|value| *value > 6.0) {
        let problem = table.problem(format!("{} could hold days or years", table.label(column)));
        return Err(Error::Ambiguous(problem.help("name it \"days\" or \"years\"")));
    }
    Ok(Expiry::Time(column, 1.0))
}

pub(super) fn missing(table: &Table, what: &str, heading: &str) -> Error {
    let found = listed(table.names().iter().map(String::as_str).filter(|name| !name.is_empty()));
    let found = if found.is_empty() {
        "the file has no header".to_owned()
    } else {
        format!("the columns are {found}")
    };
    let problem = table.problem(format!("no column gives {what}, which an option chain needs"));
    Error::Missing(problem.help(format!("use the heading {heading} ({found})")))
}
