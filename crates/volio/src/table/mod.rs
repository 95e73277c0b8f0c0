//! A file as named columns, before any of them is taken for a price.

mod dates;
mod encoding;
mod extent;
mod header;
pub(crate) mod stamps;
mod text;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use self::extent::Extent;
pub(crate) use self::extent::is_total;
use self::stamps::StampColumns;
use self::text::Dialect;
use crate::cells::cell::Cell;
use crate::cells::date_format::DateFormat;
use crate::cells::headings::{Meaning, Role, simplified};
use crate::cells::number::{DecimalMark, Evidence};
use crate::cells::tickers;
use crate::error::{Error, Problem, listed, quoted};
use crate::grid::{ColumnStore, Grid, RowStore};
use crate::layout::Layout;
use crate::sample::evenly_spaced;
use crate::settings::Reader;
use crate::source::{Source, cut_off};

/// The data rows of a file, in the file's order, under their headings.
///
/// The encoding, separator, titles and footers are already dealt with. A column is read as numbers
/// or dates on request, in the spelling that the whole file shows. Rows and columns count from 0.
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) source: Source,
    pub(crate) layout: Layout,
    pub(crate) dialect: Option<Dialect>,
    grid: Arc<Grid>,
    extent: Extent,
    /// The headings, [`simplified`].
    pub(crate) simple_names: Vec<String>,
    pub(crate) meanings: Vec<Option<Meaning>>,
    given_date_format: Option<DateFormat>,
    given_date_column: Option<String>,
    given_mark: Option<DecimalMark>,
    stamp_columns: OnceLock<Result<Option<StampColumns>, Error>>,
    known: Vec<Known>,
}

/// What has been worked out about a column, and is kept for the next symbol that is read.
#[derive(Clone, Debug, Default)]
struct Known {
    evidence: OnceLock<Evidence>,
    is_numeric: OnceLock<bool>,
    /// Its typed values as text.
    displayed: OnceLock<RowStore>,
    groups: OnceLock<BTreeMap<String, Vec<usize>>>,
}

impl Table {
    pub(crate) fn new(
        source: Source,
        mut layout: Layout,
        grid: Grid,
        dialect: Option<Dialect>,
        reader: &Reader,
    ) -> Result<Self, Error> {
        let extent = extent::find(&source.name, &grid, dialect, reader.keeps_ragged_rows)?;
        layout.set(
            "header",
            extent.header_line.map_or("none".to_owned(), |line| format!("line {line}")),
        );
        let starts_with_word = |column: usize| {
            let cell = grid.cell(extent.rows[0] as usize, column);
            cell.text().starts_with(char::is_alphabetic) && !cell.is_value() && !cell.is_missing()
        };
        Ok(Self {
            given_date_format: reader.parsed_date_format(&source.name)?,
            given_date_column: reader.date_column.clone(),
            given_mark: reader.decimal_mark,
            meanings: tickers::meanings(&extent.names, starts_with_word),
            simple_names: extent.names.iter().map(|name| simplified(name)).collect(),
            stamp_columns: OnceLock::new(),
            known: vec![Known::default(); extent.names.len()],
            source,
            layout,
            dialect,
            grid: Arc::new(grid),
            extent,
        })
    }

    /// The table of some of the rows.
    pub(crate) fn only(&self, rows: &[usize]) -> Self {
        self.of_grid_rows(rows.iter().map(|&row| self.extent.rows[row]).collect())
    }

    /// The table of all that lies below the header, but for blank rows and comments.
    pub(crate) fn with_every_row(&self) -> Self {
        let first = self.extent.header_line.map_or(0, |_| self.extent.titles + 1);
        let holds_text = |row: &usize| {
            !self.grid.row(*row).all(Cell::is_empty)
                && !self.grid.cell(*row, 0).text().starts_with('#')
        };
        self.of_grid_rows(
            (first..self.grid.len()).filter(holds_text).map(|row| row as u32).collect(),
        )
    }

    fn of_grid_rows(&self, rows: Vec<u32>) -> Self {
        let width = self.names().len();
        Self {
            source: self.source.clone(),
            layout: self.layout.clone(),
            grid: Arc::clone(&self.grid),
            extent: Extent {
                names: self.extent.names.clone(),
                rows,
                first_filled: vec![Some(0); width],
                ignored: Vec::new(),
                ragged: Vec::new(),
                ..self.extent
            },
            simple_names: self.simple_names.clone(),
            meanings: self.meanings.clone(),
            given_date_format: self.given_date_format.clone(),
            given_date_column: self.given_date_column.clone(),
            stamp_columns: self.stamp_columns.clone(),
            known: vec![Known::default(); width],
            ..*self
        }
    }

