//! A file as named columns, before any of them is taken for a price.

pub(crate) mod dates;
mod frame;
pub(crate) mod grid;
pub(crate) mod moment;
pub(crate) mod names;
pub(crate) mod number;
pub(crate) mod stamps;
pub(crate) mod text;

use std::sync::OnceLock;

use jiff::civil::Date;

use self::dates::DateFormat;
pub(crate) use self::frame::Cutting;
use self::frame::Frame;
use self::grid::{Grid, spread};
use self::moment::{Spelling, date_of, time_of_day};
use self::names::{Meaning, simplified};
use self::number::{DecimalMark, Evidence};
use crate::error::{Error, Problem, listed, quoted};
use crate::source::cut_off;
use crate::{Layout, Reader, Source};

/// Whether a cell is a number, a date or a time.
fn is_value(cell: &str) -> bool {
    cell.bytes().any(|byte| byte.is_ascii_digit())
        && (number::is_number(cell)
            || Spelling::of(cell).is_some()
            || time_of_day(cell, false).is_some())
}

/// The data rows of a file, in the file's order, under their headings.
///
/// The encoding, separator, titles and footers are already dealt with. A column is read as numbers
/// or dates on request, in the spelling that the whole file shows. Rows and columns count from 0.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) source: Source,
    pub(crate) layout: Layout,
    pub(crate) cutting: Option<Cutting>,
    grid: Grid,
    frame: Frame,
    pub(crate) meanings: Vec<Option<Meaning>>,
    given_date_format: Option<DateFormat>,
    given_date_column: Option<String>,
    given_mark: Option<DecimalMark>,
    evidence: Vec<OnceLock<Evidence>>,
}

impl Table {
    pub(crate) fn new(
        source: Source,
        mut layout: Layout,
        grid: Grid,
        cutting: Option<Cutting>,
        reader: &Reader,
    ) -> Result<Self, Error> {
        let frame = frame::find(&source.name, &grid, cutting)?;
        layout.set(
            "header",
            frame.header_line.map_or("none".to_owned(), |line| format!("line {line}")),
        );
        Ok(Self {
            given_date_format: reader.parsed_date_format(&source.name)?,
            given_date_column: reader.date_column.clone(),
            given_mark: reader.decimal_mark,
            meanings: frame.names.iter().map(|name| names::meaning(name)).collect(),
            evidence: vec![OnceLock::new(); frame.names.len()],
            source,
            layout,
            cutting,
            grid,
            frame,
        })
    }

    pub(crate) fn from_text(
        source: Source,
        mut layout: Layout,
        bytes: &[u8],
        reader: &Reader,
    ) -> Result<Self, Error> {
        let (text, encoding) =
            text::decode(&source.name, bytes, reader.parsed_encoding(&source.name)?)?;
        let text = text.trim_end_matches('\u{1a}');
        let separator =
            reader.parsed_separator(&source.name)?.unwrap_or_else(|| text::guess_separator(text));
        layout.set("encoding", encoding.name());
        layout.set("separator", text::separator_name(separator));
        let grid = text::split(&source.name, text, separator)?;
        Self::new(
            source,
            layout,
            grid,
            Some(Cutting { separator, open_ended: !text.ends_with(['\n', '\r']) }),
            reader,
        )
    }

    /// The file's name and checksum.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// How the file was cut into cells.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The headings, one for each column. A column without one has an empty name.
    pub fn names(&self) -> &[String] {
        &self.frame.names
    }

    /// The number of data rows, at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a table is never empty")]
    pub fn len(&self) -> usize {
        self.frame.rows.len()
    }

    /// The line of the file that holds `row`, counted from 1; or 0 if there is no such row.
    pub fn line(&self, row: usize) -> usize {
        self.frame.rows.get(row).map_or(0, |&row| self.grid.line(row as usize))
    }

