//! The flags that say how a file is read.

use clap::{Args, ValueEnum};
use jiff::SignedDuration;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use volcore::{Session, Stamp};
use volio::{DecimalMark, Duplicates, Kind, Reader};

/// How any table is cut into cells, and how its numbers and dates are spelled.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Spelling (worked out from the file unless given)")]
pub struct Spelling {
    /// How dates are spelled: a pattern such as %d/%m/%Y; unix, unix-ms, unix-us, unix-ns; excel;
    /// or s-of-day, ms-of-day with the date in the file's name
    #[arg(long, value_name = "FORMAT")]
    date_format: Option<String>,
    /// The decimal mark
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<MarkFlag>,
    /// The character between cells, or "tab" or "space"
    #[arg(long, value_name = "CHARACTER", value_parser = separator)]
    separator: Option<char>,
    /// The text encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook, or the file in a zip archive
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

/// Which series a file holds, and on which clock.
#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Reading (worked out from the file unless given)")]
pub struct Reading {
    /// The column to analyse: a heading, or a position from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The instrument to take from a file that holds several
    #[arg(long, value_name = "NAME")]
    symbol: Option<String>,
    /// The column that dates the rows: a heading, or a position from 1
    #[arg(long, value_name = "NAME")]
    date_column: Option<String>,
    /// What the column holds
    #[arg(long)]
    kind: Option<KindFlag>,
    /// Analyse the column as it stands: it needs no dates, and may be negative
    #[arg(long, conflicts_with = "kind")]
    raw: bool,
    /// The time zone of the stamps, such as America/New_York or UTC-5
    #[arg(long, value_name = "ZONE", value_parser = volcore::time_zone, allow_hyphen_values = true)]
    tz: Option<TimeZone>,
    /// The trading hours: 09:30-16:00, 09:00-11:30,12:30-15:00, 18:00-17:00 or 24h
    #[arg(long, value_name = "HOURS")]
    session: Option<Session>,
    /// The time zone of the trading hours, if it is not that of the stamps
    #[arg(long, value_name = "ZONE", value_parser = volcore::time_zone, allow_hyphen_values = true)]
    session_tz: Option<TimeZone>,
    /// Which end of a bar its stamp names
    #[arg(long, value_name = "start|end")]
    stamp: Option<Stamp>,
    /// Move every stamp, as in 1m or -1h
    #[arg(long, value_name = "TIME", value_parser = shift, allow_hyphen_values = true)]
    shift: Option<SignedDuration>,
    /// Leave out the rows before this date
    #[arg(long, value_name = "YYYY-MM-DD")]
    from: Option<Date>,
    /// Leave out the rows after this date
    #[arg(long, value_name = "YYYY-MM-DD")]
    to: Option<Date>,
    /// Which to keep of bars that share a stamp and disagree, instead of refusing them
    #[arg(long, value_name = "WHICH")]
    duplicates: Option<DuplicatesFlag>,
    #[command(flatten)]
    spelling: Spelling,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum MarkFlag {
    #[value(alias = ".")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum KindFlag {
    Prices,
    Returns,
    Variance,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum DuplicatesFlag {
    First,
    Last,
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, or \"tab\" or \"space\""),
    }
}

fn shift(text: &str) -> Result<SignedDuration, &'static str> {
    let days = || {
        Some(SignedDuration::from_hours(
            24 * i64::from(text.strip_suffix('d')?.parse::<i16>().ok()?),
        ))
    };
    text.parse().ok().or_else(days).ok_or("give a time such as 30s, 1m, -1h or 1d")
}

/// Applies a setting if its flag was given.
fn with<T: Clone>(reader: Reader, flag: &Option<T>, set: fn(Reader, T) -> Reader) -> Reader {
    flag.iter().cloned().fold(reader, set)
}

impl Spelling {
    /// A reader with these settings.
    pub fn reader(&self) -> Reader {
        let mark = self.decimal_mark.map(|mark| match mark {
            MarkFlag::Point => DecimalMark::Point,
            MarkFlag::Comma => DecimalMark::Comma,
        });
        let reader = with(Reader::default(), &self.date_format, Reader::date_format);
        let reader = with(reader, &mark, Reader::decimal_mark);
        let reader = with(reader, &self.separator, Reader::separator);
        let reader = with(reader, &self.encoding, Reader::encoding);
        with(reader, &self.sheet, Reader::sheet)
    }
}

impl Reading {
    /// A reader with these settings.
    pub fn reader(&self) -> Reader {
        let kind = self.kind.map(|kind| match kind {
            KindFlag::Prices => Kind::Prices,
            KindFlag::Returns => Kind::Returns,
            KindFlag::Variance => Kind::Variance,
        });
        let duplicates = self.duplicates.map(|which| match which {
            DuplicatesFlag::First => Duplicates::First,
            DuplicatesFlag::Last => Duplicates::Last,
        });
        let reader = with(self.spelling.reader(), &self.column, Reader::column);
        let reader = with(reader, &self.symbol, Reader::symbol);
        let reader = with(reader, &self.date_column, Reader::date_column);
        let reader = with(reader, &kind.or(self.raw.then_some(Kind::Raw)), Reader::kind);
        let reader = with(reader, &self.tz, Reader::tz);
        let reader = with(reader, &self.session, Reader::session);
        let reader = with(reader, &self.session_tz, Reader::session_tz);
        let reader = with(reader, &self.stamp, Reader::stamp);
        let reader = with(reader, &self.shift, Reader::shift);
        let reader = with(reader, &self.from, Reader::from);
        let reader = with(reader, &self.to, Reader::to);
        with(reader, &duplicates, Reader::duplicates)
    }
}
