//! The names that exchanges and vendors give to contracts.

use jiff::civil::Date;
use volprice::Payoff;

use super::contract::{is_coin, payoff};
use crate::cells::cell::Cell;
use crate::cells::spelling::{DateParts, Order};

/// Where a contract trades, as far as its name tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Venue {
    UnitedStates,
    Coins,
    Unknown,
}

/// A contract's name: a root, then the expiry, and then the right and the strike in either order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol<'a> {
    pub root: &'a str,
    pub expiry: Date,
    pub payoff: Payoff,
    /// `None` where the digits may or may not count thousandths.
    pub strike: Option<f64>,
    pub venue: Venue,
}

impl<'a> Symbol<'a> {
    pub fn parse(cell: &'a str) -> Option<Self> {
        Self::compact(cell).or_else(|| Self::in_words(cell))
    }

    /// The Options Clearing Corporation's `SPXW190603C02750000`, whose eight digits count
    /// thousandths, and shorter forms such as `.SPY230421C402.5`.
    fn compact(cell: &'a str) -> Option<Self> {
        let head = cell.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let digits = &cell[head.len()..];
        let (root, terms) = head.split_at_checked(head.len().checked_sub(7)?)?;
        let (payoff, expiry) = (payoff(terms.get(6..)?)?, packed_date(terms.get(..6)?)?);
        let number: f64 = digits.parse().ok()?;
        let strike = match digits.len() {
            _ if digits.contains('.') => Some(number),
            8 => Some(number / 1000.0),
            ..=5 if !root.ends_with(' ') => Some(number),
            _ => None,
        };
        let root = root.trim_start_matches("O:").trim_matches([' ', '.', '-', '_']);
        Some(Self { root, expiry, payoff, strike, venue: Venue::UnitedStates })
    }

    /// Names such as `ETH-21APR23-1700-C`, `SPX US 04/21/23 P4000 Index` and `XYZ Apr 21 2023 150 Call`.
    fn in_words(cell: &'a str) -> Option<Self> {
        let separator = [' ', '|', '-'].into_iter().find(|mark| cell.contains(*mark))?;
        let words: Vec<&str> =
            cell.split(separator).filter(|word| !word.is_empty()).take(10).collect();
        let (&root, words) = words.split_first()?;
        let (at, (strike, payoff)) = (1..words.len()).rev().find_map(|at| {
            let apart = || {
                let (first, second) = (words[at], *words.get(at + 1)?);
                number(first).zip(payoff(second)).or_else(|| number(second).zip(payoff(first)))
            };
            Some((at, strike_and_right(words[at]).or_else(apart)?))
        })?;
        let before = &words[..at];
        let expiry = spelled_date(before[at - 1])
            .or_else(|| spelled_date(&before[at.checked_sub(3)?..].join(" ")))?;
        let venue = match separator {
            '-' if is_coin(root) => Venue::Coins,
            _ if before[0] == "US" => Venue::UnitedStates,
            _ => Venue::Unknown,
        };
        Some(Self { root, expiry, payoff, strike: Some(strike), venue })
    }
}

/// A strike that carries its right, as in `60.00C` or `P120`.
pub(super) fn strike_and_right(word: &str) -> Option<(f64, Payoff)> {
    let digits = word.trim_matches(char::is_alphabetic);
    let right = word.strip_prefix(digits).or_else(|| word.strip_suffix(digits))?;
    let payoff = payoff(right)?;
    Some((number(digits.trim())?, payoff))
}

fn number(word: &str) -> Option<f64> {
    Cell::Text(word).any_number()
}

/// `YYMMDD`.
fn packed_date(word: &str) -> Option<Date> {
    let digits: u32 = word.parse().ok().filter(|_| word.len() == 6)?;
    Date::new(2000 + (digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8)
        .ok()
}

/// Names put the month first, unless they spell it out.
fn spelled_date(word: &str) -> Option<Date> {
    let order = if word.contains(char::is_alphabetic) || word.contains('.') {
        Order::Day
    } else {
        Order::Month
    };
    packed_date(word)
        .or_else(|| Date::strptime("%Y%m%d", word).ok().filter(|_| word.len() == 8))
        .or_else(|| DateParts::of(word)?.date(order, 0))
}