    /// A cell's text, trimmed and without quotes. It is empty outside the table.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.frame.rows.get(row).map_or("", |&row| self.grid.cell(row as usize, column))
    }

    /// The column headed by the first of `names` that heads any. Letter case, accents, spaces and
    /// punctuation do not count.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|wanted| {
            let simple = simplified(wanted);
            let alike = || {
                self.names()
                    .iter()
                    .position(|name| !simple.is_empty() && simplified(name) == simple)
            };
            self.names().iter().position(|name| name == wanted).or_else(alike)
        })
    }

    /// The column that a user means by `name`: a heading, or a position counted from 1.
    ///
    /// # Errors
    /// [`Error::Missing`], with the headings that exist.
    pub fn column(&self, name: &str) -> Result<usize, Error> {
        let width = self.names().len();
        let position =
            || name.parse::<usize>().ok()?.checked_sub(1).filter(|&column| column < width);
        self.find(&[name]).or_else(position).ok_or_else(|| {
            let help = match self.frame.header_line {
                Some(_) => {
                    format!("the columns are {}", listed(self.names().iter().map(String::as_str)))
                }
                None => format!("the file has no header, so give a position from 1 to {width}"),
            };
            Error::Missing(self.problem(format!("there is no column {}", quoted(name))).help(help))
        })
    }

    /// A column as finite numbers. An empty cell, `NA`, `null` and the like give `None`, and `5%`
    /// gives 0.05.
    ///
    /// # Errors
    /// [`Error::InvalidValue`] at the first cell that is anything else; [`Error::Malformed`] if the
    /// file seems to end within the column's last number.
    pub fn numbers(&self, column: usize) -> Result<Vec<Option<f64>>, Error> {
        let values = self.values(column, None)?;
        Ok(values.into_iter().map(|value| Some(value).filter(|value| !value.is_nan())).collect())
    }

    /// A column as dates, as they are spelled, without any time of day. An empty cell gives `None`.
    ///
    /// # Errors
    /// [`Error::Ambiguous`] if day and month cannot be told apart, and [`Error::InvalidValue`] at
    /// the first cell that is no date.
    pub fn dates(&self, column: usize) -> Result<Vec<Option<Date>>, Error> {
        let moments = self.dated_moments(column, &self.date_format(column)?)?;
        Ok(moments.into_iter().map(|moment| Some(date_of(moment?.wall))).collect())
    }

    /// The date of each row, from the column that dates the file.
    ///
    /// # Errors
    /// As [`dates`](Self::dates), and [`Error::Missing`] if there is no such column or a row has no date.
    pub fn row_dates(&self) -> Result<Vec<Date>, Error> {
        let columns = self
            .stamp_columns()?
            .ok_or_else(|| Error::Missing(self.problem("no column holds dates")))?;
        let dated = |(row, moment): (usize, Option<moment::Moment>)| {
            Ok(date_of(moment.ok_or_else(|| self.undated(row))?.wall))
        };
        self.stamps(&columns)?.into_iter().enumerate().map(dated).collect()
    }

    /// Whether a heading names strikes.
    pub fn is_option_chain(&self) -> bool {
        let strikes = |name: &String| {
            ["strike", "basispreis", "exerciseprice", "行权价"]
                .iter()
                .any(|word| simplified(name).contains(word))
        };
        self.names().iter().any(strikes)
    }

    pub(crate) fn problem(&self, cause: impl Into<String>) -> Problem {
        Problem::new(&self.source.name, cause)
    }

    pub(crate) fn undated(&self, row: usize) -> Error {
        Error::Missing(
            self.problem("the row has no date")
                .at(self.line(row))
                .help("give it one, or remove it"),
        )
    }

    /// A column as a message names it.
    pub(crate) fn label(&self, column: usize) -> String {
        match self.names().get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("column {}", quoted(name)),
            None => format!("column {}", column.saturating_add(1)),
        }
    }

    pub(crate) fn has_header(&self) -> bool {
        self.frame.header_line.is_some()
    }

    /// The lines among or below the data that hold none.
    pub(crate) fn ignored_lines(&self) -> &[usize] {
        &self.frame.ignored
    }

    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.frame.rows.iter().map(move |&row| self.grid.cell(row as usize, column))
    }

    pub(crate) fn filled(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let first = self.frame.first_filled.get(column).copied().flatten();
        (first.unwrap_or(self.len())..self.len())
            .map(move |row| self.cell(row, column))
            .filter(|cell| !number::is_missing(cell))
    }

    /// The share of a column's filled cells that pass `test`, in rows spread over the whole file.
    pub(crate) fn share(&self, column: usize, test: impl Fn(&str) -> bool) -> f64 {
        let sampled = spread(self.len(), 300)
            .map(|row| self.cell(row, column))
            .filter(|cell| !number::is_missing(cell));
        let cells: Vec<&str> = sampled.chain(self.filled(column).take(1)).collect();
        cells.iter().filter(|cell| test(cell)).count() as f64 / cells.len().max(1) as f64
    }

    fn evidence(&self, column: usize) -> Evidence {
        self.evidence
            .get(column)
            .map(|cell| *cell.get_or_init(|| Evidence::of(self.filled(column))))
            .unwrap_or_default()
    }

    /// A column's decimal mark, and whether anything but habit speaks for it.
    pub(crate) fn decimal_mark(&self, column: usize) -> (DecimalMark, bool) {
        let own = self.evidence(column);
        if let Some(mark) =
            self.given_mark.or(own.proof()).or((!own.matters()).then_some(DecimalMark::Point))
        {
            return (mark, true);
        }
        let all = || (0..self.names().len()).map(|column| self.evidence(column));
        let proofs: Vec<DecimalMark> = all().filter_map(|evidence| evidence.proof()).collect();
        let agreed =
            proofs.first().copied().filter(|first| proofs.iter().all(|proof| proof == first));
        if let Some(mark) =
            agreed.or(own.hint()).or_else(|| all().find_map(|evidence| evidence.hint()))
        {
            return (mark, true);
        }
        let separator = self.cutting.map(|cutting| cutting.separator);
        match own.has_commas() {
            true if separator == Some(b';') => (DecimalMark::Comma, false),
            commas => (DecimalMark::Point, !commas && separator != Some(b';')),
        }
    }

    /// The numbers in `rows` (or all) of a column, with NaN for a missing one.
    pub(crate) fn values(&self, column: usize, rows: Option<&[usize]>) -> Result<Vec<f64>, Error> {
        let mark = self.decimal_mark(column).0;
        self.check_ending(column, mark)?;
        let read = |row: usize| match self.cell(row, column) {
            cell if number::is_missing(cell) => Ok(f64::NAN),
            cell => number::parse(cell, mark).ok_or_else(|| {
                let fault = if number::is_number(cell) {
                    "has another decimal mark than the rest"
                } else {
                    "is not a finite number"
                };
                let problem =
                    self.problem(format!("{} in {} {fault}", quoted(cell), self.label(column)));
                Error::InvalidValue(
                    problem.at(self.line(row)).help("correct the cell, or empty it"),
                )
            }),
        };
        match rows {
            Some(rows) => rows.iter().copied().map(read).collect(),
            None => (0..self.len()).map(read).collect(),
        }
    }

    /// Refuses a file that ends, without a line end, in a number with fewer digits than those above it.
    fn check_ending(&self, column: usize, mark: DecimalMark) -> Result<(), Error> {
        let (row, last) = (self.len() - 1, self.grid.len() - 1);
        let ends_file =
            self.frame.rows[row] as usize == last && self.grid.width(last) - 1 == column;
        if !ends_file || row < 10 || !self.cutting.is_some_and(|cutting| cutting.open_ended) {
            return Ok(());
        }
        let mark = if mark == DecimalMark::Point { '.' } else { ',' };
        let digits = |row: usize| {
            let cell = self.cell(row, column);
            cell.split_once(mark)
                .map_or((cell.len(), None), |(whole, fraction)| (whole.len(), Some(fraction.len())))
        };
        let ((whole, fraction), above) = (digits(row), digits(row - 1));
        let earlier = || (row.saturating_sub(100)..row).map(digits);
        let lost_decimals = fraction < above.1 && earlier().all(|digits| digits.1 == above.1);
        let lost_digits = fraction.is_none()
            && !self.cell(row, column).starts_with('9')
            && earlier().rev().take(10).all(|digits| digits.0 > whole);
        if (lost_decimals || lost_digits) && !self.cell(row, column).contains(char::is_alphabetic) {
            let sign = format!(
                "it ends in {}, which is shorter than the numbers above it",
                quoted(self.cell(row, column))
            );
            let help =
                "download or export it again; if the number is whole, add a line end after it";
            return Err(Error::Malformed(
                cut_off(&self.source.name, &sign).at(self.line(row)).help(help),
            ));
        }
        Ok(())
    }
}
