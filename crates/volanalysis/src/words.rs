//! Numbers as they appear in a sentence.

use volnum::Estimate;
use volplot::significant;

pub(crate) const MISSING: &str = "–";

/// Four significant digits, or two decimals from a hundred up.
pub fn number(value: f64) -> String {
    match value.abs() {
        size if !size.is_finite() => MISSING.to_owned(),
        size @ 100.0..1e6 => significant(value, size.log10() as usize + 3),
        _ => significant(value, 4),
    }
}

/// A fraction in per cent: `20.3%`.
pub fn percent(fraction: f64) -> String {
    match (100.0 * fraction).abs() {
        size if !size.is_finite() => MISSING.to_owned(),
        1.0..1e5 => format!("{:.1}%", 100.0 * fraction).replace('-', "−"),
        _ => format!("{}%", significant(100.0 * fraction, 2)),
    }
}

/// `1.53 ± 0.41`, with one standard error.
pub fn with_error(estimate: Estimate) -> String {
    let (value, error) = (estimate.value(), estimate.std_error());
    if !(value.is_finite() && error.is_finite() && error > 0.0) {
        number(value)
    } else if (1e-6..1e4).contains(&error) {
        estimate.to_string().replace('-', "−")
    } else {
        format!("{} ± {}", significant(value, 4), significant(error, 2))
    }
}

/// `1.53 (95% confidence interval 0.9 to 2.41)`.
pub fn with_interval(estimate: Estimate) -> String {
    let [value, low, high] =
        [estimate.value(), estimate.low(), estimate.high()].map(|x| significant(x, 3));
    format!("{value} (95% confidence interval {low} to {high})")
}

/// `20.3% (95% confidence interval 18.0% to 23.1%)`.
pub fn percent_with_interval(estimate: Estimate) -> String {
    percent_with(estimate, "confidence")
}

/// The same with a `kind` of interval: `confidence` for a parameter, `prediction` for an outcome.
pub(crate) fn percent_with(estimate: Estimate, kind: &str) -> String {
    let [value, low, high] = [estimate.value(), estimate.low(), estimate.high()].map(percent);
    format!("{value} (95% {kind} interval {low} to {high})")
}

/// `1 day`, `3 days`: for nouns whose plural ends in s.
pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The shortest text that reads back as the same number.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Four significant digits, which are the same on every processor.
#[doc(hidden)]
pub fn stable(value: f64) -> String {
    if value.abs() < 1e-11 {
        "0".to_owned()
    } else {
        format!("{value:.3e}").parse().map_or(String::new(), exact)
    }
}
