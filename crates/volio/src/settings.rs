//! The settings of reading.

use encoding_rs::Encoding;
use jiff::SignedDuration;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use volcore::{PeriodsPerYear, Session, Stamp};

use crate::cells::date_format::DateFormat;
use crate::cells::number::DecimalMark;
use crate::error::{Error, Problem, quoted};

/// What the analysed column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Prices, which must be above zero.
    Prices,
    /// Returns, in some [`Unit`].
    Returns,
    /// Variances of one period's return, which must not be negative.
    Variance,
    /// Any numbers, to be analysed as they stand.
    Raw,
}

/// The unit of a column of returns or variances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// 0.01 is a return of one per cent.
    Fraction,
    /// 1 is a return of one per cent, and a variance is in the square of that.
    Percent,
}

/// What to do with bars that share a stamp and disagree. Identical ones always count once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// Stop with [`Error::Conflict`].
    #[default]
    Refuse,
    /// Keep the one nearest the top of the file.
    First,
    /// Keep the one nearest its end.
    Last,
}

/// Reads a price file. With no settings it works everything out from the file, and refuses what
/// can be read in two ways. Each setting settles one question, as a flag of
/// the `volkit` command does.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(crate) column: Option<String>,
    pub(crate) symbol: Option<String>,
    pub(crate) date_column: Option<String>,
    pub(crate) date_format: Option<String>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    separator: Option<char>,
    encoding: Option<String>,
    #[cfg_attr(not(feature = "zip"), allow(dead_code))]
    pub(crate) sheet: Option<String>,
    pub(crate) tz: Option<TimeZone>,
    pub(crate) session: Option<Session>,
    pub(crate) session_tz: Option<TimeZone>,
    pub(crate) stamp: Option<Stamp>,
    pub(crate) shift: SignedDuration,
    pub(crate) from: Option<Date>,
    pub(crate) to: Option<Date>,
    pub(crate) kind: Option<Kind>,
    pub(crate) unit: Option<Unit>,
    pub(crate) duplicates: Duplicates,
    pub(crate) periods_per_year: Option<PeriodsPerYear>,
    pub(crate) skip_checksum: bool,
    pub(crate) skip_ranges: bool,
    pub(crate) keeps_ragged_rows: bool,
}

impl Reader {
    /// Lets a table hold rows with too few or too many cells, for [`Table::book`](crate::Table::book) to name.
    #[doc(hidden)]
    pub fn for_book(self) -> Self {
        Self { keeps_ragged_rows: true, ..self }
    }

    /// The column to analyse: a heading, or a position counted from 1.
    pub fn column(self, name: impl Into<String>) -> Self {
        Self { column: Some(name.into()), ..self }
    }

    /// The instrument to take from a file that holds several, in rows or in columns.
    pub fn symbol(self, name: impl Into<String>) -> Self {
        Self { symbol: Some(name.into()), ..self }
    }

    /// The unit of returns or variances, which are turned into fractions. By default it is what the
    /// heading states, or else the fraction.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// The column that dates the rows: a heading, or a position counted from 1.
    pub fn date_column(self, name: impl Into<String>) -> Self {
        Self { date_column: Some(name.into()), ..self }
    }

    /// How dates are spelled: a `strptime` pattern such as `%d/%m/%Y`; `unix`, `unix-ms`, `unix-us`
    /// or `unix-ns`; `excel`; or `s-of-day` or `ms-of-day`, where the file's name holds the date.
    pub fn date_format(self, format: impl Into<String>) -> Self {
        Self { date_format: Some(format.into()), ..self }
    }

    /// The decimal mark.
    pub fn decimal_mark(self, mark: DecimalMark) -> Self {
        Self { decimal_mark: Some(mark), ..self }
    }

    /// The ASCII character between cells. A space stands for any run of spaces.
    pub fn separator(self, separator: char) -> Self {
        Self { separator: Some(separator), ..self }
    }

    /// The text encoding, by its WHATWG label, such as `windows-1251` or `shift_jis`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// The sheet of a workbook, or the file in a zip archive.
    pub fn sheet(self, name: impl Into<String>) -> Self {
        Self { sheet: Some(name.into()), ..self }
    }

