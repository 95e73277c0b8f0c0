//! Numbers as people write them.

/// The character between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

const MISSING: [&str; 15] = [
    "", ".", "-", "--", "---", "?", "na", "n/a", "n.a.", "nan", "nat", "nd", "none", "null", "<na>",
];
const CURRENCIES: [&str; 16] = [
    "US$", "R$", "HK$", "C$", "A$", "USD", "EUR", "GBP", "CHF", "JPY", "PLN", "SEK", "zł", "kr",
    "Rs.", "Rs",
];

/// Whether a cell says that it has no value. A spreadsheet's `#DIV/0!` does.
pub(crate) fn is_missing(cell: &str) -> bool {
    !cell.starts_with(|c: char| c.is_ascii_digit())
        && (MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
            || cell.starts_with("#N")
            || (cell.starts_with('#') && cell.ends_with('!')))
}

/// A finite number, with any currency sign, thousands marks, brackets for a loss, or per cent.
pub(crate) fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    if (mark == DecimalMark::Point || !cell.contains('.'))
        && let Ok(value) = fast_float2::parse::<f64, _>(cell)
    {
        return value.is_finite().then_some(value);
    }
    if cell.bytes().any(|byte| matches!(byte, b':' | b'/')) {
        return None;
    }
    let (bracketed, cell) = match cell.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')) {
        Some(inner) => (true, inner),
        None => (false, cell.trim_start_matches('\'')),
    };
    let (divisor, cell) = cell.strip_suffix('%').map_or((1.0, cell), |number| (100.0, number));
    let cell = without_currency(cell);
    let negative = bracketed || cell.starts_with('-');
    let cell = without_currency(cell.strip_prefix(['-', '+']).unwrap_or(cell));
    let (decimal, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (mantissa, exponent) = cell.split_at(cell.find(['e', 'E']).unwrap_or(cell.len()));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let groups: Vec<&str> = whole.split([thousands, ' ', '\'']).collect();
    let grouped = match groups[..] {
        // The middle groups have two digits in India.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && middle.iter().all(|group| (2..=3).contains(&group.len()))
                && last.len() == 3
                && exponent.is_empty()
        }
        _ => true,
    };
    if !grouped || !groups.iter().all(|group| digits(group)) || !digits(fraction) {
        return None;
    }
    let value: f64 =
        fast_float2::parse(format!("{}.{fraction}{exponent}", groups.concat())).ok()?;
    value.is_finite().then_some(if negative { -value } else { value } / divisor)
}

fn without_currency(cell: &str) -> &str {
    let cell = cell.trim();
    if cell.starts_with(|c: char| c.is_ascii_digit())
        && cell.ends_with(|c: char| c.is_ascii_digit())
    {
        return cell;
    }
    let named = CURRENCIES
        .iter()
        .find_map(|name| cell.strip_prefix(name).or_else(|| cell.strip_suffix(name)));
    named.unwrap_or(cell).trim_matches(|c| {
        matches!(c, ' ' | '$' | '£' | '¥' | '￥' | '円' | '元' | '원' | '\u{20a0}'..='\u{20bf}')
    })
}

/// What some cells show of their decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Evidence {
    /// Cells that are numbers only with a decimal point, and only with a decimal comma.
    only: [usize; 2],
    /// Of the cells such as `1.234` that are numbers either way: the count, and the summed logarithms
    /// when read with a point and with a comma.
    either: (usize, [f64; 2]),
    /// The same for whole numbers without any mark.
    whole: (usize, f64),
}

impl Evidence {
    pub(crate) fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut evidence = Self::default();
        for cell in cells {
            let cell = cell.strip_suffix(['K', 'M', 'B', 'k']).unwrap_or(cell);
            let plain_point = cell.split_once('.').is_some_and(|(whole, fraction)| {
                (fraction.len() != 3 || whole.len() > 3)
                    && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
            });
            if plain_point && cell.len() > 1 {
                evidence.only[0] += 1;
                continue;
            }
            match (parse(cell, DecimalMark::Point), parse(cell, DecimalMark::Comma)) {
                (Some(_), None) => evidence.only[0] += 1,
                (None, Some(_)) => evidence.only[1] += 1,
                (Some(point), Some(comma)) if point != comma => {
                    let (count, [by_point, by_comma]) = evidence.either;
                    evidence.either =
                        (count + 1, [by_point + point.abs().ln(), by_comma + comma.abs().ln()]);
                }
                (Some(value), _) if value != 0.0 => {
                    evidence.whole = (evidence.whole.0 + 1, evidence.whole.1 + value.abs().ln());
                }
                _ => {}
            }
        }
        evidence
    }

    /// Whether the mark changes any value.
    pub(crate) fn matters(&self) -> bool {
        self.only != [0, 0] || self.either.0 > 0
    }

    /// The mark that most cells demand.
    pub(crate) fn proof(&self) -> Option<DecimalMark> {
        (self.only != [0, 0]).then_some(if self.only[0] >= self.only[1] {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        })
    }

    /// The mark that keeps a column at one size: beside 998, the cell `1.002` is a thousand and two.
    pub(crate) fn hint(&self) -> Option<DecimalMark> {
        let distance =
            |logs: f64| (logs / self.either.0 as f64 - self.whole.1 / self.whole.0 as f64).abs();
        let [point, comma] = self.either.1.map(distance);
        (self.either.0 > 0 && self.whole.0 > 0).then_some(if point <= comma {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        })
    }

    /// Whether the cells that can be read either way hold a comma.
    pub(crate) fn has_commas(&self) -> bool {
        self.either.1[0] > self.either.1[1]
    }
}
