//! What exchanges' names say about a contract.

use jiff::civil::Date;
use volprice::Payoff;

/// Cboe's index roots that settle on the opening prices of their expiry day.
const SETTLED_AT_OPEN: [&str; 6] = ["SPX", "NDX", "RUT", "DJX", "VIX", "VIXW"];

/// Roots that are a second series of options on another root's index.
const SECOND_SERIES: [(&str, &str); 6] = [
    ("SPXW", "SPX"),
    ("SPXQ", "SPX"),
    ("SPXPM", "SPX"),
    ("NDXP", "NDX"),
    ("RUTW", "RUT"),
    ("VIXW", "VIX"),
];

pub(super) fn settles_at_open(root: &str) -> bool {
    SETTLED_AT_OPEN.iter().any(|known| known.eq_ignore_ascii_case(root))
}

/// The underlying that a root or a ticker names.
pub(super) fn underlying(root: &str) -> &str {
    let root = root.trim_start_matches(['^', '$']);
    SECOND_SERIES
        .iter()
        .find(|(second, _)| second.eq_ignore_ascii_case(root))
        .map_or(root, |(_, first)| first)
}

pub(super) fn payoff(cell: &str) -> Option<Payoff> {
    let is_any = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    if is_any(["call", "c", "calls", "ce"]) {
        Some(Payoff::Call)
    } else {
        is_any(["put", "p", "puts", "pe"]).then_some(Payoff::Put)
    }
}

/// A symbol of the Options Clearing Corporation: the root, `YYMMDD`, `C` or `P`, and the strike
/// in thousandths on eight digits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Symbol<'a> {
    pub root: &'a str,
    pub expiry: Date,
    pub payoff: Payoff,
    pub strike: f64,
}

impl<'a> Symbol<'a> {
    pub fn parse(cell: &'a str) -> Option<Self> {
        let (root, terms) = cell.split_at_checked(cell.len().checked_sub(15)?)?;
        let number = |digits: std::ops::Range<usize>| terms.get(digits)?.parse::<u32>().ok();
        Some(Self {
            root: root.trim_start_matches("O:").trim(),
            expiry: Date::new(
                2000 + number(0..2)? as i16,
                number(2..4)? as i8,
                number(4..6)? as i8,
            )
            .ok()?,
            payoff: payoff(terms.get(6..7)?)?,
            strike: f64::from(number(7..15)?) / 1000.0,
        })
    }
}
