//! What the lines above a chain's header say about it.

use std::collections::BTreeSet;

use crate::cells::cell::Cell;
use crate::cells::headings::simplified;
use crate::cells::spelling::{DateParts, Order};
use crate::table::Table;
use crate::time::{DAY, Moment};

/// The labels of the underlying's price.
const SPOT: &str =
    "last lastprice spot spotprice underlying underlyingprice underlyingvalue price close";
/// The most words in a stamp, as in `Wed March 1, 2023 4:15 PM EST`.
const STAMP_WORDS: usize = 7;

/// A fact is absent if the titles do not give it, or give it in ways that disagree.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Title {
    pub quoted: Option<Moment>,
    pub expiry: Option<Moment>,
    pub spot: Option<f64>,
}

impl Title {
    pub fn of(table: &Table) -> Self {
        let lines: Vec<Vec<Cell<'_>>> = table.titles().collect();
        let (expiries, quoted): (Vec<_>, Vec<_>) =
            lines.iter().flat_map(|line| dates(line)).partition(|(is_expiry, _)| *is_expiry);
        let agreed = |dates: Vec<(bool, Moment)>| {
            let days: BTreeSet<i64> =
                dates.iter().map(|(_, date)| date.wall.div_euclid(DAY)).collect();
            dates
                .into_iter()
                .map(|(_, date)| date)
                .max_by_key(|date| date.wall)
                .filter(|_| days.len() == 1)
        };
        // Cboe's older table starts with `^SPX (S&P 500),1800.00,3.1`.
        let after_name = || match lines.first()?[..] {
            [name, price, ..] if name.text().ends_with(')') => price.any_number(),
            _ => None,
        };
        let spot = lines.iter().find_map(|line| labelled_spot(line)).or_else(after_name);
        Self { quoted: agreed(quoted), expiry: agreed(expiries), spot }
    }
}

/// The number in `Last: 3000`, in one cell or in two.
fn labelled_spot(line: &[Cell<'_>]) -> Option<f64> {
    line.iter().enumerate().find_map(|(index, cell)| {
        let (label, value) = cell.text().split_once(':').unwrap_or((cell.text(), ""));
        let label = simplified(label);
        SPOT.split(' ').find(|name| *name == label)?;
        if value.is_empty() { *line.get(index + 1)? } else { Cell::Text(value.trim()) }.any_number()
    })
}

/// The dates in a line, each with whether the words before it call it an expiry.
fn dates(line: &[Cell<'_>]) -> Vec<(bool, Moment)> {
    let text = line.iter().map(|cell| cell.spelled()).collect::<Vec<_>>().join(" ");
    let words: Vec<&str> = text
        .split([' ', '(', ')'])
        .filter(|word| !matches!(*word, "" | "at" | "@"))
        .take(100)
        .collect();
    let (mut found, mut is_expiry, mut rest) = (Vec::new(), false, &words[..]);
    while let Some(word) = rest.first() {
        let longest = (1..=rest.len().min(STAMP_WORDS))
            .rev()
            .find_map(|count| Some((count, stamp(&rest[..count])?)));
        if let Some((_, moment)) = longest {
            found.push((std::mem::take(&mut is_expiry), moment));
        } else {
            let word = word.to_lowercase();
            is_expiry |= ["expir", "exp.", "exp:", "maturity", "verfall"]
                .iter()
                .any(|start| word.starts_with(start));
        }
        rest = &rest[longest.map_or(1, |(count, _)| count)..];
    }
    found
}

/// The stamp that these words spell, if they name a day and can be read in one way only.
fn stamp(words: &[&str]) -> Option<Moment> {
    let text = words.join(" ");
    let text = text.trim_end_matches([',', '.']);
    let parts = DateParts::of(text)?;
    let date = if parts.time.is_some() { &text[..parts.time_at] } else { text };
    let numbers =
        date.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty()).count();
    // Prices side by side are no date, and neither is a month without a day.
    let names_month = date.trim_end_matches('T').contains(char::is_alphabetic);
    let is_whole =
        if names_month { numbers >= 2 } else { numbers == 3 && DateParts::of(words[0]).is_some() };
    let moment = match [Order::Day, Order::Month].map(|order| parts.moment(order, 0)) {
        [Some(day), Some(month)] => (day == month || words[0].contains('.')).then_some(day),
        [day, month] => day.or(month),
    };
    // Four digits after a date are more likely a price than a time.
    moment.filter(|_| is_whole && (parts.time.is_none() || text.contains(':')))
}