    pub(crate) fn from_text(
        source: Source,
        mut layout: Layout,
        bytes: &[u8],
        reader: &Reader,
    ) -> Result<Self, Error> {
        let (text, encoding) =
            encoding::decode(&source.name, bytes, reader.parsed_encoding(&source.name)?)?;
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
            Some(Dialect { separator, open_ended: !text.ends_with(['\n', '\r']) }),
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
        &self.extent.names
    }

    /// The number of data rows, at least 1.
    #[expect(clippy::len_without_is_empty, reason = "a table is never empty")]
    pub fn len(&self) -> usize {
        self.extent.rows.len()
    }

    /// The line of the file that holds `row`, counted from 1; or 0 if there is no such row.
    #[inline]
    pub fn line(&self, row: usize) -> usize {
        self.extent.rows.get(row).map_or(0, |&row| self.grid.line(row as usize))
    }

    /// A cell's text, trimmed and without quotes. It is empty outside the table. A typed
    /// value is shown with every digit, or in ISO 8601.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        if let Cell::Text(text) = self.get(row, column) {
            return text;
        }
        let display = || RowStore::of_texts(self.cells(column).map(Cell::spelled));
        self.known[column].displayed.get_or_init(display).cell(row).text()
    }

    /// The column headed by the first of `names` that heads any. Letter case, accents, spaces and
    /// punctuation do not count.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|wanted| {
            let simple = simplified(wanted);
            let alike =
                || self.simple_names.iter().position(|name| !simple.is_empty() && *name == simple);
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
            let help = match self.extent.header_line {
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

    /// Whether a heading names strikes.
    pub fn is_option_chain(&self) -> bool {
        let strikes = |name: &String| {
            ["strike", "basispreis", "exerciseprice", "行权价"]
                .iter()
                .any(|word| name.contains(word))
        };
        self.simple_names.iter().any(strikes)
    }

    pub(crate) fn problem(&self, cause: impl Into<String>) -> Problem {
        Problem::new(&self.source.name, cause)
    }

    /// Quotes a cell, names its column and line, and then says what is wrong with it.
    #[cold]
    pub(crate) fn cell_problem(&self, row: usize, column: usize, fault: &str) -> Problem {
        let cell = quoted(&self.get(row, column).spelled());
        self.problem(format!("{cell} in {} {fault}", self.label(column))).at(self.line(row))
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

    /// Whether a header says what the columns hold.
    pub(crate) fn has_header(&self) -> bool {
        self.extent.header_line.is_some() && !self.extent.is_numbered
    }

    /// The filled cells of each row above the header.
    pub(crate) fn titles(&self) -> impl Iterator<Item = Vec<Cell<'_>>> {
        (0..self.extent.titles)
            .map(|row| self.grid.row(row).filter(|cell| !cell.is_empty()).collect())
    }

    /// The lines among or below the data that hold none.
    pub(crate) fn ignored_lines(&self) -> &[usize] {
        &self.extent.ignored
    }

    /// Why a line has the wrong number of cells, if it has.
    pub(crate) fn ragged(&self, line: usize) -> Option<&str> {
        let at = self.extent.ragged.binary_search_by_key(&line, |ragged| ragged.0).ok()?;
        Some(&self.extent.ragged[at].1)
    }

    pub(crate) fn role(&self, column: usize) -> Option<Role> {
        self.meanings.get(column)?.as_ref().map(|meaning| meaning.role)
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> Cell<'_> {
        match self.extent.rows.get(row) {
            Some(&row) => self.grid.cell(row as usize, column),
            None => Cell::EMPTY,
        }
    }

    /// A column of names, such as symbols, which may also be numbers.
    pub(crate) fn texts(&self, column: usize) -> impl Iterator<Item = &str> {
        (0..self.len()).map(move |row| self.cell(row, column))
    }

    /// The rows that hold each text of a column.
    pub(crate) fn groups(&self, column: usize) -> &BTreeMap<String, Vec<usize>> {
        self.known[column].groups.get_or_init(|| {
            let mut groups = BTreeMap::<&str, Vec<usize>>::new();
            for (row, text) in self.texts(column).enumerate() {
                groups.entry(text).or_default().push(row);
            }
            groups.into_iter().map(|(text, rows)| (text.to_owned(), rows)).collect()
        })
    }

    /// Whether most of a column's filled cells are numbers.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        let test = || self.share(column, &|cell| cell.is_number()) > 0.5;
        *self.known[column].is_numeric.get_or_init(test)
    }

    /// Whether a column only numbers the rows, from 0 or from 1.
    pub(crate) fn counts_rows(&self, column: usize) -> bool {
        let counts_from = |start: i64| {
            self.cells(column).zip(start..).all(|(cell, row)| cell.integer() == Some(row))
        };
        self.len() > 2 && (0..2).any(counts_from)
    }

    pub(crate) fn cells(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        self.extent.rows.iter().map(move |&row| self.grid.cell(row as usize, column))
    }

    pub(crate) fn filled(&self, column: usize) -> impl Iterator<Item = Cell<'_>> + Clone {
        let first = self.extent.first_filled.get(column).copied().flatten();
        (first.unwrap_or(self.len())..self.len())
            .map(move |row| self.get(row, column))
            .filter(|cell| !cell.is_missing())
    }

    /// How often a cell differs from the one above it.
    pub(crate) fn changes(&self, column: usize) -> usize {
        self.cells(column)
            .zip(self.cells(column).skip(1))
            .filter(|(above, cell)| above != cell)
            .count()
    }

    /// The share of a column's filled cells that pass `test`, in rows spread over the whole file.
    pub(crate) fn share(&self, column: usize, test: &dyn Fn(Cell<'_>) -> bool) -> f64 {
        let sampled = evenly_spaced(self.len(), 300)
            .map(|row| self.get(row, column))
            .filter(|cell| !cell.is_missing());
        let cells: Vec<Cell<'_>> = sampled.chain(self.filled(column).take(1)).collect();
        cells.iter().filter(|cell| test(**cell)).count() as f64 / cells.len().max(1) as f64
    }

    /// The filled cells of a column that are text, and so have a spelling.
    pub(crate) fn spelled(&self, column: usize) -> impl Iterator<Item = &str> {
        let cells = self.grid.typed(column).is_none().then(|| self.filled(column));
        cells.into_iter().flatten().map(Cell::text).filter(|text| !text.is_empty())
    }

    fn evidence(&self, column: usize) -> Evidence {
        self.known
            .get(column)
            .map(|known| *known.evidence.get_or_init(|| Evidence::of(self.spelled(column))))
            .unwrap_or_default()
    }

    /// Whether a column's numbers are all whole, while no decimal mark has been given.
    pub(crate) fn leaves_mark_open(&self, column: usize) -> bool {
        self.given_mark.is_none() && !self.evidence(column).matters()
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
        let separator = self.dialect.map(|dialect| dialect.separator);
        match own.has_commas() {
            true if separator == Some(b';') => (DecimalMark::Comma, false),
            commas => (DecimalMark::Point, !commas && separator != Some(b';')),
        }
    }

    /// The numbers in `rows` (or all) of a column, with NaN for a missing one.
    pub(crate) fn values(&self, column: usize, rows: Option<&[usize]>) -> Result<Vec<f64>, Error> {
        let mark = self.decimal_mark(column).0;
        self.check_ending(column, mark)?;
        if let (Some(ColumnStore::Floats(floats)), None) = (self.grid.typed(column), rows) {
            let floats = self.data_rows(floats);
            if !floats.iter().any(|value| value.is_infinite()) {
                return Ok(floats);
            }
        }
        let count = rows.map_or(self.len(), <[usize]>::len);
        let mut values = Vec::with_capacity(count);
        for row in (0..count).map(|index| rows.map_or(index, |rows| rows[index])) {
            let cell = self.get(row, column);
            let value = if cell.is_missing() { Some(f64::NAN) } else { cell.number(mark) };
            let Some(value) = value else {
                let fault = if cell.is_number() {
                    "has another decimal mark than the rest"
                } else {
                    "is not a finite number"
                };
                let problem = self.cell_problem(row, column, fault);
                return Err(Error::InvalidValue(problem.help("correct the cell, or empty it")));
            };
            values.push(value);
        }
        Ok(values)
    }

    /// The values of a typed column that lie in the table's rows.
    fn data_rows<T: Copy>(&self, column: &[T]) -> Vec<T> {
        let mut values = volnum::large_buffer(self.len());
        if self.len() == column.len() {
            values.extend_from_slice(column);
        } else {
            values.extend(self.extent.rows.iter().map(|&row| column[row as usize - 1]));
        }
        values
    }

    /// Refuses a file that ends, without a line end, in a number with fewer digits than those above it.
    fn check_ending(&self, column: usize, mark: DecimalMark) -> Result<(), Error> {
        let (row, last) = (self.len() - 1, self.grid.len() - 1);
        let ends_file =
            self.extent.rows[row] as usize == last && self.grid.width(last) - 1 == column;
        if !ends_file || row < 10 || !self.dialect.is_some_and(|dialect| dialect.open_ended) {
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
