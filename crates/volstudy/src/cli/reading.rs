//! The flags that say how to read a file.

use std::fmt::Display;

use volcore::{PeriodsPerYear, Stamp, time_zone};
use volio::{DecimalMark, Duplicates, Kind, Reader, Unit};

use crate::Error;

/// How to read a file, as flags or as Python's keyword arguments. Each is worked out from the file
/// where it is not given.
#[derive(Clone, Debug, Default, clap::Args, serde::Serialize, serde::Deserialize)]
#[command(about = None, long_about = None, next_help_heading = "Reading (worked out from the file unless given)")]
#[serde(default, deny_unknown_fields)]
pub struct ReadingArgs {
    /// The column to analyse: a heading, or a position counted from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The instrument to take from a file that holds several
    #[arg(long, value_name = "NAME")]
    #[serde(serialize_with = "write_symbol", deserialize_with = "read_symbol")]
    symbol: Vec<String>,
    /// What the column holds: prices, returns or variance
    #[arg(long, conflicts_with = "raw")]
    kind: Option<String>,
    /// The unit of returns or variances: fraction or percent [default: what the heading states, or fraction]
    #[arg(long, conflicts_with = "raw")]
    unit: Option<String>,
    /// Analyses the column as it stands: it needs no dates, and may be negative
    #[arg(long)]
    raw: bool,
    /// Leaves out the rows before this date
    #[arg(long, value_name = "YYYY-MM-DD")]
    from: Option<String>,
    /// Leaves out the rows after this date
    #[arg(long, value_name = "YYYY-MM-DD")]
    to: Option<String>,
    /// The column that dates the rows
    #[arg(long, value_name = "NAME")]
    date_column: Option<String>,
    /// A pattern such as %d/%m/%Y; unix, unix-ms, unix-us, unix-ns; excel; s-of-day, ms-of-day
    #[arg(long, value_name = "FORMAT")]
    date_format: Option<String>,
    /// The time zone of the stamps, such as America/New_York
    #[arg(long, value_name = "ZONE")]
    tz: Option<String>,
    /// The trading hours, such as 09:30-16:00 or 09:00-11:30,12:30-15:00
    #[arg(long, value_name = "HOURS")]
    session: Option<String>,
    /// The time zone of the trading hours
    #[arg(long, value_name = "ZONE")]
    session_tz: Option<String>,
    /// Which end of a bar its stamp names: start or end
    #[arg(long, value_name = "END")]
    stamp: Option<String>,
    /// Moves every stamp, as in 1m or -1h
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    shift: Option<String>,
    /// Which of several bars with one stamp to keep: first or last
    #[arg(long, value_name = "WHICH")]
    duplicates: Option<String>,
    /// The days, or rows, in a year, such as 252 for an exchange or 365 where weekends trade
    #[arg(long, value_name = "N", value_parser = super::finite)]
    periods_per_year: Option<f64>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<String>,
    /// The character between cells, or tab
    #[arg(long, value_name = "CHAR")]
    separator: Option<String>,
    /// The text encoding, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook, or the file in a zip archive
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

/// The settings of a result are those of one instrument.
fn write_symbol<S: serde::Serializer>(symbols: &[String], out: S) -> Result<S::Ok, S::Error> {
    serde::Serialize::serialize(&symbols.first(), out)
}

fn read_symbol<'de, D: serde::Deserializer<'de>>(given: D) -> Result<Vec<String>, D::Error> {
    <Option<String> as serde::Deserialize>::deserialize(given).map(Vec::from_iter)
}

/// Applies one flag, if it was given.
fn set<T, E: Display>(
    reader: Reader,
    flag: &str,
    text: &Option<String>,
    parse: impl Fn(&str) -> Result<T, E>,
    apply: impl Fn(Reader, T) -> Reader,
) -> Result<Reader, Error> {
    let Some(text) = text else { return Ok(reader) };
    let value =
        parse(text).map_err(|error| Error::InvalidSetting(format!("--{flag} {text}: {error}")))?;
    Ok(apply(reader, value))
}

fn one_of<T: Copy>(choices: &[(&str, T)]) -> impl Fn(&str) -> Result<T, String> {
    move |text| {
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        let names = || choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", ");
        found.map(|choice| choice.1).ok_or_else(|| format!("the choices are {}", names()))
    }
}

