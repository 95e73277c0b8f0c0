//! Tables that read well on a page or a terminal, and keep every digit as CSV.

use jiff::civil::Date;
use volio::csv_cell;
use volnum::Estimate;

use crate::words;

/// What a column of estimates is split into.
const SUFFIXES: [&str; 4] = ["", "_std_error", "_low", "_high"];

/// One entry of a [`Table`]. Make it with `into()`, or with [`Cell::percent`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// Words, or a date.
    Text(String),
    /// A count.
    Count(usize),
    /// A number.
    Number(f64),
    /// A number with its error. In CSV it takes four columns.
    Estimate(Estimate),
    /// A fraction that people see in per cent. CSV keeps the fraction.
    Percent(Box<Cell>),
    /// A value that does not exist.
    Missing,
}

impl Cell {
    /// A fraction, or an estimate of one, shown in per cent.
    pub fn percent(fraction: impl Into<Self>) -> Self {
        Self::Percent(Box::new(fraction.into()))
    }

    fn plain(&self) -> &Self {
        if let Self::Percent(inner) = self { inner.plain() } else { self }
    }

    /// The number by which a column is sorted.
    #[doc(hidden)]
    pub fn number(&self) -> Option<f64> {
        match self.plain() {
            Self::Count(count) => Some(*count as f64),
            Self::Number(value) => Some(*value),
            Self::Estimate(estimate) => Some(estimate.value()),
            _ => None,
        }
    }

    /// The value, standard error, low and high, as far as the cell has them.
    fn numbers(&self) -> [Option<f64>; 4] {
        match self.plain() {
            Self::Estimate(e) => [e.value(), e.std_error(), e.low(), e.high()].map(Some),
            other => [other.number(), None, None, None],
        }
    }

    /// The cell's CSV fields: four in a column of estimates, otherwise one.
    fn fields(&self, wide: bool, number: fn(f64) -> String) -> Vec<String> {
        let finite = |value: f64| if value.is_finite() { number(value) } else { String::new() };
        let mut fields = match self.plain() {
            Self::Text(text) => vec![csv_cell(text).into_owned()],
            Self::Count(count) => vec![count.to_string()],
            Self::Number(value) => vec![finite(*value)],
            Self::Estimate(e) => [e.value(), e.std_error(), e.low(), e.high()].map(finite).to_vec(),
            _ => Vec::new(),
        };
        fields.resize(if wide { 4 } else { 1 }, String::new());
        fields
    }
}

/// The cell as people read it.
impl std::fmt::Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let percent = matches!(self, Self::Percent(_));
        f.write_str(&match self.plain() {
            Self::Text(text) => text.clone(),
            Self::Count(count) => count.to_string(),
            Self::Number(value) if percent => words::percent(*value),
            Self::Number(value) => words::number(*value),
            Self::Estimate(estimate) if percent => {
                format!("{}%", words::with_error(estimate.scaled(100.0)))
            }
            Self::Estimate(estimate) => words::with_error(*estimate),
            _ => words::MISSING.to_owned(),
        })
    }
}

macro_rules! cell_from {
    ($($source:ty => $make:expr),* $(,)?) => {$(
        impl From<$source> for Cell {
            fn from(value: $source) -> Self {
                $make(value)
            }
        }
    )*};
}

cell_from! {
    String => Cell::Text,
    &str => |text: &str| Cell::Text(text.to_owned()),
    Date => |date: Date| Cell::Text(date.to_string()),
    bool => |yes| Cell::from(if yes { "yes" } else { "no" }),
    usize => Cell::Count,
    f64 => Cell::Number,
    Estimate => Cell::Estimate,
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

/// One column of a [`Table`] in its own type, for a data frame. `None` is a missing value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// Finite numbers. What people see in per cent is a fraction here.
    Numbers(Vec<Option<f64>>),
    /// Counts.
    Counts(Vec<Option<usize>>),
    /// Dates.
    Dates(Vec<Option<Date>>),
    /// Yes or no.
    Flags(Vec<Option<bool>>),
    /// Words.
    Text(Vec<Option<String>>),
}

