//! Headings that name instruments. A ticker such as `C`, `T` or `LOW` may also be a word for a role.

use super::headings::{Meaning, Role, meaning, simplified};

/// Tickers of more than one letter that the vocabulary of headings also knows.
const AMBIGUOUS: [&str; 12] =
    ["DT", "EMA", "HI", "ID", "LO", "LOW", "MA", "MAX", "MIN", "OI", "TS", "WK"];

fn is_ticker(text: &str) -> bool {
    text.len() <= 12
        && text.contains(|c: char| c.is_ascii_uppercase())
        && text.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || ".-^=".contains(c))
}

fn is_ambiguous(text: &str) -> bool {
    is_ticker(text) && (text.len() == 1 || AMBIGUOUS.contains(&text))
}

/// Whether a role is that of a bar's last price.
pub(crate) fn is_close(role: Role) -> bool {
    matches!(role, Role::Close | Role::AdjustedClose | Role::Settlement | Role::Last)
}

/// The words of a heading such as `AAPL.Close` or `('Close', 'AAPL')`.
pub(crate) fn parts(heading: &str) -> impl Iterator<Item = &str> {
    heading.split(|c| " _.,()'\"".contains(c)).filter(|part| !part.is_empty())
}

/// What each heading means, in the light of the others. `holds_words` tests a column's cells.
pub(crate) fn meanings(
    names: &[String],
    holds_words: impl Fn(usize) -> bool,
) -> Vec<Option<Meaning>> {
    let mut meanings: Vec<_> = names.iter().map(|name| meaning(name)).collect();
    let (mut unknown, mut ambiguous, mut is_settled) = (0, Vec::new(), false);
    for (column, (name, meaning)) in names.iter().zip(&mut meanings).enumerate() {
        match meaning {
            Some(meaning) if name == "T" && holds_words(column) => {
                (meaning.role, is_settled) = (Role::Symbol, true);
            }
            Some(_) if column > 0 && is_ambiguous(name) => ambiguous.push(column),
            Some(Meaning { role, .. }) => {
                is_settled |= is_close(*role) || matches!(role, Role::Price | Role::Symbol);
            }
            // Each path of a simulation is an instrument.
            None if name == "path" && names.iter().any(|name| name == "true_volatility") => {
                *meaning = Some(Meaning { role: Role::Symbol, qualifier: String::new() });
            }
            None => unknown += usize::from(is_ticker(name)),
        }
    }
    // In `Date,BAC,C,T,XOM` every column is an instrument, and in `Date,O,H,L,C,VWAP` none is.
    if !is_settled && unknown >= ambiguous.len() {
        ambiguous.into_iter().for_each(|column| meanings[column] = None);
    }
    // Beside `Close AAPL`, the heading `Close LOW` is a close too.
    let mut closes = meanings.iter().flatten().filter(|meaning| is_close(meaning.role)).peekable();
    if closes.peek().is_some() && closes.all(|close| !close.qualifier.is_empty()) {
        for (name, known) in names.iter().zip(&mut meanings) {
            let (tickers, rest): (Vec<_>, Vec<_>) =
                parts(name).partition(|part| is_ambiguous(part));
            if let ([ticker], Some(rest)) = (&tickers[..], meaning(&rest.join(" ")))
                && rest.qualifier.is_empty()
            {
                *known = Some(Meaning { qualifier: simplified(ticker), ..rest });
            }
        }
    }
    meanings
}

/// The piece of `heading` that its `qualifier` was made from, as the file spells it.
pub(crate) fn spelled<'a>(heading: &'a str, qualifier: &'a str) -> &'a str {
    let place = |part: &str| part.as_ptr().addr() - heading.as_ptr().addr();
    let parts: Vec<&str> = parts(heading).take(8).collect();
    let pieces = (0..parts.len()).flat_map(|first| {
        parts[first..].iter().map({
            let start = place(parts[first]);
            move |last| &heading[start..place(last) + last.len()]
        })
    });
    pieces.into_iter().find(|piece| simplified(piece) == qualifier).unwrap_or(qualifier)
}
