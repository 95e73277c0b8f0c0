//! Numbers and words as they appear in a picture.

pub(crate) const FONT: &str = "DejaVu Sans, Verdana, sans-serif";

/// `value` to this many significant digits, without trailing zeros, and as `1.5×10⁻⁷` where it is
/// very small or large.
pub fn significant(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits.clamp(1, 17) - 1);
    let Some((mantissa, exponent)) = rounded.split_once('e') else { return rounded };
    let shortest =
        |number: &str| number.parse::<f64>().map_or(String::new(), |x| (x + 0.0).to_string());
    let text = if exponent.parse().is_ok_and(|exponent: i32| (-4..6).contains(&exponent)) {
        shortest(&rounded)
    } else {
        const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
        let raised: String = exponent
            .chars()
            .map(|c| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize]))
            .collect();
        match shortest(mantissa).as_str() {
            "1" => format!("10{raised}"),
            mantissa => format!("{mantissa}×10{raised}"),
        }
    };
    text.replace('-', "−")
}

/// Hours since midnight as `HH:MM`.
pub(crate) fn clock(hours: f64) -> String {
    let minutes = ((hours * 60.0).round() as i64).rem_euclid(24 * 60);
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

/// `text` as XML character data. Control characters, which XML forbids, become U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// About how wide `text` is in DejaVu Sans.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    let em = |c: char| match c {
        'i' | 'j' | 'l' | ' ' | '.' | ',' | ':' | ';' | '\'' => 0.31,
        'f' | 'r' | 't' | '(' | ')' | '-' | '/' | '⁰'..='⁻' | '¹' | '²' | '³' => 0.41,
        'm' | 'w' | 'M' | 'W' | '%' | '\u{2e80}'.. => 0.97,
        'A'..='Z' | '=' | '±' | '−' | '+' | '×' => 0.76,
        _ => 0.63,
    };
    size * text.chars().map(em).sum::<f64>()
}

/// `text` broken between words into lines no wider than `limit`.
pub(crate) fn wrap(text: &str, size: f64, limit: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if width(line, size) + width(word, size) + 0.31 * size <= limit => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// A `<text>` element; `style` holds further attributes.
pub(crate) fn element(text: &str, (x, y): (f64, f64), size: f64, style: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" {style}>{}</text>"#, escape(text))
}

/// An empty element that tells a page's script where the first cell of a grid lies, and its size.
pub(crate) fn grid((left, top): (f64, f64), (width, height): (f64, f64)) -> String {
    format!(r#"<g data-grid="{left} {top} {width} {height}"/>"#)
}

/// An `<svg>` element on white.
pub(crate) fn document(width: f64, height: f64, title: &str, body: &str) -> String {
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{}" font-family="{FONT}" fill="#1a1a1a"><rect width="{width}" height="{height}" fill="#fff"/>{body}</svg>"##,
        escape(title).replace('"', "&quot;")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short() {
        let found =
            [0.0012000000000000001, -0.0, 12345.6, 1e-7, -2.54e9].map(|x| significant(x, 3));
        assert_eq!(found, ["0.0012", "0", "12300", "10⁻⁷", "−2.54×10⁹"]);
        assert_eq!([9.5, 25.0].map(clock), ["09:30", "01:00"]);
    }
}