    /// The time zone of the stamps. Stamps that state an offset, or count from 1970, keep their
    /// instant and are shown in this zone.
    pub fn tz(self, zone: TimeZone) -> Self {
        Self { tz: Some(zone), ..self }
    }

    /// The trading hours. Without them they are [inferred](Session::infer).
    pub fn session(self, session: Session) -> Self {
        Self { session: Some(session), ..self }
    }

    /// The time zone of the trading hours. Stamps without a zone of their own are taken to be in it.
    pub fn session_tz(self, zone: TimeZone) -> Self {
        Self { session_tz: Some(zone), ..self }
    }

    /// Which end of a bar its stamp names. Without it that is [inferred](Stamp::infer).
    pub fn stamp(self, stamp: Stamp) -> Self {
        Self { stamp: Some(stamp), ..self }
    }

    /// Moves every stamp, by up to a year either way.
    pub fn shift(self, shift: SignedDuration) -> Self {
        Self { shift, ..self }
    }

    /// Leaves out the rows before this date.
    pub fn from(self, date: Date) -> Self {
        Self { from: Some(date), ..self }
    }

    /// Leaves out the rows after this date.
    pub fn to(self, date: Date) -> Self {
        Self { to: Some(date), ..self }
    }

    /// What the column holds. Without it that is prices, unless the heading names returns or variance.
    pub fn kind(self, kind: Kind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// What to do with bars that share a stamp and disagree.
    pub fn duplicates(self, duplicates: Duplicates) -> Self {
        Self { duplicates, ..self }
    }

    /// Replaces the [inferred](crate::Dataset::periods_per_year) number of periods in a year.
    pub fn periods_per_year(self, periods: PeriodsPerYear) -> Self {
        Self { periods_per_year: Some(periods), ..self }
    }

    /// Whether to compute the file's SHA-256 (default: yes). It is a third of the cost of a plain file.
    pub fn checksum(self, checksum: bool) -> Self {
        Self { skip_checksum: !checksum, ..self }
    }

    /// Whether to read the highs and lows of bars that have opens (default: yes). Intraday returns do
    /// not depend on them, and a large file is read a quarter faster without. A day's range then comes
    /// from the closes alone.
    pub fn ranges(self, ranges: bool) -> Self {
        Self { skip_ranges: !ranges, ..self }
    }

    pub(crate) fn check(&self, name: &str) -> Result<(), Error> {
        if let Some((from, to)) = self.from.zip(self.to).filter(|(from, to)| from > to) {
            return Err(invalid(name, format!("--from {from} is after --to {to}"), "swap them"));
        }
        if self.shift.unsigned_abs().as_secs() > 366 * 86_400 {
            return Err(invalid(
                name,
                format!("the shift {:#} is more than a year", self.shift),
                "give one such as 1m or -1h",
            ));
        }
        Ok(())
    }

    pub(crate) fn parsed_date_format(&self, name: &str) -> Result<Option<DateFormat>, Error> {
        let help = "give a pattern such as %d/%m/%Y, or unix, unix-ms, unix-us, unix-ns, excel, s-of-day or ms-of-day";
        let parse = |format: &str| {
            DateFormat::named(format)
                .ok_or_else(|| invalid(name, format!("{} is no date format", quoted(format)), help))
        };
        self.date_format.as_deref().map(parse).transpose()
    }

    pub(crate) fn parsed_encoding(&self, name: &str) -> Result<Option<&'static Encoding>, Error> {
        let help = "give one such as utf-8, utf-16le, windows-1252 or gbk";
        let parse = |label: &str| {
            Encoding::for_label(label.as_bytes())
                .ok_or_else(|| invalid(name, format!("{} is no encoding", quoted(label)), help))
        };
        self.encoding.as_deref().map(parse).transpose()
    }

    pub(crate) fn parsed_separator(&self, name: &str) -> Result<Option<u8>, Error> {
        let parse = |separator: char| match separator {
            '\t' | ' '..='~' if separator != '"' && !separator.is_alphanumeric() => {
                Ok(separator as u8)
            }
            _ => Err(invalid(
                name,
                format!("{separator:?} cannot separate cells"),
                "give one such as , or ;",
            )),
        };
        self.separator.map(parse).transpose()
    }
}

fn invalid(name: &str, cause: String, help: &str) -> Error {
    Error::InvalidSetting(Problem::new(name, cause).help(help))
}
