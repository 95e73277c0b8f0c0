//! What a root or a word says about a contract.

use volprice::Payoff;

/// Cboe's index roots that settle on the opening prices of their expiry day.
const SETTLED_AT_OPEN: [&str; 6] = ["SPX", "NDX", "RUT", "DJX", "VIX", "VIXW"];

/// US roots whose options are European, beside those that settle at the open.
const OTHER_EUROPEAN: [&str; 8] = ["XSP", "XND", "NQX", "MRUT", "XEO", "MXEA", "MXEF", "NANOS"];

/// Roots that are a second series of options on another root's index.
const SECOND_SERIES: [(&str, &str); 6] = [
    ("SPXW", "SPX"),
    ("SPXQ", "SPX"),
    ("SPXPM", "SPX"),
    ("NDXP", "NDX"),
    ("RUTW", "RUT"),
    ("VIXW", "VIX"),
];

/// Coins whose options expire at 08:00 UTC, on any day of the week.
const COINS: [&str; 8] = ["BTC", "ETH", "SOL", "XRP", "BNB", "DOGE", "AVAX", "TRX"];

/// Whether a root is a coin, or a pair such as `SOL_USDC`.
pub(super) fn is_coin(root: &str) -> bool {
    let base = root.split('_').next().unwrap_or_default();
    COINS.iter().any(|coin| coin.eq_ignore_ascii_case(base))
}

pub(super) fn settles_at_open(root: &str) -> bool {
    SETTLED_AT_OPEN.iter().any(|known| known.eq_ignore_ascii_case(root))
}

/// Whether the options on an underlying are known to be European.
pub(super) fn is_european(name: &str) -> bool {
    settles_at_open(name) || OTHER_EUROPEAN.iter().any(|known| known.eq_ignore_ascii_case(name))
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