/// Rows of [`Cell`]s under named columns.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Table {
    title: String,
    name: Option<&'static str>,
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
    dates: &'static [&'static str],
    flags: &'static [&'static str],
    is_printed: bool,
}

impl Table {
    /// An empty table. Name the columns in `snake_case`, as CSV has them; people see spaces.
    pub fn new(
        title: impl Into<String>,
        columns: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            title: title.into(),
            name: None,
            columns: columns.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            dates: &[],
            flags: &[],
            is_printed: true,
        }
    }

    /// Sets whether a terminal shows it. A table that is too wide for one still goes to CSV and Python.
    pub(crate) fn printed(self, is_printed: bool) -> Self {
        Self { is_printed, ..self }
    }

    /// Whether a terminal shows it.
    #[doc(hidden)]
    pub fn is_printed(&self) -> bool {
        self.is_printed
    }

    /// Gives it a short name that stays the same whatever its title says.
    pub(crate) fn named(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }

    /// The name by which a program can find it, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name
    }

    /// Names the columns that hold dates, for [`Table::values`].
    #[doc(hidden)]
    pub fn with_dates(self, dates: &'static [&'static str]) -> Self {
        Self { dates, ..self }
    }

    /// Names the columns that hold yes or no, for [`Table::values`].
    #[doc(hidden)]
    pub fn with_flags(self, flags: &'static [&'static str]) -> Self {
        Self { flags, ..self }
    }

    /// Adds a row. Cells that it lacks are missing, and it may have no more than the columns.
    pub fn push(&mut self, row: impl IntoIterator<Item = Cell>) {
        let mut row: Vec<Cell> = row.into_iter().collect();
        debug_assert!(row.len() <= self.columns.len(), "a row of {:?} is too long", self.title);
        row.resize(self.columns.len(), Cell::Missing);
        self.rows.push(row);
    }

    /// Adds rows, as [`Table::push`] does.
    pub fn with_rows(
        mut self,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = Cell>>,
    ) -> Self {
        rows.into_iter().for_each(|row| self.push(row));
        self
    }

    /// The rows of several tables in one, each led by its table's labels, which stand in the columns `keys`.
    #[doc(hidden)]
    pub fn stacked(keys: &[&str], tables: &[(Vec<&str>, &Self)]) -> Self {
        let mut names: Vec<&String> = Vec::new();
        for name in tables.iter().flat_map(|(_, table)| &table.columns) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        // A table may have its own column of a key's name, as the quotes of a folder have "file".
        names.retain(|name| !keys.contains(&name.as_str()));
        let mut all =
            Self::new("", keys.iter().copied().chain(names.iter().map(|name| name.as_str())));
        if let Some((_, first)) = tables.first() {
            let is_shared = tables.iter().all(|(_, table)| table.title == first.title);
            all.title =
                if is_shared { first.title.clone() } else { format!("By {}", keys.join(" and ")) };
            (all.name, all.dates, all.flags) = (first.name, first.dates, first.flags);
        }
        for (labels, table) in tables {
            let places: Vec<_> = names
                .iter()
                .map(|name| table.columns.iter().position(|own| own == *name))
                .collect();
            for row in &table.rows {
                let cells = places
                    .iter()
                    .map(|place| place.map_or(Cell::Missing, |place| row[place].clone()));
                all.push(labels.iter().map(|label| Cell::from(*label)).chain(cells));
            }
        }
        all
    }

    /// What the table shows.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The columns' names.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The rows, each as long as the columns.
    pub fn rows(&self) -> &[Vec<Cell>] {
        &self.rows
    }

    /// The columns' names as people see them.
    pub fn headings(&self) -> Vec<String> {
        self.columns.iter().map(|name| name.replace('_', " ")).collect()
    }

    /// Whether the column at `index` holds a number, and so is aligned to the right.
    pub fn is_numeric(&self, index: usize) -> bool {
        self.rows.iter().any(|row| row.get(index).and_then(Cell::number).is_some())
    }

    /// The columns of [`Table::to_csv`] by name, each in its own type.
    pub fn values(&self) -> Vec<(String, Values)> {
        let mut all = Vec::new();
        for (index, name) in self.columns.iter().enumerate() {
            let cells = || self.rows.iter().map(move |row| row[index].plain());
            let texts = || cells().map(|cell| (*cell != Cell::Missing).then(|| cell.to_string()));
            let numbers = |part: usize| {
                Values::Numbers(
                    cells().map(|cell| cell.numbers()[part].filter(|x| x.is_finite())).collect(),
                )
            };
            let values = if self.has_errors(index) {
                all.extend((0..4).map(|part| (format!("{name}{}", SUFFIXES[part]), numbers(part))));
                continue;
            } else if self.dates.contains(&name.as_str()) {
                Values::Dates(texts().map(|text| text?.parse().ok()).collect())
            } else if self.flags.contains(&name.as_str()) {
                Values::Flags(texts().map(|text| Some(text? == "yes")).collect())
            } else if cells().any(|cell| matches!(cell, Cell::Text(_))) {
                Values::Text(texts().collect())
            } else if cells().any(|cell| matches!(cell, Cell::Number(_))) || !self.is_numeric(index)
            {
                numbers(0)
            } else {
                Values::Counts(cells().map(|cell| Some(cell.number()? as usize)).collect())
            };
            all.push((name.clone(), values));
        }
        all
    }

    fn has_errors(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row[column].plain(), Cell::Estimate(_)))
    }

    /// The table as CSV, with every digit. A column `x` of estimates becomes `x`, `x_std_error`,
    /// `x_low` and `x_high`.
    pub fn to_csv(&self) -> String {
        self.csv_with(words::exact)
    }

    #[doc(hidden)]
    pub fn csv_with(&self, number: fn(f64) -> String) -> String {
        let wide: Vec<bool> = (0..self.columns.len()).map(|index| self.has_errors(index)).collect();
        let names = self.columns.iter().zip(&wide).flat_map(|(name, wide)| {
            let suffixes = SUFFIXES.into_iter().take(if *wide { 4 } else { 1 });
            suffixes.map(move |suffix| csv_cell(&format!("{name}{suffix}")).into_owned())
        });
        let mut csv = names.collect::<Vec<_>>().join(",") + "\n";
        for row in &self.rows {
            let fields = row.iter().zip(&wide).flat_map(|(cell, wide)| cell.fields(*wide, number));
            csv += &fields.collect::<Vec<_>>().join(",");
            csv.push('\n');
        }
        csv
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_keep_their_types_and_a_word_that_reads_as_a_flag_stays_a_word() {
        let day = Date::constant(2024, 3, 4);
        let table = Table::new("", ["date", "jump", "symbol", "count", "size"])
            .with_dates(&["date"])
            .with_flags(&["jump"])
            .with_rows([[
                day.into(),
                true.into(),
                "no".into(),
                3.into(),
                Estimate::exact(0.5).into(),
            ]])
            .with_rows([[Cell::Missing, false.into()]]);
        let (names, values): (Vec<_>, Vec<_>) = table.values().into_iter().unzip();
        assert_eq!(Some(&*names.join(",")), table.to_csv().lines().next());
        let expected = [
            Values::Dates(vec![Some(day), None]),
            Values::Flags(vec![Some(true), Some(false)]),
            Values::Text(vec![Some("no".to_owned()), None]),
            Values::Counts(vec![Some(3), None]),
            Values::Numbers(vec![Some(0.5), None]),
            Values::Numbers(vec![Some(0.0), None]),
        ];
        assert_eq!(values[..6], expected);
    }

    #[test]
    fn csv_keeps_fractions_and_text_while_people_see_per_cent() {
        let estimate = Estimate::with_interval(0.2034, 0.011, 0.18, 0.23);
        let table = Table::new("", ["symbol", "volatility"])
            .with_rows([["=1+1".into(), Cell::percent(estimate)], ["a,b".into(), f64::NAN.into()]]);
        assert_eq!(
            table.to_csv(),
            "symbol,volatility,volatility_std_error,volatility_low,volatility_high\n\
             '=1+1,0.2034,0.011,0.18,0.23\n\"a,b\",,,,\n"
        );
        assert_eq!(table.rows()[0][1].to_string(), "20.3 ± 1.1%");
        assert_eq!(table.rows()[1][1].to_string(), "–");
    }
}