fn separator(text: &str) -> Result<char, &'static str> {
    if matches!(text, "tab" | "\\t") {
        Ok('\t')
    } else {
        text.parse().map_err(|_| "give one character, or tab")
    }
}

impl ReadingArgs {
    /// The instruments that were asked for.
    pub fn symbols(&self) -> &[String] {
        &self.symbol
    }

    /// The length of a year, if it was given.
    pub fn year(&self) -> Result<Option<PeriodsPerYear>, Error> {
        Ok(self.periods_per_year.map(PeriodsPerYear::new).transpose()?)
    }

    /// Whether a column was named.
    pub fn has_column(&self) -> bool {
        self.column.is_some()
    }

    /// These settings for one instrument, or for none.
    #[must_use]
    pub fn for_symbol(&self, symbol: Option<&str>) -> Self {
        Self { symbol: Vec::from_iter(symbol.map(str::to_owned)), ..self.clone() }
    }

    /// These settings without a unit.
    #[must_use]
    pub fn without_unit(&self) -> Self {
        Self { unit: None, ..self.clone() }
    }

    /// The reader with these settings, which must name at most one instrument.
    pub fn reader(&self) -> Result<Reader, Error> {
        if self.symbol.len() > 1 {
            return Err(Error::InvalidSetting("--symbol can be given only once here".to_owned()));
        }
        let text = |text: &str| text.parse::<String>();
        let kinds =
            [("prices", Kind::Prices), ("returns", Kind::Returns), ("variance", Kind::Variance)];
        let units = [("fraction", Unit::Fraction), ("percent", Unit::Percent)];
        let stamps = [("start", Stamp::Start), ("end", Stamp::End)];
        let duplicates = [("first", Duplicates::First), ("last", Duplicates::Last)];
        let marks = [
            ("point", DecimalMark::Point),
            (".", DecimalMark::Point),
            ("comma", DecimalMark::Comma),
            (",", DecimalMark::Comma),
        ];

        let mut reader =
            if self.raw { Reader::default().kind(Kind::Raw) } else { Reader::default() };
        reader = set(reader, "column", &self.column, text, Reader::column)?;
        reader = self.symbol.iter().fold(reader, Reader::symbol);
        reader = set(reader, "kind", &self.kind, one_of(&kinds), Reader::kind)?;
        reader = set(reader, "unit", &self.unit, one_of(&units), Reader::unit)?;
        reader = set(reader, "from", &self.from, str::parse, Reader::from)?;
        reader = set(reader, "to", &self.to, str::parse, Reader::to)?;
        reader = set(reader, "date-column", &self.date_column, text, Reader::date_column)?;
        reader = set(reader, "date-format", &self.date_format, text, Reader::date_format)?;
        reader = set(reader, "tz", &self.tz, time_zone, Reader::tz)?;
        reader = set(reader, "session", &self.session, str::parse, Reader::session)?;
        reader = set(reader, "session-tz", &self.session_tz, time_zone, Reader::session_tz)?;
        reader = set(reader, "stamp", &self.stamp, one_of(&stamps), Reader::stamp)?;
        reader = set(reader, "shift", &self.shift, str::parse, Reader::shift)?;
        reader =
            set(reader, "duplicates", &self.duplicates, one_of(&duplicates), Reader::duplicates)?;
        reader =
            set(reader, "decimal-mark", &self.decimal_mark, one_of(&marks), Reader::decimal_mark)?;
        reader = set(reader, "separator", &self.separator, separator, Reader::separator)?;
        reader = set(reader, "encoding", &self.encoding, text, Reader::encoding)?;
        reader = set(reader, "sheet", &self.sheet, text, Reader::sheet)?;
        Ok(match self.year()? {
            Some(year) => reader.periods_per_year(year),
            None => reader,
        })
    }
}
